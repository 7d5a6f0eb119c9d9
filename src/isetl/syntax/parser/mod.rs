//! A recursive-descent parser that looks one token ahead, and never past an input's final `;`.
//!
//! It stops at the first token that cannot continue any input. What is wrong in a subtler way, such
//! as `3 := x`, is left to the resolver.

mod expression;
mod forms;
mod statement;

use super::ast::{Action, Input, Variable};
use super::{Keyword, Sign, Span, Symbol, Token};
use crate::limits::{self, Stop};

/// Brackets, blocks and prefix operators inside one another.
pub const MAX_NESTING: usize = 10_000;

/// Why an input was not read to its end.
pub enum Abort {
    /// The last token cannot continue the input. This could have.
    Expected(String),
    TooDeep,
    /// The source of the tokens has its own reason, and knows it.
    Source,
    Stopped(Stop),
}

impl From<Stop> for Abort {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub trait Tokens {
    fn next(&mut self) -> Result<(Token, Span), Abort>;
    fn intern(&mut self, name: &str) -> Symbol;
    fn warn(&mut self, message: &str);
    fn extensions(&self) -> bool;
}

type Parsed<T> = Result<T, Abort>;

struct Parser<'a> {
    tokens: &'a mut dyn Tokens,
    ahead: Option<(Token, Span)>,
    /// Of the last token taken.
    previous: Span,
    depth: usize,
}

pub fn parse_input(tokens: &mut dyn Tokens) -> Parsed<Input> {
    let mut parser = Parser { tokens, ahead: None, previous: Span::default(), depth: 0 };
    let input = if parser.accept(Keyword::Program)? {
        parser.variable()?;
        parser.expect(Sign::Semicolon)?;
        let body = parser.body()?;
        parser.end(Keyword::Program)?;
        Input::Program(body)
    } else {
        let mut statement = parser.statement()?;
        match std::mem::replace(&mut statement.action, Action::Return(None)) {
            Action::Evaluate(expression) => Input::Expression(expression),
            action => {
                statement.action = action;
                Input::Statement(statement)
            }
        }
    };
    parser.expect(Sign::Semicolon)?;
    Ok(input)
}

impl Parser<'_> {
    fn look(&mut self) -> Parsed<&(Token, Span)> {
        let ahead = match self.ahead.take() {
            Some(ahead) => ahead,
            None => self.tokens.next()?,
        };
        Ok(self.ahead.insert(ahead))
    }

    fn peek(&mut self) -> Parsed<&Token> {
        Ok(&self.look()?.0)
    }

    /// The span of the next token.
    fn here(&mut self) -> Parsed<Span> {
        Ok(self.look()?.1)
    }

    fn advance(&mut self) -> Parsed<Token> {
        let (token, span) = self.ahead.take().map_or_else(|| self.tokens.next(), Ok)?;
        self.previous = span;
        Ok(token)
    }

    fn at(&mut self, token: impl Into<Token>) -> Parsed<bool> {
        Ok(*self.peek()? == token.into())
    }

    fn accept(&mut self, token: impl Into<Token>) -> Parsed<bool> {
        let found = self.at(token)?;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, token: impl Into<Token>) -> Parsed<()> {
        let token = token.into();
        if self.accept(token.clone())? {
            Ok(())
        } else {
            Err(Abort::Expected(format!("`{token}`")))
        }
    }

    fn variable(&mut self) -> Parsed<Variable> {
        match self.advance()? {
            Token::Name(name) => Ok(Variable { symbol: self.tokens.intern(&name), local: None }),
            _ => Err(Abort::Expected("a name".into())),
        }
    }

    /// One or more items, separated by commas.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(Sign::Comma)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > MAX_NESTING {
            return Err(Abort::TooDeep);
        }
        self.depth += 1;
        let parsed = limits::deep(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// `end`, and the opening word if it is repeated.
    fn end(&mut self, opener: Keyword) -> Parsed<()> {
        self.expect(Keyword::End)?;
        let twin = match opener {
            Keyword::Func => Keyword::Proc,
            Keyword::Proc => Keyword::Func,
            _ => opener,
        };
        if !self.accept(opener)? && self.accept(twin)? {
            self.tokens.warn("Mis-matched 'end'");
        }
        Ok(())
    }
}
