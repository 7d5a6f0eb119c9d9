//! The Cayley table of an operation, and the laws of a group, each "no" with a witness.

use super::{Session, USAGE, cell, write_grid};
use crate::isetl::session::directives::findings::{Positions, verdict};
use crate::isetl::syntax::{Token, tokens_of};
use crate::isetl::value::{Fault, Outcome, Set, Value, canonical};
use crate::limits;

/// Past this many elements only the properties are printed.
const LARGEST_SHOWN: usize = 64;

/// An operation on a set. Elements are known by their positions.
pub struct Cayley<'a> {
    name: &'a str,
    operation: Value,
    elements: Vec<Value>,
    /// Row by row: each result, and its position if it is in the set.
    products: Vec<(Value, Option<usize>)>,
}

impl<'a> Cayley<'a> {
    pub fn of(
        session: &mut Session,
        set: &Value,
        operation: Value,
        name: &'a str,
    ) -> Outcome<Self> {
        let elements = match set {
            Value::Set(_) => canonical(set)?,
            _ if set.is_tuple() => {
                Set::collect(set.items().iter().filter(|item| !item.is_om()).cloned())?
            }
            _ => return Err(Fault::message(USAGE)),
        };
        let elements = elements.items().to_vec();
        limits::reserve(
            elements.len().saturating_pow(2).saturating_mul(size_of::<(Value, Option<usize>)>()),
        )?;
        let positions = Positions::of(&elements)?;
        let mut products = Vec::with_capacity(elements.len().pow(2));
        for (a, b) in elements.iter().flat_map(|a| elements.iter().map(move |b| (a, b))) {
            limits::poll()?;
            let product = session.call(operation.clone(), &[a.clone(), b.clone()])?;
            let position = positions.find(&product);
            products.push((product, position));
        }
        Ok(Self { name, operation, elements, products })
    }

    fn product(&self, a: usize, b: usize) -> &(Value, Option<usize>) {
        &self.products[a * self.elements.len() + b]
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let size = self.elements.len();
        (0..size).flat_map(move |a| (0..size).map(move |b| (a, b)))
    }

    /// As in `1 .add 2`.
    fn written(&self, a: &str, b: &str) -> String {
        let dot = if matches!(tokens_of(self.name)[..], [Token::Operator(_)]) { "" } else { "." };
        format!("{a} {dot}{} {b}", self.name)
    }

    fn equation(&self, session: &Session, a: usize, b: usize) -> String {
        let [left, right, product] = [&self.elements[a], &self.elements[b], &self.product(a, b).0]
            .map(|value| cell(session, value));
        format!("{} = {product}", self.written(&left, &right))
    }

    /// A result outside the set has no row, so the operation is applied to it anew.
    fn against_associativity(&self, session: &mut Session) -> Outcome<Option<String>> {
        for (a, b) in self.pairs() {
            limits::poll()?;
            for c in 0..self.elements.len() {
                let ((ab, ab_at), (bc, bc_at)) = (self.product(a, b), self.product(b, c));
                let mut apply = |x: &Value, y: &Value| self.outside(session, x, y);
                let left = ab_at.map_or_else(
                    || apply(ab, &self.elements[c]),
                    |ab| Ok(self.product(ab, c).0.clone()),
                )?;
                let right = bc_at.map_or_else(
                    || apply(&self.elements[a], bc),
                    |bc| Ok(self.product(a, bc).0.clone()),
                )?;
                if !left.equals(&right) {
                    let [a, b, c, left, right] =
                        [&self.elements[a], &self.elements[b], &self.elements[c], &left, &right]
                            .map(|value| cell(session, value));
                    let first = self.written(&format!("({})", self.written(&a, &b)), &c);
                    let second = self.written(&a, &format!("({})", self.written(&b, &c)));
                    return Ok(Some(format!("{first} = {left}, but {second} = {right}")));
                }
            }
        }
        Ok(None)
    }

    /// OM where the operation fails outside its set.
    fn outside(&self, session: &mut Session, a: &Value, b: &Value) -> Outcome {
        let level = session.machine.level();
        session.call(self.operation.clone(), &[a.clone(), b.clone()]).or_else(|fault| {
            if fault.is_stop() {
                return Err(fault);
            }
            session.machine.unwind(level);
            Ok(Value::Om)
        })
    }

    /// Why `e` is no identity: an element that it changes, as the operands that show it.
    fn against_identity(&self, e: usize) -> Option<(usize, usize)> {
        let changes =
            |x| [(e, x), (x, e)].into_iter().find(|&(a, b)| self.product(a, b).1 != Some(x));
        (0..self.elements.len()).find_map(changes)
    }

    /// The lines on the identity and the inverses, and whether all exist.
    fn identity_and_inverses(&self, session: &Session) -> (String, bool) {
        let (all, name) = (0..self.elements.len(), |at: usize| cell(session, &self.elements[at]));
        let Some(e) = all.clone().find(|&e| self.against_identity(e).is_none()) else {
            // The best candidate is one that works from one side.
            let keeps = |e: usize, left: bool| {
                all.clone().all(
                    |x| if left { self.product(e, x) } else { self.product(x, e) }.1 == Some(x),
                )
            };
            let candidate = all.clone().find(|&e| keeps(e, true) || keeps(e, false));
            let witness = candidate.and_then(|e| Some((e, self.against_identity(e)?)));
            let reason =
                witness.map_or("every element changes some element".to_owned(), |(e, (a, b))| {
                    format!("{} works on one side only: {}", name(e), self.equation(session, a, b))
                });
            return (
                format!("identity: no, {reason}\ninverses: no, as there is no identity\n"),
                false,
            );
        };
        let inverse = |a| {
            all.clone()
                .find(|&b| self.product(a, b).1 == Some(e) && self.product(b, a).1 == Some(e))
        };
        let lacking = all.clone().find(|&a| inverse(a).is_none());
        let found =
            all.clone().filter_map(|a| Some(format!("{} -> {}", name(a), name(inverse(a)?))));
        let mut found: Vec<String> = found.take(LARGEST_SHOWN + 1).collect();
        found.iter_mut().skip(LARGEST_SHOWN).for_each(|last| *last = "...".into());
        let inverses = match lacking {
            Some(a) => format!("no, {} has none; the rest: {}", name(a), found.join(", ")),
            None => found.join(", "),
        };
        (format!("identity: {}\ninverses: {inverses}\n", name(e)), lacking.is_none())
    }

    pub fn print(&self, session: &mut Session) -> Outcome<()> {
        let size = self.elements.len();
        if size <= LARGEST_SHOWN {
            let header = [self.name.to_owned()]
                .into_iter()
                .chain(self.elements.iter().map(|element| cell(session, element)));
            let row = |a: usize| {
                let values =
                    [&self.elements[a]].into_iter().chain((0..size).map(|b| &self.product(a, b).0));
                values.map(|value| cell(session, value)).collect()
            };
            let rows: Vec<Vec<String>> =
                [header.collect()].into_iter().chain((0..size).map(row)).collect();
            write_grid(session, &rows, 1)?;
        } else {
            session
                .world
                .write(None, &format!("The table of {size} elements is too large to show.\n"))?;
        }
        let outside = self.pairs().find(|&(a, b)| self.product(a, b).1.is_none());
        let outside = outside
            .map(|(a, b)| format!("{}, which is not in the set", self.equation(session, a, b)));
        let unassociated = self.against_associativity(session)?;
        let unswapped =
            self.pairs().find(|&(a, b)| !self.product(a, b).0.equals(&self.product(b, a).0));
        let unswapped = unswapped.map(|(a, b)| {
            format!("{}, but {}", self.equation(session, a, b), self.equation(session, b, a))
        });
        let (identity, invertible) = self.identity_and_inverses(session);
        let is_group = outside.is_none() && unassociated.is_none() && invertible;
        let text = format!(
            "closed: {}\nassociative: {}\ncommutative: {}\n{identity}group: {}\n",
            verdict(outside),
            verdict(unassociated),
            verdict(unswapped),
            if is_group { "yes" } else { "no" }
        );
        session.world.write(None, &text)
    }
}
