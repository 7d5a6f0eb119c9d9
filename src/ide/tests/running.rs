//! While a program runs, and when it fails or is stepped.

use std::ops::Range;

use super::TestIde;
use crate::engine::thread::Reply;
use crate::engine::{Host, Input, Language, Profile, Settings, Tone};
use crate::ide::app::Effect;
use crate::ide::transcript::Kind;
use crate::isetl::Isetl;

#[test]
fn ctrl_c_stops_a_loop_and_keeps_variables_and_waiting_text() {
    let mut ide = TestIde::new();
    ide.enter("x := 5;")
        .press_meanwhile("while true do x := 6; end;<ret>7;<ret>8")
        .shows("Running")
        .shows("1 waiting");
    ide.press("<c-c>").lacks("Running").press("<bs>x;<ret>");
    assert!(ide.transcript().ends_with("INTERRUPT ¦ > x; ¦ 6; ¦ >"), "{}", ide.transcript());
    assert_eq!(ide.transcript().matches("7;").count(), 1);
}

#[cfg(unix)]
#[test]
fn input_sent_during_a_run_waits_its_turn() {
    let mut ide = TestIde::new();
    let gate = ide.path("gate");
    ide.enter("1;")
        .paste(&format!("!system until [ -e {} ]; do sleep 0.01; done; echo open", gate.display()));
    ide.press_meanwhile("<ret>2;<ret><c-pgup><c-t><ret>3;<ret>4");
    std::fs::write(gate, "").unwrap();
    let transcript = ide.settle().transcript();
    assert!(
        transcript.ends_with("open ¦ open ¦ > 2; ¦ 2; ¦ > 1; ¦ 1; ¦ > 3; ¦ 3; ¦ > 4"),
        "{transcript}"
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_shell_command() {
    let mut ide = TestIde::new();
    ide.paste("!system echo begun >&2; sleep 1000").press_meanwhile("<ret>");
    ide.wait_until(|app| app.transcript.text.lines().iter().any(|line| line.text == "begun"));
    ide.press("<c-c>6*7;<ret>").shows("42;");
}

#[test]
fn ctrl_c_does_not_wait_for_the_short_runs_typed_before_it() {
    let mut ide = TestIde::new();
    ide.press_meanwhile(&("delay(0.1); 6 * 7;<ret>".repeat(200) + "<c-c>")).settle();
    let transcript = ide.transcript();
    assert!(transcript.matches("42;").count() < 4, "{transcript}");
    assert_eq!(transcript.matches("6 * 7;").count(), 200);
}

#[test]
fn an_unmarked_paste_runs_without_its_prompts() {
    let mut ide = TestIde::new();
    ide.press_meanwhile(
        ">       x := 4;<ret>>       x<ret>> 3;<ret>>       1 +<ret>>>      x;<ret>",
    );
    assert_eq!(
        ide.settle().transcript(),
        "> x := 4; ¦ > x ¦ >> > 3; ¦ true; ¦ > 1 + ¦ >> x; ¦ 5; ¦ >"
    );
}

#[test]
fn ctrl_c_drops_an_unfinished_input() {
    let mut ide = TestIde::new();
    assert_eq!(
        ide.press("[1,<ret><c-c>2;<ret>").transcript(),
        "> [1, ¦ >> ¦ ¦ INTERRUPT ¦ > 2; ¦ 2; ¦ >"
    );
}

#[test]
fn a_flood_is_folded_and_spares_input_and_short_answers() {
    let mut ide = TestIde::new();
    ide.enter("6 * 7;").paste("while true do print 1; end;").press_meanwhile("<ret>typed");
    let line = "x".repeat(999) + "\n";
    (0..100).for_each(|_| ide.app.transcript.write(Tone::Result, &line.repeat(1000)));
    ide.press("<c-c>");
    let lines = ide.app.transcript.text.lines();
    assert!(lines.iter().map(|line| line.text.len()).sum::<usize>() < 33 << 20);
    assert_eq!(lines.iter().filter(|line| matches!(line.kind, Kind::Fold(60_000..))).count(), 1);
    assert_eq!(
        [&lines[0].text, &lines[1].text, &lines[lines.len() - 1].text],
        [">       6 * 7;", "42;", ">       typed"]
    );
}

#[test]
fn readf_takes_only_what_is_typed_after_a_question() {
    let mut ide = TestIde::new();
    ide.enter("printf \"Name? \"; readf name;").press("Ada<ret>").enter("name;").shows("\"Ada\";");
}

#[test]
fn an_error_marks_its_place_and_a_key_goes_there() {
    let mut ide = TestIde::new();
    ide.enter("f := func(s); return \"é\" + [s + 1]; end;").enter("f({2});");
    assert!(ide.marked(ide.app.config.theme.fault).contains('+'), "{}", ide.screen());
    assert!(ide.rows()[24].contains("{2}") || ide.rows()[23].contains("{2}"), "{}", ide.screen());
    let (line, byte) = ide.press("<f4>").cursor();
    assert!(line == 0 && byte > 35, "{line}:{byte}");
}

#[test]
fn of_several_errors_the_first_is_told() {
    let mut ide = TestIde::new();
    assert_eq!(ide.paste("1;\n1/0;\n{} + 1;").press("<ret><f4>").cursor().0, 5);
}

#[test]
fn stepping_marks_the_line_and_shows_the_locals() {
    let mut ide = TestIde::new();
    ide.enter("f := func(depth);")
        .enter("return depth + 1; end;")
        .enter("!slow")
        .press("<f7>")
        .enter("f(41);");
    ide.press("<ret>");
    assert!(
        ide.marked(ide.app.config.theme.step).contains("return depth + 1;"),
        "{}",
        ide.screen()
    );
    ide.shows("Locals").shows("depth integer").press("f<ret>").shows("42;").lacks("Locals");
}

#[test]
fn the_quit_directive_asks_first() {
    let mut ide = TestIde::new();
    ide.enter("!quit").shows("Really exit?").press("<esc>1;<ret>");
    assert_eq!((ide.transcript().as_str(), ide.app.effects.len()), ("> !quit ¦ > 1; ¦ 1; ¦ >", 0));
    assert_eq!(ide.enter("!quit").press("y").app.effects, [Effect::Quit]);
}

/// ISETL, but for a panic at the end of its input.
pub(super) struct Fragile;

impl Language for Fragile {
    fn profile(&self) -> &'static Profile {
        Isetl.profile()
    }

    fn run(&self, settings: &Settings, host: &mut dyn Host) {
        Isetl.run(settings, host);
        panic!("a planted fault");
    }

    fn prompt_length(&self, line: &str) -> usize {
        Isetl.prompt_length(line)
    }

    fn statement_at(&self, text: &str, line: usize) -> Range<usize> {
        Isetl.statement_at(text, line)
    }

    fn opens_block(&self, line: &str) -> bool {
        Isetl.opens_block(line)
    }

    fn closes_block(&self, line: &str) -> bool {
        line.trim_start().starts_with("end")
    }
}

#[test]
fn a_panic_of_the_session_is_reported_and_a_new_one_starts() {
    let mut ide = TestIde::new();
    ide.enter("6 * 7;").press("<esc>l<pgdn><ret>");
    ide.app.sessions.reply(Reply::Input(Input::End));
    ide.settle().shows("a planted fault").shows("42;").enter("5 * 11;").shows("55;");
}

#[test]
fn each_language_keeps_its_variables() {
    let mut ide = TestIde::new();
    ide.enter("x := 42;").press("<esc>lisis<ret>").shows(" Isis ").enter("(+ 20 3)").shows("\n23");
    ide.press("<esc>lisetl<ret>x;<ret>").shows("\n42;");
}

#[cfg(unix)]
#[test]
fn print_region_pipes_to_the_configured_command() {
    let mut ide = TestIde::configured("print = 'sed s/1/2/ >&2; exit 1'");
    ide.press("1<c-t><esc>p").wait_until(|app| app.message.is_some()).shows("exit 1': >       2");
}
