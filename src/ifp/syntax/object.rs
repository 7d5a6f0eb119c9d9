//! Reads objects. Sequences may nest to any depth, so this does not recurse.

use super::scanner::{Read, Scanner};
use super::{Literal, Piece};
use crate::ifp::value::{Float, Value};
use crate::limits::Stop;
use crate::number::integer;

impl Scanner<'_> {
    pub(super) fn object(&mut self) -> Read<Literal> {
        let mut pieces = Vec::new();
        // For each open sequence, where its pieces start and how many elements it has.
        let mut sequences: Vec<(usize, usize)> = Vec::new();
        let mut after_comma = false;
        loop {
            self.seek("an object must follow")?;
            if self.accept("<") {
                self.open.push("< needs its >");
                sequences.push((pieces.len(), 0));
                after_comma = false;
                continue;
            }
            match sequences.pop_if(|_| !after_comma && self.accept(">")) {
                Some((start, len)) => {
                    self.open.pop();
                    close(&mut pieces, start, len);
                }
                None => pieces.push(self.single_piece()?),
            }
            let Some((_, len)) = sequences.last_mut() else { return Ok(Literal(pieces)) };
            *len += 1;
            self.look_ahead()?;
            after_comma = self.accept(",");
        }
    }

    fn single_piece(&mut self) -> Read<Piece> {
        if self.accept("(") {
            // An object cannot see the variables around it.
            let scope = std::mem::take(&mut self.scope);
            let function = self.inside("( needs its )", |scanner| scanner.function_before(")"))?;
            self.scope = scope;
            return Ok(Piece::Function(function));
        }
        let (piece, bytes) = match (self.quoted(), self.word()) {
            (Some(text), _) => (Piece::Value(text.into()), text.len() + 2),
            (None, word) if word.is_empty() || word.starts_with(['"', '\'']) => {
                return Err(self.error("object expected"));
            }
            (None, "?") => (Piece::Bottom, 1),
            (None, word) => (Piece::Value(atom(word)?), word.len()),
        };
        self.take(bytes);
        Ok(piece)
    }
}

/// Ends a sequence of `len` elements, whose pieces are those from `start` on.
fn close(pieces: &mut Vec<Piece>, start: usize, len: usize) {
    let value = |piece: &Piece| match piece {
        Piece::Value(value) => Some(value.clone()),
        _ => None,
    };
    let simple = pieces.len() - start == len;
    match simple.then(|| pieces[start..].iter().map(value).collect::<Option<Vec<_>>>()).flatten() {
        Some(items) => {
            pieces.truncate(start);
            pieces.push(Piece::Value(items.into()));
        }
        None => pieces.push(Piece::Sequence(len)),
    }
}

/// What a bare word other than `?` stands for.
pub fn atom(word: &str) -> Result<Value, Stop> {
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    Ok(if let Ok(small) = word.parse() {
        Value::Integer(small)
    } else if !unsigned.is_empty() && unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
        let size = integer::from_decimal(unsigned)?;
        if word.starts_with('-') { -size } else { size }.into()
    } else if let Some(x) = word.parse().ok().and_then(Float::new) {
        Value::Float(x)
    } else if matches!(word, "t" | "f") {
        Value::from(word == "t")
    } else {
        word.into()
    })
}
