//! The expressions that bind names: formers, quantifiers, `where` and funcs.

use super::expression::Level;
use super::{Abort, Parsed, Parser};
use crate::isetl::syntax::ast::{
    Action, Body, Clause, Expr, Func, Iteration, Kind, Stmt, Traits, Variable, Walk, Where,
};
use crate::isetl::syntax::{Binary, Bracket, Keyword, Quantifier, Sign, Token};
use crate::limits;

impl Parser<'_> {
    /// All that follows a `[` or a `{`.
    pub(super) fn collection(&mut self, bracket: Bracket) -> Parsed<Kind> {
        let closer = if bracket == Bracket::Set { Sign::CloseCurly } else { Sign::CloseSquare };
        if self.accept(closer)? {
            return Ok(Kind::Display(bracket, Vec::new()));
        }
        if bracket == Bracket::Tuple && (self.at(Keyword::Elementof)? || self.at(Keyword::Setof)?) {
            let images = self.advance()? == Keyword::Setof.into();
            self.expect(Sign::Comma)?;
            return Ok(Kind::Pointer { images, parts: self.closed_list(closer)? });
        }
        let mut items = self.list(Self::expression)?;
        let kind = if self.accept(Sign::Dots)? {
            items.push(self.expression()?);
            Kind::Range(bracket, items)
        } else if items.len() == 1 && self.accept(Sign::Colon)? {
            Kind::Former(bracket, items.remove(0).into(), self.iteration()?.into())
        } else {
            Kind::Display(bracket, items)
        };
        self.expect(closer)?;
        Ok(kind)
    }

    pub(super) fn iteration(&mut self) -> Parsed<Iteration> {
        let clauses = self.clauses()?;
        let condition = if self.accept(Sign::Colon)? { Some(self.expression()?) } else { None };
        Ok(Iteration { clauses, condition })
    }

    pub(super) fn quantified(&mut self, quantifier: Quantifier) -> Parsed<Kind> {
        let clauses = self.clauses()?;
        if !self.accept(Sign::Colon)? {
            return Err(Abort::Expected("`|` and a condition".into()));
        }
        let condition = Some(self.operation(Level::Iff)?);
        Ok(Kind::Quantified(quantifier, Iteration { clauses, condition }.into()))
    }

    fn clauses(&mut self) -> Parsed<Vec<Clause>> {
        let mut clauses = Vec::new();
        loop {
            let patterns = self.list(Self::pattern)?;
            let walk = if patterns.len() == 1 && self.accept(Binary::Equal)? {
                Walk::Points
            } else {
                self.expect(Binary::In)?;
                Walk::Elements
            };
            let sources = std::iter::repeat_n(self.expression()?, patterns.len());
            for (pattern, source) in patterns.into_iter().zip(sources) {
                limits::poll()?;
                clauses.push(Clause { walk, pattern, source, bound: Vec::new() });
            }
            if !self.accept(Sign::Comma)? {
                return Ok(clauses);
            }
        }
    }

    fn pattern(&mut self) -> Parsed<Expr> {
        let start = self.here()?;
        let kind = if self.accept(Sign::Tilde)? {
            Kind::Skip
        } else if self.accept(Sign::OpenSquare)? {
            let parts = self.nested(|parser| parser.list(Self::pattern))?;
            self.expect(Sign::CloseSquare)?;
            Kind::Display(Bracket::Tuple, parts)
        } else {
            Kind::Variable(self.variable()?)
        };
        Ok(self.finish(kind, start))
    }

    /// All that follows a `where`.
    pub(super) fn definitions(&mut self, value: Expr) -> Parsed<Kind> {
        let mut definitions = Vec::new();
        loop {
            let is_name = matches!(self.peek()?, Token::Name(_));
            let target = if is_name { self.operation(Level::Selector)? } else { self.pattern()? };
            self.expect(Sign::Assign)?;
            definitions.push((target, self.expression()?));
            if !self.accept(Sign::Semicolon)? || self.at(Keyword::End)? {
                self.expect(Keyword::End)?;
                return Ok(Kind::Where(Where { value, definitions, bound: Vec::new() }.into()));
            }
        }
    }

    /// A func with its parameters, up to and including `closer`, and no body yet.
    fn func_head(&mut self, first_line: u32, closer: Sign) -> Parsed<Func> {
        let mut parameters = Vec::new();
        if !self.at(closer)? && !self.at(Keyword::Opt)? {
            parameters = self.list(Self::variable)?;
        }
        let required = parameters.len();
        if self.accept(Keyword::Opt)? {
            parameters.extend(self.list(Self::variable)?);
        }
        self.expect(closer)?;
        Ok(Func {
            is_proc: false,
            is_short: false,
            parameters,
            required,
            body: Body::default(),
            captures: Vec::new(),
            first_line,
            last_line: first_line,
        })
    }

    pub(super) fn func(&mut self, opener: Keyword) -> Parsed<Kind> {
        let first_line = self.previous.line;
        self.expect(Sign::OpenParen)?;
        let head = self.func_head(first_line, Sign::CloseParen)?;
        self.expect(Sign::Semicolon)?;
        let body = self.body()?;
        self.end(opener)?;
        let is_proc = opener == Keyword::Proc;
        Ok(Kind::Func(Func { is_proc, body, last_line: self.previous.line, ..head }.into()))
    }

    pub(super) fn short_func(&mut self) -> Parsed<Kind> {
        let span = self.previous;
        let mut func = self.func_head(span.line, Sign::Arrow)?;
        let action = Action::Return(Some(self.expression()?));
        self.expect(Sign::Colon)?;
        func.body.statements.push(Stmt { action, span, traits: Traits::default() });
        Ok(Kind::Func(Func { is_short: true, last_line: self.previous.line, ..func }.into()))
    }

    /// Declarations and statements.
    pub(super) fn body(&mut self) -> Parsed<Body> {
        let mut body = Body::default();
        loop {
            if self.accept(Keyword::Local)? {
                body.locals.extend(self.list(Self::variable)?);
            } else if self.accept(Keyword::Value)? {
                let pair = |variable: Variable| (variable, variable);
                body.values.extend(self.list(Self::variable)?.into_iter().map(pair));
            } else {
                body.statements = self.statements()?;
                return Ok(body);
            }
            self.expect(Sign::Semicolon)?;
        }
    }

    pub(super) fn calc(&mut self) -> Parsed<Kind> {
        let statements = self.statements()?;
        if !self.accept(Sign::Semicolon)? {
            self.end(Keyword::Calc)?;
        }
        Ok(Kind::Calc(statements))
    }
}
