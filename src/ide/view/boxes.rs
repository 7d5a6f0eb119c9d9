//! Paints the boxes: the menu, notices, questions, lists and pagers.

use ratatui::layout::{Margin, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::widgets::{Block, Widget};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, fill, row};
use super::layout::{centred, take_top};
use crate::ide::app::Target;
use crate::ide::app::modal::Modal;
use crate::ide::dialog::{Field, Menu, Pager, Picker};
use crate::ide::edit::wrap;

/// The frame and the blank cells at each side of a box's text.
const MARGIN: usize = 3;
/// The most columns of text in a box that can wrap it.
const TEXT_WIDTH: usize = 72;
const LIST_SIZE: (usize, usize) = (TEXT_WIDTH, 16);
const FILE_LIST_SIZE: (usize, usize) = (54, 11);

impl Canvas<'_> {
    /// Those that stand on the message row are not painted here.
    pub fn modal(&mut self, area: Rect, modal: &mut Modal) {
        match modal {
            Modal::Menu(menu) => self.menu(area, menu),
            Modal::Notice(text) => self.notice(area, "Type any key", text),
            Modal::Wait(..) => {
                self.notice(area, "ESC cancels", "Drawing the picture for the file.")
            }
            Modal::Choose(question, letters, _) => {
                let (first, second) = (&letters[..1], &letters[1..2]);
                self.notice(area, &format!("Type {first} or {second}"), question);
            }
            Modal::Pick(picker, _) => self.picker(area, picker),
            Modal::Read(pager, _) => self.pager(area, pager),
            Modal::Ask(..) | Modal::Search(..) | Modal::Replace(_) | Modal::Crosshair => {}
        }
    }

    /// Draws a centred box round room for this much text, and gives the room that there is.
    fn frame(&mut self, area: Rect, title: &str, footer: &str, size: (usize, usize)) -> Rect {
        let width = size.0.max(title.width()).max(footer.width());
        let outer = centred(area, width + 2 * MARGIN, size.1 + 2);
        self.clear(outer, " ", Style::new());
        if outer.height < 3 || usize::from(outer.width) < 4 * MARGIN {
            return outer;
        }
        Block::bordered().border_style(self.theme.frame).render(outer, self.buffer);
        let edges = outer.inner(Margin::new(1, 0));
        for (text, index, style) in
            [(title, 0, self.theme.title), (footer, outer.height - 1, self.theme.faint)]
        {
            if !text.is_empty() {
                self.centre(row(edges, index.into()), &format!(" {text} "), style);
            }
        }
        outer.inner(Margin::new(MARGIN as u16, 1))
    }

    fn notice(&mut self, area: Rect, title: &str, text: &str) {
        let lines = fill(text, usize::from(area.width).saturating_sub(2 * MARGIN).min(TEXT_WIDTH));
        let width = lines.iter().map(|line| line.width()).max().unwrap_or(0).max(title.width() + 4);
        let inside = self.frame(area, title, "", (width, lines.len() + 2));
        let blank_rows = usize::from(usize::from(inside.height) > lines.len());
        for (index, line) in lines.iter().enumerate() {
            self.write(row(inside, index + blank_rows), line, Style::new());
        }
    }

    /// Shows the chosen column alone if there is no room for all.
    fn menu(&mut self, area: Rect, menu: &Menu) {
        let width_of = |column: usize| {
            menu.columns[column].iter().map(|item| item.label.len() + 3).max().unwrap_or(0)
        };
        let all = 0..menu.columns.len();
        let fits = all.clone().map(width_of).sum::<usize>() + 2 * MARGIN <= area.width.into();
        let columns = if fits { all } else { menu.column..menu.column + 1 };
        let size = (columns.clone().map(width_of).sum::<usize>() - 1, menu.columns[0].len());
        let mut inside =
            self.frame(area, "Select one", if fits { "" } else { "Right: more" }, size);
        let skipped = (menu.row + 1).saturating_sub(inside.height.into());
        for column in columns {
            let width = inside.width.min(width_of(column) as u16 - 1);
            for (index, item) in menu.columns[column].iter().enumerate().skip(skipped) {
                let cells = Rect { width, ..row(inside, index - skipped) };
                let style = if (column, index) == (menu.column, menu.row) {
                    self.theme.chosen
                } else {
                    Style::new()
                };
                self.clear(cells, " ", style);
                let (before, rest) = item.label.split_at(
                    item.letter()
                        .and_then(|letter| item.label.find(letter))
                        .unwrap_or(item.label.len()),
                );
                let (letter, after) = rest.split_at(rest.len().min(1));
                let left = self.write(cells, &format!(" {before}"), style);
                let left = self.write(left, letter, style.add_modifier(Modifier::BOLD));
                self.write(left, after, style);
                self.targets.push((cells, Target::MenuItem(column, index)));
            }
            let step = inside.width.min(width + 1);
            (inside.x, inside.width) = (inside.x + step, inside.width - step);
        }
    }

    pub fn field(&mut self, area: Rect, field: &Field) {
        if !area.is_empty() {
            field.widget().render(area, self.buffer);
        }
    }

    fn picker(&mut self, area: Rect, picker: &Picker) {
        let (advice, size) = if picker.for_file {
            ("Tab completes, arrows choose, ESC cancels", FILE_LIST_SIZE)
        } else {
            ("Type to search, ESC cancels", LIST_SIZE)
        };
        let mut inside = self.frame(area, &picker.title, advice, size);
        self.field(take_top(&mut inside, 1), &picker.field);
        self.clear(take_top(&mut inside, 1), "─", self.theme.faint);
        let rows = usize::from(inside.height);
        let skipped = picker.chosen.map_or(0, |chosen| (chosen + 1).saturating_sub(rows));
        let shown = || picker.items.iter().enumerate().skip(skipped).take(rows);
        let widest =
            shown().map(|(_, item)| item.label.width()).max().unwrap_or(0).min(TEXT_WIDTH * 3 / 5);
        for (index, item) in shown() {
            let (cells, chosen) = (row(inside, index - skipped), picker.chosen == Some(index));
            let style = if chosen { self.theme.chosen } else { Style::new() };
            self.clear(cells, " ", style);
            let left = self.write(cells, &format!("{:widest$}  ", item.label), style);
            self.write(left, &item.detail, if chosen { style } else { self.theme.notice });
            self.targets.push((cells, Target::ListItem(index)));
        }
    }

    fn pager(&mut self, area: Rect, pager: &mut Pager) {
        let width = pager.lines.iter().map(|line| line.width()).max().unwrap_or(0);
        let hidden =
            pager.lines.len() + 2 > area.height.into() || width + 2 * MARGIN > area.width.into();
        let footer =
            if hidden { format!("Arrows scroll, {}", pager.footer) } else { pager.footer.clone() };
        let inside = self.frame(area, &pager.title, &footer, (width, pager.lines.len()));
        pager.page = inside.height.into();
        pager.top = pager.top.min(pager.lines.len().saturating_sub(pager.page));
        pager.left = pager.left.min(width.saturating_sub(inside.width.into()));
        for (index, line) in pager.lines.iter().skip(pager.top).take(pager.page).enumerate() {
            let first = wrap::glyphs(line, 0..line.len()).find(|glyph| glyph.column >= pager.left);
            self.write(
                row(inside, index),
                first.map_or("", |glyph| &line[glyph.byte..]),
                Style::new(),
            );
        }
    }
}
