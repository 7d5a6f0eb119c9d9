//! The meaning of programs, where the compiler's shortcuts or a corner of a primitive could change it.

use super::{check, check_after, script};
use crate::isis::value::Value;
use crate::isis::vm::Op;

#[test]
fn values_and_instructions_stay_small() {
    assert!(size_of::<Option<Value>>() <= 16 && size_of::<Op>() <= 16);
}

#[test]
fn an_operator_can_be_set_hidden_or_traced() {
    let setup = "(set f (proc (a b) (if (< a b) (+ a b) (+ a 1))))";
    check_after(setup, "(f 2 3) (set + *) (f 2 3) (set < >) (f 2 3)", "5;Cfunc;6;Cfunc;2");
    check_after(setup, "(trace <) (f 2 3)", "Null;( < 2 3 );True;5");
    check("((proc (+) (+ 2 3)) *)", "6");
}

#[test]
fn arguments_are_evaluated_from_the_left() {
    check("((proc (x) (+ x (set x 10))) 1)", "11");
    check("((proc (x) [x (set x 2) x]) 1)", "[ 1 2 2 ]");
    check("((proc (x) (= x (reverse x))) [1 1])", "True");
}

#[test]
fn each_round_of_a_loop_has_fresh_locals() {
    let setup = "(set made []) (set i 0)
        (while (< i 3) (local (k) (begin
          (set made (tail-insert (proc () k) made))
          (set k (if k \"stale\" i))
          (set i (+ i 1)))))";
    check_after(setup, "(map (proc (f) (f)) made)", "[ 0 1 2 ]");
}

#[test]
fn closures_share_a_variable_through_several_levels() {
    let setup = "(set pair ((proc (n) [(proc () (proc () (set n (+ n 1)))) (proc () n)]) 5))";
    check_after(setup, "(((pair 0))) ((pair 1))", "6;6");
}

#[test]
fn a_procedure_may_have_any_number_of_variables() {
    let names: String = (0..200).map(|index| format!("v{index} ")).collect();
    check(
        &format!("(local ({names}) (begin (set v199 [1]) [(reverse v199) v199]))"),
        "[ [ 1 ] [ 1 ] ]",
    );
}

#[test]
fn a_change_through_one_variable_is_not_seen_through_another() {
    check_after(
        "(set a (make-series 0 9 1)) (set b a) (set c (allbutfirst 1 a))
         (set a (change-item 1 'x' a)) (set c (tail-insert c c))",
        "(a 1) (b 1) (c 0) (length (tail c))",
        "'x';1;1;8",
    );
}

#[test]
fn arithmetic_at_the_edges() {
    check("(/ -2147483648 -1) (% -2147483648 -1) (abs -2147483648)", "-2147483648;0;-2147483648");
    check(
        "(integer 4294967298.5) (integer (sqrt -1)) (/ 5 0.5)",
        "2;0;** /: Division by zero.;Null",
    );
    check("(<< 1 31) (<< 1 32) (>> -8 99) (<< 8 -1)", "-2147483648;0;-1;4");
    check("(integer (- 'a' 'd')) (- 0x10 0x4) (+ 0x10 -1)", "-3;0xc;0xf");
    check("(set n (sqrt -1)) [(= n n) (!= n n) (<= n n)]", "nan;[ False True False ]");
    check("(if (< 'a' 'b') 1 2)", "** <: Expects number for arg 1.;2");
    check(
        "[(if (= 'a' 'a') 1 2) (if (!= 'a' 'a') 1 2) (if (= 1 1.0) 1 2) (< 1 1.5)]",
        "[ 1 2 2 True ]",
    );
    check("(/ [4 2] [2 0])", "** /: Division by zero.;[ 2 Null ]");
}

#[test]
fn counts_are_worded_by_their_bounds() {
    check("(random 1 2 3)", "** random: Expects at most 2 arguments.;Null");
    check("(min)", "** min: Expects at least 1 argument.;Null");
    check("(get-time 1)", "** get-time: Expects 0 arguments.;Null");
}

#[test]
fn a_bad_index_among_several_changes_nothing() {
    check("(remove-items [0 5] [1 2])", "** remove-items: Index 5 is out of range;[ 1 2 ]");
    check("(change-items [0 -1] [7 8] [1])", "** change-items: Index -1 is out of range;[ 1 ]");
    check("(change-items [1 2] [7 8] [1])", "[ 1 7 8 ]");
}

#[test]
fn sorting_is_stable_and_survives_any_answers() {
    check(
        "(map tail (sort (proc (a b) (< (a 0) (b 0))) [[2 'a'] [1 'b'] [2 'c'] [1 'd']]))",
        "\"bdac\"",
    );
    check("(apply + (sort (proc (a b) (random 1)) (make-series 1 100 1)))", "5050");
    check("(sort < []) (sort < [1]) (foremost < [])", "[];[ 1 ];Null");
}

#[test]
fn structure_keys_compare_as_equality_does() {
    check_after(
        "(set s (new-structure)) (s 1 'i') (s 1.0 'r') (s 0.0 'z') (s [[1] \"a\"] 'l') (s 1 Null) (s 1 'j')",
        "(s -0.0) (s [[1] ['a']]) (map tail (s))",
        "'z';'l';\"rzlj\"",
    );
}

#[test]
fn a_timeline_holds_what_it_cannot_interpolate() {
    check("((new-timeline [[0 True] [2 False 'l']]) 1)", "True");
    check("((new-timeline) 'x')", "** timeline: Expects number for arg 1.;Null");
}

#[test]
fn memory_is_checked_to_the_byte() {
    let (setup, bad) = ("(set a (malloc 8)) (set b (malloc 8))", "* Bad memory access.;Null");
    check_after(setup, "(a [c-int 0 4]) (a [c-int 0 5])", &format!("0;{bad}"));
    check_after(setup, "(a c-int [1 2 3]) (a c-int)", &format!("{bad};0"));
    check_after(setup, "(free a a) (free b (+ a 1)) (a) (b)", &format!("{bad};{bad};0;0"));
    check_after(setup, "(copy-memory -1 a b) ((current-input-port))", &format!("{bad};{bad}"));
    check_after(setup, "(free a) (address? (malloc 8)) (a)", &format!("Null;True;{bad}"));
}

#[test]
fn the_seed_setting_repeats_random_numbers() {
    let draw = |seed| script("[(random) (random)]").settings(|s| s.seed = Some(seed)).run().output;
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}
