//! What the command says about itself: help, version, manual page and shell completions.

use super::flags::{FLAGS, Flag};
use crate::engine::Language;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const STATUSES: &str = "0 on success, 1 if a batch or a check failed, a write failed or the time \
                        ran out, and 2 for a wrong command line.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Help,
    Version,
    Manual,
    Bash,
    Fish,
    Zsh,
}

impl Page {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "man" => Some(Self::Manual),
            "bash" => Some(Self::Bash),
            "fish" => Some(Self::Fish),
            "zsh" => Some(Self::Zsh),
            _ => None,
        }
    }

    pub fn text(self, language: &dyn Language) -> String {
        let command = language.profile().command;
        match self {
            Self::Help => help(language),
            Self::Version => format!("{command} {VERSION}\n"),
            Self::Manual => manual(language),
            Self::Bash => bash(command),
            Self::Fish => for_each_flag(|flag| fish(command, flag)),
            Self::Zsh => format!(
                "#compdef {command}\n_arguments \\\n{}  '*:file:_files'\n",
                for_each_flag(zsh)
            ),
        }
    }
}

fn for_each_flag(line: impl Fn(&Flag) -> String) -> String {
    FLAGS.iter().map(|flag| line(flag) + "\n").collect()
}

/// The operands, and what the command does with them.
fn synopsis(language: &dyn Language) -> (&'static str, String) {
    let (operands, files) = match language.runs_scripts() {
        true => ("[FILE [ARG...]]", "Given a FILE, it runs it as a script and ends."),
        false => ("[FILE...]", "Each FILE is read first."),
    };
    let name = language.profile().name;
    let description = format!(
        "On a terminal this opens {name} in a full-screen editor, where ESC gives the menu.\n\
         With piped input it gives the classic prompt. {files}"
    );
    (operands, description)
}

fn help(language: &dyn Language) -> String {
    let (operands, description) = synopsis(language);
    let flags = for_each_flag(|flag| format!("  {flag:20}{}", flag.help));
    format!(
        "Usage: {} [FLAG...] {operands}\n\n{description}\n\n{flags}",
        language.profile().command
    )
}

fn manual(language: &dyn Language) -> String {
    let (operands, description) = synopsis(language);
    let (name, command) = (language.profile().name, language.profile().command);
    let flags = for_each_flag(|flag| format!(".TP\n.B {flag}\n{}.", flag.help));
    let others = super::LANGUAGES.iter().map(|other| other.profile().command);
    let others: Vec<_> =
        others.filter(|&other| other != command).map(|other| format!(".BR {other} (1)")).collect();
    let page = format!(
        ".TH {title} 1 \"\" \"{command} {VERSION}\"\n\
         .SH NAME\n{command} - edit and run {name} programs\n\
         .SH SYNOPSIS\n.B {command}\n[FLAG...] {operands}\n\
         .SH DESCRIPTION\n{description}\nIn the editor, F1 gives help on the word at the cursor.\n\
         .SH OPTIONS\n{flags}\
         .SH EXIT STATUS\n{STATUSES}\n\
         .SH FILES\n\
         .TP\n.I ~/.config/isetl/config.toml\nThe keymap, theme and other settings of the editor.\n\
         .TP\n.I ~/.local/state/isetl/journals\nUnsaved work, for recovery and --resume.\n\
         .TP\n.I .ilerc, ile.ini\nKeys of the classic prompt, in the current or the home folder.\n\
         .SH SEE ALSO\n{others}\n",
        title = command.to_uppercase(),
        others = others.join(",\n"),
    );
    page.replace('-', "\\-")
}

fn bash(command: &str) -> String {
    let flags = Vec::from_iter(FLAGS.iter().map(|flag| flag.name)).join(" ");
    format!(
        "_{command}() {{\n  [[ $2 == -* ]] && mapfile -t COMPREPLY < <(compgen -W '{flags}' -- \"$2\")\n}}\n\
         complete -o default -F _{command} {command}\n"
    )
}

fn fish(command: &str, flag: &Flag) -> String {
    let kind = if flag.name.starts_with("--") { "-l" } else { "-s" };
    let value = if flag.placeholder().is_some() { " -x" } else { "" };
    let name = flag.name.trim_start_matches('-');
    format!("complete -c {command} {kind} {name}{value} -d '{}'", flag.help.replace('\'', "\\'"))
}

fn zsh(flag: &Flag) -> String {
    let value = flag.placeholder().map(|name| format!(":{name}: ")).unwrap_or_default();
    format!("  '{}[{}]{value}' \\", flag.name, flag.help.replace('\'', "'\\''"))
}
