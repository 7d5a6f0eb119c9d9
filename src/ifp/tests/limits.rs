//! Both sides of each limit, and Ctrl-C.

use super::{assert_results, output, script};
use crate::ifp::syntax::{DEEPEST_FORM, DEEPEST_PATTERN};

const TOO_DEEP: &str = "Input error: nested too deeply\n";

#[test]
fn recursion_goes_a_million_deep() {
    let count = "DEF Count AS IF null THEN #0 ELSE tl | Count | add1 END;";
    assert_results(count, "1000000 : iota | Count -> 1000000");
}

#[test]
fn deep_objects_are_read_compared_printed_and_dropped() {
    let deep = "<".repeat(100_000) + &">".repeat(100_000);
    let built = "#99999 | iota | [id,[]] | apndr | INSERT [2] END";
    let output = output(&format!("show {deep} : [@it, {built}] | ="));
    assert!(output == format!("it: {deep}\nt\n"), "{output:.200}");
}

/// In quadratic time these would outlast the test's patience.
#[test]
fn a_sequence_grows_and_shrinks_at_both_ends_in_linear_time() {
    for step in [
        "[1|add1, tl] | apndl",
        "[tl, 1|add1] | apndr",
        "[[#1], id] | cat",
        "[[id,#2] | dropr, [1r|add1, 2r]] | cat",
    ] {
        let repeat = format!("WHILE [1,#0] | > DO [1|sub1, 2|{step}] END");
        assert_results(
            "",
            &format!("100000 : [id, [#0,id] | repeat] | {repeat} | 2 | sum -> 100000"),
        );
    }
}

#[test]
fn forms_nest_up_to_their_limit() {
    for (opener, closer) in [("[id|", "]|1"), ("IF odd THEN ", " ELSE id END"), ("{x := id} ", "")]
    {
        let nested =
            |depth| format!("DEF F AS {}id{};", opener.repeat(depth), closer.repeat(depth));
        let both_ways = "show 1 : [F, [id, #<F> | def] | apply]";
        assert_eq!(output(&format!("{}\n{both_ways}", nested(DEEPEST_FORM))), "<1,1>\n");
        assert_eq!(output(&nested(DEEPEST_FORM + 1)), TOO_DEEP);
    }
    assert_eq!(output(&format!("show {}", "(#".repeat(100_000))), TOO_DEEP);
}

#[test]
fn patterns_nest_up_to_their_limit() {
    let nested = |depth| {
        let [open, close, left, right] = ["<", ">", "[", "]"].map(|sign| sign.repeat(depth));
        output(&format!("show {open}7{close} : {{{left}x{right} := id}} x"))
    };
    assert_eq!([nested(DEEPEST_PATTERN), nested(DEEPEST_PATTERN + 1)], ["7\n", TOO_DEEP]);
}

#[test]
fn passing_the_memory_limit_ends_in_a_message_and_frees_the_memory() {
    for application in [
        "1 : Endless",
        "([id,id] | apply) : [id,id] | apply",
        "1e15 : iota",
        "<x 1e30> : repeat",
        "<10 1000000000000> : power",
        "<1> : WHILE #t DO [id,id] | cat END",
        "ab : WHILE #t DO [id,id] | implode END",
        "<> : WHILE #t DO [id] END",
        "2000 : [iota,id] | repeat | trans",
    ] {
        let input =
            format!("DEF Endless AS Endless;\nshow {application}\nshow 100000 : iota | length");
        let outcome = script(&input).memory_limit(4 << 20).run();
        let output = outcome.output;
        assert!(
            output.starts_with("Error: out of memory\n") && output.ends_with("\n100000\n"),
            "{output}"
        );
        assert!(outcome.memory[2] < outcome.memory[1] + (64 << 10), "{application}");
    }
}

#[test]
fn ctrl_c_shows_where_the_function_was() {
    let input = "DEF Spin AS @now | WHILE #t DO id END;
        DEF Down AS IF [id,#0] | = THEN Spin ELSE sub1 | Down END;
        show 499 : Down | add1; show dropped : id
        show kept : id";
    assert_eq!(
        script(input).interrupt_on("now").run().output,
        "now: 0\nInterrupted\nEXIT>  ? : Spin\nEXIT>  ? : Down (500 calls)\nEXIT>  ? : Down|add1\nkept\n"
    );
}

#[test]
fn the_trace_after_ctrl_c_is_short() {
    let input =
        "DEF A AS IF [id,#0] | = THEN @now | A ELSE sub1 | B END; DEF B AS A;\nshow 500 : A";
    let output = script(input).interrupt_on("now").run().output;
    assert_eq!((output.lines().count(), output.lines().last()), (23, Some("and 981 more")));
}

#[test]
fn ctrl_c_stops_the_printing_of_an_enormous_text() {
    let input = "show 99 : iota | INSERT [2,2] END\nshow on : id";
    assert!(script(input).interrupt_on("<").run().output.ends_with("\nInterrupted\non\n"));
}

/// Each row is a long sequence with one element added, which shares its memory until it is used.
#[test]
fn sequences_that_share_their_elements_are_not_all_copied_before_the_limit_is_seen() {
    let rows = "100000 : iota | [id,id] | distr | EACH apndl END | trans";
    let nested =
        "100000 : iota | [id,id] | distr | [id,[]] | apndr | INSERT [2,1|2] | apndl END | @deep";
    for application in [rows, nested] {
        let output = script(&format!("show {application}")).memory_limit(64 << 20).run().output;
        assert!(output.len() < 500 && output.contains("Error: out of memory\n"), "{output:.600}");
    }
}

/// In quadratic time this would outlast the test's patience.
#[test]
fn a_construction_may_have_any_number_of_parts() {
    let parts = vec!["add1"; 200_000].join(",");
    assert_results("", &format!("1 : [{parts}] | sum -> 400000"));
}
