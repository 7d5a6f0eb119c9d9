//! Random input: nothing breaks, printing loses nothing, and all ways of running agree.

use proptest::prelude::*;
use proptest::sample::select;

use super::output;
use crate::engine::testing::fuzz;
use crate::ifp::{Ifp, builtins};

const SIGNS: &[&str] = &[
    "show 1 :", "<", ">", "[", "]", "(", ")", "{", "}", ":=", ":", ";", ",", "|", "#", "^", "@",
    "?", "(*", "*)", "\"", "'", "/", "..", "1r", "on", "\n", "\n",
];

fn objects(atom: impl Strategy<Value = String> + 'static) -> impl Strategy<Value = String> {
    atom.prop_recursive(4, 40, 12, |inner| {
        prop::collection::vec(inner, 0..12).prop_map(|items| format!("<{}>", items.join(" ")))
    })
}

fn atoms() -> impl Strategy<Value = String> {
    prop_oneof![
        "-?[0-9]{1,30}",
        "[tf]",
        "\"[^\"\n\r\u{3}]{0,8}\"",
        "'[a-z\" ]{0,8}'",
        "-?[1-9]\\.[0-9]{1,5}e-?[0-9]{1,2}",
    ]
}

/// Functions that come to an end, and that often get past their first step.
fn functions() -> impl Strategy<Value = String> {
    let common =
        "id 1 2 1r tl #2 #<1,2> #<<1,2>,<3,4>> [id,id] [id,id] reverse atom pair @at x Helper";
    let leaf = prop_oneof![
        6 => select(common.split(' ').collect::<Vec<_>>()),
        1 => select(builtins::all().map(|(_, builtin)| builtin.name).filter(|name| *name != "power").collect::<Vec<_>>()),
    ];
    let forms = [
        "$A | $B",
        "[$A, $B]",
        "[$A, $B, id, $A]",
        "[$A, $B] | =",
        "[$A, $B] | apndl",
        "EACH $A END",
        "FILTER $A | pair END",
        "INSERT $A END",
        "IF atom THEN $A ELSE $B END",
        "IF $A THEN id ELSE $B END",
        "WHILE [id,#<1>] | longer DO [tl, $A] | 1 END",
        "{x := $A} [x, $B]",
        "{[y,x] := id} [$A, y]",
        "[$A, id] | distl | EACH $B END",
        "[id, $A] | distr | FILTER [$B, 2] | ~= END",
        "[id, $A] | trans | FILTER $B END",
        "[id, #($A)] | apply",
        "[$A, $B] | [2|$A, 1, 2] | Turned",
        "[$A, $B] | apndr | tlr",
        "[#3, $A, id] | WHILE [1,#0] | > DO [1|sub1, 3, 2|$B] END",
        "[$A, $B] | IF [1|length, #2] | < THEN [2,1] ELSE [1,1] END | $B",
        "[#2, $A] | distl | FILTER = END | EACH 2 END",
    ];
    leaf.prop_map(str::to_owned).prop_recursive(4, 16, 2, move |inner| {
        (select(forms.to_vec()), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace("$A", &a).replace("$B", &b))
    })
}

proptest! {
    #![proptest_config(fuzz::config(64))]

    #[test]
    fn damaged_programs_are_survived(input in fuzz::mutated(fuzz::samples("ifp", "ifp"))) {
        fuzz::survive(&Ifp, &input);
    }

    #[test]
    fn jumbled_words_are_survived(input in fuzz::jumble(&Ifp, SIGNS)) {
        fuzz::survive(&Ifp, &input);
    }

    #[test]
    fn a_printed_object_reads_back_equal(object in objects(atoms())) {
        let printed = output(&format!("show {object} : id"));
        prop_assert_eq!(output(&format!("show <{object} {printed}> : =")), "t\n");
    }

    /// While tracing, every object is built and no shortcut is taken.
    #[test]
    fn all_ways_of_running_agree(function in functions(), object in objects("[1-3]").prop_map(|x| format!("<<1 2> {x}>"))) {
        let run = |command: &str| output(&format!(
            "DEF Helper AS [id,id]; DEF x AS id; DEF Unused AS id; DEF F AS {function};
             DEF Turned AS [3,1,2];
             {command}"
        ));
        let plain = run(&format!("show {object} : F"));
        prop_assert!(!plain.contains("Input error"));
        prop_assert_eq!(&run(&format!("show {object} : [1,2] | F")), &plain);
        prop_assert_eq!(&run(&format!("trace on Unused; show {object} : F")), &plain);
        prop_assert_eq!(&run(&format!("show {object} : [id, #<F> | def] | apply")), &plain);
    }
}
