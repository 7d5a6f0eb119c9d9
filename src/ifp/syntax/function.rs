//! Reads functions.

use std::rc::Rc;

use super::scanner::{Read, Scanner};
use super::{DEEPEST_FORM, DEEPEST_PATTERN, Form, Function, Name, Pattern, variable};
use crate::ifp::value::End;
use crate::limits;

pub const KEYWORDS: &[&str] =
    &["DEF", "AS", "IF", "THEN", "ELSIF", "ELSE", "END", "EACH", "FILTER", "INSERT", "WHILE", "DO"];

const TOO_DEEP: &str = "nested too deeply";

impl Scanner<'_> {
    pub(super) fn function(&mut self) -> Read<Rc<Function>> {
        let mut steps = vec![self.simple()?];
        loop {
            self.look_ahead()?;
            if !self.accept("|") {
                break;
            }
            steps.push(self.simple()?);
        }
        Ok(match <[_; 1]>::try_from(steps) {
            Ok([only]) => only,
            Err(steps) => {
                Rc::new(Function { place: steps[0].place.clone(), form: Form::Compose(steps) })
            }
        })
    }

    pub(super) fn function_before(&mut self, closer: &str) -> Read<Rc<Function>> {
        let function = self.function()?;
        self.expect(closer)?;
        Ok(function)
    }

    /// Reads the inside of something that a line end does not close.
    pub(super) fn inside<T>(
        &mut self,
        what: &'static str,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.open.push(what);
        let inside = self.deeper(read)?;
        self.open.pop();
        Ok(inside)
    }

    fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == DEEPEST_FORM {
            return Err(self.error(TOO_DEEP));
        }
        self.depth += 1;
        let result = limits::deep(|| read(self));
        self.depth -= 1;
        result
    }

    fn simple(&mut self) -> Read<Rc<Function>> {
        self.seek("a function must follow")?;
        let place = Some(self.place());
        let body = |scanner: &mut Self| scanner.function_before("END");
        let form = if self.accept("#") {
            Form::Constant(self.object()?)
        } else if self.accept("^") {
            Form::Fetch(self.object()?)
        } else if self.accept("@") {
            Form::Debug(self.object()?)
        } else if self.accept("[") {
            Form::Construct(self.inside("[ needs its ]", |scanner| scanner.list(Self::function))?)
        } else if self.accept("{") {
            self.binding()?
        } else if self.accept("EACH") {
            Form::Each(self.inside("EACH needs its END", body)?)
        } else if self.accept("FILTER") {
            Form::Filter(self.inside("FILTER needs its END", body)?)
        } else if self.accept("INSERT") {
            Form::Insert(self.inside("INSERT needs its END", body)?)
        } else if self.accept("IF") {
            self.inside("IF needs its THEN, ELSE and END", Self::conditional)?
        } else if self.accept("WHILE") {
            self.inside("WHILE needs its DO and END", Self::repetition)?
        } else if let Some((end, position @ 1..)) = selector(self.word()) {
            self.take(self.word().len());
            Form::Select(end, position)
        } else {
            let name = self.name()?;
            variable(&self.scope, &name.text).unwrap_or(Form::Name(name))
        };
        Ok(Rc::new(Function { form, place }))
    }

    /// Items between commas, and the `]` after them.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        self.look_ahead()?;
        let items =
            if self.rest().starts_with(']') { Vec::new() } else { self.separated(&mut item)? };
        self.expect("]")?;
        Ok(items)
    }

    /// One item or more, between commas.
    pub(super) fn separated<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            self.look_ahead()?;
            if !self.accept(",") {
                return Ok(items);
            }
        }
    }

    fn conditional(&mut self) -> Read<Form> {
        let (test, then) = (self.function_before("THEN")?, self.function()?);
        let place = Some(self.place());
        let otherwise = if self.accept("ELSIF") {
            Rc::new(Function { form: self.deeper(Self::conditional)?, place })
        } else {
            self.expect("ELSE")?;
            self.function_before("END")?
        };
        Ok(Form::If([test, then, otherwise]))
    }

    fn repetition(&mut self) -> Read<Form> {
        let parts = [self.function_before("DO")?, self.function()?];
        // The original grammar spells this one word in lower case.
        if !self.accept("end") {
            self.expect("END")?;
        }
        Ok(Form::While(parts))
    }

    fn binding(&mut self) -> Read<Form> {
        let (pattern, value) = self.inside("{ needs its := and }", |scanner| {
            let pattern = scanner.pattern(0)?;
            scanner.expect(":=")?;
            Ok((pattern, scanner.function_before("}")?))
        })?;
        let outer = self.scope.len();
        pattern.declare(&mut self.scope);
        let body = self.deeper(Self::simple)?;
        self.scope.truncate(outer);
        Ok(Form::Bind(Rc::new(pattern), [value, body]))
    }

    fn pattern(&mut self, depth: usize) -> Read<Pattern> {
        self.look_ahead()?;
        if !self.accept("[") {
            Ok(Pattern::Name(self.bare_name()?.text))
        } else if depth < DEEPEST_PATTERN {
            Ok(Pattern::Sequence(self.list(|scanner| scanner.pattern(depth + 1))?))
        } else {
            Err(self.error(TOO_DEEP))
        }
    }

    /// A name or a path.
    pub(super) fn name(&mut self) -> Read<Name> {
        self.seek("a name must follow")?;
        let (place, word) = (Some(self.place()), self.word());
        let comparison = ["<=", ">=", "<", ">"]
            .into_iter()
            .find(|sign| self.rest()[word.len()..].starts_with(sign));
        let (text, bytes) = match (self.quoted(), comparison) {
            (Some(text), _) => (text, text.len() + 2),
            (None, Some(sign)) if word.is_empty() || word.ends_with('/') => {
                (&self.rest()[..word.len() + sign.len()], word.len() + sign.len())
            }
            _ if word.starts_with(['"', '\'', '#', '^', '@']) => ("", 0),
            _ if KEYWORDS.contains(&word) || selector(word).is_some() => ("", 0),
            _ => (plain_sign(word), word.len()),
        };
        if text.is_empty() {
            return Err(self.error("path expected"));
        }
        let text = text.to_owned();
        self.take(bytes);
        Ok(Name { text, place })
    }

    /// A name that something can be given: not a path, and not that of a hidden or special file.
    pub(super) fn bare_name(&mut self) -> Read<Name> {
        self.seek("a name must follow")?;
        let text = self.quoted().unwrap_or(self.word());
        if text.contains(['/', '\\']) || text.starts_with('.') || text == "%IMPORT" {
            return Err(self.error("path expected"));
        }
        self.name()
    }
}

/// `3` or `3r`. A position that is too large is off the end of any sequence all the same.
fn selector(word: &str) -> Option<(End, usize)> {
    let (end, digits) =
        word.strip_suffix('r').map_or((End::Left, word), |digits| (End::Right, digits));
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| (end, digits.parse().unwrap_or(usize::MAX)))
}

/// The name for a sign as a handout prints it.
fn plain_sign(word: &str) -> &str {
    match word {
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "~=",
        _ => word,
    }
}
