//! Running text: a string or a file.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::rc::Rc;

use super::higher_order::TailCall;
use super::strings::strings;
use super::{Answer, Args, Context, Primitive, Started, effect, task};
use crate::engine::FileLines;
use crate::isis::fault::{Fault, Halt};
use crate::isis::runtime::Runtime;
use crate::isis::syntax::{Datum, Line, Read, Reader, Span};
use crate::isis::value::Value;
use crate::isis::vm::{Step, Task};
use crate::limits::{self, Stop};
use crate::text;

pub const PRIMITIVES: &[Primitive] = &[
    task("eval", 1..=1, eval),
    task("interpret-string", 1..=1, interpret_string),
    task("load", 1..=1, load),
    effect("add-load-path", 1..=1, add_load_path),
];

/// A file that loads itself should fail at once, not when it has filled the memory.
pub const DEEPEST_LOADING: usize = 1000;

struct Source {
    lines: FileLines,
    reader: Reader,
    lines_read: usize,
    /// For a string, the call that runs it, which is the nearest place that the user can be shown.
    stand_in: Option<Span>,
}

impl Source {
    fn new(lines: FileLines, stand_in: Option<Span>) -> Self {
        Self { lines, reader: Reader::default(), lines_read: 0, stand_in }
    }

    fn of_string(context: &Context, args: &Args) -> Result<Self, Fault> {
        Ok(Self::new(FileLines::new(Path::new(""), args.text(0)?), Some(context.span.clone())))
    }

    fn next(&mut self, runtime: &mut Runtime) -> Result<Option<Datum>, Stop> {
        loop {
            match self.reader.read()? {
                Some(Read::Expression(datum)) => return Ok(Some(datum)),
                Some(Read::Error(error)) => runtime.syntax_error(error),
                None => {
                    let Some((text, origin)) = self.lines.next() else {
                        self.reader.finish().unwrap_or_else(|error| runtime.syntax_error(error));
                        return Ok(None);
                    };
                    self.lines_read += 1;
                    let line = Line { origin, number: self.lines_read };
                    self.reader.feed(text, line, self.stand_in.clone());
                }
            }
        }
    }
}

fn eval(context: &mut Context, args: &mut Args) -> Started {
    let datum = Source::of_string(context, args)?.next(context.runtime)?;
    Ok(match datum.map_or(Ok(None), |datum| context.runtime.compile(&datum))? {
        Some(procedure) => Box::new(TailCall(vec![procedure])),
        None => Box::new(NothingToRun),
    })
}

struct NothingToRun;

impl Task for NothingToRun {
    fn resume(
        &mut self,
        _: Option<Value>,
        _: &mut Vec<Value>,
        _: &mut Runtime,
    ) -> Result<Step, Halt> {
        Ok(Step::Done(Value::Null))
    }
}

fn interpret_string(context: &mut Context, args: &mut Args) -> Started {
    Ok(Box::new(RunAll { source: Source::of_string(context, args)?, count: 0, _loading: None }))
}

fn load(context: &mut Context, args: &mut Args) -> Started {
    let (name, runtime) = (args.path(0)?, &mut *context.runtime);
    if Rc::strong_count(&runtime.loading) > DEEPEST_LOADING {
        return Err(Fault::Halt(Halt::TooDeep));
    }
    runtime.flush_files();
    let places = [name.clone()].into_iter().chain(runtime.load_paths.iter().map(|p| p.join(&name)));
    let mut attempts = places.map(|path| FileLines::open(runtime.access, &path));
    let is_absent = |error: &io::Error| error.kind() == ErrorKind::NotFound;
    let found = attempts.find(|attempt| !attempt.as_ref().is_err_and(is_absent));
    limits::poll()?;
    let found = found.unwrap_or_else(|| Err(ErrorKind::NotFound.into()));
    let lines = found.map_err(|error| Fault::refused(load_failure(&name, &error)))?;
    let _loading = Some(runtime.loading.clone());
    Ok(Box::new(RunAll { source: Source::new(lines, None), count: 0, _loading }))
}

/// What `load` says of a file that it cannot read.
pub fn load_failure(name: &Path, error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => format!("file not found: {}", name.display()),
        _ => format!("cannot read {}: {}", name.display(), text::describe(error)),
    }
}

/// Runs each expression before it reads the next, and gives their number.
struct RunAll {
    source: Source,
    count: usize,
    _loading: Option<Rc<()>>,
}

impl Task for RunAll {
    fn resume(
        &mut self,
        _: Option<Value>,
        call: &mut Vec<Value>,
        runtime: &mut Runtime,
    ) -> Result<Step, Halt> {
        while let Some(datum) = self.source.next(runtime)? {
            self.count += 1;
            if let Some(procedure) = runtime.compile(&datum)? {
                call.push(procedure);
                return Ok(Step::Call);
            }
        }
        Ok(Step::Done(Value::count(self.count)))
    }
}

fn add_load_path(context: &mut Context, args: &mut Args) -> Answer {
    let paths = &mut context.runtime.load_paths;
    paths.push(args.path(0)?);
    strings(paths.iter().filter_map(|path| path.to_str()))
}
