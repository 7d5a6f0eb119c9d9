//! The keys, clicks and pastes that have arrived and were not yet acted on.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::sessions::BRIEF_RUN;
use crate::ide::event::Event;
use crate::ide::key::Code;

/// So many keys at once are a paste that the terminal did not mark as one.
const BURST: usize = 64;
/// A long paste arrives in pieces. Text that follows one this soon is the next.
const BURST_GAP: Duration = Duration::from_millis(30);

#[derive(Default)]
pub(super) struct Backlog {
    events: VecDeque<Event>,
    /// For each interrupt among the events: its place in the count, and when it must wait no more.
    interrupts: VecDeque<(usize, Instant)>,
    taken: usize,
    is_burst: bool,
    last_taken: Option<Instant>,
}

impl Backlog {
    pub fn push(&mut self, event: Event, is_interrupt: bool) {
        if is_interrupt {
            self.interrupts.push_back((self.taken + self.events.len(), Instant::now() + BRIEF_RUN));
        }
        let is_soon = || self.last_taken.is_some_and(|time| time.elapsed() < BURST_GAP);
        self.is_burst &= !self.is_empty() || typed(&event).is_some() && is_soon();
        self.is_burst |= self.events.len() >= BURST;
        self.events.push_back(event);
    }

    pub fn pop(&mut self) -> Option<Event> {
        let event = self.events.pop_front()?;
        self.interrupts.pop_front_if(|(place, _)| *place == self.taken);
        (self.taken, self.last_taken) = (self.taken + 1, Some(Instant::now()));
        Some(event)
    }

    /// In a burst, the text that the next keys type, if they type any.
    pub fn pop_burst(&mut self) -> Option<String> {
        let mut text = String::new();
        while let Some(character) = self.events.front().filter(|_| self.is_burst).and_then(typed) {
            text.push(character);
            self.pop();
        }
        (!text.is_empty()).then_some(text)
    }

    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    /// Whether the keys came faster than anyone types.
    pub fn is_burst(&self) -> bool {
        self.is_burst
    }

    /// When the keys before the first interrupt must stop waiting for runs, so that it is reached.
    pub fn deadline(&self) -> Option<Instant> {
        let &(place, deadline) = self.interrupts.front()?;
        Some(if place == self.taken { deadline - BRIEF_RUN } else { deadline })
    }
}

fn typed(event: &Event) -> Option<char> {
    let Event::Key(key) = event else { return None };
    match key.code {
        _ if key.is_return() => Some('\n'),
        Code::Tab if !key.shift => Some('\t'),
        _ => key.character(),
    }
}
