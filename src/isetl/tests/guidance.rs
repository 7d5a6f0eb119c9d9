//! What helps a student beyond the classic text: hints, places, witnesses, tables and views.

use super::{Isetl, answers, assert_holds, sessions};
use crate::engine::testing::{self, Script};
use crate::engine::{Origin, View, Waiting};

#[test]
fn common_slips_get_a_hint() {
    for (slip, cure) in [
        ("x = 3;", "write `:=`"),
        ("for i in [1..2] do x = i; end;", "write `:=`"),
        ("x := 1; x == 1;", "a single `=`"),
        ("x = 3 == 4;", "a single `=`"),
        ("if x := 1 then", "To compare"),
        ("1 != 2;", "write `/=`"),
        ("1 <> 2;", "write `/=`"),
        ("{x in {1} | x > 0};", "`{x : x in S | c}`"),
        ("True;", "`true`"),
        ("if True then print 1; end;", "`true`"),
        ("x := 1\ny := 2;", "`;` is missing"),
        ("(func(x); return x; );", "needs its `end`"),
        ("total := 1; totl + 1;", "Did you mean `total`?"),
        ("!inclde x", "Did you mean `!include`?"),
        ("max := 1;", "!unlock max"),
    ] {
        let outcome = testing::run(&Isetl, slip);
        let hints = outcome.diagnostics.into_iter().filter_map(|diagnostic| diagnostic.hint);
        let hints: Vec<_> = hints.chain(outcome.advice).collect();
        assert!(hints.iter().any(|hint| hint.contains(cure)), "{slip}: {hints:?}");
    }
}

#[test]
fn sound_input_gets_no_hint() {
    let outcome = testing::run(&Isetl, "x := 3; x = 3; y = om; {[1, 2]}(5); arb({});");
    assert_eq!((outcome.advice, outcome.diagnostics), (vec![], vec![]));
}

#[test]
fn an_error_has_its_place() {
    for (input, line, text) in [
        ("x := 1 + * 2;", 1, "*"),
        ("s := \"éπ\"; y := 2 * (s - 1);", 1, "s - 1"),
        ("f := func(n);\n  return 5 + 1 div n;\nend;\nf(0);", 2, "1 div n"),
        ("1;\nsin := 2;", 2, "sin"),
    ] {
        let place = testing::run(&Isetl, input).diagnostics.remove(0).place.unwrap();
        assert_eq!(place.origin, Origin::Typed(line as u64));
        let columns = input.lines().nth(line - 1).unwrap().chars().take(place.columns.end);
        assert_eq!(columns.skip(place.columns.start).collect::<String>(), text);
    }
}

#[test]
fn unfinished_input_says_what_is_open() {
    let prompts = testing::run(&Isetl, "f := func(x); return {\n1}; end\n").prompts;
    let rest = |text: &str| Waiting::Rest(text.into());
    assert_eq!(prompts[1].waiting, rest("Still open: `{` needs `}`, `func` needs `end`"));
    assert_eq!(prompts[2].waiting, rest("The input needs its final `;`"));
}

sessions! {
    why_has_nothing_to_say_at_first: "!why" => "!No forall or exists has run yet",
    why_gives_the_witness_of_exists: "exists a, b in [1..9] | a * b = 35;\n!why"
        => "true; exists a, b in [1..9] | a * b = 35 is true for a = 5, b = 7",
    why_sees_into_a_func_and_runs_nothing_again:
        "n := 0; small := func(k); n := n + 1; return k < 3; end;
        all := func(t); return forall k in t | small(k); end; all([1..9]);\n!why\nn;"
        => "false; forall k in t | small(k) is false for k = 3 3;",
    a_truth_table_names_a_tautology: "f := :p -> p or not p:;\n!table f"
        => "p | f ------+----- true | true false | true a tautology",
}

#[test]
fn a_cayley_table_tells_a_group_from_none() {
    let table = |op| answers(&format!("f := :a, b -> (a {op} b) mod 6:;\n!table {{0..5}} f"));
    assert_holds(&table('+'), "5 | 5 0 1 2 3 4 closed: yes associative: yes commutative: yes");
    assert_holds(&table('+'), "identity: 0 inverses: 0 -> 0, 1 -> 5,");
    assert_holds(&table('-'), "(0 .f 0) .f 1 = 5, but 0 .f (0 .f 1) = 1");
    assert_holds(&table('-'), "0 works on one side only");
    assert_holds(&table('*'), "inverses: no, 0 has none");
    let verdicts = ['+', '-', '*'].map(|op| table(op).ends_with("group: yes"));
    assert_eq!(verdicts, [true, false, false]);
    assert_holds(&answers("!table {1, 2} +"), "1 + 2 = 3, which is not in the set");
}

#[test]
fn huge_values_are_described_briefly() {
    let input = "big := 7 ** 100000; map := {[i, i] : i in [1..30000]}; text := \"é\" * 1000000;
        wide := [1]; for i in [1..60] do wide := [wide, wide]; end;";
    let (scope, views) = Script::new(&Isetl, input).inspect(|session| {
        (session.scope(), ["big", "map", "text", "wide"].map(|name| session.view(name)))
    });
    let names: Vec<_> = scope.globals.iter().map(|variable| variable.name.as_str()).collect();
    assert_eq!(names, ["big", "map", "text", "wide"]);
    assert_eq!((scope.globals[1].kind, scope.globals[1].size), ("map", Some(30000)));
    assert!(scope.globals.iter().all(|variable| variable.preview.chars().count() < 100));
    assert!(views.iter().all(|view| view.is_some() && format!("{view:?}").len() < 100_000));
}

#[test]
fn a_value_opens_in_the_view_that_fits_it() {
    let script = Script::new(&Isetl, "m := {[2, 4], [1, 3]}; t := [[5, 6]]; s := {{1}, {}};");
    let views = script.inspect(|session| ["m", "t", "s"].map(|name| session.view(name).unwrap()));
    let [View::Table { rows: map, .. }, View::Table { rows: matrix, .. }, View::Tree(tree)] = views
    else {
        panic!("{views:?}")
    };
    assert_eq!(map, [["1", "3"], ["2", "4"]]);
    assert_eq!(matrix, [["1", "5", "6"]]);
    assert_eq!(Vec::from_iter(tree.children.iter().map(|child| &child.label)), ["{}", "{1}"]);
}

#[test]
fn stepping_shows_the_locals_and_the_calls() {
    let input = "f := func(n opt k);\nreturn n;\nend;\n!slow\ny := f(7);\n\n\n";
    let (scope, signature) =
        Script::new(&Isetl, input).inspect(|session| (session.scope(), session.signature("f")));
    let locals = scope.locals.iter().map(|local| format!("{} {}", local.name, local.preview));
    assert_eq!(Vec::from_iter(locals), ["k OM", "n 7"]);
    assert_eq!(scope.calls, ["return n;", "y := f(7);"]);
    assert_eq!(signature.unwrap(), "f(n opt k)");
}
