//! A timeline: a value that changes along a line of real positions, between given points.

use crate::isis::fault::Fault;
use crate::isis::primitives::{Answer, Args, interpolate};
use crate::isis::value::{List, Value, Values};

const NONE: char = 'n';
const LINEAR: char = 'l';
const CUBIC: char = 'c';
const WRAP: char = 'w';

pub const INTERPOLATIONS: [(&str, char); 3] =
    [("interp-none", NONE), ("interp-linear", LINEAR), ("interp-cubic", CUBIC)];

// The parts of a point. The last two may be missing.
const POSITION: usize = 0;
const VALUE: usize = 1;
const INTERPOLATION: usize = 2;
const AFTER: usize = 3;

#[derive(Default)]
pub struct Timeline {
    /// In order of position, each as it was given.
    points: Vec<List>,
    /// Positions wrap round only if this is positive.
    period: f64,
}

impl Timeline {
    pub fn call(&mut self, args: &mut Args) -> Answer {
        match &**args {
            [] => Ok(self.points.iter().cloned().map(Value::List).collect()),
            [order, period @ ..] if order.is_same(&WRAP.into()) => {
                if !period.is_empty() {
                    self.period = args.number(1)?;
                }
                Ok(Value::real(self.period))
            }
            [_] => self.value_at(args.number(0)?),
            point => self.add(point).map(|()| Value::Null),
        }
    }

    /// Adds a point, or replaces the one at its position.
    pub fn add(&mut self, point: &[Value]) -> Result<(), Fault> {
        if !(VALUE + 1..=AFTER + 1).contains(&point.len()) {
            return Err(Fault::refused("A point has 2 to 4 parts."));
        }
        let at = point[POSITION].as_number().filter(|position| !position.is_nan());
        let at = at.ok_or_else(|| Fault::expected("number", POSITION))?;
        let mut point = point.to_vec();
        point[POSITION] = Value::real(at);
        let index = self.points.partition_point(|point| position(point) < at);
        match self.points.get_mut(index) {
            Some(old) if position(old) == at => *old = point.into(),
            _ => self.points.insert(index, point.into()),
        }
        Ok(())
    }

    fn value_at(&self, at: f64) -> Answer {
        let at = if self.period > 0.0 { at.rem_euclid(self.period) } else { at };
        let passed = self.points.partition_point(|point| position(point) <= at);
        let (past, coming) = self.points.split_at(passed);
        let Some((from, earlier)) = past.split_last() else { return Ok(Value::Null) };
        let start = onward(from);
        let Some((to, later)) = coming.split_first() else { return Ok(start.clone()) };
        let goes = |way: char| to.get(INTERPOLATION).is_some_and(|own| own.is_same(&way.into()));
        let end = to[VALUE].clone();
        let others = match (earlier.last(), later.first()) {
            (Some(before), Some(beyond)) if goes(CUBIC) => {
                vec![end, onward(before).clone(), beyond[VALUE].clone()]
            }
            _ if goes(CUBIC) || goes(LINEAR) => vec![end],
            _ => return Ok(start.clone()),
        };
        let fraction = (at - position(from)) / (position(to) - position(from));
        Ok(interpolate(fraction, start, &others)?.0)
    }

    pub fn points(&self) -> &[List] {
        &self.points
    }

    pub fn take_contents(&mut self) -> Values {
        Values(self.points.drain(..).map(Value::List).collect())
    }
}

fn position(point: &List) -> f64 {
    point[POSITION].as_number().unwrap_or_default()
}

/// The value from a point onward.
fn onward(point: &List) -> &Value {
    point.get(AFTER).unwrap_or(&point[VALUE])
}
