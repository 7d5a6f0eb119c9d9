//! The directives about names: locks, watches, listings and aliases.

use super::{Arguments, Session};
use crate::isetl::builtins;
use crate::isetl::syntax::{Symbol, is_name};
use crate::isetl::value::{Outcome, Value};

const NAMES_TO_A_LINE: usize = 5;

fn mark(
    session: &mut Session,
    names: &Arguments,
    reply: &str,
    change: fn(&mut Session, Symbol) -> bool,
) -> Outcome<()> {
    for word in names.words() {
        if !is_name(word) {
            session.world.error(&format!("!'{word}' not an id\n"));
            continue;
        }
        let symbol = session.names.intern(word);
        change(session, symbol);
        if session.world.chatters() {
            session.world.notice(&format!("!'{word}' {reply}\n"));
        }
    }
    Ok(())
}

pub fn lock(session: &mut Session, names: &Arguments) -> Outcome<()> {
    mark(session, names, "locked", |session, symbol| session.locked.insert(symbol))
}

pub fn unlock(session: &mut Session, names: &Arguments) -> Outcome<()> {
    mark(session, names, "unlocked", |session, symbol| session.locked.remove(&symbol))
}

pub fn watch(session: &mut Session, names: &Arguments) -> Outcome<()> {
    mark(session, names, "watched", |session, symbol| session.debugger.watched.insert(symbol))
}

pub fn unwatch(session: &mut Session, names: &Arguments) -> Outcome<()> {
    mark(session, names, "unwatched", |session, symbol| session.debugger.watched.remove(&symbol))
}

fn list(session: &mut Session, defined: bool, locked: bool) -> Outcome<()> {
    let is_listed = |&symbol: &Symbol| {
        let value = session.machine.global(symbol);
        let is_new = matches!(value, Value::Predefined(func) if builtins::ALL[func.index].0.is_new);
        value.is_om() != defined
            && session.locked.contains(&symbol) == locked
            && !(is_new && builtins::is_own_name(value, session.names.text(symbol)))
    };
    let mut names: Vec<&str> = session
        .names
        .symbols()
        .filter(is_listed)
        .map(|symbol| &**session.names.text(symbol))
        .collect();
    names.sort_unstable();
    let after = |at: usize| if (at + 1).is_multiple_of(NAMES_TO_A_LINE) { "\n" } else { "\t" };
    let text: String =
        names.into_iter().enumerate().flat_map(|(at, name)| [name, after(at)]).collect();
    session.say(&format!("{text}\n!dump complete\n"))
}

pub fn ids(session: &mut Session, _: &Arguments) -> Outcome<()> {
    list(session, true, false)
}

pub fn locked(session: &mut Session, _: &Arguments) -> Outcome<()> {
    list(session, true, true)
}

pub fn oms(session: &mut Session, _: &Arguments) -> Outcome<()> {
    list(session, false, false)
}

pub fn alias(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    let Some(name) = arguments.words().next() else { return Ok(()) };
    let meaning = arguments.text[name.len()..].trim_start();
    match session.aliases.insert(name.to_owned(), meaning.to_owned()) {
        Some(_) => session.say(&format!("!Duplicate alias '{name}' replaces old definition\n")),
        None => Ok(()),
    }
}
