//! Watching, stepping and tracing. Only hooked code comes here.

use hashbrown::HashSet;

use super::Session;
use super::reading::Purpose;
use super::wording::Phrase;
use crate::engine::{Tone, Waiting};
use crate::isetl::code::{CurrentLine, Op, Place, Reg, Shape};
use crate::isetl::syntax::{Lines, Symbol};
use crate::isetl::value::{Applied, Code, Failure, Outcome, Routine, Value};
use crate::isetl::world::Ask;
use crate::limits;

#[derive(Default)]
pub(super) struct Debugger {
    pub watched: HashSet<Symbol>,
    pub slow: bool,
    /// After `l`: calls deeper than this do not stop.
    leap_depth: Option<usize>,
    /// The input of an `e` is running, which never stops.
    evaluating: bool,
}

impl Debugger {
    pub fn start_input(&mut self) {
        self.leap_depth = None;
    }
}

impl Session<'_> {
    /// To be called when watching, stepping or tracing has been turned on or off.
    pub(super) fn update_hooks(&mut self) {
        self.machine.hooked =
            self.debugger.slow || self.machine.tracing || !self.debugger.watched.is_empty();
    }

    pub(super) fn step(&mut self, lines: &Lines, line: u32) -> Outcome<()> {
        self.machine.set_line(CurrentLine::At(line));
        let (debugger, depth) = (&mut self.debugger, self.machine.depth());
        if !debugger.slow
            || debugger.evaluating
            || debugger.leap_depth.is_some_and(|leap| depth > leap)
        {
            return Ok(());
        }
        debugger.leap_depth = debugger.leap_depth.and(Some(depth));
        let line = &lines[line as usize];
        self.world.notice(&format!("\n*** {}\n\n", line.content()));
        loop {
            self.world.input.current.drop_rest();
            let ask = Ask::Always("?>", Waiting::Step(Some(line.origin.clone())));
            let command = self.next_line(ask)?.ok_or(Failure::Quit)?;
            match command.rest().trim_start().chars().next() {
                None => return Ok(()),
                Some('f') => {
                    self.debugger.slow = false;
                    self.update_hooks();
                    return Ok(());
                }
                Some('l') => self.debugger.leap_depth = Some(depth),
                Some('c') => self.debugger.leap_depth = None,
                Some('e') => self.evaluate_here()?,
                Some(other) => self.world.error(&format!("'{other}' not recognized\n")),
            }
        }
    }

    /// An error in the input abandons only that input.
    fn evaluate_here(&mut self) -> Outcome<()> {
        let read = self.read_input(Purpose::Debugger)?.ok_or(Failure::Quit)?;
        let level = self.machine.level();
        self.debugger.evaluating = true;
        let outcome = self.run_and_print(read);
        self.debugger.evaluating = false;
        match outcome {
            Err(fault) if !fault.is_stop() => {
                self.recover(fault, level, None);
                Ok(())
            }
            other => other,
        }
    }

    /// The start of a watch line, if the name is watched.
    fn watch_line(&self, symbol: Symbol, words: impl FnOnce(&str) -> String) -> Option<Phrase> {
        let is_watched = self.debugger.watched.contains(&symbol);
        is_watched.then(|| Phrase::default().text(format!("! {}", words(self.names.text(symbol)))))
    }

    /// A pointer shows as what it points to.
    fn watched_value(&self, register: Reg) -> Value {
        self.machine
            .follow(self.machine.register(register).clone(), self.world.rules)
            .unwrap_or_default()
    }

    fn finish_watch_line(&mut self, line: Option<Phrase>, value: Reg) -> Outcome<()> {
        line.map_or(Ok(()), |line| {
            self.write_phrase(Tone::Notice, &line.value(&self.watched_value(value)))
        })
    }

    pub(super) fn assigning(&mut self, place: &Place, value: Reg) -> Outcome<()> {
        let (symbol, mut path) = match (place.symbol, self.machine.value_at(place.root)) {
            (Some(symbol), _) => (symbol, Vec::new()),
            (None, Value::Pointer(pointer)) => (pointer.name.symbol, pointer.path.clone()),
            _ => return Ok(()),
        };
        let Some(line) = self.watch_line(symbol, str::to_owned) else { return Ok(()) };
        path.extend(place.path.iter().map(|&step| self.machine.selector(step, false)));
        let line = path.iter().fold(line, |line, selector| line.applied(&selector.into()));
        self.finish_watch_line(Some(line.text(" := ")), value)
    }

    pub(super) fn parameter(&mut self, symbol: Symbol, value: Reg) -> Outcome<()> {
        self.finish_watch_line(
            self.watch_line(symbol, |name| format!("parameter {name} := ")),
            value,
        )
    }

    /// Gives whether a user's func is about to run.
    pub(super) fn evaluating(&mut self, symbol: Symbol, window: Reg, shape: Shape) -> Outcome {
        let Some(line) = self.watch_line(symbol, |name| format!("Evaluate: {name}")) else {
            return Ok(Value::False);
        };
        let operand = |at| self.watched_value(window.plus(at));
        let applied = match shape {
            Shape::Point(count) => Applied::Arguments((1..=count).map(operand).collect()),
            Shape::Images(count) => Applied::ImageArguments((1..=count).map(operand).collect()),
            Shape::Slice { low, high } => {
                Applied::Slice(low.then(|| operand(1)), high.then(|| operand(2)))
            }
        };
        self.write_phrase(Tone::Notice, &line.applied(&applied))?;
        Ok(Value::from(match (self.machine.register(window), applied) {
            (Value::Patched(patched), Applied::Arguments(arguments)) => {
                patched.stored(&arguments, self.world.rules.origin).is_none()
            }
            (subject, _) => matches!(subject, Value::Func(_)),
        }))
    }

    pub(super) fn evaluated(&mut self, symbol: Symbol, calls: Reg, result: Reg) -> Outcome<()> {
        let called = matches!(self.machine.register(calls), Value::True);
        let words =
            |name: &str| if called { format!("{name} returns: ") } else { "Yields: ".to_owned() };
        self.finish_watch_line(self.watch_line(symbol, words), result)
    }

    pub(super) fn trace(&mut self) {
        let line = self.machine.activations().next().map(|top| self.op_line(top.code, top.at + 1));
        self.world.notice(&line.unwrap_or_default());
    }

    fn op_line(&self, code: &Code, at: usize) -> String {
        let text = match code.ops[at] {
            Op::Effect { index } => format!("{:?}", code.effects[index as usize]),
            op => format!("{op:?}"),
        };
        // Globals are shown by name.
        let named = text.split_inclusive([' ', ',', '(', ')']).map(|word| {
            let digits = word
                .strip_prefix('g')
                .map(|rest| rest.trim_end_matches(|c: char| !c.is_ascii_digit()));
            let symbol = digits.and_then(|digits| {
                self.names.symbols().nth(digits.parse().ok()?).map(|symbol| (symbol, digits))
            });
            symbol.map_or(word.to_owned(), |(symbol, digits)| {
                format!("`{}`{}", self.names.text(symbol), &word[1 + digits.len()..])
            })
        });
        format!("{at:5}  {}\n", named.collect::<String>())
    }

    /// Lists an input's code, and then that of the funcs in it.
    pub(super) fn list_code(&mut self, routine: &Routine) {
        let code = &routine.code;
        let heading = if routine.is_func() { "func" } else { "input" };
        self.world.notice(&format!("! Code of {heading}, with {} registers\n", code.frame_size));
        for at in (0..code.ops.len()).filter(|&at| !matches!(code.ops[at], Op::Trace)) {
            self.world.notice(&self.op_line(code, at));
        }
        code.funcs.iter().for_each(|site| limits::deep(|| self.list_code(&site.routine)));
    }
}
