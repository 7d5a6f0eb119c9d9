//! The words and signs of the language.

use std::fmt;

use super::Binary;

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Om,
    Boolean(bool),
    Integer(i64),
    /// The digits of an integer too large for a word.
    Digits(String),
    Float(f64),
    String(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(String),
    Literal(Literal),
    Keyword(Keyword),
    Operator(Binary),
    Sign(Sign),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Choose,
    Do,
    Else,
    Elseif,
    End,
    Exists,
    For,
    Forall,
    From,
    Fromb,
    Frome,
    Func,
    If,
    Local,
    Newat,
    Not,
    Of,
    Opt,
    Print,
    Printf,
    Proc,
    Program,
    Read,
    Readf,
    Return,
    Take,
    Then,
    To,
    Value,
    Where,
    While,
    Write,
    Writeln,
    // Keywords under the extensions only.
    Calc,
    Elementof,
    Setof,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    OpenParen,
    CloseParen,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
    Comma,
    Semicolon,
    /// Also the bar.
    Colon,
    Assign,
    Arrow,
    Dot,
    Dots,
    Hash,
    Percent,
    Tilde,
}

pub const KEYWORDS: &[(&str, Token)] = {
    use Keyword::*;
    use Token::{Keyword as K, Operator as O};
    &[
        ("and", O(Binary::And)),
        ("choose", K(Choose)),
        ("div", O(Binary::Quotient)),
        ("do", K(Do)),
        ("else", K(Else)),
        ("elseif", K(Elseif)),
        ("end", K(End)),
        ("exists", K(Exists)),
        ("false", Token::Literal(Literal::Boolean(false))),
        ("for", K(For)),
        ("forall", K(Forall)),
        ("from", K(From)),
        ("fromb", K(Fromb)),
        ("frome", K(Frome)),
        ("func", K(Func)),
        ("if", K(If)),
        ("iff", O(Binary::Iff)),
        ("impl", O(Binary::Impl)),
        ("in", O(Binary::In)),
        ("inter", O(Binary::Multiply)),
        ("less", O(Binary::Less)),
        ("local", K(Local)),
        ("mod", O(Binary::Modulo)),
        ("newat", K(Newat)),
        ("not", K(Not)),
        ("notin", O(Binary::NotIn)),
        ("of", K(Of)),
        ("om", Token::Literal(Literal::Om)),
        ("OM", Token::Literal(Literal::Om)),
        ("opt", K(Opt)),
        ("or", O(Binary::Or)),
        ("print", K(Print)),
        ("printf", K(Printf)),
        ("proc", K(Proc)),
        ("program", K(Program)),
        ("read", K(Read)),
        ("readf", K(Readf)),
        ("return", K(Return)),
        ("subset", O(Binary::Subset)),
        ("take", K(Take)),
        ("then", K(Then)),
        ("to", K(To)),
        ("true", Token::Literal(Literal::Boolean(true))),
        ("union", O(Binary::Add)),
        ("value", K(Value)),
        ("where", K(Where)),
        ("while", K(While)),
        ("with", O(Binary::With)),
        ("write", K(Write)),
        ("writeln", K(Writeln)),
    ]
};

pub(super) const EXTENSION_KEYWORDS: &[(&str, Token)] = &[
    ("calc", Token::Keyword(Keyword::Calc)),
    ("elementof", Token::Keyword(Keyword::Elementof)),
    ("setof", Token::Keyword(Keyword::Setof)),
];

/// Longer signs come before their prefixes. The last rows are what a typeset handout makes of them.
pub(super) const SIGNS: &[(&str, Token)] = {
    use Sign::*;
    use Token::{Operator as O, Sign as S};
    &[
        (",", S(Comma)),
        (";", S(Semicolon)),
        ("(", S(OpenParen)),
        (")", S(CloseParen)),
        ("[", S(OpenSquare)),
        ("]", S(CloseSquare)),
        ("{", S(OpenCurly)),
        ("}", S(CloseCurly)),
        (":=", S(Assign)),
        (":", S(Colon)),
        ("|", S(Colon)),
        ("->", S(Arrow)),
        ("..", S(Dots)),
        (".", S(Dot)),
        ("#", S(Hash)),
        ("%", S(Percent)),
        ("~", S(Tilde)),
        ("**", O(Binary::Power)),
        ("*", O(Binary::Multiply)),
        ("/=", O(Binary::Unequal)),
        ("/", O(Binary::Divide)),
        ("+", O(Binary::Add)),
        ("-", O(Binary::Subtract)),
        ("<=", O(Binary::AtMost)),
        ("<", O(Binary::Below)),
        (">=", O(Binary::AtLeast)),
        (">", O(Binary::Above)),
        ("=", O(Binary::Equal)),
        ("?", O(Binary::Otherwise)),
        ("@", O(Binary::At)),
        ("−>", S(Arrow)),
        ("–>", S(Arrow)),
        ("→", S(Arrow)),
        ("…", S(Dots)),
        ("−", O(Binary::Subtract)),
        ("–", O(Binary::Subtract)),
        ("×", O(Binary::Multiply)),
        ("≤", O(Binary::AtMost)),
        ("≥", O(Binary::AtLeast)),
        ("≠", O(Binary::Unequal)),
        ("∈", O(Binary::In)),
        ("∉", O(Binary::NotIn)),
        ("⊆", O(Binary::Subset)),
        ("∪", O(Binary::Add)),
        ("∩", O(Binary::Multiply)),
    ]
};

impl Token {
    /// Whether the classic scanner had read one character past this token, as its reports show.
    pub fn needs_lookahead(text: &str) -> bool {
        text.starts_with(char::is_alphanumeric)
            || (text.starts_with('.') && text != "..")
            || matches!(text, "-" | "*" | "/" | ":" | "<" | ">")
    }
}

impl From<Keyword> for Token {
    fn from(keyword: Keyword) -> Self {
        Self::Keyword(keyword)
    }
}

impl From<Sign> for Token {
    fn from(sign: Sign) -> Self {
        Self::Sign(sign)
    }
}

impl From<Binary> for Token {
    fn from(operator: Binary) -> Self {
        Self::Operator(operator)
    }
}

/// The usual spelling of a keyword or sign.
impl fmt::Display for Token {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut spellings = KEYWORDS.iter().chain(EXTENSION_KEYWORDS).chain(SIGNS);
        out.write_str(match self {
            Self::Name(name) => name,
            Self::Operator(operator) => operator.text(),
            _ => spellings.find(|(_, token)| token == self).map_or("a constant", |(text, _)| text),
        })
    }
}
