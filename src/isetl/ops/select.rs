//! Reading a part of a map, tuple or string.

use super::Rules;
use crate::isetl::value::{
    Applied, Fault, Image, Key, Mapping, Outcome, Selector, Set, Tuple, Value,
};

/// The position, from 0, that an integer index has in a sequence. Negative below the origin.
pub(super) fn offset(index: &Value, origin: i64) -> Option<i128> {
    match index {
        Value::Big(_) => index.as_clamped_int().map(|bound| 4 * i128::from(bound)),
        Value::Int(n) => Some(i128::from(*n) - i128::from(origin)),
        _ => None,
    }
}

pub(super) fn to_position(offset: i128) -> usize {
    offset.max(0).try_into().unwrap_or(usize::MAX)
}

pub(super) fn origin_of(sequence: &Value) -> Option<i64> {
    match sequence {
        Value::Tuple(tuple) => Some(tuple.origin()),
        Value::Pair(_) | Value::Short(_) | Value::Text(_) => Some(1),
        _ => None,
    }
}

/// The position of `index` in a tuple or string, unless it is no integer or is below the origin.
pub(super) fn position(sequence: &Value, index: &Value) -> Option<usize> {
    offset(index, origin_of(sequence)?).filter(|&offset| offset >= 0).map(to_position)
}

/// The offsets of a slice's first element and of the one after its last.
pub(super) fn bounds(
    sequence: &Value,
    low: Option<&Value>,
    high: Option<&Value>,
) -> Option<(i128, i128)> {
    let origin = origin_of(sequence)?;
    let start = low.map_or(Some(0), |low| offset(low, origin)).filter(|&start| start >= 0)?;
    let end = match high {
        Some(high) => offset(high, origin)? + 1,
        None => sequence.size()? as i128,
    };
    Some((start, end))
}

/// `subject(arguments)`, for anything but a func.
#[inline(always)]
pub fn point(subject: &Value, arguments: &[Value], rules: Rules) -> Outcome {
    let why = match (subject, arguments) {
        (Value::Set(_), [key]) if key.is_om() => Mapping::Bad,
        (Value::Set(map), _) => match map.find_image(Key::of(arguments, rules.origin)) {
            Image::At(position) => return Ok(map.image_at(position)),
            Image::None => return Ok(Value::Om),
            Image::Several => Mapping::SeveralImages,
        },
        (_, &[Value::Int(index @ 1..)])
            if let Some(element) = subject.quick_element(index as usize - 1) =>
        {
            return Ok(element);
        }
        (_, [index]) if let Some(position) = position(subject, index) => {
            return Ok(subject.element(position).unwrap_or_default());
        }
        _ => Mapping::Bad,
    };
    Err(Fault::selection(why, subject, Applied::Arguments(arguments.to_vec())))
}

/// `subject{arguments}`.
pub fn images(subject: &Value, arguments: &[Value], rules: Rules) -> Outcome {
    Ok(Value::Set(match (subject, arguments) {
        (Value::Set(_), [key]) if key.is_om() => Set::new(),
        (Value::Set(map), _) => map.images(Key::of(arguments, rules.origin))?,
        (_, [index]) if let Some(position) = position(subject, index) => {
            Set::from_distinct(subject.element(position).into_iter().filter(|item| !item.is_om()))?
        }
        _ => {
            return Err(Fault::selection(
                Mapping::Bad,
                subject,
                Applied::ImageArguments(arguments.to_vec()),
            ));
        }
    }))
}

/// `subject(low..high)`.
#[inline(always)]
pub fn slice(subject: &Value, low: Option<&Value>, high: Option<&Value>) -> Outcome {
    let bound = |bound: Option<&Value>, absent| match bound {
        Some(Value::Int(index)) => usize::try_from(*index).ok(),
        other => other.is_none().then_some(absent),
    };
    if let Some(text) = subject.as_str()
        && let (Some(first @ 1..), Some(last)) = (bound(low, 1), bound(high, text.len()))
        && (first - 1..=text.len()).contains(&last)
    {
        return Ok(text.slice(first - 1..last).to_value()?);
    }
    other_slice(subject, low, high)
}

#[inline(never)]
fn other_slice(subject: &Value, low: Option<&Value>, high: Option<&Value>) -> Outcome {
    match (subject.as_tuple(), subject.as_str(), bounds(subject, low, high)) {
        (Some(tuple), _, Some((start, end))) => {
            let end = to_position(end).min(tuple.len());
            let items = tuple.items().get(to_position(start)..end).unwrap_or_default();
            Ok(Value::Tuple(Tuple::from_slice(tuple.origin(), items)?))
        }
        (_, Some(text), Some((_, end))) if end > text.len() as i128 => {
            Err(Fault::message("Slice upper bound too big"))
        }
        (_, Some(_), Some(_)) => Err(Fault::message("Slice lower bound too big")),
        _ => Err(Fault::selection(
            Mapping::BadSlice,
            subject,
            Applied::Slice(low.cloned(), high.cloned()),
        )),
    }
}

pub fn select(subject: &Value, selector: &Selector, rules: Rules) -> Outcome {
    match selector {
        Selector::Point(key) => point(subject, std::slice::from_ref(key), rules),
        Selector::Images(key) => images(subject, std::slice::from_ref(key), rules),
        Selector::Slice(low, high) => slice(subject, low.as_ref(), high.as_ref()),
    }
}

pub fn follow(root: &Value, path: &[Selector], rules: Rules) -> Outcome {
    path.iter().try_fold(root.clone(), |value, selector| select(&value, selector, rules))
}
