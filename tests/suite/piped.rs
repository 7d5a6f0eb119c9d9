//! The classic prompt on pipes: encodings, conversation, Ctrl-C, and output that cannot be written.

use crate::support::Sandbox;

#[test]
fn a_dos_or_windows_source_gives_the_same_answers_by_every_route() {
    let utf16 = "\u{FEFF}\"café\";\r\n#\"Gödel\";\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    let sources = [
        b"\xEF\xBB\xBF\"caf\xC3\xA9\";\n#\"G\xC3\xB6del\";".to_vec(),
        b"\"caf\x82\";\r\n#\"G\x94del\";\r\n\x1A".to_vec(),
        b"\"caf\xE9\";\r#\"G\xF6del\";\r".to_vec(),
        utf16.collect(),
    ];
    let sandbox = Sandbox::new();
    for source in sources {
        sandbox.write("lib/old.stl", &source);
        let piped = sandbox.run("isetl", &["-s"], &source);
        let started = sandbox.run("isetl", &["-s", "lib/old.stl"], "");
        let included = sandbox.run("isetl", &["-s"], r"!include LIB\OLD.STL");
        for run in [piped, started, included] {
            assert_eq!(run.output.trim_end(), "\"café\";\n5;", "{source:?}");
        }
    }
}

#[test]
fn piped_output_is_exact() {
    let run = Sandbox::new().run("isetl", &["-s"], r#"printf "\033[2J\007";"#);
    assert_eq!(run.output, "\x1B[2J\x07\n");
}

#[cfg(unix)]
mod unix {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Child, Stdio};
    use std::sync::mpsc::{Receiver, channel};

    use rustix::process::{Pid, Signal, kill_process};

    use crate::support::{PATIENCE, Sandbox, pipe};

    /// `isetl -s`, with its input held open.
    struct Conversation(Child, Receiver<String>);

    impl Conversation {
        fn start(sandbox: &Sandbox, flags: &[&str]) -> Self {
            let mut command = sandbox.command("isetl", &[&["-s"], flags].concat());
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
            let mut child = command.spawn().unwrap();
            let (output, (sender, lines)) =
                (BufReader::new(child.stdout.take().unwrap()), channel());
            std::thread::spawn(move || {
                output.lines().try_for_each(|line| sender.send(line.unwrap()))
            });
            Self(child, lines)
        }

        fn say(&mut self, line: &str) -> &mut Self {
            writeln!(self.0.stdin.as_mut().unwrap(), "{line}").unwrap();
            self
        }

        fn interrupt(&mut self) -> &mut Self {
            kill_process(Pid::from_child(&self.0), Signal::INT).unwrap();
            self
        }

        fn hear(&mut self, line: &str) -> &mut Self {
            while self.1.recv_timeout(PATIENCE).expect(line) != line {}
            self
        }
    }

    impl Drop for Conversation {
        fn drop(&mut self) {
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }

    #[test]
    fn every_ctrl_c_works_while_running_and_while_waiting() {
        let sandbox = Sandbox::new();
        let mut isetl = Conversation::start(&sandbox, &[]);
        isetl.say("x := 41; x;").hear("41;");
        for _ in 0..2 {
            isetl.say("if true then print 0; while true do y := 1; end; end;").hear("0;");
            isetl.interrupt().hear("INTERRUPT");
            isetl.say("1;").hear("1;").interrupt().hear("INTERRUPT");
        }
        isetl.say("x + 1;").hear("42;");
    }

    #[test]
    fn the_time_limit_ends_a_wait_for_input() {
        let sandbox = Sandbox::new();
        let mut isetl = Conversation::start(&sandbox, &["--time-limit", "50ms"]);
        assert!(crate::support::eventually(|| isetl.0.try_wait().unwrap().is_some()));
        assert_eq!(isetl.0.wait().unwrap().code(), Some(1));
    }

    #[test]
    fn a_closed_pipe_ends_the_run_quietly() {
        let line = r#"{ "$ISETL" -s; echo "status $?" >&2; } | head -1"#;
        let run = pipe(Sandbox::new().shell(line), "while true do print 1; end;");
        assert_eq!(run.output, "1;\nstatus 0\n");
    }

    #[test]
    fn a_failed_write_is_reported() {
        let line = r#"ulimit -f 1; "$ISETL" -s > answers"#;
        for program in ["while true do print 1; end;", "[1..500];\n!quit"] {
            let run = pipe(Sandbox::new().shell(line), program);
            assert_eq!(run.output, "isetl: cannot write the output: the file is too large\n");
            assert_eq!(run.status, Some(1));
        }
    }

    #[test]
    fn a_command_speaks_in_its_turn() {
        let run = Sandbox::new().run("isetl", &["-s"], "1;\n!system echo two\n3;");
        assert_eq!(run.output, "1;\ntwo\n3;\n\n");
    }

    #[test]
    fn an_endless_line_meets_the_memory_limit() {
        let run = pipe(Sandbox::new().shell(r#""$ISETL" -s --memory-limit 8M < /dev/zero"#), "");
        assert!(run.output.contains("a line is too long for the memory limit"), "{run:?}");
        assert_eq!(run.status, Some(1));
    }
}
