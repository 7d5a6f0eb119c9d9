//! The full-screen editor on a pseudo-terminal.

use rustix::process::Signal;

use crate::support::{Sandbox, Terminal, eventually};

const UP: &str = "\x1b[A";

fn start(sandbox: &Sandbox, arguments: &[&str]) -> Terminal {
    let mut terminal = sandbox.terminal("isetl", arguments);
    terminal.wait_for("ESC for menu");
    terminal
}

#[track_caller]
fn assert_given_back(terminal: &Terminal) {
    let screen = terminal.screen();
    assert!(
        !terminal.is_raw()
            && !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
    );
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

fn is_journalled(sandbox: &Sandbox, text: &str) -> bool {
    fn holds(path: &std::path::Path, text: &str) -> bool {
        match path.read_dir() {
            Ok(entries) => entries.flatten().any(|entry| holds(&entry.path(), text)),
            Err(_) => std::fs::read(path)
                .is_ok_and(|bytes| String::from_utf8_lossy(&bytes).contains(text)),
        }
    }
    eventually(|| holds(sandbox.path(), text))
}

#[test]
fn a_file_is_read_in_and_run_and_quit_gives_the_terminal_back() {
    let sandbox = Sandbox::new();
    sandbox.write("course.stl", "S := {1..4};\n#pow(S) * 1000;\n");
    let mut terminal = start(&sandbox, &[]);
    terminal.send("\x1brcourse.stl\r\r").wait_for("16000;").send("\x1bq").wait_for("Really exit?");
    assert_eq!(terminal.send("y").wait_for_exit(), 0);
    assert_given_back(&terminal);
}

#[test]
fn escape_and_arrows_that_arrive_together_work_the_menu() {
    let sandbox = Sandbox::new();
    start(&sandbox, &[]).send(format!("\x1b{UP}\r")).wait_for("Are you sure?");
}

#[test]
fn a_flood_leaves_the_keyboard_alive() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[]);
    terminal
        .send("x := 6; while true do print 1; end;\r")
        .wait_for("Running")
        .send("x * 7")
        .wait_for("x * 7");
    terminal.send("\x03").wait_for("INTERRUPT").send(";\r").wait_for("42;");
}

#[test]
fn a_long_unbracketed_paste_arrives_whole() {
    let sandbox = Sandbox::new();
    let paste = format!("n := 0;\r{}n * 1000;\r", "n := n + 1; $ add one more\r".repeat(111));
    assert!(paste.len() > 3000);
    start(&sandbox, &[]).send(paste).wait_for("111000;");
}

#[test]
fn a_shell_has_the_terminal_until_it_ends() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[]);
    terminal.send("1 + \x1a").wait_for("to return").send("echo $((6 * 7))!\n").wait_for("42!");
    terminal
        .send("exit\n")
        .wait_for("Press any key")
        .send("x")
        .wait_for("ESC for menu")
        .send("998;\r")
        .wait_for("999;");
}

#[test]
fn work_comes_back_after_a_kill() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &["--edit", "new.stl"]);
    terminal.send("unsaved_text\x176 * 7;\r").wait_for("42;");
    assert!(is_journalled(&sandbox, "42;") && is_journalled(&sandbox, "unsaved_text"));
    start(&sandbox, &[]).send("\x1bqy").wait_for_exit();
    terminal.signal(Signal::KILL).wait_for_exit();
    sandbox
        .terminal("isetl", &[])
        .wait_for("Recover that work?")
        .send("y")
        .wait_for("unsaved_text")
        .send("\x17\x1b[5;5~")
        .wait_for("42;");
}

#[test]
fn a_closed_terminal_ends_a_busy_process_and_loses_nothing() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[]);
    terminal
        .send("while true do x := 1; end;\rlast_words")
        .wait_for("last_words")
        .hang_up()
        .wait_for_exit();
    sandbox.terminal("isetl", &[]).wait_for("Recover that work?").send("y").wait_for("last_words");
}

#[test]
fn a_request_to_end_gives_the_terminal_back() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[]);
    terminal.signal(Signal::TERM).wait_for_exit();
    assert_given_back(&terminal);
}

#[test]
fn resume_follows_a_normal_exit() {
    let sandbox = Sandbox::new();
    start(&sandbox, &[])
        .send("6 * 7;\r")
        .wait_for("42;")
        .send("!quit\r")
        .wait_for("Really exit?")
        .send("y")
        .wait_for_exit();
    start(&sandbox, &["--resume"]).wait_for("42;");
}

#[test]
fn a_failed_save_says_why_and_keeps_both_texts() {
    let sandbox = Sandbox::new();
    sandbox.write("a.stl", "old");
    let mut terminal =
        Terminal::start(&sandbox.shell("ulimit -f 0; exec \"$ISETL\" --edit a.stl"), 80, 25);
    terminal
        .wait_for("ESC for menu")
        .send("new \x13")
        .wait_for("Cannot save a.stl: ")
        .send("n")
        .wait_for("new old")
        .wait_for("Save often");
    assert_eq!(sandbox.read("a.stl"), "old");
}

#[test]
fn a_saved_buffer_passes_the_check() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[]);
    terminal
        .send("x := {1,\r2};\r1 +* 2;\r1/0;\rread y;\r3;\rx with y;\r#x * 111;\r")
        .wait_for("222;");
    terminal.send("\x1bbbuffer.txt\r").wait_for("Buffer written");
    terminal
        .send(" \x1b[200~x;\r2 +* 3;\r4;\x1b[201~\r")
        .wait_for(">>      4;")
        .send("\x1bkrecord.txt\r")
        .wait_for("Record written");
    let run = sandbox.run("isetl", &["--check", "buffer.txt", "record.txt"], "");
    assert_eq!(run.status, Some(0), "{}", run.output);
}

#[test]
fn a_recovered_buffer_is_checked_as_the_two_sessions_that_it_was() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[]);
    terminal
        .send("x := 6 * 7; x;\rdraft")
        .wait_for("42;")
        .wait_for("draft")
        .hang_up()
        .wait_for_exit();
    let mut terminal = sandbox.terminal("isetl", &[]);
    terminal.wait_for("Recover").send("y").wait_for("ESC for menu").send("x;\r").wait_for("OM;");
    terminal.send("\x1bbwork.txt\r").wait_for("Buffer written");
    let saved = sandbox.read("work.txt");
    sandbox.write("altered.txt", saved.replace("OM;", "42;"));
    let line = saved.lines().position(|line| line == "OM;").unwrap();
    let run = sandbox.run("isetl", &["--check", "work.txt", "altered.txt"], "");
    let expected = format!("work.txt: ok, 2 inputs\naltered.txt:{line}: the answer differs\n");
    assert!(run.output.starts_with(&expected), "{}", run.output);
}

#[test]
fn it_survives_one_cell_and_follows_a_resize() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, &[]);
    terminal
        .resize(1, 1)
        .send("6 * 7;\r\x1b\x1b")
        .wait_until("a frame", |screen| !screen.contents().contains('I'));
    terminal
        .resize(200, 60)
        .wait_for("42;")
        .wait_until("a wide title", |screen| screen.cell(0, 198).unwrap().contents() == "─");
}

#[test]
fn it_starts_with_no_home_and_names_a_bad_line_of_the_configuration() {
    let sandbox = Sandbox::new();
    sandbox.write("settings/isetl/config.toml", "keymap = 'modern'\ntheme = dark\n");
    let mut command = sandbox.command("isetl", &[]);
    command.env("HOME", "/dev/null").env("XDG_CONFIG_HOME", sandbox.path().join("settings"));
    let mut terminal = Terminal::start(&command, 200, 60);
    terminal
        .wait_for("config.toml, line 2: ")
        .send("6 * 7;\r")
        .wait_for("42;")
        .send(format!("{UP} 5 * 11;\r"))
        .wait_for("55;");
}

#[test]
fn plain_terminals_get_only_what_they_can_show() {
    let sandbox = Sandbox::new();
    let plot = |name: &str, value: &str| {
        let mut terminal = Terminal::start(sandbox.command("isetl", &[]).env(name, value), 80, 25);
        terminal
            .send("graphics(true); draw(1, 1); 6 * 7;\r")
            .wait_for("42;")
            .send("\x1bqy")
            .wait_for_exit();
        terminal.received()
    };
    let has_braille = |text: String| text.contains(|c| ('\u{2801}'..='\u{28ff}').contains(&c));
    assert!(has_braille(plot("TERM", "xterm")) && !has_braille(plot("TERM", "linux")));
    assert!(plot("LC_ALL", "C").is_ascii());
    let has_mid_tone = |kind| plot("TERM", kind).contains("38;5;28");
    assert!(has_mid_tone("xterm-256color") && !has_mid_tone("xterm"));
    assert!(plot("NO_COLOR", "").contains("38;5;") && !plot("NO_COLOR", "1").contains("38;5;"));
}
