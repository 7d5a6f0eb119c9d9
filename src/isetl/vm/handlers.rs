//! What each op does.
//!
//! Before each `else` in a row stands a quick way, which calls nothing and so saves no registers.
//! Where that gives `None`, having changed nothing that matters, the next way runs instead.

use std::cmp::Ordering;

use super::dispatch::{Context, Cpu, Flow, Handler};
use super::quick::calls::{self, Subject};
use super::quick::indexing::{self, Tier};
use super::quick::{arithmetic as math, compare, data, loops};
use super::registers::{Pc, Registers, wrong_handler};
use super::{Pause, collections, operators};
use crate::isetl::code::{CurrentLine, Op, Reg};
use crate::isetl::ops::{self, Rules, iterate};
use crate::isetl::syntax::{Binary, Unary};
use crate::isetl::value::{Outcome, Short, Value};

/// By the tag of the op.
pub static HANDLERS: [Handler; 256] = {
    let mut table = [handler_of(Op::Halt); 256];
    let mut tag = 0;
    while let Some(op) = Op::with_tag(tag) {
        table[tag as usize] = handler_of(op);
        tag += 1;
    }
    table
};

macro_rules! handler {
    // A handler, and how it goes on with what its way gives.
    ($name:ident, $cpu:ident, $op:pat, $way:expr, |$result:ident| $go:expr) => {{
        #[inline(never)]
        fn $name(pc: Pc, regs: Registers<'static>, context: &mut Context) {
            let mut $cpu = Cpu { pc, regs, context };
            let ($op) = pc.previous() else { wrong_handler() };
            let $result = $way;
            $go
        }
        $name
    }};
}

macro_rules! ways {
    ($cpu:ident, $op:pat, $general:expr) => {
        handler!(general, $cpu, $op, $general, |flow| $cpu.go_heedfully(flow.into()))
    };
    ($cpu:ident, $op:pat, $quick:expr, $($other:expr),+) => {
        handler!(quick, $cpu, $op, $quick, |flow| match flow {
            Some(flow) => $cpu.go(flow),
            None => {
                std::hint::cold_path();
                ways!($cpu, $op, $($other),+)($cpu.pc, $cpu.regs, $cpu.context)
            }
        })
    };
}

macro_rules! handlers {
    (
        $cpu:ident;
        always quick { $($simple:pat => $only:expr;)* }
        $($op:pat => $first:expr $(, else $other:expr)*;)*
    ) => {
        // A row names all the fields that any of its ways uses.
        #[allow(unused_variables, unused_parens, unused_mut)]
        const fn handler_of(op: Op) -> Handler {
            match op {
                $($simple => handler!(simple, $cpu, $simple, $only, |flow| $cpu.go(flow)),)*
                $($op => ways!($cpu, $op, $first $(, $other)*),)*
            }
        }
    };
}

handlers! { cpu;
    always quick {
        Op::Bool { value, dst } => cpu.put(dst, value.into());
        Op::Int { dst, value } => cpu.put(dst, Value::Int(value));
        Op::Float { dst, value } => cpu.put(dst, value.into());
        Op::Short { dst, bits } => cpu.put(dst, Value::Short(Short(bits)));
        Op::Silent { dst } => cpu.put(dst, Value::Silent);
        Op::Jump { by } => Flow::Jump(by);
        Op::Pass => {
            cpu.context.machine.why.start_pass();
            Flow::Next
        };
        Op::SetLine { line } => {
            cpu.context.machine.set_line(CurrentLine::At(line));
            Flow::Next
        };
    }

    Op::Move { dst, src } => data::copy(&mut cpu, dst, src), else {
        let value = cpu.regs.fetch(src);
        cpu.put(dst, value)
    };
    Op::Clear { first, count } => data::clear(&mut cpu, first, count), else {
        cpu.regs.run_mut(first, count as usize).iter_mut().for_each(|slot| slot.set(Value::Om));
        Flow::Next
    };
    Op::Constant { dst, index } => cpu.put(dst, cpu.regs.code(cpu.pc).constants[index as usize].clone());

    Op::GetGlobal { dst, global } => cpu.context.globals.get(global).quick_clone().map(|value| cpu.put(dst, value)),
        else cpu.put(dst, cpu.context.globals.get(global).clone());
    Op::SetGlobal { global, src } => data::set_global(&mut cpu, global, src), else {
        cpu.context.globals.set(global, cpu.regs.fetch(src));
        Flow::Next
    };
    Op::GetCell { dst, cell } => cpu.regs.cell(cell).quick_get().map(|value| cpu.put(dst, value)),
        else cpu.put(dst, cpu.regs.cell(cell).get());
    Op::GetCapture { dst, index } => cpu.regs.capture(index).quick_get().map(|value| cpu.put(dst, value)),
        else cpu.put(dst, cpu.regs.capture(index).get());
    Op::SetCell { cell, src } => {
        let value = cpu.regs.fetch(src);
        cpu.regs.cell(cell).set(value);
        Flow::Next
    };
    Op::SetCapture { index, src } => {
        cpu.regs.capture(index).set(cpu.regs.fetch(src));
        Flow::Next
    };

    Op::Add { dst, a, b } => math::of_two(&mut cpu, Binary::Add, dst, a, b), else math::join(&mut cpu, dst, a, b),
        else cpu.binary(Binary::Add, dst, a, b);
    Op::Subtract { dst, a, b } => math::of_two(&mut cpu, Binary::Subtract, dst, a, b), else cpu.binary(Binary::Subtract, dst, a, b);
    Op::Multiply { dst, a, b } => math::of_two(&mut cpu, Binary::Multiply, dst, a, b), else cpu.binary(Binary::Multiply, dst, a, b);
    Op::Divide { dst, a, b } => math::of_two(&mut cpu, Binary::Divide, dst, a, b), else math::divide_integers(&mut cpu, dst, a, b),
        else cpu.binary(Binary::Divide, dst, a, b);
    Op::Quotient { dst, a, b } => math::of_two(&mut cpu, Binary::Quotient, dst, a, b), else cpu.binary(Binary::Quotient, dst, a, b);
    Op::Modulo { dst, a, b } => math::of_two(&mut cpu, Binary::Modulo, dst, a, b), else cpu.binary(Binary::Modulo, dst, a, b);
    Op::AddInt { swapped, dst, a, k } => math::with_integer(&mut cpu, Binary::Add, dst, a, k),
        else cpu.with_integer(Binary::Add, dst, a, k, swapped);
    Op::SubtractInt { dst, a, k } => math::with_integer(&mut cpu, Binary::Subtract, dst, a, k),
        else cpu.with_integer(Binary::Subtract, dst, a, k, false);
    Op::MultiplyInt { swapped, dst, a, k } => math::with_integer(&mut cpu, Binary::Multiply, dst, a, k),
        else cpu.with_integer(Binary::Multiply, dst, a, k, swapped);
    Op::QuotientInt { dst, a, k } => math::with_integer(&mut cpu, Binary::Quotient, dst, a, k),
        else cpu.with_integer(Binary::Quotient, dst, a, k, false);
    Op::ModuloInt { dst, a, k } => math::with_integer(&mut cpu, Binary::Modulo, dst, a, k),
        else cpu.with_integer(Binary::Modulo, dst, a, k, false);
    Op::Square { dst, a } => math::of_two(&mut cpu, Binary::Multiply, dst, a, a), else cpu.with_integer(Binary::Power, dst, a, 2, false);
    Op::Negate { dst, a } => math::negate(&mut cpu, dst, a), else operators::unary(cpu.regs.lend(), Unary::Minus, dst, a);
    Op::With { dst, a, b } => (dst == a).then(|| data::append(&mut cpu, dst, b)).flatten(),
        else (dst == a).then(|| data::insert(&mut cpu, dst, b)).flatten(),
        else operators::with(cpu.regs.lend(), dst, a, b, cpu.context.world.rules);
    Op::Binary { op, dst, a, b } => math::other(&mut cpu, op, dst, a, b), else cpu.binary(op, dst, a, b);
    Op::Size { dst, a } => data::size(&mut cpu, dst, a), else operators::unary(cpu.regs.lend(), Unary::Size, dst, a);
    Op::Unary { op, dst, a } => math::not(&mut cpu, op, dst, a), else operators::unary(cpu.regs.lend(), op, dst, a);
    Op::Stage { op, total, operand, .. } | Op::Commit { op, total, operand, .. } => math::link(&mut cpu, op, total, operand),
        else cpu.slowly(|machine, world| machine.chain_link(world.rules));

    Op::JumpIf { when, negated, test, by } => cpu.regs.get(test).as_bool().map(|truth| Flow::jump_if(truth == when, by)),
        else Flow::Fail(operators::no_boolean(cpu.regs.get(test), negated));
    Op::JumpIfOm { when, test, by } => compare::om(&mut cpu.regs, test, when, by), else {
        cpu.regs.done(test);
        Flow::jump_if(!when, by)
    };
    Op::JumpIfEmpty { when, bracket, test, by } => {
        let is_empty = ops::is_empty(cpu.regs.get(test), bracket, cpu.context.world.rules);
        cpu.regs.done(test);
        Flow::jump_if(is_empty == when, by)
    };
    Op::JumpLess { when, on_nan, a, b, by } => compare::less(cpu.regs.get(a), cpu.regs.get(b), when, by),
        else compare::floats(cpu.regs.get(a), cpu.regs.get(b), Ordering::Less, when, by),
        else jump_if_less(operators::order(cpu.regs.lend(), a, b), when, on_nan, by);
    Op::JumpLessInt { when, on_nan, a, k, by } => compare::with_integer(cpu.regs.get(a), k, Ordering::Less, when, by),
        else compare::float_with_integer(cpu.regs.get(a), k, Ordering::Less, when, by),
        else jump_if_less(operators::order_with_integer(cpu.regs.lend(), a, k, false), when, on_nan, by);
    Op::JumpGreaterInt { when, on_nan, a, k, by } => compare::with_integer(cpu.regs.get(a), k, Ordering::Greater, when, by),
        else compare::float_with_integer(cpu.regs.get(a), k, Ordering::Greater, when, by),
        else jump_if_less(operators::order_with_integer(cpu.regs.lend(), a, k, true), when, on_nan, by);
    Op::JumpEqual { when, a, b, by } => compare::equal(cpu.regs.get(a), cpu.regs.get(b), when, by),
        else compare::booleans(cpu.regs.get(a), cpu.regs.get(b), when, by),
        else Flow::jump_if(operators::equal(cpu.regs.lend(), a, b) == when, by);
    Op::JumpEqualInt { when, a, k, by } => compare::with_integer(cpu.regs.get(a), k, Ordering::Equal, when, by),
        else compare::float_with_integer(cpu.regs.get(a), k, Ordering::Equal, when, by),
        else Flow::jump_if(operators::equals_integer(cpu.regs.lend(), a, k) == when, by);
    Op::JumpDivisible { when, a, b, by } => compare::divisible(cpu.regs.get(a), cpu.regs.get(b), when, by),
        else operators::is_divisible(cpu.regs.lend(), a, b, cpu.context.world.rules).map(|truth| Flow::jump_if(truth == when, by));
    Op::JumpIn { when, a, b, by } => compare::small_element(&mut cpu.regs, a, b, when, by),
        else compare::exact_element(&mut cpu.regs, a, b, when, by),
        else operators::is_in(cpu.regs.lend(), a, b).map(|truth| Flow::jump_if(truth == when, by));

    Op::Apply { window, dst, subject, argument } => indexing::of_register(&mut cpu, dst, subject, argument),
        else calls::apply_register(&mut cpu, window, dst, subject, argument),
        else indexing::in_register(&mut cpu, dst, subject, argument, Tier::Light),
        else indexing::in_register(&mut cpu, dst, subject, argument, Tier::Heavy),
        else calls::apply_otherwise(&mut cpu, window, dst, Subject::Register(subject), argument);
    Op::ApplyGlobal { window, dst, global, argument } => calls::apply_global(&mut cpu, window, dst, global, argument),
        else indexing::in_global(&mut cpu, dst, global, argument, Tier::Light),
        else indexing::in_global(&mut cpu, dst, global, argument, Tier::Heavy),
        else calls::apply_otherwise(&mut cpu, window, dst, Subject::Global(global), argument);
    Op::ApplyCapture { window, dst, index, argument } => calls::apply_capture(&mut cpu, window, dst, index, argument),
        else indexing::in_capture(&mut cpu, dst, index, argument, Tier::Light),
        else indexing::in_capture(&mut cpu, dst, index, argument, Tier::Heavy),
        else calls::apply_otherwise(&mut cpu, window, dst, Subject::Capture(index), argument);
    Op::ApplyToInt { window, dst, subject, k } => indexing::at(&mut cpu, dst, subject, k.into()), else {
        let argument = Reg::at(window.into()).plus(1);
        cpu.regs.fill(argument, Value::Int(k.into()));
        calls::apply_otherwise(&mut cpu, window, dst, Subject::Register(subject), argument.last())
    };
    Op::CallGlobal { count, dst, window, global } => calls::call_global(&mut cpu, dst, window, global, count.into()),
        else indexing::of_two(&mut cpu, dst, window, Some(global), count.into()), else {
        cpu.regs.fill(window, cpu.context.globals.get(global).clone());
        calls::call_otherwise(&mut cpu, dst, window, count.into())
    };
    Op::Call { dst, window, count } => calls::call(&mut cpu, dst, window, count as usize),
        else indexing::of_two(&mut cpu, dst, window, None, count as usize),
        else calls::call_otherwise(&mut cpu, dst, window, count as usize);
    Op::ReturnInt { value, live } => calls::empty_frame(&mut cpu, live).map(|()| calls::resume(&mut cpu, Value::Int(value.into()))),
        else calls::leave_with(&mut cpu, Value::Int(value.into()), live);
    Op::Return { src, live } => calls::leave(&mut cpu, src, live), else {
        let result = cpu.regs.fetch(src);
        calls::leave_with(&mut cpu, result, live)
    };

    Op::Pair { dst, first } => data::pack(&mut cpu, dst, first), else {
        let (a, b) = (cpu.regs.target(first).take(), cpu.regs.target(first.plus(1)).take());
        cpu.put(dst, Value::pair(cpu.context.world.rules.origin, a, b))
    };
    Op::Tuple { dst, first, count } => collections::tuple(cpu.regs.lend(), dst, first, count, cpu.context.world.rules);
    Op::Set { dst, first, count } => collections::set(cpu.regs.lend(), dst, first, count);
    Op::Images { dst, window, count } => collections::images(cpu.regs.lend(), dst, window, count, cpu.context.world.rules);
    Op::Slice { low, high, dst, window } => data::short_slice(&mut cpu, dst, window, low, high),
        else collections::slice(cpu.regs.lend(), dst, window, low, high);
    Op::Begin { bracket, sized, dst, state } => {
        collections::begin(cpu.regs.lend(), bracket, dst, sized.then_some(state), cpu.context.world.rules)
    };
    Op::Collect { whole, item } => data::append(&mut cpu, whole, item), else data::insert(&mut cpu, whole, item), else {
        let item = cpu.regs.fetch(item);
        ops::collect(cpu.regs.get_mut(whole), item)
    };
    Op::Finish { dst, whole, count } => loops::finish(&mut cpu, dst, whole, count), else {
        cpu.regs.release(whole.plus(1), count as usize);
        if let Value::Tuple(tuple) = cpu.regs.get_mut(whole) {
            tuple.trim();
        }
        let whole = cpu.regs.fetch(whole.last());
        cpu.put(dst, whole)
    };

    Op::Start { state, source } => loops::start(&mut cpu, state, source), else {
        let source = cpu.regs.fetch(source);
        cpu.regs.set(state, source);
        iterate::start(cpu.regs.state(state))
    };
    Op::StartRange { state, bounds } => loops::start_range(&mut cpu, state, bounds),
        else iterate::start_range(cpu.regs.state(state), bounds as usize);
    Op::Next { state, dst, by } => loops::next_item(&mut cpu, state, dst).map(|found| Flow::jump_if(found, by)),
        else loops::next_plain(&mut cpu, state, dst).map(|found| Flow::jump_if(found, by)),
        else collections::next(cpu.regs.lend(), state, dst).map(|found| Flow::jump_if(found, by));
    Op::NextInRange { state, dst, by } => loops::next_number(&mut cpu, state, dst).map(|found| Flow::jump_if(found, by)),
        else collections::next(cpu.regs.lend(), state, dst).map(|found| Flow::jump_if(found, by));
    Op::First { state, dst, by } => loops::next_item(&mut cpu, state, dst).map(|found| Flow::jump_if(!found, by)),
        else loops::next_number(&mut cpu, state, dst).map(|found| Flow::jump_if(!found, by)),
        else loops::next_plain(&mut cpu, state, dst).map(|found| Flow::jump_if(!found, by)),
        else collections::next(cpu.regs.lend(), state, dst).map(|found| Flow::jump_if(!found, by));
    Op::Unpack { count, first, src, pattern } => data::unpack_pair(&mut cpu, first, count, src),
        else collections::unpack(cpu.regs.lend(), first, count, src, pattern, cpu.pc);
    Op::SetPoint { target, key, value } => data::set_element(&mut cpu, target, key, value),
        else data::set_register_image(&mut cpu, target, key, value), else {
        let (key, value, rules) = cpu.point(key, value);
        collections::set_point(cpu.regs.get_mut(target), key, value, rules)
    };
    Op::SetGlobalPoint { global, key, value } => data::set_global_element(&mut cpu, global, key, value),
        else data::set_global_image(&mut cpu, global, key, value), else {
        let (key, value, rules) = cpu.point(key, value);
        collections::set_point(cpu.context.globals.get_mut(global), key, value, rules)
    };

    Op::Verdict { decided, question, by } => {
        let machine = &mut *cpu.context.machine;
        machine.why.end(decided, question, &machine.questions, cpu.regs.lend());
        Flow::Jump(by)
    };
    Op::Trace => if cpu.context.machine.tracing { Flow::Pause(Pause::Trace) } else { Flow::Next };
    Op::Effect { index } => Flow::Pause(Pause::Effect(index as usize));
    Op::Rest => Flow::Next;
    Op::Halt => Flow::Pause(Pause::Halted);

    Op::NewAtom { .. } | Op::NewCell { .. } | Op::Closure { .. } | Op::CallForLoop { .. } | Op::Range { .. }
    | Op::StartPairs { .. } | Op::StartReduce { .. } | Op::Reduce { .. } => cpu.slowly(|machine, world| machine.rare(world));
    Op::Store { place, value } => data::set_entry(&mut cpu, place, value), else cpu.slowly(|machine, world| machine.place_op(world.rules));
    Op::TakeSource { .. } | Op::Peek { .. } | Op::Remove { .. } => {
        cpu.slowly(|machine, world| machine.place_op(world.rules))
    };
    Op::CallWithPointers { .. } | Op::Follow { .. } | Op::Settle { .. } | Op::JumpIfSpreads { .. }
    | Op::JumpIfCollection { .. } => cpu.slowly(|machine, world| machine.pointer_op(world));
}

#[inline(always)]
fn jump_if_less(
    order: Outcome<Option<Ordering>>,
    when: bool,
    on_nan: bool,
    by: i32,
) -> Outcome<Flow> {
    order.map(|order| Flow::jump_if(order.map_or(on_nan, |order| order.is_lt() == when), by))
}

impl Cpu<'_, '_, '_> {
    #[inline(always)]
    fn binary(&mut self, op: Binary, dst: Reg, a: Reg, b: Reg) -> Outcome<()> {
        operators::binary(self.regs.lend(), op, dst, a, b, self.context.world.rules)
    }

    #[inline(always)]
    fn with_integer(&mut self, op: Binary, dst: Reg, a: Reg, k: i32, swapped: bool) -> Outcome<()> {
        operators::with_integer(
            self.regs.lend(),
            (op, swapped),
            dst,
            a,
            k,
            &self.context.world.rules,
        )
    }

    #[inline(always)]
    fn point(&mut self, key: Reg, value: Reg) -> (Value, Value, Rules) {
        (self.regs.fetch(key), self.regs.fetch(value), self.context.world.rules)
    }
}
