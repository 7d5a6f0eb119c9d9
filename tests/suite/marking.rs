//! `--batch`, the bounds, and every route that `--safe` closes, in all three languages.

use crate::support::Sandbox;

#[test]
fn a_batch_names_each_failure_and_fails() {
    let programs = [
        ("isetl", "6 * 7;\n", "1 / 0;\n1 +* 2;\n"),
        ("ifp", "show <6 7> : *\n", "show 1 2\nnonsense\n"),
        ("isis", "(print 42)\n", "undefined\n(if)\n"),
    ];
    let sandbox = Sandbox::new();
    for (command, good, bad) in programs {
        sandbox.write("good", good);
        sandbox.write("bad", format!("{good}{bad}"));
        let run = sandbox.run(command, &["--batch", "good"], bad);
        assert_eq!((run.output.trim_end_matches([';', ' ', '\n']), run.status), ("42", Some(0)));

        let run = sandbox.run(command, &["--batch", "good", "bad"], "");
        let places: Vec<_> =
            run.output.lines().filter_map(|line| line.get(..6)?.strip_prefix("bad:")).collect();
        assert_eq!((places, run.status), (vec!["2:", "3:"], Some(1)), "{run:?}");
    }
}

#[test]
fn a_missing_file_or_an_unfinished_input_fails_a_batch() {
    let sandbox = Sandbox::new();
    for (command, unfinished) in [("isetl", "x := 1"), ("ifp", "DEF f AS [id,"), ("isis", "(+ 1")] {
        sandbox.write("unfinished", unfinished);
        for (file, complaint) in [("absent", "absent"), ("unfinished", "unfinished:1: ")] {
            let run = sandbox.run(command, &["--batch", file], "");
            assert!(run.status == Some(1) && run.output.contains(complaint), "{command}: {run:?}");
        }
    }
}

#[test]
fn a_batch_can_be_given_data() {
    let sandbox = Sandbox::new();
    sandbox.write("ask.isis", "(print (read-string))");
    assert_eq!(sandbox.run("isis", &["--batch", "ask.isis"], "data\n").output.trim(), "data");
    sandbox.write("data", "41;");
    sandbox.write("ask.stl", "if true then read n; print n + 1; end;\n");
    let run = sandbox.run("isetl", &["--batch", "ask.stl", "data"], "");
    assert_eq!((run.output.trim(), run.status), ("42;", Some(0)));
}

#[test]
fn the_time_limit_ends_an_endless_run() {
    let programs = [
        ("isetl", "while true do x := 1; end;"),
        ("ifp", "show 1 : WHILE #t DO id END"),
        ("isis", "(while True 1)"),
    ];
    for (command, program) in programs {
        let run = Sandbox::new().run(command, &["-s", "--time-limit", "0.1"], program);
        assert_eq!(run.output.trim(), format!("{command}: stopped at the time limit of 0.1 s"));
        assert_eq!(run.status, Some(1));
    }
}

#[test]
fn the_memory_limit_holds_and_cannot_be_raised() {
    let programs = [
        ("isetl", "!memory 2000000000\n#[x : x in [1..2000000]];", "2000000;"),
        ("ifp", "show 2000000 : iota | EACH [id] END | length", "2000000"),
        ("isis", "(length (make-list 2000000 0))", "2000000"),
    ];
    let sandbox = Sandbox::new();
    for (command, program, answer) in programs {
        sandbox.write("big", program);
        let run = sandbox.run(command, &["--batch", "--memory-limit", "4M", "big"], "");
        assert!(run.output.lines().all(|line| line != answer), "{run:?}");
        assert!(run.status == Some(1) && run.output.contains("memory"), "{run:?}");
    }
}

#[test]
fn a_seed_repeats_a_run() {
    let sandbox = Sandbox::new();
    let programs =
        [("isetl", "random(10 ** 9); {1..20}; arb({1..1000});"), ("isis", "(random) (random)")];
    for (command, program) in programs {
        let run = |seed| sandbox.run(command, &["-s", "--seed", seed], program).output;
        assert_eq!(run("1"), run("1"));
        assert_ne!(run("1"), run("2"));
    }
}

#[cfg(unix)]
mod safe {
    use std::collections::BTreeMap;
    use std::fs;
    use std::os::unix::fs::symlink;
    use std::path::{Path, PathBuf};

    use crate::support::{Sandbox, pipe};

    const SECRET: &str = "271828";

    /// A home with secrets, and in it a student's folder `work` with links to them.
    fn lab() -> Sandbox {
        let sandbox = Sandbox::new();
        for folder in [".", "work/own"] {
            sandbox.write(&format!("{folder}/secret.stl"), format!("{SECRET};\n"));
            sandbox.write(&format!("{folder}/secret.isis"), format!("(print {SECRET})\n"));
            sandbox.write(&format!("{folder}/vault/key"), format!("DEF key AS #{SECRET};\n"));
            sandbox.write(&format!("{folder}/vault/{SECRET}"), "");
        }
        sandbox.write("work/mine", "DEF mine AS id;\n");
        symlink("..", sandbox.path().join("work/up")).unwrap();
        symlink("../secret.stl", sandbox.path().join("work/link.stl")).unwrap();
        symlink("../secret.isis", sandbox.path().join("work/link.isis")).unwrap();
        symlink("../vault/key", sandbox.path().join("work/key")).unwrap();
        sandbox
    }

    fn run(lab: &Sandbox, command: &str, flags: &[&str], program: &str) -> String {
        let mut command = lab.command(command, &[&["-s"], flags].concat());
        command.current_dir(lab.path().join("work")).env("EDITOR", "touch edited");
        pipe(command, program.replace("HOME", lab.path().to_str().unwrap())).output
    }

    fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
        let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        let inner = |path: PathBuf| match fs::read(&path) {
            _ if path.is_dir() && !path.is_symlink() => contents(&path),
            bytes => [(path, bytes.unwrap_or_default())].into(),
        };
        paths.flat_map(inner).collect()
    }

    #[test]
    fn nothing_outside_the_folder_is_read() {
        let outside = ["..", "HOME", "up", "UP", "own/../.."];
        let routes: &[(&str, &str, &[&str])] = &[
            ("isetl", "!include @/secret.stl", &outside),
            ("isetl", r"!include @\SECRET.STL", &outside),
            ("isetl", "read x from openr(\"@/secret.stl\"); x;", &outside),
            ("isetl", "readf x from openr(\"@/secret.stl\"); x;", &outside),
            ("isis", "(load \"@/secret.isis\")", &outside),
            ("isis", "(add-load-path \"@\") (load \"secret.isis\")", &outside),
            ("isis", "(read-all-text (open-input \"@/secret.stl\"))", &outside),
            ("isis", "(read-directory \"@/vault\")", &outside),
            ("ifp", "show 0 : /@/vault/key", &["up"]),
            ("ifp", "dir /@/vault", &["up"]),
        ];
        let lab = lab();
        for (command, route, places) in routes {
            let reads = |flags, place| {
                run(&lab, command, flags, &route.replace('@', place)).contains(SECRET)
            };
            assert!(reads(&["--safe"], "own"), "{route} is refused inside the folder");
            for place in *places {
                assert!(reads(&[], place), "{route} never reads {place}");
                assert!(!reads(&["--safe"], place), "{route} reads {place}");
            }
        }
    }

    #[test]
    fn only_files_named_on_the_command_line_may_lie_outside() {
        let lab = lab();
        let leaks = |command, files: &[&str], program, sign| {
            [&[][..], &["--safe"]]
                .map(|flag| run(&lab, command, &[flag, files].concat(), program).contains(sign))
        };
        assert_eq!(leaks("isetl", &[], "!include link.stl", SECRET), [true, false]);
        assert_eq!(leaks("ifp", &[], "show 0 : key", SECRET), [true, false]);
        assert_eq!(leaks("isetl", &["link.stl"], "", SECRET), [true, false]);
        assert_eq!(leaks("isis", &["link.isis"], "", SECRET), [true, false]);
        assert_eq!(leaks("isetl", &["../secret.stl"], "", SECRET), [true, true]);
        assert_eq!(leaks("isis", &["../secret.isis"], "", SECRET), [true, true]);
        assert_eq!(leaks("isis", &[], "(file-size \"../secret.stl\")", "8"), [true, false]);

        run(&lab, "isetl", &[], "save_graph(\"../secret.graph\");");
        assert_eq!(
            leaks("isetl", &[], "load_graph(\"../secret.graph\");", "--safe"),
            [false, true]
        );
        lab.write(".isetlrc", format!("{SECRET};"));
        assert_eq!(leaks("isetl", &[], "", SECRET), [true, false]);
    }

    #[test]
    fn nothing_is_written_and_no_command_runs() {
        let routes = [
            ("isetl", "!system touch new"),
            ("isetl", "system(\"touch new\");"),
            ("isetl", "f := openw(\"mine\");"),
            ("isetl", "f := opena(\"new\");"),
            ("isetl", "!record new\n1;"),
            ("isetl", "f := func(); return 1; end;\n!pp f new"),
            ("isetl", "save_graph(\"new\");"),
            ("isetl", "save_graph(\"new.svg\");"),
            ("isetl", "save_graph(\"new.png\");"),
            ("ifp", "DEF new AS id;"),
            ("ifp", "DEF mine AS tl;"),
            ("ifp", "del mine"),
            ("ifp", "ed mine"),
            ("isis", "(open-output \"mine\")"),
            ("isis", "(write-string (open-update \"mine\") 1)"),
            ("isis", "(copy-file \"mine\" \"new\")"),
            ("isis", "(rename-file \"mine\" \"new\")"),
            ("isis", "(remove-file \"mine\")"),
        ];
        for (command, route) in routes {
            let lab = lab();
            let before = contents(lab.path());
            run(&lab, command, &["--safe"], route);
            assert_eq!(contents(lab.path()), before, "{route}");
            run(&lab, command, &[], route);
            assert_ne!(contents(lab.path()), before, "{route} never changes anything");
        }
    }
}
