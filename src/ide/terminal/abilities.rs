//! What the terminal can show, as far as the environment tells.

use std::env;

use crate::ide::config::Abilities;

pub fn abilities() -> Abilities {
    Abilities {
        colour: env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
        mid_tones: shows_mid_tones(),
        unicode: shows_unicode(),
        braille: !is_linux_console(),
    }
}

pub fn is_linux_console() -> bool {
    env::var("TERM").is_ok_and(|name| name.starts_with("linux"))
}

/// Whether the locale is UTF-8. With none set, today's terminals are.
fn shows_unicode() -> bool {
    let mut names = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().flat_map(env::var);
    let locale = names.find(|name| !name.is_empty());
    cfg!(windows) || locale.is_none_or(|name| name.to_lowercase().replace('-', "").contains("utf8"))
}

fn shows_mid_tones() -> bool {
    let kind = env::var("TERM").unwrap_or_default();
    let says_so = kind.contains("256color") || env::var_os("COLORTERM").is_some();
    cfg!(windows) || says_so && !is_linux_console()
}
