//! Divides the screen among the panes. Any of them may come out empty.

use ratatui::layout::Rect;

/// From this width on the picture stands beside the text, and not below it.
const WIDE: u16 = 80;
/// From this width on a file stands beside the transcript, and not above it.
const VERY_WIDE: u16 = 150;
const VARIABLES_WIDTH: u16 = 38;

/// Which panes are open, and how many rows the message needs.
pub struct Wishes {
    pub file: bool,
    pub file_has_keys: bool,
    pub plot: bool,
    pub variables: bool,
    pub message_rows: u16,
}

/// Each pane but the transcript has its heading in its first row.
#[derive(Default)]
pub struct Layout {
    pub title: Rect,
    pub message: Rect,
    /// All between those two.
    pub middle: Rect,
    pub transcript: Rect,
    pub transcript_heading: Rect,
    pub file: Rect,
    pub plot: Rect,
    pub variables: Rect,
    pub dividers: Vec<Rect>,
}

/// Cuts `rows` off the top of `area`.
pub fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    (area.y, area.height) = (top.bottom(), area.height - top.height);
    top
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let top = take_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, top)
}

pub fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let (width, height) =
        (width.min(area.width.into()) as u16, height.min(area.height.into()) as u16);
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height)
}

impl Layout {
    pub fn new(mut area: Rect, wishes: &Wishes) -> Self {
        let mut layout = Self::default();
        let (width, height) = (area.width, area.height);
        layout.message = take_bottom(
            &mut area,
            if height > 1 { wishes.message_rows.min(height / 4).max(1) } else { 0 },
        );
        layout.title = take_top(&mut area, u16::from(height > 2));
        layout.middle = area;
        let half = area.height / 2;
        let mut side = match (wishes.plot, wishes.variables) {
            (false, false) => Rect::default(),
            _ if width < WIDE => take_bottom(&mut area, half),
            // A cell is twice as tall as wide, so a 4:3 picture has 8 columns to 3 rows.
            (true, _) => {
                layout.take_right(&mut area, (width / 2).min((half * 2).saturating_mul(8) / 3))
            }
            (false, true) => layout.take_right(&mut area, VARIABLES_WIDTH.min(width * 2 / 5)),
        };
        if wishes.plot {
            let rows = if wishes.variables { side.height / 3 * 2 } else { side.height };
            layout.plot = take_top(&mut side, rows);
        }
        layout.variables = side;
        if wishes.file && area.height < 6 {
            layout.file = take_top(&mut area, if wishes.file_has_keys { u16::MAX } else { 0 });
        } else if wishes.file {
            let (columns, rows) = (area.width / 2, area.height / 2 + area.height / 10);
            if area.width >= VERY_WIDE {
                let right = layout.take_right(&mut area, columns);
                layout.file = std::mem::replace(&mut area, right);
            } else {
                layout.file = take_top(&mut area, rows);
            }
            layout.transcript_heading = take_top(&mut area, 1);
        }
        layout.transcript = area;
        layout
    }

    /// Cuts `columns` and a divider off the right of `area`.
    fn take_right(&mut self, area: &mut Rect, columns: u16) -> Rect {
        area.width -= columns + 1;
        self.dividers.push(Rect { x: area.right(), width: 1, ..*area });
        Rect { x: area.right() + 1, width: columns, ..*area }
    }
}
