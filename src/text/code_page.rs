//! Tells UTF-8, Windows-1252 and CP437 apart, which no file marks.
//!
//! Each byte above 127 is read both ways, and scored by how well the character suits its
//! neighbours. A file with a single such byte can be ambiguous; a tie goes to Windows-1252.

use std::sync::LazyLock;

use oem_cp::code_table::DECODING_TABLE_CP437;

/// The characters of the bytes from 128 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodePage {
    Windows1252,
    Cp437,
}

static WINDOWS_1252: LazyLock<Vec<char>> = LazyLock::new(|| {
    let upper_half: Vec<u8> = (128..=255).collect();
    encoding_rs::WINDOWS_1252.decode_without_bom_handling(&upper_half).0.chars().collect()
});

impl CodePage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Windows1252 => "Windows-1252",
            Self::Cp437 => "CP437",
        }
    }

    fn upper_half(self) -> &'static [char] {
        match self {
            Self::Windows1252 => &WINDOWS_1252,
            Self::Cp437 => &DECODING_TABLE_CP437,
        }
    }

    pub fn character(self, byte: u8) -> char {
        byte.checked_sub(128).map_or(byte.into(), |index| self.upper_half()[usize::from(index)])
    }

    pub fn byte(self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        self.upper_half().iter().position(|&c| c == character).map(|index| index as u8 + 128)
    }

    fn plausibility(self, bytes: &[u8], at: usize) -> i64 {
        let (before, after) = (&bytes[..at], &bytes[at + 1..]);
        let neighbour = |byte: Option<&u8>| byte.map_or('\n', |&byte| self.character(byte));
        let letters = before.iter().rev().take(2).take_while(|b| b.is_ascii_alphabetic()).count()
            + after.iter().take(2).take_while(|b| b.is_ascii_alphabetic()).count();
        let character = self.character(bytes[at]);
        score(neighbour(before.last()), character, neighbour(after.first()), letters)
    }
}

/// What the bytes seen so far say about their encoding.
#[derive(Debug, Default)]
pub struct Evidence {
    utf8_characters: usize,
    stray_bytes: usize,
    lead_of_cp437: i64,
}

impl Evidence {
    pub fn add(&mut self, bytes: &[u8]) {
        if bytes.is_ascii() {
            return;
        }
        for chunk in bytes.utf8_chunks() {
            self.utf8_characters += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
            self.stray_bytes += chunk.invalid().len();
        }
        if self.code_page().is_some() {
            // This many characters settle the matter, however long the file is.
            const SAMPLE: usize = 10_000;
            for at in (0..bytes.len()).filter(|&at| !bytes[at].is_ascii()).take(SAMPLE) {
                self.lead_of_cp437 += CodePage::Cp437.plausibility(bytes, at)
                    - CodePage::Windows1252.plausibility(bytes, at);
            }
        }
    }

    /// `None` for UTF-8, which may hold a few stray bytes.
    pub fn code_page(&self) -> Option<CodePage> {
        let page = if self.lead_of_cp437 > 0 { CodePage::Cp437 } else { CodePage::Windows1252 };
        (self.stray_bytes > self.utf8_characters).then_some(page)
    }
}

/// How likely `character` is between its neighbours, in a word with `letters` ASCII letters.
fn score(before: char, character: char, after: char, letters: usize) -> i64 {
    const USUAL_LETTERS: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ";
    let is_frame = |c| ('\u{2500}'..='\u{25A0}').contains(&c);
    let (follows_word, starts_word) = (before.is_alphabetic(), after.is_alphabetic());
    let inside_word = follows_word && starts_word;
    let likely_if = |fits: bool| if fits { 3 } else { -1 };
    match character {
        _ if character.is_control() => -10,
        _ if is_frame(character) && (is_frame(before) || is_frame(after)) => 3,
        '│' | '║' | '■' if letters == 0 => 2,
        _ if is_frame(character) => -2,
        '\u{A0}' if before == ' ' || after == ' ' || "\".,".contains(after) => 1,
        '\u{A0}' if inside_word => 2,
        '\u{A0}' => 3,
        '“' | '‘' | '„' | '¿' | '¡' => likely_if(!follows_word && !after.is_whitespace()),
        '”' => likely_if(!starts_word && !before.is_whitespace()),
        '’' => likely_if(!before.is_whitespace()),
        '…' => likely_if(!starts_word && before != ' ' || after == ' ' && before == ','),
        '–' | '—' if inside_word => 2,
        '–' | '—' => likely_if(!follows_word),
        'α'..='ω' | 'Α'..='Ω' | 'µ' if letters < 2 => 2 - letters as i64,
        _ if "≡±≥≤÷≈°√²³ⁿ∞∩×·∙½¼¬£€§©®«»•".contains(character) => {
            if inside_word && letters > 2 {
                -1
            } else {
                2
            }
        }
        _ if character.is_uppercase() && before.is_lowercase() => -2,
        _ if character.is_alphabetic() && before.is_ascii_digit() => -1,
        // DOS's ß is Windows's á, as in Straße and triángulo.
        'ß' if "aeiouäöü".contains(before) && !"fgmnrs".contains(after) => 4,
        'à' | 'è' | 'é' if letters == 0 && before == ' ' && after == ' ' => 2,
        _ if character.to_lowercase().all(|c| USUAL_LETTERS.contains(c)) => {
            [0, 2, 3][letters.min(2)]
        }
        _ if character.is_alphabetic() && letters > 1 => 1,
        _ => -1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(text: &str, page: CodePage) -> Option<CodePage> {
        let bytes: Vec<u8> = text.chars().map(|c| page.byte(c).unwrap()).collect();
        let mut evidence = Evidence::default();
        evidence.add(&bytes);
        evidence.code_page()
    }

    #[test]
    fn words_are_recognised_in_both_code_pages() {
        let words = "café Gödel Möbius año Größe naïve Zoë façade École über está aquí Bézout \
                     función ¿qué? L'Hôpital Ångström 90° x² ±1 £5 très où fenêtre número Straße \
                     triángulo";
        for word in words.split(' ') {
            for page in [CodePage::Windows1252, CodePage::Cp437] {
                assert_eq!(guess(&format!("s := \"{word}\";"), page), Some(page), "{word}");
            }
        }
    }

    #[test]
    fn frames_and_mathematics_mean_dos() {
        for text in ["$ ┌──┐\n$ │ab│\n$ └──┘", "$ ════", "$ x ≤ y", "$ 2 * π", "$ A ∩ B", "$ √2"]
        {
            assert_eq!(guess(text, CodePage::Cp437), Some(CodePage::Cp437), "{text}");
        }
    }

    #[test]
    fn typography_means_windows() {
        for text in ["s := “hi”;", "$ don’t", "5 – 3;", "[1…5];", "x\u{A0}:=\u{A0}1;", "$ 5 €"]
        {
            assert_eq!(guess(text, CodePage::Windows1252), Some(CodePage::Windows1252), "{text}");
        }
    }
}
