//! Ranges, which are counted, tested and walked without being built.

use std::cmp::Ordering;

use super::{Rules, arithmetic};
use crate::isetl::syntax::{Binary, Bracket};
use crate::isetl::value::{Fault, Outcome, Set, Tuple, Value, compare_numbers};
use crate::limits;

/// Forgives the rounding that would drop the last element of a range of floats.
const SLACK: f64 = 1.0e-7;

/// So many integers are written too soon for Ctrl-C to matter.
const UNINTERRUPTED: usize = 1 << 20;

pub enum Range {
    /// Exact numbers, or floats.
    Numbers {
        first: Value,
        step: Value,
        count: Value,
    },
    Characters(std::ops::RangeInclusive<char>),
}

fn exactly(op: Binary, a: &Value, b: &Value) -> Outcome {
    arithmetic::binary(op, a, b, Rules { rational: true, ..Rules::default() })
}

impl Range {
    /// The bounds are `first..last` or `first, second..last`.
    pub fn new(bounds: &[Value]) -> Outcome<Self> {
        match bounds {
            &[Value::Int(first), Value::Int(last)] => {
                let count = (i128::from(last) - i128::from(first) + 1).max(0).into();
                Ok(Self::Numbers { first: Value::Int(first), step: Value::Int(1), count })
            }
            [first, last] if first.is_integer() && last.is_integer() => {
                Self::exact(first, Value::Int(1), last)
            }
            [first, last] => match (first.as_str(), last.as_str()) {
                (Some(first), Some(last)) => match (first.single(), last.single()) {
                    (Some(first), Some(last)) => Ok(Self::Characters(first..=last)),
                    _ => Err(Fault::message("String range over single chars only")),
                },
                _ => Err(Fault::message("Bad args in low..high")),
            },
            [first, second, last] if bounds.iter().all(Value::is_number) => {
                if bounds.iter().any(|bound| matches!(bound, Value::Float(_))) {
                    Self::floats(
                        [first, second, last].map(|bound| bound.as_float().unwrap_or(f64::NAN)),
                    )
                } else {
                    Self::exact(first, exactly(Binary::Subtract, second, first)?, last)
                }
            }
            _ => Err(Fault::message("Bad args in low,next..high")),
        }
    }

    fn exact(first: &Value, step: Value, last: &Value) -> Outcome<Self> {
        let span = exactly(Binary::Subtract, last, first)?;
        let steps = match step {
            Value::Int(0) => None,
            Value::Int(1) => arithmetic::floor(&span)?,
            _ => arithmetic::floor(&exactly(Binary::Divide, &span, &step)?)?,
        };
        Self::with_steps(first.clone(), step, steps)
    }

    fn floats([first, second, last]: [f64; 3]) -> Outcome<Self> {
        let step = second - first;
        if step == 0.0 {
            return Err(Fault::message("Zero step size in floating point low,next..high"));
        }
        let steps = ((last - first) / step + SLACK).floor().clamp(-1.0, f64::MAX);
        Self::with_steps(first.into(), step.into(), arithmetic::whole_to_integer(steps))
    }

    fn with_steps(first: Value, step: Value, steps: Option<Value>) -> Outcome<Self> {
        let count = match steps {
            Some(steps) if arithmetic::sign(&steps) >= Some(0) => {
                exactly(Binary::Add, &steps, &Value::Int(1))?
            }
            _ => Value::Int(0),
        };
        Ok(Self::Numbers { first, step, count })
    }

    pub fn count(&self) -> Value {
        match self {
            Self::Numbers { count, .. } => count.clone(),
            Self::Characters(range) => range.clone().count().into(),
        }
    }

    fn nth(first: &Value, step: &Value, n: &Value) -> Outcome {
        exactly(Binary::Add, first, &exactly(Binary::Multiply, n, step)?)
    }

    pub fn contains(&self, value: &Value) -> Outcome<bool> {
        match self {
            Self::Characters(range) => Ok(value
                .as_str()
                .and_then(|text| text.single())
                .is_some_and(|c| range.contains(&c))),
            &Self::Numbers {
                first: Value::Int(first),
                step: Value::Int(1),
                count: Value::Int(count),
            } if let Value::Int(n) = *value => {
                Ok((0..count.into()).contains(&(i128::from(n) - i128::from(first))))
            }
            Self::Numbers { .. } if !value.is_number() => Ok(false),
            Self::Numbers { count: Value::Int(0), .. } => Ok(false),
            Self::Numbers { first, step, count } => {
                let steps =
                    exactly(Binary::Divide, &exactly(Binary::Subtract, value, first)?, step)?;
                let nearest = match steps {
                    Value::Float(steps) => arithmetic::whole_to_integer(steps.get().round()),
                    exact => arithmetic::floor(&exact)?,
                };
                let Some(n) = nearest else { return Ok(false) };
                Ok(arithmetic::sign(&n) >= Some(0)
                    && compare_numbers(&n, count)? == Some(Ordering::Less)
                    && Self::nth(first, step, &n)?.equals(value))
            }
        }
    }

    /// Gives the elements one at a time.
    pub fn walk(mut self) -> impl FnMut() -> Outcome<Option<Value>> {
        let mut taken = 0;
        move || match &mut self {
            Self::Characters(range) => Ok(range.next().map(Value::from)),
            Self::Numbers { count, .. } if count.as_clamped_int() <= Some(taken) => Ok(None),
            Self::Numbers { first, step, .. } => {
                let n = taken;
                taken += 1;
                match (&*first, &*step) {
                    (Value::Int(first), Value::Int(step))
                        if let Some(small) =
                            step.checked_mul(n).and_then(|by| first.checked_add(by)) =>
                    {
                        Ok(Some(Value::Int(small)))
                    }
                    (Value::Float(first), Value::Float(step)) => {
                        Ok(Some((first.get() + n as f64 * step.get()).into()))
                    }
                    _ => Self::nth(first, step, &Value::Int(n)).map(Some),
                }
            }
        }
    }

    pub fn build(self, bracket: Bracket, origin: i64) -> Outcome {
        let count = self.count().as_clamped_int().map_or(0, |n| n.try_into().unwrap_or(usize::MAX));
        if let (
            Bracket::Tuple,
            &Self::Numbers { first: Value::Int(first), step: Value::Int(1), .. },
        ) = (bracket, &self)
            && count <= UNINTERRUPTED
            && first.checked_add(count as i64).is_some()
        {
            let items = (0..count).map(|at| Value::Int(first + at as i64));
            return Ok(Value::Tuple(Tuple::collect(origin, items)?));
        }
        // Steps below the precision of a float repeat an element.
        let distinct = !matches!(self, Self::Numbers { step: Value::Float(_), .. });
        let mut whole = match bracket {
            Bracket::Tuple => Value::Tuple(Tuple::with_capacity(origin, count)?),
            Bracket::Set => Value::Set(Set::with_capacity(count)?),
        };
        let mut next = self.walk();
        while let Some(item) = next()? {
            limits::poll()?;
            match &mut whole {
                Value::Set(set) if distinct => set.push_distinct(item)?,
                whole => super::collect(whole, item)?,
            }
        }
        Ok(whole)
    }
}
