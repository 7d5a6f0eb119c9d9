//! Shows the calls of chosen procedures, and their results.

use std::rc::Rc;

use hashbrown::HashMap;

use super::{Step, Task};
use crate::engine::{Sink, Tone};
use crate::isis::fault::Halt;
use crate::isis::runtime::Runtime;
use crate::isis::value::{Value, print};

struct Subject {
    /// Held so that no other procedure takes its identity.
    procedure: Value,
    name: Option<Rc<str>>,
    is_traced: bool,
}

#[derive(Default)]
pub struct Tracer {
    subjects: HashMap<Option<usize>, Subject>,
    traced: usize,
    /// The traced calls that have not returned.
    pub depth: usize,
}

impl Tracer {
    #[inline(always)]
    pub fn is_active(&self) -> bool {
        self.traced != 0
    }

    /// Changes the name that a procedure is shown under, or whether it is traced, or both.
    pub fn change(&mut self, procedure: &Value, name: Option<Rc<str>>, traced: Option<bool>) {
        let unknown = || Subject { procedure: procedure.clone(), name: None, is_traced: false };
        let mut subject = self.subjects.remove(&procedure.identity()).unwrap_or_else(unknown);
        self.traced -= usize::from(subject.is_traced);
        subject.is_traced = traced.unwrap_or(subject.is_traced);
        subject.name = name.or(subject.name);
        self.traced += usize::from(subject.is_traced);
        if subject.is_traced || subject.name.is_some() {
            self.subjects.insert(procedure.identity(), subject);
        }
    }

    /// Takes over `call` if its callee is traced.
    #[cold]
    pub fn intercept(&self, call: &mut [Value]) -> Option<Box<dyn Task>> {
        let subject = self.subjects.get(&call[0].identity()).filter(|subject| subject.is_traced)?;
        let name = subject.name.clone().unwrap_or_else(|| match subject.procedure {
            Value::Primitive(primitive) => primitive.name.into(),
            _ => "{unnamed}".into(),
        });
        Some(Box::new(TracedCall { name, call: call.iter_mut().map(Value::take).collect() }))
    }
}

struct TracedCall {
    name: Rc<str>,
    call: Vec<Value>,
}

impl Task for TracedCall {
    fn resume(
        &mut self,
        answer: Option<Value>,
        call: &mut Vec<Value>,
        runtime: &mut Runtime,
    ) -> Result<Step, Halt> {
        runtime.tracer.depth -= usize::from(answer.is_some());
        let (indent, style) = ("|  ".repeat(runtime.tracer.depth), runtime.style);
        runtime.console.write_line(Tone::Notice, |sink| {
            sink.put(&indent)?;
            if let Some(result) = &answer {
                return print::quoted(result, style, sink);
            }
            sink.put(&format!("( {} ", self.name))?;
            print::spaced(&self.call[1..], style, sink)?;
            sink.put(if self.call.len() > 1 { " )" } else { ")" })
        })?;
        if let Some(result) = answer {
            return Ok(Step::Done(result));
        }
        runtime.tracer.depth += 1;
        call.append(&mut self.call);
        Ok(Step::CallUntraced)
    }
}
