//! What a front end may learn of a session. IFP has no variables, so it is shown the functions.

use crate::engine::{Inspect, Preview, Scope, Sink, Variable, View};
use crate::ifp::library::Library;
use crate::ifp::output::excerpt_of_words;
use crate::ifp::syntax::Definition;

/// The start of the body as it was written, on one line.
fn body_preview(definition: &Definition) -> String {
    let words = definition.text.trim_end_matches(';').split_whitespace();
    let body = words.clone().position(|word| word == "AS").map_or(0, |at| at + 1);
    excerpt_of_words(words.skip(body))
}

impl Inspect for Library {
    fn scope(&self) -> Scope {
        let functions = self.root_functions().into_iter().map(|(name, definition)| Variable {
            name,
            kind: "function",
            size: None,
            preview: body_preview(&definition),
        });
        Scope { globals: functions.collect(), ..Scope::default() }
    }

    fn names(&self) -> Vec<String> {
        self.root_functions().into_iter().map(|(name, _)| name).collect()
    }

    fn signature(&self, name: &str) -> Option<String> {
        Some(format!("{name} AS {}", body_preview(self.peek(name)?.as_ref())))
    }

    fn view(&self, name: &str) -> Option<View> {
        let text = &self.peek(name)?.text;
        Some(View::Text(Preview::of(View::LONGEST_TEXT, |sink| sink.put(text))))
    }
}
