//! Paints the state of the IDE. The work of a frame depends on the screen's size, not the text's.

mod boxes;
mod canvas;
mod layout;
mod panes;
mod syntax;
mod text;

use ratatui::Frame;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::app::modal::Modal;
use super::app::{App, Target};
use super::config::Theme;
use super::edit::Editor;
use super::transcript::{Kind, Line};
use crate::engine::Tone;
use canvas::{Canvas, fill, row};
use layout::{Layout, Wishes, take_top};
use syntax::Highlighter;
use text::{Facts, Focus, Painter};

const MOST_MESSAGE_ROWS: usize = 3;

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
        let (message, tone) = message(app);
        let message = &message
            [..message.floor_char_boundary(usize::from(area.width) * 4 * MOST_MESSAGE_ROWS)];
        let rows = if app.modal.is_none() && app.message.is_some() {
            fill(message, area.width.into())
        } else {
            vec![message.to_owned()]
        };
        let layout = Layout::new(
            area,
            &Wishes {
                file: !app.windows.is_empty(),
                file_has_keys: app.in_file,
                plot: app.plot.open,
                variables: app.variables.is_some(),
                message_rows: rows.len().min(MOST_MESSAGE_ROWS) as u16,
            },
        );
        let mut canvas = Canvas { buffer: frame.buffer_mut(), theme: &theme, targets: Vec::new() };
        if theme.text != Style::new() {
            canvas.buffer.set_style(area, theme.text);
        }
        title(&mut canvas, layout.title, app);
        app.plot.behind = false;
        let crosshair = matches!(app.modal, Some(Modal::Crosshair));
        let cursor = if app.plot.full {
            canvas.picture(layout.middle, &mut app.plot, app.config.abilities, crosshair);
            None
        } else {
            side_panes(&mut canvas, &layout, app, crosshair);
            self.editors(&mut canvas, &layout, app)
        };
        message_row(&mut canvas, layout.message, app, &rows, toned(&theme, tone));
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

fn title(canvas: &mut Canvas, area: Rect, app: &App) {
    let (theme, sessions) = (canvas.theme, &app.sessions);
    canvas.clear(area, " ", theme.bar);
    canvas.clear(area.inner(Margin::new(1, 0)), "─", theme.bar);
    canvas.targets.push((area, Target::Title));
    let mut text = sessions.language().profile().name.to_owned();
    if let Some(seconds) = sessions.seconds_running().filter(|_| !sessions.is_asking()) {
        let time = if seconds < 60 {
            format!("{seconds} s")
        } else {
            format!("{} min {} s", seconds / 60, seconds % 60)
        };
        let waiting = Some(sessions.waiting())
            .filter(|&count| count > 0)
            .map(|count| format!(", {count} waiting"));
        text += &format!(
            "   Running {time}{}   {} stops",
            waiting.unwrap_or_default(),
            app.config.keymap.way_to("interrupt")
        );
    }
    canvas.centre(area, &format!("   {text}   "), theme.title);
}

fn message(app: &mut App) -> (String, Tone) {
    let text = match (&app.message, &app.modal) {
        (Some(message), _) => return (message.text.clone(), message.tone),
        (_, Some(Modal::Crosshair)) if app.plot.full => {
            "Arrows move the crosshair, a click picks, any other key returns".to_owned()
        }
        (_, Some(Modal::Crosshair)) => {
            "Arrows move the crosshair. Any character, or a click, picks the point".to_owned()
        }
        (_, Some(Modal::Replace(_))) => {
            "Replace this?  y: yes   n: no   a: all the rest   ESC: stop".to_owned()
        }
        (_, Some(Modal::Search(..))) => "Up, Down: more   Return: stay".to_owned(),
        (_, Some(_)) => String::new(),
        _ if app.plot.full => "Type any key".to_owned(),
        _ => match app.hint() {
            Some(hint) => hint,
            None => return (app.journal_warning().unwrap_or_default(), Tone::Error),
        },
    };
    (text, Tone::Notice)
}

fn message_row(canvas: &mut Canvas, area: Rect, app: &mut App, rows: &[String], style: Style) {
    let at_right = |text: &str| {
        let width = text.width().min((area.width / 2).into()) as u16;
        Rect { x: area.right() - width, width, ..area }
    };
    let (label, field) = match &app.modal {
        Some(Modal::Ask(label, field, _)) => (*label, field),
        Some(Modal::Search(field, _)) => ("Find", field),
        None if rows[0].is_empty() => {
            let status = status(app);
            canvas.write(at_right(&status), &status, canvas.theme.faint);
            return;
        }
        _ => {
            return rows
                .iter()
                .enumerate()
                .for_each(|(index, text)| _ = canvas.write(row(area, index), text, style));
        }
    };
    let aside = at_right(&rows[0]);
    canvas.write(aside, &rows[0], style);
    let left = canvas.write(
        Rect { width: area.width - aside.width, ..area },
        &format!("{label}: "),
        canvas.theme.title,
    );
    canvas.field(left, field);
}

/// What the message row says when there is nothing else.
fn status(app: &mut App) -> String {
    let in_file = app.in_file;
    let place = |editor: &Editor| {
        let column = editor.text.line(editor.cursor.line)[..editor.cursor.byte].chars().count();
        format!("{}:{}", editor.cursor.line + 1, column + 1)
    };
    let place = in_file.then(|| place(app.editor()));
    let way = |command| app.config.keymap.way_to(command);
    match place {
        Some(place) => format!("{place}  {} run  {} run file", way("run"), way("run-file")),
        None => format!("{} menu  {} help", way("menu"), way("help")),
    }
}
