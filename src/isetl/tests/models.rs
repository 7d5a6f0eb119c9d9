//! Values against simple models, with each variable kept in every kind of place.

use std::collections::BTreeSet;
use std::fmt::Display;

use num_bigint::BigInt;
use num_traits::{Euclid, Zero};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{Isetl, output, squeezed};
use crate::engine::testing::{self, fuzz};

/// Integers around the bounds at which a set changes its form.
fn integer() -> impl Strategy<Value = i64> + Clone {
    let edges = select(vec![0, 64, 1 << 15, -(1 << 15), 1 << 31, -(1 << 31), 1 << 32]);
    prop_oneof![3 => 0..14_i64, 1 => 0..64_i64, 1 => (edges, -2..2_i64).prop_map(|(n, by)| n + by)]
}

fn letter() -> impl Strategy<Value = char> {
    prop_oneof![5 => prop::char::range('a', 'h'), 1 => select(vec!['é', 'π', '😀'])]
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// Statements that change `X`, each with a display of what `X` must then be, and another fact.
struct Run(Vec<(String, String, String)>);

impl Run {
    /// Every value that `X` had is also kept in a copy, where `copies` says so.
    fn check(&self, place: usize, copies: u64) -> Result<(), TestCaseError> {
        let (mut body, mut later) = (String::new(), String::new());
        for (at, (statement, value, fact)) in self.0.iter().enumerate() {
            let holds =
                format!("X = {value} and {value} = X and #X = #{value} and X in {{{value}}}");
            body += &format!("{statement}; if not ({holds} and {fact}) then print {at}, X; end;\n");
            if copies >> (at % 64) & 1 == 1 {
                body += &format!("copy{at} := X;\n");
                later += &format!("if copy{at} /= {value} then print -{at}; end;\n");
            }
        }
        let program = in_place(place, &body) + &later + "0;";
        prop_assert_eq!(squeezed(&output(&program)), "0;", "{}", program);
        Ok(())
    }
}

/// `body` with `X` as a global, a local, a captured variable or a nested target.
fn in_place(place: usize, body: &str) -> String {
    let (before, target, after) = [
        ("", "x", ""),
        ("program p; local x;", "x", "end;"),
        ("program p; local x; proc();", "x", "end(); end;"),
        ("x := {[1, [0, 0, 0]]};", "x(1)(2)", ""),
    ][place];
    format!("{before}\n{}{after}\n", body.replace('X', target))
}

fn set_run(steps: Vec<(u8, i64, Vec<i64>)>) -> Run {
    let mut model = BTreeSet::new();
    let mut run = vec![("X := {}".into(), "{}".into(), "true".into())];
    for (kind, n, others) in steps {
        let (other, text) = (BTreeSet::from_iter(others.clone()), format!("{{{}}}", list(others)));
        let one = BTreeSet::from([n]);
        let statement;
        (statement, model) = match kind {
            0 | 1 => (format!("X := X with {n}"), &model | &one),
            2 => (format!("X := X with {n}.0"), &model | &one),
            3 => (format!("X := X less {n}.0"), &model - &one),
            4 => (format!("X := X + {text}"), &model | &other),
            5 => (format!("X := {text} + X less {n}"), &(&model | &other) - &one),
            6 => (format!("X := X - {text}"), &model - &other),
            7 => (format!("X := X * {text}"), &model & &other),
            8 => ("take e from X; if e /= om then X := X with e; end".into(), model),
            _ => ("X := X with [] with 0.5 less [] less 0.5".into(), model),
        };
        let fact = format!(
            "({n} in X) = {} and (X subset {text}) = {}",
            model.contains(&n),
            model.is_subset(&other)
        );
        run.push((statement, format!("{{{}}}", list(&model)), fact));
    }
    Run(run)
}

fn map_run(steps: Vec<(u8, i64, i64, i64)>) -> Run {
    let mut model = BTreeSet::<(i64, i64)>::new();
    let mut run = vec![("X := {}".into(), "{}".into(), "true".into())];
    for (kind, key, image, asked) in steps {
        if kind < 4 {
            model.retain(|pair| pair.0 != key);
        }
        let (statement, added) = match kind {
            0 => (format!("X({key}) := {image}"), vec![image]),
            1 => (format!("X({key}.0) := {image}"), vec![image]),
            2 => (format!("X({key}) := om"), vec![]),
            3 => (format!("X{{{key}}} := {{{image}, 1}}"), vec![image, 1]),
            4 => {
                model.remove(&(key, image));
                (format!("X := X less [{key}, {image}]"), vec![])
            }
            5 => (format!("X := X + {{[{key}, {image}]}}"), vec![image]),
            _ => (format!("X := X with [{key}, {image}]"), vec![image]),
        };
        model.extend(added.into_iter().map(|image| (key, image)));
        let mut fact = format!("domain(X) = {{{}}}", list(model.iter().map(|pair| pair.0)));
        for key in [key, asked] {
            let images = Vec::from_iter(model.iter().filter(|p| p.0 == key).map(|p| p.1));
            fact += &format!(" and X{{{key}}} = {{{}}}", list(&images));
            match images[..] {
                [] => fact += &format!(" and X({key}) = om"),
                [only] => fact += &format!(" and X({key}) = {only}"),
                _ => {}
            }
        }
        let pairs = model.iter().map(|(key, image)| format!("[{key}, {image}]"));
        run.push((statement, format!("{{{}}}", list(pairs)), fact));
    }
    Run(run)
}

/// Strings and tuples share a model: a tuple holds the codes of the characters.
fn sequence_run(is_string: bool, steps: Vec<(u8, usize, usize, Vec<char>)>) -> Run {
    let show = |items: &[char]| match is_string {
        true => format!("\"{}\"", String::from_iter(items)),
        false => format!("[{}]", list(items.iter().map(|&item| u32::from(item)))),
    };
    let mut model = Vec::new();
    let mut run = vec![(format!("X := {}", show(&[])), show(&[]), "true".into())];
    for (kind, from, length, piece) in steps {
        let start = from % (model.len() + 1);
        let end = model.len().min(start + length);
        let (text, slice) = (show(&piece), format!("{}..{end}", start + 1));
        let statement;
        (statement, model) = match kind {
            0 => (format!("X := X + {text}"), [&model[..], &piece].concat()),
            1 => (format!("X := {text} + X"), [&piece[..], &model].concat()),
            2 => {
                (format!("X({slice}) := {text}"), [&model[..start], &piece, &model[end..]].concat())
            }
            3 => (format!("X := X({slice})"), model[start..end].to_vec()),
            4 => (
                format!("X := X + {text} + X({slice})"),
                [&model, &piece, &model[start..end]].concat(),
            ),
            5 if !is_string => ("take e fromb X".into(), model.into_iter().skip(1).collect()),
            6 if !is_string => ("take e frome X".into(), model[..model.len().max(1) - 1].to_vec()),
            _ => (format!("X := X + 2 * {text}"), [&model[..], &piece, &piece].concat()),
        };
        let element = match model.get(start) {
            None => "om".into(),
            Some(&item) if is_string => show(&[item]),
            Some(&item) => u32::from(item).to_string(),
        };
        run.push((statement, show(&model), format!("X({}) = {element}", start + 1)));
    }
    Run(run)
}

fn number() -> impl Strategy<Value = BigInt> {
    (select(vec![0, 15, 31, 32, 53, 62, 63, 64, 127, 200]), -3..4, -3..4)
        .prop_map(|(bits, times, plus)| (BigInt::from(times) << bits) + plus)
}

/// The text of a value whose printed form loses nothing.
fn display() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        number().prop_map(|n| format!("({n}) ** 3")),
        (number(), 1..99).prop_map(|(n, d)| format!("({n}) / {d}")),
        (-999..999).prop_map(|n| format!("{n}.125")),
        any::<bool>().prop_map(|truth| truth.to_string()),
        vec(prop_oneof![1..300, Just(0x1F600)], 0..90)
            .prop_map(|codes| format!("\"\" %+ [char(c) : c in [{}]]", list(codes))),
    ];
    leaf.prop_recursive(4, 30, 10, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..10).prop_map(|items| format!("{{{}}}", list(items))),
            vec(inner.clone(), 0..10).prop_map(|items| format!("[{}]", list(items))),
            (-2..3, inner).prop_map(|(origin, item)| format!("{origin} @ [om, {item}]")),
        ]
    })
}

proptest! {
    #![proptest_config(fuzz::config(48))]

    #[test]
    fn sets_follow_their_model(
        steps in vec((0..10_u8, integer(), vec(integer(), 0..14)), 1..30),
        place in 0..4_usize,
        copies: u64,
    ) {
        set_run(steps).check(place, copies)?;
    }

    #[test]
    fn maps_follow_their_model(
        steps in vec((0..9_u8, integer(), prop_oneof![0..3_i64, integer()], integer()), 1..50),
        place in 0..4_usize,
        copies: u64,
    ) {
        map_run(steps).check(place, copies)?;
    }

    #[test]
    fn strings_and_tuples_follow_their_model(
        steps in vec(
            (0..8_u8, 0..99_usize, 0..20_usize, vec(letter(), 0..6)),
            1..25,
        ),
        is_string: bool,
        place in 0..4_usize,
        copies: u64,
    ) {
        sequence_run(is_string, steps).check(place, copies)?;
    }

    #[test]
    fn exact_numbers_follow_their_model(a in number(), b in number()) {
        let mut facts = vec![
            format!("[a + b, a - b, a * b] = [{}, {}, {}]", &a + &b, &a - &b, &a * &b),
            format!("[a + ({b}), a * ({b})] = [{}, {}]", &a + &b, &a * &b),
            format!("[-a, a ** 2] = [{}, {}]", -&a, &a * &a),
            format!("[a < b, a = b, a >= ({b})] = [{}, {}, {}]", a < b, a == b, a >= b),
        ];
        if !b.is_zero() {
            let (quotient, rest) = (a.div_euclid(&b), a.rem_euclid(&b));
            facts.push(format!("[a div b, a mod b, a mod ({b})] = [{quotient}, {rest}, {rest}]"));
            facts.push("(a / b + 1 / 3) * b - b / 3 in {a}".into());
        }
        let said = output(&format!("!rational on\na := {a}; b := {b}; {};", facts.join(";")));
        prop_assert_eq!(squeezed(&said), vec!["true;"; facts.len()].join(" "), "{:?}", facts);
    }

    #[test]
    fn a_printed_value_reads_back_equal(value in display()) {
        let define = format!("!rational on\nv := {value};");
        let printed = output(&format!("{define} v;"));
        let said = output(&format!("{define} w := {printed} v = w;"));
        // A line with no blank to break at is cut with a `\`, which only an integer absorbs.
        let said = said.replace("char '\\(0x5c)' skipped\n", "");
        prop_assert_eq!(said.trim(), "true;", "{}", printed);
    }
}

#[test]
fn a_failed_operation_leaves_its_variable_as_it_was() {
    let failures: [(&str, &[&str]); 4] = [
        (
            "{1..20}",
            &["X := X less 1 with 1 div 0", "X := X with 0 + 1 - {}(om)", "X := X + {0} + 1"],
        ),
        ("[1..20]", &["X := X + [1] + 1", "X := X with 1 less 1", "X(3..1) := []", "X(0) := 1"]),
        ("\"a\" * 20", &["X := X + \"b\" + 1", "X(30) := \"b\"", "X := X + \"b\" + X(99..)"]),
        (
            "{[1, [1]], [2, 2], [2, 3]}",
            &["X(1)(0) := 1", "X(2)(1) := 1", "X{1} := 1", "X(1) := X(1) with 2 less 1"],
        ),
    ];
    for (value, statements) in failures {
        for (statement, place) in statements.iter().flat_map(|s| (0..4).map(move |at| (s, at))) {
            let body = format!("X := {value}; look := :-> X:; {statement};");
            let program = in_place(place, &body) + &format!("look() = {value};");
            let outcome = testing::run(&Isetl, &program);
            assert_eq!(outcome.diagnostics.len(), 1, "{program}");
            assert!(outcome.output.trim_end().ends_with("true;"), "{program}\n{}", outcome.output);
        }
    }
}
