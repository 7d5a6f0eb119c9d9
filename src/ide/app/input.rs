//! Routes keys, pastes and the mouse to the box, the picture or the editor that has them.

use std::time::Instant;

use ratatui::layout::{Position, Rect};

use super::modal::Modal;
use super::{App, Effect, Outcome, Target, commands};
use crate::engine::Tone;
use crate::ide::event::{Event, Mouse, MouseAction};
use crate::ide::key::{Code, Key};

const WHEEL_ROWS: isize = 3;

impl App {
    /// Takes an event. [`Self::advance`] must follow.
    pub fn accept(&mut self, event: Event) {
        match event {
            Event::Wake | Event::Closed => {}
            Event::Resize => self.effects.push(Effect::Refresh),
            Event::Failure(text) => self.say(Tone::Error, text),
            Event::Key(key) => self.held.push(event, self.is_interrupt(key)),
            Event::Mouse(_) | Event::Paste(_) => self.held.push(event, false),
        }
    }

    pub fn holds_keys(&self) -> bool {
        !self.held.is_empty()
    }

    fn is_interrupt(&self, key: Key) -> bool {
        self.config.keymap.command(key) == Some("interrupt")
    }

    /// Acts on the keys in order, until one starts a run that may be brief or leaves the screen.
    pub(super) fn release_held(&mut self) {
        self.attend_to_question();
        while self.holds_keys() {
            let urgent = self.held.deadline().is_some_and(|deadline| deadline <= Instant::now());
            let waits = self.modal.is_none() && self.sessions.is_briefly_busy() && !urgent;
            if waits || matches!(self.effects.last(), Some(Effect::Quit | Effect::Shell)) {
                return;
            }
            (self.message, self.flash) = (None, None);
            (self.failure_told, self.stale) = (false, true);
            let outcome = match self.next_held() {
                Some(Event::Key(key)) => self.press(key),
                Some(Event::Mouse(mouse)) => self.point(mouse),
                Some(Event::Paste(text)) => self.receive_paste(&text),
                _ => Ok(()),
            };
            self.conclude(outcome);
            self.attend_to_question();
        }
    }

    /// Where Return would run nothing, a burst of typing can be taken for the paste that it is.
    fn next_held(&mut self) -> Option<Event> {
        let only_edits = self.modal.is_none()
            && !self.plot.full
            && self.window().is_some_and(|window| window.editor.tag.is_none());
        let paste = only_edits.then(|| self.held.pop_burst()).flatten();
        paste.map(Event::Paste).or_else(|| self.held.pop())
    }

    fn press(&mut self, key: Key) -> Outcome {
        if self.is_interrupt(key) && (self.modal.is_some() || self.plot.full) {
            (self.modal, self.plot.full) = (None, false);
            return if self.sessions.is_busy() { self.interrupt() } else { Ok(()) };
        }
        if self.plot.full {
            self.plot.full = matches!(self.modal, Some(Modal::Crosshair)) && self.plot.steer(key);
            return Ok(());
        }
        if let Some(modal) = self.modal.take() {
            return self.press_in(modal, key);
        }
        let command = self.config.keymap.command(key);
        if command != Some("complete") {
            self.assistant.stop_cycling();
        }
        match (key.character(), command) {
            (Some(character), _) => self.type_character(character),
            (_, Some("complete")) if self.held.is_burst() => self.indent(),
            (_, Some(command)) => {
                self.selecting = key.shift;
                self.execute(command)
            }
            _ => {
                self.effects.push(Effect::Beep);
                Ok(())
            }
        }
    }

    pub(super) fn execute(&mut self, name: &str) -> Outcome {
        let outcome =
            commands::all().find(|command| command.name == name).map(|command| (command.run)(self));
        self.selecting = false;
        outcome.unwrap_or(Ok(()))
    }

    fn receive_paste(&mut self, text: &str) -> Outcome {
        self.plot.full = false;
        self.assistant.stop_cycling();
        match &mut self.modal {
            None => return self.paste_text(text),
            Some(Modal::Pick(picker, _)) => {
                picker.field.paste(text);
                picker.refresh();
            }
            Some(Modal::Ask(_, field, _)) => field.paste(text),
            Some(Modal::Search(field, origin)) => {
                field.paste(text);
                let (pattern, origin) = (field.text().to_owned(), *origin);
                self.search_from(pattern, origin);
            }
            Some(_) => {}
        }
        Ok(())
    }

    fn point(&mut self, mouse: Mouse) -> Outcome {
        let cell = Position::new(mouse.x, mouse.y);
        let editor = if self.in_file { Target::File } else { Target::Transcript };
        // A drag belongs to the editor that it began in, wherever it goes.
        let hit = |(area, target): &&(Rect, Target)| match mouse.action {
            MouseAction::Drag => *target == editor,
            _ => area.contains(cell),
        };
        let found = self.targets.iter().rfind(hit).cloned();
        self.assistant.stop_cycling();
        match (mouse.action, &mut self.modal, found) {
            (MouseAction::Click, Some(Modal::Crosshair), Some((area, Target::Plot))) => {
                self.click_point(area, cell)
            }
            (MouseAction::Click, ..) if self.plot.full => self.plot.full = false,
            (_, Some(Modal::Crosshair), _) => {}
            (
                MouseAction::Click,
                Some(Modal::Menu(menu)),
                Some((_, Target::MenuItem(column, row))),
            ) => {
                (menu.column, menu.row) = (column, row);
                return self.press(Key::plain(Code::Return));
            }
            (
                MouseAction::Click,
                Some(Modal::Pick(picker, _)),
                Some((_, Target::ListItem(row))),
            ) if row < picker.items.len() => {
                picker.chosen = Some(row);
                return self.press(Key::plain(Code::Return));
            }
            (MouseAction::Click, Some(Modal::Menu(_) | Modal::Notice(_)), _) => self.modal = None,
            (MouseAction::Wheel(notches), Some(Modal::Pick(..) | Modal::Read(..)), _) => {
                let key = Key::plain(if notches < 0 { Code::Up } else { Code::Down });
                return (0..WHEEL_ROWS).try_for_each(|_| self.press(key));
            }
            (action, None, Some((area, target))) => {
                return self.point_at(action, target, area, cell);
            }
            _ => {}
        }
        Ok(())
    }

    fn point_at(
        &mut self,
        action: MouseAction,
        target: Target,
        area: Rect,
        cell: Position,
    ) -> Outcome {
        match (action, target) {
            (action, target @ (Target::Transcript | Target::File)) => {
                let was_in_file = self.in_file;
                self.in_file = target == Target::File && !self.windows.is_empty();
                let editor = self.editor();
                let column = cell.x.saturating_sub(area.x).into();
                let place = editor.place_at(column, cell.y as isize - area.y as isize);
                match action {
                    MouseAction::Click => editor.jump(place),
                    MouseAction::Drag => {
                        editor.select(editor.anchor.unwrap_or(editor.cursor), place)
                    }
                    MouseAction::Wheel(notches) => {
                        editor.scroll(notches * WHEEL_ROWS);
                        self.in_file = was_in_file;
                    }
                }
            }
            (MouseAction::Click, Target::Title) => return self.execute("menu"),
            (MouseAction::Click, Target::Plot) => return self.execute("graphics"),
            (MouseAction::Click, Target::Variable(name)) => return self.view_variable(name),
            (MouseAction::Click, Target::Tab(index)) if index < self.windows.len() => {
                (self.shown, self.in_file) = (index, true)
            }
            _ => {}
        }
        Ok(())
    }
}
