//! All that a running program can reach besides its variables: the host, settings, files and input.

mod drawing;
mod files;
mod lines;

use std::rc::Rc;

pub use lines::Ask;

use crate::engine::{Access, Diagnostic, Host, Place, Settings, Tone};
use crate::isetl::format::Style;
use crate::isetl::input::Stream;
use crate::isetl::ops::Rules;
use crate::isetl::value::{Failure, Fault, File, Outcome};
use crate::{limits, text};

pub struct World<'a> {
    pub host: &'a mut dyn Host,
    pub settings: &'a Settings,
    pub rules: Rules,
    /// Decimals that `print` shows. Negative for scientific notation.
    pub precision: i64,
    pub max_line: usize,
    /// `!setrandom`
    pub any_order: bool,
    pub verbose: bool,
    pub echo: bool,
    pub random: fastrand::Rng,
    pub input: Stream,
    /// Where `!record` copies the keyboard's lines.
    pub record: Option<(String, std::fs::File)>,
    /// Kept until their last bytes are known to be written.
    writers: Vec<Rc<File>>,
    files_opened: usize,
    drawing: drawing::Drawing,
}

impl<'a> World<'a> {
    pub fn new(settings: &'a Settings, host: &'a mut dyn Host, input: Stream) -> Self {
        Self {
            host,
            settings,
            rules: Rules::default(),
            precision: 3,
            max_line: 75,
            any_order: true,
            verbose: false,
            echo: false,
            random: settings.seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed),
            input,
            record: None,
            writers: Vec::new(),
            files_opened: 0,
            drawing: drawing::Drawing::default(),
        }
    }

    pub fn style(&self) -> Style {
        Style {
            precision: self.precision,
            width: self.max_line,
            sorted: !self.any_order,
            origin: self.rules.origin,
        }
    }

    pub fn notice(&mut self, text: &str) {
        self.host.write(Tone::Notice, text);
    }

    pub fn error(&mut self, text: &str) {
        self.host.write(Tone::Error, text);
    }

    /// Writes a one-line failure that abandons nothing, and reports it.
    pub fn complain(&mut self, classic: &str, summary: String, place: Option<Place>) {
        self.error(&format!("{classic}\n"));
        self.host.report(Diagnostic { place, summary, hint: None });
    }

    /// Says that a file cannot be opened. The classic text gives no reason, unless it is `--safe`.
    pub fn cannot_open(&mut self, name: &str, error: &std::io::Error, place: Option<Place>) {
        let (classic, reason) = (format!("Cannot open '{name}'"), text::describe(error));
        let summary = format!("{classic}: {reason}");
        let is_refusal = self.is_refusal(error);
        self.complain(if is_refusal { &summary } else { &classic }, summary.clone(), place);
    }

    /// The same for a failure that abandons the input.
    pub fn file_fault(&self, classic: String, error: &std::io::Error) -> Fault {
        let summary = format!("{classic}: {}", text::describe(error));
        let message = if self.is_refusal(error) { summary.clone() } else { classic };
        Failure::Explained { message, summary }.into()
    }

    fn is_refusal(&self, error: &std::io::Error) -> bool {
        self.settings.access == Access::Safe && error.kind() == std::io::ErrorKind::PermissionDenied
    }

    /// Runs a shell command, after all that the program has written.
    pub fn shell(&mut self, command: &str) -> Outcome<()> {
        if command.trim().is_empty() {
            return Ok(());
        }
        self.flush_files()?;
        let ran = self.settings.access.allow_commands().and_then(|()| self.host.shell(command));
        limits::poll()?;
        ran.map_err(|error| Fault::message(format!("system: {}", text::describe(&error))))
    }
}
