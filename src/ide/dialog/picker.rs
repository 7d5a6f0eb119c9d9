//! A field above a list that follows what is typed: commands, help topics, files and the like.

use std::path::is_separator;

use super::{Field, files};
use crate::ide::key::{Code, Key};

const PAGE: isize = 10;

#[derive(Clone, Debug, Default)]
pub struct Item {
    pub label: String,
    pub detail: String,
    /// For whoever made the list to know the item by.
    pub index: usize,
}

type Search = Box<dyn Fn(&str) -> Vec<Item>>;

pub struct Picker {
    pub title: String,
    pub field: Field,
    pub items: Vec<Item>,
    pub chosen: Option<usize>,
    search: Search,
    /// The answer is a path, which need not be in the list.
    pub for_file: bool,
}

impl Picker {
    /// Over whatever `search` finds for the text of the field.
    pub fn searching(title: &str, search: impl Fn(&str) -> Vec<Item> + 'static) -> Self {
        Self::new(title, Box::new(search), false)
    }

    /// Over `(label, detail)` pairs. Those that hold every typed word are shown, labels first.
    pub fn over(title: &str, pairs: impl IntoIterator<Item = (String, String)>) -> Self {
        let item = |(index, (label, detail))| Item { label, detail, index };
        let all: Vec<Item> = pairs.into_iter().enumerate().map(item).collect();
        Self::searching(title, move |query| {
            let query = query.to_lowercase().replace('-', " ");
            let plain = |text: &str| text.to_lowercase().replace('-', " ");
            let holds = |text: &str| query.split_whitespace().all(|word| text.contains(word));
            let mut items = all.clone();
            items.retain(|item| holds(&plain(&format!("{} {}", item.label, item.detail))));
            items.sort_by_cached_key(|item| {
                let label = plain(&item.label);
                (label != query, !label.starts_with(&query), !holds(&label))
            });
            items
        })
    }

    pub fn for_file(title: &str) -> Self {
        let item = |label| Item { label, ..Item::default() };
        let search = move |typed: &str| {
            files::starting_with(typed)
                .into_iter()
                .flat_map(|found| found.candidates)
                .map(item)
                .collect()
        };
        Self::new(title, Box::new(search), true)
    }

    fn new(title: &str, search: Search, for_file: bool) -> Self {
        let (title, field) = (title.to_owned(), Field::new(""));
        let mut picker = Self { title, field, items: Vec::new(), chosen: None, search, for_file };
        picker.refresh();
        picker
    }

    pub fn refresh(&mut self) {
        self.items = (self.search)(self.field.text());
        self.chosen = (!self.for_file && !self.items.is_empty()).then_some(0);
    }

    fn fill(&mut self, text: &str) {
        self.field = Field::new(text);
        self.refresh();
    }

    fn step(&mut self, rows: isize) {
        let row = self.chosen.map_or(0, |row| row.saturating_add_signed(rows));
        self.chosen = self.items.len().checked_sub(1).map(|last| row.min(last));
    }

    /// The answer, if the key gives one.
    pub fn press(&mut self, key: Key) -> Option<Item> {
        match key.code {
            _ if key.is_return() => return self.accept(),
            Code::Up => self.step(-1),
            Code::Down => self.step(1),
            Code::PageUp => self.step(-PAGE),
            Code::PageDown => self.step(PAGE),
            Code::Tab if !self.for_file => self.step(1),
            Code::Tab => {
                let chosen = self.chosen.map(|row| self.items[row].label.clone());
                let certain =
                    || Some(files::starting_with(self.field.text())?.common_prefix().to_owned());
                if let Some(text) =
                    chosen.or_else(certain).filter(|text| text.len() >= self.field.text().len())
                {
                    self.fill(&text);
                }
            }
            _ => {
                self.field.press(key);
                self.refresh();
            }
        }
        None
    }

    /// The chosen item. A folder is entered instead.
    fn accept(&mut self) -> Option<Item> {
        let chosen = self.chosen.map(|row| self.items[row].clone());
        if !self.for_file {
            return chosen;
        }
        let label = chosen.map_or(self.field.text().to_owned(), |item| item.label);
        if files::expand(&label).is_dir() {
            self.fill(&format!("{}/", label.trim_end_matches(is_separator)));
            return None;
        }
        (!label.is_empty()).then_some(Item { label, ..Item::default() })
    }
}
