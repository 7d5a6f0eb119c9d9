//! The flags, and what is made from their table: help, manual pages, completions, the archive.

use crate::support::Sandbox;

const COMMANDS: [&str; 3] = ["isetl", "ifp", "isis"];

/// The flags that start the lines of `text`, after `indent`.
fn flags_in(text: &str, indent: &str) -> Vec<String> {
    let lines = text.lines().filter_map(|line| line.strip_prefix(indent));
    let flags = lines.filter_map(|line| line.split([' ', '`']).next());
    flags.filter(|flag| flag.starts_with('-')).map(str::to_owned).collect()
}

#[test]
fn the_help_and_the_manual_list_the_same_flags() {
    let help = Sandbox::new().run("isetl", &["--help"], "");
    let flags = flags_in(&help.output, "  ");
    assert_eq!(help.status, Some(0));
    assert!(flags.contains(&"--check".to_owned()));
    assert_eq!(flags, flags_in(include_str!("../../docs/command-line.md"), "| `"));
}

#[test]
fn each_command_gives_its_version_and_refuses_an_unknown_flag() {
    let sandbox = Sandbox::new();
    for command in COMMANDS {
        let version = format!("{command} {}\n", env!("CARGO_PKG_VERSION"));
        assert_eq!(sandbox.run(command, &["--version"], "").output, version);
        let run = sandbox.run(command, &["-s", "-kx"], "");
        assert_eq!((run.output.as_str(), run.status), ("Unknown flag '-kx'\n", Some(2)));
    }
}

#[test]
fn a_script_gets_its_arguments_and_a_missing_one_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("script", "(print (command-line-args 0))");
    let run = sandbox.run("isis", &["script", "--help"], "");
    assert_eq!((run.output.trim(), run.status), ("--help", Some(0)));
    assert_eq!(sandbox.run("isis", &["absent"], "").status, Some(1));
}

#[test]
fn windows_cannot_be_opened_without_a_terminal() {
    let run = Sandbox::new().run("isetl", &["--edit", "a.stl"], "");
    assert!(run.output.contains("not a terminal"), "{run:?}");
    assert_eq!(run.status, Some(2));
}

#[cfg(unix)]
#[test]
fn bash_completes_a_flag() {
    let line =
        r#"bash -c 'eval "$("$IFP" --generate bash)"; _ifp ifp --ti; echo "${COMPREPLY[@]}"'"#;
    assert_eq!(crate::support::pipe(Sandbox::new().shell(line), "").output, "--time-limit\n");
}

#[cfg(unix)]
#[test]
fn the_archive_holds_working_commands_with_their_pages_and_examples() {
    use std::path::Path;
    use std::process::Command;

    // Scripts stand in for the commands, whose debug builds are slow to compress.
    let sandbox = Sandbox::new();
    for command in COMMANDS {
        let script = format!("#!/bin/sh\nexec '{}' \"$@\"\n", crate::support::binary(command));
        sandbox.write(&format!("{command}.txt"), script);
    }
    let copy =
        "mkdir built && for c in isetl ifp isis; do cp $c.txt built/$c; done; chmod +x built/*";
    assert_eq!(crate::support::pipe(sandbox.shell(copy), "").status, Some(0));
    let mut script = Command::new("bash");
    script.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("scripts/archive"));
    script.arg("--binaries").arg(sandbox.path().join("built")).arg(sandbox.path());
    let packed = crate::support::pipe(script, "");
    assert_eq!(packed.status, Some(0), "{packed:?}");

    let install =
        "mkdir lab && tar -xzf isetl-*.tar.gz -C lab --strip-components=1 && lab/bin/isetl -s";
    assert_eq!(crate::support::pipe(sandbox.shell(install), "6 * 7;").output.trim(), "42;");
    assert!(sandbox.read("lab/share/man/man1/isis.1").contains(".B \\-\\-seed N"));
    assert!(sandbox.read("lab/share/zsh/site-functions/_ifp").starts_with("#compdef ifp"));
    assert!(sandbox.path().join("lab/share/isetl/examples/isetl").read_dir().unwrap().count() > 0);
}
