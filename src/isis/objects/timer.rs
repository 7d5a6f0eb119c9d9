//! A timer: the seconds since a moment of the system's clock.

use std::cell::Cell;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::isis::fault::Fault;
use crate::isis::primitives::{Answer, Args};
use crate::isis::value::Value;

const MILLION: i64 = 1_000_000;

/// Microseconds since 1970. To a program it is `[seconds microseconds]`.
#[derive(Clone, Copy)]
pub struct Moment(i64);

impl Moment {
    pub fn now() -> Self {
        Self(SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_micros() as i64))
    }

    pub fn to_value(self) -> Value {
        let parts = [self.0.div_euclid(MILLION), self.0.rem_euclid(MILLION)];
        parts.into_iter().map(|part| Value::integer(part as i32)).collect()
    }

    /// The seconds are taken as unsigned, since from 2038 on they wrap round.
    fn from_list(time: &[Value]) -> Option<Self> {
        let [Value::Int(seconds), Value::Int(micros)] = *time else { return None };
        Some(Self(i64::from(seconds.get() as u32) * MILLION + i64::from(micros.get())))
    }
}

pub struct Timer {
    zero: Cell<Moment>,
}

impl Timer {
    pub fn start() -> Self {
        Self { zero: Cell::new(Moment::now()) }
    }

    pub fn call(&self, args: &mut Args) -> Answer {
        let is = |order: &Value, letter: char| order.is_same(&letter.into());
        match &**args {
            [] => Ok(Value::real((Moment::now().0 - self.zero.get().0) as f64 / MILLION as f64)),
            [order] if is(order, 'r') => {
                self.zero.set(Moment::now());
                Ok(Value::real(0.0))
            }
            [order] if is(order, 'z') => Ok(self.zero.get().to_value()),
            [order, _] if is(order, 'z') => {
                let zero = Moment::from_list(args.list(1)?);
                self.zero.set(zero.ok_or_else(|| Fault::expected("[seconds microseconds]", 1))?);
                Ok(self.zero.get().to_value())
            }
            _ => Err(Fault::refused("Expects nothing, 'r', 'z', or 'z' and a time.")),
        }
    }
}
