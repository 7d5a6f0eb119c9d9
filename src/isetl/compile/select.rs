//! Code for calls, images and slices.

use super::emitter::Emitter;
use crate::isetl::code::{Effect, Op, Reg, Shape};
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
            if let ([argument], Ok(window)) = (arguments.as_slice(), u16::try_from(self.top))
                && !(self.hooked || keeps_pointer || self.may_point(argument))
            {
                self.code.frame_size = self.code.frame_size.max(self.top + 2);
                let subject = self.operand_before(subject, argument.traits);
                let argument = self.operand(argument);
                return self.emit(Op::Apply { window, dst, subject, argument });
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
