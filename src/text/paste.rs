//! Undoes what typesetting does to program text, as in a PDF handout.
//!
//! Mathematical signs are left alone: what they mean is for each language's scanner to say.

use super::encoding::plain_line_ends;

/// What was typed before a typesetter made `character` of it.
pub fn plain_form(character: char) -> Option<&'static str> {
    Some(match character {
        '“' | '”' | '„' | '‟' | '″' => "\"",
        '‘' | '’' | '‚' | '‛' | '′' | '´' => "'",
        '−' | '‐' | '‑' | '‒' | '–' | '—' => "-",
        '…' => "..",
        '∗' => "*",
        '∣' => "|",
        '∼' | '˜' => "~",
        'ˆ' => "^",
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => " ",
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => "",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        'ﬅ' | 'ﬆ' => "st",
        _ => return None,
    })
}

/// Pasted text with `\n` line ends, and plain forms outside strings and comments.
///
/// `quotes` are the characters that open and close a string of the language.
pub fn tidy_paste(text: &str, quotes: &str, line_comment: Option<&str>) -> String {
    let text = plain_line_ends(text).replace(['\u{2028}', '\u{2029}', '\u{85}', '\x0C'], "\n");
    let mut tidy = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        tidy_line(line, quotes, line_comment, &mut tidy);
    }
    tidy
}

fn tidy_line(line: &str, quotes: &str, line_comment: Option<&str>, tidy: &mut String) {
    let mut rest = line;
    while let Some(character) = rest.chars().next() {
        if line_comment.is_some_and(|start| rest.starts_with(start)) {
            return tidy.push_str(rest);
        }
        let (typed, after) = rest.split_at(character.len_utf8());
        let plain = plain_form(character).unwrap_or(typed);
        tidy.push_str(plain);
        let opens_string = !plain.is_empty() && quotes.contains(plain);
        rest = if opens_string { copy_string(after, plain, plain != typed, tidy) } else { after };
    }
}

/// Copies through the closing quote, and gives what follows it.
fn copy_string<'a>(text: &'a str, quote: &str, typeset: bool, tidy: &mut String) -> &'a str {
    let mut escaped = false;
    for (at, character) in text.char_indices() {
        // Typeset quotes inside a plainly quoted string were meant.
        let closes =
            quote.starts_with(character) || typeset && plain_form(character) == Some(quote);
        if closes {
            tidy.push_str(quote);
            if !escaped {
                return &text[at + character.len_utf8()..];
            }
        } else {
            tidy.push(character);
        }
        escaped = character == '\\' && !escaped;
    }
    ""
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tidy(text: &str) -> String {
        tidy_paste(text, "\"", Some("$"))
    }

    #[test]
    fn typeset_program_text_becomes_plain() {
        assert_eq!(tidy("ﬁrst\u{A0}:= [1…n−1];\r\nf’(“a”);\r"), "first := [1..n-1];\nf'(\"a\");\n");
    }

    #[test]
    fn strings_and_comments_are_kept() {
        let kept = "s := \"a \\\" “b” – c\"; $ it’s – so";
        assert_eq!(tidy(kept), kept);
        assert_eq!(tidy("“1–2 $” − 1"), "\"1–2 $\" - 1");
        assert_eq!(tidy("\"open –\n–"), "\"open –\n-");
    }
}
