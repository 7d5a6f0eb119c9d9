//! The register machine. Frames live on the heap, and a call in tail position reuses its frame.
//!
//! A primitive that calls procedures, such as `map`, is a [`Task`] with a frame of its own, so no
//! recursion in a program ever uses the native stack.

mod apply;
mod code;
mod execute;
mod operator;
mod trace;

use std::mem;
use std::rc::Rc;

use super::fault::Halt;
use super::runtime::Runtime;
use super::syntax::Span;
use super::value::Value;
use crate::limits;
pub use code::{Code, Home, Op, Register};
use execute::{Exit, execute};
pub use operator::{Operator, Orderings};
pub use trace::Tracer;

/// Registers past the end of a frame, where an operator lays out an ordinary call.
const SPARE_REGISTERS: usize = 3;
/// Memory that runs out with an active call for every so many bytes is put down to the recursion.
const BYTES_PER_CALL: usize = 4096;

/// The work of a primitive that calls procedures, cut into steps at each call.
pub trait Task {
    /// `answer` is the result of the last call. The next one is pushed on `call`, callee first.
    fn resume(
        &mut self,
        answer: Option<Value>,
        call: &mut Vec<Value>,
        runtime: &mut Runtime,
    ) -> Result<Step, Halt>;
}

pub enum Step {
    Call,
    /// For the tracer, which has already shown the call.
    CallUntraced,
    /// The result of the call is that of the task.
    TailCall,
    Done(Value),
}

struct RunningTask {
    task: Box<dyn Task>,
    has_started: bool,
    span: Span,
}

struct Frame {
    code: Rc<Code>,
    next: usize,
    /// The index of its register 0.
    base: u32,
    /// Where the result of the call that it waits for goes.
    result: Register,
}

/// What a call has come to, once it has been started.
enum Entry {
    Frame(Rc<Code>),
    Value(Value),
}

/// An evaluation that was given up, and where it had got to.
pub struct Abandoned {
    pub halt: Halt,
    pub span: Span,
}

/// Calls a procedure of no arguments that was compiled from the text at `span`.
pub fn run(procedure: Value, span: &Span, runtime: &mut Runtime) -> Result<Value, Abandoned> {
    let mut driver = Code::default();
    (driver.ops, driver.registers) = (vec![Op::Resume], 1);
    let (registers, driver) = (vec![procedure], Rc::new(driver));
    let mut machine = Machine { registers, tasks: Vec::new(), task_call: Vec::new(), driver };
    let mut frames = Vec::new();
    let outcome = machine.enter(0, 0, span, runtime).and_then(|entry| match entry {
        Entry::Frame(code) => {
            push_frame(&mut frames, code, 0)?;
            machine.drive(&mut frames, runtime)
        }
        Entry::Value(value) => Ok(value),
    });
    outcome.map_err(|halt| {
        let is_deep =
            halt == Halt::OutOfMemory && frames.len() > limits::memory_limit() / BYTES_PER_CALL;
        let in_code = frames.last().and_then(|top| top.code.spans.get(top.next.saturating_sub(1)));
        let in_task = machine.tasks.last().map(|running| &running.span);
        let span = in_code.or(in_task).unwrap_or(span).clone();
        Abandoned { halt: if is_deep { Halt::TooDeep } else { halt }, span }
    })
}

struct Machine {
    /// Those of all frames. A frame starts at the callee of the call that made it.
    registers: Vec<Value>,
    tasks: Vec<RunningTask>,
    /// Where a task lays out its next call.
    task_call: Vec<Value>,
    /// The code of every task's frame.
    driver: Rc<Code>,
}

impl Machine {
    /// Runs the last of `frames`, and so on, until the first has returned.
    fn drive(&mut self, frames: &mut Vec<Frame>, runtime: &mut Runtime) -> Result<Value, Halt> {
        loop {
            let frame = frames.last_mut().expect("the machine stops with its last frame");
            let (base, mut next) = (frame.base as usize, frame.next);
            let exit = execute(&frame.code, &mut next, &mut self.registers[base..], runtime);
            frame.next = next;
            // A call that starts at the base of the frame takes its place.
            let (callee, entry) = match exit? {
                Exit::Call { result, callee, count } => {
                    let (callee, span) = (base + callee as usize, &frame.code.spans[next - 1]);
                    frame.result = result;
                    (callee, self.enter(callee, count as usize, span, runtime)?)
                }
                Exit::TailCall { callee, count } => {
                    let (callee, count) = (callee as usize, count as usize);
                    let end = frame.code.registers.max(callee + count + 1);
                    let registers = &mut self.registers[base..base + end];
                    for index in 0..=count {
                        let value = registers[callee + index].take();
                        registers[index].set(value);
                    }
                    Value::release_all(&mut registers[count + 1..]);
                    (base, self.enter(base, count, &frame.code.spans[next - 1], runtime)?)
                }
                Exit::Return(source) => {
                    let registers = &mut self.registers[base..base + frame.code.registers];
                    let value = registers[source as usize].take();
                    Value::release_all(registers);
                    (base, Entry::Value(value))
                }
                Exit::Resume => {
                    (frame.next, frame.result) = (0, 0);
                    self.resume(base, runtime)?
                }
            };
            match entry {
                Entry::Frame(code) if callee == base => (frame.code, frame.next) = (code, 0),
                Entry::Frame(code) => push_frame(frames, code, callee)?,
                Entry::Value(value) => {
                    if callee == base {
                        frames.truncate(frames.len() - 1);
                    }
                    let Some(waiting) = frames.last() else { return Ok(value) };
                    self.registers[(waiting.base + waiting.result) as usize].set(value);
                }
            }
        }
    }

    /// Takes a step of the innermost task. Gives the call that it comes to, and where that starts.
    #[inline(never)]
    fn resume(&mut self, base: usize, runtime: &mut Runtime) -> Result<(usize, Entry), Halt> {
        let running = self.tasks.last_mut().expect("a task's frame has a task");
        let answer = self.registers[base].take();
        let answer = mem::replace(&mut running.has_started, true).then_some(answer);
        let step = running.task.resume(answer, &mut self.task_call, runtime)?;
        let span = running.span.clone();
        if let Step::Done(_) | Step::TailCall = step {
            self.tasks.pop();
        }
        if let Step::Done(value) = step {
            return Ok((base, Entry::Value(value)));
        }

        let count = self.task_call.len() - 1;
        let callee = if matches!(step, Step::TailCall) { base } else { base + 1 };
        self.make_room(callee + count + 1)?;
        let registers = self.registers[callee..].iter_mut();
        registers.zip(self.task_call.drain(..)).for_each(|(register, value)| register.set(value));
        let entry = match step {
            Step::CallUntraced => self.enter_untraced(callee, count, &span, runtime)?,
            _ => self.enter(callee, count, &span, runtime)?,
        };
        Ok((callee, entry))
    }

    /// Starts the call whose callee is in register `callee`, with `count` arguments after it.
    #[inline(always)]
    fn enter(
        &mut self,
        callee: usize,
        count: usize,
        span: &Span,
        runtime: &mut Runtime,
    ) -> Result<Entry, Halt> {
        if runtime.signal.is_raised() {
            limits::poll()?;
        }
        if runtime.tracer.is_active()
            && let Some(task) =
                runtime.tracer.intercept(&mut self.registers[callee..=callee + count])
        {
            return self.start(task, callee, span);
        }
        self.enter_untraced(callee, count, span, runtime)
    }

    #[inline(always)]
    fn enter_untraced(
        &mut self,
        callee: usize,
        count: usize,
        span: &Span,
        runtime: &mut Runtime,
    ) -> Result<Entry, Halt> {
        let Value::Closure(closure) = &self.registers[callee] else {
            return self.enter_other(callee, count, span, runtime);
        };
        let code = closure.code.clone();
        self.make_room(callee + code.registers)?;
        if code.takes_list || count != code.parameters.len() {
            apply::fit_arguments(&code, &mut self.registers[callee + 1..], count, span, runtime);
        }
        Ok(Entry::Frame(code))
    }

    #[inline(never)]
    fn enter_other(
        &mut self,
        callee: usize,
        count: usize,
        span: &Span,
        runtime: &mut Runtime,
    ) -> Result<Entry, Halt> {
        let (head, rest) = self.registers[callee..=callee + count].split_at_mut(1);
        let (mut task, mut value) = (None, Value::Null);
        match &head[0] {
            Value::Primitive(primitive) if primitive.starts_task() => {
                task = primitive.start(rest, runtime, span)?;
            }
            Value::Primitive(primitive) => value = primitive.call(rest, runtime, span)?,
            other => value = apply::apply_data(other, rest, span, runtime)?,
        }
        Value::release_all(&mut self.registers[callee..=callee + count]);
        task.map_or(Ok(Entry::Value(value)), |task| self.start(task, callee, span))
    }

    #[inline(never)]
    fn start(&mut self, task: Box<dyn Task>, base: usize, span: &Span) -> Result<Entry, Halt> {
        self.make_room(base + self.driver.registers)?;
        self.tasks.push(RunningTask { task, has_started: false, span: span.clone() });
        Ok(Entry::Frame(self.driver.clone()))
    }

    /// Makes sure of the registers below `end`, and of the spare ones.
    #[inline(always)]
    fn make_room(&mut self, end: usize) -> Result<(), Halt> {
        if self.registers.len() < end + SPARE_REGISTERS { self.add_registers(end) } else { Ok(()) }
    }

    #[cold]
    fn add_registers(&mut self, end: usize) -> Result<(), Halt> {
        const AHEAD: usize = 64;
        let length = end + SPARE_REGISTERS + AHEAD;
        if length > self.registers.capacity() {
            let missing = length - self.registers.len();
            grow(&mut self.registers, missing)?;
        }
        self.registers.resize(length, Value::Null);
        Ok(())
    }
}

#[inline(always)]
fn push_frame(frames: &mut Vec<Frame>, code: Rc<Code>, base: usize) -> Result<(), Halt> {
    if frames.len() == frames.capacity() {
        grow(frames, 1)?;
    }
    // The test lets the compiler write the frame in place, without a copy through the stack.
    if frames.len() < frames.capacity() {
        frames.push(Frame { code, next: 0, base: base as u32, result: 0 });
    }
    Ok(())
}

/// Makes room for at least `missing` more. Calls may take a share of the memory, but not all.
#[cold]
fn grow<T>(stack: &mut Vec<T>, missing: usize) -> Result<(), Halt> {
    let most = (limits::memory_limit() / 3 / size_of::<T>()).min(i32::MAX as usize);
    let needed = stack.len() + missing;
    if needed > most {
        return Err(Halt::TooDeep);
    }
    let capacity = needed.max(2 * stack.capacity()).min(most);
    limits::reserve((capacity - stack.capacity()) * size_of::<T>())?;
    stack.reserve_exact(capacity - stack.len());
    Ok(())
}
