//! No input panics or outlasts Ctrl-C, and the hooks of the debugger change no answer.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{Isetl, cases};
use crate::engine::testing::fuzz;
use crate::isetl::builtins;

#[rustfmt::skip]
const PUNCTUATION: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", ";", ";", ":=", ":", "..", "->", "+", "-", "*", "**", "%", "#",
    "@", "?", "~", ".", "=", "<", "\"", "\n", "\n!clear\n",
];

const OPERANDS: &str = "x y om true 0 1 -1 2 64 300 9223372036854775807 (-9223372036854775807-1) \
    (10**30) 0.0 -2.5 8.02 (1.0e308*9) (1.0e308*9*0) (1/3) \"\" \"a\" \"éπabcdefghi\" [] [1,2] [-1,7] [1,om,3] \
    (0@[1,2]) (9223372036854775807@[1,2]) {} {1..9} {[1,2],[1,3],[2,[4]]} newat max (:a,b->a:)";

/// `p` is a pair, in one form or the other.
const PAIRS: &str = "p p p x x y om 0 1 2 3 1.0 [1,2] [1.0,2] [2,1] [p,p] {p} {[p,1]} {p,[2,3]}";

const OPERATORS: &str = "+ - * / ** div mod with less in subset < = and or impl ? @ .max %+";

/// Each `_` is an expression.
const FORMS: &str = "_(_) _{_} _(_,_) _(_.._) _(_..) [_,_] {_,_} [_.._] {_,_.._} #_ -_ %+_ %*_ \
    [_:x|in|_] {x:[x,y]|in|_} [_:y=x(k)] exists|x|in|_:_ choose|y|in|_:_ (:x->_:)(_) \
    if|_|then|_|else|_|end _|where|x:=_|end [_]+[_]";

const STATEMENTS: &str = "_ x:=_ y:=_ x(_):=_ x{_}:=_ x(_)(_):=_ x(_.._):=_ [x,y]:=_ x:=x+_+_ \
    x:=x|with|_ take|y|from|x take|y|frome|x(_) printf|_:_ printf|_:[_,_] writeln|_,_:_ \
    for|y|in|_|do|x:=_|end";

const MODES: &[&str] =
    &["", "!extensions on\n", "!watch x y\n", "!rational on\n!setrandom off\n!verbose on\n"];

fn one_of(words: &'static str) -> impl Strategy<Value = String> + Clone {
    select(Vec::from_iter(words.split_whitespace())).prop_map(|word| word.replace('|', " "))
}

fn filled(forms: &'static str, part: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    (one_of(forms), vec(part, 3)).prop_map(|(form, parts)| {
        parts
            .iter()
            .fold(form.replace('_', "§"), |text, part| text.replacen('§', &format!("({part})"), 1))
    })
}

/// Well formed, and mostly nonsense.
fn program(operands: &'static str) -> impl Strategy<Value = String> {
    let expression = one_of(operands).prop_recursive(2, 8, 3, |part| {
        prop_oneof![
            filled(FORMS, part.clone()),
            (part.clone(), one_of(OPERATORS), part.clone())
                .prop_map(|(a, op, b)| format!("({a}) {op} ({b})")),
            (
                select(Vec::from_iter(builtins::ALL.iter().map(|(func, _)| func.name))),
                vec(part, 1..3)
            )
                .prop_map(|(func, parts)| format!("{func}({})", parts.join(", "))),
        ]
    });
    vec(filled(STATEMENTS, expression.boxed()), 1..25).prop_map(|lines| lines.join(";\n") + ";\n")
}

fn was_cut_short(said: &str) -> bool {
    said.len() > 500_000 || ["INTERRUPT", "memory"].iter().any(|word| said.contains(word))
}

proptest! {
    #![proptest_config(fuzz::config(64))]

    #[test]
    fn jumbled_words_are_survived(
        mode in select(MODES),
        text in fuzz::jumble(&Isetl, PUNCTUATION),
    ) {
        fuzz::survive(&Isetl, &format!("{mode}{text}"));
    }

    #[test]
    fn damaged_programs_are_survived(
        mode in select(MODES),
        text in fuzz::mutated(cases()),
    ) {
        fuzz::survive(&Isetl, &format!("{mode}{text}"));
    }

    #[test]
    fn any_operands_and_formats_give_the_same_with_hooks(mode in select(MODES), text in program(OPERANDS)) {
        let [plain, hooked] = ["!unwatch", "!watch"].map(|directive| {
            let input = format!("{directive} unused\n!setrandom off\n{mode}{text}");
            fuzz::survive(&Isetl, &input).output
        });
        if !was_cut_short(&plain) && !was_cut_short(&hooked) {
            // `get_coord` takes a character from the program's own text.
            prop_assert!(text.contains("get_coord") || !plain.contains("!Syntax error"));
            prop_assert_eq!(plain, hooked);
        }
    }

    #[test]
    fn a_packed_pair_acts_as_the_tuple_that_it_stands_for(text in program(PAIRS)) {
        let [packed, held] = ["[1, 2]", "[1] with 2"].map(|pair| {
            let start = format!("!source off\n!setrandom off\n!verbose on\np := {pair}; x := p;");
            fuzz::survive(&Isetl, &format!("{start}\n{text}")).output
        });
        if !was_cut_short(&packed) && !was_cut_short(&held) {
            prop_assert_eq!(packed, held);
        }
    }
}
