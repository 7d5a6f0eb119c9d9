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
use crate::limits::{self, Stop};
pub use code::{Code, Home, Op, Register};
use execute::{Exit, execute};
pub use operator::Operator;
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
    let mut machine = Machine {
        registers: vec![procedure],
        callers: Vec::new(),
        tasks: Vec::new(),
        task_call: Vec::new(),
        driver: Rc::new(driver),
    };
    let mut frame = Frame { code: machine.driver.clone(), next: 0, base: 0, result: 0 };
    let outcome = match machine.enter(0, 0, span, runtime) {
        Ok(Entry::Frame(code)) => {
            frame.code = code;
            machine.drive(&mut frame, runtime)
        }
        Ok(Entry::Value(value)) => Ok(value),
        Err(halt) => Err(halt),
    };
    outcome.map_err(|halt| {
        let is_deep = halt == Halt::Stop(Stop::OutOfMemory)
            && machine.callers.len() > limits::memory_limit() / BYTES_PER_CALL;
        let in_task = machine.tasks.last().map(|running| &running.span);
        let span = frame.code.spans.get(frame.next.saturating_sub(1)).or(in_task).unwrap_or(span);
        Abandoned { halt: if is_deep { Halt::TooDeep } else { halt }, span: span.clone() }
    })
}

struct Machine {
    /// Those of all frames. A frame starts at the callee of the call that made it.
    registers: Vec<Value>,
    callers: Vec<Frame>,
    tasks: Vec<RunningTask>,
    /// Where a task lays out its next call.
    task_call: Vec<Value>,
    /// The code of every task's frame.
    driver: Rc<Code>,
}

impl Machine {
    fn drive(&mut self, frame: &mut Frame, runtime: &mut Runtime) -> Result<Value, Halt> {
        loop {
            let base = frame.base as usize;
            let mut next = frame.next;
            let exit = execute(&frame.code, &mut next, &mut self.registers[base..], runtime);
            frame.next = next;
            let returned = match exit? {
                Exit::Call { result, callee, count } => {
                    let (callee, span) = (base + callee as usize, &frame.code.spans[next - 1]);
                    let entry = self.enter(callee, count as usize, span, runtime)?;
                    frame.result = result;
                    self.wait_for(entry, callee, frame)?;
                    continue;
                }
                Exit::TailCall { callee, count } => {
                    let (callee, count) = (callee as usize, count as usize);
                    let registers = &mut self.registers[base..];
                    (0..=count).for_each(|index| registers.swap(index, callee + index));
                    let end = frame.code.registers.max(callee + count + 1);
                    registers[count + 1..end].iter_mut().for_each(Value::release);
                    self.enter(base, count, &frame.code.spans[next - 1], runtime)?
                }
                Exit::Return(source) => {
                    let registers = &mut self.registers[base..base + frame.code.registers];
                    let value = registers[source as usize].take();
                    registers.iter_mut().for_each(Value::release);
                    Entry::Value(value)
                }
                Exit::Resume => match self.resume(frame, runtime)? {
                    Some(entry) => entry,
                    None => continue,
                },
            };
            match returned {
                Entry::Frame(code) => (frame.code, frame.next) = (code, 0),
                Entry::Value(value) => {
                    let Some(caller) = self.callers.pop() else { return Ok(value) };
                    *frame = caller;
                    self.registers[(frame.base + frame.result) as usize].set(value);
                }
            }
        }
    }

    /// Gives `frame` the result of its call, or sets it aside until there is one.
    #[inline(always)]
    fn wait_for(&mut self, entry: Entry, callee: usize, frame: &mut Frame) -> Result<(), Halt> {
        match entry {
            Entry::Value(value) => self.registers[(frame.base + frame.result) as usize].set(value),
            Entry::Frame(code) => {
                if self.callers.len() == self.callers.capacity() {
                    grow(&mut self.callers, 1)?;
                }
                let inner = Frame { code, next: 0, base: callee as u32, result: 0 };
                self.callers.push(mem::replace(frame, inner));
            }
        }
        Ok(())
    }

    /// Takes a step of the innermost task. If that ends it, gives what takes the place of its frame.
    fn resume(&mut self, frame: &mut Frame, runtime: &mut Runtime) -> Result<Option<Entry>, Halt> {
        let base = frame.base as usize;
        let running = self.tasks.last_mut().expect("a task's frame has a task");
        let answer = self.registers[base].take();
        let answer = mem::replace(&mut running.has_started, true).then_some(answer);
        let step = running.task.resume(answer, &mut self.task_call, runtime)?;
        let span = running.span.clone();
        if let Step::Done(_) | Step::TailCall = step {
            self.tasks.pop();
        }
        if let Step::Done(value) = step {
            return Ok(Some(Entry::Value(value)));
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
        if callee == base {
            return Ok(Some(entry));
        }
        (frame.next, frame.result) = (0, 0);
        self.wait_for(entry, callee, frame).map(|()| None)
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
        head.iter_mut().chain(rest).for_each(Value::release);
        task.map_or(Ok(Entry::Value(value)), |task| self.start(task, callee, span))
    }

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
