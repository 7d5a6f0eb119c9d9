//! Tells UTF-8 and the old code pages apart, which no file marks.
//!
//! Unless the text is in another script, each byte above 127 is read as Windows-1252 and as CP437,
//! and scored by how well the character suits its neighbours. A file with a single such byte can
//! be ambiguous; a tie goes to Windows-1252.

use std::sync::LazyLock;

use oem_cp::code_table::DECODING_TABLE_CP437;

use super::script::foreign_encoding;

/// This many bytes of lines that are not ASCII settle the script, however long the file is.
const SCRIPT_SAMPLE: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodePage {
    Windows1252,
    Cp437,
    /// For another script. A character may take several bytes.
    Foreign(&'static encoding_rs::Encoding),
}

static WINDOWS_1252: LazyLock<Vec<char>> =
    LazyLock::new(|| CodePage::Windows1252.decode(&Vec::from_iter(128..=255)).chars().collect());

impl CodePage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Windows1252 => "Windows-1252",
            Self::Cp437 => "CP437",
            Self::Foreign(encoding) => encoding.name(),
        }
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        let encoding = match self {
            Self::Cp437 => {
                return bytes.iter().map(|&byte| character(&DECODING_TABLE_CP437, byte)).collect();
            }
            Self::Windows1252 => encoding_rs::WINDOWS_1252,
            Self::Foreign(encoding) => encoding,
        };
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    }

    /// Fails with the first character that the code page lacks.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, char> {
        let encoding = match self {
            Self::Cp437 => return text.chars().map(|c| cp437_byte(c).ok_or(c)).collect(),
            Self::Windows1252 => encoding_rs::WINDOWS_1252,
            Self::Foreign(encoding) => encoding,
        };
        let (bytes, _, lacks_some) = encoding.encode(text);
        let is_lacking = |c: &char| encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        match lacks_some.then(|| text.chars().find(is_lacking)).flatten() {
            Some(lacking) => Err(lacking),
            None => Ok(bytes.into_owned()),
        }
    }
}

/// `upper_half` has the characters of the bytes from 128 up.
fn character(upper_half: &[char], byte: u8) -> char {
    byte.checked_sub(128).map_or(byte.into(), |index| upper_half[usize::from(index)])
}

fn cp437_byte(character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    DECODING_TABLE_CP437.iter().position(|&c| c == character).map(|index| index as u8 + 128)
}

fn plausibility(upper_half: &[char], bytes: &[u8], at: usize) -> i64 {
    let (before, after) = (&bytes[..at], &bytes[at + 1..]);
    let neighbour = |byte: Option<&u8>| byte.map_or('\n', |&byte| character(upper_half, byte));
    let letters = before.iter().rev().take(2).take_while(|b| b.is_ascii_alphabetic()).count()
        + after.iter().take(2).take_while(|b| b.is_ascii_alphabetic()).count();
    let own = character(upper_half, bytes[at]);
    score(neighbour(before.last()), own, neighbour(after.first()), letters)
}

/// What the bytes seen so far say about their encoding.
#[derive(Debug, Default)]
pub struct Evidence {
    utf8_characters: usize,
    stray_bytes: usize,
    lead_of_cp437: i64,
    sample: Vec<u8>,
    foreign: Option<&'static encoding_rs::Encoding>,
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
                self.lead_of_cp437 += plausibility(&DECODING_TABLE_CP437, bytes, at)
                    - plausibility(&WINDOWS_1252, bytes, at);
            }
            self.judge_script(bytes);
        }
    }

    fn judge_script(&mut self, bytes: &[u8]) {
        let room = SCRIPT_SAMPLE - self.sample.len();
        if room > 0 {
            let lines = bytes.split_inclusive(|&byte| matches!(byte, b'\n' | b'\r'));
            self.sample.extend(lines.filter(|line| !line.is_ascii()).flatten().take(room));
            self.foreign = foreign_encoding(&self.sample);
        }
        // What an encoding cannot read, saving would lose. The Western pages keep every byte.
        self.foreign.take_if(|encoding| !can_read(encoding, bytes));
    }

    /// `None` for UTF-8, which may hold a few stray bytes.
    pub fn code_page(&self) -> Option<CodePage> {
        let western = if self.lead_of_cp437 > 0 { CodePage::Cp437 } else { CodePage::Windows1252 };
        let page = self.foreign.map_or(western, CodePage::Foreign);
        (self.stray_bytes > self.utf8_characters).then_some(page)
    }
}

/// The bytes may be the start of a file, and end within a character.
fn can_read(encoding: &'static encoding_rs::Encoding, bytes: &[u8]) -> bool {
    let is_sound =
        |bytes| encoding.decode_without_bom_handling_and_without_replacement(bytes).is_some();
    is_sound(bytes) || !encoding.is_single_byte() && is_sound(&bytes[..bytes.len() - 1])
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
        let mut evidence = Evidence::default();
        evidence.add(&page.encode(text).unwrap());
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
    fn tables_and_crowded_accents_are_no_other_script() {
        for text in ["╔═╦═╗\n║a║b║\n╠═╬═╣\n╚═╩═╝", "░▒▓█▓▒░", "hétérogénéité", "määräänsä", "αßδεφ"]
        {
            assert_eq!(guess(text, CodePage::Cp437), Some(CodePage::Cp437), "{text}");
        }
        for text in ["«\u{A0}été\u{A0}» hétérogénéité", "\u{A0}\u{A0}\u{A0}\u{A0}x := “é”;"]
        {
            assert_eq!(guess(text, CodePage::Windows1252), Some(CodePage::Windows1252), "{text}");
        }
    }

    #[test]
    fn other_scripts_are_recognised() {
        use encoding_rs::*;
        let samples = [
            (WINDOWS_1251, "Иван Петров"),
            (IBM866, "множество простых чисел"),
            (WINDOWS_1253, "Σύνολο αριθμών"),
            (GBK, "求集合的所有子集"),
            (BIG5, "求集合的所有子集"),
            (SHIFT_JIS, "集合の表示"),
            (SHIFT_JIS, "プログラム"),
            (EUC_KR, "집합의 원소를 구한다"),
        ];
        for (encoding, words) in samples {
            let page = CodePage::Foreign(encoding);
            assert_eq!(guess(&format!("s := \"{words}\";\n"), page), Some(page), "{words}");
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
