//! The directives: lines that start with `!` and act at once.

mod files;
mod findings;
mod graph;
mod memory;
mod names;
mod table;
mod why;

use super::{Session, hints};
use crate::engine::{Origin, Place, help, nearest_name};
use crate::isetl::value::{Failure, Fault, Outcome, Value};

pub const VERSION: &str =
    concat!("isetl ", env!("CARGO_PKG_VERSION"), ", the language of ISETL 3.0");

const CREDITS: &str = "ISETL was designed and written by Gary Levin at Clarkson University, from 1987 to 1990.\n\
    It descends from SETL, by Jacob Schwartz and others at the Courant Institute.\n\
    This program is a new implementation, and shares no code with either.\n";

/// More replacements than this are taken for a loop.
const MOST_ALIASES: usize = 10;

/// What the scanner is to do next.
pub(super) enum Sequel {
    GoOn,
    Clear,
    Edit,
}

/// What follows a directive's name.
pub(super) struct Arguments<'a> {
    pub text: &'a str,
    /// Of the whole directive.
    pub place: Option<Place>,
}

impl<'a> Arguments<'a> {
    fn words(&self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }

    pub fn origin(&self) -> Origin {
        self.place.as_ref().map_or(Origin::Typed(0), |place| place.origin.clone())
    }
}

enum Directive {
    Toggle(for<'s> fn(&'s mut Session) -> &'s mut bool),
    Command(fn(&mut Session, &Arguments) -> Outcome<()>),
    Clear,
    Edit,
}

const DIRECTIVES: &[(&str, Directive)] = {
    use Directive::*;
    &[
        ("!alias", Command(names::alias)),
        ("!allocate", Command(memory::allocate)),
        ("!clear", Clear),
        ("!code", Toggle(|session| &mut session.toggles.code)),
        ("!credits", Command(|session, _| session.say(CREDITS))),
        ("!echo", Toggle(|session| &mut session.world.echo)),
        ("!edit", Edit),
        ("!extensions", Toggle(|session| &mut session.toggles.extensions)),
        ("!fast", Command(|session, _| session.set_slow(false))),
        ("!gc", Toggle(|session| &mut session.toggles.gc)),
        ("!graph", Command(graph::graph)),
        (
            "!help",
            Command(|session, words| session.say(&help::answer(session.profile, words.text))),
        ),
        ("!ids", Command(names::ids)),
        ("!include", Command(files::include)),
        ("!lock", Command(names::lock)),
        ("!locked", Command(names::locked)),
        ("!memory", Command(memory::memory)),
        ("!oms", Command(names::oms)),
        ("!pp", Command(files::print_source)),
        ("!quit", Command(quit)),
        ("!rational", Toggle(|session| &mut session.world.rules.rational)),
        ("!record", Command(files::record)),
        ("!setrandom", Toggle(|session| &mut session.world.any_order)),
        ("!slow", Command(|session, _| session.set_slow(true))),
        ("!source", Toggle(|session| &mut session.toggles.source)),
        ("!stack", Toggle(|session| &mut session.toggles.stack)),
        ("!system", Command(|session, command| session.world.shell(command.text))),
        ("!table", Command(table::table)),
        ("!trace", Toggle(|session| &mut session.machine.tracing)),
        ("!unlock", Command(names::unlock)),
        ("!unwatch", Command(names::unwatch)),
        ("!verbose", Toggle(|session| &mut session.world.verbose)),
        ("!version", Command(|session, _| session.say(&format!("{VERSION}\n")))),
        ("!watch", Command(names::watch)),
        ("!why", Command(why::why)),
    ]
};

pub fn directive_names() -> impl Iterator<Item = &'static str> {
    DIRECTIVES.iter().map(|(name, _)| *name)
}

fn quit(session: &mut Session, _: &Arguments) -> Outcome<()> {
    if session.world.host.confirm_quit() { Err(Failure::Quit.into()) } else { Ok(()) }
}

/// The text through the name, the name, and the rest of a directive.
fn split(line: &str) -> (&str, &str, &str) {
    let words = line[1..].trim_start();
    let (name, rest) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
    (line[..line.len() - words.len() + name.len()].trim_end(), name, rest.trim())
}

impl Session<'_> {
    fn say(&mut self, text: &str) -> Outcome<()> {
        self.world.notice(text);
        Ok(())
    }

    fn set_slow(&mut self, slow: bool) -> Outcome<()> {
        self.debugger.slow = slow;
        Ok(())
    }

    /// The value of an expression that is part of a directive.
    pub(super) fn argument_value(&mut self, text: &str, arguments: &Arguments) -> Outcome {
        let read = self.read_expression(text, arguments.origin());
        let read = read.ok_or_else(|| Fault::message(format!("Not an expression: {text}")))?;
        let value: Option<Value> = self.evaluate(read)?;
        value.ok_or_else(|| Failure::Abandoned.into())
    }

    /// `None` after reporting a loop.
    fn expand_aliases(&mut self, mut line: String) -> Option<String> {
        for _ in 0..=MOST_ALIASES {
            let (_, name, rest) = split(&line);
            let Some(meaning) = self.aliases.get(name) else { return Some(line) };
            line = format!("!{meaning} {rest}");
        }
        self.world.error(&format!("!Alias loop in '{line}'.  Ignored.\n"));
        None
    }

    /// A fault in a directive is reported here, so that the input being read is not lost.
    pub(super) fn directive(&mut self, line: &str, place: Option<Place>) -> Outcome<Sequel> {
        let Some(line) = self.expand_aliases(line.trim_end().to_owned()) else {
            return Ok(Sequel::GoOn);
        };
        let (start, name, text) = split(&line);
        let settings = self.world.settings;
        let exists = match name {
            "edit" => settings.edit_directive,
            // An old script that says this expects the classic reply, and not a page of text.
            "help" => !settings.silent || (start == "!help" && !text.is_empty()),
            _ => true,
        };
        let arguments = Arguments { text, place };
        match DIRECTIVES
            .iter()
            .find(|(known, _)| exists && known[1..] == *name)
            .map(|(_, directive)| directive)
        {
            None => self.unknown_directive(start, name),
            Some(Directive::Clear) => return Ok(Sequel::Clear),
            Some(Directive::Edit) => return Ok(Sequel::Edit),
            Some(Directive::Toggle(toggle)) => match arguments.words().next() {
                Some(word @ ("on" | "off")) => *toggle(self) = word == "on",
                _ => {
                    let state = if *toggle(self) { "on" } else { "off" };
                    self.world.notice(&format!("!value is {state}\n"));
                }
            },
            Some(Directive::Command(command)) => {
                let level = self.machine.level();
                match command(self, &arguments) {
                    Err(fault) if fault.is_stop() => {
                        return Err(fault);
                    }
                    Err(fault) => self.recover(fault, level, arguments.place),
                    Ok(()) => {}
                }
            }
        }
        self.update_hooks();
        Ok(Sequel::GoOn)
    }

    fn unknown_directive(&mut self, start: &str, name: &str) {
        self.world.error(&format!("Unknown compiler directive \"{start}\" ignored\n"));
        let known = directive_names().map(|known| &known[1..]).filter(|known| *known != name);
        let hint = match nearest_name(name, known) {
            _ if start.starts_with("!=") => Some(hints::UNEQUAL.to_owned()),
            meant => meant.map(|meant| format!("Did you mean `!{meant}`?")),
        };
        hint.into_iter().for_each(|hint| self.world.host.advise(hint));
    }
}
