//! `--check`, on transcripts in each of the shapes that the editor saves.

use serde_json::{Value, json};

use crate::support::{Run, Sandbox};

fn check(command: &str, flags: &[&str], transcript: impl AsRef<[u8]>) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("t", transcript);
    sandbox.run(command, &[&["--check", "t"], flags].concat(), "")
}

/// Passes as it is, and fails at `line` alone once its last 42 is changed.
#[track_caller]
fn assert_checks(command: &str, transcript: &str, line: usize) {
    let run = check(command, &[], transcript);
    assert_eq!(run.status, Some(0), "{}", run.output);
    let (before, after) = transcript.rsplit_once("42").unwrap();
    let run = check(command, &[], format!("{before}43{after}"));
    assert!(run.output.starts_with(&format!("t:{line}: the answer differs\n")), "{}", run.output);
    assert!(run.output.contains("1 answer differs") && run.status == Some(1), "{}", run.output);
}

#[test]
fn a_buffer_of_the_dos_editor_passes_in_any_encoding() {
    let buffer = include_str!("../cases/graphics/buffer.txt");
    let utf16: Vec<u8> = buffer.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [buffer.as_bytes(), &utf16] {
        assert_eq!(check("isetl", &[], bytes).output, "t: ok, 4 inputs\n");
    }
}

#[test]
fn the_transcript_of_release_0_1_passes() {
    let run = check("isetl", &[], include_str!("../fixtures/0.1.0/transcript.txt"));
    assert!(run.output.ends_with("t: ok, 22 inputs\n"), "{}", run.output);
}

#[test]
fn the_resumed_transcript_of_release_0_2_passes() {
    let run = check("isetl", &[], include_str!("../fixtures/0.2.0/resumed.txt"));
    assert!(run.output.ends_with("t: ok, 4 inputs\n"), "{}", run.output);
}

#[test]
fn a_difference_is_reported_as_text_and_as_json() {
    let transcript = "A banner\n\n>       6 *\n>>      7;\n41;\n>       x := 1;\n>       ";
    let expected = "t:3: the answer differs\n  input: 6 *\n         7;\n  saved: 41;\n  fresh: 42;\n\
                    t: FAILED, 1 answer differs in 2 inputs\n";
    assert_eq!(check("isetl", &[], transcript).output, expected);

    let report: Value =
        serde_json::from_str(&check("isetl", &["--json"], transcript).output).unwrap();
    let difference = json!({ "line": 3, "input": "6 *\n7;", "saved": "41;", "fresh": "42;" });
    let file = json!({
        "file": "t", "ok": false, "inputs": 2, "differences": [difference], "unchecked": [], "error": null
    });
    assert_eq!(report, json!({ "version": 1, "ok": false, "transcripts": [file] }));
}

#[test]
fn sets_compare_as_values_and_tuples_do_not() {
    assert_checks("isetl", "> {{1, 2}, [3, 4], 42};\n{[3, 4], 42,\n {2, 1}};\n", 1);
    assert_eq!(check("isetl", &[], "> [1, 2];\n[2, 1];\n").status, Some(1));
}

#[test]
fn a_missing_or_an_added_answer_differs() {
    for transcript in ["> 1 + 1;\n> 3;\n3;\n", "> x := 1;\ntrue;\n", "> 1 + 1;\n"] {
        assert_eq!(check("isetl", &[], transcript).status, Some(1), "{transcript}");
    }
}

#[test]
fn errors_and_the_editors_own_clear_are_replayed() {
    let error = "!Syntax error or clearing input at or before end of:\n1 +*\n\n!Enter '!clear'";
    let rest = "> 1/0;\n\n!Error: Divide by zero\n> 6 * 7;\n42;\n";
    assert_checks("isetl", &format!("> 1 +* 2;\n{error}\n>>      !clear complete\n{rest}"), 10);
    assert_checks(
        "isetl",
        &format!("> 1 +* 2;\n{error}\n>> 4;\n>> !clear\n!clear complete\n{rest}"),
        12,
    );
}

#[test]
fn data_is_told_from_answers_and_answers_from_prompts() {
    assert_checks("isetl", "> printf \"Age?\"; readf a, b; a + b;\nAge?\n40\n2\n42;\n", 1);
    assert_checks("isetl", "> writeln \"> 1;\"; 6 * 7;\n> 1;\n42;\n", 1);
}

#[test]
fn a_region_at_the_end_runs_once() {
    let start = "> n := 40;\n";
    let end = "> n;\n42;\n";
    let regions = [
        ("> n := n + 2;\nn := n + 2;\n", 4),
        ("> n := n + 1;\nn := n + 1;\nn := n + 1;\n> n := n + 1;\n", 6),
        ("> n := n + 1;\n> n := 1 + n;\nn := n + 1;\n> n := 1 + n;\n", 6),
        ("> \n\nn := n + 2;\n\nn + 0;\n\n> n := n + 2;\n> \n> n + 0;\n42;\n", 12),
        ("> n := n + 1;\n> \nn := n + 1;\n> \n", 6),
        ("> n := n +\n>> \n\n1 +\n1;\n\n>> 1 +\n>> 1;\n", 10),
        ("> \n\nread in, and never run\n> n := n + 2;\n", 6),
    ];
    for (region, line) in regions {
        assert_checks("isetl", &format!("{start}{region}{end}"), line);
    }
}

#[test]
fn repeated_inputs_are_not_taken_for_an_echo() {
    assert_checks("isetl", &"> 42;\n42;\n".repeat(4), 7);
    assert_checks(
        "isetl",
        &format!("> \n{}> 6 * 7;\n42;\n", "> 1/0;\n\n!Error: Divide by zero\n".repeat(3)),
        11,
    );
}

#[test]
fn what_cannot_be_compared_is_named() {
    let transcript = "> while true do x := 1; end;\n\nINTERRUPT\n> for i in [1..5] do print i; end;\n\
                      1;\n[... 3 lines of output folded away ...]\n5;\n";
    let expected = "t:1: not checked in full: it was interrupted\n\
                    t:4: not checked in full: part of its answer was folded away\nt: ok, 2 inputs\n";
    assert_eq!(check("isetl", &[], transcript).output, expected);
}

#[test]
fn ifp_and_isis_transcripts_are_checked() {
    assert_checks(
        "ifp",
        "IFP\nifp> DEF twice AS [id, id] | +;\nifp> show 21 : twice\n42\nifp> ",
        3,
    );
    assert_checks("isis", "-> (* 6\n.. 7)\n42\n", 1);
    assert_checks("isis", "Isis\n-> (set n 6)\n6\n-> (* n\n7)\n42\n-> ", 4);
}

#[test]
fn each_transcript_has_a_fresh_safe_and_bounded_session() {
    let sandbox = Sandbox::new();
    sandbox.write(".isetlrc", "x := 0;");
    sandbox.write("a", "> x := 1;\n");
    sandbox.write("b", "> f := openw(\"new\");\n> while true do y := 1; end;\n");
    sandbox.write("c", "> x;\nOM;\n");
    sandbox.write("d", "no prompt here\n");
    let run = sandbox.run("isetl", &["--check", "a", "c", "d", "absent"], "");
    let verdicts = "a: ok, 1 input\nc: ok, 1 input\nd: FAILED, no line has an input after an ISETL prompt\n\
                    absent: FAILED, cannot read it: no such file or folder\n";
    assert_eq!((run.output.as_str(), run.status), (verdicts, Some(1)));

    let run = sandbox.run("isetl", &["--check", "--time-limit", "0.2", "b"], "");
    assert!(run.output.contains("stopped at the time limit") && run.status == Some(1), "{run:?}");
    assert!(!sandbox.path().join("new").exists());
}

#[cfg(unix)]
#[test]
fn a_trusted_transcript_may_run_commands() {
    let transcript = "> !system echo hello\nhello\n";
    assert_eq!(
        [&[][..], &["--trust"]].map(|flags| check("isetl", flags, transcript).status),
        [Some(1), Some(0)]
    );
}
