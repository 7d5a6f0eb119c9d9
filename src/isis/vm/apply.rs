//! The calls that are not simply a closure or a primitive with the right arguments.

use super::Code;
use crate::isis::fault::Halt;
use crate::isis::primitives::{self, Context};
use crate::isis::runtime::Runtime;
use crate::isis::syntax::Span;
use crate::isis::value::Value;
use crate::isis::value::print::preview;

/// Turns the first `count` of `arguments` into the values of the parameters.
pub fn fit_arguments(
    code: &Code,
    arguments: &mut [Value],
    count: usize,
    span: &Span,
    runtime: &mut Runtime,
) {
    if code.takes_list {
        arguments[0] = Value::gather(&mut arguments[..count]);
        return;
    }
    let wanted = code.parameters.len();
    let message = format!("Incorrect number of arguments in call ({count} for {wanted}).");
    let detail = format!("The parameters are ({}).", code.parameters.join(" "));
    runtime.evaluation_error(span, &message, &detail, None);
    arguments[count.min(wanted)..count.max(wanted)].fill(Value::Null);
}

/// Calls a list, an address or an object, or finds that `callee` cannot be called.
pub fn apply_data(
    callee: &Value,
    arguments: &mut [Value],
    span: &Span,
    runtime: &mut Runtime,
) -> Result<Value, Halt> {
    match callee {
        Value::List(list) => Ok(index(list, arguments.first(), span, runtime)),
        Value::Address(address) => {
            let context = Context { name: "memory", runtime, span };
            context.run(arguments, |context, args| primitives::access(*address, context, args))
        }
        Value::Object(object) => {
            let context = Context { name: object.kind(), runtime, span };
            context.run(arguments, |_, args| object.call(args))
        }
        _ => {
            let detail = format!("{} is no procedure, list or address.", preview(callee));
            let hint = match arguments.first() {
                Some(Value::Primitive(primitive)) => {
                    Some(format!("The operator comes first: ({} a b).", primitive.name))
                }
                _ => None,
            };
            runtime.evaluation_error(span, "Improper application.", &detail, hint);
            Ok(Value::Null)
        }
    }
}

fn index(list: &[Value], index: Option<&Value>, span: &Span, runtime: &mut Runtime) -> Value {
    let (message, detail) = match index {
        Some(Value::Int(index)) => {
            let index = index.get();
            if let Some(element) = usize::try_from(index).ok().and_then(|index| list.get(index)) {
                return element.clone();
            }
            let detail = format!("The list has length {}, and indices count from 0.", list.len());
            (format!("Index {index} out of range."), detail)
        }
        Some(other) => {
            ("List index was not an integer.".into(), format!("It was {}.", preview(other)))
        }
        None => ("No list index specified.".into(), "A list is called as (list index).".into()),
    };
    runtime.evaluation_error(span, &message, &detail, None);
    Value::Null
}
