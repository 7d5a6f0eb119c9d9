//! Ports, loading, scripts and `--safe`.

use std::fs;

use tempfile::TempDir;

use super::{output, script};
use crate::engine::{Access, Origin};
use crate::isis::primitives::DEEPEST_LOADING;

/// A temporary folder, which `@` names in the programs of these tests.
struct Folder(TempDir);

impl Folder {
    fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::write(folder.0.path().join(name), contents).unwrap();
        folder
    }

    fn expand(&self, text: &str) -> String {
        text.replace('@', &self.0.path().to_string_lossy().replace('\\', "/"))
    }

    fn output(&self, input: &str) -> String {
        output(&self.expand(&format!("(quiet True) {input}")))
    }
}

#[test]
fn text_reads_alike_in_every_encoding() {
    let utf16: Vec<u8> =
        "\u{FEFF}café 1\r\naño\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms: [&[u8]; 5] = [
        "café 1\naño\n".as_bytes(),
        "\u{FEFF}café 1\raño".as_bytes(),
        &utf16,
        b"caf\xE9 1\r\na\xF1o\r\n",
        b"caf\x82 1\r\na\xA4o\r\n\x1A",
    ];
    let input =
        r#"(set p (open-input "@/d")) (display (read-string p) (read-string p) (read-string p))"#;
    for bytes in forms {
        assert_eq!(
            Folder::with("d", bytes).output(input),
            "\"café 1\" \"año\" Null\n",
            "{bytes:?}"
        );
    }
}

#[test]
fn a_character_of_an_old_encoding_may_take_two_bytes() {
    let folder = Folder::with("d", b"\x8F\x57\x8D\x87\x82\xCC\x95\x5C\x8E\xA6\r\n");
    assert_eq!(folder.output(r#"(display (read-string (open-input "@/d")))"#), "\"集合の表示\"\n");
}

#[test]
fn text_and_raw_bytes_share_one_position() {
    let input = r#"(set p (open-update "@/d")) (set a (malloc 3))
        (display (read-string p) (read-raw p 2 a) (a [c-byte 2]) (tell p))
        (write-string p "x") (display (read-raw p 3 a) (a) (tell p)) (close p)"#;
    let folder = Folder::with("d", b"P5\n\xFF\r\n\x1A");
    assert_eq!(folder.output(input), "\"P5\" 2 [ 255 13 ] 5\n1 26 7\n");
    assert_eq!(fs::read(folder.expand("@/d")).unwrap(), b"P5\n\xFF\rx\x1A");
}

#[test]
fn a_long_file_comes_back_as_it_was_written_even_if_it_is_not_closed() {
    let input = r#"(set text (apply append (make-list 20000 "é€\n"))) (write-string (open-output "@/d") text)
        (write-string (open-output "@/e") "kept") (print (= text (read-all-text (open-input "@/d"))))
        (write-string (open-output "@/f") "last") (exit)"#;
    let folder = Folder::with("d", "");
    assert_eq!(folder.output(input), "True ");
    assert_eq!(
        ["@/e", "@/f"].map(|name| fs::read(folder.expand(name)).unwrap()),
        [b"kept", b"last"]
    );
}

#[test]
fn a_port_that_is_closed_or_goes_the_other_way_is_refused() {
    let input = r#"(set p (open-input "@/d")) (write-string p 1) (close p) (read-string p) (print (close p))"#;
    assert_eq!(
        Folder::with("d", "").output(input),
        "** write-string: Expects output port for arg 1.\n** read-string: Expects input port for arg 1.\nFalse "
    );
}

#[test]
fn copying_a_file_onto_itself_keeps_it() {
    assert_eq!(
        Folder::with("d", "abc").output(r#"(copy-file "@/d" "@/d") (print (file-size "@/d"))"#),
        "3 "
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_failed_write_is_never_silent() {
    let write = r#"(quiet True) (set p (open-output "/dev/full")) (write-string p "x")"#;
    assert_eq!(output(&format!("{write} (print (close p))")), "** close: the disk is full\nFalse ");
    assert_eq!(output(write), "* Cannot write /dev/full: the disk is full.\n");
}

#[test]
fn loading_nests_to_the_limit_and_no_further() {
    let folder = Folder::with("again", "(if (set n (- n 1)) (load name))");
    let nest =
        |depth| folder.output(&format!("(set n {depth}) (load (set name \"@/again\")) (print n)"));
    assert_eq!(nest(DEEPEST_LOADING), "0 ");
    assert_eq!(nest(DEEPEST_LOADING + 1), "* Recursion too deep.\n1 ");
}

#[test]
fn an_error_in_a_loaded_procedure_is_placed_in_its_file() {
    let folder = Folder::with("lib", "\n(set f (proc () oops))");
    let outcome = script(&folder.expand(r#"(load "@/lib") (debug) (f)"#)).run();
    assert!(outcome.output.contains("lib, line 2, col 16.\n"), "{}", outcome.output);
    let place = outcome.diagnostics[0].place.as_ref().unwrap();
    assert!(matches!(place.origin, Origin::File { line: 2, .. }) && place.columns == (16..20));
}

#[test]
fn a_batch_runs_every_file_and_reports_the_missing_and_the_unfinished() {
    let folder = Folder::with("a", "(print 'a' newline) 5\n(print");
    let files = ["@/a", "@/none", "@/a"].map(|name| folder.expand(name).into());
    let outcome =
        script("(print 'x')").settings(|s| (s.batch, s.files) = (true, files.into())).run();
    let once = "a\n* Error line 2: Unfinished expression at end of input.\n";
    assert_eq!(
        outcome.output,
        folder.expand(&format!("{once}** load: file not found: @/none\n{once}"))
    );
    assert_eq!(outcome.diagnostics.len(), 3);
}

#[test]
fn a_safe_run_touches_nothing_outside_the_current_folder() {
    let folder = Folder::with("d", "(print 'x')");
    let calls = r#"load "@/d"|open-input "@/d"|open-output "@/d"|open-update "@/d"|file-size "@/d"|
        read-directory "@"|copy-file "@/d" "@/e"|rename-file "@/d" "@/e"|remove-file "@/d"|
        begin (add-load-path "@") (load "d")"#;
    for call in calls.split('|') {
        let output = script(&folder.expand(&format!("({call})")))
            .settings(|s| s.access = Access::Safe)
            .run()
            .output;
        assert!(output.contains("--safe forbids"), "{call}: {output}");
        assert!(output.ends_with("\nNull\n") || output.ends_with("\nFalse\n"), "{call}: {output}");
    }
    assert_eq!(folder.0.path().read_dir().unwrap().count(), 1);
    assert_eq!(fs::read(folder.expand("@/d")).unwrap(), b"(print 'x')");
}
