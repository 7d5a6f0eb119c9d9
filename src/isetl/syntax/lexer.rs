//! Cuts one lexeme from the front of a line, so that whoever reads can stop after any token.

use super::token::{EXTENSION_KEYWORDS, KEYWORDS, SIGNS};
use super::{Literal, Token};

pub enum Lexeme {
    Token(Token),
    /// White space, a comment, or digits that go on in the next line.
    Nothing,
    /// From the `!` to the end of the line.
    Directive,
    /// A character that starts no token.
    Stray(char),
}

#[derive(Default)]
pub struct Lexer {
    pub extensions: bool,
    /// Left for the caller to print and clear.
    pub warnings: Vec<&'static str>,
    /// The digits before a `\` at the end of a line.
    continued: Option<String>,
}

fn continues_name(c: char) -> bool {
    // Combining accents belong to the letter before them.
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '^' | '’' | '\u{300}'..='\u{36f}')
}

pub fn is_name(word: &str) -> bool {
    matches!(Lexer::default().scan(word), (Lexeme::Token(Token::Name(_)), len) if len == word.len())
}

fn span_of(text: &str, accepts: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accepts(c)).unwrap_or(text.len())
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}

fn integer(digits: String) -> Token {
    Token::Literal(digits.parse().map_or(Literal::Digits(digits), Literal::Integer))
}

impl Lexer {
    /// The lexeme that starts `rest`, and its length in bytes.
    pub fn scan(&mut self, rest: &str) -> (Lexeme, usize) {
        let first = rest.chars().next().unwrap_or(' ');
        let token = |(token, len)| (Lexeme::Token(token), len);
        match first {
            _ if is_blank(first) => (Lexeme::Nothing, span_of(rest, is_blank)),
            _ if self.continued.is_some() => self.number(rest),
            '0'..='9' => self.number(rest),
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => self.number(rest),
            '$' => (Lexeme::Nothing, rest.len()),
            '!' => (Lexeme::Directive, rest.len()),
            '"' | '\'' => token(self.string(rest, &[first])),
            '“' | '”' | '„' => token(self.string(rest, &['”', '“', '"'])),
            '‘' | '’' => token(self.string(rest, &['’', '\''])),
            _ if first.is_alphabetic() => token(self.word(rest)),
            _ => match SIGNS.iter().find(|(text, _)| rest.starts_with(text)) {
                Some((text, sign)) => token((sign.clone(), text.len())),
                None => (Lexeme::Stray(first), first.len_utf8()),
            },
        }
    }

    pub fn is_inside_number(&self) -> bool {
        self.continued.is_some()
    }

    fn word(&self, rest: &str) -> (Token, usize) {
        const LIGATURES: [(char, &str); 6] =
            [('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl"), ('’', "'")];
        let len = span_of(rest, continues_name);
        let mut word = rest[..len].to_owned();
        if !word.is_ascii() {
            word =
                LIGATURES.iter().fold(word, |word, (typeset, plain)| word.replace(*typeset, plain));
        }
        let extra = if self.extensions { EXTENSION_KEYWORDS } else { &[] };
        let keyword = KEYWORDS.iter().chain(extra).find(|(text, _)| *text == word);
        (keyword.map_or(Token::Name(word), |(_, token)| token.clone()), len)
    }

    fn number(&mut self, rest: &str) -> (Lexeme, usize) {
        let digits_at = |at: usize| &rest[at..at + span_of(&rest[at..], |c| c.is_ascii_digit())];
        let mut text = self.continued.take().unwrap_or_default();
        let mut at = 0;
        loop {
            text += digits_at(at);
            at += digits_at(at).len();
            if !rest[at..].starts_with('\\') {
                break;
            }
            at += 1 + span_of(&rest[at + 1..], is_blank);
            if at == rest.len() && rest.ends_with('\n') {
                self.continued = Some(text);
                return (Lexeme::Nothing, at);
            }
        }
        if !rest[at..].starts_with('.') || rest[at..].starts_with("..") {
            return (Lexeme::Token(integer(text)), at);
        }
        text = format!("0{text}.{}0", digits_at(at + 1));
        at += 1 + digits_at(at + 1).len();
        if rest[at..].starts_with(['e', 'E', 'f', 'F']) {
            let sign = rest[at + 1..].chars().next().filter(|c| matches!(c, '+' | '-'));
            at += 1 + usize::from(sign.is_some());
            if digits_at(at).is_empty() {
                self.warnings.push("Badly formed float");
            }
            text = format!("{text}e{}0{}", sign.unwrap_or('+'), digits_at(at));
            at += digits_at(at).len();
        }
        (Lexeme::Token(Token::Literal(Literal::Float(text.parse().unwrap_or(0.0)))), at)
    }

    fn string(&mut self, rest: &str, closers: &[char]) -> (Token, usize) {
        let mut text = String::new();
        let mut chars = rest.chars();
        chars.next();
        loop {
            match chars.next() {
                Some(c) if closers.contains(&c) => break,
                None | Some('\n') => {
                    self.warnings.push("Embedded newline in string");
                    break;
                }
                Some('\\') => text.extend(self.escape(&mut chars)),
                Some(c) => text.push(c),
            }
        }
        (Token::Literal(Literal::String(text)), rest.len() - chars.as_str().len())
    }

    fn escape(&mut self, chars: &mut std::str::Chars) -> Option<char> {
        let rest = chars.as_str();
        let octal = rest.bytes().take(3).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
        if octal > 0 {
            *chars = rest[octal..].chars();
            let code = u8::from_str_radix(&rest[..octal], 8).ok().filter(|&code| code != 0);
            if code.is_none() {
                self.warnings.push("bad octal char");
            }
            return code.map(char::from);
        }
        if rest.starts_with('\n') {
            return None;
        }
        Some(match chars.next()? {
            'b' => '\u{8}',
            'f' => '\u{c}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'q' => '"',
            other => other,
        })
    }
}
