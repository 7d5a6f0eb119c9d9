//! The styles of the screen: one for each part, and one for each syntax scope selector.

use ratatui::style::{Color, Modifier, Style};

use super::document;

pub const BUILT_IN: [(&str, &str); 6] = [
    ("default", include_str!("../../../assets/themes/default.toml")),
    ("basic", include_str!("../../../assets/themes/basic.toml")),
    ("dark", include_str!("../../../assets/themes/dark.toml")),
    ("light", include_str!("../../../assets/themes/light.toml")),
    ("plain", include_str!("../../../assets/themes/plain.toml")),
    ("monochrome", include_str!("../../../assets/themes/monochrome.toml")),
];

#[derive(Clone, Debug, Default)]
pub struct Theme {
    pub text: Style,
    pub bar: Style,
    pub frame: Style,
    pub title: Style,
    /// The region, the selection and the chosen item of a list.
    pub chosen: Style,
    /// Search matches and paired brackets.
    pub found: Style,
    pub fault: Style,
    pub step: Style,
    /// Line numbers, waiting lines and other asides.
    pub faint: Style,
    pub prompt: Style,
    pub input: Style,
    pub result: Style,
    pub error: Style,
    pub notice: Style,
    pub syntax: Vec<(String, Style)>,
}

impl Theme {
    /// Lays a theme file over the styles so far. Gives a message for each bad line.
    pub fn lay(&mut self, name: &str, text: &str) -> Vec<String> {
        document::read(name, text, |entry| {
            let style = parse_style(&entry.value)?;
            match entry.table.as_str() {
                "parts" => *self.part(&entry.key)? = style,
                "syntax" => self.syntax.push((entry.key, style)),
                _ => return Err(format!("`{}` must stand under [parts] or [syntax]", entry.key)),
            }
            Ok(())
        })
    }

    fn part(&mut self, name: &str) -> Result<&mut Style, String> {
        Ok(match name {
            "text" => &mut self.text,
            "bar" => &mut self.bar,
            "frame" => &mut self.frame,
            "title" => &mut self.title,
            "chosen" => &mut self.chosen,
            "found" => &mut self.found,
            "fault" => &mut self.fault,
            "step" => &mut self.step,
            "faint" => &mut self.faint,
            "prompt" => &mut self.prompt,
            "input" => &mut self.input,
            "result" => &mut self.result,
            "error" => &mut self.error,
            "notice" => &mut self.notice,
            _ => return Err(format!("`{name}` is not a part of the screen")),
        })
    }
}

/// Words such as `bold white on red`.
fn parse_style(text: &str) -> Result<Style, String> {
    let colour =
        |word: &str| word.parse::<Color>().map_err(|_| format!("`{word}` is not a colour"));
    let (mut style, mut words) = (Style::new(), text.split_whitespace());
    while let Some(word) = words.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            "on" => style.bg(colour(words.next().unwrap_or(word))?),
            _ => style.fg(colour(word)?),
        };
    }
    Ok(style)
}
