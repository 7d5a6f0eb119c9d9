//! ISETL where it needs real files or a real process.

use crate::support::Sandbox;

fn output(sandbox: &Sandbox, input: &str) -> String {
    sandbox.run("isetl", &["-s"], input).output.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_classic_flags_are_accepted_and_an_unknown_one_fails() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("isetl", &["-s", "-e", "-v"], "1;").output, "1;\n\n");
    assert_eq!(sandbox.run("isetl", &["-q"], "").status, Some(2));
}

#[test]
fn includes_nest_a_thousand_deep_and_no_further() {
    let sandbox = Sandbox::new();
    sandbox.write("again", "n := n + 1;\n!include again\n");
    let said = output(&sandbox, "n := 0;\n!include again\nn;");
    assert!(said.ends_with("!Error: Includes too deeply nested 1000;"), "{said}");
}

#[test]
fn a_completed_include_is_named_in_full() {
    let (sandbox, name) = (Sandbox::new(), "a-name-of-more-than-nineteen-characters.stl");
    sandbox.write(name, "1;\n");
    let said = sandbox.run("isetl", &["-d"], format!("!include {name}\n")).output;
    assert!(said.contains(&format!("!include {name} completed")), "{said}");
}

#[test]
fn a_record_holds_the_data_of_readf_and_a_bad_path_is_refused() {
    let sandbox = Sandbox::new();
    let said = output(&sandbox, "!record no/log\n!record log\nreadf x;\nword\n!record\n");
    assert_eq!(said, "Cannot open 'no/log' ! Recording on 'log' ! Recording off");
    assert_eq!(sandbox.read("log"), "readf x;\nword\n!record\n");
}

#[test]
fn a_folder_cannot_be_opened() {
    assert_eq!(output(&Sandbox::new(), r#"openr(".");"#), "OM;");
}

#[test]
fn a_set_of_files_prints_in_order() {
    let said = output(&Sandbox::new(), "!setrandom off\n{openw(\"a\"), openw(\"b\")};");
    assert_eq!(said.matches("!File(w:").count(), 2, "{said}");
}

#[test]
fn a_data_file_is_not_run_after_a_bad_format() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "111;\n");
    let said = output(&sandbox, "f := openr(\"data\");\nreadf x:\"a\" from f;\n2;");
    assert!(said.ends_with("!Error: Bad format in readf 2;"), "{said}");
}

#[test]
fn a_syntax_error_in_a_file_drops_its_line_and_is_told_once() {
    let sandbox = Sandbox::new();
    sandbox.write("bad", "1 + ) 111; )\n222;\n");
    let started = sandbox.run("isetl", &["-s", "bad"], "").output;
    let read = output(&sandbox, "f := openr(\"bad\"); read x from f;\nread x from f; x;");
    for said in [started, read] {
        assert_eq!(said.matches("!Syntax error").count(), 1, "{said}");
        assert!(!said.contains("111") && said.trim_end().ends_with("222;"), "{said}");
    }
}

#[test]
fn a_func_read_from_a_file_has_the_lines_of_the_file_and_asks_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "func(x);\nreturn x; end;\n");
    let said = output(&sandbox, "f := openr(\"data\");\n!echo on\nread g from f;\n!pp g\n");
    assert!(said.contains("!pp g func(x); return x; end;") && !said.contains('?'), "{said}");
}

#[cfg(target_os = "linux")]
mod linux {
    use super::{Sandbox, output};
    use crate::support::pipe;

    #[test]
    fn no_write_to_a_full_disk_is_silent() {
        for input in [
            r#"f := openw("/dev/full"); print 1 to f;"#,
            r#"f := opena("/dev/full"); while true do writeln 1 to f; end;"#,
            r#"program p; f := openw("/dev/full"); print 1 to f; close(f); end;"#,
            r#"program p; local f; f := openw("/dev/full"); print 1 to f; end;"#,
            "!record /dev/full",
            "f := :x -> x:;\n!pp f /dev/full",
        ] {
            let said = output(&Sandbox::new(), &format!("{input}\n6 * 7;"));
            let complains = said.contains("the disk is full") || said.contains("!can't append");
            assert!(complains && said.ends_with("42;"), "{input}: {said}");
        }
    }

    #[test]
    fn a_small_address_space_gives_messages_and_no_crash() {
        // Where there are two, the size of a native frame decides which limit comes first.
        for (input, message) in [
            ("f := func(n); return f(n + 1); end; f(0);".into(), "Stack Overflow"),
            (
                "program p; local t; t := [1]; while true do t := t + t; end; end;".into(),
                "exhausted",
            ),
            ("!extensions on\nf := :n -> f[{n}]:; f(0);".into(), "Stack Overflow|exhausted"),
            ("pow({1..40});".into(), "exhausted"),
            ("10 ** (10 ** 12);".into(), "exhausted"),
            ("[".repeat(100_000) + "\n!clear", "Nested more than|exhausted"),
        ] {
            let command = Sandbox::new();
            let shell = command.shell(r#"ulimit -v 400000; "$ISETL" -s"#);
            let said = pipe(shell, format!("{input}\n6 * 7;")).output;
            assert!(
                message.split('|').any(|message| said.contains(message))
                    && said.trim_end().ends_with("42;"),
                "{input:.60}: {said:.500}"
            );
        }
    }
}
