//! The built-in help, drawn from the same Markdown pages as the manual.
//!
//! A topic is a `###` heading and the text up to the next heading. Each backquoted item of the
//! heading is a usage, such as `max(a, b)`, and is indexed under the word that it shows off. A
//! fenced block tagged with the language's command is a transcript, and a topic's first is its
//! example.

mod plain;
mod words;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag, TagEnd};

use super::{Language, Profile};
use words::Vocabulary;

/// The width to which [`answer`] fills its lines.
const CLASSIC_WIDTH: usize = 78;
/// How many matching topics [`answer`] lists.
const MOST_MATCHES: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Topic {
    /// The nearest higher heading, as plain text.
    pub section: String,
    /// The heading, as plain text.
    pub title: String,
    /// The backquoted items of the heading.
    pub usages: Vec<String>,
    markdown: &'static str,
}

impl Topic {
    /// What stands under the heading, as plain text. Prose is filled to `width`; code is not.
    pub fn text(&self, width: usize) -> String {
        plain::text(self.markdown, width)
    }

    /// The lines to type for the topic's example, without prompts. Empty if it has none.
    pub fn example(&self, language: &dyn Language) -> Vec<String> {
        let command = language.profile().command;
        let opens = |event: &Event| match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(tag))) => **tag == *command,
            _ => false,
        };
        let block = Parser::new(self.markdown).skip_while(|event| !opens(event)).skip(1);
        let transcript: String = block
            .map_while(|event| match event {
                Event::Text(text) => Some(text.into_string()),
                _ => None,
            })
            .collect();
        let typed = |line: &str| match language.prompt_length(line) {
            0 => None,
            prompt => Some(line[prompt..].to_owned()),
        };
        transcript.lines().filter_map(typed).collect()
    }
}

/// Every topic of the language, in the order of its pages.
pub fn topics(profile: &Profile) -> Vec<Topic> {
    profile.help.iter().flat_map(|page| topics_of_page(page.text)).collect()
}

/// The topics of one Markdown page.
pub fn topics_of_page(page: &'static str) -> Vec<Topic> {
    let mut topics: Vec<Topic> = Vec::new();
    let mut section = String::new();
    let mut open_body = None;
    let mut events = Parser::new(page).into_offset_iter();
    while let Some((event, heading)) = events.next() {
        let Event::Start(Tag::Heading { level, .. }) = event else { continue };
        if let (Some(start), Some(topic)) = (open_body.take(), topics.last_mut()) {
            topic.markdown = &page[start..heading.start];
        }
        let (mut title, mut usages) = (String::new(), Vec::new());
        for (event, _) in events.by_ref() {
            match event {
                Event::Text(text) => title.push_str(&text),
                Event::Code(code) => {
                    title.push_str(&code);
                    usages.push(code.into_string());
                }
                Event::End(TagEnd::Heading(_)) => break,
                _ => {}
            }
        }
        if level == HeadingLevel::H3 {
            open_body = Some(heading.end);
            let markdown = &page[heading.end..];
            topics.push(Topic { section: section.clone(), title, usages, markdown });
        } else if level < HeadingLevel::H3 {
            section = title;
        }
    }
    topics
}

/// The topic for a keyword, operator, function or directive, or the one with that title.
pub fn lookup(profile: &Profile, word: &str) -> Option<Topic> {
    let vocabulary = Vocabulary::of(profile);
    let topics = topics(profile);
    let indexed = |word: &str| {
        let ranked = topics.iter().filter_map(|topic| {
            let ranks = topic.usages.iter().filter_map(|usage| vocabulary.rank(usage, word));
            Some((ranks.min()?, topic))
        });
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, topic)| topic)
    };
    let lower = word.to_lowercase();
    let spellings = [word, &lower, &format!("!{lower}"), &word.to_uppercase()];
    let titled = || topics.iter().find(|topic| topic.title.to_lowercase() == lower);
    spellings.into_iter().find_map(indexed).or_else(titled).cloned()
}

/// Every way to call `word`, on one line.
pub fn usage(profile: &Profile, word: &str) -> Option<String> {
    let vocabulary = Vocabulary::of(profile);
    let mut usages: Vec<String> = topics(profile).into_iter().flat_map(|t| t.usages).collect();
    usages.retain(|usage| vocabulary.subject(usage) == Some(word));
    (!usages.is_empty()).then(|| usages.join(", "))
}

/// The topics that hold every word of `query`, in any case, the best match first.
pub fn search(profile: &Profile, query: &str) -> Vec<Topic> {
    let exact = lookup(profile, query.trim());
    let query = query.to_lowercase();
    let rank = |topic: &Topic| {
        let places = [&topic.title, &topic.section, topic.markdown].map(str::to_lowercase);
        let place_of = |word| places.iter().position(|place| place.contains(word));
        query.split_whitespace().map(place_of).sum::<Option<usize>>()
    };
    let others = topics(profile).into_iter().filter(|topic| Some(topic) != exact.as_ref());
    let mut found: Vec<_> = others.filter_map(|topic| Some((rank(&topic)?, topic))).collect();
    found.sort_by_key(|(rank, _)| *rank);
    exact.into_iter().chain(found.into_iter().map(|(_, topic)| topic)).collect()
}

/// All that `!help WORD` prints, with a final line end.
pub fn answer(profile: &Profile, word: &str) -> String {
    let word = word.trim();
    if word.is_empty() {
        return index(profile);
    }
    let found = lookup(profile, word).map_or_else(|| search(profile, word), |topic| vec![topic]);
    match found.as_slice() {
        [] => format!("No help on {word}. !help alone lists the subjects.\n"),
        [topic] => {
            let title = plain::fill(&topic.title, CLASSIC_WIDTH, "", "  ");
            format!("{title}\n{}", topic.text(CLASSIC_WIDTH))
        }
        topics => {
            let mut list = format!("Topics that mention {word}:\n");
            for topic in topics.iter().take(MOST_MATCHES) {
                list += &plain::fill(&topic.title, CLASSIC_WIDTH, "  ", "      ");
            }
            if topics.len() > MOST_MATCHES {
                list += &format!("  and {} more\n", topics.len() - MOST_MATCHES);
            }
            list
        }
    }
}

/// Each section, with one word for each of its topics.
fn index(profile: &Profile) -> String {
    let vocabulary = Vocabulary::of(profile);
    let mut index = "!help WORD explains a word, or searches the help for it.\n".to_owned();
    for section in topics(profile).chunk_by(|a, b| a.section == b.section) {
        let words = section.iter().map(|topic| {
            let subject = topic.usages.first().and_then(|usage| vocabulary.subject(usage));
            subject.unwrap_or(&topic.title)
        });
        let line = format!("{}: {}", section[0].section, words.collect::<Vec<_>>().join(", "));
        index += &plain::fill(&line, CLASSIC_WIDTH, "", "    ");
    }
    index
}

#[cfg(test)]
mod tests;
