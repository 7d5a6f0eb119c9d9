//! Keys in, lines out: each action of the line editor, without a terminal.

use proptest::prelude::*;

use super::*;
use crate::engine::testing::fuzz;

const UP: &str = "\x1B[A";
const DOWN: &str = "\x1B[B";

/// The lines that `typed` sends, with `<bell>`, `<interrupt>` and `<end>` where those happen.
fn sent(init_file: &str, typed: &str) -> Vec<String> {
    let mut editor = Editor::with(Bindings::load(init_file).0);
    let (mut typed, mut events) = (typed.chars(), Vec::new());
    while let Ok((action, key)) = editor.keys.next(|| typed.next().ok_or(())) {
        match editor.perform(action, key, None) {
            Effect::Edited | Effect::Retype(_) => {}
            Effect::Bell => events.push("<bell>".to_owned()),
            Effect::Done(result) => events.push(match (result, editor.buffer.take()) {
                (Ok(()), line) => line,
                (Err(Silence::Interrupted), _) => "<interrupt>".to_owned(),
                (Err(_), _) => "<end>".to_owned(),
            }),
        }
    }
    events
}

#[test]
fn control_keys_move_and_erase() {
    assert_eq!(sent("", "bd\x01a\x06c\x05e\x02\x02\x18\r"), ["abce"]);
    assert_eq!(sent("", "abcd\x02\x02\x0B\rgone\x15kept\n"), ["ab", "kept"]);
    assert_eq!(sent("", "\x08\x02\x06\x18\r"), ["<bell>", "<bell>", "<bell>", "<bell>", ""]);
}

#[test]
fn backspace_deletes_to_the_left_and_delete_under_the_cursor() {
    assert_eq!(sent("", "abcd\x7F\x1B[D\x1B[D\x1B[3~\r"), ["ac"]);
    assert_eq!(sent("", "ae\u{301}集\x7F\x7F\r"), ["a"]);
}

#[test]
fn each_terminals_home_and_end_work_and_unknown_keys_insert_nothing() {
    let keys = [("\x1B[H", "\x1B[F"), ("\x1BOH", "\x1BOF"), ("\x1B[1~", "\x1B[4~"), ("\0G", "\0O")];
    for (home, end) in keys {
        assert_eq!(sent("", &format!("b{home}a{end}c\r")), ["abc"]);
    }
    assert_eq!(sent("", "ac\x1B[1;5Db\x1B[15~\x1Bx\r"), ["<bell>", "<bell>", "abc"]);
}

#[test]
fn a_tab_inserts_blanks_unless_it_is_quoted() {
    assert_eq!(sent("", "ab\tc\x16\t\x16\x01\r"), ["ab      c\t\x01"]);
}

#[test]
fn history_skips_empty_lines_and_repeats_and_keeps_the_draft() {
    let events = sent("", &format!("a\rb\rb\r\rdraft{UP}{UP}{UP}{DOWN}{DOWN}{DOWN}\r{UP}{UP}!\r"));
    assert_eq!(events[4..], ["<bell>", "<bell>", "draft", "b!"]);
}

#[test]
fn history_keeps_a_hundred_lines() {
    let lines: String = (1..=101).map(|n| format!("{n}\r")).collect();
    assert_eq!(sent("", &format!("{lines}{}\r", UP.repeat(101)))[101..], ["<bell>", "2"]);
}

#[test]
fn pass_thru_gives_keys_their_usual_meaning() {
    assert_eq!(sent("", "a\x03b\x04\r\x04\x1A"), ["<interrupt>", "<bell>", "b", "<end>", "<end>"]);
    assert_eq!(sent("", "\x1B[1\x03a\r"), ["<interrupt>", "a"]);
}

#[test]
fn a_bound_string_counts_as_typed() {
    assert_eq!(sent("0^G=ring^Ma^Mbell^M", "\x07"), ["ring", "a", "bell"]);
    assert_eq!(sent("0(=()^B", "f(x\r"), ["f(x)"]);
    assert_eq!(sent("0^A=stat_of_line", "\x01\r"), ["stat_of_line"]);
    assert_eq!(sent("0^X=escape_3\n3q=!quit^M", "\x18q"), ["!quit"]);
}

#[test]
fn strings_that_multiply_come_to_an_end() {
    let doubling = |key: char| format!("0{key}={0}{0}{0}{0}\n", char::from(key as u8 + 1));
    let events = sent(&('a'..='y').map(doubling).collect::<String>(), "a\x15;\r");
    assert_eq!(events, [";"]);
}

proptest! {
    #![proptest_config(fuzz::config(256))]

    #[test]
    fn no_keys_leave_the_editor_stuck(
        init_file in r"([0-3][a\[1]=(escape_[123]|quote|[a\[1]{0,3}|\^\[)\n){0,5}",
        typed in "[\0-\x1F\x7Fa\\[13~;AD集\u{301}]{0,80}",
    ) {
        let events = sent(&init_file, &format!("{typed}\x03\x03ok\r"));
        prop_assert_eq!(events.last().map(String::as_str), Some("ok"));
    }
}
