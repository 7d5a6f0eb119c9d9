//! Markdown as plain text for a terminal: filled paragraphs and lists, aligned tables, set-off code.

use std::mem::take;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use unicode_width::UnicodeWidthStr;

const CODE_INDENT: &str = "    ";
const COLUMN_GAP: &str = "  ";
/// A table's last column is filled beside the others only if it gets this much room.
const LEAST_COLUMN: usize = 20;

pub fn text(markdown: &str, width: usize) -> String {
    let mut page = Page { width, ..Page::default() };
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        page.take(event);
    }
    page.done
}

/// Breaks `prose` into lines, of which the first starts with `first` and the others with `rest`.
pub fn fill(prose: &str, width: usize, first: &str, rest: &str) -> String {
    let mut filled = first.to_owned();
    let mut column = first.width();
    for (index, word) in prose.split_whitespace().enumerate() {
        if index > 0 && column + 1 + word.width() > width {
            filled.extend(["\n", rest]);
            column = rest.width();
        } else if index > 0 {
            filled.push(' ');
            column += 1;
        }
        filled.push_str(word);
        column += word.width();
    }
    filled + "\n"
}

#[derive(Default)]
struct Page {
    width: usize,
    done: String,
    /// The text of the paragraph, item, cell or code block that is being read.
    pending: String,
    /// For each open list, the number of its next item, if it is numbered.
    lists: Vec<Option<u64>>,
    /// The bullet or number of an item whose first line is still to come.
    marker: String,
    rows: Vec<Vec<String>>,
}

impl Page {
    fn take(&mut self, event: Event) {
        match event {
            Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => {
                self.pending.push_str(&text);
            }
            Event::SoftBreak | Event::HardBreak => self.pending.push(' '),
            Event::Start(Tag::Paragraph | Tag::CodeBlock(_) | Tag::Table(_)) => self.start_block(),
            Event::Start(Tag::List(first)) => {
                self.start_block();
                self.lists.push(first);
            }
            Event::Start(Tag::Item) => {
                self.marker = match self.lists.last_mut() {
                    Some(Some(number)) => format!("{}.", std::mem::replace(number, *number + 1)),
                    _ => "-".to_owned(),
                };
            }
            Event::Start(Tag::TableHead | Tag::TableRow) => self.rows.push(Vec::new()),
            Event::End(TagEnd::Paragraph | TagEnd::Item) => self.end_prose(),
            Event::End(TagEnd::List(_)) => drop(self.lists.pop()),
            Event::End(TagEnd::CodeBlock) => {
                for line in take(&mut self.pending).lines() {
                    self.done.extend([CODE_INDENT, line, "\n"]);
                }
            }
            Event::End(TagEnd::TableCell) => {
                if let Some(row) = self.rows.last_mut() {
                    row.push(take(&mut self.pending));
                }
            }
            Event::End(TagEnd::Table) => self.end_table(),
            _ => {}
        }
    }

    fn start_block(&mut self) {
        self.end_prose();
        if self.lists.is_empty() && !self.done.is_empty() {
            self.done.push('\n');
        }
    }

    fn end_prose(&mut self) {
        if self.pending.is_empty() {
            return;
        }
        let indent = 3 * self.lists.len();
        let marker = take(&mut self.marker);
        let first = if indent == 0 { marker } else { format!("{marker:>0$} ", indent - 1) };
        self.done += &fill(&take(&mut self.pending), self.width, &first, &" ".repeat(indent));
    }

    fn end_table(&mut self) {
        let rows = take(&mut self.rows);
        let widest = |column: usize| {
            rows.iter().filter_map(|row| Some(row.get(column)?.width())).max().unwrap_or(0)
        };
        for row in &rows {
            let Some((last, leading)) = row.split_last() else { continue };
            let mut lead = String::new();
            for (column, cell) in leading.iter().enumerate() {
                lead.extend([cell, &" ".repeat(widest(column) - cell.width()), COLUMN_GAP]);
            }
            self.done += &if lead.width() + LEAST_COLUMN <= self.width {
                fill(last, self.width, &lead, &" ".repeat(lead.width()))
            } else {
                fill(&row.join(" | "), self.width, "", CODE_INDENT)
            };
        }
    }
}
