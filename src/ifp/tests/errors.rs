//! What is said when something is wrong, and where it is said to be.

use super::{output, script};
use crate::engine::testing::CTRL_C;
use crate::engine::{Diagnostic, Origin, Place};

fn only_diagnostic(input: &str) -> Diagnostic {
    let mut diagnostics = script(input).run().diagnostics;
    assert_eq!(diagnostics.len(), 1, "{input}");
    diagnostics.remove(0)
}

#[test]
fn each_reason_has_its_cause() {
    let rows = "
        <-2 2> : power -> domain error
        <0 -1> : power -> division by zero
        <1e308 10> : * -> range error
        <1.5 0> : div -> division by zero
        <a 0> : mod -> not a numeric pair
        <1 2 3> : max -> not a numeric pair
        1.5 : odd -> not an integer
        -1 : iota -> negative
        a : iota -> not an integer
        a : null -> not a sequence
        a : def -> not a sequence
        <> : trans -> argument is empty sequence.
        <1 2> : trans -> argument not rectangular.
        <<a> b> : takel -> not <sequence number>
        <<a> 0.5> : dropl -> index not integral
        <<a> 99999999999999999999> : taker -> sequence too short
        <<a> 0> : pick -> non-positive index
        <a b> : repeat -> not <object number>
        <<1> t> : < -> not an atomic pair
        <a <>> : longer -> not a pair of sequences
        <f 1> : any -> non-boolean element
        <<<a> b> a> : assoc -> element not sequence
        <a a> : member -> must be <sequence object>
        <<a 1> <b>> : ^a -> element not a pair
        <1 <<sys each>>> : apply -> invalid function
        <1 <<sys selectl> 0>> : apply -> invalid function
        <1 <<sys variable> x>> : apply -> invalid function";
    for row in rows.trim().lines() {
        let (application, reason) = row.split_once(" -> ").unwrap();
        let (_, function) = application.split_once(" : ").unwrap();
        let output = output(&format!("show {application}"));
        assert_eq!(output.lines().next(), Some(format!("{function}: {reason}").as_str()));
    }
}

#[test]
fn a_form_reports_its_own_argument() {
    assert_eq!(
        output("show <0 <1 2>> : distl | FILTER + END"),
        "FILTER + END: non-boolean predicate\n<<0,1>,<0,2>>\n?\n"
    );
    assert_eq!(
        output("show <t 1> : WHILE 1 DO tl END"),
        "WHILE 1 DO tl END: non-boolean predicate\n<t,1>\n?\n"
    );
}

#[test]
fn a_syntax_error_drops_only_the_rest_of_its_line() {
    for (input, message) in [
        ("show <1,,2> : id", "object expected"),
        ("show \"open : id", "object expected"),
        ("show 1 : 0", "path expected"),
        ("DEF a/b AS id", "path expected"),
        ("DEF .profile AS id", "path expected"),
        ("show 1 : IF odd id", "'THEN' expected"),
        ("show 1 : WHILE odd id", "'DO' expected"),
        ("show 1 : {x id} x", "':=' expected"),
        ("show (id : id", "')' expected"),
        ("exit now", "extra character on line"),
    ] {
        let output = output(&format!("show 1 : id; {input}; show 2 : id\nshow 3 : id"));
        assert_eq!(output, format!("1\nInput error: {message}\n3\n"));
    }
}

#[test]
fn input_that_ends_too_soon_is_a_failure() {
    for (input, summary) in [("DEF F AS id", "';'"), ("(* open", "'*)'"), ("show 1 : [id", "']'")] {
        assert_eq!(only_diagnostic(input).summary, format!("{summary} expected: the input ended"));
    }
}

#[test]
fn ctrl_c_at_the_prompt_drops_an_unfinished_command() {
    assert_eq!(output(&format!("show <1\n{CTRL_C}\n{CTRL_C}\nshow 2 : id")), "2\n");
}

#[test]
fn depth_takes_only_a_natural_number_in_range() {
    assert_eq!(output("depth 0; depth 2147483647 (* all *)"), "");
    for wrong in ["", "-1", "2147483648", "1.5", "1 2"] {
        let expected = "Error: depth must be integer in range 0..2147483647\n1\n";
        assert_eq!(output(&format!("depth {wrong}; show 1 : id")), expected);
    }
}

#[test]
fn a_failure_is_placed_in_the_definition_that_made_it() {
    let diagnostic = only_diagnostic("DEF Half AS\n  [id,#é] | div;\nshow 1 : Half");
    assert_eq!(diagnostic.place, Some(Place { origin: Origin::Typed(2), columns: 12..15 }));
    assert_eq!(diagnostic.summary, "div: not a numeric pair, given <1,é>");
}

#[test]
fn common_slips_get_a_hint() {
    for (input, hint) in [
        ("show <1> : revrese", "Did you mean reverse?"),
        ("DEF Double AS id; show 1 : double", "Did you mean Double?"),
        ("show <1> : EACH id end", "Keywords are in capitals: END."),
        ("def F AS id;", "Keywords are in capitals: DEF."),
        ("show 1 : [id,2.5]", "A constant needs a # before it: #2.5."),
        ("5 : iota", "Put show before it: show 5 : iota"),
        ("DEF F AS id\nshow 1 : F", "A ; is missing before this."),
    ] {
        assert_eq!(only_diagnostic(input).hint.as_deref(), Some(hint));
    }
}

#[test]
fn the_steps_of_an_insert_are_traced_at_one_depth() {
    assert_eq!(
        output("trace on -; show <9 5 1> : INSERT - END"),
        " |ENTER> <5,1> : -\n |EXIT>  4 : -\n |ENTER> <9,4> : -\n |EXIT>  5 : -\n5\n"
    );
}
