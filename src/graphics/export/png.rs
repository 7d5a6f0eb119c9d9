//! The picture as a smooth PNG at twice the size of the virtual screen, with a built-in font.

use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform,
};
use ttf_parser::{Face, OutlineBuilder};

use super::{FONT_SIZE, Figure, for_each_figure};
use crate::graphics::mark::{Frame, Label};
use crate::graphics::step::{CHARACTER_WIDTH, glyphs};
use crate::graphics::{Colour, HEIGHT, LAST_COLUMN, Picture, Point, WIDTH};
use crate::limits::{self, Stop};

const ZOOM: u32 = 2;

/// 192 to the inch, at which the picture fits the width of a page.
const DOTS_PER_METRE: u32 = 7559;

pub(super) fn to_png(picture: &Picture) -> Result<Vec<u8>, Stop> {
    let pixmap = paint(picture)?;
    Ok(encode(&pixmap).expect("the image has the size that its header gives"))
}

fn paint(picture: &Picture) -> Result<Pixmap, Stop> {
    let mut canvas = Canvas::blank();
    for_each_figure(picture, |figure, colour| {
        match figure {
            Figure::Line { points, width } => canvas.line(points, width, colour)?,
            Figure::Outline { frame, width } => {
                let stroke = Stroke { width: width as f32, ..Stroke::default() };
                canvas.stroke(rectangle(frame), &stroke, colour);
            }
            Figure::Area(frame) => canvas.fill(rectangle(frame), Transform::identity(), colour),
            Figure::Label(label) => canvas.write(&label, colour)?,
        }
        Ok(())
    })?;
    Ok(canvas.pixmap)
}

fn encode(pixmap: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixmap.width(), pixmap.height());
    encoder.set_color(png::ColorType::Rgba);
    let (xppu, yppu) = (DOTS_PER_METRE, DOTS_PER_METRE);
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu, yppu, unit: png::Unit::Meter }));
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixmap.data())?;
    writer.finish()?;
    Ok(file)
}

struct Canvas {
    pixmap: Pixmap,
    from_pixels: Transform,
    font: Face<'static>,
}

impl Canvas {
    fn blank() -> Self {
        let mut pixmap =
            Pixmap::new(WIDTH as u32 * ZOOM, HEIGHT as u32 * ZOOM).expect("the size is not zero");
        pixmap.fill(Color::WHITE);
        Self {
            pixmap,
            from_pixels: Transform::from_translate(0.5, 0.5).post_scale(ZOOM as f32, ZOOM as f32),
            font: Face::parse(dejavu::sans_mono::regular(), 0).expect("the built-in font is sound"),
        }
    }

    fn line(&mut self, points: &[Point], width: f64, colour: Colour) -> Result<(), Stop> {
        /// The cost of a path grows faster than its length when it crosses itself.
        const PIECE: usize = 16;
        let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
        let stroke = Stroke { width: width as f32, line_cap, line_join, ..Stroke::default() };
        for start in (0..points.len() - 1).step_by(PIECE) {
            limits::poll()?;
            let mut path = PathBuilder::new();
            path.move_to(points[start].x as f32, points[start].y as f32);
            for point in points[start + 1..].iter().take(PIECE) {
                path.line_to(point.x as f32, point.y as f32);
            }
            self.stroke(path.finish(), &stroke, colour);
        }
        Ok(())
    }

    fn write(&mut self, label: &Label, colour: Colour) -> Result<(), Stop> {
        let scale = (label.size * FONT_SIZE / f64::from(self.font.units_per_em())) as f32;
        let advance = CHARACTER_WIDTH * label.size;
        let mut next = label.left();
        let mut left = next;
        for (glyph, columns) in glyphs(label.text) {
            limits::poll()?;
            // An accent, which takes no column, goes over the letter before it.
            if columns > 0 {
                left = next;
                next += advance * columns as f64;
            }
            if next >= 0.0 && left <= LAST_COLUMN {
                let mut outline = Outline(PathBuilder::new());
                self.font
                    .outline_glyph(self.font.glyph_index(glyph).unwrap_or_default(), &mut outline);
                let place =
                    Transform::from_row(scale, 0.0, 0.0, -scale, left as f32, label.at.y as f32);
                self.fill(outline.0.finish(), place, colour);
            }
        }
        Ok(())
    }

    fn stroke(&mut self, path: Option<Path>, stroke: &Stroke, colour: Colour) {
        if let Some(path) = path {
            self.pixmap.stroke_path(&path, &ink(colour), stroke, self.from_pixels, None);
        }
    }

    fn fill(&mut self, path: Option<Path>, to_pixels: Transform, colour: Colour) {
        if let Some(path) = path {
            let transform = to_pixels.post_concat(self.from_pixels);
            self.pixmap.fill_path(&path, &ink(colour), FillRule::Winding, transform, None);
        }
    }
}

fn ink(colour: Colour) -> Paint<'static> {
    let [red, green, blue] = colour.on_paper();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

fn rectangle(Frame { top_left: a, bottom_right: b }: Frame) -> Option<Path> {
    Rect::from_ltrb(a.x as f32, a.y as f32, b.x as f32, b.y as f32).map(PathBuilder::from_rect)
}

/// Lets the font draw a letter into a path.
struct Outline(PathBuilder);

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graphics::testing::{any_changes, config, draw, filled, go, picture_of, text};
    use crate::graphics::{Change, Scale, Step};

    /// The left, top, right and bottom of the ink, in pixels of the virtual screen.
    fn inked(steps: Vec<Step>) -> [u32; 4] {
        let changes = steps.into_iter().map(Change::Step);
        let pixmap = paint(&picture_of([Change::Scale(Scale::PIXELS)].into_iter().chain(changes)));
        let pixmap = pixmap.unwrap();
        let mut edges = [u32::MAX, u32::MAX, 0, 0];
        for (index, _) in (0..).zip(pixmap.pixels()).filter(|(_, pixel)| pixel.green() < 128) {
            let (x, y) = (index % pixmap.width() / ZOOM, index / pixmap.width() / ZOOM);
            edges = [edges[0].min(x), edges[1].min(y), edges[2].max(x), edges[3].max(y)];
        }
        edges
    }

    #[test]
    fn figures_cover_the_pixels_of_the_virtual_screen() {
        assert_eq!(inked(vec![filled(10.0, 20.0, 469.0, 479.0)]), [10, 0, 20, 10]);
        assert_eq!(inked(vec![go(5.0, 0.0), draw(5.0, 0.0)]), [5, 479, 5, 479]);
        assert_eq!(inked(vec![Step::Width(3), go(9.0, 9.0), draw(1e300, 9.0)]), [8, 469, 639, 471]);
    }

    #[test]
    fn a_label_has_letters_six_pixels_wide_and_seven_high() {
        let [left, top, right, bottom] = inked(vec![go(100.0, 379.0), text("MMMMM")]);
        assert_eq!([left, top, right, bottom], [101, 93, 129, 100]);
    }

    proptest! {
        #![proptest_config(config(16))]

        #[test]
        fn any_picture_gives_a_file_that_decodes(changes in any_changes()) {
            let file = to_png(&picture_of(changes)).unwrap();
            let reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
            prop_assert_eq!(reader.info().size(), (1280, 960));
        }
    }
}
