//! The directives whose words no recorded case pins, and Ctrl-C.

use super::{Isetl, answers, assert_holds, cases, output, sessions, squeezed};
use crate::engine::testing::Script;

sessions! {
    a_small_limit_from_an_old_init_file_lowers_nothing: "!memory 500000"
        => "Current GC memory = 67108864, New Limit = 1073741824",
    allocate_raises_the_figure_in_use_within_the_limit: "!allocate 100000000\n!allocate 9999999999"
        => "Current GC memory = 100000000, Limit = 1073741824 \
            Current GC memory = 1073741824, Limit = 1073741824",
    edit_is_unknown_without_its_flag: "!edit" => r#"Unknown compiler directive "!edit" ignored"#,
}

#[test]
fn edit_mends_an_input_after_a_syntax_error() {
    let script = Script::new(&Isetl, "6 * * 7;\n!edit\n/\n* *\n*\n\n");
    let said = squeezed(&script.settings(|settings| settings.edit_directive = true).run().output);
    assert!(said.ends_with("6 * * 7; !'/' not found 6 * * 7; 6 * 7; 42;"), "{said}");
}

#[test]
fn memory_is_given_back_after_the_limit_was_passed() {
    let input =
        "f := func(); local t; t := []; while true do t := t with [#t]; end; end;\nf();\n#[1..9];";
    let outcome = Script::new(&Isetl, input).memory_limit(4 << 20).run();
    assert_holds(&outcome.output, "Data memory limit of 4194304 bytes exceeded");
    assert!(outcome.output.trim_end().ends_with("9;"));
    assert!(outcome.memory[2] < outcome.memory[1] + (256 << 10), "{:?}", outcome.memory);
}

#[test]
fn memory_raises_the_limit_unless_a_flag_has_fixed_it() {
    for (fixed, fits) in [(false, true), (true, false)] {
        let script = Script::new(&Isetl, "!memory 30000000\ns := \"x\" * 8000000; #s;");
        let said = script.memory_limit(4 << 20).settings(|set| set.memory_fixed = fixed).run();
        assert_eq!(said.output.contains("\n8000000;"), fits, "{}", said.output);
    }
}

#[test]
fn recursive_closures_do_not_pile_up() {
    let input =
        "make := func(k); local f; f := :j -> if j = 0 then k else f(0) end:; return f; end;
        for i in [1..100000] do x := make(i)(1); end; x;";
    assert_eq!(Script::new(&Isetl, input).memory_limit(4 << 20).run().output.trim(), "100000;");
}

#[test]
fn code_lists_an_input_and_its_funcs() {
    let said = output("!code on\ntotal := :x -> x + 1:;\n!code off\ntotal(1);");
    ["! Code of input", "! Code of func", "`total`"].iter().for_each(|p| assert_holds(&said, p));
    assert_eq!(said.matches("! Code of").count(), 2);
}

#[test]
fn trace_shows_every_pass_of_a_loop() {
    let lines = |passes| {
        output(&format!("!trace on\nfor i in [1..{passes}] do x := i; end;")).lines().count()
    };
    assert!(lines(11) >= lines(1) + 10);
    assert_eq!(answers("!trace on\n!trace off\n1;"), "1;");
}

#[test]
fn gc_reports_after_each_input() {
    assert_eq!(output("!gc on\n1; 2;\n!gc off\n3;").matches("! Memory: ").count(), 2);
}

#[test]
fn help_explains_a_word() {
    assert_holds(&output("!help npow"), "npow(");
}

#[test]
fn ctrl_c_stops_loops_and_builtins_and_keeps_the_variables() {
    for endless in [
        "while true do y := 1; end",
        "for i in [1..10 ** 15] do y := i; end",
        "y := exists i in [1..10 ** 15] | i < 0",
        "y := %+ [1..10 ** 15]",
        "y := f(90)",
        "kept := pow({1..22})",
        "kept := npow({1..26}, 9)",
        "kept := 7 ** (10 ** 8)",
        "kept := kept + {1..10 ** 7}",
    ] {
        let input = format!(
            "kept := {{1}}; f := :n -> if n < 2 then n else f(n - 1) + f(n - 2) end:;
            if true then print 999; {endless}; end;\nkept;"
        );
        let said = squeezed(&Script::new(&Isetl, &input).interrupt_on("999").run().output);
        assert!(said.contains("INTERRUPT") && said.ends_with(" {1};"), "{endless}: {said}");
    }
}

#[test]
fn hooked_code_gives_the_same_output() {
    let is_self_contained = |case: &&String| {
        let outside = ["open", "!include", "!record", "!pp", "system", "!oms", "!echo"];
        !outside.iter().any(|word| case.contains(word))
    };
    let cases = cases();
    let cases: Vec<_> = cases.iter().filter(is_self_contained).collect();
    assert!(cases.len() > 50);
    for case in cases {
        // A whole input follows the directive, so that no report quotes it.
        let [plain, hooked] = ["!unwatch", "!watch"].map(|directive| {
            let input = format!("{directive} unused_name\nrandomize(1);\n{case}");
            output(&input)
        });
        assert_eq!(plain, hooked, "{case}");
    }
}
