//! Plain advice for the slips that newcomers make. It never changes the classic text.

use super::Session;
use super::reading::Read;
use crate::engine::nearest_name;
use crate::isetl::syntax::ast::{Input, Kind};
use crate::isetl::syntax::{Binary, KEYWORDS, Keyword, Literal, Nesting, Sign, Token, tokens_of};

pub(super) const ASSIGN: &str = "`=` compares. To assign, write `:=`";
pub(super) const UNEQUAL: &str = "`!` starts a directive. For \"not equal\", write `/=`";

/// For an input that will run, but hardly as meant.
pub(super) fn before_running(session: &Session, read: &Read) -> Option<String> {
    let Input::Expression(expression) = &read.input else { return None };
    let Kind::Binary(Binary::Equal, left, right) = &expression.kind else { return None };
    let is_unset = left.root().is_some_and(|root| session.machine.global(root.symbol).is_om());
    let asks_for_om = matches!(right.kind, Kind::Literal(Literal::Om));
    (is_unset && !asks_for_om).then(|| ASSIGN.to_owned())
}

/// `scanned` ends in the token that cannot continue the input, and `next` follows it.
pub(super) fn for_syntax(scanned: &str, next: Option<char>, expected: &str) -> Option<String> {
    let tokens = tokens_of(scanned);
    let (found, before) = tokens.split_last()?;
    let mut nesting = Nesting::default();
    before.iter().for_each(|token| nesting.see(token));
    let starts_line = scanned.lines().next_back().is_some_and(|line| tokens_of(line).len() == 1);
    let (equal, previous) = (Token::from(Binary::Equal), before.last());
    let hint = match found {
        _ if *found == equal && (previous == Some(&equal) || next == Some('=')) => {
            "To compare, write a single `=`"
        }
        _ if *found == equal && expected == "`:=`" => ASSIGN,
        Token::Operator(Binary::Above) if previous == Some(&Binary::Below.into()) => {
            "For \"not equal\", write `/=`"
        }
        _ if lacks_element(before) => "A former needs its element first, as in `{x : x in S | c}`",
        Token::Sign(Sign::Assign) if matches!(expected, "`then`" | "`do`") => {
            "`:=` assigns. To compare, write `=`"
        }
        _ if expected == "`;`" && starts_line => "A `;` is missing at the end of the line before",
        Token::Name(_) | Token::Keyword(_) if expected == "`;`" => {
            "Is a `;` or an operator missing before this?"
        }
        Token::Sign(_) | Token::Keyword(Keyword::End | Keyword::Else | Keyword::Elseif) => {
            let (opener, closer) = nesting.innermost().filter(|(_, closer)| closer != found)?;
            let is_early = expected == format!("`{closer}`") || closer == Keyword::End.into();
            return is_early
                .then(|| format!("The `{opener}` before this still needs its `{closer}`"));
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

/// Whether the innermost open bracket starts like `{x in S |`.
fn lacks_element(tokens: &[Token]) -> bool {
    let mut nesting = Nesting::default();
    let mut starts = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        nesting.see(token);
        starts.resize(nesting.depth(), at);
    }
    let inside = starts.last().map_or(&[][..], |&start| &tokens[start..]);
    matches!(inside, [Token::Sign(Sign::OpenCurly | Sign::OpenSquare), Token::Name(_), Token::Operator(Binary::In), rest @ ..]
        if rest.contains(&Sign::Colon.into()))
}

/// For text in which an OM turned up: a global in it that has no value, and the name nearest to it.
pub(super) fn for_om(session: &Session, text: &str) -> Option<String> {
    let locals = session.scope().unwrap_or_default();
    let is_set = |name: &str| {
        session.names.find(name).is_some_and(|symbol| !session.machine.global(symbol).is_om())
    };
    let is_local =
        |name: &str| locals.iter().any(|&(symbol, _)| &**session.names.text(symbol) == name);
    let unset: Vec<String> = tokens_of(&text[..text.floor_char_boundary(500)])
        .into_iter()
        .filter_map(|token| if let Token::Name(name) = token { Some(name) } else { None })
        .filter(|name| !is_set(name) && !is_local(name))
        .collect();
    let names = session.names.symbols().map(|symbol| &**session.names.text(symbol));
    let known: Vec<&str> = names
        .filter(|name| is_set(name) || is_local(name))
        .chain(KEYWORDS.iter().map(|(word, _)| *word))
        .collect();
    let suggestion =
        unset.iter().find_map(|name| Some((name, nearest_name(name, known.iter().copied())?)));
    match suggestion {
        Some((name, meant)) => Some(format!("`{name}` has no value. Did you mean `{meant}`?")),
        // Outside a running input, a name in the text may have been a bound variable.
        None => unset
            .first()
            .filter(|_| session.machine.depth() > 0)
            .map(|name| format!("`{name}` has no value")),
    }
}

/// An abandoned input gives its memory back, but what it put in a global stays there.
pub(super) fn for_full_memory(session: &Session) -> Option<String> {
    const LARGE: usize = 100_000;
    let sizes = session
        .names
        .symbols()
        .filter_map(|symbol| Some((session.machine.global(symbol).size()?, symbol)));
    let (size, symbol) = sizes.max_by_key(|&(size, _)| size).filter(|&(size, _)| size >= LARGE)?;
    let name = session.names.text(symbol);
    Some(format!("`{name}` holds {size} elements: `{name} := om;` frees them"))
}
