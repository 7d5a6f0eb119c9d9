//! `!graph`: a relation drawn with arrows, and its properties, each "no" with a witness.

mod relation;

use relation::Relation;

use super::findings::{Positions, verdict};
use super::{Arguments, Session};
use crate::graphics::{Change, Scale, Step, digraph};
use crate::isetl::format::preview;
use crate::isetl::value::{Fault, Outcome, Set, Value, canonical};
use crate::limits;

const USAGE: &str = "!graph needs a set of pairs, and perhaps `on' and a set";
const LONGEST_IN_TEXT: usize = 40;
const LONGEST_IN_DRAWING: usize = 16;
/// Past this many elements only the properties are printed.
const MOST_DRAWN: usize = 64;

pub fn graph(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    let (pairs, set) = operands(session, arguments)?;
    let pairs = pairs.items();
    let parts = pairs.iter().flat_map(|pair| pair.items().into_owned());
    let given = set.iter().flat_map(|set| set.items().into_owned());
    let elements = canonical(&Set::collect(parts.chain(given))?)?;
    let elements = &elements.items();

    let positions = Positions::of(elements)?;
    let mut numbered = Vec::new();
    for pair in pairs.iter() {
        limits::poll()?;
        numbered.extend(pair.with_parts(|a, b| positions.find(a).zip(positions.find(b))).flatten());
    }
    let relation = Relation::new(elements.len(), numbered.into_iter());

    if elements.len() <= MOST_DRAWN {
        draw(session, &relation, elements)?;
    } else {
        session
            .world
            .write(None, &format!("{} elements are too many to draw.\n", elements.len()))?;
    }
    let name = |at: usize| preview(&elements[at], session.world.style(), LONGEST_IN_TEXT);
    let text = properties(&relation, name, set.is_some())?;
    session.world.write(None, &text)
}

/// The relation, and the set that follows `on`.
fn operands(session: &mut Session, arguments: &Arguments) -> Outcome<(Value, Option<Value>)> {
    let text = arguments.text.trim_end_matches(';');
    if text.is_empty() {
        return Err(Fault::message(USAGE));
    }
    let (pairs, set) = match text.rsplit_once(" on ") {
        Some((pairs, set)) if session.read_expression(text, arguments.origin()).is_none() => {
            (pairs, Some(set))
        }
        _ => (text, None),
    };
    let pairs = session.argument_value(pairs, arguments)?;
    let set = set.map(|set| session.argument_value(set, arguments)).transpose()?;
    match (&pairs, &set) {
        (Value::Set(map), None | Some(Value::Set(_))) if map.is_map() => Ok((pairs, set)),
        _ => Err(Fault::message(USAGE)),
    }
}

fn draw(session: &mut Session, relation: &Relation, elements: &[Value]) -> Outcome<()> {
    let world = &mut session.world;
    let name = |element| preview(element, world.style(), LONGEST_IN_DRAWING);
    let names: Vec<String> = elements.iter().map(name).collect();
    let pen = *world.picture().pen();
    let steps = digraph(&names, &relation.pairs().collect::<Vec<_>>());
    let steps = steps.into_iter().chain([Step::Width(pen.width), Step::TextSize(pen.text_size)]);
    [Change::Open, Change::Scale(Scale::PIXELS)]
        .into_iter()
        .chain(steps.map(Change::Step))
        .try_for_each(|change| world.draw(change))
}

/// A function on a set that was named must also give each of its elements an image.
fn properties(
    relation: &Relation,
    name: impl Fn(usize) -> String,
    on_a_set: bool,
) -> Outcome<String> {
    let pair = |a, b| format!("[{}, {}]", name(a), name(b));
    let reflexive = relation.not_related_to_itself().map(|a| format!("{} is missing", pair(a, a)));
    let symmetric = relation
        .one_way_pair()
        .map(|(a, b)| format!("it has {} but not {}", pair(a, b), pair(b, a)));
    let antisymmetric =
        relation.two_way_pair().map(|(a, b)| format!("it has {} and {}", pair(a, b), pair(b, a)));
    let transitive = relation.missing_short_cut()?.map(|[a, b, c]| {
        format!("it has {} and {} but not {}", pair(a, b), pair(b, c), pair(a, c))
    });
    let fork = relation.fork().map(|[a, b, c]| format!("it has {} and {}", pair(a, b), pair(a, c)));
    let gap = relation.without_image().filter(|_| on_a_set);
    let function = fork.or(gap.map(|a| format!("{} has no image", name(a))));

    let kind = match (&reflexive, &transitive, &symmetric, &antisymmetric) {
        (None, None, None, None) => "an equivalence relation and a partial order\n",
        (None, None, None, _) => "an equivalence relation\n",
        (None, None, _, None) => "a partial order\n",
        _ => "",
    };
    let lines = [
        ("reflexive", reflexive),
        ("symmetric", symmetric),
        ("antisymmetric", antisymmetric),
        ("transitive", transitive),
        ("function", function),
    ];
    let line = |(property, witness)| format!("{property}: {}\n", verdict(witness));
    Ok(lines.map(line).concat() + kind)
}
