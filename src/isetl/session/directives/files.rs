//! The directives that read and write source text.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::{Arguments, Session};
use crate::engine::{Origin, Waiting};
use crate::isetl::documents::LIBRARY;
use crate::isetl::input::{OpenFile, Reading, Role, Source};
use crate::isetl::value::{Failure, Fault, Outcome, Value};
use crate::isetl::world::Ask;
use crate::{limits, text};

const MOST_INCLUDES: usize = 1000;

pub fn include(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    let (world, name) = (&mut session.world, arguments.words().next().unwrap_or(""));
    if world.input.is_data {
        return session.say("\n!Warning: Can't include during read...from...\n\n");
    }
    if world.input.sources.iter().filter(|source| source.role() == Role::Include).count()
        >= MOST_INCLUDES
    {
        world.close_includes();
        return Err(Fault::message("Includes too deeply nested"));
    }
    world.flush_files()?;
    let built_in =
        LIBRARY.iter().find(|library| name.strip_suffix(".stl").unwrap_or(name) == library.title);
    let found = world.settings.access.read_text(Path::new(name)).or_else(|error| match built_in {
        Some(library) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::IsADirectory) => {
            Ok((PathBuf::from(name), library.text.to_owned()))
        }
        _ => Err(error),
    });
    limits::poll()?;
    match found {
        Ok((path, text)) => {
            world.input.sources.push(Source::File(OpenFile::new(name, &path, text, Role::Include)))
        }
        Err(error) => world.cannot_open(name, &error, arguments.place.clone()),
    }
    Ok(())
}

pub fn record(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    let was_on = session.world.record.take().is_some();
    let Some(name) = arguments.words().next() else {
        return session.say(if was_on { "! Recording off\n" } else { "! Recording stays off\n" });
    };
    if was_on {
        session.say("! Previous record closed\n")?;
    }
    match session.world.open_for_writing(name, false) {
        Ok(file) => {
            session.world.record = Some((name.to_owned(), file));
            session.world.notice(&format!("! Recording on '{name}'\n"));
        }
        Err(error) => session.world.cannot_open(name, &error, arguments.place.clone()),
    }
    Ok(())
}

pub fn print_source(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    const TO_SCREEN: &str = "!pp to standard output\n";
    let mut words = arguments.words();
    let Some(name) = words.next() else {
        session.listing_file = None;
        return session.say(TO_SCREEN);
    };
    session.listing_file = words.next().map(str::to_owned).or(session.listing_file.take());
    let value = session.names.find(name).map(|symbol| session.machine.global(symbol));
    let Some(source) = value.and_then(Value::routine).map(|routine| routine.source()) else {
        session.world.error(&format!("!'{name}' is not a printable function\n"));
        return Ok(());
    };
    if let Some(path) = session.listing_file.clone() {
        let appended = session
            .world
            .open_for_writing(&path, false)
            .and_then(|mut file| file.write_all(source.as_bytes()));
        let Err(error) = appended else { return session.say(&format!("!'{name}' appended\n")) };
        let classic = format!("!can't append to {path}");
        session.world.complain(
            &classic,
            format!("{classic}: {}", text::describe(&error)),
            arguments.place.clone(),
        );
        session.listing_file = None;
        session.say(TO_SCREEN)?;
    }
    session.world.write(None, &source)
}

impl Session<'_> {
    /// `!edit`: lets the user mend the text of the unfinished input, and puts it back to be read.
    pub(in crate::isetl::session) fn edit(&mut self, typed: &str) -> Outcome<()> {
        let mut text = typed.trim().to_owned();
        let origin: Origin = self.world.input.current.line.origin.clone();
        loop {
            self.world.notice(&format!("{text}\n"));
            let old = self.answer("Find: ")?;
            if old.is_empty() {
                break;
            } else if text.contains(&old) {
                text = text.replacen(&old, &self.answer("Replace with: ")?, 1);
            } else {
                self.world.error(&format!("!'{old}' not found\n"));
            }
        }
        let lines = text
            .lines()
            .rev()
            .map(|line| Reading::new(format!("{line}\n"), origin.clone(), Role::Keyboard));
        self.world.input.sources.extend(lines.map(Source::Edited));
        Ok(())
    }

    fn answer(&mut self, prompt: &'static str) -> Outcome<String> {
        let reading = self.next_line(Ask::Always(prompt, Waiting::Data))?.ok_or(Failure::Quit)?;
        Ok(reading.rest().trim_end_matches('\n').to_owned())
    }
}
