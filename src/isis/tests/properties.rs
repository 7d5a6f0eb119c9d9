//! Seeded property tests: damaged input, printed values, the compiler's shortcuts, and lists.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{Isis, output};
use crate::engine::testing::fuzz;
use crate::isis::value::{List, Value};
use crate::isis::{PROFILE, primitives};

const PUNCTUATION: &[&str] =
    &["(", "(", "(", ")", ")", ")", "[", "]", "\"", "'", "\n", "#{", "}", "\\"];

fn programs() -> Vec<String> {
    let examples = PROFILE.examples.iter().map(|example| example.text.to_owned());
    fuzz::samples("isis", "isis").into_iter().chain(examples).collect()
}

/// Calls of anything that can be called, with arguments of every type and at every edge.
fn odd_calls() -> impl Strategy<Value = String> {
    const VALUES: &str = "0|1|-1|3|2147483647|-2147483648|0.5|1e308|(sqrt -1)|'w'|'z'|(character -1)|\
        True|Null|[]|\"a b\"|[0 1]|[1 2 3]|[[0 1] [1 2.0 'c']]|[5 2147483647 -1]|0x0|(malloc 8)|\
        (current-output-port)|<|(proc x x)|(new-structure)|(new-timeline [[0 1]])|(new-timer)";
    let values: Vec<_> = VALUES.split('|').collect();
    let names =
        primitives::predefined(Value::Null).map(|(name, _)| name).filter(|name| *name != "exit");
    let callee = prop_oneof![4 => select(Vec::from_iter(names)), 1 => select(values.clone())];
    let call = (callee, prop::collection::vec(select(values), 0..5));
    let line = call.prop_map(|(callee, args)| format!("({callee} {})\n", args.join(" ")));
    prop::collection::vec(line, 100).prop_map(|lines| lines.concat())
}

/// The source of a value that has a printed form. Quotes and backslashes print without escapes.
fn literal() -> impl Strategy<Value = String> {
    let finite = any::<f64>().prop_filter("finite", |real| real.is_finite());
    let simple = prop_oneof![
        any::<i32>().prop_map(|integer| integer.to_string()),
        finite.prop_map(|real| format!("{real:e}")),
        any::<u64>().prop_map(|address| format!("{address:#X}")),
        r#"'[^\\"\n\r]'|"[^\\"\r]{0,8}"|True|False|Null"#,
    ];
    simple.prop_recursive(4, 30, 5, |inner| {
        prop::collection::vec(inner, 0..5).prop_map(|elements| format!("[{}]", elements.join(" ")))
    })
}

/// An expression that reads and sets `a`, `b` and `n` in every form, and always ends.
fn expression() -> impl Strategy<Value = String> {
    const FORMS: &[&str] = &[
        "(set a 1_)",
        "(set b 1_)",
        "(set n 1_)",
        "(set a (tail-insert 1_ a))",
        "(set b (append 1_ b))",
        "(set a (change-item 0 1_ a))",
        "(set b (allbutfirst 1 b))",
        "(head-insert 1_ 2_)",
        "(reverse 1_)",
        "(length 1_)",
        "[1_ 2_]",
        "(1_ 0)",
        "(a n)",
        "(set a (append (allbutfirst 1 a) [1_]))",
        "(head 1_)",
        "(if (not 1_) 2_ 3_)",
        "(+ 1_ 2_)",
        "(- 1_ 1)",
        "(= 1_ 2_)",
        "(if (< 1_ 2) 2_ 3_)",
        "(if 1_ 2_)",
        "(cond ((!= 1_ 2_) 3_) (a b))",
        "(and 1_ 2_)",
        "(if (nor 1_ 2_) a 3_)",
        "(switch 1_ (2_ a) (else 3_))",
        "(begin 1_ 2_ 3_)",
        "(display 1_)",
        "(local (i) (while (and (< (set i (+ (integer i) 1)) 3) 1_) 2_))",
        "(local (t) (begin (set t 1_) [2_ t]))",
        "((proc (t) (begin 1_ t)) 2_)",
    ];
    let leaf = select(&["a", "a", "b", "b", "n", "0", "1", "[2]"][..]).prop_map(str::to_owned);
    leaf.prop_recursive(4, 40, 3, |inner| {
        (select(FORMS), [inner.clone(), inner.clone(), inner]).prop_map(|(form, [x, y, z])| {
            form.replace("1_", &x).replace("2_", &y).replace("3_", &z)
        })
    })
}

/// The same program with its variables kept in the structure `s`.
fn in_structure(program: &str) -> String {
    let spaced =
        program.replace(')', " )").replace('(', "( ").replace('[', "[ ").replace(']', " ]");
    ["a", "b", "n"].into_iter().fold(spaced, |text, name| {
        let text = text.replace(&format!("set {name} "), &format!("s '{name}' "));
        let read = format!("(s '{name}')");
        Vec::from_iter(text.split(' ').map(|word| if word == name { &read } else { word }))
            .join(" ")
    })
}

fn integers(list: &List) -> Vec<i64> {
    list.iter().filter_map(Value::to_whole).collect()
}

proptest! {
    #![proptest_config(fuzz::config(48))]

    #[test]
    fn a_damaged_program_is_survived(input in fuzz::mutated(programs())) {
        fuzz::survive(&Isis, &input);
    }

    #[test]
    fn a_jumble_is_survived(input in fuzz::jumble(&Isis, PUNCTUATION)) {
        fuzz::survive(&Isis, &input);
    }

    #[test]
    fn any_call_is_survived(input in odd_calls()) {
        fuzz::survive(&Isis, &input);
    }
}

proptest! {
    #![proptest_config(fuzz::config(200))]

    #[test]
    fn a_printed_value_reads_back_equal(value in literal()) {
        let input = format!("(quiet 1) (set-precision 17) (set v {value}) (print (= v (eval (uneval v))))");
        prop_assert_eq!(output(&input), "True ");
    }

    /// The model keeps the variables in a structure and calls the operators, so no shortcut applies.
    #[test]
    fn shortcuts_do_not_change_what_a_program_does(steps in prop::collection::vec(expression(), 1..5)) {
        let body = format!(
            "(begin (set a (make-series 0 10 1)) (set b a) (set n 1) (display {}) b)",
            steps.join(") (display "),
        );
        let diverted = "(set + +) (set - -) (set = =) (set != !=) (set < <) (set not not) (set length length) (set head head)";
        let stored = in_structure(&body);
        let model = output(&format!("(quiet 1) (set s (new-structure)) {diverted} (display {stored})"));
        for scope in ["BODY", "(local (a b n) BODY)", "(local (a b n) ((proc () BODY)))"] {
            prop_assert_eq!(&output(&format!("(quiet 1) (display {})", scope.replace("BODY", &body))), &model);
        }
    }

    #[test]
    fn lists_agree_with_vectors_and_never_change_each_other(
        steps in prop::collection::vec((0..7, any::<[Index; 3]>()), 0..80),
    ) {
        let mut pairs = vec![(List::from(Vec::from_iter((0..40).map(Value::integer))), Vec::from_iter(0..40_i64))];
        for (kind, [which, here, there]) in steps {
            let (mut list, mut model) = pairs.swap_remove(which.index(pairs.len()));
            let (here, there) = (here.index(model.len() + 1), there.index(model.len() + 1));
            let (values, numbers): (Vec<_>, Vec<_>) = (0..there.min(20) as i32).map(|n| (Value::integer(n), i64::from(n))).unzip();
            match kind {
                0 => pairs.push((list.clone(), model.clone())),
                1 => {
                    let range = here / 4..model.len() - there / 4;
                    list.keep(range.clone()).unwrap();
                    model = model[range].to_vec();
                }
                2 => {
                    list.edit(values.len()).unwrap().prepend(&values);
                    model.splice(..0, numbers);
                }
                3 => {
                    list.edit(values.len()).unwrap().append(&values);
                    model.extend(numbers);
                }
                4 if !model.is_empty() => {
                    list.edit(0).unwrap().remove(here / 8);
                    model.remove(here / 8);
                }
                5 => pairs.clear(),
                _ => {
                    list.edit(1).unwrap().insert(here / 8, Value::integer(-1));
                    model.insert(here / 8, -1);
                }
            }
            pairs.push((list, model));
            for (list, model) in &pairs {
                prop_assert_eq!(&integers(list), model);
            }
        }
    }
}
