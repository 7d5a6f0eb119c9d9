//! Paints the title row, and the message row with its hints and fields.

use ratatui::layout::{Margin, Rect};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, fill, row};
use super::toned;
use crate::engine::Tone;
use crate::ide::app::modal::Modal;
use crate::ide::app::{App, Target};
use crate::ide::edit::Editor;

const MOST_MESSAGE_ROWS: usize = 3;

/// What the foot of the screen has to say, in at least one row.
pub struct Foot {
    pub rows: Vec<String>,
    tone: Tone,
}

impl Foot {
    /// Only a message wraps, so that a hint never moves the text while it is typed.
    pub fn new(app: &mut App, width: usize) -> Self {
        let (text, tone) = message(app);
        let text =
            &text[..text.floor_char_boundary(width * MOST_MESSAGE_ROWS * char::MAX_LEN_UTF8)];
        let wraps = app.modal.is_none() && app.message.is_some();
        let mut rows = if wraps { fill(text, width) } else { vec![text.to_owned()] };
        rows.truncate(MOST_MESSAGE_ROWS);
        Self { rows, tone }
    }
}

pub fn title(canvas: &mut Canvas, area: Rect, app: &App) {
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

pub fn message_row(canvas: &mut Canvas, area: Rect, app: &mut App, Foot { rows, tone }: &Foot) {
    let style = toned(canvas.theme, *tone);
    let at_right = |text: &str, room: u16| {
        let width = text.width().min(room.into()) as u16;
        Rect { x: area.right() - width, width, ..area }
    };
    let (label, field) = match &app.modal {
        Some(Modal::Ask(label, field, _)) => (*label, field),
        Some(Modal::Search(field, _)) => ("Find", field),
        None if rows[0].is_empty() => {
            let status = status(app);
            canvas.write(at_right(&status, area.width), &status, canvas.theme.faint);
            return;
        }
        _ => {
            for (index, text) in rows.iter().enumerate() {
                canvas.write(row(area, index), text, style);
            }
            return;
        }
    };
    let aside = at_right(&rows[0], area.width / 2);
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
