//! Statements.

use super::{Abort, Parsed, Parser};
use crate::isetl::syntax::ast::{Action, Expr, Formatted, If, Kind, Stmt, Traits};
use crate::isetl::syntax::{End, Keyword, Sign, Token};

impl Parser<'_> {
    fn at_end_of_block(&mut self) -> Parsed<bool> {
        Ok(matches!(
            self.peek()?,
            Token::Keyword(Keyword::End | Keyword::Else | Keyword::Elseif)
                | Token::Sign(Sign::Semicolon)
        ))
    }

    /// One or more, the last of which may lack its `;`.
    pub(super) fn statements(&mut self) -> Parsed<Vec<Stmt>> {
        let mut statements = vec![self.statement()?];
        loop {
            let separated = self.accept(Sign::Semicolon)?;
            if self.at_end_of_block()? {
                return Ok(statements);
            } else if !separated {
                return Err(Abort::Expected("`;`".into()));
            }
            statements.push(self.statement()?);
        }
    }

    pub(super) fn statement(&mut self) -> Parsed<Stmt> {
        use Keyword::*;
        let start = self.here()?;
        let action = match *self.peek()? {
            Token::Keyword(
                keyword @ (For | While | Return | Take | Read | Readf | Print | Printf | Write
                | Writeln),
            ) => {
                self.advance()?;
                self.nested(|parser| parser.after_keyword(keyword))?
            }
            _ => self.assignment_or_expression()?,
        };
        Ok(Stmt { action, span: start.through(self.previous), traits: Traits::default() })
    }

    fn assignment_or_expression(&mut self) -> Parsed<Action> {
        let mut left = self.expression()?;
        if self.accept(Sign::Assign)? {
            return Ok(Action::Assign(left, self.expression()?));
        }
        // An `if` that is the whole statement is one, in parentheses too.
        while matches!(left.ungrouped().kind, Kind::If(_)) {
            match left.take_kind() {
                Kind::Group(inner) => left = *inner,
                Kind::If(conditional) => return Ok(Action::If(conditional)),
                _ => {}
            }
        }
        Ok(Action::Evaluate(left))
    }

    fn after_keyword(&mut self, keyword: Keyword) -> Parsed<Action> {
        Ok(match keyword {
            Keyword::For => Action::For(self.iteration()?.into(), self.loop_body(keyword)?),
            Keyword::While => Action::While(self.expression()?, self.loop_body(keyword)?),
            Keyword::Return if self.at_end_of_block()? => Action::Return(None),
            Keyword::Return => Action::Return(Some(self.expression()?)),
            Keyword::Take => Action::Take(self.expression()?, self.take_end()?, self.expression()?),
            Keyword::Read | Keyword::Readf => {
                let raw = keyword == Keyword::Readf;
                Action::Read { raw, targets: self.items(raw)?, file: self.file(Keyword::From)? }
            }
            _ => {
                let (formatted, line_end) =
                    (keyword != Keyword::Print, keyword == Keyword::Writeln);
                let bare = line_end && (self.at_end_of_block()? || self.at(Keyword::To)?);
                let items = if bare { Vec::new() } else { self.items(formatted)? };
                Action::Write { formatted, line_end, items, file: self.file(Keyword::To)? }
            }
        })
    }

    fn loop_body(&mut self, opener: Keyword) -> Parsed<Vec<Stmt>> {
        self.expect(Keyword::Do)?;
        let body = self.statements()?;
        self.end(opener)?;
        Ok(body)
    }

    fn take_end(&mut self) -> Parsed<End> {
        match self.advance()? {
            Token::Keyword(Keyword::From) => Ok(End::Any),
            Token::Keyword(Keyword::Fromb) => Ok(End::First),
            Token::Keyword(Keyword::Frome) => Ok(End::Last),
            _ => Err(Abort::Expected("`from`, `fromb` or `frome`".into())),
        }
    }

    fn items(&mut self, with_formats: bool) -> Parsed<Vec<Formatted>> {
        self.list(|parser| {
            let item = parser.expression()?;
            let has_format = with_formats && parser.accept(Sign::Colon)?;
            Ok((item, has_format.then(|| parser.expression()).transpose()?))
        })
    }

    fn file(&mut self, preposition: Keyword) -> Parsed<Option<Expr>> {
        self.accept(preposition)?.then(|| self.expression()).transpose()
    }

    /// All that follows an `if`.
    pub(super) fn conditional(&mut self) -> Parsed<If> {
        let mut arms = Vec::new();
        while arms.is_empty() || self.accept(Keyword::Elseif)? {
            let condition = self.expression()?;
            self.expect(Keyword::Then)?;
            arms.push((condition, self.statements()?));
        }
        let otherwise = self.accept(Keyword::Else)?.then(|| self.statements()).transpose()?;
        self.end(Keyword::If)?;
        Ok(If { arms, otherwise })
    }
}
