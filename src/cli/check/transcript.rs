//! The lines of a saved transcript. Only prompts mark inputs there, and not all inputs have one.

use std::collections::HashMap;

use crate::engine::Language;
use crate::text::SESSION_MARK;

/// How many later copies of a line are tried as its echo. Only blank lines have many.
const MOST_ECHOES_TRIED: usize = 1000;

/// The parts of `saved` that ran in sessions of their own, each with the count of lines before it.
pub fn sessions(saved: &str) -> Vec<(usize, &str)> {
    let (mut parts, mut lines_before, mut start) = (Vec::new(), 0, 0);
    for (mark, _) in saved.match_indices(&format!("\n{SESSION_MARK}\n")) {
        let part = &saved[start..mark];
        // With no line end, a last input counts as never sent. It has no answer to compare.
        parts.push((lines_before, part.trim_end_matches('\n')));
        lines_before += part.matches('\n').count();
        start = mark;
    }
    parts.push((lines_before, &saved[start..]));
    parts
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub whole: &'a str,
    /// What follows the prompt.
    pub text: &'a str,
}

impl Line<'_> {
    pub fn has_prompt(self) -> bool {
        self.text.len() < self.whole.len()
    }

    pub fn is_blank(self) -> bool {
        self.text.trim().is_empty()
    }
}

pub struct Transcript<'a> {
    pub lines: Vec<Line<'a>>,
    prompted: Vec<usize>,
    /// The places of each text, blanks around it aside.
    places: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Transcript<'a> {
    pub fn new(saved: &'a str, language: &dyn Language) -> Self {
        let line = |whole: &'a str| Line { whole, text: &whole[language.prompt_length(whole)..] };
        let mut lines: Vec<_> = saved.lines().map(line).collect();
        // The last prompt still waits. What stands after it with no line end was never sent.
        lines.pop_if(|last| last.has_prompt() && (last.is_blank() || !saved.ends_with('\n')));
        let prompted = (0..lines.len()).filter(|&at| lines[at].has_prompt()).collect();
        let mut places = HashMap::<_, Vec<_>>::new();
        for (at, line) in lines.iter().enumerate() {
            places.entry(line.text.trim()).or_default().push(at);
        }
        Self { lines, prompted, places }
    }

    /// The first line from `from` on that has a prompt, or else the end.
    pub fn next_prompt(&self, from: usize) -> usize {
        let next = self.prompted.get(self.prompted.partition_point(|&at| at < from));
        next.copied().unwrap_or(self.lines.len())
    }

    /// Whether line `at` repeats an earlier one, as the echo of an earlier region does.
    pub fn is_repeat(&self, at: usize) -> bool {
        !self.lines[at].is_blank() && self.places[self.key(at)][0] < at
    }

    /// Where the echo may start of a region that runs from line `first` up to that echo.
    ///
    /// Text that is pasted or read in at the end stays there unrun, and its echo follows. The first
    /// echoed line has no prompt, since the prompt went before the region.
    pub fn echoes_of(&self, first: usize) -> impl Iterator<Item = usize> {
        let places = &self.places[self.key(first)];
        // A file that is read in starts with an empty line, which echoes nothing.
        let shortest = first + usize::from(self.lines[first].is_blank());
        let later = places[places.partition_point(|&at| at <= shortest)..].iter().copied();
        let unprompted = later.take(MOST_ECHOES_TRIED).filter(|&at| !self.lines[at].has_prompt());
        unprompted.filter(move |&echo| self.is_echoed(first, echo))
    }

    fn is_echoed(&self, first: usize, echo: usize) -> bool {
        let next_echo = |last: usize, line: usize| {
            // A continuation line or raw data may be asked for with no prompt.
            let choices = [self.next_prompt(last + 1), last + 1];
            let fits = |&at: &usize| at < self.lines.len() && self.key(at) == self.key(line);
            choices.into_iter().find(fits)
        };
        // A region that ends on the waiting prompt lies above it, and its lines have run before.
        let last = self.lines[echo - 1];
        let ran_before = echo - 1 > first && last.has_prompt() && last.is_blank();
        !ran_before && (first + 1..echo).try_fold(echo, next_echo).is_some()
    }

    fn key(&self, at: usize) -> &'a str {
        self.lines[at].text.trim()
    }
}
