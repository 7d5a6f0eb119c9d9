//! The directives about memory.

use super::{Arguments, Session};
use crate::isetl::value::Outcome;
use crate::limits;

/// This much counts as in use, so that the small limits of old init files lower nothing.
const LEAST_IN_USE: usize = 64 << 20;

fn figure(arguments: &Arguments) -> Option<usize> {
    let digits =
        arguments.words().next().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(digits.parse().unwrap_or(usize::MAX))
}

fn in_use(session: &Session) -> usize {
    session.allocated.max(LEAST_IN_USE).min(limits::memory_limit()).max(limits::memory_used())
}

fn show(session: &mut Session, label: &str) -> Outcome<()> {
    session.say(&format!(
        "Current GC memory = {}, {label} = {}\n",
        in_use(session),
        limits::memory_limit()
    ))
}

pub fn memory(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    let Some(wanted) = figure(arguments) else { return show(session, "Limit") };
    let most = if session.world.settings.memory_fixed {
        limits::memory_limit()
    } else {
        limits::memory_ceiling()
    };
    if wanted > in_use(session) {
        limits::set_memory_limit(wanted.min(most));
    }
    show(session, "New Limit")
}

pub fn allocate(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    session.allocated =
        session.allocated.max(figure(arguments).unwrap_or(0).min(limits::memory_limit()));
    show(session, "Limit")
}

impl Session<'_> {
    /// What `!gc on` says after each input.
    pub(in crate::isetl::session) fn report_memory(&mut self) {
        let (used, limit) = (limits::memory_used(), limits::memory_limit());
        let collections = self.machine.collector.collections;
        self.world.notice(&format!(
            "! Memory: {used} of {limit} bytes in use; searches for cycles: {collections}\n"
        ));
    }
}
