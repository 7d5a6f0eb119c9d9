//! The dispatch loop. It does the common case of each op in line, and calls out for the rest.

use std::cmp::Ordering;
use std::hint::cold_path;
use std::slice::from_ref;

use super::registers::Pc;
use super::{Frame, Machine, Pause, collections, operators};
use crate::isetl::builtins;
use crate::isetl::code::{CurrentLine, Op, Reg};
use crate::isetl::ops::{self, iterate};
use crate::isetl::syntax::{Binary, Unary};
use crate::isetl::value::Value::{self, Float, Int};
use crate::isetl::value::{Outcome, Short};
use crate::isetl::world::World;
use crate::limits;

/// The operands as floats, if one is a float and the other a float or a word.
#[inline(always)]
fn floats(a: &Value, b: &Value) -> Option<(f64, f64)> {
    match (a, b) {
        (Float(a), Float(b)) => Some((a.get(), b.get())),
        (Float(a), Int(b)) => Some((a.get(), *b as f64)),
        (Int(a), Float(b)) => Some((*a as f64, b.get())),
        _ => None,
    }
}

/// Division is much quicker on 32 bits, and simpler without signs.
#[inline(always)]
fn narrow(a: i64, b: i64) -> Option<(u32, u32)> {
    Some((a.try_into().ok()?, b.try_into().ok().filter(|&b| b != 0)?))
}

#[inline(always)]
fn quotient(a: i64, b: i64) -> Option<i64> {
    narrow(a, b).map_or_else(|| a.checked_div_euclid(b), |(a, b)| Some((a / b).into()))
}

#[inline(always)]
fn modulo(a: i64, b: i64) -> Option<i64> {
    narrow(a, b).map_or_else(|| a.checked_rem_euclid(b), |(a, b)| Some((a % b).into()))
}

impl Machine {
    /// Runs until the call begun last returns, or the session is needed.
    pub fn run(&mut self, world: &mut World) -> Outcome<Pause> {
        let signal = limits::signal();
        let (mut regs, mut globals, mut end, mut pc);
        macro_rules! check_out {
            () => {
                (regs, pc) = (self.stack.check_out(), self.pc);
                (globals, end) = self.stack.check_out_globals();
                // With no room, every call goes the slow way, which knows about hooks.
                if self.hooked {
                    end = 0;
                }
            };
        }
        check_out!();

        macro_rules! leave {
            ($outcome:expr) => {{
                self.stack.check_in(&regs);
                self.pc = pc;
                return $outcome;
            }};
        }
        macro_rules! attempt {
            ($outcome:expr) => {
                match $outcome {
                    Ok(value) => value,
                    Err(fault) => {
                        cold_path();
                        leave!(Err(fault.into()))
                    }
                }
            };
        }
        // For a method that may use the whole machine.
        macro_rules! slowly {
            ($outcome:expr) => {{
                self.stack.check_in(&regs);
                self.pc = pc;
                $outcome?;
                check_out!();
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $by:expr) => {
                if $condition {
                    if signal.is_raised() {
                        cold_path();
                        attempt!(limits::poll());
                    }
                    pc.jump($by);
                }
            };
        }
        macro_rules! arithmetic {
            ($op:expr, $dst:expr, $a:expr, $b:expr, $on_words:expr, $on_floats:expr) => {{
                let (a, b) = (regs.get($a), regs.get($b));
                if let (&Int(a), &Int(b)) = (a, b)
                    && let Some(n) = $on_words(a, b)
                {
                    regs.set($dst, Int(n));
                } else if let Some(x) = floats(a, b).and_then($on_floats) {
                    regs.set_float($dst, x);
                } else {
                    cold_path();
                    attempt!(operators::binary(regs.lend(), $op, $dst, $a, $b, world.rules));
                }
            }};
        }
        macro_rules! with_integer {
            ($op:expr, $dst:expr, $a:expr, $k:expr, $swapped:expr, $on_words:expr, $on_floats:expr) => {
                if let Int(a) = *regs.get($a)
                    && let Some(n) = $on_words(a, i64::from($k))
                {
                    regs.set($dst, Int(n));
                } else {
                    cold_path();
                    match *regs.get($a) {
                        Float(a) if let Some(x) = $on_floats((a.get(), f64::from($k))) => {
                            regs.set_float($dst, x)
                        }
                        _ => attempt!(operators::with_integer(
                            regs.lend(),
                            $op,
                            $dst,
                            $a,
                            $k,
                            $swapped,
                            world.rules
                        )),
                    }
                }
            };
        }
        macro_rules! next {
            ($state:expr, $dst:expr, $by:expr) => {
                if let Some(item) = attempt!(iterate::next(regs.state($state))) {
                    regs.set($dst, item);
                    jump_if!(true, $by);
                } else {
                    cold_path();
                }
            };
        }
        macro_rules! jump_if_less {
            ($order:expr, $when:expr, $on_nan:expr, $by:expr) => {{
                cold_path();
                jump_if!(
                    attempt!($order).map_or($on_nan, |order: Ordering| order.is_lt() == $when),
                    $by
                )
            }};
        }
        // Starts the func that is in `window`.
        macro_rules! enter {
            ($entry:expr, $dst:expr, $window:expr, $count:expr) => {
                if $entry.parameters == $count
                    && regs.has_room($window, $entry.frame_size, end)
                    && !signal.is_raised()
                    && self.frames.len() != self.frames.capacity()
                {
                    self.frames.push(Frame {
                        resume: pc,
                        window: $window,
                        dst: $dst,
                        line: CurrentLine::Inherited,
                    });
                    pc = Pc::at_entry($entry);
                    regs.enter($window);
                } else {
                    cold_path();
                    slowly!(self.call(world, $dst, $window, $count));
                }
            };
        }
        // Applies what is in `window`.
        macro_rules! call {
            ($dst:expr, $window:expr, $count:expr) => {
                match regs.get($window) {
                    Value::Func(closure) => {
                        let entry = closure.entry;
                        enter!(entry, $dst, $window, $count);
                    }
                    &Value::Predefined(func) => {
                        let result = attempt!(builtins::call(
                            world,
                            func,
                            regs.run($window.plus(1), $count)
                        ));
                        regs.release($window.plus(1), $count);
                        regs.set($dst, result);
                    }
                    _ => slowly!(self.call(world, $dst, $window, $count)),
                }
            };
        }
        // `$subject` borrows what is applied. If `$placed`, it is a last use, and in `window`.
        macro_rules! apply {
            ($window:expr, $dst:expr, $subject:expr, $placed:expr, $argument:expr) => {
                'apply: {
                    let window = Reg::at($window.into());
                    let (callee, entry) = 'callee: {
                        let result = match (&*$subject, regs.get($argument)) {
                            (Value::Tuple(tuple), &Int(index))
                                if let Some(item) = tuple.get(index) =>
                            {
                                item.clone()
                            }
                            (Value::Func(closure), _) => {
                                break 'callee (
                                    (!$placed).then(|| Value::Func(closure.clone())),
                                    Some(closure.entry),
                                );
                            }
                            (patched @ Value::Patched(_), _) => {
                                break 'callee ((!$placed).then(|| patched.clone()), None);
                            }
                            (&Value::Predefined(func), argument) => {
                                attempt!(builtins::call(world, func, from_ref(argument)))
                            }
                            (subject, argument) => {
                                attempt!(collections::point(subject, argument, world.rules))
                            }
                        };
                        regs.release(window, $placed.into());
                        regs.done($argument);
                        regs.set($dst, result);
                        break 'apply;
                    };
                    callee.into_iter().for_each(|callee| regs.fill(window, callee));
                    if !$argument.is_last() {
                        regs.fill(window.plus(1), regs.get($argument).clone());
                    }
                    match entry {
                        Some(entry) => enter!(entry, $dst, window, 1),
                        None => slowly!(self.call(world, $dst, window, 1)),
                    }
                }
            };
        }

        let sum = |(a, b): (f64, f64)| Some(a + b);
        let difference = |(a, b): (f64, f64)| Some(a - b);
        let product = |(a, b): (f64, f64)| Some(a * b);
        let ratio = |(a, b): (f64, f64)| (b != 0.0).then(|| a / b);
        let no_floats = |_: (f64, f64)| None::<f64>;

        loop {
            let op = pc.advance();
            match *op {
                Op::Move { dst, src } => {
                    let value = regs.fetch(src);
                    regs.set(dst, value);
                }
                Op::Clear { first, count } => {
                    regs.run_mut(first, count as usize)
                        .iter_mut()
                        .for_each(|slot| slot.set(Value::Om));
                }
                Op::Bool { value, dst } => regs.set(dst, value.into()),
                Op::Int { dst, value } => regs.set(dst, Int(value)),
                Op::Float { dst, value } => regs.set(dst, value.into()),
                Op::Short { dst, bits } => regs.set(dst, Value::Short(Short(bits))),
                Op::Silent { dst } => regs.set(dst, Value::Silent),
                Op::Constant { dst, index } => {
                    regs.set(dst, regs.code(pc).constants[index as usize].clone())
                }

                Op::GetGlobal { dst, global } => {
                    let value = globals.get(global).clone();
                    regs.set(dst, value);
                }
                Op::SetGlobal { global, src } => {
                    let value = regs.fetch(src);
                    globals.set(global, value);
                }
                Op::GetCell { dst, cell } => {
                    if let Value::Cell(cell) = regs.get(cell) {
                        regs.set(dst, cell.get());
                    }
                }
                Op::SetCell { cell, src } => {
                    let value = regs.fetch(src);
                    if let Value::Cell(cell) = regs.get(cell) {
                        cell.set(value);
                    }
                }
                Op::GetCapture { dst, index } => regs.set(dst, regs.capture(index).get()),
                Op::SetCapture { index, src } => regs.capture(index).set(regs.fetch(src)),

                Op::Add { dst, a, b } => arithmetic!(Binary::Add, dst, a, b, i64::checked_add, sum),
                Op::Subtract { dst, a, b } => {
                    arithmetic!(Binary::Subtract, dst, a, b, i64::checked_sub, difference)
                }
                Op::Multiply { dst, a, b } => {
                    arithmetic!(Binary::Multiply, dst, a, b, i64::checked_mul, product)
                }
                Op::Divide { dst, a, b } => {
                    arithmetic!(Binary::Divide, dst, a, b, |_, _| None::<i64>, ratio)
                }
                Op::Quotient { dst, a, b } => {
                    arithmetic!(Binary::Quotient, dst, a, b, quotient, no_floats)
                }
                Op::Modulo { dst, a, b } => {
                    arithmetic!(Binary::Modulo, dst, a, b, modulo, no_floats)
                }
                Op::AddInt { swapped, dst, a, k } => {
                    with_integer!(Binary::Add, dst, a, k, swapped, i64::checked_add, sum)
                }
                Op::SubtractInt { dst, a, k } => {
                    with_integer!(Binary::Subtract, dst, a, k, false, i64::checked_sub, difference)
                }
                Op::MultiplyInt { swapped, dst, a, k } => {
                    with_integer!(Binary::Multiply, dst, a, k, swapped, i64::checked_mul, product)
                }
                Op::QuotientInt { dst, a, k } => {
                    with_integer!(Binary::Quotient, dst, a, k, false, quotient, no_floats)
                }
                Op::ModuloInt { dst, a, k } => {
                    with_integer!(Binary::Modulo, dst, a, k, false, modulo, no_floats)
                }
                Op::Square { dst, a } => {
                    with_integer!(
                        Binary::Power,
                        dst,
                        a,
                        2,
                        false,
                        |a: i64, _| a.checked_mul(a),
                        |(a, _): (f64, f64)| Some(a * a)
                    );
                }
                Op::With { dst, a, b } => {
                    attempt!(operators::with(regs.lend(), dst, a, b, world.rules))
                }
                Op::Binary { op, dst, a, b } => {
                    attempt!(operators::binary(regs.lend(), op, dst, a, b, world.rules))
                }
                Op::Negate { dst, a } => match *regs.get(a) {
                    Float(x) => regs.set_float(dst, -x.get()),
                    Int(n) if let Some(negated) = n.checked_neg() => regs.set(dst, Int(negated)),
                    _ => attempt!(operators::unary(regs.lend(), Unary::Minus, dst, a)),
                },
                Op::Size { dst, a } if let Some(size) = regs.get(a).size() => {
                    regs.done(a);
                    regs.set(dst, size.into());
                }
                Op::Size { dst, a } => attempt!(operators::unary(regs.lend(), Unary::Size, dst, a)),
                Op::Unary { op, dst, a } => attempt!(operators::unary(regs.lend(), op, dst, a)),
                Op::Stage { op: operator, total, operand, .. }
                | Op::Commit { op: operator, total, operand, .. } => {
                    let result = match (operator, regs.get(total), regs.get(operand)) {
                        (Binary::Add, Int(a), Int(b)) => a.checked_add(*b).map(Int),
                        (Binary::Subtract, Int(a), Int(b)) => a.checked_sub(*b).map(Int),
                        (Binary::Add, Float(a), Float(b)) => Some((a.get() + b.get()).into()),
                        _ => None,
                    };
                    if let Some(result) = result {
                        regs.set(total, result);
                        regs.set(operand, Value::Om);
                    } else {
                        slowly!(self.chain_link(*op, world.rules));
                    }
                }

                Op::Jump { by } => jump_if!(true, by),
                Op::JumpIf { when, negated, test, by } => match regs.get(test).as_bool() {
                    Some(truth) => jump_if!(truth == when, by),
                    None => leave!(Err(operators::no_boolean(regs.get(test), negated))),
                },
                Op::JumpIfDefined { test, by } => jump_if!(!regs.get(test).is_om(), by),
                Op::JumpLess { when, on_nan, a, b, by } => match (regs.get(a), regs.get(b)) {
                    (Int(a), Int(b)) => jump_if!((a < b) == when, by),
                    _ => jump_if_less!(operators::order(regs.lend(), a, b), when, on_nan, by),
                },
                Op::JumpLessInt { when, on_nan, a, k, by } => match *regs.get(a) {
                    Int(a) => jump_if!((a < i64::from(k)) == when, by),
                    _ => jump_if_less!(
                        ops::compare(&regs.fetch(a), &Int(k.into())),
                        when,
                        on_nan,
                        by
                    ),
                },
                Op::JumpGreaterInt { when, on_nan, a, k, by } => match *regs.get(a) {
                    Int(a) => jump_if!((a > i64::from(k)) == when, by),
                    _ => jump_if_less!(
                        ops::compare(&Int(k.into()), &regs.fetch(a)),
                        when,
                        on_nan,
                        by
                    ),
                },
                Op::JumpEqual { when, a, b, by } => match (regs.get(a), regs.get(b)) {
                    (Int(a), Int(b)) => jump_if!((a == b) == when, by),
                    _ => jump_if!(operators::equal(regs.lend(), a, b) == when, by),
                },
                Op::JumpEqualInt { when, a, k, by } => match *regs.get(a) {
                    Int(a) => jump_if!((a == i64::from(k)) == when, by),
                    _ => jump_if!(regs.fetch(a).equals(&Int(k.into())) == when, by),
                },
                Op::JumpDivisible { when, a, b, by } => match (regs.get(a), regs.get(b)) {
                    (&Int(a), &Int(b)) if let Some(remainder) = modulo(a, b) => {
                        jump_if!((remainder == 0) == when, by)
                    }
                    _ => jump_if!(
                        attempt!(operators::is_divisible(regs.lend(), a, b, world.rules)) == when,
                        by
                    ),
                },
                Op::JumpIn { when, a, b, by } => {
                    let is_in = attempt!(ops::is_in(regs.get(a), regs.get(b)));
                    regs.done(a);
                    regs.done(b);
                    jump_if!(is_in == when, by);
                }

                Op::Apply { window, dst, subject, argument } => {
                    apply!(window, dst, regs.get(subject), subject.is_last(), argument)
                }
                Op::ApplyGlobal { window, dst, global, argument } => {
                    apply!(window, dst, globals.get(global), false, argument)
                }
                Op::ApplyCapture { window, dst, index, argument } => {
                    apply!(window, dst, regs.capture(index).0.borrow(), false, argument);
                }
                Op::ApplyToInt { window, dst, subject, k } => match regs.get(subject) {
                    Value::Tuple(tuple) if let Some(item) = tuple.get(k.into()) => {
                        let item = item.clone();
                        regs.done(subject);
                        regs.set(dst, item);
                    }
                    _ => {
                        let (subject, window) = (regs.fetch(subject), Reg::at(window.into()));
                        regs.fill(window, subject);
                        regs.fill(window.plus(1), Int(k.into()));
                        call!(dst, window, 1);
                    }
                },
                Op::CallGlobal { count, dst, window, global } => {
                    if let Value::Func(closure) = globals.get(global) {
                        let entry = closure.entry;
                        regs.fill(window, Value::Func(closure.clone()));
                        enter!(entry, dst, window, usize::from(count));
                    } else {
                        regs.fill(window, globals.get(global).clone());
                        call!(dst, window, usize::from(count));
                    }
                }
                Op::Call { dst, window, count } => call!(dst, window, count as usize),
                Op::Return { src, live } => {
                    let value = regs.fetch(src);
                    regs.release(Reg::at(0), live as usize);
                    regs.drop_closure();
                    let Some(frame) = self.frames.pop() else {
                        unreachable!("every call has its frame")
                    };
                    regs.leave(frame.window);
                    pc = frame.resume;
                    regs.set(frame.dst, value);
                }

                Op::Tuple { dst, first, count } => {
                    attempt!(collections::tuple(regs.lend(), dst, first, count, world.rules))
                }
                Op::Set { dst, first, count } => {
                    attempt!(collections::set(regs.lend(), dst, first, count))
                }
                Op::Images { dst, window, count } => {
                    attempt!(collections::images(regs.lend(), dst, window, count, world.rules))
                }
                Op::Slice { low, high, dst, window } => {
                    attempt!(collections::slice(regs.lend(), dst, window, low, high))
                }
                Op::Begin { bracket, sized, dst, state } => {
                    attempt!(collections::begin(
                        regs.lend(),
                        bracket,
                        dst,
                        sized.then_some(state),
                        world.rules
                    ));
                }
                Op::Collect { whole, item } => {
                    let item = regs.fetch(item);
                    attempt!(ops::collect(regs.get_mut(whole), item));
                    if let Op::Next { state, dst, by } = *pc.peek() {
                        pc.advance();
                        next!(state, dst, by);
                    }
                }
                Op::Finish { dst, whole, count } => {
                    regs.release(whole.plus(1), count as usize);
                    let mut whole = regs.fetch(whole.last());
                    if let Value::Tuple(tuple) = &mut whole {
                        tuple.trim();
                    }
                    regs.set(dst, whole);
                }

                Op::Start { state, source } => {
                    let source = regs.fetch(source);
                    regs.set(state, source);
                    attempt!(iterate::start(regs.state(state)));
                }
                Op::StartRange { state, bounds } => {
                    attempt!(iterate::start_range(regs.state(state), bounds as usize))
                }
                Op::Next { state, dst, by } => next!(state, dst, by),
                Op::First { state, dst, by } => match attempt!(iterate::next(regs.state(state))) {
                    Some(item) => regs.set(dst, item),
                    None => pc.jump(by),
                },
                Op::Unpack { count, first, src, pattern } => {
                    attempt!(collections::unpack(regs.lend(), first, count, src, pattern, pc));
                }
                Op::SetPoint { target, key, value } => {
                    let (key, value) = (regs.fetch(key), regs.fetch(value));
                    attempt!(collections::set_point(regs.get_mut(target), key, value, world.rules));
                }
                Op::SetGlobalPoint { global, key, value } => {
                    let (key, value) = (regs.fetch(key), regs.fetch(value));
                    attempt!(collections::set_point(
                        globals.get_mut(global),
                        key,
                        value,
                        world.rules
                    ));
                }

                Op::Verdict { decided, question, by } => {
                    self.why.end(decided, question, &self.questions, regs.lend());
                    jump_if!(true, by);
                }
                Op::Pass => self.why.start_pass(),
                Op::SetLine { line } => self.set_line(CurrentLine::At(line)),
                Op::Trace if !self.tracing => {}
                Op::Trace => leave!(Ok(Pause::Trace)),
                Op::Effect { index } => leave!(Ok(Pause::Effect(index as usize))),
                Op::Halt => leave!(Ok(Pause::Halted)),

                Op::NewAtom { .. }
                | Op::NewCell { .. }
                | Op::Closure { .. }
                | Op::CallForLoop { .. }
                | Op::Range { .. }
                | Op::StartPairs { .. }
                | Op::StartReduce { .. }
                | Op::Reduce { .. } => slowly!(self.rare(*op, world)),
                Op::Store { .. } | Op::TakeSource { .. } | Op::Peek { .. } | Op::Remove { .. } => {
                    slowly!(self.place_op(*op, world.rules));
                }
                Op::CallWithPointers { .. }
                | Op::Follow { .. }
                | Op::Settle { .. }
                | Op::JumpIfSpreads { .. }
                | Op::JumpIfCollection { .. } => slowly!(self.pointer_op(*op, world)),
            }
        }
    }
}
