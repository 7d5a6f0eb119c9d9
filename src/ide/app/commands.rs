//! Every action of the IDE, by name. This table feeds the keys, the menu, Help and the manual.
//!
//! Users' keymaps hold these names, so a name is never changed or dropped.

use super::{App, Effect, Outcome};
use crate::ide::dialog::MenuItem;
use crate::ide::edit::{Motion, Travel};

pub struct Command {
    pub name: &'static str,
    pub help: &'static str,
    pub run: fn(&mut App) -> Outcome,
    /// Its text in the menu, whose first capital is its letter.
    label: &'static str,
}

const fn command(name: &'static str, help: &'static str, run: fn(&mut App) -> Outcome) -> Command {
    Command { name, help, run, label: "" }
}

impl Command {
    const fn menu(self, label: &'static str) -> Self {
        Self { label, ..self }
    }
}

#[rustfmt::skip]
const TRANSCRIPT: &[Command] = &[
    command("menu", "Open the menu", App::open_menu),
    command("enter", "Send the region or last line; else break the line", App::enter),
    command("tag", "Tag the top of a region, or remove the tag", App::toggle_tag),
    command("swap-tag", "Exchange tag and cursor", App::swap_tag),
    command("tag-last-input", "Mark the previous region", App::tag_last_input),
    command("bookmark", "Go back to the bookmark", App::go_to_bookmark),
    command("delete-line", "Erase the current line", App::delete_line),
    command("split-line", "Break the line without sending", App::split_line),
    command("interrupt", "Stop the program; if none runs, copy the selection", App::interrupt),
    command("complete", "Complete a name, or else indent", App::complete),
    command("help", "Help on the word at the cursor, or on the keys", App::help),
    command("graphics", "Show the picture on the whole screen", App::show_picture),
    command("refresh", "Refresh the screen", |app| app.request(Effect::Refresh)),
    command("shell", "Open a shell; `exit` returns", App::shell),
];

#[rustfmt::skip]
const CLASSIC_MENU: &[Command] = &[
    command("copy-region", "Copy the region to the end", App::copy_region).menu("Copy region"),
    command("print-region", "Send the region to the printer", App::print_region).menu("Print region"),
    command("save-region", "Write the region to a file, without prompts", App::save_region).menu("Save region"),
    command("read-file", "Add a file at the end, tagged for Return", App::read_file).menu("Read file"),
    command("save-buffer", "Write the transcript to a file", App::save_buffer).menu("save Buffer"),
    command("quit", "Leave, after offering to save", App::quit).menu("Quit"),
    command("buffer-info", "Show the size of the text and the position", App::buffer_info).menu("buffer Info"),
    command("keys", "List the keys", App::list_keys).menu("Help"),
    command("clear-region", "Delete the lines of the region", App::clear_region).menu("clear region"),
    command("clear-buffer", "Delete all the text; variables stay", App::clear_buffer).menu("clear buffer"),
];

#[rustfmt::skip]
const FILE_MENU: &[Command] = &[
    command("new", "Open an empty file window", App::new_file).menu("New file"),
    command("open", "Open a file in a window", App::open_file).menu("Open file"),
    command("save", "Save the file, or else the transcript", App::save).menu("saVe file"),
    command("save-as", "Save the file under another name", App::save_as).menu("save file as"),
    command("close", "Close the file window", App::close_file).menu("close file"),
    command("next-window", "Go to the next file, or to the transcript", App::next_window).menu("next Window"),
    command("run-file", "Run the whole file", App::run_file).menu("Go: run file"),
    command("go-to-error", "Jump to the place of the last error", App::go_to_error).menu("Jump to error"),
    command("find", "Search as you type", App::find).menu("Find"),
    command("undo", "Undo an edit", |app| app.travel(Travel::Undo)).menu("Undo"),
];

#[rustfmt::skip]
const TOOL_MENU: &[Command] = &[
    command("commands", "Search the list of all commands", App::list_commands).menu("All commands"),
    command("search-help", "Search the manual", App::search_help).menu("help Topics"),
    command("examples", "Open an example", App::choose_example).menu("Examples"),
    command("variables", "Show or hide the variables pane", App::toggle_variables).menu("My variables"),
    command("view-value", "Display a value as a table or a tree", App::view_value).menu("Display a value"),
    command("graphics-pane", "Show or hide the graphics pane", App::toggle_pane).menu("hide or show plot"),
    command("save-picture", "Export the picture as SVG, PNG or a graph file", App::save_picture).menu("save plot (svg, png)"),
    command("export-html", "Export the transcript and its plots as HTML", App::export_html).menu("eXport as html"),
    command("save-record", "Write just what was run and answered, for --check", App::save_record).menu("save for checKing"),
    command("language", "Switch to another language", App::choose_language).menu("Language"),
];

#[rustfmt::skip]
const EDITING: &[Command] = &[
    command("run", "Run the selection, region, statement or file", App::run),
    command("redo", "Redo what was undone", |app| app.travel(Travel::Redo)),
    command("cut", "Cut the selection, region or line", App::cut),
    command("copy", "Copy the selection, region or line", App::copy),
    command("paste", "Paste what was cut or copied", App::paste),
    command("select-all", "Select all the text", App::select_all),
    command("find-next", "Find the next match", App::find_next),
    command("replace", "Find and replace in the file", App::replace),
    command("go-to-line", "Go to a line by its number", App::go_to_line),
    command("indent", "Indent to the next stop", App::indent),
    command("outdent", "Take one level of indentation away, in a file", App::outdent),
    command("delete-left", "Delete left of the cursor", App::delete_left),
    command("delete-right", "Delete under the cursor", |app| app.erase(Motion::Right)),
    command("delete-word", "Delete the word left of the cursor", |app| app.erase(Motion::WordLeft)),
    command("earlier-input", "Recall earlier input; above the last line, go up", |app| app.recall(Motion::Up)),
    command("later-input", "Recall later input; above the last line, go down", |app| app.recall(Motion::Down)),
];

#[rustfmt::skip]
const MOVING: &[Command] = &[
    command("left", "Go one character left", |app| app.go(Motion::Left)),
    command("right", "Go one character right", |app| app.go(Motion::Right)),
    command("up", "Go one row up", |app| app.go(Motion::Up)),
    command("down", "Go one row down", |app| app.go(Motion::Down)),
    command("word-left", "Go one word left", |app| app.go(Motion::WordLeft)),
    command("word-right", "Go one word right", |app| app.go(Motion::WordRight)),
    command("line-start", "Go to the start of the line", |app| app.go(Motion::LineStart)),
    command("line-end", "Go to the end of the line", |app| app.go(Motion::LineEnd)),
    command("page-up", "Go 10 rows up", |app| app.go(Motion::PageUp)),
    command("page-down", "Go 10 rows down", |app| app.go(Motion::PageDown)),
    command("top", "Go to the top of the text", |app| app.go(Motion::Top)),
    command("bottom", "Go to the bottom of the text", |app| app.go(Motion::Bottom)),
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    [TRANSCRIPT, CLASSIC_MENU, FILE_MENU, TOOL_MENU, EDITING, MOVING].into_iter().flatten()
}

/// As [`all`], with the keys of the classic editor first.
pub fn for_help() -> impl Iterator<Item = &'static Command> {
    [TRANSCRIPT, MOVING, EDITING, FILE_MENU, TOOL_MENU, CLASSIC_MENU].into_iter().flatten()
}

pub fn names() -> Vec<&'static str> {
    all().map(|command| command.name).collect()
}

/// The columns of the menu.
pub fn menu() -> Vec<Vec<MenuItem>> {
    let item = |command: &Command| MenuItem { label: command.label, command: command.name };
    [CLASSIC_MENU, FILE_MENU, TOOL_MENU].map(|column| column.iter().map(item).collect()).into()
}

impl App {
    fn request(&mut self, effect: Effect) -> Outcome {
        self.effects.push(effect);
        Ok(())
    }

    fn shell(&mut self) -> Outcome {
        self.sessions.settings.access.allow_commands().map_err(|error| error.to_string())?;
        self.request(Effect::Shell)
    }

    fn quit(&mut self) -> Outcome {
        self.confirm_quit();
        Ok(())
    }
}
