//! Telling the journal what changes, and bringing back what an earlier start left in it.

use std::io;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use super::sessions::Region;
use super::windows::Window;
use super::{App, Outcome};
use crate::engine::Tone;
use crate::ide::journal::{self, Journal, Saved, Store, Work};
use crate::ide::transcript::{Kind, Line};
use crate::text::{self, TextFile};

/// How long changes gather. The journal's own writer needs the rest of the second.
const GATHERING: Duration = Duration::from_millis(200);
/// How long after telling the journal to ask whether it could write.
const VERDICT: Duration = Duration::from_secs(1);

/// A kind's index here is its number in journals, so the order never changes.
const KINDS: [Kind; 4] = [
    Kind::Input,
    Kind::Output(Tone::Result),
    Kind::Output(Tone::Error),
    Kind::Output(Tone::Notice),
];

fn stored(line: &Line) -> journal::Line {
    let kind = match line.kind {
        Kind::Queued => Kind::Input,
        Kind::Fold(_) => Kind::Output(Tone::Notice),
        kind => kind,
    };
    let kind = KINDS.iter().position(|known| *known == kind).unwrap_or(0) as u8;
    journal::Line { kind, text: line.text.clone() }
}

fn stored_window(window: &Window) -> journal::Window {
    journal::Window {
        path: window.place(),
        fingerprint: window.file.as_ref().and_then(|file| file.fingerprint),
        lines: window.editor.text.lines().to_vec(),
    }
}

pub(super) struct Keeper {
    store: Option<Store>,
    /// Why work is not being kept.
    trouble: Option<io::Error>,
    /// Begun once there is work to keep.
    journal: Option<Journal>,
    language: usize,
    /// The id and version of each window that the journal holds.
    windows: Vec<(u32, u64)>,
    next_write: Option<Instant>,
    next_check: Option<Instant>,
}

impl Keeper {
    pub fn new(store: io::Result<Store>) -> Self {
        Self {
            store: store.as_ref().ok().cloned(),
            trouble: store.err(),
            journal: None,
            language: 0,
            windows: Vec::new(),
            next_write: None,
            next_check: None,
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.next_write.or(self.next_check)
    }
}

fn age(time: SystemTime) -> String {
    match time.elapsed().unwrap_or_default().as_secs() / 60 {
        0..2 => "a moment".to_owned(),
        minutes @ ..120 => format!("{minutes} minutes"),
        minutes @ ..2880 => format!("{} hours", minutes / 60),
        minutes => format!("{} days", minutes / 1440),
    }
}

impl App {
    fn unsaved_windows(&self) -> Vec<(u32, u64)> {
        let unsaved = self.windows.iter().filter(|window| window.is_modified());
        unsaved.map(|window| (window.id, window.editor.text.version())).collect()
    }

    fn journal_is_behind(&self) -> bool {
        let transcript = &self.transcript.text;
        let worth_keeping = transcript.was_used() || self.keeper.journal.is_some();
        self.keeper.store.is_some()
            && (worth_keeping && !transcript.dirty.is_empty()
                || self.unsaved_windows() != self.keeper.windows)
    }

    pub(super) fn keep_journal(&mut self) {
        let now = Instant::now();
        if self.keeper.next_write.take_if(|due| *due <= now).is_some() {
            self.write_journal();
            self.keeper.next_check = Some(now + VERDICT);
        } else if self.keeper.next_write.is_none() && self.journal_is_behind() {
            self.keeper.next_write = Some(now + GATHERING);
        }
        self.keeper.next_check.take_if(|due| *due <= now);
        if let Some(verdict) = self.keeper.journal.as_ref().and_then(Journal::take_verdict) {
            (self.keeper.trouble, self.stale) = (verdict.err(), true);
        }
    }

    /// Stands for as long as a crash would lose work. A message would go with the next key.
    pub fn journal_warning(&self) -> Option<String> {
        let cause = text::describe(self.keeper.trouble.as_ref()?);
        Some(format!("Save often, as no copy can be kept for recovery: {cause}"))
    }

    fn write_journal(&mut self) {
        let (unsaved, runs) = (self.unsaved_windows(), self.transcript.text.dirty.take());
        let (lines, keeper) = (self.transcript.text.lines(), &mut self.keeper);
        let command = self.sessions.language().profile().command;
        let Some(journal) = &mut keeper.journal else { return self.start_journal() };
        for run in runs {
            journal.splice(
                run.first,
                run.before,
                lines[run.first..][..run.now].iter().map(stored).collect(),
            );
        }
        if std::mem::replace(&mut keeper.language, self.sessions.current) != self.sessions.current {
            journal.set_language(command);
        }
        for &(id, _) in
            keeper.windows.iter().filter(|kept| unsaved.iter().all(|window| window.0 != kept.0))
        {
            journal.drop_window(id);
        }
        for window in self.windows.iter().filter(|window| window.is_modified()) {
            if !keeper.windows.contains(&(window.id, window.editor.text.version())) {
                journal.set_window(window.id, stored_window(window));
            }
        }
        keeper.windows = unsaved;
    }

    /// After a failure, the next change tries again.
    fn start_journal(&mut self) {
        let Some(store) = &self.keeper.store else { return };
        let copy = |window: &Window| (window.id, stored_window(window));
        let started = store.start(Work {
            language: self.sessions.language().profile().command.to_owned(),
            transcript: self.transcript.text.lines().iter().map(stored).collect(),
            windows: self.windows.iter().filter(|window| window.is_modified()).map(copy).collect(),
        });
        (self.keeper.windows, self.keeper.language) =
            (self.unsaved_windows(), self.sessions.current);
        self.stale |= self.keeper.trouble.is_some() != started.is_err();
        (self.keeper.journal, self.keeper.trouble) = match started {
            Ok(journal) => (Some(journal), None),
            Err(error) => (None, Some(error)),
        };
    }

    pub fn flush_journal(&mut self) {
        if self.journal_is_behind() {
            self.write_journal();
        }
    }

    /// After a normal exit the work stays for `--resume`, and is not offered.
    pub fn close_journal(&mut self) {
        self.flush_journal();
        if let Some(journal) = self.keeper.journal.take() {
            journal.close();
        }
    }

    pub(super) fn recover(&mut self, resume: bool) {
        let store = self.keeper.store.as_ref();
        if !resume {
            return self.offer(store.map(Store::crashed).unwrap_or_default());
        }
        let outcome = match store.and_then(Store::latest) {
            Some(saved) => self.restore(saved),
            None => Err("There is no transcript to resume".into()),
        };
        self.conclude(outcome);
    }

    /// Asks about each in turn. ESC leaves them for the next start.
    fn offer(&mut self, mut crashed: Vec<Saved>) {
        if crashed.is_empty() {
            return;
        }
        let saved = crashed.remove(0);
        let files = match saved.work.windows.len() {
            0 => String::new(),
            1 => " and an unsaved file".to_owned(),
            count => format!(" and {count} unsaved files"),
        };
        let question = format!(
            "A session ended without Quit {} ago.\nIt left a transcript of {} lines{files}.\n\nRecover that work?",
            age(saved.modified),
            saved.work.transcript.len(),
        );
        self.choose(question, "yn", move |app, letter| {
            app.offer(crashed);
            if letter == 'y' {
                return app.restore(saved);
            }
            saved.retire();
            Ok(())
        });
    }

    /// Puts the old transcript above the new one. Nothing is run.
    fn restore(&mut self, mut saved: Saved) -> Outcome {
        let work = std::mem::take(&mut saved.work);
        let known = self
            .sessions
            .languages
            .iter()
            .position(|language| language.profile().command == work.language);
        let language = known.unwrap_or(self.sessions.current);
        let line = |line: journal::Line| {
            let kind = KINDS.get(usize::from(line.kind)).copied().unwrap_or_default();
            Line { text: line.text, kind, language: language as u8, ..Line::default() }
        };
        let mut lines: Vec<Line> = work.transcript.into_iter().map(line).collect();
        lines.pop_if(|last| {
            self.sessions.languages[language].prompt_length(&last.text) == last.text.len()
        });
        let kind = Kind::Output(Tone::Notice);
        lines.extend(["", text::SESSION_MARK, ""].map(|text| Line {
            text: text.to_owned(),
            kind,
            ..Line::default()
        }));
        self.transcript.insert_lines(0, lines);
        self.transcript.text.count_as_used();
        for window in work.windows.into_values() {
            self.restore_window(window)?;
            if let Some(untitled) = self.window().filter(|window| window.file.is_none()) {
                untitled.language = language;
            }
        }
        if language != self.sessions.current {
            self.queue(Region { language, ..self.region_of([]) });
        }
        // A new journal is on the disk before the old one goes.
        let earlier = self.keeper.journal.take();
        self.write_journal();
        if self.keeper.journal.is_some() {
            earlier.into_iter().for_each(Journal::close);
            saved.retire();
        }
        self.say(Tone::Notice, "The earlier transcript is above the banner");
        Ok(())
    }

    /// The window opens on the file, and the recovered text is an edit of that.
    fn restore_window(&mut self, window: journal::Window) -> Outcome {
        let open = |path: PathBuf| {
            let (mut file, text) =
                TextFile::open(&path).unwrap_or_else(|_| (TextFile::new(&path), String::new()));
            // A file that has changed since the window saw it stays unseen, so that saving asks.
            let found = std::mem::replace(&mut file.fingerprint, window.fingerprint);
            (file, if found == window.fingerprint { text } else { String::new() })
        };
        if let Some(path) = &window.path {
            self.windows
                .retain(|other| other.is_modified() || other.place().as_ref() != Some(path));
            (self.shown, self.in_file) = (0, false);
        }
        let (file, text) = window.path.map(open).unzip();
        self.add_window("recovered", file, &text.unwrap_or_default())?;
        Ok(self.editor().replace_all(&window.lines.join("\n"))?)
    }
}

/// A closed terminal loses nothing. After a panic the text may be torn, so the last write stands.
impl Drop for App {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.flush_journal();
        }
    }
}
