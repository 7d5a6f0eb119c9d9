//! Finding, removing and replacing elements, and runs of elements.

use std::slice::from_ref;

use super::{Answer, Args, MANY, Primitive, pure};
use crate::isis::value::{List, Value};
use crate::limits::Stop;

pub const PRIMITIVES: &[Primitive] = &[
    pure("search", 2..=2, |args| search(from_ref(&args[0]), args.list(1)?)),
    pure("search-all", 2..=2, search_all),
    pure("assoc", 2..=2, assoc),
    pure("remove", 2..=2, |args| replace(&args[..1], &[], args.list(1)?, 1)),
    pure("remove-all", 2..=2, |args| replace(&args[..1], &[], args.list(1)?, MANY)),
    pure("replace", 3..=3, |args| replace(&args[..1], &args[1..2], args.list(2)?, 1)),
    pure("replace-all", 3..=3, |args| replace(&args[..1], &args[1..2], args.list(2)?, MANY)),
    pure("search-list", 2..=2, search_run),
    pure("search-string", 2..=2, search_run),
    pure("remove-list", 2..=2, remove_runs),
    pure("remove-string", 2..=2, remove_runs),
    pure("replace-list", 3..=3, replace_runs),
    pure("replace-string", 3..=3, replace_runs),
];

/// The index of the first place where `list` holds `run`.
fn find(run: &[Value], list: &[Value]) -> Result<Option<usize>, Stop> {
    let Some((first, rest)) = run.split_first() else { return Ok(Some(0)) };
    for (index, window) in list.windows(run.len()).enumerate() {
        if window[0].equals(first)? && Value::all_equal(&window[1..], rest)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn search(run: &[Value], list: &[Value]) -> Answer {
    Ok(find(run, list)?.map(Value::count).unwrap_or_default())
}

fn search_run(args: &mut Args) -> Answer {
    search(args.list(0)?, args.list(1)?)
}

fn search_all(args: &mut Args) -> Answer {
    let (list, mut indices, mut start) = (args.list(1)?, Vec::new(), 0);
    while let Some(offset) = find(&args[..1], &list[start..])? {
        indices.push(Value::count(start + offset));
        start += offset + 1;
    }
    Ok(indices.into())
}

fn assoc(args: &mut Args) -> Answer {
    for element in args.list(1)?.iter() {
        if let Some(key) = element.as_list().and_then(|list| list.first())
            && key.equals(&args[0])?
        {
            return Ok(element.clone());
        }
    }
    Ok(Value::Null)
}

/// Puts `new` for the first `most` runs of `old`.
fn replace(old: &[Value], new: &[Value], mut list: &[Value], mut most: usize) -> Answer {
    let mut result = List::room_for(list.len())?;
    while most > 0
        && !old.is_empty()
        && let Some(index) = find(old, list)?
    {
        result.extend_from_slice(&list[..index]);
        result.extend_from_slice(new);
        list = &list[index + old.len()..];
        most -= 1;
    }
    result.extend_from_slice(list);
    Ok(result.into())
}

fn remove_runs(args: &mut Args) -> Answer {
    replace(args.list(0)?, &[], args.list(1)?, MANY)
}

fn replace_runs(args: &mut Args) -> Answer {
    replace(args.list(0)?, args.list(1)?, args.list(2)?, MANY)
}
