//! The rough shape of a text that is not being run: what an editor asks about.

use std::ops::Range;

use super::{Keyword, Lexeme, Lexer, Nesting, Sign, Token};

/// The tokens of a text, without its directives.
pub fn tokens_of(text: &str) -> Vec<Token> {
    let mut lexer = Lexer::default();
    let mut tokens = Vec::new();
    for mut rest in text.split_inclusive('\n') {
        while !rest.is_empty() {
            let (lexeme, len) = lexer.scan(rest);
            if let Lexeme::Token(token) = lexeme {
                tokens.push(token);
            }
            rest = &rest[len..];
        }
    }
    tokens
}

/// The lines of the whole inputs that touch line `wanted`.
pub fn statement_at(text: &str, wanted: usize) -> Range<usize> {
    let mut nesting = Nesting::default();
    let (mut start, mut end, mut finished) = (0, 0, true);
    for line in text.lines() {
        for token in tokens_of(line) {
            nesting.see(&token);
            finished = token == Sign::Semicolon.into() && nesting.depth() == 0;
        }
        end += 1;
        if finished && end > wanted {
            break;
        } else if finished {
            start = end;
        }
    }
    start.min(wanted)..end.max(wanted + 1)
}

pub fn opens_block(line: &str) -> bool {
    let tokens = tokens_of(line);
    let mut nesting = Nesting::default();
    tokens.iter().for_each(|token| nesting.see(token));
    nesting.depth() > 0
        || matches!(
            tokens.last(),
            Some(Token::Keyword(Keyword::Then | Keyword::Else | Keyword::Do))
        )
}

pub fn closes_block(line: &str) -> bool {
    use Keyword::{Else, Elseif, End};
    matches!(tokens_of(line).first(), Some(Token::Keyword(End | Else | Elseif)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_statement_spans_its_blocks_and_continuations() {
        let text = "x := 1;\nf := func(n);\n  if n > 0 then return \"end;\"; end if;\nend;\n!ids\ny := 1 +\n 2;\n";
        let found: Vec<_> = (0..7).map(|line| statement_at(text, line)).collect();
        assert_eq!(found, [0..1, 1..4, 1..4, 1..4, 4..5, 5..7, 5..7]);
    }

    #[test]
    fn only_a_leading_end_or_else_outdents_its_line() {
        let lines = ["  end for;", "elseif x then", "ending := 1;", "if x then y; end;"];
        assert_eq!(lines.map(closes_block), [true, true, false, false]);
    }

    #[test]
    fn only_unclosed_lines_indent_the_next() {
        let lines = ["f := func(n);", "else", "for i in S do print i; end for;", "x := 1; $ if"];
        assert_eq!(lines.map(opens_block), [true, true, false, false]);
    }
}
