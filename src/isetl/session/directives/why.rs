//! `!why`: the witnesses of the latest quantifier.

use super::{Arguments, Session};
use crate::isetl::code::Question;
use crate::isetl::format::preview;
use crate::isetl::syntax::Quantifier;
use crate::isetl::value::{Outcome, Value};

const LONGEST_VALUE: usize = 400;

fn explain(
    session: &Session,
    question: &Question,
    witness: Option<&[Value]>,
    indent: usize,
) -> String {
    let verdict = match (question.quantifier, witness) {
        (Quantifier::Forall, None) => "is true: every value fits".to_owned(),
        (_, None) => "is false: no value fits".to_owned(),
        (quantifier, Some(values)) => {
            let binding = |(&(symbol, _), value)| {
                format!(
                    "{} = {}",
                    session.names.text(symbol),
                    preview(value, session.world.style(), LONGEST_VALUE)
                )
            };
            let bindings: Vec<String> = question.bound.iter().zip(values).map(binding).collect();
            format!("is {} for {}", quantifier == Quantifier::Exists, bindings.join(", "))
        }
    };
    let margin = "  ".repeat(indent.min(10));
    format!("{margin}{}\n{margin}  {verdict}\n", question.text.trim_end())
}

pub fn why(session: &mut Session, _: &Arguments) -> Outcome<()> {
    let (why, questions) = (&session.machine.why, &session.machine.questions);
    let reasons = why.reasons(questions);
    let mut text =
        why.exhausted().map(|last| explain(session, &questions[last], None, 0)).unwrap_or_default();
    if !text.is_empty() && !reasons.is_empty() {
        text += "The last witness before that:\n";
    }
    for (depth, reason) in reasons.iter().enumerate().take(100) {
        text += &explain(session, &questions[reason.question], reason.witness, depth);
    }
    session.say(if text.is_empty() { "!No forall or exists has run yet\n" } else { &text })
}
