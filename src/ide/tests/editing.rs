//! Typing, wrapping, undo, search, pasting, the mouse and the look of the screen.

use std::collections::HashSet;

use ratatui::style::Color;

use super::{ABLE, TestIde};
use crate::engine::Tone;
use crate::ide::app::Effect;
use crate::ide::config::Abilities;
use crate::ide::event::MouseAction;

#[test]
fn long_lines_wrap_and_the_cursor_moves_by_rows() {
    let mut ide = TestIde::new();
    ide.resize(20, 8).paste(&"abcdefghij".repeat(3));
    assert_eq!(ide.rows()[1..3], [">       abcdefghijab", "cdefghijabcdefghij"]);
    assert_eq!(ide.press("<up>").cursor(), (0, 18));
    assert_eq!(ide.press("<end>xy").cursor_cell(), (0, 3));
    assert_eq!(ide.resize(80, 25).cursor_cell(), (40, 1));
}

#[test]
fn a_line_wraps_between_its_words_and_every_row_can_be_reached() {
    let mut ide = TestIde::new();
    ide.resize(20, 8).paste("[100, 200, 300, 400, 数学数学, 500]");
    assert_eq!(ide.rows()[1..3], [">       [100, 200,", "300, 400, 数 学 数 学 ,"]);
    assert_eq!(ide.cursor_cell(), (4, 3));
    assert_eq!(ide.press("<up>").cursor(), (0, 23));
    assert_eq!(ide.press("<left><left><left><left><left>").cursor_cell(), (18, 1));
}

#[test]
fn wide_and_combining_characters_keep_the_cursor_right() {
    let mut ide = TestIde::new();
    assert_eq!(ide.resize(13, 8).press("e\u{301}数学").cursor_cell(), (0, 2));
    assert_eq!(ide.press("<left>x").cursor_cell(), (0, 2));
    assert_eq!(ide.press("<left><left><bs>").text(), ">       数x学");
}

#[test]
fn every_row_of_a_very_long_line_can_be_reached() {
    let mut ide = TestIde::new();
    ide.resize(10, 6).paste(&"é数e\u{301}x".repeat(500));
    let rows = ide.app.transcript.any().rows();
    let down: Vec<_> = rows.starting_at(Default::default()).collect();
    assert!(down.windows(2).all(|pair| rows.above(pair[1]) == Some(pair[0])));
    assert_eq!(down.last(), Some(&rows.row_of(rows.cursor)));
}

#[test]
fn keys_at_the_edges_of_lines() {
    let mut ide = TestIde::new();
    assert_eq!(ide.press("<home><left>").cursor(), (0, 0));
    assert_eq!(ide.press("<end>12<tab>3").text(), ">       12      3");
    assert_eq!(ide.press("<ins><del><ins><right><bs><c-e>").text(), "");
    assert_eq!(ide.press("<f12>").app.effects, [Effect::Beep]);
}

#[test]
fn undo_takes_back_edits_and_leaves_answers() {
    let mut ide = TestIde::new();
    ide.press("1;<ret><up><up><c-e><c-pgdn>2;<ret>3 + 4");
    assert_eq!(ide.press("<c-u><c-u><c-u><c-u><c-u>").transcript(), "> 1; ¦ 1; ¦ > ¦ 2; ¦ >");
    assert_eq!(ide.press("<c-y><c-y><c-y>").transcript(), "1; ¦ > 2; ¦ 2; ¦ > 3");
}

#[test]
fn brackets_are_matched_outside_strings() {
    let mut ide = TestIde::new();
    ide.press("f'([\"(\", 1]");
    assert_eq!(ide.app.message.as_ref().map(|message| &message.text), None);
    assert_eq!(ide.wait_until(|app| app.flash.is_none()).cursor_cell(), (19, 1));
    ide.press("}")
        .shows("Mis-matched")
        .press(" ")
        .lacks("Mis-matched")
        .press(")")
        .shows("Match is off screen");
}

#[test]
fn search_is_incremental_and_escape_goes_back() {
    let mut ide = TestIde::new();
    ide.press("<c-f><up>").shows("Type the text").press("<esc>");
    ide.enter("Apple := 1;").enter("apply := 2;");
    assert_eq!(ide.press("<c-f>appl<ret>").cursor(), (1, 8));
    assert_eq!(ide.press("<c-pgdn><c-f>appl<up><ret>").cursor(), (0, 8));
    assert_eq!(
        ide.press("<c-pgdn><c-f>Applz").shows("Not found: Applz").press("<bs><esc>").cursor(),
        (2, 8)
    );
}

#[test]
fn a_pasted_handout_is_one_edit_that_one_return_runs() {
    let mut ide = TestIde::new();
    ide.paste(">       s := “ﬁn”;\r\n>       [s, 5\u{a0}− 1];\r\n");
    assert_eq!(ide.reversed_rows(), [1, 2]);
    assert_eq!(ide.press("<c-u>").transcript(), ">");
    ide.press("<c-y><ret>").shows("n\", 4];");
}

#[test]
fn the_modern_keys_recall_select_and_undo() {
    let mut ide = TestIde::configured("keymap = 'modern'");
    assert_eq!(ide.press("1;<ret>2;<ret>x<up><up>").transcript(), "> 1; ¦ 1; ¦ > 2; ¦ 2; ¦ > 1;");
    ide.press("<down><down>yz<s-left><s-left><c-x><c-v><c-v>")
        .shows(">       xyzyz")
        .press("<c-z>")
        .lacks("yzyz");
    assert_eq!(ide.app.effects, [Effect::Copy("yz".into())]);
}

#[test]
fn the_mouse_places_selects_scrolls_and_picks() {
    let mut ide = TestIde::new();
    ide.enter("for i in [1..99] do print i; end;").lacks("for i");
    (0..30).for_each(|_| _ = ide.mouse(MouseAction::Wheel(-1), 5, 5));
    assert_eq!(ide.shows("for i").mouse(MouseAction::Click, 12, 1).cursor(), (0, 12));
    ide.mouse(MouseAction::Drag, 16, 1).press("<c-c>");
    assert_eq!(ide.app.effects, [Effect::Copy("i in".into())]);
    ide.mouse(MouseAction::Click, 3, 0).mouse(MouseAction::Click, 14, 12).shows("Really exit?");
}

#[test]
fn every_command_is_in_the_searchable_list() {
    let mut ide = TestIde::new();
    assert_eq!(ide.press("abc<esc>aerase current<ret>").text(), "");
    assert_eq!(ide.press("<c-p>undo<ret>").text(), ">       abc");
}

#[test]
fn control_characters_in_output_are_shown() {
    let mut ide = TestIde::new();
    ide.app.transcript.write(Tone::Result, "a\x1b[2J\x07\u{9b}\tb\n");
    assert_eq!(ide.draw().rows()[1], "a^[[2J^G\u{fffd}       b");
}

#[test]
fn input_results_and_errors_look_different_with_or_without_colour() {
    for colour in [true, false] {
        let mut ide =
            TestIde::start(tempfile::tempdir().unwrap(), Abilities { colour, ..ABLE }, false);
        ide.press("<esc><up><ret>y").enter("x;").enter("1/0;");
        let [input, result, error] = [1, 2, 5].map(|row| ide.cells()[(0, row)].style());
        assert!(input != result && result != error && error != input, "{}", ide.screen());
        assert_eq!(ide.cells().content.iter().any(|cell| cell.fg != Color::Reset), colour);
    }
}

#[test]
fn keywords_strings_and_comments_are_coloured() {
    let mut ide = TestIde::new();
    ide.paste("if if' \"if\" 12 $ if");
    let mut styles =
        [8, 11, 16, 20, 26].map(|x| format!("{:?}", ide.cells()[(x, 1)].style())).to_vec();
    styles.sort();
    styles.dedup();
    assert_eq!(styles.len(), 5, "{styles:#?}");
}

/// The relative luminance of one of the 216 colours of the cube, from 0 for black to 1 for white.
fn luminance(colour: Color) -> f64 {
    let Color::Indexed(index @ 16..232) = colour else { panic!("{colour} varies by terminal") };
    let light = |step: u8| {
        let level = [0.0, 95.0, 135.0, 175.0, 215.0, 255.0][usize::from((index - 16) / step % 6)];
        f64::powf((level / 255.0 + 0.055) / 1.055, 2.4)
    };
    0.2126 * light(36) + 0.7152 * light(6) + 0.0722 * light(1)
}

/// The colours of the text that stands on the terminal's own background, on a busy screen.
fn colours_in_use(abilities: Abilities) -> HashSet<Color> {
    let drawing = r#"graphics(true); scale(0, 1, 0, 7); y := 0;
        for c in ["blue", "red", "green", "orange", "purple", "cyan"] do
        y := y + 1; was := pen_colour(c); move(0, y); draw(1, y); end;"#;
    let mut ide = TestIde::start(tempfile::tempdir().unwrap(), abilities, false);
    ide.enter(drawing).enter("!echo").enter("if true and true then print max(1, 2), \"a\"; end;");
    ide.enter("1/0;");
    let on_own = ide.cells().content.iter().filter(|cell| cell.bg == Color::Reset);
    on_own.map(|cell| cell.fg).filter(|colour| *colour != Color::Reset).collect()
}

#[test]
fn the_default_colours_read_on_black_and_on_white() {
    let colours = colours_in_use(ABLE);
    assert!(colours.len() >= 7, "{colours:?}");
    for colour in colours {
        let light = luminance(colour) + 0.05;
        let contrast = f64::min(light / 0.05, 1.05 / light);
        assert!(contrast > 3.7, "colour {colour} has a contrast of {contrast}");
    }
}

#[test]
fn a_terminal_of_16_colours_gets_nothing_pale_on_its_own_background() {
    let colours = colours_in_use(Abilities { mid_tones: false, ..ABLE });
    assert_eq!(colours, [Color::LightBlue, Color::LightRed, Color::Magenta].into());
}

#[test]
fn without_unicode_the_screen_is_ascii() {
    let mut ide =
        TestIde::start(tempfile::tempdir().unwrap(), Abilities { unicode: false, ..ABLE }, false);
    ide.enter("graphics(true); draw(1, 1); \"é\";").press("<esc>").shows("+--");
    assert!(ide.screen().is_ascii(), "{}", ide.screen());
}
