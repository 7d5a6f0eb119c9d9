//! A session: reads inputs, compiles and runs them, and says what went wrong.

mod debugger;
mod directives;
mod effects;
mod hints;
mod images;
mod inspect;
mod reading;
mod report;
mod running;
mod scanner;
mod statements;
mod wording;

use std::path::PathBuf;

use hashbrown::{HashMap, HashSet};

pub use directives::directive_names;

use crate::engine::{Access, Host, Profile, Settings};
use crate::isetl::builtins;
use crate::isetl::input::{Source, Stream};
use crate::isetl::syntax::{Names, Symbol};
use crate::isetl::value::{Failure, Outcome, Value};
use crate::isetl::vm::Machine;
use crate::isetl::world::World;
use crate::limits;
use debugger::Debugger;
use reading::Purpose;

/// The toggles that the session alone consults.
struct Toggles {
    source: bool,
    stack: bool,
    code: bool,
    gc: bool,
    extensions: bool,
}

struct Session<'a> {
    profile: &'static Profile,
    world: World<'a>,
    machine: Machine,
    names: Names,
    locked: HashSet<Symbol>,
    toggles: Toggles,
    debugger: Debugger,
    aliases: HashMap<String, String>,
    /// Where `!pp` appends.
    listing_file: Option<String>,
    /// What `!allocate` has made the figure for the memory in use.
    allocated: usize,
}

/// The first of the four that exists.
fn init_file(settings: &Settings) -> Option<PathBuf> {
    let home = directories::BaseDirs::new().filter(|_| settings.access == Access::Full);
    let folders = [Some(PathBuf::new()), home.map(|folders| folders.home_dir().to_owned())];
    let candidates = folders
        .into_iter()
        .flatten()
        .flat_map(|folder| [".isetlrc", "isetl.ini"].map(|name| folder.join(name)));
    candidates.filter_map(|path| settings.access.find(&path).ok()).find(|path| path.is_file())
}

pub fn run(profile: &'static Profile, settings: &Settings, host: &mut dyn Host) {
    let init = if settings.fresh { None } else { init_file(settings) };
    let sources = settings.files.iter().rev().cloned().chain(init).map(Source::Unopened).collect();
    let mut session = Session {
        profile,
        world: World::new(settings, host, Stream::new(sources, !settings.batch, false)),
        machine: Machine::default(),
        names: Names::default(),
        locked: HashSet::new(),
        toggles: Toggles {
            source: true,
            stack: true,
            code: false,
            gc: false,
            extensions: settings.extensions,
        },
        debugger: Debugger::default(),
        aliases: HashMap::new(),
        listing_file: None,
        allocated: 0,
    };
    session.predefine();
    if !settings.silent {
        let help = "Type `!help' for help, `!credits' for credits.\nType `!quit' to exit.\n";
        session.world.notice(&format!("{}\n{help}", directives::VERSION));
    }
    while session.serve_input() {}
    if let Err(fault) = session.world.flush_files() {
        session.report_at(&fault, None);
    }
}

impl Session<'_> {
    fn predefine(&mut self) {
        for (builtin, predefined) in builtins::ALL.iter() {
            let symbol = self.names.intern(builtin.name);
            self.machine.set_global(symbol, Value::Predefined(predefined));
            if !builtin.is_new {
                self.locked.insert(symbol);
            }
        }
    }

    /// Reads and runs one input. False when the session is over.
    fn serve_input(&mut self) -> bool {
        limits::recover();
        let ran = self.run_input();
        let outcomes = [ran, self.world.flush_files()];
        outcomes.into_iter().filter_map(Result::err).all(|fault| {
            let goes_on = !fault.ends_session();
            if goes_on {
                self.recover(fault, 0, None);
            }
            goes_on
        })
    }

    fn run_input(&mut self) -> Outcome<()> {
        let read = self.read_input(Purpose::Program)?.ok_or(Failure::Quit)?;
        self.machine.why.start_input();
        self.debugger.start_input();
        let advice = hints::before_running(self, &read);
        self.run_and_print(read)?;
        advice.into_iter().for_each(|advice| self.world.host.advise(advice));
        if self.toggles.gc {
            self.report_memory();
        }
        Ok(())
    }
}
