//! The input and output statements.

use std::mem::{replace, swap};
use std::rc::Rc;

use super::Session;
use super::inspect::Inspector;
use super::reading::Purpose;
use crate::isetl::code::{CurrentLine, Reg};
use crate::isetl::format::{Breaker, write_formatted, write_value};
use crate::isetl::input::Stream;
use crate::isetl::ops::arithmetic;
use crate::isetl::syntax::ast::Input;
use crate::isetl::value::{Failure, Fault, File, FileState, Outcome, Value};
use crate::number::integer;

/// What a word that `readf` has taken stands for.
fn word_value(word: &str) -> Outcome {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (whole, fraction) =
        unsigned.split_once('.').map_or((unsigned, None), |(whole, rest)| (whole, Some(rest)));
    if !whole.is_empty() && is_digits(whole) {
        if fraction.is_none() {
            let size = whole.parse().map_or_else(
                |_| integer::from_decimal(whole).map(Value::from),
                |n| Ok(Value::Int(n)),
            )?;
            return Ok(if word.starts_with('-') {
                arithmetic::negated(&size).into()
            } else {
                size
            });
        } else if let Ok(x) = word.replace(['f', 'F'], "e").parse::<f64>() {
            return Ok(x.into());
        }
    }
    Ok(Value::string(word)?)
}

impl Session<'_> {
    pub(super) fn print(&mut self, value: &Value, file: Option<&File>) -> Outcome<()> {
        let style = self.world.style();
        let mut output = |text: &str| self.world.write(file, text);
        let mut breaker = Breaker::new(style.width, &mut output);
        write_value(value, style, &mut breaker)?;
        breaker.finish()
    }

    pub(super) fn write(
        &mut self,
        items: &[Value],
        formatted: bool,
        line_end: bool,
        file: Option<Value>,
    ) -> Outcome<()> {
        let file = match file {
            Some(Value::File(file))
                if matches!(*file.state.borrow(), FileState::Writing(_) | FileState::Screen) =>
            {
                Some(file)
            }
            Some(other) => return Err(Failure::CannotWrite(other).into()),
            None => None,
        };
        if !formatted {
            return items.iter().try_for_each(|item| self.print(item, file.as_deref()));
        }
        let style = self.world.style();
        let mut output = |text: &str| self.world.write(file.as_deref(), text);
        for [item, format] in items.as_chunks().0 {
            write_formatted(item, format, style, &mut output)?;
        }
        if line_end { output("\n") } else { Ok(()) }
    }

    fn file_to_read(&self, register: Option<Reg>) -> Outcome<Option<Rc<File>>> {
        match register.map(|register| self.machine.register(register)) {
            Some(Value::File(file))
                if matches!(*file.state.borrow(), FileState::Reading { .. }) =>
            {
                Ok(Some(file.clone()))
            }
            Some(other) => Err(Failure::CannotRead(other.clone()).into()),
            None => Ok(None),
        }
    }

    /// Makes the file the input while `read` runs, which tells whether it passed the end.
    fn reading_from<T>(
        &mut self,
        file: Option<&File>,
        read: impl FnOnce(&mut Self) -> Outcome<(T, bool)>,
    ) -> Outcome<T> {
        let Some(file) = file else { return read(self).map(|(result, _)| result) };
        let exchange = |input: &mut Stream, ended: bool| {
            if let FileState::Reading { stream, past_end } = &mut *file.state.borrow_mut() {
                swap(stream, input);
                *past_end |= ended;
            }
        };
        // The program's own stream waits here, where a directive that closes the file cannot lose it.
        let program = replace(&mut self.world.input, Stream::new(Vec::new(), false, true));
        exchange(&mut self.world.input, false);
        let outcome = read(self);
        exchange(&mut self.world.input, matches!(outcome, Ok((_, true))));
        self.world.input = program;
        outcome.map(|(result, _)| result)
    }

    pub(super) fn read(&mut self, file: Option<Reg>) -> Outcome {
        let file = self.file_to_read(file)?;
        self.machine.set_line(CurrentLine::Cleared);
        loop {
            let read = self.reading_from(file.as_deref(), |session| {
                let read = session.read_input(Purpose::Data)?;
                let ended = read.is_none();
                Ok((read, ended))
            });
            let read = match read {
                Ok(Some(read)) => read,
                Ok(None) if file.is_some() => return Ok(Value::Om),
                Ok(None) => return Err(Fault::message("No input is left for read")),
                Err(fault) => {
                    if matches!(*fault.0, Failure::Abandoned) {
                        self.world.input.current.drop_rest();
                        self.world.close_includes();
                    }
                    return Err(fault);
                }
            };
            if !matches!(read.input, Input::Expression(_)) {
                return Err(Fault::message("Input must be an expression"));
            }
            // An input that was rejected has not run, so the `read` is still waiting.
            if let Some(value) = self.evaluate(read)? {
                return Ok(value);
            }
        }
    }

    pub(super) fn read_raw(&mut self, file: Option<Reg>, format: Reg, is_last: bool) -> Outcome {
        let file = self.file_to_read(file)?;
        let format = match self.machine.register(format) {
            absent if absent.is_om() => 0,
            other => other.as_clamped_int().ok_or_else(|| Fault::message("Bad format in readf"))?,
        };
        let text = self.reading_from(file.as_deref(), |session| {
            let text = session.take_characters(format)?;
            let ended = is_last && text.is_empty();
            Ok((text, ended))
        })?;
        if format < 0 { Ok(Value::string(&text)?) } else { word_value(&text) }
    }

    /// A negative format takes that many characters. Any other takes a word, no longer if positive.
    fn take_characters(&mut self, format: i64) -> Outcome<String> {
        let inspector = Inspector::new(&self.machine, &self.names, &self.world);
        let mut next = |wanted: fn(char) -> bool| self.world.next_character(&inspector, wanted);
        let (is_word, limit) =
            (format >= 0, if format == 0 { u64::MAX } else { format.unsigned_abs() });
        while is_word && next(char::is_whitespace)?.is_some() {}
        let mut text = String::new();
        for _ in 0..limit {
            match next(if is_word { |c| !c.is_whitespace() } else { |_| true })? {
                Some(c) => text.push(c),
                None => break,
            }
        }
        if is_word && !text.is_empty() {
            next(char::is_whitespace)?;
        }
        Ok(text)
    }
}
