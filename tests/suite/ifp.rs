//! IFP's function files, on the real command.

use std::fs;
use std::path::Path;

use crate::support::Sandbox;

fn session(folder: &Sandbox, input: &str) -> String {
    folder.run("ifp", &["-s"], input).output
}

#[test]
fn a_definition_is_saved_as_it_was_typed_and_serves_the_next_session() {
    let folder = Sandbox::new();
    session(&folder, "show 1 : id; DEF Twice AS (* 2x *)\n  [id,id] | +; show 2 : id");
    let line_end = if cfg!(windows) { "\r\n" } else { "\n" };
    let typed = "DEF Twice AS (* 2x *)\n  [id,id] | +;\n";
    assert_eq!(folder.read("Twice"), typed.replace('\n', line_end));
    assert_eq!(session(&folder, "show 4 : Twice"), "8\n");
}

#[test]
fn replaced_and_deleted_definitions_come_back_in_a_later_session() {
    let folder = Sandbox::new();
    session(&folder, "DEF F AS #a; DEF F AS #b; DEF F AS #b; DEF F AS #c; del F");
    let input = "!history F\n!restore F\n<> : F\n!restore F\n<> : F\n!restore F 1\n<> : F\n!restore F 9\n!restore G";
    let output = session(&folder, input);
    let history = "1: DEF F AS #a;\n2: DEF F AS #b;\n3: DEF F AS #c;\n";
    assert!(
        output.starts_with(&format!("{history}c\nb\na\nError: cannot restore version 9 of F: ")),
        "{output}"
    );
    assert!(output.ends_with("\nError: G has no earlier version\n"));
}

#[test]
fn a_file_whose_history_cannot_be_kept_is_left_alone() {
    let folder = Sandbox::new();
    folder.write(".ifp-history", "in the way");
    folder.write("F", "DEF F AS #old;");
    let output = session(&folder, "del F\nDEF F AS #new;\n<> : F");
    let lines: Vec<_> = output.lines().map(|line| line.split(" F: ").next().unwrap()).collect();
    assert_eq!(lines, ["Error: cannot delete", "Error: cannot save", "new"]);
    assert_eq!(folder.read("F"), "DEF F AS #old;");
}

#[test]
fn only_function_files_under_the_root_are_touched() {
    let folder = Sandbox::new();
    folder.write("notes", "(* DEF *) not one");
    folder.write("sum/Inner", "DEF Inner AS ../../../sum;");
    assert_eq!(
        session(
            &folder,
            "ed notes\ndel sum\nDEF sum AS id;\ndel /sys/tl\ndel tl\ndel ../../sum/Inner\n<1 2> : sum"
        ),
        "Error: notes is not a function file\nError: sum is not a function file\n\
         Error: sum is not a function file\nError: tl is not a function file\nError: tl not defined\n3\n"
    );
    assert!(!folder.path().join("sum/Inner").exists());
}

#[test]
fn a_bad_file_is_reported_when_it_is_first_applied() {
    let folder = Sandbox::new();
    folder.write("lib/Bad", "DEF Bad AS\n[id,\n;");
    folder.write("lib/Uses", "DEF Uses AS Other;");
    folder.write("lib/%IMPORT", "\nFROM /x Other;");
    assert_eq!(
        session(
            &folder,
            "show 1 : IF odd THEN id ELSE lib/Bad END\nshow 1 : lib/Bad\nshow 1 : lib/Uses"
        ),
        "1\nInput error in /lib/Bad on line 3: path expected\n/lib/Bad: no source definition\n1\n?\n\
         Input error in /lib/%IMPORT on line 2: 'IMPORT' expected\n/lib/Other: no source definition\n1\n?\n"
    );
}

#[test]
fn a_function_in_a_module_is_represented_by_whole_paths() {
    let folder = Sandbox::new();
    folder.write("math/linear/Inner", "DEF Inner AS trans | EACH * END | INSERT + END;");
    assert_eq!(
        session(&folder, "<math linear Inner> : def"),
        "<\n   <sys,compose>\n   <sys,trans>\n   <<sys,each>,<math,arith,\"*\">>\n   <<sys,insertr>,<math,arith,\"+\">>\n>\n"
    );
}

#[test]
fn a_dos_file_serves_the_name_that_it_defines_and_no_other() {
    let folder = Sandbox::new();
    folder.write("GREET", b"DEF Greet AS\r\n #\"caf\x82 ol\x82\";\r\n\x1A");
    folder.write("Sum", "DEF Sum AS #mine;");
    assert_eq!(session(&folder, "<1 2> : [Greet,sum,Sum]"), "<\"café olé\",3,mine>\n");
    assert_eq!(session(&folder, "del greet"), "Error: greet not defined\n");
}

#[test]
fn a_name_in_another_case_never_changes_a_functions_file() {
    let folder = Sandbox::new();
    folder.write("Mean", "DEF Mean AS #old;");
    let ignores_case = folder.path().join("mean").exists();
    let output = session(&folder, "DEF mean AS #new;\n<> : [Mean,mean]\ndel mean");
    let refusal = "Error: cannot save mean: this folder has a file of that name in another case\n";
    assert_eq!(output, format!("{}<old,new>\n", if ignores_case { refusal } else { "" }));
    assert_eq!(folder.read("Mean"), "DEF Mean AS #old;");
}

#[test]
fn a_safe_session_defines_in_memory_and_changes_nothing() {
    let folder = Sandbox::new();
    folder.write("F", "DEF F AS #old;");
    let output = folder
        .run("ifp", &["-s", "--safe"], "DEF F AS #new; DEF G AS F;\n<> : G\ndel F\ned F")
        .output;
    assert_eq!(
        output,
        "new\nError: cannot delete F: --safe forbids writing files\nError: cannot edit F: --safe forbids running commands\n"
    );
    assert_eq!(
        (folder.read("F").as_str(), folder.path().read_dir().unwrap().count()),
        ("DEF F AS #old;", 1)
    );
}

#[test]
fn a_batch_fails_at_the_line_at_fault() {
    let folder = Sandbox::new();
    folder.write("good.ifp", "DEF F AS tl;\n<1> : F");
    folder.write("bad.ifp", "\n\nshow 1 : [id");
    assert_eq!(folder.run("ifp", &["--batch", "good.ifp"], "").status, Some(0));
    assert_eq!(folder.run("ifp", &["--batch", "missing.ifp"], "").status, Some(1));
    let run = folder.run("ifp", &["--batch", "bad.ifp", "good.ifp"], "");
    assert!(
        run.status == Some(1) && run.output.contains("bad.ifp:3") && run.output.contains("<>\n"),
        "{run:?}"
    );
}

#[test]
fn functions_and_history_stored_by_the_first_release_still_serve() {
    fn copy(from: &Path, to: &Path) {
        if from.is_file() {
            fs::copy(from, to).unwrap();
            return;
        }
        fs::create_dir_all(to).unwrap();
        from.read_dir()
            .unwrap()
            .flatten()
            .for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    }
    let folder = Sandbox::new();
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/ifp-1"), folder.path());
    let input = "<1 2> : Centre\n!restore Mean\n!restore Range\n<1 2> : [Centre,Range]";
    assert_eq!(session(&folder, input), "<-0.5,0.5>\n<<0,1>,1>\n");
}

#[cfg(unix)]
mod unix {
    use super::*;
    use crate::support::pipe;

    fn with_editor(folder: &Sandbox, editor: &str, input: &str) -> String {
        let mut command = folder.command("ifp", &["-s"]);
        command.env("EDITOR", editor);
        pipe(command, input).output
    }

    #[test]
    fn what_the_editor_saves_is_used_by_the_next_command() {
        let folder = Sandbox::new();
        folder.write("%IMPORT", "FROM lib IMPORT F;");
        folder.write("lib/F", "DEF F AS #old;");
        folder.write("draft", "DEF F AS #new;");
        let input = "DEF G AS F;\n<> : G\ned F\n<> : G\n!restore F\n<> : G";
        assert_eq!(with_editor(&folder, "cp draft", input), "old\nnew\nold\n");
    }

    #[test]
    fn a_definition_from_the_command_line_is_saved_for_editing() {
        let folder = Sandbox::new();
        folder.write("start.ifp", "DEF F AS tl;");
        let mut command = folder.command("ifp", &["-s", "start.ifp"]);
        command.env("EDITOR", "cat");
        assert_eq!(pipe(command, "ed F").output, "DEF F AS tl;\n");
    }

    #[test]
    fn a_safe_session_follows_no_link_out_of_its_folder() {
        let (folder, outside) = (Sandbox::new(), Sandbox::new());
        outside.write("F", "DEF F AS #secret;");
        std::os::unix::fs::symlink(outside.path(), folder.path().join("out")).unwrap();
        let input = "<> : out/F\n<out F> : def\ndir out";
        assert!(session(&folder, input).starts_with("secret\n"));
        let output = folder.run("ifp", &["-s", "--safe"], input).output;
        assert!(
            !output.contains("secret") && output.matches("--safe forbids").count() == 2,
            "{output}"
        );
    }

    #[test]
    fn ctrl_c_on_a_terminal_gives_the_trace_and_the_prompt() {
        let folder = Sandbox::new();
        let mut terminal = folder.terminal("ifp", &["-d"]);
        terminal
            .wait_for("ifp>")
            .send("DEF Spin AS @turning | WHILE #t DO id END; show 1 : Spin\r");
        terminal.wait_for("turning: 1").send("\x03").wait_for("EXIT>  ? : Spin\nifp>");
        assert_eq!(terminal.send("exit\r").wait_for_exit(), 0);
    }
}
