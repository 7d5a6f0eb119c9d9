//! Paints the state of the IDE. The work of a frame depends on the screen's size, not the text's.

mod bars;
mod boxes;
mod canvas;
mod layout;
mod panes;
mod syntax;
mod text;

use ratatui::Frame;
use ratatui::layout::Position;
use ratatui::style::Style;

use super::app::modal::Modal;
use super::app::{App, Target};
use super::config::Theme;
use super::transcript::{Kind, Line};
use crate::engine::Tone;
use canvas::Canvas;
use layout::{Layout, Wishes, take_top};
use syntax::Highlighter;
use text::{Facts, Focus, Painter};

/// What painting keeps from one frame to the next.
#[derive(Default)]
pub struct View {
    highlighter: Highlighter,
}

fn toned(theme: &Theme, tone: Tone) -> Style {
    match tone {
        Tone::Result => theme.result,
        Tone::Error => theme.error,
        Tone::Notice => theme.notice,
    }
}

impl View {
    pub fn draw(&mut self, frame: &mut Frame, app: &mut App) {
        let (area, theme) = (frame.area(), app.config.theme.clone());
        let foot = bars::Foot::new(app, area.width.into());
        let layout = Layout::new(
            area,
            &Wishes {
                file: !app.windows.is_empty(),
                file_has_keys: app.in_file,
                plot: app.plot.open,
                variables: app.variables.is_some(),
                message_rows: foot.rows.len() as u16,
            },
        );
        let mut canvas = Canvas { buffer: frame.buffer_mut(), theme: &theme, targets: Vec::new() };
        if theme.text != Style::new() {
            canvas.buffer.set_style(area, theme.text);
        }
        bars::title(&mut canvas, layout.title, app);
        app.plot.behind = false;
        let crosshair = matches!(app.modal, Some(Modal::Crosshair));
        let cursor = if app.plot.full {
            canvas.picture(layout.middle, &mut app.plot, app.config.abilities, crosshair);
            None
        } else {
            side_panes(&mut canvas, &layout, app, crosshair);
            self.editors(&mut canvas, &layout, app)
        };
        bars::message_row(&mut canvas, layout.message, app, &foot);
        if let Some(modal) = &mut app.modal {
            canvas.modal(layout.middle, modal);
        }
        canvas.limit_to(app.config.abilities);
        (app.targets, app.stale) = (canvas.targets, app.plot.behind);
        if let Some(cursor) = cursor.filter(|_| app.modal.is_none()) {
            frame.set_cursor_position(cursor);
        }
    }

    /// Gives the cell of the cursor.
    fn editors(&mut self, canvas: &mut Canvas, layout: &Layout, app: &mut App) -> Option<Position> {
        let (theme, languages, step) = (canvas.theme, app.sessions.languages, app.step);
        let pattern = match &app.modal {
            Some(Modal::Search(field, _)) => field.text(),
            _ => "",
        };
        let (in_file, focus) =
            (app.in_file, Focus { pattern, flash: app.flash.map(|flash| flash.0) });
        let mut painter = Painter {
            theme,
            highlighter: &mut self.highlighter,
            file: false,
            focus: (!in_file).then_some(focus),
        };

        let style = if in_file { theme.title } else { theme.chosen };
        canvas.heading(layout.transcript_heading, &["Transcript".to_owned()], Some((0, style)));
        let facts = |line: &Line| Facts {
            style: match line.kind {
                Kind::Input => theme.input,
                Kind::Queued | Kind::Fold(_) => theme.faint,
                Kind::Output(tone) => toned(theme, tone),
            },
            language: (line.kind == Kind::Input).then(|| languages[usize::from(line.language)]),
            fault: line.fault.as_ref().map(|bytes| bytes.start as usize..bytes.end as usize),
            about_to_run: step.sent == Some(line.number),
        };
        let (area, mut cursor) =
            painter.paint(canvas.buffer, layout.transcript, &mut app.transcript, |text, index| {
                facts(&text.lines()[index])
            });
        canvas.targets.push((area, Target::Transcript));

        let mut area = layout.file;
        if app.shown < app.windows.len() {
            canvas.tabs(take_top(&mut area, 1), &app.windows, app.shown, in_file);
            let window = &mut app.windows[app.shown];
            let (id, language, fault) = (window.id, languages[window.language], window.fault());
            let facts = |_: &_, index| Facts {
                style: Style::new(),
                language: Some(language),
                fault: fault.clone().filter(|fault| fault.0 == index).map(|fault| fault.1),
                about_to_run: step.window == Some((id, index)),
            };
            (painter.file, painter.focus) = (true, in_file.then_some(focus));
            let (area, in_window) = painter.paint(canvas.buffer, area, &mut window.editor, facts);
            canvas.targets.push((area, Target::File));
            cursor = if in_file { in_window } else { cursor };
        }
        cursor
    }
}

fn side_panes(canvas: &mut Canvas, layout: &Layout, app: &mut App, crosshair: bool) {
    for &divider in &layout.dividers {
        canvas.clear(divider, "│", canvas.theme.faint);
    }
    if app.plot.open {
        let (mut area, keymap) = (layout.plot, &app.config.keymap);
        let name = format!(
            "Plot: {} enlarges, {} hides",
            keymap.way_to("graphics"),
            keymap.way_to("graphics-pane")
        );
        canvas.heading(take_top(&mut area, 1), &[name], None);
        canvas.picture(area, &mut app.plot, app.config.abilities, crosshair);
    }
    if let Some(scope) = &app.variables {
        canvas.variables(layout.variables, scope);
    }
}
