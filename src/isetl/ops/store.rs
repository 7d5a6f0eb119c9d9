//! Changing a part of a map, tuple, string or func, at any depth.

use std::rc::Rc;

use super::Rules;
use super::select::{bounds, position, select, to_position};
use crate::isetl::syntax::End;
use crate::isetl::value::{
    Failure, Fault, Image, Key, Mapping, Operand, Outcome, Patched, Points, Selector, Value,
};
use crate::limits;

/// `target(path...) := value`.
pub fn store(target: &mut Value, path: &[Selector], value: Value, rules: Rules) -> Outcome<()> {
    let Some((last, inner)) = path.split_last() else {
        target.set(value);
        return Ok(());
    };
    let mut value = Some(value);
    change(target, inner, rules, &mut |part| {
        assign(part, last, value.take().unwrap_or_default(), rules)
    })
}

/// Lets `edit` work on a part in place. If it succeeds, it must not have made the part OM.
pub fn change(
    target: &mut Value,
    path: &[Selector],
    rules: Rules,
    edit: &mut dyn FnMut(&mut Value) -> Outcome<()>,
) -> Outcome<()> {
    let Some((selector, rest)) = path.split_first() else { return edit(target) };
    let mut descend = |part: &mut Value| match rest {
        [] => edit(part),
        _ => limits::deep(|| change(part, rest, rules, edit)),
    };
    target.unpack();
    let why = match (&mut *target, selector) {
        (Value::Set(_), Selector::Point(key)) if key.is_om() => Mapping::Bad,
        (Value::Set(map), Selector::Point(key)) => match map.find_image(Key::One(key)) {
            Image::At(position) => return map.change_image(position, descend),
            _ => Mapping::NoSingleImageInTarget,
        },
        (Value::Tuple(tuple), Selector::Point(Value::Int(index)))
            if tuple.get(*index).is_some() =>
        {
            let position = (index - tuple.origin()) as usize;
            return descend(&mut tuple.items_mut()[position]);
        }
        (Value::Func(_) | Value::Patched(_), Selector::Point(_)) => {
            return Err(Fault::message("Only one level of selection allowed"));
        }
        (Value::Set(_), Selector::Images(_))
        | (
            Value::Tuple(_) | Value::Short(_) | Value::Text(_),
            Selector::Point(_) | Selector::Slice(..),
        ) => {
            let mut part = select(target, selector, rules)?;
            descend(&mut part)?;
            return assign(target, selector, part, rules);
        }
        _ => Mapping::BadTarget,
    };
    Err(Fault::selection(why, target, selector))
}

/// `target(key) := value`.
#[inline]
pub fn assign_point(target: &mut Value, key: &Value, value: Value, rules: Rules) -> Outcome<()> {
    match target {
        Value::Tuple(tuple)
            if let Value::Int(index) = *key
                && tuple.get(index).is_some() =>
        {
            tuple.store((index - tuple.origin()) as usize, value)?;
        }
        Value::Set(map) if !key.is_om() => map.set_image(key, value, rules.origin)?,
        Value::Patched(patched) if !key.is_om() => {
            Rc::make_mut(patched).points.set(key, value)?;
        }
        _ => return assign_other_point(target, key, value),
    }
    Ok(())
}

fn assign_other_point(target: &mut Value, key: &Value, value: Value) -> Outcome<()> {
    target.unpack();
    let why = match (position(target, key), &mut *target) {
        (Some(position), Value::Tuple(tuple)) => return Ok(tuple.store(position, value)?),
        (Some(position), text) if Some(position) < text.size() => {
            return splice_string(text, position..position + 1, &value);
        }
        (_, Value::Func(closure)) if !key.is_om() => {
            let mut points = Points::new();
            points.set(key, value)?;
            *target = Value::Patched(Rc::new(Patched { closure: closure.clone(), points }));
            return Ok(());
        }
        (_, Value::Func(_) | Value::Patched(_)) => Mapping::Bad,
        (_, other) if other.size().is_some() => Mapping::Bad,
        _ => Mapping::BadTarget,
    };
    Err(Fault::selection(why, target, &Selector::Point(key.clone())))
}

fn splice_string(target: &mut Value, range: std::ops::Range<usize>, value: &Value) -> Outcome<()> {
    let new = value
        .as_str()
        .ok_or_else(|| Fault::message("RHS in string slice assignment must be string"))?;
    Ok(target.splice_string(range, new)?)
}

fn assign(target: &mut Value, selector: &Selector, value: Value, rules: Rules) -> Outcome<()> {
    target.unpack();
    let why = match (selector, &mut *target) {
        (Selector::Point(key), _) => return assign_point(target, key, value, rules),
        (Selector::Images(key), Value::Set(_)) if key.is_om() => Mapping::Bad,
        (Selector::Images(key), Value::Set(map)) => {
            let images = match &value {
                Value::Set(images) => images.items(),
                other if other.is_om() => &[],
                _ => return Err(Fault::message("RHS in mmap assignment must be set")),
            };
            return Ok(map.set_images(key, images, rules.origin)?);
        }
        (Selector::Slice(low, high), Value::Tuple(_) | Value::Short(_) | Value::Text(_)) => {
            let len = target.size().unwrap_or(0) as i128;
            match (bounds(target, low.as_ref(), high.as_ref()), &mut *target) {
                (Some((start, end)), Value::Tuple(tuple)) if start <= end => {
                    let Some(new) = value.as_tuple() else {
                        return Err(Fault::message("RHS in tuple slice assignment must be tuple"));
                    };
                    return Ok(tuple.splice(to_position(start), to_position(end), &new)?);
                }
                (Some((start, end)), text) if start <= end && end <= len => {
                    return splice_string(text, start as usize..end as usize, &value);
                }
                _ => Mapping::Bad,
            }
        }
        _ => Mapping::BadTarget,
    };
    Err(Fault::selection(why, target, selector))
}

/// The source of a `take`. Its errors show the variable's name, and a missing image is one.
pub fn take_source(root: &Value, name: &Rc<str>, path: &[Selector], rules: Rules) -> Outcome {
    path.iter().try_fold(root.clone(), |value, selector| {
        let why = match (select(&value, selector, rules), &value, selector) {
            (Ok(part), Value::Set(_), Selector::Point(_)) if part.is_om() => Mapping::SeveralImages,
            (Ok(part), ..) => return Ok(part),
            (Err(fault), ..) => match *fault.0 {
                Failure::Selection(why, ..) => why,
                _ => return Err(fault),
            },
        };
        Err(Failure::Selection(why, Operand::Text(name.clone()), selector.into()).into())
    })
}

/// The element that `take` gives: OM from an empty source, `None` from one it cannot take from.
#[inline]
pub fn peek(source: &Value, end: End) -> Option<Value> {
    let last = source.size()?.saturating_sub(1);
    let position = match (source, end) {
        (Value::Set(_), End::Any) => last,
        (Value::Set(_), _) | (Value::Short(_) | Value::Text(_), End::Any) => return None,
        (_, End::Last) => last,
        _ => 0,
    };
    Some(source.element(position).unwrap_or_default())
}

/// Removes the element that [`peek`] gave.
#[inline]
pub fn remove(source: &mut Value, end: End) -> Outcome<()> {
    source.unpack();
    match (source.size(), source, end) {
        (None | Some(0), ..) => {}
        (_, Value::Set(set), _) => set.remove_last(),
        (_, Value::Tuple(tuple), End::Last) => tuple.remove_last(),
        (_, Value::Tuple(tuple), _) => tuple.remove_first(),
        (Some(len), text, _) => {
            let position = if end == End::Last { len - 1 } else { 0 };
            splice_string(text, position..position + 1, &Value::string("")?)?;
        }
    }
    Ok(())
}
