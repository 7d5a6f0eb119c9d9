//! The classic prompt on a terminal, with and without the line editor.
#![cfg(unix)]

use crate::support::{Sandbox, Terminal, eventually};

/// `isetl -s`, waiting for its first line.
fn start(sandbox: &Sandbox, columns: u16, rows: u16) -> Terminal {
    let mut terminal = Terminal::start(&sandbox.command("isetl", &["-s"]), columns, rows);
    ready(&mut terminal);
    terminal
}

/// There is no prompt to wait for, but the mode of the terminal tells.
fn ready(terminal: &mut Terminal) -> &mut Terminal {
    assert!(eventually(|| terminal.is_raw()));
    terminal
}

fn wait_for_cursor(terminal: &mut Terminal, place: (u16, u16)) {
    terminal.wait_until("the cursor", |screen| screen.cursor_position() == place);
}

#[test]
fn a_line_is_edited_recalled_and_edited_again() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, 80, 25);
    terminal.send("*8;\x1B[H6\x1B[C\x1B[3~7\r").wait_for("6*7;\n42;");
    ready(&mut terminal).send("\x1B[A\x7F+1;\r").wait_for("42;\n6*7+1;\n43;");
    assert_eq!(ready(&mut terminal).send("\x04").wait_for_exit(), 0);
    assert!(!terminal.is_raw());
}

#[test]
fn tab_completes_or_lists() {
    let sandbox = Sandbox::new();
    sandbox.write("definitions.stl", "triple := 3; trivial := 1; 6;");
    let mut terminal = start(&sandbox, 80, 25);
    terminal.send("!incl\t def\t\r").wait_for("!include definitions.stl\n6;");
    ready(&mut terminal).send("1 + tri\t").wait_for("1 + tri\ntriple   trivial\n1 + tri");
    terminal.send("p\t;\r").wait_for("1 + triple;\n4;");
}

#[test]
fn tabs_in_a_paste_complete_nothing() {
    let sandbox = Sandbox::new();
    start(&sandbox, 80, 25).send("sq\t:= 5;\rsq + 1;\r").wait_for("\n6;");
}

#[test]
fn the_init_file_binds_keys_and_its_bad_lines_are_named() {
    let sandbox = Sandbox::new();
    sandbox.write("ile.ini", "0^G=1+1;^M2+2;^M\r\n0^Abell\r\n");
    let mut terminal = start(&sandbox, 80, 25);
    terminal.wait_for("ile: '=' missing on line 2").send("\x07").wait_for("1+1;\n2;\n2+2;\n4;");
}

#[test]
fn a_line_may_be_wider_and_taller_than_the_terminal() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, 20, 4);
    terminal.send(format!("\"{}\";", "集".repeat(12)));
    wait_for_cursor(&mut terminal, (1, 8));
    terminal.send(format!("\x02\x02{}end", "x".repeat(3000))).wait_for("end\";");
    terminal.send("\x01#").wait_for("#\"集");
    wait_for_cursor(&mut terminal, (0, 1));
    terminal.send("\r").wait_for("3015;");
}

#[test]
fn a_line_wraps_at_the_width_that_the_terminal_has_now() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, 80, 25);
    terminal.resize(10, 25).send("1234567890123\x02");
    wait_for_cursor(&mut terminal, (1, 2));
}

#[test]
fn typing_goes_on_after_a_programs_own_prompt() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, 80, 25);
    terminal.send("printf \"Age: \"; readf n; n + 1;\r").wait_for("\nAge: ");
    ready(&mut terminal).send("1").wait_for("Age: 1").send("\x014\r").wait_for("Age: 41\n42;");
}

#[test]
fn ctrl_c_drops_a_line_or_stops_a_run_and_keeps_the_variables() {
    let sandbox = Sandbox::new();
    let mut terminal = start(&sandbox, 80, 25);
    terminal.send("x := 5; x := x +\r1\x03").wait_for("1^C\nINTERRUPT");
    ready(&mut terminal).send("if true then print 7; while true do y := 1; end; end;\r");
    terminal.wait_for("\n7;").send("\x03").wait_for("7;\n^C\nINTERRUPT");
    ready(&mut terminal).send("x * x;\r").wait_for("25;");
}

#[test]
fn control_characters_are_shown_and_not_obeyed() {
    let sandbox = Sandbox::new();
    start(&sandbox, 80, 25).send("printf \"\\033[2J\";\r").wait_for("2J\";\n^[[2J");
}

#[test]
fn direct_input_leaves_the_terminal_as_it_is() {
    let sandbox = Sandbox::new();
    let mut terminal = sandbox.terminal("isetl", &["-d"]);
    terminal.wait_for(">   ").send("1 +\r").wait_for(">>").send("2;\r").wait_for("3;\n>");
    assert!(!terminal.is_raw());
    assert_eq!(terminal.send("\x04").wait_for_exit(), 0);
}

#[test]
fn a_dumb_terminal_gets_the_classic_prompt_and_the_reason() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(sandbox.command("isetl", &[]).env("TERM", "dumb"), 80, 25);
    terminal.wait_for("because TERM=dumb").wait_for(">   ").send("6*7;\r").wait_for("42;");
    assert!(!terminal.received().contains('\x1B'));
}

#[test]
fn a_closed_terminal_ends_the_process() {
    let sandbox = Sandbox::new();
    let deaf_to_the_signal = sandbox.shell(r#"trap '' HUP; exec "$ISETL" -s"#);
    let mut terminal = Terminal::start(&deaf_to_the_signal, 80, 25);
    assert!(ready(&mut terminal).hang_up().wait_for_exit() <= 1);
}
