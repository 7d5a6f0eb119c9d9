//! Configuration files, sound and damaged, and the manual's table of commands.

use std::fs;

use proptest::prelude::*;
use ratatui::style::Color;

use super::*;
use crate::engine::testing::fuzz;
use crate::ide::app::commands;
use crate::ide::tests::ABLE;

fn load(files: &[(&str, &str)]) -> Config {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let mut config = Config::load(Some(folder.path()), ABLE, commands::names());
    let prefix = folder.path().join("").display().to_string();
    config.faults.iter_mut().for_each(|fault| *fault = fault.replace(&prefix, ""));
    config
}

fn bound(config: &Config, key: &str) -> Option<&'static str> {
    config.keymap.command(key.parse().unwrap())
}

#[test]
fn the_built_in_files_have_no_bad_line() {
    let keymaps = keymap::BUILT_IN.map(|file| format!("keymap = '{}'", file.0));
    for line in
        keymaps.into_iter().chain(theme::BUILT_IN.map(|file| format!("theme = '{}'", file.0)))
    {
        assert_eq!(load(&[("config.toml", &line)]).faults, [""; 0], "{line}");
    }
}

#[test]
fn a_configuration_of_the_first_release_is_read() {
    let config = load(&[
        ("config.toml", include_str!("../../../tests/fixtures/0.1.0/configuration/config.toml")),
        (
            "keymaps/mine.toml",
            include_str!("../../../tests/fixtures/0.1.0/configuration/keymaps/mine.toml"),
        ),
        (
            "themes/mine.toml",
            include_str!("../../../tests/fixtures/0.1.0/configuration/themes/mine.toml"),
        ),
    ]);
    assert_eq!(config.faults, [""; 0]);
    let keys = ["f10", "ctrl-l", "ctrl-q", "ctrl-t", "shift-left"].map(|key| bound(&config, key));
    assert_eq!(keys, [Some("menu"), None, Some("quit"), Some("tag"), Some("left")]);
    assert_eq!(
        (config.theme.result.fg, config.theme.fault.bg),
        (Some(Color::Blue), Some(Color::Indexed(160)))
    );
    assert_eq!(
        (config.print.as_str(), config.mouse, config.abilities.braille),
        ("lp -d lab2", false, false)
    );
}

#[test]
fn each_bad_line_is_named_and_the_others_count() {
    let text = "keymap = 'modern'\ntheme = dark\ncolour = 'x'\nprint = 'lpr'\ngraphics = 'dots'\n\
                [keys]\nf13 = 'menu'\nf2 = 'fly'\nf3 = 'quit'\nF3 = 'menu'\nx = 'menu'\nf4 = [1]\n";
    let config = load(&[("config.toml", text)]);
    let lines: Vec<_> =
        config.faults.iter().map(|fault| fault.split(':').next().unwrap()).collect();
    assert_eq!(lines, [2, 3, 5, 7, 8, 10, 11, 12].map(|line| format!("config.toml, line {line}")));
    assert_eq!(config.faults[5], "config.toml, line 10: F3 is bound twice");
    assert_eq!([bound(&config, "ctrl-z"), bound(&config, "f3")], [Some("undo"), Some("quit")]);
    assert_eq!(config.print, "lpr");
}

#[test]
fn an_unknown_keymap_or_theme_leaves_the_default() {
    let config = load(&[("config.toml", "keymap = 'vi'\ntheme = 'pink'")]);
    let expected = [
        "config.toml, line 1: there is no keymap `vi`",
        "config.toml, line 2: there is no theme `pink`",
    ];
    assert_eq!(config.faults, expected);
    assert_eq!(
        (bound(&config, "esc"), config.theme.result.fg),
        (Some("menu"), load(&[]).theme.result.fg)
    );
}

#[test]
fn no_two_commands_share_a_name_or_a_menu_letter() {
    let letters =
        commands::menu().into_iter().flatten().filter_map(|item| item.letter().map(String::from));
    let mut all: Vec<String> =
        commands::names().into_iter().map(String::from).chain(letters).collect();
    all.sort();
    assert_eq!(all.windows(2).find(|pair| pair[0] == pair[1]), None);
}

#[test]
fn the_manual_lists_every_command_with_its_keys() {
    let (dos, modern) = (load(&[]).keymap, load(&[("config.toml", "keymap = 'modern'")]).keymap);
    let menu: Vec<_> = commands::menu().into_iter().flatten().collect();
    let row = |command: &commands::Command| {
        let name = command.name;
        let letter = menu.iter().find(|item| item.command == name).and_then(|item| item.letter());
        let (letter, dos, modern) =
            (String::from_iter(letter), dos.describe(name), modern.describe(name));
        format!("| `{name}` | {} | {letter} | {dos} | {modern} |\n", command.help)
    };
    let table: String = commands::all().map(row).collect();
    let page = include_str!("../../../docs/configuration.md");
    assert!(page.ends_with(&format!("---|\n{table}")), "the page must end with:\n{table}");
}

fn check_damage(text: &str) {
    let files = ["config.toml", "keymaps/dos.toml", "themes/default.toml"];
    let config = load(&files.map(|name| (name, text)));
    assert!(config.faults.iter().all(|fault| fault.contains(".toml")), "{:?}", config.faults);
    assert!(bound(&config, "ctrl-pgup").is_some());
}

fn samples() -> Vec<String> {
    let config = "keymap = 'dos'\nmouse = true\n[keys]\nf2 = 'menu'";
    [keymap::BUILT_IN[1].1, theme::BUILT_IN[1].1, config].map(String::from).into()
}

proptest! {
    #![proptest_config(fuzz::config(64))]

    #[test]
    fn damaged_files_are_named_and_never_fatal(text in fuzz::mutated(samples())) {
        check_damage(&text);
    }
}
