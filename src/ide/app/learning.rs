//! Ways to find things out: the lists of keys and commands, help topics, examples and values.

use super::modal::Modal;
use super::sessions::Region;
use super::{App, Outcome, commands};
use crate::engine::help::{self, Topic};
use crate::engine::{Scope, Tone};
use crate::ide::dialog::{Item, Menu, Pager, Picker, value};
use crate::ide::edit::scan;

/// The width to which help is filled. It fits a box on a screen of 80 columns.
const HELP_WIDTH: usize = 72;
const EDITOR_PAGES: [&str; 3] = [
    include_str!("../../../docs/editor.md"),
    include_str!("../../../docs/configuration.md"),
    include_str!("../../../docs/marking.md"),
];

impl App {
    pub(super) fn open_menu(&mut self) -> Outcome {
        self.modal = Some(Modal::Menu(Menu { columns: commands::menu(), column: 0, row: 0 }));
        Ok(())
    }

    pub(super) fn list_commands(&mut self) -> Outcome {
        let describe = |command: &commands::Command| {
            let key = self.config.keymap.keys(command.name).next().map(|key| key.to_string());
            (command.name.to_owned(), format!("{:10} {}", key.unwrap_or_default(), command.help))
        };
        self.pick(Picker::over("Commands", commands::all().map(describe)), |app, item| {
            app.execute(&item.label)
        });
        Ok(())
    }

    pub(super) fn list_keys(&mut self) -> Outcome {
        let row = |command: &commands::Command| {
            let keys = self.config.keymap.describe(command.name);
            (!keys.is_empty()).then(|| format!("{keys:20} {}\n", command.help))
        };
        let text: String = commands::for_help().filter_map(row).collect();
        let footer = format!("{} searches the manual", self.config.keymap.way_to("search-help"));
        self.modal = Some(Modal::Read(Pager::new("Type any key", &text, &footer), Vec::new()));
        Ok(())
    }

    fn word_at_cursor(&mut self) -> String {
        let profile = self.language().profile();
        let editor = self.editor();
        let line = editor.cursor_line();
        line[scan::name_at(profile, line, editor.cursor.byte)].to_owned()
    }

    /// F1: the topic for the word or the call at the cursor, or else the keys.
    pub(super) fn help(&mut self) -> Outcome {
        let profile = self.language().profile();
        let mut words = vec![self.word_at_cursor()];
        words.extend(self.enclosing_calls());
        match words
            .iter()
            .filter(|word| !word.is_empty())
            .find_map(|word| help::lookup(profile, word))
        {
            Some(topic) => self.show_topic(&topic),
            None => self.list_keys(),
        }
    }

    fn show_topic(&mut self, topic: &Topic) -> Outcome {
        let example = topic.example(self.language());
        let footer =
            if example.is_empty() { "ESC closes" } else { "Return runs the example, ESC closes" };
        self.modal =
            Some(Modal::Read(Pager::new(&topic.title, &topic.text(HELP_WIDTH), footer), example));
        Ok(())
    }

    pub(super) fn run_example(&mut self, lines: Vec<String>) {
        let language = self.window().map(|window| window.language).unwrap_or(self.sessions.current);
        self.queue(Region { language, ..self.region_of(lines) });
    }

    pub(super) fn search_help(&mut self) -> Outcome {
        let profile = self.language().profile();
        let find = move |query: &str| {
            let query = query.to_lowercase();
            let mut topics = if query.trim().is_empty() {
                help::topics(profile)
            } else {
                help::search(profile, &query)
            };
            let holds = |text: &str| {
                query.split_whitespace().all(|word| text.to_lowercase().contains(word))
            };
            let about_editor = EDITOR_PAGES.into_iter().flat_map(help::topics_of_page);
            topics.extend(
                about_editor
                    .filter(|topic| holds(&format!("{} {}", topic.title, topic.text(HELP_WIDTH)))),
            );
            topics.sort_by_key(|topic| !holds(&topic.title));
            topics
        };
        let item = |topic: Topic| Item { label: topic.title, detail: topic.section, index: 0 };
        let picker = Picker::searching("Search the help", move |query| {
            find(query).into_iter().map(item).collect()
        });
        self.pick(picker, move |app, item| {
            let topic = find("")
                .into_iter()
                .find(|topic| topic.title == item.label && topic.section == item.detail);
            topic.map_or(Ok(()), |topic| app.show_topic(&topic))
        });
        Ok(())
    }

    pub(super) fn choose_example(&mut self) -> Outcome {
        let examples = self.sessions.language().profile().examples;
        let titles = examples.iter().map(|example| (example.title.to_owned(), String::new()));
        self.pick(Picker::over("Examples", titles), move |app, item| {
            app.add_window(&item.label, None, examples[item.index].text)?;
            let way = |command| app.config.keymap.way_to(command);
            let advice = format!(
                "{} runs the statement at the cursor, {} runs it all, {} goes to the transcript",
                way("run"),
                way("run-file"),
                way("next-window")
            );
            app.say(Tone::Notice, advice);
            Ok(())
        });
        Ok(())
    }

    pub(super) fn toggle_variables(&mut self) -> Outcome {
        self.variables = self.variables.take().xor(Some(Scope::default()));
        self.refresh_variables();
        Ok(())
    }

    /// While the session runs, the pane keeps what it last knew.
    pub(super) fn refresh_variables(&mut self) {
        if let Some(shown) = &mut self.variables
            && let Some(scope) = self.sessions.ask(|session| session.scope())
        {
            *shown = scope;
        }
    }

    /// Shows the value of the name at the cursor, or of one picked from a list.
    pub(super) fn view_value(&mut self) -> Outcome {
        let scope = self
            .sessions
            .ask(|session| session.scope())
            .ok_or("Values can be seen once the run has ended")?;
        let (word, variables) = (self.word_at_cursor(), [scope.locals, scope.globals].concat());
        if variables.iter().any(|variable| variable.name == word) {
            return self.view_variable(word);
        }
        if variables.is_empty() {
            return Err("No name has a value yet".into());
        }
        let rows = variables
            .into_iter()
            .map(|variable| (variable.name, format!("{:9} {}", variable.kind, variable.preview)));
        self.pick(Picker::over("Display a value", rows), |app, item| app.view_variable(item.label));
        Ok(())
    }

    pub(super) fn view_variable(&mut self, name: String) -> Outcome {
        let asked = name.clone();
        let lines =
            self.sessions.ask(move |session| session.view(&asked).as_ref().map(value::lines));
        let lines =
            lines.flatten().ok_or_else(|| format!("The value of {name} cannot be shown now"))?;
        self.modal =
            Some(Modal::Read(Pager { lines, ..Pager::new(&name, "", "ESC closes") }, Vec::new()));
        Ok(())
    }
}
