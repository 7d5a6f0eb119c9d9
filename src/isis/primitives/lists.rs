//! Making lists, joining them and taking their parts.

use std::ops::Range;

use super::arithmetic::combine;
use super::{Answer, Args, MANY, Primitive, pure};
use crate::isis::fault::Fault;
use crate::isis::value::{List, Value};
use crate::isis::vm::Operator;
use crate::limits;

pub const PRIMITIVES: &[Primitive] = &[
    pure("length", 1..=1, |args| Ok(Value::count(args.list(0)?.len()))),
    pure("head", 1..=1, |args| Ok(args.list(0)?.first().map(Value::share).unwrap_or_default())),
    pure("tail", 1..=1, |args| Ok(args.list(0)?.last().map(Value::share).unwrap_or_default())),
    pure("first", 2..=2, |args| part(args, |count, _| 0..count)),
    pure("last", 2..=2, |args| part(args, |count, length| length - count..length)),
    pure("allbutfirst", 2..=2, |args| part(args, |count, length| count..length)),
    pure("allbutlast", 2..=2, |args| part(args, |count, length| 0..length - count)),
    pure("sublist", 3..=3, sublist),
    pure("reverse", 1..=1, reverse),
    pure("append", 0..=MANY, append),
    pure("make-list", 2..=2, make_list),
    pure("make-series", 3..=3, make_series),
];

/// `range` gets the count, cut to fit, and the length.
fn part(args: &mut Args, range: impl Fn(usize, usize) -> Range<usize>) -> Answer {
    let (count, list) = (args.count(0)?, args.list_mut(1)?);
    list.keep(range(count.min(list.len()), list.len()))?;
    Ok(args[1].take())
}

fn sublist(args: &mut Args) -> Answer {
    let (start, last, list) = (args.count(0)?, args.integer(1)?, args.list_mut(2)?);
    let end = usize::try_from(last).map_or(0, |last| list.len().min(last + 1));
    list.keep(start.min(end)..end)?;
    Ok(args[2].take())
}

fn reverse(args: &mut Args) -> Answer {
    args.list_mut(0)?.edit(0)?.elements().reverse();
    Ok(args[0].take())
}

/// Grows the longest list, so that adding a little to either end of a long one is cheap.
fn append(args: &mut Args) -> Answer {
    let (mut total, mut longest) = (0_usize, None);
    for index in 0..args.len() {
        let length = args.list(index)?.len();
        total = total.saturating_add(length);
        longest = longest.max(Some((length, std::cmp::Reverse(index))));
    }
    let Some((length, std::cmp::Reverse(index))) = longest else { return Ok(Vec::new().into()) };
    let (before, rest) = args.split_at_mut(index);
    if let [Value::List(list), after @ ..] = rest
        && total > length
    {
        let buffer = list.edit(total - length)?;
        before.iter().rev().filter_map(Value::as_list).for_each(|list| buffer.prepend(list));
        after.iter().filter_map(Value::as_list).for_each(|list| buffer.append(list));
    }
    Ok(args[index].take())
}

fn make_list(args: &mut Args) -> Answer {
    let count = args.count(0)?;
    let mut elements = List::room_for(count)?;
    while elements.len() < count {
        const PIECE: usize = 1 << 16;
        limits::poll()?;
        elements.resize(count.min(elements.len() + PIECE), args[1].clone());
    }
    Ok(elements.into())
}

fn make_series(args: &mut Args) -> Answer {
    let mut next = args[0].converted_like(&args[0]).ok_or_else(|| Fault::expected("number", 0))?;
    let count = args.count(1)?;
    let step = args[2].converted_like(&next).ok_or_else(|| Fault::expected("number", 2))?;
    let mut elements = List::room_for(count)?;
    for _ in 0..count {
        limits::poll()?;
        let following = combine(Operator::Add, &next, &step).unwrap_or_default();
        elements.push(std::mem::replace(&mut next, following));
    }
    Ok(elements.into())
}
