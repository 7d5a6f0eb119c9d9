//! The transcript and its plots as one self-contained web page. The student's text stays text.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::transcript::{Kind, Line};
use crate::engine::Tone;
use crate::graphics::{self, Picture};
use crate::limits::Stop;
use crate::text;

const STYLE: &str = "body{max-width:60em;margin:2em auto;padding:0 1em;font-family:sans-serif}\
pre{white-space:pre-wrap;overflow-wrap:anywhere;line-height:1.35}\
.input{font-weight:bold}.result{color:#064}.error{color:#b00}.notice{color:#666}\
img{display:block;max-width:100%;margin:1em 0;border:1px solid #ccc}";

/// A picture, and the number of the input that last drew on it.
#[derive(Clone)]
pub struct Figure {
    pub after: u64,
    pub picture: Picture,
}

fn escape(text: &str) -> String {
    text::visible(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn image(picture: &Picture) -> Result<String, Stop> {
    let data = BASE64_STANDARD.encode(graphics::to_svg(picture)?);
    Ok(format!("<img alt=\"A plot\" src=\"data:image/svg+xml;base64,{data}\">"))
}

/// Each figure stands before the first input that came after it.
pub fn page(title: &str, lines: &[Line], figures: &[Figure]) -> Result<String, Stop> {
    let (title, mut body) = (escape(title), String::new());
    let mut figures = figures.iter().peekable();
    for (index, line) in lines.iter().enumerate() {
        while let Some(figure) =
            figures.next_if(|figure| figure.after < line.number || index + 1 == lines.len())
        {
            body += &image(&figure.picture)?;
        }
        let class = match line.kind {
            Kind::Input | Kind::Queued => "input",
            Kind::Output(Tone::Result) => "result",
            Kind::Output(Tone::Error) => "error",
            Kind::Output(Tone::Notice) | Kind::Fold(_) => "notice",
        };
        body += &format!("<span class=\"{class}\">{}</span>\n", escape(&line.text));
    }
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<title>{title}</title>\n\
         <style>{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n<pre>{body}</pre>\n</body>\n</html>\n"
    ))
}
