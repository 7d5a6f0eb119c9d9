//! File windows, and work that is not lost.

use std::fs;

use insta::assert_snapshot;

use super::TestIde;
use crate::ide::app::Effect;

fn editing(name: &str, contents: impl AsRef<[u8]>) -> TestIde {
    let mut ide = TestIde::new();
    fs::write(ide.path(name), contents).unwrap();
    ide.press("<c-o>").name_file(name);
    ide
}

#[test]
fn read_file_tags_the_file_for_return() {
    let mut ide = TestIde::new();
    fs::write(ide.path("course.stl"), ">       x :=\t2;\r\nx ** 5;\r\n\x1a").unwrap();
    ide.press("<esc>r").name_file("COURSE.STL");
    assert_eq!(ide.text(), ">       \n\n>       x :=    2;\nx ** 5;");
    assert!(
        ide.press("<ret>").transcript().ends_with("x ** 5; ¦ ¦ > x := 2; ¦ > x ** 5; ¦ 32; ¦ >")
    );
}

#[test]
fn the_file_box_lists_completes_and_enters_folders() {
    let mut ide = TestIde::new();
    fs::create_dir(ide.path("unit")).unwrap();
    fs::write(ide.path("unit/sets.stl"), "sets").unwrap();
    fs::write(ide.path("unit/series.stl"), "series").unwrap();
    ide.press("<c-o>").name_file("unit").shows("series.stl").shows("sets.stl");
    assert_eq!(ide.press("<tab>t<tab><ret>").text(), "sets");
}

#[test]
fn a_tilde_alone_is_the_home_folder_and_no_file_name() {
    let home = std::env::home_dir().filter(|home| home.is_dir());
    assert_eq!(TestIde::new().press("<c-o>~<ret>").app.windows.is_empty(), home.is_some());
}

#[test]
fn output_with_a_carriage_return_can_be_pasted_and_undone() {
    let mut ide = TestIde::new();
    ide.enter("printf \"a\\rb\\n\";").press("<up><home><right><s-right><c-c><c-n>x<c-v>");
    assert_eq!([ide.text(), ide.press("<c-u>").text()], ["x\n", "x"]);
}

#[test]
fn a_new_file_is_indented_as_it_is_typed() {
    let mut ide = TestIde::new();
    ide.press(
        "<c-n>f := func(n);<ret>return n + 1;<ret><s-tab>end;<ret>f(1);<c-n>2;<c-w><c-w><f5>",
    );
    assert_eq!(ide.text(), "f := func(n);\n    return n + 1;\nend;\nf(1);");
    assert_snapshot!("file_windows", ide.screen());
}

#[test]
fn a_line_that_closes_a_block_goes_out_one_level() {
    let mut ide = TestIde::new();
    ide.press("<esc>l<pgdn><ret><c-n>if a then<ret>if b then<ret>c;<ret><bs>end;<ret>end;<ret>d;");
    assert_eq!(ide.text(), "if a then\n    if b then\n        c;\n    end;\nend;\nd;");
}

#[test]
fn an_unmarked_paste_is_one_edit_that_keeps_its_indentation() {
    let (mut ide, text) = (TestIde::new(), "if true then\n  x := 1;\n  y := 2;\nend;\n".repeat(2));
    assert_eq!(ide.press("<c-n>").press_meanwhile(&text.replace('\n', "<ret>")).text(), text);
    assert_eq!(ide.press("<c-u>").text(), "");
    assert_eq!(ide.press("<c-y><tab><tab>  <bs><bs>").text(), text + "    ");
}

#[test]
fn one_key_runs_the_selection_the_region_the_statement_or_the_file() {
    let mut ide = editing("a.stl", "1;\n\n2 +\n  3;\n4; 5;\n");
    let mut run = |keys: &str| {
        let before = ide.transcript().len() - 1;
        ide.press(keys).press("<c-r>").transcript()[before..].to_owned()
    };
    assert_eq!(run("<down><down><down>"), "> 2 + ¦ >> 3; ¦ 5; ¦ >");
    assert_eq!(run("<down><s-right><s-right>"), "> 4; ¦ 4; ¦ >");
    assert_eq!(run("<c-pgup><c-t><down>"), "> 1; ¦ 1; ¦ > ¦ >");
    assert!(run("").ends_with("> 4; 5; ¦ 4; ¦ 5; ¦ >"));
}

#[test]
fn a_file_runs_in_the_language_of_its_extension() {
    editing("a.isis", "(* 6 7)").press("<f5>").shows(" Isis ").shows("\n42");
}

#[test]
fn a_key_jumps_to_an_error_in_a_window_or_an_included_file() {
    let mut ide = editing("a.stl", "1;\n2 / 0;\n");
    assert_eq!(ide.press("<f5>").shows("a.stl:2: ").press("<f4>").cursor().0, 1);
    fs::write(ide.path("b.stl"), "\n\nx := 1 +* 2;\n").unwrap();
    let include = format!("!include {}", ide.path("b.stl").display());
    assert_eq!(ide.press("<c-w>").enter(&include).press("<f4>").cursor(), (2, 8));
    assert_eq!(ide.text(), "\n\nx := 1 +* 2;\n");
}

#[test]
fn replace_asks_for_each_match_and_lines_can_be_gone_to() {
    let mut ide = editing("a.stl", "a a\na A\n");
    assert_eq!(
        ide.press("<c-p>replace<ret>a<ret>ba<ret>yna").shows("Replaced 2").text(),
        "ba a\nba ba\n"
    );
    assert_eq!(ide.press("<c-u><c-u>").lacks("a.stl *").text(), "a a\na A\n");
    assert_eq!(ide.press("<c-p>go to line<ret>2<ret>").cursor(), (1, 0));
}

#[test]
fn saving_keeps_the_form_and_offers_utf8_when_it_must() {
    let mut ide = editing("a.stl", b"$ caf\xe9\r\n");
    ide.shows("was read as Windows-1252")
        .press("<down>x")
        .shows("a.stl *")
        .press("<c-s>")
        .lacks("a.stl *");
    assert_eq!(fs::read(ide.path("a.stl")).unwrap(), b"$ caf\xe9\r\nx");
    assert_eq!(
        ide.press("∈<c-s>").shows("Save it in UTF-8?").press("y").read("a.stl"),
        "$ café\r\nx∈"
    );
}

#[test]
fn a_file_changed_on_disk_is_not_overwritten_unasked() {
    let mut ide = editing("a.stl", "1");
    fs::write(ide.path("a.stl"), "2").unwrap();
    assert_eq!(ide.press("3<c-s>").shows("Overwrite it?").press("n").read("a.stl"), "2");
    assert_eq!(ide.press("<c-s>y").read("a.stl"), "31");
}

#[test]
fn quit_offers_to_save_and_stays_if_that_fails() {
    let mut ide = TestIde::new();
    ide.press("<c-n>one<c-n>two<esc>qy").shows("Save the changes to untitled-1?");
    ide.press("y").name_file("no/such").shows("Cannot save").press("n");
    assert_eq!((ide.text().as_str(), ide.app.effects.len()), ("one", 0));
    ide.press("<esc>qyy").name_file("one.stl").shows("untitled-2?").press("n");
    assert_eq!((ide.read("one.stl").as_str(), &ide.app.effects[..]), ("one", &[Effect::Quit][..]));
}

#[test]
fn a_read_only_file_can_be_saved_elsewhere_on_the_way_out() {
    let mut ide = editing("course.stl", "1;");
    let mut permissions = ide.path("course.stl").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(ide.path("course.stl"), permissions).unwrap();
    ide.press("2<esc>qyy").shows("read-only").shows("somewhere else?").press("y").name_file("mine");
    assert_eq!([ide.read("course.stl"), ide.read("mine")], ["1;", "21;"]);
    assert_eq!(ide.app.effects, [Effect::Quit]);
}

#[test]
fn the_lack_of_a_journal_is_shown_until_there_is_one() {
    let mut ide = TestIde::new();
    fs::write(ide.path("journals"), "in the way").unwrap();
    ide.enter("6 * 7;").app.flush_journal();
    ide.press("typing on").shows("Save often");
    fs::remove_file(ide.path("journals")).unwrap();
    ide.press("!").app.flush_journal();
    ide.draw().lacks("Save often");
    ide.restart(false).press("y").shows("42;").shows("typing on!");
}

#[test]
fn a_window_holds_text_up_to_its_limit() {
    let mut ide = editing("long.stl", "\n".repeat(65_534));
    assert_eq!(ide.press("<c-pgdn>x<ret>").shows("at most 65535 lines").cursor(), (65_534, 1));
    assert_eq!(
        ide.paste(&"é".repeat(65_534)).press("<bs>yz").shows("at most").file_text().pop(),
        Some('y')
    );
    assert!(
        editing("longer.stl", "\n".repeat(65_535))
            .shows("at most 65535 lines")
            .app
            .windows
            .is_empty()
    );
}

#[test]
fn abandoned_work_is_offered_until_it_is_taken() {
    let mut ide = editing("a.stl", "old");
    ide.press("new <c-n>loose<c-w>x := 6 * 7; x;<ret>draft");
    let mut ide = ide.restart(false);
    ide.shows("and 2 unsaved files").press("<esc>");
    let mut ide = ide.restart(false);
    assert_eq!(ide.press("y").text(), "loose");
    assert!(
        ide.transcript().starts_with("> x := 6 * 7; x; ¦ 42; ¦ > draft ¦"),
        "{}",
        ide.transcript()
    );
    assert_eq!(ide.press("<c-w><c-w><c-s>").read("a.stl"), "new old");
    ide.app.close_journal();
    ide.restart(false).lacks("Recover");
}

#[test]
fn a_recovered_window_does_not_overwrite_what_another_editor_saved() {
    let mut ide = editing("a.stl", "old");
    fs::write(ide.path("a.stl"), "theirs").unwrap();
    ide.press("my ");
    let mut ide = ide.restart(false);
    ide.press("y").shows("above the banner").press("<c-s>").shows("Overwrite it?");
    assert_eq!([ide.read("a.stl"), ide.press("y").read("a.stl")], ["theirs", "my old"]);
}

#[test]
fn quit_offers_to_save_a_recovered_transcript() {
    let mut ide = TestIde::new();
    ide.enter("6 * 7;").app.flush_journal();
    let mut ide = ide.restart(false);
    ide.press("y<esc>q").shows("s saves the transcript").press("s").name_file("kept");
    assert!(ide.read("kept").contains("42;"));
}

#[test]
fn resume_brings_back_the_transcript_and_runs_nothing() {
    let mut ide = TestIde::new();
    ide.enter("x := 42;").app.flush_journal();
    ide.press("<up><end> $ edited<c-pgdn>").enter("x;").app.close_journal();
    let mut ide = ide.restart(true);
    assert!(
        ide.transcript().starts_with("> x := 42; $ edited ¦ > x; ¦ 42; ¦ ¦ Nothing above"),
        "{}",
        ide.transcript()
    );
    ide.enter("x;").shows("OM;");
}

#[test]
fn the_record_holds_what_was_run_whatever_was_edited() {
    let mut ide = TestIde::new();
    ide.paste("1 +\n2;").press("<ret><c-pgup><c-e><esc>k").name_file("record");
    assert!(
        ide.read("record").ends_with("\r\n>       1 +\r\n>>      2;\r\n3;\r\n"),
        "{}",
        ide.read("record")
    );
}
