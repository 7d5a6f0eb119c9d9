//! Tokens, and what is made of damaged text.

use super::{check, output};

#[test]
fn a_sign_belongs_to_a_number_only_directly_before_it() {
    check("[-5 +.5 -.5e1 5. 1-2]", "[ -5 0.500000 -5.000000 5.000000 1 -2 ]");
    check("(set -x 1) (set a-1 2) (- -x a-1)", "1;2;-1");
}

#[test]
fn integers_wrap_round_as_they_are_read() {
    check("2147483648 4294967297 -2147483648", "-2147483648;1;-2147483648");
}

#[test]
fn a_string_may_run_over_lines_and_hold_any_character() {
    check("(length \"é\n#)\")", "4");
    check("(upcase \"größe\")", "\"GRÖßE\"");
}

#[test]
fn a_bad_character_constant_leaves_the_brackets_alone() {
    check("['abc 1] ['d']", "* Error line 1: Bad character constant.;[ 'a' 1 ];\"d\"");
    check("['(' ')' ''']", "\"()'\"");
}

#[test]
fn the_wrong_closer_counts_as_null() {
    check("[1 ) 2]", "* Error line 1: Too many close parens/brackets.;[ 1 Null 2 ]");
}

#[test]
fn each_form_can_be_malformed() {
    let forms = "(set x)|(set True 1)|(bound? 1)|(if 1 2 3 4)|(cond (1))|(cond [1 2])|(switch)|\
                 (switch 1 2)|(while 1)|(local x 1)|(local (1) 1)|(proc 1 1)|(proc (a))";
    for form in forms.split('|') {
        let name = form[1..].split([' ', ')']).next().unwrap();
        check(
            &format!("[(print 1) {form}]"),
            &format!("* Error line 1: Malformed {name} expression.;Null"),
        );
    }
}

#[test]
fn lines_of_data_count_in_line_numbers() {
    assert!(output("(read-string)\ndata\n)").contains("Error line 3:"));
}

#[test]
fn input_that_ends_too_soon_is_an_error() {
    check("1\n(+ 1\n2", "1;* Error line 2: Unfinished expression at end of input.");
    check("\"open", "* Error line 1: Unfinished string at end of input.");
    check("(eval \"[1\")", "* Error line 1: Unfinished expression at end of input.;Null");
}

#[test]
fn an_error_has_a_line_to_itself() {
    check("(begin (print 1) x)", "1 ;* Variable 'x' has not been defined.;Null");
}
