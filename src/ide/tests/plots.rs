//! The graphics pane, the crosshair and the exports.

use insta::assert_snapshot;

use super::TestIde;
use crate::ide::event::MouseAction;

fn with_sine(config: &str) -> TestIde {
    let mut ide = TestIde::configured(config);
    ide.enter("graphics(true); scale(0, 6.3, -1.2, 1.2);")
        .enter("move(0, 0); textout(3.4, 0.8, \"sine\"); move(0, 0);");
    ide.enter("for i in [1..63] do draw(i / 10, sin(i / 10)); end;");
    ide
}

#[test]
fn the_pane_follows_the_size_of_the_terminal() {
    let mut ide = with_sine("");
    for (width, height) in [(80, 25), (60, 30), (132, 40)] {
        assert_snapshot!(format!("pane_{width}x{height}"), ide.resize(width, height).screen());
    }
    assert_snapshot!("pane_half_blocks", with_sine("graphics = 'half-blocks'").screen());
}

#[test]
fn the_picture_fills_the_screen_until_a_key_and_can_be_hidden() {
    let mut ide = with_sine("");
    let before = ide.screen();
    assert_eq!(ide.press("<c-g>").lacks("for i").shows("sine").press("x").screen(), before);
    ide.press("<f9>").lacks("Plot").enter("1;").lacks("Plot").enter("draw(0, 0);").shows("Plot");
    ide.enter("graphics(false);").lacks("Plot");
}

#[test]
fn the_crosshair_answers_to_keys_clicks_and_ctrl_c() {
    let mut ide = TestIde::new();
    ide.enter("graphics(true); scale(0, 639, 0, 479);")
        .enter("p := get_coord();")
        .shows("crosshair");
    ide.press("<f1>Q").enter("q := get_coord();").press("<right><right><right><esc>");
    ide.enter("[fix(q(1) - p(1) + 0.5), p(3), ord(q(3))];").shows("[3, \"Q\", 27];");
    ide.enter("get_coord()(1) > 600;").mouse(MouseAction::Click, 79, 12).shows("true;");
    ide.enter("get_coord();").press("<c-c>").shows("INTERRUPT").lacks("crosshair");
}

#[test]
fn a_program_can_ask_for_a_file_name() {
    let mut ide = with_sine("");
    assert!(ide.enter("save_graph(\"\");").name_file("g").read("g").contains("3 `sine`"));
    ide.enter("save_graph(\"\");").press("<esc>").shows("could not open");
}

#[test]
fn the_menu_exports_the_picture_and_a_page_with_every_plot() {
    let mut ide = with_sine("");
    assert!(
        ide.press("<c-p>save picture<ret>")
            .name_file("a.svg")
            .read("a.svg")
            .contains(">sine</text>")
    );
    ide.press(" ").enter("clear_screen(); draw(1, 1);").enter("\"<script>&\";");
    let page = ide.press("<esc>x").name_file("a.html").read("a.html");
    let parts: Vec<&str> = page.split("<img ").collect();
    assert!(
        parts.len() == 3
            && parts[1].contains("clear_screen")
            && parts[2].contains("&lt;script&gt;&amp;")
    );
    assert!(!page.contains("<script"));
}

#[test]
fn a_long_export_can_be_cancelled_and_then_writes_nothing() {
    let mut ide = TestIde::new();
    ide.enter("was := thickline(true); for i in [1..50000] do draw((-1) ** i, random(1.0)); end;");
    let path = ide.path("huge.png");
    ide.press("<f9><c-p>save picture<ret>").paste(path.to_str().unwrap());
    ide.press_meanwhile("<ret>x").shows("Drawing the picture");
    ide.press("<c-c>6 * 7;<ret>").shows("42;");
    assert!(!path.exists());
}
