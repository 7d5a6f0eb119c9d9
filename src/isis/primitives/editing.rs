//! Lists with elements put in, changed or taken out by their indices.

use super::{Answer, Args, Context, Primitive, effect, pure};
use crate::isis::fault::Fault;
use crate::isis::value::{List, Value};

pub const PRIMITIVES: &[Primitive] = &[
    pure("head-insert", 2..=2, |args| insert(args, 0)),
    pure("tail-insert", 2..=2, |args| insert(args, i64::MAX)),
    pure("insert-before", 3..=3, |args| insert(args, args.integer(0)?.into())),
    pure("insert-after", 3..=3, |args| insert(args, i64::from(args.integer(0)?) + 1)),
    effect("change-item", 3..=3, change_item),
    effect("remove-item", 2..=2, remove_item),
    effect("change-items", 3..=3, change_items),
    effect("remove-items", 2..=2, remove_items),
    effect("reorder", 2..=2, reorder),
];

/// The last two arguments are the element and the list.
fn insert(args: &mut Args, index: i64) -> Answer {
    let last = args.len() - 1;
    let (element, list) = (args[last - 1].share(), args.list_mut(last)?);
    let index = index.clamp(0, list.len() as i64) as usize;
    list.edit(1)?.insert(index, element);
    Ok(args[last].take())
}

/// The index if it is below `end`. Otherwise says so.
fn checked(index: i32, end: usize, context: &mut Context, args: &[Value]) -> Option<usize> {
    let checked = usize::try_from(index).ok().filter(|&index| index < end);
    if checked.is_none() {
        context.complain(&format!("Index {index} is out of range"), args);
    }
    checked
}

/// Changing the element after the last adds it.
fn change(list: &mut List, indices: &[usize], elements: &[Value]) -> Result<(), Fault> {
    let buffer = list.edit(indices.len())?;
    for (&index, element) in indices.iter().zip(elements) {
        match buffer.elements().get_mut(index) {
            Some(old) => old.set(element.clone()),
            None => buffer.append(std::slice::from_ref(element)),
        }
    }
    Ok(())
}

fn change_item(context: &mut Context, args: &mut Args) -> Answer {
    if let Some(index) = checked(args.integer(0)?, args.list(2)?.len() + 1, context, args) {
        let element = args[1].clone();
        change(args.list_mut(2)?, &[index], &[element])?;
    }
    Ok(args[2].take())
}

fn remove_item(context: &mut Context, args: &mut Args) -> Answer {
    if let Some(index) = checked(args.integer(0)?, args.list(1)?.len(), context, args) {
        args.list_mut(1)?.edit(0)?.remove(index);
    }
    Ok(args[1].take())
}

fn change_items(context: &mut Context, args: &mut Args) -> Answer {
    let (indices, elements) = (args.integers(0)?, args.list(1)?.clone());
    let mut length = args.list(2)?.len();
    if indices.len() != elements.len() {
        return Err(Fault::refused("Arg 2 list is not same size."));
    }
    let check = |index| {
        let index = checked(index, length + 1, context, args)?;
        length = length.max(index + 1);
        Some(index)
    };
    if let Some(indices) = indices.into_iter().map(check).collect::<Option<Vec<_>>>() {
        change(args.list_mut(2)?, &indices, &elements)?;
    }
    Ok(args[2].take())
}

fn remove_items(context: &mut Context, args: &mut Args) -> Answer {
    let (indices, list) = (args.integers(0)?, args.list(1)?);
    let mut stays = vec![true; list.len()];
    for index in indices {
        let Some(index) = checked(index, list.len(), context, args) else {
            return Ok(args[1].clone());
        };
        stays[index] = false;
    }
    let mut kept = List::room_for(list.len())?;
    kept.extend(list.iter().zip(stays).filter(|(_, stays)| *stays).map(|(value, _)| value.clone()));
    Ok(kept.into())
}

fn reorder(context: &mut Context, args: &mut Args) -> Answer {
    let (indices, list) = (args.integers(0)?, args.list(1)?);
    let mut chosen = List::room_for(indices.len())?;
    for index in indices {
        let Some(index) = checked(index, list.len(), context, args) else {
            return Ok(args[1].clone());
        };
        chosen.push(list[index].clone());
    }
    Ok(chosen.into())
}
