//! The table of flags, which feeds the parser, `--help`, the manual pages and shell completion.

use std::fmt;
use std::time::Duration;

use super::options::{Mode, Options};
use super::usage::Page;
use crate::engine::Access;

const LEAST_MEMORY: f64 = (1 << 20) as f64;

pub struct Flag {
    /// With its dashes.
    pub name: &'static str,
    pub help: &'static str,
    pub effect: Effect,
}

pub enum Effect {
    Switch(fn(&mut Options)),
    Mode(Mode),
    Value {
        placeholder: &'static str,
        /// What a good value looks like.
        wanted: &'static str,
        set: fn(&mut Options, &str) -> Option<()>,
    },
}

pub const FLAGS: &[Flag] = &[
    switch("-d", "Use the classic prompt, without the line editor", |o| o.direct = true),
    switch("-e", "As -d, with ISETL's !edit directive", |o| {
        (o.direct, o.settings.edit_directive) = (true, true);
    }),
    switch("-s", "Use the classic prompt, with no banner and no prompts", |o| {
        o.settings.silent = true;
    }),
    switch("-v", "Do nothing; old scripts pass it", |_| ()),
    switch("-x", "Start with ISETL's extensions on", |o| o.settings.extensions = true),
    switch("--edit", "Open the files that follow in windows", |o| o.windows = Some(Vec::new())),
    switch("--resume", "Bring back the last transcript, and run none of it", |o| o.resume = true),
    mode("--batch", "Run the files and exit, with status 1 if anything failed", Mode::Batch),
    mode("--check", "Replay saved transcripts and report answers that differ", Mode::Check),
    switch("--json", "Give the report of --check as JSON", |o| o.json = true),
    switch("--safe", "Forbid commands, writing, and reading outside this folder", |o| {
        o.access = Some(Access::Safe);
    }),
    switch("--trust", "Let --check run commands and use any file", |o| {
        o.access.get_or_insert(Access::Full);
    }),
    Flag {
        name: "--time-limit",
        help: "End the run after TIME, such as 10, 500ms or 2m",
        effect: Effect::Value {
            placeholder: "TIME",
            wanted: "a time such as 10, 500ms or 2m",
            set: |o, text| parse_time(text).map(|time| o.time_limit = Some(time)),
        },
    },
    Flag {
        name: "--memory-limit",
        help: "Let a program use SIZE of memory, such as 256M or 2G",
        effect: Effect::Value {
            placeholder: "SIZE",
            wanted: "a size of at least 1M, such as 256M or 2G",
            set: |o, text| parse_size(text).map(|size| o.memory_limit = Some(size)),
        },
    },
    Flag {
        name: "--seed",
        help: "Make random choices the same in every run with this N",
        effect: Effect::Value {
            placeholder: "N",
            wanted: "a whole number from 0 up",
            set: |o, text| text.parse().ok().map(|seed| o.settings.seed = Some(seed)),
        },
    },
    Flag {
        name: "--generate",
        help: "Print the man page, or bash, fish or zsh completions",
        effect: Effect::Value {
            placeholder: "KIND",
            wanted: "man, bash, fish or zsh",
            set: |o, text| Page::named(text).map(|page| o.page = Some(page)),
        },
    },
    switch("--help", "Print this summary", |o| o.page = Some(Page::Help)),
    switch("--version", "Print the version", |o| o.page = Some(Page::Version)),
];

const fn switch(name: &'static str, help: &'static str, set: fn(&mut Options)) -> Flag {
    Flag { name, help, effect: Effect::Switch(set) }
}

const fn mode(name: &'static str, help: &'static str, mode: Mode) -> Flag {
    Flag { name, help, effect: Effect::Mode(mode) }
}

impl Flag {
    pub fn placeholder(&self) -> Option<&'static str> {
        match self.effect {
            Effect::Value { placeholder, .. } => Some(placeholder),
            Effect::Switch(_) | Effect::Mode(_) => None,
        }
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&Vec::from_iter([self.name].into_iter().chain(self.placeholder())).join(" "))
    }
}

/// A positive number, times the factor of the unit that follows it.
fn parse_quantity(text: &str, factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let quantity =
        number.trim().parse::<f64>().ok()? * factor(&text[number.len()..].to_lowercase())?;
    (quantity > 0.0).then_some(quantity)
}

fn parse_time(text: &str) -> Option<Duration> {
    let seconds = parse_quantity(text, |unit| match unit {
        "ms" => Some(0.001),
        "" | "s" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        _ => None,
    })?;
    Duration::try_from_secs_f64(seconds).ok()
}

fn parse_size(text: &str) -> Option<usize> {
    let bytes = parse_quantity(text, |unit| {
        let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
        let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix)?;
        Some(1024_f64.powi(power as i32))
    })?;
    (bytes >= LEAST_MEMORY).then_some(bytes as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_and_sizes_take_units() {
        let milliseconds = |text| parse_time(text).map(|time| time.as_millis());
        assert_eq!(
            ["2", "0.5s", "250ms", "2m"].map(milliseconds),
            [2000, 500, 250, 120_000].map(Some)
        );
        assert_eq!(["0", "-1", "inf", "1e99", "3x", ""].map(milliseconds), [None; 6]);
        let sizes = ["2000000", "2048k", "64M", "64MiB", "1.5GB"].map(parse_size);
        assert_eq!(sizes, [2_000_000, 2 << 20, 64 << 20, 64 << 20, 3 << 29].map(Some));
        assert_eq!(["256", "M", "1Q"].map(parse_size), [None; 3]);
    }
}
