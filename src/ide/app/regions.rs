//! The tag, the bookmark, and the items of the classic menu that work on lines.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::process::Stdio;
use std::thread;

use super::export::Existing;
use super::indenting::expand_tabs;
use super::{App, Outcome, Refusal};
use crate::engine::shell_command;
use crate::ide::edit::Pos;
use crate::ide::event::Event;
use crate::text::{self, TextFile};

/// Pipes `text` to a shell command.
fn pipe(command: &str, text: &str) -> io::Result<()> {
    let mut shell = shell_command(command);
    let mut child =
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn()?;
    let written = child.stdin.take().map_or(Ok(()), |mut input| input.write_all(text.as_bytes()));
    let output = child.wait_with_output()?;
    if output.status.success() {
        return written;
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(io::Error::other(complaint.lines().next().map_or(output.status.to_string(), String::from)))
}

impl App {
    pub(super) fn toggle_tag(&mut self) -> Outcome {
        let editor = self.editor();
        editor.tag = editor.tag.xor(Some(Pos::new(editor.cursor.line, 0)));
        Ok(())
    }

    pub(super) fn swap_tag(&mut self) -> Outcome {
        let editor = self.editor();
        if let Some(tag) = editor.tag {
            editor.tag = Some(editor.cursor);
            editor.jump(tag);
        }
        Ok(())
    }

    fn last_input(&mut self) -> Result<(Pos, Pos), Refusal> {
        let sent = self.transcript.text.sent.ok_or("Nothing has been sent yet")?;
        self.in_file = false;
        Ok(sent)
    }

    pub(super) fn go_to_bookmark(&mut self) -> Outcome {
        let (start, _) = self.last_input()?;
        self.editor().jump(start);
        Ok(())
    }

    pub(super) fn tag_last_input(&mut self) -> Outcome {
        let (start, end) = self.last_input()?;
        self.editor().jump(end);
        self.editor().tag = Some(Pos::new(start.line, 0));
        Ok(())
    }

    /// With no tag there is no region, and no complaint.
    fn tagged(&mut self) -> Result<Option<RangeInclusive<usize>>, Refusal> {
        let editor = self.editor();
        match (editor.tag, editor.region()) {
            (Some(_), None) => Err("The tag is below the cursor, so the region is empty".into()),
            (_, lines) => Ok(lines),
        }
    }

    fn text_of(&mut self, lines: RangeInclusive<usize>) -> String {
        let text = &self.editor().text;
        text.between(Pos::new(*lines.start(), 0), text.line_end(*lines.end())) + "\n"
    }

    pub(super) fn copy_region(&mut self) -> Outcome {
        let Some(lines) = self.tagged()? else { return Ok(()) };
        self.editor().tag = None;
        if self.in_file {
            let (copy, editor) = (self.text_of(lines), self.editor());
            let end = editor.text.end();
            return Ok(editor.replace(
                end,
                end,
                &format!("{}{copy}", if end.byte > 0 { "\n" } else { "" }),
            )?);
        }
        let splice = self.transcript.text.copy_to_end(*lines.start()..lines.end() + 1);
        self.transcript.any().follow(splice);
        self.show_end();
        Ok(())
    }

    pub(super) fn print_region(&mut self) -> Outcome {
        let Some(lines) = self.tagged()? else { return Ok(()) };
        self.sessions.settings.access.allow_commands().map_err(|error| error.to_string())?;
        let (text, command, events) =
            (self.text_of(lines), self.config.print.clone(), self.events.clone());
        self.editor().tag = None;
        let print = move || {
            if let Err(error) = pipe(&command, &text) {
                let _ =
                    events.send(Event::Failure(format!("Cannot print with `{command}': {error}")));
            }
        };
        thread::Builder::new().spawn(print).map(drop).map_err(|error| text::describe(&error).into())
    }

    pub(super) fn save_region(&mut self) -> Outcome {
        let Some(lines) = self.tagged()? else { return Ok(()) };
        let (language, in_file) = (self.language(), self.in_file);
        let blank_prompt = |line: &str| {
            let length = if in_file { 0 } else { language.prompt_length(line) };
            line[..length].replace(|c: char| !c.is_whitespace(), " ") + &line[length..] + "\n"
        };
        let text = self.text_of(lines).lines().map(blank_prompt).collect();
        self.export_text(text, Existing::MayGrow, |app| {
            app.editor().tag = None;
            app.notify("Region written");
        });
        Ok(())
    }

    pub(super) fn clear_region(&mut self) -> Outcome {
        let Some(lines) = self.tagged()? else { return Ok(()) };
        let (editor, above) = (self.editor(), lines.start().checked_sub(1));
        editor.tag = None;
        match above {
            Some(above) => editor.replace(
                editor.text.line_end(above),
                editor.text.line_end(*lines.end()),
                "",
            )?,
            None => editor.delete_lines(lines)?,
        }
        Ok(())
    }

    pub(super) fn clear_buffer(&mut self) -> Outcome {
        self.confirm("Are you sure?", |app| {
            let editor = app.editor();
            editor.tag = None;
            Ok(editor.replace(Pos::default(), editor.text.end(), "")?)
        });
        Ok(())
    }

    pub(super) fn read_file(&mut self) -> Outcome {
        self.ask_file(|app, path| {
            match text::find_file(&path).and_then(|path| TextFile::open(&path)) {
                Ok((file, text)) => {
                    app.admit_guess(&file);
                    app.in_file = false;
                    let (editor, text) = (app.editor(), expand_tabs(text.trim_end_matches('\n')));
                    let end = editor.text.end();
                    let gap = if end.byte > 0 { "\n" } else { "" };
                    editor.replace(end, end, &format!("{gap}\n{text}"))?;
                    editor.tag = Some(end.after(gap));
                }
                Err(error) => {
                    let cause = format!("{}: {}", path.display(), text::describe(&error));
                    app.notify(format!("Didn't open file.\nOperation not performed.\n\n{cause}"));
                }
            }
            Ok(())
        });
        Ok(())
    }

    pub(super) fn buffer_info(&mut self) -> Outcome {
        let editor = self.editor();
        let (text, cursor) = (&editor.text, editor.cursor);
        let count = |to| text.between(Pos::default(), to).chars().count();
        let (size, offset) = (count(text.end()), count(cursor));
        let info = format!(
            "Buffer      {size} characters in {} lines\nPosition    {offset}/{size}  ({}%), line {}",
            text.line_count(),
            (offset * 100).checked_div(size).unwrap_or(100),
            cursor.line + 1,
        );
        self.notify(info);
        Ok(())
    }
}
