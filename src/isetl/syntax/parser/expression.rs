//! Operators by precedence, selectors, and the simple operands.

use super::{Abort, Parsed, Parser};
use crate::isetl::syntax::ast::{Expr, Kind, Reducer, Reduction, Selector};
use crate::isetl::syntax::{Binary, Bracket, Keyword, Quantifier, Sign, Span, Token, Unary};

/// Tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Selector,
    At,
    Otherwise,
    Reduce,
    Power,
    Product,
    Sum,
    Infix,
    Relation,
    And,
    Or,
    Impl,
    Iff,
    Where,
}

impl Level {
    fn of(operator: Binary) -> Self {
        use Binary::*;
        match operator {
            At => Self::At,
            Otherwise => Self::Otherwise,
            Power => Self::Power,
            Multiply | Divide | Quotient | Modulo => Self::Product,
            Add | Subtract | With | Less => Self::Sum,
            In | NotIn | Subset | Below | AtMost | Equal | Unequal | Above | AtLeast => {
                Self::Relation
            }
            And => Self::And,
            Or => Self::Or,
            Impl => Self::Impl,
            Iff => Self::Iff,
        }
    }

    /// The loosest level in the right operand.
    fn of_right_operand(self) -> Self {
        match self {
            Self::Selector | Self::At => Self::Selector,
            Self::Otherwise => Self::At,
            Self::Reduce => Self::Otherwise,
            Self::Power | Self::Product => Self::Power,
            Self::Sum => Self::Product,
            Self::Infix => Self::Sum,
            Self::Relation => Self::Infix,
            Self::And => Self::Relation,
            Self::Or => Self::And,
            Self::Impl => Self::Or,
            Self::Iff | Self::Where => Self::Impl,
        }
    }

    fn chains(self) -> bool {
        !matches!(self, Self::At | Self::Otherwise | Self::Reduce | Self::Relation | Self::Iff)
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.operation(Level::Where)
    }

    pub(super) fn finish(&self, kind: Kind, start: Span) -> Expr {
        Expr::new(kind, start.through(self.previous))
    }

    /// An expression with no operator looser than `loosest`.
    pub(super) fn operation(&mut self, loosest: Level) -> Parsed<Expr> {
        let mut last = self.at(Sign::Percent)?.then_some(Level::Reduce);
        let mut left = self.nested(Self::operand)?;
        while let Some(level) = self.next_level()?.filter(|&level| level <= loosest) {
            if last == Some(level) && !level.chains() {
                return Err(Abort::Expected("parentheses, as these operators do not chain".into()));
            }
            last = Some(level);
            // An operator on a later line is marked there.
            let start = Some(left.span)
                .filter(|span| Some(span.line) == self.ahead.as_ref().map(|a| a.1.line));
            let start = start.map_or_else(|| self.here(), Ok)?;
            let kind = match level {
                Level::Selector => self.nested(|parser| parser.continuation(left, level))?,
                _ => crate::limits::deep(|| self.continuation(left, level))?,
            };
            left = self.finish(kind, start);
        }
        Ok(left)
    }

    fn next_level(&mut self) -> Parsed<Option<Level>> {
        self.peek()?;
        let extensions = self.tokens.extensions();
        Ok(match self.peek()? {
            Token::Operator(operator) => Some(Level::of(*operator)),
            Token::Sign(Sign::OpenParen | Sign::OpenCurly) => Some(Level::Selector),
            Token::Sign(Sign::OpenSquare) if extensions => Some(Level::Selector),
            Token::Sign(Sign::Percent) => Some(Level::Reduce),
            Token::Sign(Sign::Dot) => Some(Level::Infix),
            Token::Keyword(Keyword::Where) => Some(Level::Where),
            _ => None,
        })
    }

    fn continuation(&mut self, left: Expr, level: Level) -> Parsed<Kind> {
        Ok(match self.advance()? {
            Token::Operator(operator) => Kind::Binary(
                operator,
                left.into(),
                self.operation(level.of_right_operand())?.into(),
            ),
            Token::Sign(Sign::OpenParen) => {
                Kind::Select(left.into(), self.point_or_slice()?.into())
            }
            Token::Sign(Sign::OpenCurly) => Kind::Select(
                left.into(),
                Selector::Images(self.closed_list(Sign::CloseCurly)?).into(),
            ),
            Token::Sign(Sign::OpenSquare) => {
                Kind::Image(left.into(), self.closed_list(Sign::CloseSquare)?)
            }
            Token::Sign(Sign::Percent) => self.reduction(Some(left))?,
            Token::Sign(Sign::Dot) => {
                let func = self.infix_func()?;
                let right = self.operation(level.of_right_operand())?;
                Kind::Select(func.into(), Selector::Point(vec![left, right]).into())
            }
            _ => self.nested(|parser| parser.definitions(left))?,
        })
    }

    pub(super) fn closed_list(&mut self, closer: Sign) -> Parsed<Vec<Expr>> {
        let items = self.list(Self::expression)?;
        self.expect(closer)?;
        Ok(items)
    }

    fn point_or_slice(&mut self) -> Parsed<Selector> {
        let selector = if self.at(Sign::CloseParen)? {
            Selector::Point(Vec::new())
        } else if self.accept(Sign::Dots)? {
            Selector::Slice(None, Some(self.expression()?))
        } else {
            let mut items = self.list(Self::expression)?;
            if items.len() == 1 && self.accept(Sign::Dots)? {
                let high = if self.at(Sign::CloseParen)? { None } else { Some(self.expression()?) };
                Selector::Slice(items.pop(), high)
            } else {
                Selector::Point(items)
            }
        };
        self.expect(Sign::CloseParen)?;
        Ok(selector)
    }

    /// The name or parenthesised expression after `.` or `%`.
    fn infix_func(&mut self) -> Parsed<Expr> {
        let start = self.here()?;
        let kind = if self.accept(Sign::OpenParen)? {
            self.nested(Self::group)?
        } else {
            Kind::Variable(self.variable()?)
        };
        Ok(self.finish(kind, start))
    }

    fn group(&mut self) -> Parsed<Kind> {
        let inner = self.expression()?;
        self.expect(Sign::CloseParen)?;
        Ok(Kind::Group(inner.into()))
    }

    fn reduction(&mut self, initial: Option<Expr>) -> Parsed<Kind> {
        let reducer = match *self.peek()? {
            Token::Operator(operator)
                if (Level::Power..=Level::Impl).contains(&Level::of(operator)) =>
            {
                self.advance()?;
                Reducer::Operator(operator)
            }
            _ => {
                self.accept(Sign::Dot)?;
                Reducer::Func(self.infix_func()?)
            }
        };
        let source = self.operation(Level::Reduce.of_right_operand())?;
        Ok(Kind::Reduce(Reduction { reducer, initial, source }.into()))
    }

    fn unary(&mut self, operator: Unary, loosest: Level) -> Parsed<Kind> {
        Ok(Kind::Unary(operator, self.operation(loosest)?.into()))
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.here()?;
        let kind = match self.advance()? {
            Token::Literal(literal) => Kind::Literal(literal),
            Token::Name(name) => self.name(&name)?,
            Token::Operator(Binary::Add) => self.unary(Unary::Plus, Level::Selector)?,
            Token::Operator(Binary::Subtract) => self.unary(Unary::Minus, Level::Selector)?,
            Token::Operator(Binary::At) => self.named()?,
            Token::Sign(Sign::Hash) => self.unary(Unary::Size, Level::Selector)?,
            Token::Sign(Sign::Percent) => self.reduction(None)?,
            Token::Sign(Sign::Tilde) => Kind::Skip,
            Token::Sign(Sign::OpenParen) => self.group()?,
            Token::Sign(Sign::OpenSquare) => self.collection(Bracket::Tuple)?,
            Token::Sign(Sign::OpenCurly) => self.collection(Bracket::Set)?,
            Token::Sign(Sign::Colon) => self.short_func()?,
            Token::Keyword(Keyword::Not) => self.unary(Unary::Not, Level::Relation)?,
            Token::Keyword(Keyword::Newat) => Kind::NewAtom,
            Token::Keyword(Keyword::If) => Kind::If(self.conditional()?.into()),
            Token::Keyword(opener @ (Keyword::Func | Keyword::Proc)) => self.func(opener)?,
            Token::Keyword(Keyword::Exists) => self.quantified(Quantifier::Exists)?,
            Token::Keyword(Keyword::Forall) => self.quantified(Quantifier::Forall)?,
            Token::Keyword(Keyword::Choose) => self.quantified(Quantifier::Choose)?,
            Token::Keyword(Keyword::Calc) => self.calc()?,
            _ => return Err(Abort::Expected("an expression".into())),
        };
        Ok(self.finish(kind, start))
    }

    /// `name` is special only before a parenthesis, so that it still serves as a variable.
    fn name(&mut self, name: &str) -> Parsed<Kind> {
        if name == "name" && self.tokens.extensions() && self.accept(Sign::OpenParen)? {
            let variable = self.variable()?;
            self.expect(Sign::CloseParen)?;
            return Ok(Kind::NameOf(variable));
        }
        let symbol = self.tokens.intern(name);
        Ok(Kind::Variable(crate::isetl::syntax::ast::Variable { symbol, local: None }))
    }

    fn named(&mut self) -> Parsed<Kind> {
        if !self.accept(Sign::OpenParen)? {
            return Ok(Kind::Named(vec![self.operation(Level::Selector)?]));
        }
        let mut parts = self.closed_list(Sign::CloseParen)?;
        // One part is an ordinary operand, which takes the selectors that follow.
        while parts.len() == 1 && self.next_level()? == Some(Level::Selector) {
            let part = parts.remove(0);
            let start = part.span;
            let kind = self.continuation(part, Level::Selector)?;
            parts.push(self.finish(kind, start));
        }
        Ok(Kind::Named(parts))
    }
}
