//! What a front end gets from Isis: prompts, places, hints, variables, help and examples.

use super::{Isis, output, script};
use crate::engine::{Language, Origin, View, Waiting, help};
use crate::isis::PROFILE;

#[test]
fn only_the_editor_prompts_inside_an_expression() {
    let prompts = |screen| {
        let session =
            script("[(read-string\n)]\ndata").settings(|s| (s.silent, s.screen) = (false, screen));
        let outcome = session.run();
        assert_eq!(outcome.output, "*** Isis 6\n[ \"data\" ]\n");
        assert_eq!(outcome.prompts[1].waiting, Waiting::Rest("Still to close: )]".into()));
        Vec::from_iter(outcome.prompts.into_iter().map(|prompt| prompt.text))
    };
    assert_eq!(prompts(false), ["-> ", "", "", "-> "]);
    assert_eq!(prompts(true), ["-> ", ".. ", "?> ", "-> "]);
    assert_eq!(
        ["-> 1", ".. 1", "->", "->x", "1"].map(|line| Isis.prompt_length(line)),
        [3, 3, 2, 0, 0]
    );
}

#[test]
fn every_kind_of_error_marks_its_text() {
    let marked =
        ["oops", "(length 5)", "([1] 2)", "(if)", ",", "(+ 1 \"a\")", "(eval \"oops\")", "(0x1)"];
    for text in marked {
        let outcome = script(&format!("1\n[\"é\" {text} 0]")).run();
        let [diagnostic] = outcome.diagnostics.as_slice() else { panic!("{text}: {outcome:?}") };
        let place = diagnostic.place.clone().unwrap();
        assert_eq!((place.origin, place.columns), (Origin::Typed(2), 5..5 + text.len()), "{text}");
    }
}

#[test]
fn errors_say_what_was_given_and_what_was_meant() {
    let first = |input| script(input).run().diagnostics.remove(0);
    assert_eq!(
        first("(first 'a' [1])").summary,
        "first: Expects integer for arg 1. It was given 'a' [ 1 ]"
    );
    assert_eq!(first("(set total 1) totla").hint.unwrap(), "Did you mean total?");
    assert_eq!(first("true").hint.unwrap(), "Did you mean True?");
    assert_eq!(first("(1 + 2)").hint.unwrap(), "The operator comes first: (+ a b).");
    assert!(first("(while 1 2 3)").hint.unwrap().contains("(begin ...)"));
}

#[test]
fn the_variables_are_those_that_the_user_set() {
    let input =
        "(set pi 3) (set f (proc (a b) a)) (quiet 1) (set big (make-list 100000 'x')) unset";
    let (scope, signature) =
        script(input).inspect(|session| (session.scope(), session.signature("f")));
    let rows: Vec<_> = scope.globals.iter().map(|v| (v.name.as_str(), v.kind, v.size)).collect();
    assert_eq!(
        rows,
        [("big", "string", Some(100_000)), ("f", "procedure", None), ("pi", "integer", None)]
    );
    assert!(scope.globals[0].preview.len() < 100);
    assert_eq!(signature.unwrap(), "(f a b)");
}

#[test]
fn a_value_opens_in_the_view_that_fits_it() {
    let view = |value| {
        script(&format!("(quiet 1) (set x {value})")).inspect(|session| session.view("x").unwrap())
    };
    let rows = |value| match view(value) {
        View::Table { rows, .. } => rows,
        other => panic!("{other:?}"),
    };
    assert_eq!(view("[1 \"a\"]"), View::Text("[ 1 \"a\" ]".into()));
    assert_eq!(rows("[[1 2] [3 4]]"), [["0", "1", "2"], ["1", "3", "4"]]);
    assert_eq!(rows("(new-structure [[\"k\" 1]])"), [["\"k\"", "1"]]);
    assert_eq!(rows("(make-list 600 [1])").last().unwrap()[0], "... 100 more");
    let huge = "(local (n t) (begin (set n 60) (while (set n (- n 1)) (set t [t t])) t))";
    assert!(matches!(view(huge), View::Tree(tree) if tree.children.len() == 2));
}

#[test]
fn an_editor_finds_the_whole_expression_round_a_line() {
    let text = "1\n(a \")\" # )\n  ')'\n b)\n\n(open\nx";
    assert_eq!(
        [0, 2, 3, 4, 6, 9].map(|line| Isis.statement_at(text, line)),
        [0..1, 1..4, 1..4, 4..5, 5..7, 9..10]
    );
    assert_eq!(
        ["(set f", "(f '(')", "x)"].map(|line| Isis.opens_block(line)),
        [true, false, false]
    );
}

#[test]
fn every_word_has_help() {
    let usages: Vec<String> = help::topics(&PROFILE).into_iter().flat_map(|t| t.usages).collect();
    let explained: Vec<&str> =
        usages.iter().flat_map(|usage| usage.split([' ', '(', ')'])).collect();
    let unexplained: Vec<_> =
        (PROFILE.words)().into_iter().filter(|w| !explained.contains(w)).collect();
    assert_eq!(unexplained, [""; 0]);
}

#[test]
fn a_help_line_is_answered_unless_it_is_part_of_a_program() {
    assert!(output("!help tail").starts_with("(head l), (tail l)\n\nThe first element"));
    assert!(output("!help <=").starts_with("(< a b)"));
    assert_eq!(output("(set\n!help 1)\n!help"), "1\n1\n");
}

#[test]
fn the_examples_run_to_their_last_answers() {
    let last_answers = [
        "Go!\nNull",
        "[ [ \"fish\" 4 ] [ \"one\" 2 ] ]",
        "12",
        "[ 0 0 255 ]",
        "\"desserts\"\nNull",
    ];
    assert_eq!(PROFILE.examples.len(), last_answers.len());
    for (example, last) in PROFILE.examples.iter().zip(last_answers) {
        let outcome = script(example.text).run();
        assert_eq!(outcome.diagnostics, [], "{}", example.title);
        assert!(outcome.output.ends_with(&format!("\n{last}\n")), "{}", outcome.output);
    }
}
