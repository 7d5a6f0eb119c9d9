//! The one box or prompt that has the keys, and what follows from its answer.
//!
//! ESC closes any of them and does nothing more: cancelling is no failure.

use std::path::PathBuf;

use super::rendering::{Delivery, Rendering};
use super::{App, Effect, Outcome};
use crate::ide::dialog::{Field, Item, Menu, Pager, Picker, files};
use crate::ide::edit::Pos;
use crate::ide::key::{Code, Key};

type Then<T> = Box<dyn FnOnce(&mut App, T) -> Outcome>;

pub enum Modal {
    Menu(Menu),
    /// Lines that any key dismisses.
    Notice(String),
    /// A question, and the letters that answer it.
    Choose(String, &'static str, Then<char>),
    /// A label, and a field on the message row.
    Ask(&'static str, Field, Then<String>),
    Pick(Picker, Then<Item>),
    /// With the lines of an example that Return runs.
    Read(Pager, Vec<String>),
    /// Incremental search, and where it began.
    Search(Field, Pos),
    /// The selection is a match, which may be replaced by this.
    Replace(String),
    /// `get_coord`.
    Crosshair,
    /// An export that takes long.
    Wait(Rendering, Delivery),
}

impl App {
    pub(super) fn notify(&mut self, text: impl Into<String>) {
        self.modal = Some(Modal::Notice(text.into()));
    }

    pub(super) fn choose(
        &mut self,
        question: impl Into<String>,
        letters: &'static str,
        then: impl FnOnce(&mut App, char) -> Outcome + 'static,
    ) {
        self.modal = Some(Modal::Choose(question.into(), letters, Box::new(then)));
    }

    /// Goes on only after a `y`.
    pub(super) fn confirm(
        &mut self,
        question: impl Into<String>,
        then: impl FnOnce(&mut App) -> Outcome + 'static,
    ) {
        self.choose(question, "yn", |app, letter| if letter == 'y' { then(app) } else { Ok(()) });
    }

    pub(super) fn ask(
        &mut self,
        label: &'static str,
        text: &str,
        then: impl FnOnce(&mut App, String) -> Outcome + 'static,
    ) {
        self.modal = Some(Modal::Ask(label, Field::new(text), Box::new(then)));
    }

    pub(super) fn pick(
        &mut self,
        picker: Picker,
        then: impl FnOnce(&mut App, Item) -> Outcome + 'static,
    ) {
        self.modal = Some(Modal::Pick(picker, Box::new(then)));
    }

    pub(super) fn ask_file(&mut self, then: impl FnOnce(&mut App, PathBuf) -> Outcome + 'static) {
        let picker = Picker::for_file("Enter name of file.");
        self.pick(picker, |app, item| then(app, files::expand(&item.label)));
    }

    /// Gives a key to `modal`, which has been taken down and is put back if it is to stay.
    pub(super) fn press_in(&mut self, modal: Modal, key: Key) -> Outcome {
        self.modal = match modal {
            Modal::Crosshair => return self.press_at_crosshair(key),
            Modal::Search(field, origin) => return self.press_in_search(field, origin, key),
            _ if key.code == Code::Escape => None,
            Modal::Notice(_) => None,
            Modal::Wait(..) => Some(modal),
            Modal::Replace(replacement) => return self.press_in_replace(replacement, key),
            Modal::Menu(mut menu) => match menu.press(key) {
                Some(command) => return self.execute(command),
                None => Some(Modal::Menu(menu)),
            },
            Modal::Choose(question, letters, then) => {
                match key.character().map(|c| c.to_ascii_lowercase()) {
                    Some(letter) if letters.contains(letter) => return then(self, letter),
                    _ => {
                        self.effects.push(Effect::Beep);
                        Some(Modal::Choose(question, letters, then))
                    }
                }
            }
            Modal::Ask(_, field, then) if key.is_return() => {
                return then(self, field.text().to_owned());
            }
            Modal::Ask(label, mut field, then) => {
                field.press(key);
                Some(Modal::Ask(label, field, then))
            }
            Modal::Pick(mut picker, then) => match picker.press(key) {
                Some(item) => return then(self, item),
                None => Some(Modal::Pick(picker, then)),
            },
            Modal::Read(_, example) if key.is_return() && !example.is_empty() => {
                self.run_example(example);
                None
            }
            Modal::Read(mut pager, example) => {
                pager.press(key).then_some(Modal::Read(pager, example))
            }
        };
        Ok(())
    }
}
