//! The primitives that call a procedure on the elements of lists.

use std::mem;

use super::{Args, Context, MANY, Primitive, Started, task};
use crate::isis::fault::{Fault, Halt};
use crate::isis::runtime::Runtime;
use crate::isis::value::{List, Value};
use crate::isis::vm::{Step, Task};

pub const PRIMITIVES: &[Primitive] = &[
    task("map", 2..=MANY, map),
    task("apply", 2..=2, apply),
    task("sort", 2..=2, sort),
    task("foremost", 2..=2, |_, args| extreme(args, false)),
    task("hindmost", 2..=2, |_, args| extreme(args, true)),
];

fn map(_: &mut Context, args: &mut Args) -> Started {
    let procedure = args.procedure(0)?;
    let lists = (1..args.len()).map(|index| args.list(index).cloned());
    let lists = lists.collect::<Result<Vec<List>, _>>()?;
    if let Some(odd) = lists.iter().position(|list| list.len() != lists[0].len()) {
        return Err(Fault::refused(format!("Arg {} list is not same size.", odd + 2)));
    }
    Ok(Box::new(Map { procedure, results: List::room_for(lists[0].len())?, lists }))
}

struct Map {
    procedure: Value,
    lists: Vec<List>,
    results: Vec<Value>,
}

impl Task for Map {
    fn resume(
        &mut self,
        answer: Option<Value>,
        call: &mut Vec<Value>,
        _: &mut Runtime,
    ) -> Result<Step, Halt> {
        self.results.extend(answer);
        let index = self.results.len();
        if index == self.lists[0].len() {
            return Ok(Step::Done(mem::take(&mut self.results).into()));
        }
        call.push(self.procedure.share());
        call.extend(self.lists.iter().map(|list| list[index].share()));
        Ok(Step::Call)
    }
}

fn apply(_: &mut Context, args: &mut Args) -> Started {
    let (procedure, arguments) = (args.procedure(0)?, args.list(1)?);
    let mut call = List::room_for(1 + arguments.len())?;
    call.push(procedure);
    call.extend_from_slice(arguments);
    Ok(Box::new(TailCall(call)))
}

/// A callee and its arguments, whose result is that of the primitive.
pub struct TailCall(pub Vec<Value>);

impl Task for TailCall {
    fn resume(
        &mut self,
        _: Option<Value>,
        call: &mut Vec<Value>,
        _: &mut Runtime,
    ) -> Result<Step, Halt> {
        mem::swap(call, &mut self.0);
        Ok(Step::TailCall)
    }
}

fn sort(_: &mut Context, args: &mut Args) -> Started {
    let (before, list) = (args.procedure(0)?, args.list(1)?);
    let mut runs = List::room_for(list.len())?;
    runs.extend_from_slice(list);
    let merged = List::room_for(list.len())?;
    Ok(Box::new(MergeSort { before, runs, merged, width: 1, left: 0..0, right: 0..0 }))
}

/// Merges neighbouring runs, pass after pass. It ends whatever the procedure answers.
struct MergeSort {
    before: Value,
    /// Sorted runs of `width` elements.
    runs: Vec<Value>,
    merged: Vec<Value>,
    width: usize,
    /// What remains of the two runs that are being merged.
    left: std::ops::Range<usize>,
    right: std::ops::Range<usize>,
}

impl Task for MergeSort {
    fn resume(
        &mut self,
        answer: Option<Value>,
        call: &mut Vec<Value>,
        _: &mut Runtime,
    ) -> Result<Step, Halt> {
        if let Some(right_is_first) = answer {
            let run = if right_is_first.is_true() { &mut self.right } else { &mut self.left };
            self.merged.extend(run.next().map(|index| self.runs[index].take()));
        }
        let length = self.runs.len();
        while self.left.is_empty() || self.right.is_empty() {
            let rest = self.left.by_ref().chain(self.right.by_ref());
            self.merged.extend(rest.map(|index| self.runs[index].take()));
            if self.merged.len() == length {
                mem::swap(&mut self.runs, &mut self.merged);
                self.merged.clear();
                self.width *= 2;
            }
            if self.width >= length {
                return Ok(Step::Done(mem::take(&mut self.runs).into()));
            }
            let start = self.merged.len();
            self.left = start..length.min(start + self.width);
            self.right = self.left.end..length.min(start + 2 * self.width);
        }
        // Asked this way round, equal elements keep their order.
        let (right, left) = (&self.runs[self.right.start], &self.runs[self.left.start]);
        call.extend([self.before.clone(), right.clone(), left.clone()]);
        Ok(Step::Call)
    }
}

fn extreme(args: &mut Args, seeks_last: bool) -> Started {
    let (before, list) = (args.procedure(0)?, args.list(1)?.clone());
    Ok(Box::new(Extreme { before, list, seeks_last, best: 0, rival: 0 }))
}

struct Extreme {
    before: Value,
    list: List,
    seeks_last: bool,
    best: usize,
    rival: usize,
}

impl Task for Extreme {
    fn resume(
        &mut self,
        answer: Option<Value>,
        call: &mut Vec<Value>,
        _: &mut Runtime,
    ) -> Result<Step, Halt> {
        if answer.is_some_and(|wins| wins.is_true()) {
            self.best = self.rival;
        }
        self.rival += 1;
        let Some(rival) = self.list.get(self.rival) else {
            return Ok(Step::Done(if self.list.is_empty() {
                Value::Null
            } else {
                Value::count(self.best)
            }));
        };
        let best = &self.list[self.best];
        let (a, b) = if self.seeks_last { (best, rival) } else { (rival, best) };
        call.extend([self.before.clone(), a.clone(), b.clone()]);
        Ok(Step::Call)
    }
}
