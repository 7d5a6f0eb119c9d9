//! What Tab may make of the text before the cursor, on the screen and at the classic prompt.

use std::path::{Path, is_separator};

use super::Profile;

#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    /// The byte at which the text to be replaced starts.
    pub start: usize,
    /// Sorted, and never empty.
    pub candidates: Vec<String>,
}

impl Completion {
    fn new(start: usize, mut candidates: Vec<String>) -> Option<Self> {
        candidates.sort();
        candidates.dedup();
        (!candidates.is_empty()).then_some(Self { start, candidates })
    }

    pub fn common_prefix(&self) -> &str {
        let (first, last) = (&self.candidates[0], &self.candidates[self.candidates.len() - 1]);
        let shared = first.chars().zip(last.chars()).take_while(|(a, b)| a == b);
        &first[..shared.map(|(c, _)| c.len_utf8()).sum()]
    }
}

/// Completes a word of the language, one of the user's `names`, or a file's name.
pub fn complete(profile: &Profile, names: &[String], before: &str) -> Option<Completion> {
    let files = |start: usize| match &before[start..] {
        "" => None,
        typed => Completion::new(start, complete_path(typed)?.candidates),
    };
    if let Some(start) = open_string(profile, before) {
        return files(start);
    }
    let words = (profile.words)();
    let is_directive =
        |word: &str| word.len() > 1 && word.starts_with('!') && words.contains(&word);
    let directive = before.split_whitespace().next().filter(|word| is_directive(word));
    let last_word = before.trim_end_matches(|c: char| !c.is_whitespace()).len();
    if matches!(directive, Some("!include" | "!record" | "!system")) && last_word > 0 {
        return files(last_word);
    }

    let in_name = |c: char| c.is_alphanumeric() || c == '_' || profile.name_characters.contains(c);
    let name_start = before.trim_end_matches(in_name).len();
    let matching = |start: usize| {
        let typed = &before[start..];
        let known = words.iter().copied().chain(names.iter().map(String::as_str));
        let fitting = known.filter(|word| !typed.is_empty() && word.starts_with(typed));
        Completion::new(start, fitting.map(str::to_owned).collect())
    };
    let bang = before[..name_start].strip_suffix('!').map(str::len);
    bang.and_then(matching).or_else(|| matching(name_start))
}

/// The paths that start with `typed`, in any case if none does exactly. A folder ends in `/`.
pub fn complete_path(typed: &str) -> Option<Completion> {
    let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
    let entries = Path::new(".").join(folder).read_dir().ok()?.flatten();
    let lower_start = start.to_lowercase();
    let mut names: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| name.to_lowercase().starts_with(&lower_start))
        .filter(|name| !name.starts_with('.') || start.starts_with('.'))
        .collect();
    if names.iter().any(|name| name.starts_with(start)) {
        names.retain(|name| name.starts_with(start));
    }
    let paths = names.iter().map(|name| format!("{folder}{name}"));
    let marked = paths.map(|path| if Path::new(&path).is_dir() { path + "/" } else { path });
    Completion::new(0, marked.collect())
}

/// Where the contents start of a string that is still open at the end of `line`.
fn open_string(profile: &Profile, line: &str) -> Option<usize> {
    let mut open = None;
    let mut characters = line.char_indices();
    while let Some((at, character)) = characters.next() {
        match open {
            None if profile.quotes.contains(character) => open = Some((character, at + 1)),
            Some((quote, _)) if character == quote => open = None,
            Some(_) if character == '\\' => drop(characters.next()),
            _ => {}
        }
    }
    open.map(|(_, start)| start)
}

#[cfg(test)]
mod tests {
    use super::*;

    static PROFILE: Profile = Profile {
        name: "Test",
        command: "test",
        extensions: &[],
        syntax: "",
        words: || vec!["for", "forall", "in", "!include"],
        name_characters: "'",
        quotes: "\"",
        line_comment: None,
        help: &[],
        examples: &[],
    };

    fn completed(before: &str) -> Option<String> {
        let completion = complete(&PROFILE, &["größe'".to_owned()], before)?;
        Some(format!("{}{}", &before[..completion.start], completion.common_prefix()))
    }

    #[test]
    fn words_names_and_directives_are_completed() {
        assert_eq!(completed("x := f").as_deref(), Some("x := for"));
        assert_eq!(completed("1+grö").as_deref(), Some("1+größe'"));
        assert_eq!(completed("!in").as_deref(), Some("!include"));
        assert_eq!([completed("x := "), completed("zz"), completed("\"fora")], [None, None, None]);
    }

    #[test]
    fn files_are_completed_in_strings_and_after_include() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("lib")).unwrap();
        std::fs::write(folder.path().join("PLOT.STL"), "").unwrap();
        let at = folder.path().display();
        assert_eq!(completed(&format!("!include {at}/l")), Some(format!("!include {at}/lib/")));
        assert_eq!(completed(&format!("f(\"{at}/pl")), Some(format!("f(\"{at}/PLOT.STL")));
    }
}
