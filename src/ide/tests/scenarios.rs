//! The behaviour of the classic screen editor, key for key.

use insta::assert_snapshot;

use super::TestIde;

const SYNTAX_ERROR: &str = "!Syntax error or clearing input at or before end of:";

#[test]
fn an_input_of_two_lines_is_marked_by_its_last() {
    let mut ide = TestIde::new();
    assert_eq!(ide.press("1 +<ret>2;<ret>").transcript(), "> 1 + ¦ >> 2; ¦ 3; ¦ >");
    assert_eq!(ide.press("<c-a>").reversed_rows(), [2]);
}

#[test]
fn return_sends_the_whole_last_line() {
    assert_eq!(
        TestIde::new().press("12+34;<left><left><left><ret>").transcript(),
        "> 12+34; ¦ 46; ¦ >"
    );
}

#[test]
fn return_above_the_last_line_splits_it() {
    let mut ide = TestIde::new();
    ide.press("12+34;<ret><up><up><right><right><ret>");
    assert_eq!((ide.transcript().as_str(), ide.cursor()), ("> 12 ¦ +34; ¦ 46; ¦ >", (1, 0)));
}

#[test]
fn a_region_is_echoed_and_can_be_repeated() {
    let (mut ide, run) = (TestIde::new(), "> 1 + ¦ >> 2; ¦ 3; ¦ ");
    assert_eq!(
        ide.press("1 +<ret>2;<ret><up><up><up><c-t><down><ret>").transcript(),
        run.repeat(2) + ">"
    );
    assert_eq!(ide.press("<c-a><ret>").transcript(), run.repeat(3) + ">");
}

#[test]
fn an_edited_line_is_sent_again_and_bookmarked() {
    let mut ide = TestIde::new();
    ide.press("6*7;<ret><up><up><end><bs><bs>8;<c-t><ret>");
    assert_eq!(ide.transcript(), "> 6*8; ¦ 42; ¦ > 6*8; ¦ 48; ¦ >");
    assert_eq!(ide.press("<c-b>").cursor(), (2, 7));
}

#[test]
fn with_the_tag_below_return_only_splits() {
    let mut ide = TestIde::new();
    ide.press("1;<ret>2;<ret><up><up><c-t><up><up><ret>");
    assert_eq!(ide.transcript(), "> ¦ 1; ¦ 1; ¦ > 2; ¦ 2; ¦ >");
    assert_eq!(ide.reversed_rows(), [4]);
}

#[test]
fn tag_and_cursor_change_places() {
    let mut ide = TestIde::new();
    ide.press("1;<ret>2;<ret><up><up><up><up><c-t><down><down><c-x>");
    assert_eq!((ide.cursor(), ide.reversed_rows()), ((0, 0), vec![3]));
    assert_eq!(ide.press("<c-x>").reversed_rows(), [1, 2, 3]);
}

#[test]
fn a_region_continues_an_unfinished_input() {
    let mut ide = TestIde::new();
    ide.press("5;<ret>10 *<ret><up><up><up><c-t><ret>");
    assert_eq!(ide.transcript(), "> 5; ¦ 5; ¦ > 10 * ¦ >> 5; ¦ 50; ¦ >");
}

#[test]
fn a_syntax_error_is_cleared_without_an_echo() {
    let expected = format!("> 1 +* 2; ¦ {SYNTAX_ERROR} ¦ 1 +* ¦ ¦ >> !clear complete ¦ >");
    assert_eq!(TestIde::new().press("1 +* 2;<ret>").transcript(), expected);
}

#[test]
fn a_syntax_error_stops_a_region() {
    let mut ide = TestIde::new();
    ide.press("1;<ins><right>2 +* 3;<ins><right>4;<up><up><c-t><down><down><ret>");
    let added = format!(
        "1; ¦ 1; ¦ > 2 +* 3; ¦ {SYNTAX_ERROR} ¦ ¦ 2 +* ¦ ¦ >> 4; ¦ >> !clear ¦ !clear complete ¦ >"
    );
    assert_eq!(ide.transcript(), format!("> 1; ¦ 2 +* 3; ¦ 4; ¦ {added}"));
}

#[test]
fn a_run_time_error_does_not_stop_a_region() {
    let mut ide = TestIde::new();
    ide.press("1;<ins><right>1/0;<ins><right>4;<up><up><c-t><down><down><ret>");
    let added = "1; ¦ 1; ¦ > 1/0; ¦ ¦ !Error: Divide by zero ¦ > 4; ¦ 4; ¦ >";
    assert_eq!(ide.transcript(), format!("> 1; ¦ 1/0; ¦ 4; ¦ {added}"));
    assert_eq!(ide.press("<c-b>").cursor(), (3, 0));
}

#[test]
fn read_has_its_own_prompts() {
    let mut ide = TestIde::new();
    assert_eq!(
        ide.press("read y;<ret>5<ret>;<ret>y;<ret>").transcript(),
        "> read y; ¦ ? 5 ¦ ?? ; ¦ > y; ¦ 5; ¦ >"
    );
}

#[test]
fn a_region_feeds_a_read() {
    let mut ide = TestIde::new();
    ide.press("3+4;<ret>read y;<ret><up><up><up><c-t><ret>y;<ret>");
    assert_eq!(ide.transcript(), "> 3+4; ¦ 7; ¦ > read y; ¦ ? 3+4; ¦ > y; ¦ 7; ¦ >");
}

#[test]
fn copy_region_copies_the_prompts_and_runs_nothing() {
    let mut ide = TestIde::new();
    ide.press("1 +<ret>2;<ret><up><up><up><c-t><down><esc>c");
    assert_eq!(ide.transcript(), "> 1 + ¦ >> 2; ¦ 3; ¦ > ¦ > 1 + ¦ >> 2; ¦ ");
    assert_eq!((ide.cursor(), ide.press("<c-a>").reversed_rows()), ((6, 0), vec![5, 6]));
}

#[test]
fn clear_region_is_two_up_in_the_menu() {
    let mut ide = TestIde::new();
    ide.press("1;<ret>2;<ret><up><up><up><up><c-t><down><esc><up><up><ret>");
    assert_eq!(ide.transcript(), "> 2; ¦ 2; ¦ >");
    assert_eq!(ide.press("<c-u>").transcript(), "> 1; ¦ 1; ¦ > 2; ¦ 2; ¦ >");
}

#[test]
fn saved_text_is_that_of_the_original() {
    let mut ide = TestIde::new();
    ide.press("<home><ins><right><end>");
    for line in [
        "sq := func(n);",
        "  return n * n;",
        "end func;",
        "sq(7);",
        "read k;",
        "3 +",
        "4;",
        "[k, sq(k)];",
    ] {
        ide.enter(line);
    }
    ide.press("<esc>b").name_file("buffer").shows("Buffer written");
    assert_eq!(ide.read("buffer"), include_str!("../../../tests/cases/graphics/buffer.txt"));
    ide.press(" <c-pgup><down><c-t><c-pgdn><up><up><esc>s")
        .name_file("region")
        .shows("Region written");
    assert_eq!(ide.read("region"), include_str!("../../../tests/cases/graphics/region.txt"));
}

#[test]
fn an_echo_is_not_glued_to_unsent_text() {
    assert_eq!(
        TestIde::new().press("7;<ret>9<up><up><c-t><ret>").transcript(),
        "> 7; ¦ 7; ¦ > 9 ¦ > 7; ¦ 7; ¦ >"
    );
}

#[test]
fn saving_a_region_never_misleads() {
    let mut ide = TestIde::new();
    ide.press("1;<ret><esc>s")
        .lacks("Enter name")
        .press("<c-t><up><esc>s")
        .shows("The tag is below the cursor");
    ide.press("<c-t><c-t><esc>s<esc>").lacks("Didn't").press("<esc>s").name_file("r");
    ide.press(" <c-t><esc>s").name_file("r").shows("Append to it, or Replace it?").press("a");
    assert_eq!(ide.read("r"), "1;\r\n1;\r\n");
    assert_eq!(ide.press(" <c-t><esc>s").name_file("r").press("r").read("r"), "1;\r\n");
}

#[test]
fn the_menu_and_its_boxes() {
    let mut ide = TestIde::new();
    assert_snapshot!("menu", ide.press("x := 2;<ret>x + 1;<ret><esc>").screen());
    assert_snapshot!("help", ide.press("h").screen());
    assert_snapshot!("buffer_info", ide.press(" <esc>I").screen());
    assert_snapshot!("quit", ide.press(" <esc>q").screen());
    assert_snapshot!("file_name", ide.press("n<esc>rnowhere.stl").screen());
    assert_snapshot!("no_such_file", ide.press("<ret>").screen());
    assert_snapshot!("clear_buffer", ide.press(" <esc><up><ret>").screen());
    assert_eq!(ide.press("yx;<ret>").transcript(), "x; ¦ 2; ¦ >");
    assert_snapshot!("narrow_menu", ide.resize(30, 10).press("<esc><right><up>").screen());
}
