//! The picture as SVG. Labels stay text, so they can be searched and restyled.

use std::fmt::Write;

use super::{FONT_SIZE, Figure, for_each_figure};
use crate::graphics::mark::Frame;
use crate::graphics::step::glyphs;
use crate::graphics::{Colour, HEIGHT, Picture, WIDTH};
use crate::limits::Stop;

/// One `<svg>` element, which can be a file or stand inside an HTML page.
pub fn to_svg(picture: &Picture) -> Result<String, Stop> {
    let size = format!(r#"width="{WIDTH}" height="{HEIGHT}""#);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {WIDTH} {HEIGHT}\">\n\
         <rect {size} fill=\"#fff\"/>\n\
         <g transform=\"translate(.5 .5)\" fill=\"none\" stroke-linecap=\"round\" \
         font-family=\"'DejaVu Sans Mono', Menlo, 'Courier New', monospace\">\n"
    );
    for_each_figure(picture, |figure, colour| {
        svg += &element(&figure, colour);
        svg.push('\n');
        Ok(())
    })?;
    Ok(svg + "</g>\n</svg>\n")
}

fn element(figure: &Figure, colour: Colour) -> String {
    let [red, green, blue] = colour.on_paper();
    let ink = format!("#{red:02x}{green:02x}{blue:02x}");
    let stroke = |width| format!(r#"stroke="{ink}" stroke-width="{width}""#);
    match figure {
        Figure::Line { points, width } => {
            let mut path = String::new();
            for point in *points {
                let _ = write!(path, " {},{}", short(point.x), short(point.y));
            }
            format!(r#"<path d="M{path}" {} stroke-linejoin="round"/>"#, stroke(width))
        }
        Figure::Outline { frame, width } => format!("<rect {} {}/>", place(frame), stroke(width)),
        Figure::Area(frame) => format!(r#"<rect {} fill="{ink}"/>"#, place(frame)),
        Figure::Label(label) => format!(
            r#"<text x="{}" y="{}" font-size="{}" text-anchor="{}" fill="{ink}" xml:space="preserve">{}</text>"#,
            short(label.at.x),
            short(label.at.y),
            short(label.size * FONT_SIZE),
            ["start", "middle", "end"][label.align as usize],
            escaped(label.text),
        ),
    }
}

fn place(Frame { top_left, bottom_right }: &Frame) -> String {
    let (width, height) = (short(bottom_right.x - top_left.x), short(bottom_right.y - top_left.y));
    let (x, y) = (short(top_left.x), short(top_left.y));
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn short(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for (glyph, _) in glyphs(text) {
        match glyph {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ => escaped.push(glyph),
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graphics::Change;
    use crate::graphics::testing::{any_changes, config, draw, go, picture_of, text};

    #[test]
    fn a_label_is_text_whatever_it_holds() {
        let picture = picture_of([Change::Step(text("</text><b>\u{1}&\u{ffff}π"))]);
        assert!(to_svg(&picture).unwrap().contains(">&lt;/text&gt;&lt;b&gt;&amp;π</text>"));
    }

    #[test]
    fn lines_that_meet_are_one_path() {
        let steps = [go(-1.0, 1.0), draw(1.0, 1.0), draw(1.0, -1.0), go(0.0, 0.0), draw(0.0, 0.0)];
        let svg = to_svg(&picture_of(steps.map(Change::Step))).unwrap();
        assert!(svg.contains(r#""M 0,0 639,0 639,479""#), "{svg}");
        assert!(svg.contains(r#""M 319.5,239.5 319.5,239.5""#), "{svg}");
    }

    proptest! {
        #![proptest_config(config(256))]

        #[test]
        fn any_picture_has_only_finite_numbers(changes in any_changes()) {
            let svg = to_svg(&picture_of(changes)).unwrap();
            prop_assert!(!svg.contains("NaN") && !svg.contains("inf"), "{}", svg);
        }
    }
}
