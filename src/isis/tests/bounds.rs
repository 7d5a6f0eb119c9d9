//! Depth, memory and Ctrl-C: what fits runs, and what does not ends in a message.

use super::{check, check_after, script};
use crate::engine::testing::CTRL_C;
use crate::isis::syntax::DEEPEST_NESTING;

const MEGABYTE: usize = 1 << 20;

/// The output of `input` under a memory limit, with values not shown.
fn within(megabytes: usize, input: &str) -> String {
    script(&format!("(quiet True)\n{input}")).memory_limit(megabytes * MEGABYTE).run().output
}

#[test]
fn source_may_nest_to_the_limit_and_no_further() {
    let nest = |open: &str, close: &str, depth| open.repeat(depth) + "1" + &close.repeat(depth);
    check(&nest("(+ 1 ", ")", DEEPEST_NESTING), &(DEEPEST_NESTING + 1).to_string());
    check(&nest("(proc a ", ")", DEEPEST_NESTING), "Proc");
    check(&nest("(and ", ")", DEEPEST_NESTING), "True");
    let refusal = "* Error line 1: Parens/brackets nested more than 10000 deep.;Null;2";
    check(&(nest("[", "]", DEEPEST_NESTING + 1) + "\n2"), refusal);
    check(&("(".repeat(100_000) + "\n2"), refusal);
}

#[test]
fn recursion_goes_a_million_deep() {
    check_after("(set f (proc (n) (if n (+ 1 (f (- n 1))) 0)))", "(f 1000000)", "1000000");
}

#[test]
fn recursion_through_primitives_uses_no_native_stack() {
    check_after(
        "(set f (proc (n) (if n (+ 1 (head (map f [(- n 1)]))) 0)))",
        "(f 100000)",
        "100000",
    );
}

#[test]
fn endless_recursion_ends_and_gives_its_memory_back() {
    for body in ["(+ 1 (f))", "(map (proc (x) (f)) [1])", "[(eval \"(f)\")]", "[[(random)] (f)]"] {
        let input = format!("(quiet True) (set f (proc () {body}))\n(f)\n(print 1)");
        let outcome = script(&input).memory_limit(16 * MEGABYTE).run();
        assert_eq!(outcome.output, "* Recursion too deep.\n1 ", "{body}");
        assert!(outcome.memory[2] < MEGABYTE, "{body}");
    }
}

#[test]
fn tail_calls_take_no_memory() {
    let call = "(f (- n 1))";
    let bodies = [
        format!("(cond (False 0) (True (begin 0 (local (x) {call}))))"),
        format!("(switch n (-1 0) (else {call}))"),
        "(apply f [(- n 1)])".to_owned(),
        "(% n 1)".to_owned(),
    ];
    for body in bodies {
        let operator = "(set % (proc (a b) (f (- a b))))";
        let input = format!("{operator} (set f (proc (n) (if n {body} 'k'))) (print (f 100000))");
        assert_eq!(within(1, &input), "k", "{body}");
    }
}

#[test]
fn deep_values_are_compared_walked_printed_and_dropped() {
    let setup = "(set wrap (proc (n x f) (if n (wrap (- n 1) (f x) f) x)))
                 (set a (wrap 100000 -1 (proc x x))) (set b (wrap 100000 1 (proc x x)))";
    check_after(
        setup,
        "(= a b) (= (abs a) b) (= (* a a) b) (length (uneval b))",
        "False;True;True;400001",
    );
    for link in [
        "(proc () x)",
        "(begin (set x x) (proc () x))",
        "(new-structure [[1 x]])",
        "(new-timeline [[1 x]])",
    ] {
        check_after(setup, &format!("(procedure? (wrap 30000 0 (proc (x) {link})))"), "True");
    }
}

#[test]
fn values_that_hold_themselves_are_freed() {
    let rings = [
        "(local (f) (set f (proc () [f big])))",
        "(local (f g) (begin (set f [big (proc () g)]) (set g (allbutfirst 1 (make-list 9 f)))))",
        "(local (s) (begin (set s (new-structure)) (s s big)))",
        "(local (t) (begin (set t (new-timeline)) (t 0 [t big])))",
    ];
    for ring in rings {
        let input = format!(
            "(set make (proc (big) {ring})) (set kept (make \"alive\")) (set n 2000)
             (while n (begin (make (make-list 1000 0)) (set n (- n 1)))) (print 'k')"
        );
        assert_eq!(within(4, &input), "k", "{ring}");
    }
}

#[test]
fn collecting_spares_rings_that_are_in_use() {
    let input = "(set make (proc (x) (local (f) (set f (proc (n) (if n (f (- n 1)) x))))))
        (set churn (proc (n) (if n (begin (make (make-list 1000 0)) (churn (- n 1))))))
        (set global (make 'g'))
        (print ((proc (mine) (begin (churn 1000) (mine 2))) (make 'l')) (global 2))";
    assert_eq!(within(4, input), "lg");
}

/// The list takes more than half of the memory, so a copy of it would fail.
#[test]
fn a_list_that_is_not_shared_is_edited_in_place() {
    let edits = [
        "(allbutfirst 2 l)",
        "(allbutlast 2 l)",
        "(tail-insert 1 l)",
        "(change-item 5 1 l)",
        "(append [1] l)",
        "(reverse l)",
        "(append (allbutfirst 1 l) [1])",
    ];
    let once = |edit| format!("(while (and l (set n (- 1 n))) (set l {edit}))");
    let steps = edits.map(once).concat();
    let work = format!("(begin (set l (make-list 160000 0)) (set n 0) {steps} (print (length l)))");
    for scope in ["WORK", "(local (l) WORK)", "(local (l) ((proc () WORK)))"] {
        assert_eq!(within(4, &scope.replace("WORK", &work)), "159998 ", "{scope}");
    }
    let passed_on = "(set f (proc (n l) (if n (f (- n 1) (change-item n n l)) (l 3))))";
    assert_eq!(within(4, &format!("{passed_on} (print (f 5 (make-list 160000 0)))")), "3 ");
    let walked = "(set f (proc (n l) (if n (+ (f (- n 1) (allbutfirst 1 l)) (head l)) 0)))";
    assert_eq!(within(4, &format!("{walked} (print (f 100 (make-list 160000 1)))")), "100 ");
}

#[test]
fn what_passes_the_memory_limit_fails_and_changes_no_variable() {
    let fitting = "(print (length (make-list 200000 0)) (address? (malloc 3000000)))";
    assert_eq!(within(4, fitting), "200000 True ");
    let doubled = "(begin (set x [1 1]) (set n 60) (while (set n (- n 1)) (set x [x x])) x)";
    let greedy = [
        "(make-list 300000 0)",
        "(make-series 0 2147483647 1)",
        "(malloc 5000000)",
        "(append l l l)",
        "(append (allbutfirst 9 l) l l)",
        &format!("(uneval {doubled})"),
        &format!("(abs {doubled})"),
        "(replace-list [0] l l)",
        "(local (x) (while True (set x [x])))",
    ];
    for input in greedy {
        let input = format!("(set l (make-list 100000 0)) (set l {input}) (print (length l))");
        assert_eq!(within(4, &input), "* Out of memory.\n100000 ", "{input}");
    }
}

#[test]
fn ctrl_c_stops_any_work_and_keeps_the_variables() {
    let setup = "(quiet True) (set kept 7) (set f (proc () (f)))
                 (set twice (proc (n x) (if n (twice (- n 1) [x x]) x))) (set a (twice 60 1)) (set b (twice 60 1))";
    for endless in
        ["(while True 1)", "(f)", "(= a b)", "(switch a (b 1))", "(display a)", "(sleep 1e9)"]
    {
        let input =
            format!("{setup}\n(begin (display \"go\") {endless}) (print 'x')\n(print kept)");
        let output = script(&input).interrupt_on("go").run().output;
        assert!(output.ends_with("\n* Interrupted.\n7 "), "{endless}: {output:.200}");
    }
}

#[test]
fn ctrl_c_stops_the_showing_of_a_huge_value() {
    let input = "(set f (proc (n x) (if n (f (- n 1) [x x]) x)))\n(f 60 123)\n7";
    assert!(script(input).interrupt_on("123").run().output.ends_with("\n* Interrupted.\n7\n"));
}

#[test]
fn ctrl_c_at_a_prompt_drops_what_was_begun() {
    check(&format!("(+ 1\n{CTRL_C}\n2"), "2");
    check(&format!("(read-string)\n{CTRL_C}\n2"), "* Interrupted.;2");
}

/// One call compares or writes the same long list many times. Unstopped, each would take hours.
#[test]
fn ctrl_c_stops_a_primitive_whose_arguments_share_a_long_list() {
    let setup =
        "(quiet True) (set long (make-list 300000 0)) (set other (change-item 299999 1 long))
                 (set others (make-list 300000 other)) (set rows (make-list 300000 [other]))
                 (set pages (make-list 3000000 (make-list 8000 'x')))";
    for call in ["search long others", "assoc long rows", "apply display pages"] {
        let output = script(&format!("{setup}\n(begin (display 123) ({call}))"))
            .interrupt_on(if call.starts_with("apply") { "xx" } else { "123" })
            .run()
            .output;
        assert!(output.len() < MEGABYTE && output.ends_with("\n* Interrupted.\n"), "{call}");
    }
}

/// Each procedure captures each variable, which takes far more memory than their text.
#[test]
fn compiling_stops_at_the_memory_limit() {
    let names: String = (0..9000).map(|index| format!("v{index} ")).collect();
    let (open, close) = ("(proc () ".repeat(9000), ")".repeat(9000));
    let input = format!("(local ({names}) {open}[{names}]{close})\n(print 1)");
    assert_eq!(within(200, &input), "* Out of memory.\n1 ");
}
