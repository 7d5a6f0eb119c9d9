//! The plotting library, judged by the SVG that it gives.

use crate::support::Sandbox;

const BLUE: &str = "#1a5fb4";

struct Plot(String);

impl Plot {
    fn of(program: &str) -> Self {
        let sandbox = Sandbox::new();
        let program = format!("!include plot\n{program}\nsave_graph(\"p.svg\");");
        assert_eq!(sandbox.run("isetl", &["-s"], program).output.trim(), "");
        Self(sandbox.read("p.svg"))
    }

    fn labels(&self) -> String {
        let label =
            |line: &'_ str| Some(line.strip_suffix("</text>")?.rsplit('>').next()?.to_owned());
        self.0.lines().filter_map(label).collect::<Vec<_>>().join(" ")
    }

    /// The unbroken pieces of the first curve, in pixels.
    fn pieces(&self) -> Vec<Vec<(f64, f64)>> {
        let point = |pair: &str| {
            let (x, y) = pair.split_once(',').unwrap();
            (x.parse().unwrap(), y.parse().unwrap())
        };
        let paths = self.0.lines().filter(|line| line.contains(BLUE));
        let paths = paths.filter_map(|line| line.strip_prefix("<path d=\"M ")?.split('"').next());
        paths.map(|path| path.split(' ').map(point).collect()).collect()
    }
}

#[test]
fn a_func_gets_round_ticks_and_one_unbroken_curve() {
    let plot = Plot::of("plot(sin, -7, 7); plot_title(\"Sine\");");
    assert_eq!(plot.labels(), "-1 -0.5 0 0.5 1 -6 -4 -2 0 2 4 6 Sine");
    assert_eq!(plot.pieces().len(), 1);
}

#[test]
fn a_curve_has_gaps_at_poles_at_jumps_and_where_it_is_om() {
    let pieces = [
        ("tan, -4, 4", 3),
        (":x -> 1 / x:, -1, 1", 2),
        (":x -> 1 / x:, 0, 1", 1),
        (":x -> 1 / (x - 1) ** 2:, -3, 5", 2),
        ("floor, 0, 4", 4),
        (":x -> sqrt(x * x - 1):, -2, 2", 2),
        (":x -> atan(1000 * x):, -1, 1", 1),
        (":x -> om:, 0, 1", 0),
    ];
    for (arguments, count) in pieces {
        assert_eq!(Plot::of(&format!("plot({arguments});")).pieces().len(), count, "{arguments}");
    }
}

#[test]
fn a_pole_does_not_flatten_the_rest_and_a_narrow_peak_is_not_cut() {
    assert!(Plot::of("plot(tan, -5, 5);").labels().starts_with("-10 -5 0 5 10 "));
    let peak = Plot::of("plot(:x -> exp(-(x * x)):, -30, 30);");
    assert!(peak.labels().starts_with("0 0.2 0.4 0.6 0.8 1 "), "{}", peak.labels());
}

#[test]
fn several_series_get_colours_and_a_legend() {
    let plot = Plot::of("f := :x -> 1:;\nplot([sin, [\"line\", :x -> x:], {[1, 2]}, f], 0, 3);");
    assert!(plot.labels().ends_with("f #3 line sin"), "{}", plot.labels());
    assert!([BLUE, "#c82828", "#1e8a46"].iter().all(|colour| plot.0.matches(colour).count() >= 2));
}

#[test]
fn a_parametric_circle_is_round() {
    let points = Plot::of("plot_curve(cos, sin, 0, 6.3);").pieces().concat();
    let span = |part: fn(&(f64, f64)) -> f64| {
        points.iter().map(part).fold(f64::MIN, f64::max)
            - points.iter().map(part).fold(f64::MAX, f64::min)
    };
    assert!(span(|point| point.0) > 300.0);
    assert!((span(|point| point.0) - span(|point| point.1)).abs() < 1.0);
}

#[test]
fn bars_are_sorted_by_label_and_riemann_rectangles_show_their_sum() {
    let bars = Plot::of("plot_bars({[\"b\", 2], [\"a\", 5], [10, 1], [9, 1]});");
    assert!(bars.labels().ends_with("5 9 10 a b"), "{}", bars.labels());
    let sum = Plot::of("plot_riemann(:x -> x * x:, 0, 2, 4, \"left\");");
    assert!(sum.labels().ends_with("sum = 1.75"), "{}", sum.labels());
}

#[test]
fn the_settings_of_the_session_do_not_change_a_plot() {
    let calls = [
        "plot([tan, [\"f\", :x -> x / 3:], [3, 1, 2]], -2, 4);",
        "plot_curve(cos, sin, 0, 3);",
        "plot_bars([[\"a\", 1], [\"b\", -2]]);",
        "plot_riemann(exp, 0, 1, 3);",
    ];
    for call in calls {
        let sequence_from_one = call.replace("[3, 1, 2]", "1 @ [3, 1, 2]");
        let settings = "!rational on\n!extensions on\nwas := [origin(0), precision(1)];";
        let changed = Plot::of(&format!("{settings}\n!include plot\n{sequence_from_one}"));
        assert_eq!(changed.0, Plot::of(call).0, "{call}");
    }
}

#[test]
fn the_library_sets_five_names_and_gives_way_to_a_file() {
    let sandbox = Sandbox::new();
    let run = sandbox.run("isetl", &["-s"], "!include plot\nplot(sin);\n!ids");
    assert_eq!(
        run.output.split_whitespace().collect::<Vec<_>>(),
        ["plot", "plot_bars", "plot_curve", "plot_riemann", "plot_title", "!dump", "complete"]
    );
    sandbox.write("plot", "plot := 7;");
    assert_eq!(sandbox.run("isetl", &["-s"], "!include plot\nplot;").output.trim(), "7;");
}

#[test]
fn bad_arguments_get_a_line_that_says_what_is_needed() {
    let calls = [
        "plot(3)",
        "plot(sin, 2, 1)",
        "plot(sin, 0, exp(1000))",
        "plot([\"a\"])",
        "plot_curve(sin, 1, 0, 1)",
        "plot_bars([])",
        "plot_riemann(sin, 0, 1, 0)",
        "plot_title(\"before any plot\")",
    ];
    let program = format!("!include plot\n{};", calls.join(";\n"));
    let output = Sandbox::new().run("isetl", &["-s"], program).output;
    let says_need = |line: &&str| line.starts_with("plot") && line.contains(" needs ");
    assert_eq!(output.lines().filter(says_need).count(), calls.len(), "{output}");
}
