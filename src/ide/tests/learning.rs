//! Completion, hints, help, examples and the views of values.

use insta::assert_snapshot;

use super::TestIde;

#[test]
fn tab_completes_names_and_then_goes_through_them() {
    let mut ide = TestIde::new();
    ide.enter("zebra_one := 1; zebra_two := 2;")
        .press("ze<tab>")
        .shows(">       zebra_\n")
        .shows("zebra_one  zebra_two");
    ide.press("<tab><tab>")
        .shows(">       zebra_two\n")
        .press("<c-e>!incl<tab> Cargo.t<tab>")
        .shows("!include Cargo.toml");
}

#[test]
fn the_message_row_shows_parameters_and_what_is_open() {
    let mut ide = TestIde::new();
    assert!(
        ide.enter("area := func(w, h); return w * h; end;").press("area(2, ").rows()[24]
            .contains("area(w, h)")
    );
    assert!(ide.press("max(").rows()[24].starts_with("max("), "{}", ide.screen());
    assert!(ide.press("<c-e>if true then<ret>").rows()[24].contains("end"), "{}", ide.screen());
}

#[test]
fn f1_explains_a_word_and_return_runs_its_example() {
    let mut ide = TestIde::new();
    ide.press("npow<f1>").shows("Return runs the example").press("<ret>");
    assert!(
        ide.transcript().ends_with("¦ > npow") && ide.transcript().contains("npow("),
        "{}",
        ide.transcript()
    );
    ide.press(" <f1>").shows("Exchange tag and cursor");
}

#[test]
fn the_help_is_searchable_and_covers_the_editor() {
    TestIde::new().press("<esc>tbookmark<ret>").shows("Ctrl-T tags the cursor's line");
    TestIde::new().press("<f2>checking transcripts<ret>").shows("$ isetl --check");
}

#[test]
fn an_example_opens_in_a_window() {
    let mut ide = TestIde::new();
    let example = ide.app.sessions.language().profile().examples[1];
    assert_eq!(ide.press("<esc>e<down><ret>").text(), example.text);
}

#[test]
fn variables_are_listed_and_open_in_views_that_fit() {
    let mut ide = TestIde::new();
    ide.press("<f7>").enter("!setrandom off").enter("ages := {[\"Ada\", 36], [\"Al\", 7]};");
    ide.enter("m := [[1, 20], [300, 4]];")
        .enter("nest := {{1, {2}}, {3}};")
        .enter("big := {1..100000};");
    assert_snapshot!("map_view", ide.press("<f8>ages<ret>").screen());
    ide.press("<esc>m<f8>").shows("300 │  4").press("<esc><bs>nest<f8>").shows("└─ ");
}
