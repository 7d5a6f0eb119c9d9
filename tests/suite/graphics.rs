//! ISETL's graphics routines and `!graph`, without a screen.

use std::fs;
use std::path::Path;

use crate::cases::entries;
use crate::support::Sandbox;

fn output(program: &str) -> String {
    Sandbox::new().run("isetl", &["-s"], program).output.trim().to_owned()
}

/// The lines of the picture's graph file after the first opening, joined by bars.
fn steps(program: &str) -> String {
    let sandbox = Sandbox::new();
    let run = sandbox.run("isetl", &["-s"], format!("{program}\nsave_graph(\"g\");"));
    assert_eq!(run.output.trim(), "");
    sandbox.read("g").lines().skip(4).collect::<Vec<_>>().join("|")
}

#[test]
fn each_recorded_program_writes_its_graph_byte_for_byte() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/graphics");
    let mut graphs = entries(&folder);
    graphs.retain(|path| path.extension().is_some_and(|extension| extension == "graph"));
    assert!(graphs.len() >= 3);
    for graph in graphs {
        let (sandbox, name) = (Sandbox::new(), graph.file_name().unwrap().to_str().unwrap());
        let run = sandbox.run("isetl", &["-s"], fs::read(graph.with_extension("stl.txt")).unwrap());
        assert_eq!(run.output.trim(), "", "{name}");
        assert_eq!(sandbox.read(name), fs::read_to_string(&graph).unwrap(), "{name}");
    }
}

#[test]
fn each_routine_refuses_bad_arguments_in_its_own_words() {
    const NUMBER: &str = "Number needed as arg to graphics routine";
    let refusals = [
        ("graphics(1)", "graphics(BOOL)"),
        ("scale(1, 1, 0, 1)", "Attempt to set improper scale"),
        ("scale(0, exp(1000), 0, 1)", "Attempt to set improper scale"),
        ("scale(1, 2, 3)", "scale\n\n!Error: Wrong number of args"),
        ("move(\"a\", 1)", NUMBER),
        ("draw(1, exp(1000) - exp(1000))", NUMBER),
        ("char_mult(om)", NUMBER),
        ("delay(true)", NUMBER),
        ("textout(1, 2, 3)", "textout(x,y,string) or textout(string)"),
        ("point(1, 2, 1.5)", "point(x,y,type)"),
        ("rectangle(1, 2, 3)", "rectangle: too few args"),
        ("rectangle(1, 2, 3, 4, 5)", "rectangle(left,top,bottom,right, hollow)"),
        ("thickline(3)", "thickline(boolean)"),
        ("title_window(1)", "title_window needs string"),
        ("del_object(1.0)", "del_object(int)"),
        ("add_object(om)", "add_object(int)"),
        ("erasable(0)", "Bad argument to 'erasable'"),
        ("save_graph(1)", "save_graph(filename)"),
        ("save_graph(\"\")", "save_graph: could not open file"),
        ("save_graph(\"no/such/folder\")", "save_graph: could not open file"),
        ("load_graph(1)", "load_graph(filename)"),
        ("load_graph(\"missing\")", "load_graph: could not open file"),
    ];
    let program = refusals.map(|(call, _)| format!("{call};\n")).concat();
    assert_eq!(output(&program), refusals.map(|(_, why)| format!("!Error: {why}")).join("\n\n"));
}

#[test]
fn the_pen_is_not_rounded_to_pixels() {
    assert_eq!(
        steps("move(0.5, 0.5); point(1); n := new_object(); erasable(true);"),
        "1 0.5 0.5|5 0.5 0.5 1|2 1|4 1|2 1|1 0.5 0.5|2 1|2 1|4 1|1 0.5 0.5"
    );
    assert_eq!(output("move(2.7, 3.7); title_window(\"t\"); where_am_I();"), "[2.700, 3.700];");
}

#[test]
fn a_redraw_leaves_the_pen_alone() {
    let program = "a := new_object(); move(9, 9); b := new_object(); was := thickline(true);
        move(1, 2); was := char_mult(2); del_object(a); add_object(a); scale(0, 5, 0, 5);
        where_am_I(); thickline(false); char_mult(1);";
    assert_eq!(output(program), "[1.000, 2.000];\ntrue;\n2.000;");
}

#[test]
fn ordinary_drawing_goes_on_from_where_it_was_before_the_erasable_object() {
    let program = "move(1, 2); erasable(true); draw(7, 8); where_am_I();
        was := thickline(true); erasable(false); where_am_I(); thickline(false);";
    assert_eq!(output(program), "[7.000, 8.000];\n[1.000, 2.000];\ntrue;");
}

#[test]
fn graphics_true_starts_afresh_but_keeps_width_and_size() {
    let program = "graphics(true); scale(0, 9, 0, 9); n := new_object(); draw(3, 3);
        was := thickline(true); graphics(true); [resolution()(1) * 639, thickline(false)];
        new_object(); scale(0, 639, 0, 479); graphics(false); resolution();";
    assert_eq!(output(program), "[2.000, true];\n1;\n[1.000, 1.000];");
}

#[test]
fn drawing_works_before_graphics_is_called() {
    assert_eq!(steps("draw(1, 1);"), "0 1 1|2 1");
    assert_eq!(output("[resolution()(2) * 479, XtoYratio()];"), "[2.000, 1.000];");
}

#[test]
fn infinite_and_enormous_coordinates_are_clipped() {
    let program = "move(-exp(1000), 0); draw(10 ** 400, 0); point(0, 0, 10 ** 30);
        was := char_mult(exp(1000)); textout(\"x\"); save_graph(\"a.svg\"); save_graph(\"a.PNG\");";
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("isetl", &["-s"], program).output.trim(), "");
    assert!(sandbox.read("a.svg").contains("M -4.99,239.5 643.99,239.5"));
    assert!(fs::read(sandbox.path().join("a.PNG")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn running_out_of_memory_keeps_the_picture() {
    let program = "draw(0.25, 0.5); while true do move(3, 4); end;\nwhere_am_I(); new_object();";
    let run = Sandbox::new().run("isetl", &["-s", "--memory-limit", "8M"], program);
    assert!(run.output.contains("Allocated data memory exhausted"), "{}", run.output);
    assert!(run.output.trim().ends_with("[3.000, 4.000];\n1;"), "{}", run.output);
}

#[test]
fn a_graph_loads_with_any_line_ends_and_a_garbled_step_is_named() {
    let sandbox = Sandbox::new();
    for end in ["\n", "\r\n", "\r"] {
        sandbox.write("old", ["3 `a`b`", "0 0.5 0.25", "0 x"].join(end));
        let run = sandbox.run("isetl", &["-s"], "load_graph(\"OLD\");\nwhere_am_I();");
        assert_eq!(run.output.trim(), "!Error: load_graph: bad step: 0 x\n[0.500, 0.250];");
    }
}

#[test]
fn a_safe_run_saves_nothing_and_loads_nothing_from_outside() {
    let (sandbox, outside) = (Sandbox::new(), Sandbox::new());
    let graph = outside.write("g", "0 1 1\n");
    let program = format!("save_graph(\"a.svg\");\nload_graph({graph:?});\nwhere_am_I();");
    let output = sandbox.run("isetl", &["-s", "--safe"], program).output;
    assert_eq!(output.matches("--safe forbids").count(), 2, "{output}");
    assert!(output.contains("[0.000, 0.000]") && !sandbox.path().join("a.svg").exists());
}

#[test]
fn get_coord_takes_the_next_character_of_the_keyboard() {
    let piped = "scale(0, 20, 0, 15); get_coord(); get_coord()(3);\nQ\n1;";
    assert_eq!(output(piped), "[9.984, 7.516, \"Q\"];\n\"\\r\";\n1;");
    let sandbox = Sandbox::new();
    sandbox.write("script", "get_coord()(3);\nget_coord()(3);\n2;\n");
    assert_eq!(sandbox.run("isetl", &["-s", "script"], "ab").output.trim(), "\"a\";\n\"b\";\n2;");
}

#[test]
fn without_input_a_pause_goes_on_and_a_wait_for_a_key_ends() {
    let sandbox = Sandbox::new();
    sandbox.write("script", "get_coord()(3);\nwhile get_coord()(3) /= \"q\" do 0; end;\n2;\n");
    for flag in ["-s", "--batch"] {
        let output = sandbox.run("isetl", &[flag, "script"], "").output;
        assert!(output.trim().starts_with("\"\\r\";"), "{output}");
        assert!(output.contains("get_coord: the input has ended\n"), "{output}");
        assert!(output.contains("\n2;"), "{output}");
    }
}

#[test]
fn an_old_program_may_use_the_new_names_for_itself() {
    let program = "pen_colour := 1; text_label := 2; plot := 3; pen_colour + text_label + plot;";
    assert_eq!(output(program), "6;");
}

#[test]
fn each_property_that_a_relation_lacks_has_a_witness() {
    assert_eq!(
        output("!graph {[1, 2], [2, 1], [2, \"a\"]}"),
        "reflexive: no, [1, 1] is missing\n\
         symmetric: no, it has [2, \"a\"] but not [\"a\", 2]\n\
         antisymmetric: no, it has [1, 2] and [2, 1]\n\
         transitive: no, it has [1, 2] and [2, 1] but not [1, 1]\n\
         function: no, it has [2, 1] and [2, \"a\"]"
    );
}

#[test]
fn a_relation_is_taken_on_its_own_elements_or_on_a_set() {
    assert!(output("!graph {[1, 1]}").starts_with("reflexive: yes"));
    let on_two = output("!graph {[1, 1]} on {1, 2}");
    assert!(on_two.contains("[2, 2] is missing") && on_two.ends_with("no, 2 has no image"));
    assert!(output("!graph {[a, b] : a, b in [1..9] | a <= b}").ends_with("\na partial order"));
    for no_relation in ["!graph", "!graph {1}", "!graph {} on 3"] {
        assert!(output(no_relation).starts_with("!Error: !graph needs a set of pairs"));
    }
}

#[test]
fn a_relation_is_drawn_with_its_names_unless_it_is_too_large() {
    let sandbox = Sandbox::new();
    let program =
        "!graph {[{2, 1}, \"b\"]}\n!graph {[n, n] : n in [1..65]}\nsave_graph(\"r.svg\");";
    assert!(sandbox.run("isetl", &["-s"], program).output.contains("65 elements are too many"));
    let svg = sandbox.read("r.svg");
    assert!(svg.contains(">{1, 2}</text>") && svg.contains(">\"b\"</text>"), "{svg}");
}
