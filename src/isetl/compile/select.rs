//! Code for calls, images and slices.

use super::emitter::Emitter;
use super::expression::small_integer;
use crate::isetl::code::{Effect, Location, Op, Reg, Shape};
use crate::isetl::syntax::ast::{Expr, Kind, Selector};

impl Emitter<'_, '_, '_> {
    /// If `keeps_pointer`, the result may be a pointer.
    pub(super) fn selection(
        &mut self,
        subject: &Expr,
        selector: &Selector,
        dst: Reg,
        keeps_pointer: bool,
    ) {
        if let Selector::Point(arguments) = selector {
            if self.any_bracket(arguments) {
                return self.spread_call(subject, arguments, dst, false);
            }
            let has_pointers =
                keeps_pointer || arguments.iter().any(|argument| self.may_point(argument));
            if !self.hooked && !has_pointers && self.plain_call(subject, arguments, dst).is_some() {
                return;
            }
        }
        let name = match subject.kind {
            Kind::Variable(variable) => Some(variable),
            _ => None,
        };
        // Watching needs the result before a variable does, and a note of what was applied.
        let watched = name
            .filter(|_| self.hooked)
            .map(|variable| (variable.symbol, self.take(1), self.take(1)));
        let window = self.temporary(subject).kept();
        let (shape, has_pointers) = self.selector_operands(selector);
        if let Some((symbol, _, calls)) = watched {
            self.effect(Effect::Evaluating { symbol, window, shape, calls });
        }
        let (result, end) = (watched.map_or(dst, |(_, result, _)| result), self.label());
        if let Some(variable) = name.filter(|_| keeps_pointer) {
            self.point_into(variable, window, shape, result, end);
        }
        self.emit(match shape {
            Shape::Point(count) if has_pointers || keeps_pointer => Op::CallWithPointers {
                keeps: keeps_pointer,
                dst: result,
                window,
                count: count as u32,
            },
            Shape::Point(count) => Op::Call { dst: result, window, count: count as u32 },
            Shape::Images(count) => Op::Images { dst: result, window, count: count as u32 },
            Shape::Slice { low, high } => Op::Slice { low, high, dst: result, window },
        });
        self.place_label(end);
        if let Some((symbol, result, calls)) = watched {
            self.effect(Effect::Evaluated { symbol, calls, result });
            self.emit(Op::Move { dst, src: result.last() });
        }
    }

    /// Uses one of the ops for common calls, if one fits.
    fn plain_call(&mut self, subject: &Expr, arguments: &[Expr], dst: Reg) -> Option<()> {
        let (window, count) = (u16::try_from(self.top).ok()?, u16::try_from(arguments.len()).ok()?);
        self.code.frame_size = self.code.frame_size.max(self.top + 2);
        // A variable may be read after the arguments if they cannot change it.
        let late = match subject.kind {
            Kind::Variable(variable) if !self.may_hold_pointer(variable) => {
                Some(self.location(variable))
                    .filter(|_| arguments.iter().all(|argument| !argument.traits.calls))
            }
            _ => None,
        };
        let op = match (late, arguments) {
            (Some(Location::Global(symbol)), [argument]) => Op::ApplyGlobal {
                window,
                dst,
                global: Reg::global(symbol),
                argument: self.argument(argument, window),
            },
            (Some(Location::Capture(index)), [argument]) => {
                Op::ApplyCapture { window, dst, index, argument: self.argument(argument, window) }
            }
            (Some(Location::Global(symbol)), _) => {
                let window = self.take(1);
                self.list(arguments);
                Op::CallGlobal { count, dst, window, global: Reg::global(symbol) }
            }
            (_, [argument]) => {
                let subject = self.operand_before(subject, argument.traits);
                match small_integer(argument) {
                    Some(k) => Op::ApplyToInt { window, dst, subject, k },
                    None => Op::Apply {
                        window,
                        dst,
                        subject,
                        argument: self.argument(argument, window),
                    },
                }
            }
            _ => return None,
        };
        self.emit(op);
        Some(())
    }

    /// A variable's own register, or else the one after `window`.
    fn argument(&mut self, argument: &Expr, window: u16) -> Reg {
        self.take(usize::from(window) + 1 - self.top);
        self.operand(argument)
    }

    /// Evaluates them into new registers. Also tells whether one may be a pointer.
    fn selector_operands(&mut self, selector: &Selector) -> (Shape, bool) {
        match selector {
            Selector::Point(arguments) => {
                let first = self.take(arguments.len());
                for (at, argument) in arguments.iter().enumerate().rev() {
                    self.value_or_pointer(argument, first.plus(at));
                }
                (
                    Shape::Point(arguments.len()),
                    arguments.iter().any(|argument| self.may_point(argument)),
                )
            }
            Selector::Images(arguments) => {
                self.list(arguments);
                (Shape::Images(arguments.len()), false)
            }
            Selector::Slice(low, high) => {
                let first = self.take(2);
                low.iter().for_each(|low| self.expression(low, first));
                high.iter().for_each(|high| self.expression(high, first.plus(1)));
                (Shape::Slice { low: low.is_some(), high: high.is_some() }, false)
            }
        }
    }
}
