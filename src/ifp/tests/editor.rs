//! What the editor asks of the language.

use syntect::parsing::{ParseState, ScopeStack, SyntaxDefinition, SyntaxSetBuilder};

use super::{output, script};
use crate::engine::{Language, View, Waiting, help};
use crate::ifp::{Ifp, PROFILE, builtins, words};

#[test]
fn a_statement_is_all_the_lines_of_a_command() {
    let text =
        "DEF F AS\n  id\n  | id;\n\nshow ] : id\nshow <1\n2> : F; show 1 :\nF\n(* a\nb *)\nshow <";
    let ranges: Vec<_> = (0..12).map(|line| Ifp.statement_at(text, line)).collect();
    assert_eq!(
        ranges,
        [0..3, 0..3, 0..3, 3..4, 4..5, 5..8, 5..8, 5..8, 8..10, 8..10, 10..11, 11..12]
    );
}

#[test]
fn prompts_and_openers_are_recognised() {
    assert_eq!(
        ["ifp> dir", "...> 2>", "ifp>", "<1,2>"].map(|line| Ifp.prompt_length(line)),
        [5, 5, 4, 0]
    );
}

#[test]
fn indentation_follows_the_blocks() {
    for (line, closes, opens) in [
        ("DEF F AS", false, true),
        ("DEF F AS id;", false, false),
        ("id | [", false, true),
        ("  ] | +", true, false),
        ("IF null THEN #0", false, true),
        ("  ELSE", true, true),
        ("  ELSE [id,id] | * END", true, false),
        ("EACH id END", false, false),
        ("  END;", true, false),
        ("ENDING", false, false),
    ] {
        assert_eq!((Ifp.closes_block(line), Ifp.opens_block(line)), (closes, opens), "{line}");
    }
}

#[test]
fn an_unfinished_command_says_what_is_open() {
    let prompts = script("DEF F AS EACH\nid END\n;")
        .settings(|settings| settings.silent = false)
        .run()
        .prompts;
    let rest = |open: &str| ("...> ".to_owned(), Waiting::Rest(open.to_owned()));
    let fresh = ("ifp> ".to_owned(), Waiting::Input);
    let prompts: Vec<_> = prompts.into_iter().map(|prompt| (prompt.text, prompt.waiting)).collect();
    assert_eq!(
        prompts,
        [fresh.clone(), rest("EACH needs its END"), rest("DEF needs its ;"), fresh]
    );
}

#[test]
fn the_users_functions_can_be_inspected() {
    let input = "DEF Mean AS\n  [sum,length] | %;\nDEF Gone AS id; del Gone; show 1 : Unknown";
    let (names, scope, signature, view) = script(input).inspect(|session| {
        (session.names(), session.scope(), session.signature("Mean"), session.view("Mean"))
    });
    assert_eq!(names, ["Mean"]);
    assert_eq!(scope.globals[0].preview, "[sum,length] | %");
    assert_eq!(signature.as_deref(), Some("Mean AS [sum,length] | %"));
    assert_eq!(view, Some(View::Text("DEF Mean AS\n  [sum,length] | %;".into())));
}

#[test]
fn every_word_has_help_under_its_own_heading() {
    for word in words().into_iter().chain(["|", "#", "^", "@", "?", ":="]) {
        let topic = help::lookup(&PROFILE, word).unwrap_or_else(|| panic!("no help on {word}"));
        assert!(topic.title.contains(word), "{word} leads to {}", topic.title);
    }
    for (word, title) in [("<", "< of"), (">", "< of"), ("def", "def of path"), ("DEF", "DEF name")]
    {
        assert!(output(&format!("!help {word}")).starts_with(title), "{word}");
    }
}

/// The innermost scope at the last place where `piece` stands in `line`.
fn scopes(line: &str, pieces: &[&str]) -> Vec<String> {
    let mut builder = SyntaxSetBuilder::new();
    builder.add(SyntaxDefinition::load_from_str(PROFILE.syntax, false, None).unwrap());
    let set = builder.build();
    let changes = ParseState::new(&set.syntaxes()[0]).parse_line(line, &set).unwrap();
    let scope_of = |piece: &&str| {
        let (at, mut stack) = (line.rfind(piece).unwrap(), ScopeStack::new());
        changes
            .iter()
            .filter(|(offset, _)| *offset <= at)
            .for_each(|(_, change)| stack.apply(change).unwrap());
        stack.as_slice().last().unwrap().build_string().split('.').next().unwrap().to_owned()
    };
    pieces.iter().map(scope_of).collect()
}

#[test]
fn colour_tells_objects_from_functions() {
    let line = "show <sum 2.5 (tl)> : [#cat, length, Mine] | <= (* a (* b *) c *) | EACH";
    assert_eq!(
        scopes(line, &["sum", "2.5", "tl", "cat", "length", "Mine", "<=", "c *", "EACH"]),
        [
            "string", "constant", "support", "string", "support", "source", "keyword", "comment",
            "keyword"
        ]
    );
    let names: Vec<_> = builtins::all().map(|(_, builtin)| builtin.name).collect();
    let line = format!("x {} ", names.join(" "));
    let spaced: Vec<_> = names.iter().map(|name| format!("{name} ")).collect();
    let scopes = scopes(&line, &spaced.iter().map(String::as_str).collect::<Vec<_>>());
    assert!(!scopes.contains(&"source".to_owned()));
}
