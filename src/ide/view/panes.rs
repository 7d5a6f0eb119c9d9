//! Paints the panes beside the text, and the rows that head them.

use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, row};
use super::layout::{centred, take_top};
use crate::engine::{Scope, Variable};
use crate::graphics::{CellKind, Colour};
use crate::ide::app::Target;
use crate::ide::app::plot::Plot;
use crate::ide::app::windows::Window;
use crate::ide::config::Abilities;

/// A mid-tone reads on a dark and on a light background. Most of the 16 colours are too pale on
/// white, so with only those the picture gets a black ground of its own.
fn ink(colour: Colour, abilities: Abilities) -> Style {
    let (mid_tone, on_black) = match colour {
        Colour::Plain | Colour::Grey => (None, Color::Gray),
        Colour::Blue | Colour::Shade => (Some(32), Color::LightBlue),
        Colour::Red => (Some(196), Color::LightRed),
        Colour::Green => (Some(28), Color::Green),
        Colour::Orange => (Some(166), Color::Yellow),
        Colour::Purple => (Some(133), Color::LightMagenta),
        Colour::Cyan => (Some(30), Color::Cyan),
    };
    let style = match abilities.mid_tones {
        true => Style { fg: mid_tone.map(Color::Indexed), ..Style::new() },
        false => Style::new().fg(on_black).bg(Color::Black),
    };
    let is_pale = matches!(colour, Colour::Grey | Colour::Shade);
    if is_pale { style.add_modifier(Modifier::DIM) } else { style }
}

impl Canvas<'_> {
    /// A rule with names on it, of which one may stand out. Gives the cells of each name.
    pub fn heading(
        &mut self,
        area: Rect,
        names: &[String],
        strong: Option<(usize, Style)>,
    ) -> Vec<(Rect, usize)> {
        self.clear(area, "─", self.theme.faint);
        let cells = |name: &String| name.width() + 3;
        let chosen = strong.map_or(0, |strong| strong.0);
        let first = (0..chosen).find(|&first| {
            names[first..=chosen].iter().map(cells).sum::<usize>() <= area.width.into()
        });
        let mut rest = area;
        let label = |(index, name): (usize, &String)| {
            let gap = rest.width.min(1);
            let style = strong
                .filter(|strong| strong.0 == index)
                .map_or(self.theme.faint, |strong| strong.1);
            let taken = self.label(
                Rect { x: rest.x + gap, width: rest.width - gap, ..rest },
                &format!(" {name} "),
                style,
            );
            rest = Rect { x: taken.right(), width: rest.right() - taken.right(), ..rest };
            (taken, index)
        };
        names.iter().enumerate().skip(first.unwrap_or(chosen)).map(label).collect()
    }

    pub fn tabs(&mut self, area: Rect, windows: &[Window], shown: usize, focused: bool) {
        let name = |window: &Window| {
            format!("{}{}", window.name, if window.is_modified() { " *" } else { "" })
        };
        let style = if focused { self.theme.chosen } else { self.theme.title };
        let tabs =
            self.heading(area, &Vec::from_iter(windows.iter().map(name)), Some((shown, style)));
        self.targets.extend(tabs.into_iter().map(|(cells, index)| (cells, Target::Tab(index))));
    }

    pub fn picture(&mut self, area: Rect, plot: &mut Plot, abilities: Abilities, crosshair: bool) {
        if area.is_empty() {
            return;
        }
        let kind = match abilities {
            Abilities { unicode: false, .. } => CellKind::Ascii,
            Abilities { braille: false, .. } => CellKind::HalfBlocks,
            _ => CellKind::Braille,
        };
        let rows = plot.cells((area.width, area.height), kind, crosshair);
        let grid = centred(area, rows.first().map_or(0, Vec::len), rows.len());
        for (y, cells) in (grid.y..grid.bottom()).zip(&rows) {
            for (x, cell) in (grid.x..grid.right()).zip(cells) {
                self.buffer[(x, y)].set_char(cell.symbol).set_style(ink(cell.colour, abilities));
            }
        }
        self.targets.push((grid, Target::Plot));
    }

    pub fn variables(&mut self, mut area: Rect, scope: &Scope) {
        const MOST_CALLS: usize = 4;
        if !scope.calls.is_empty() {
            self.heading(take_top(&mut area, 1), &[format!("Calls ({})", scope.calls.len())], None);
            for call in scope.calls.iter().take(MOST_CALLS) {
                self.write(take_top(&mut area, 1), call, Style::new());
            }
        }
        if !scope.locals.is_empty() {
            self.variable_list(
                take_top(&mut area, scope.locals.len().min(1000) as u16 + 1),
                "Locals",
                &scope.locals,
            );
        }
        self.variable_list(area, "Variables", &scope.globals);
    }

    fn variable_list(&mut self, mut area: Rect, title: &str, variables: &[Variable]) {
        let room = usize::from(area.height.saturating_sub(1));
        let title = if variables.len() > room {
            format!("{title} ({room} of {})", variables.len())
        } else {
            title.to_owned()
        };
        self.heading(take_top(&mut area, 1), &[title], None);
        let shown = &variables[..variables.len().min(room)];
        let kind = |variable: &Variable| {
            variable
                .size
                .map_or(variable.kind.to_owned(), |size| format!("{} #{size}", variable.kind))
        };
        let name_width =
            shown.iter().map(|variable| variable.name.width()).max().unwrap_or(0).min(12);
        let kind_width = shown.iter().map(|variable| kind(variable).len()).max().unwrap_or(0);
        for (index, variable) in shown.iter().enumerate() {
            let cells = row(area, index);
            let left =
                self.write(cells, &format!("{:name_width$} ", variable.name), self.theme.title);
            let left =
                self.write(left, &format!("{:kind_width$} ", kind(variable)), self.theme.faint);
            self.write(left, &variable.preview, self.theme.result);
            self.targets.push((cells, Target::Variable(variable.name.clone())));
        }
    }
}
