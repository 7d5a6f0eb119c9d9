use std::ops::Range;

use super::*;
use crate::engine::{Document, Host, Settings};

const PAGE: &str = "\
# Manual

## Sets

### `{x : x in S}`

Builds a set.

### `x in S`, `a + b`

Tests *membership*; see [the manual](other.md).

## Numbers

### `max(a, b)`, `min(a, b)`, `max(S)`

The larger or the
smaller one.

```text
### not a heading
```

```demo
> max(1,
> 2);
2;
```

```demo
> min(1, 2);
1;
```

### `!include FILE`

- Reads a file of any size at all.
- Nests.

| Flag | Meaning |
|---|---|
| `a \\| b` | One thing or else the other thing |

### Rounding

To the smaller side.
";

static PROFILE: Profile = Profile {
    name: "Demo",
    command: "demo",
    extensions: &[],
    syntax: "",
    words: || vec!["in", "max", "min", "!include"],
    name_characters: "_",
    quotes: "\"",
    line_comment: None,
    help: &[Document { title: "Manual", text: PAGE }],
    examples: &[],
};

struct Demo;

impl Language for Demo {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn run(&self, _: &Settings, _: &mut dyn Host) {}

    fn prompt_length(&self, line: &str) -> usize {
        if line.starts_with("> ") { 2 } else { 0 }
    }

    fn statement_at(&self, _: &str, line: usize) -> Range<usize> {
        line..line + 1
    }

    fn opens_block(&self, _: &str) -> bool {
        false
    }
}

fn title_of(word: &str) -> Option<String> {
    lookup(&PROFILE, word).map(|topic| topic.title)
}

#[test]
fn a_word_finds_the_topic_that_shows_it_off() {
    for word in ["in", "+", "IN"] {
        assert_eq!(title_of(word).as_deref(), Some("x in S, a + b"));
    }
    for word in ["!include", "include"] {
        assert_eq!(title_of(word).as_deref(), Some("!include FILE"));
    }
    assert_eq!(title_of("rounding").as_deref(), Some("Rounding"));
    assert_eq!([title_of("a"), title_of("FILE"), title_of("")], [None, None, None]);
}

#[test]
fn usage_gives_every_way_to_call_a_word() {
    assert_eq!(usage(&PROFILE, "max").as_deref(), Some("max(a, b), max(S)"));
    assert_eq!(usage(&PROFILE, "b"), None);
}

#[test]
fn the_example_is_the_input_of_the_first_transcript() {
    assert_eq!(lookup(&PROFILE, "min").unwrap().example(&Demo), ["max(1,", "2);"]);
    assert!(lookup(&PROFILE, "in").unwrap().example(&Demo).is_empty());
}

#[test]
fn lists_and_tables_are_filled_to_the_width() {
    let expected = " - Reads a file of any size\n   at all.\n - Nests.\n\n\
                    Flag   Meaning\na | b  One thing or else the\n       other thing\n";
    assert_eq!(lookup(&PROFILE, "include").unwrap().text(29), expected);
}

#[test]
fn the_answer_is_a_topic_or_the_matches_or_the_index() {
    assert_eq!(answer(&PROFILE, "+"), "x in S, a + b\n\nTests membership; see the manual.\n");
    assert_eq!(answer(&PROFILE, "membership"), answer(&PROFILE, "+"));
    assert_eq!(
        answer(&PROFILE, "Smaller"),
        "Topics that mention Smaller:\n  max(a, b), min(a, b), max(S)\n  Rounding\n"
    );
    assert!(answer(&PROFILE, "zebra").starts_with("No help on zebra."));
    assert!(answer(&PROFILE, " ").ends_with("\nNumbers: max, !include, Rounding\n"));
}
