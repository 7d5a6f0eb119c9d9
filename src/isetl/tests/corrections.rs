//! Where ISETL 3.0 was wrong, and this program is not.

use super::{Isetl, answers, assert_holds, output, sessions};
use crate::engine::Origin;
use crate::engine::testing::{self, CTRL_C};

sessions! {
    large_integers_serve_wherever_small_ones_do:
        r#"#(300 * [1]); #("ab" * 300); lo(300 @ [1]); npow({1}, 300); ord(char(300));
        t := []; t(70000) := 1; #t; origin(300); lo([1]);"#
        => "300; 600; 300; {}; 300; 70000; 1; 300;",
    a_rational_takes_a_large_exponent: "!rational on\nden((1/2) ** 300) = 2 ** 300;" => "true;",
    an_integer_as_a_string_keeps_its_digits: "as_string(1234);" => r#""1234";"#,
    an_integer_equals_no_float_with_a_fraction: "1000 = 1000.5;" => "false;",
    negative_numbers_are_equal_across_types: "#{-1, -1.0}; [-1] = [-1.0];" => "1; true;",
    a_range_takes_a_large_step: "[x : x in [-200, 100..250]];" => "[-200, 100];",
    a_string_can_be_reduced: r#"%+ "abc";"# => r#""abc";"#,
    a_rational_takes_a_rational_exponent: "!rational on\n(1/4) ** (1/2);" => "0.500;",
    a_rational_zero_divisor_is_an_error: "!rational on\n1000 / 0;" => "!Error: Divide by zero",
    huge_integers_divide_to_a_float: "10 ** 400 / 10 ** 399;" => "10.000;",
    real_funcs_are_right_at_their_edges:
        "asec(1); asec(-1); acsc(1); acsc(-1); atanh(2); tanh(1000);
        asinh(-1.0e10); sinh(1.0e-20);"
        => "0.000; 3.142; 1.571; -1.571; OM; 1.000; -23.719; 1.000e-20;",
    an_infinity_cannot_be_rounded: "x := 1.0e308 * 10; fix(x); floor(x); ceil(x);"
        => "!Error: fix !Error: floor !Error: ceil",
    a_negative_precision_comes_back: "precision(-2); precision(3);" => "3; -2;",
    a_letter_is_one_character: r#"ord("é"); #"é"; "é";"# => r#"233; 1; "é";"#,
    a_source_may_hold_a_func_constant: "[f(1) : f in [:x -> x:]];" => "[1];",
    a_source_sees_the_outer_variable: "x := [4, 5]; n := 2; [x : x in x]; [n : n in [1..n]];"
        => "[4, 5]; [1, 2];",
    holes_compare_equal_in_printing_order: "{[om, 2], [om, 1]};" => "{[OM, 1], [OM, 2]};",
    origins_show_and_break_ties_in_a_set: "{[1], 2 @ [1], 0 @ [1]};" => "{0@[1], [1], 2@[1]};",
    changed_points_are_sorted_and_removed_ones_gone:
        "f := :x -> x:; f(5) := 6; f(3) := 0; f(1) := 2; f(3) := om; f;"
        => "{[1, 2], [5, 6] then !func(1)!};",
    a_slice_past_the_end_leaves_holes: "t := [1]; t(5..6) := [7]; t;" => "[1, OM, OM, OM, 7];",
    an_open_slice_ends_at_the_last_index: "t := 5 @ [1, 2, 3]; t(6..) := [9]; t;" => "5@[1, 9];",
    the_silent_om_acts_as_om: "p := proc(); return; end; [1, p()]; m := {[1, 2]}; m(1) := p(); m;"
        => "[1]; {};",
    assigning_at_a_point_keeps_other_elements: "m := {1}; m(1) := 2; m;" => "{1, [1, 2]};",
    om_is_no_key_to_assign_at: "m := {}; m(om) := 1; m;"
        => "*** m := {}; m(om) := 1; m; !Error -- Bad mapping: {}(OM); {};",
    several_subscripts_take_the_default_origin: "origin(0); m := {}; m(1, 2) := 3; m([1, 2]);"
        => "1; 3;",
    names_tokens_and_atoms_have_no_small_limit:
        format!(r#"for i in [1..40000] do @("v", i) := newat; end; v40000; #"{}";"#,
            "x".repeat(5000))
        => "!40000!; 5000;",
    arb_and_random_are_one_func: "arb = random; arb({7});" => "true; 7;",

    a_large_integer_is_formatted_as_a_small_one: "printf 300:8.02;" => "300",
    large_integers_serve_as_names_and_widths: r#"@("x", 300) := 1; x300; max_line(300);"#
        => "1; !Error: Max line too long",
    a_string_with_no_places_is_never_broken: r#"printf "abc":1.0;"# => "abc",
    printf_writes_a_set_in_printing_order: "printf {900, 5, 70000, -3}:7;" => "-3 5 900 70000",
    readf_keeps_the_character_after_a_full_field: "readf a:2, b; [a, b];\n1234" => "[12, 34];",
    readf_takes_a_lone_sign_as_a_string_and_f_as_an_exponent: "readf a, b; [a, b];\n- 1.5f2"
        => r#"["-", 150.000];"#,
    readf_has_no_longest_word: format!("readf a:300, b; #a; #b;\n{}", "w".repeat(700))
        => "300; 400;",
    the_end_of_input_in_a_string_ends_the_session: "1; \"open"
        => "1; !Syntax: Embedded newline in string",
    the_end_of_input_while_stepping_ends_the_session: "!slow\nx := 1;" => "*** x := 1;",
    the_current_line_is_where_the_statement_begins:
        "if true then $ note\n\nprint\n1 div 0;\nend;" => "*** print !Error: Divide by zero",
    any_identifier_can_be_locked_and_watched: "!watch y'\ny' := 1;\n!lock y^2\ny^2 := 1;"
        => "! y' := 1; !Syntax: Cannot assign to locked id. ID = y^2",
    listed_names_are_sorted_and_of_their_kind: "b := 1; a := c ? 2;\n!ids\n!unlock sin\n!oms"
        => "a b !dump complete c !dump complete",
    a_chain_of_aliases_keeps_its_arguments: "!alias a b\n!alias b watch\n!a x\nx := 1;"
        => "! x := 1;",
    a_stray_character_is_skipped_whole: "1 ☃;" => "char '☃(0x2603)' skipped 1;",
    every_ctrl_c_drops_the_unfinished_input: format!("1 +\n{CTRL_C}\n2 +\n{CTRL_C}\n3;")
        => "INTERRUPT INTERRUPT 3;",
}

#[test]
fn any_precision_prints() {
    let digits = answers("precision(200); 0.5;").replace(['\\', ' '], "");
    assert_eq!(digits, format!("3;0.5{};", "0".repeat(199)));
}

#[test]
fn a_triple_makes_a_set_no_map_to_iterate_over() {
    let error = |set: &str| output(&format!("m := {set}; [y : y = m(x)];"));
    assert_holds(&error("{[1, 2, 3]}"), "!Error");
    assert_eq!(error("{[1, 2, 3]}").lines().nth(1), error("{1}").lines().nth(1));
}

#[test]
fn a_wide_format_pads() {
    assert_eq!(output("printf 1:300;").trim_end(), format!("{:>300}", 1));
}

#[test]
fn no_break_follows_the_last_digit() {
    assert_eq!(output("printf 1234567890:1.06;").trim_end(), "12345\\\n67890");
}

#[test]
fn a_tuple_with_a_bad_target_slice_shows_as_any_tuple() {
    assert_holds(&output("t := [1]; t(5..1) := [];"), "[!Tuple!](5..1);");
}

#[test]
fn a_long_current_line_is_shown_whole() {
    let line = format!("x := {} div 0;", "1".repeat(300));
    assert_holds(&output(&line), &format!("*** {line}\n"));
}

#[test]
fn a_prompt_follows_an_embedded_newline() {
    let script = testing::Script::new(&Isetl, "\"open\n;").settings(|set| set.silent = false);
    assert_eq!(script.run().prompts[1].text, ">>      ");
}

#[test]
fn evaluating_while_stepping_changes_only_what_its_input_changes() {
    let input = "f := func(n);\nreturn 1 div n;\nend;\n!slow\nf(1);\n\ne\nn := 0;\nf";
    let outcome = testing::run(&Isetl, input);
    assert_holds(&outcome.output, "*** return 1 div n;\n\n!Error: Divide by zero");
    assert_eq!(outcome.diagnostics.len(), 1);
    assert_eq!(outcome.diagnostics[0].place.as_ref().unwrap().origin, Origin::Typed(2));
}

#[test]
fn evaluating_while_stepping_keeps_the_depth_of_a_leap() {
    let funcs = "g := func();\nreturn 1;\nend;\nf := func();\nx := g();\nreturn x;\nend;";
    let said = output(&format!("{funcs}\n!slow\nf();\nl\ne\ng();\n\n\n\n"));
    assert_holds(&said, "*** return x;");
    assert!(!said.contains("*** return 1;"), "{said}");
}
