//! Both sides of each limit. Past one there is a message, and the session goes on.

use super::{Isetl, answers, assert_holds, sessions, squeezed};
use crate::engine::testing::Script;

#[track_caller]
fn assert_refused(input: &str, memory: usize, message: &str) {
    let script = Script::new(&Isetl, &format!("{input}\n6 * 7;")).memory_limit(memory);
    let said = squeezed(&script.run().output);
    assert_holds(&said, message);
    assert!(said.ends_with(" 42;"), "{input:.80} ended the session");
}

const DEEP: &str = "f := :n -> if n = 0 then 0 else 1 + f(n - 1) end:;";
const IMAGES: &str = "!extensions on\nf := :n -> if n = 0 then 0 else arb(f[{n - 1}]) + 1 end:;";

fn targets(count: usize) -> String {
    format!("[{}x] := [1..{count}]; x;", "~, ".repeat(count - 1))
}

sessions! {
    recursion_reaches_nearly_five_million_calls: format!("{DEEP} f(4999990);") => "4999990;",
    images_nest_nearly_twenty_thousand_deep: format!("{IMAGES} f(19990);") => "19990;",
    a_tuple_takes_65535_targets: targets(65_535) => "65535;",
    operator_chains_have_no_limit:
        format!("x := 1; x{}; true{};", " + x".repeat(50_000), " and x = 1".repeat(50_000))
        => "50001; true;",
    displays_have_no_limit: format!("x := 1; #[{0}x]; #{{{0}2}};", "x, ".repeat(100_000))
        => "100001; 2;",
    a_long_chain_of_closures_is_dropped:
        "wrap := :g -> :-> g::; f := 0; for i in [1..300000] do f := wrap(f); end; f := 1; f;"
        => "1;",
}

#[test]
fn every_form_nests_up_to_the_limit_and_no_further() {
    let forms =
        [("(", ")"), ("[", "](1)"), ("- ", ""), ("abs(", ")"), ("if true then ", " else 0 end")];
    for (open, close) in forms {
        let nest = |depth| format!("print {}1{};", open.repeat(depth), close.repeat(depth));
        assert_eq!(answers(&nest(9_990)), "1;", "{open}");
        assert_refused(&(nest(10_001) + "\n!clear"), 1 << 30, "Nested more than 10000 deep");
    }
    assert_refused(&("[".repeat(100_000) + "\n!clear"), 1 << 30, "Nested more than 10000 deep");
}

#[test]
fn endless_recursion_is_a_stack_overflow() {
    assert_refused(&format!("{DEEP} f(5000001);"), 1 << 30, "Stack Overflow");
    assert_refused("f := func(n); return f(n+1); end; f(0);", 8 << 20, "Stack Overflow");
    assert_refused(&format!("{IMAGES} f(20001);"), 1 << 30, "Stack Overflow");
}

#[test]
fn one_target_too_many_is_refused() {
    assert_refused(&targets(65_536), 1 << 30, "More than 65535 targets");
}

#[test]
fn huge_values_are_refused() {
    for input in [
        "pow({1..40});",
        "npow({1..100}, 50);",
        "10 ** (10 ** 12);",
        "x := [1..10 ** 12];",
        "x := {1..10 ** 30};",
        "\"ab\" * 10 ** 18;",
        "[1] * 10 ** 30;",
        "t := []; t(10 ** 15) := 1;",
        "t := []; t(10 ** 15..10 ** 15) := [1];",
        "s := \"a\"; while true do s := s + s; end;",
    ] {
        assert_refused(input, 16 << 20, "Allocated data memory exhausted");
    }
}

#[test]
fn values_a_million_deep_are_compared_hashed_and_dropped_but_not_printed() {
    let said = answers(
        "!setrandom on\na := []; b := []; for i in [1..100000] do
            a := [i, [[[[[[[[{a}]]]]]]]]]; b := [i, [[[[[[[[{b}]]]]]]]]];
        end;
        a = b; #{a, b}; a; a := 0; b := 0; 6 * 7;",
    );
    assert!(said.starts_with("true; 1;") && said.ends_with(" 42;"), "{said:.200}");
    assert_holds(&said, "Nesting too deep");
}
