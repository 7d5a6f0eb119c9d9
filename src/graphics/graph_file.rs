//! The text format of `save_graph` and `load_graph`: one step to a line, after its code.
//!
//! Codes 0 to 7 are those of ISETL 3.0. Codes 8 (colour) and 9 (aligned or escaped text) are written
//! only for a picture that needs them. Higher codes are skipped, which leaves room for more.

use std::fmt::Write;
use std::str::Lines;

use super::scale::finite;
use super::{Align, Colour, Picture, Point, Step};
use crate::limits::{self, Stop};

pub(super) fn write_graph(picture: &Picture) -> Result<String, Stop> {
    let mut file = String::new();
    let mut written_colour = Colour::Plain;
    for steps in picture.layers() {
        let mut colour = Colour::Plain;
        for step in steps {
            limits::poll()?;
            if let Step::Colour(next) = *step {
                colour = next;
            }
            // The file has no borders, so an object must undo the colour of the one before it.
            if colour != written_colour {
                written_colour = colour;
                let _ = write!(file, "8 {}\r\n", colour as u8);
            }
            if let Some(line) = line_of(step) {
                let _ = write!(file, "{line}\r\n");
            }
        }
    }
    Ok(file)
}

fn line_of(step: &Step) -> Option<String> {
    let pair = |at: &Point| format!("{} {}", number_text(at.x), number_text(at.y));
    Some(match step {
        Step::Draw(to) => format!("0 {}", pair(to)),
        Step::Move(to) => format!("1 {}", pair(to)),
        Step::Width(width) => format!("2 {width}"),
        Step::Text(text, Align::Left) if !seems_to_end_early(text) => {
            format!("3 `{}`", text.replace('\n', "\r\n"))
        }
        Step::TextSize(size) => format!("4 {}", number_text(*size)),
        Step::Marker(at, size) => format!("5 {} {size}", pair(at)),
        Step::Rectangle { corners, hollow } => {
            format!("6 {} {}\r\n7 {}", pair(&corners[0]), u8::from(*hollow), pair(&corners[1]))
        }
        Step::Text(text, align) => {
            format!("9 {} {}", *align as u8, serde_json::Value::from(&**text))
        }
        Step::Colour(_) | Step::Inherit { .. } => return None,
    })
}

/// A text runs to the first backquote that ends a line.
fn seems_to_end_early(text: &str) -> bool {
    text.rsplit(['\n', '\r']).skip(1).any(|line| line.trim_end().ends_with('`'))
}

/// Six significant digits, with an exponent below 0.0001 and from 10000000 up.
fn number_text(number: f64) -> String {
    let scientific = format!("{:.5e}", finite(number) + 0.0);
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    match exponent.parse().unwrap_or(0) {
        -4..=6 => scientific.parse().unwrap_or(number).to_string(),
        exponent => {
            format!("{}e{exponent:+03}", digits.trim_end_matches('0').trim_end_matches('.'))
        }
    }
}

/// The steps of a file whose line ends are plain, up to a line that does not start with a number.
///
/// A step that is cut short or garbled gives its line as an error.
pub fn read_graph(text: &str) -> impl Iterator<Item = Result<Step, &str>> {
    let mut lines = text.lines();
    std::iter::from_fn(move || {
        loop {
            let line = lines.next()?.trim_start();
            if line.is_empty() {
                continue;
            }
            let (code, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
            if let code @ 0..=9 = code.parse::<i64>().ok()? {
                return Some(read_step(code, rest.trim_start(), &mut lines).ok_or(line));
            }
        }
    })
}

fn read_step<'a>(code: i64, rest: &'a str, lines: &mut Lines<'a>) -> Option<Step> {
    match code {
        0 => numbers(rest).map(|[x, y]| Step::Draw(Point::new(x, y))),
        1 => numbers(rest).map(|[x, y]| Step::Move(Point::new(x, y))),
        2 => numbers(rest).map(|[width]| Step::Width(width as u8)),
        3 => read_text(rest.strip_prefix('`')?, lines),
        4 => numbers(rest).map(|[size]| Step::TextSize(finite(size))),
        5 => numbers(rest).map(|[x, y, size]| Step::Marker(Point::new(x, y), size as i32)),
        6 => {
            let [left, top, hollow] = numbers(rest)?;
            let [code, right, bottom] = numbers(lines.find(|line| !line.trim().is_empty())?)?;
            let corners = Box::new([Point::new(left, top), Point::new(right, bottom)]);
            (code == 7.0).then_some(Step::Rectangle { corners, hollow: hollow != 0.0 })
        }
        8 => numbers(rest).map(|[colour]| {
            Step::Colour(Colour::ALL.get(colour as usize).copied().unwrap_or_default())
        }),
        9 => {
            let (align, text) = rest.split_once(' ')?;
            let align = *Align::ALL.get(align.parse::<usize>().ok()?)?;
            Some(Step::Text(serde_json::from_str(text).ok()?, align))
        }
        _ => None,
    }
}

fn numbers<const N: usize>(fields: &str) -> Option<[f64; N]> {
    let mut fields = fields.split_whitespace();
    let mut numbers = [0.0; N];
    for number in &mut numbers {
        *number = fields.next()?.parse().ok().filter(|number: &f64| !number.is_nan())?;
    }
    Some(numbers)
}

fn read_text<'a>(mut line: &'a str, lines: &mut Lines<'a>) -> Option<Step> {
    let mut text = String::new();
    loop {
        if let Some(last) = line.trim_end().strip_suffix('`') {
            return Some(Step::Text((text + last).into(), Align::Left));
        }
        text.extend([line, "\n"]);
        line = lines.next()?;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graphics::Change;
    use crate::graphics::testing::{any_step, config, draw, picture_of, text};

    fn saved(steps: impl IntoIterator<Item = Step>) -> String {
        write_graph(&picture_of(steps.into_iter().map(Change::Step))).unwrap()
    }

    /// The lines between the opening of object 0 and that of the erasable object.
    fn body(file: &str) -> &str {
        let file = file.strip_prefix("2 1\r\n4 1\r\n2 1\r\n1 0 0\r\n").unwrap();
        file.strip_suffix("2 1\r\n").unwrap()
    }

    #[test]
    fn numbers_have_six_digits_and_an_exponent_only_at_the_extremes() {
        let numbers =
            [2.0, -0.0, 1.0 / 3.0, 0.000_099_999_99, 9e-5, 1_234_567.0, 9_999_999.0, -1e100];
        assert_eq!(
            numbers.map(number_text),
            ["2", "0", "0.333333", "0.0001", "9e-05", "1234570", "1e+07", "-1e+100"]
        );
    }

    #[test]
    fn a_backquote_in_a_text_does_not_end_the_load() {
        let steps = [text("a`b"), text("`"), text("one\ntwo"), text("a`\n0 1 1"), draw(1.0, 2.0)];
        let file = saved(steps.clone());
        assert!(body(&file).starts_with("3 `a`b`\r\n3 ```\r\n3 `one\r\ntwo`\r\n9 0 "));
        assert_eq!(read_graph(body(&file)).collect::<Result<Vec<_>, _>>(), Ok(steps.to_vec()));
    }

    #[test]
    fn loading_stops_at_a_line_without_a_number_and_skips_unknown_codes() {
        let steps: Vec<_> = read_graph("0 1 2\n\n12 later\n0 3\nend\n0 5 6\n").collect();
        assert_eq!(steps, [Ok(draw(1.0, 2.0)), Err("0 3")]);
    }

    #[test]
    fn a_colour_does_not_leak_into_an_object_that_was_drawn_plain() {
        let picture = picture_of([
            Change::NewObject,
            Change::NewObject,
            Change::Step(Step::Colour(Colour::Red)),
            Change::Hide(1),
            Change::Show(1),
        ]);
        assert!(write_graph(&picture).unwrap().contains("8 2\r\n8 0\r\n2 1\r\n4 1\r\n"));
    }

    #[test]
    fn the_graph_of_the_first_release_loads_and_saves_unchanged() {
        let fixture = include_str!("../../tests/fixtures/0.1.0/every-step.graph");
        let steps: Vec<_> = read_graph(fixture).map(Result::unwrap).collect();
        assert!(steps.contains(&Step::Text("π \"quoted\"".into(), Align::Centre)));
        assert!(steps.contains(&Step::Colour(Colour::Shade)));
        assert_eq!(body(&saved(steps)), fixture);
    }

    proptest! {
        #![proptest_config(config(256))]

        #[test]
        fn what_was_saved_loads_and_saves_the_same(steps in prop::collection::vec(any_step(), 0..12)) {
            let file = saved(steps);
            let loaded: Result<Vec<_>, _> = read_graph(body(&file)).collect();
            let again = saved(loaded.unwrap());
            prop_assert_eq!(body(&again), body(&file));
        }

        #[test]
        fn any_text_gives_steps_that_can_be_saved_and_loaded(
            file in "([0-9] ([-0-9.e]{1,5} |inf |nan |[`\"é]){0,4}\n){0,12}"
        ) {
            let again = saved(read_graph(&file).flatten());
            prop_assert!(read_graph(&again).all(|step| step.is_ok()));
        }
    }
}
