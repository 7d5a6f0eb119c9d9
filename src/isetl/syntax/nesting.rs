//! What is still open after some tokens. It forgives anything, so it also serves for broken text.

use super::{Keyword, Sign, Token};

#[derive(Default)]
pub struct Nesting {
    open: Vec<Token>,
    after_end: bool,
}

impl Nesting {
    pub fn see(&mut self, token: &Token) {
        use Keyword::*;
        let after_end = std::mem::replace(&mut self.after_end, *token == End.into());
        match token {
            Token::Keyword(If | For | While | Func | Proc | Program | Calc) if after_end => {}
            Token::Keyword(If | For | While | Func | Proc | Program | Calc | Where)
            | Token::Sign(Sign::OpenParen | Sign::OpenSquare | Sign::OpenCurly) => {
                self.open.push(token.clone())
            }
            Token::Keyword(End)
            | Token::Sign(Sign::CloseParen | Sign::CloseSquare | Sign::CloseCurly) => {
                self.open.pop();
            }
            _ => {}
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The token that opened the innermost construct, and the one that would close it.
    pub fn innermost(&self) -> Option<(&Token, Token)> {
        self.open.last().map(|opener| (opener, closer(opener)))
    }

    /// One line for the message row.
    pub fn describe(&self) -> String {
        const SHOWN: usize = 4;
        let needs = |opener| format!("`{opener}` needs `{}`", closer(opener));
        let mut parts: Vec<String> = self.open.iter().rev().take(SHOWN).map(needs).collect();
        if self.depth() > SHOWN {
            parts.push(format!("and {} more", self.depth() - SHOWN));
        }
        if parts.is_empty() {
            return "The input needs its final `;`".into();
        }
        format!("Still open: {}", parts.join(", "))
    }
}

fn closer(opener: &Token) -> Token {
    match opener {
        Token::Sign(Sign::OpenParen) => Sign::CloseParen.into(),
        Token::Sign(Sign::OpenSquare) => Sign::CloseSquare.into(),
        Token::Sign(Sign::OpenCurly) => Sign::CloseCurly.into(),
        _ => Keyword::End.into(),
    }
}
