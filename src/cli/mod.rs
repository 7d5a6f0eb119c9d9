//! The command line: reads the flags, picks the front end, and gives the exit status.

mod check;
mod flags;
mod options;
mod usage;

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use crate::engine::{Ending, Language};
use crate::{ide, line, text};
use options::{Misuse, Mode, Options};

/// In the order of the editor's menu.
const LANGUAGES: &[&dyn Language] = &[&crate::isetl::Isetl, &crate::ifp::Ifp, &crate::isis::Isis];

const MISUSE: u8 = 2;
/// As Rust gives for a panic on the main thread.
const PANIC: u8 = 101;

/// Runs the command `isetl`, `ifp` or `isis` with the arguments of the process.
pub fn main(command: &str) -> ExitCode {
    let complain = |complaint: &str, status: u8| {
        // If even this cannot be written, the status still tells.
        let _ = writeln!(io::stderr(), "{command}: {}", text::visible(complaint));
        ExitCode::from(status)
    };
    let Some(index) = LANGUAGES.iter().position(|known| known.profile().command == command) else {
        return complain("no such language", MISUSE);
    };
    let options = match Options::parse(std::env::args_os().skip(1), LANGUAGES[index].runs_scripts())
    {
        Ok(options) => options,
        Err(Misuse::Other(complaint)) => return complain(&complaint, MISUSE),
        Err(Misuse::UnknownFlag(flag)) => {
            let _ = print(&format!("Unknown flag '{}'\n", text::visible(&flag)));
            return ExitCode::from(MISUSE);
        }
    };
    if let Some(obstacle) =
        screen_obstacle().filter(|_| options.needs_screen() && options.page.is_none())
    {
        return complain(
            &format!("--edit and --resume need the full screen, but {obstacle}"),
            MISUSE,
        );
    }
    match run(index, options) {
        Ok(Ending::Finished(true)) => ExitCode::SUCCESS,
        Ok(Ending::Finished(false)) => ExitCode::FAILURE,
        Ok(Ending::OutOfTime(limit)) => complain(&out_of_time(limit), 1),
        Ok(Ending::Panicked) => complain(PANICKED, PANIC),
        Err(error) => complain(&text::describe(&error), 1),
    }
}

const PANICKED: &str = "a fault in the interpreter itself ended the session";

fn out_of_time(limit: std::time::Duration) -> String {
    format!("stopped at the time limit of {} s", limit.as_secs_f64())
}

fn run(index: usize, options: Options) -> io::Result<Ending<bool>> {
    let language = LANGUAGES[index];
    if let Some(page) = options.page {
        return print(&page.text(language)).map(|()| Ending::Finished(true));
    }
    survive_file_size_limit()?;
    let (settings, bounds) = options.session();
    if options.mode == Mode::Check {
        return check::run(language, settings, bounds, options.json).map(Ending::Finished);
    }
    let is_script = language.runs_scripts() && options.names_script() && !options.needs_screen();
    let wants_screen = !options.rules_out_screen() && !is_script;
    let obstacle = screen_obstacle();
    if wants_screen && obstacle.is_none() {
        let launch = ide::Launch {
            languages: LANGUAGES,
            language: index,
            settings,
            memory_limit: bounds.memory,
            edit: options.windows.unwrap_or_default(),
            resume: options.resume,
        };
        return ide::run(launch).map(|()| Ending::Finished(true));
    }
    if let Some(obstacle) = obstacle.as_ref().filter(|_| wants_screen && is_on_terminal()) {
        print(&format!("This is the classic prompt, because {obstacle}.\n"))?;
    }
    let line_editor = obstacle.is_none() && !options.direct && !settings.batch;
    // The language says that a script is missing, but a shell goes by the status.
    let is_there = |script| text::find_file(script).is_ok_and(|path| !path.is_dir());
    let lacks_script = is_script && !is_there(&settings.files[0]);
    let ending = line::run(language, settings, bounds, line_editor)?;
    Ok(if lacks_script { Ending::Finished(false) } else { ending })
}

fn is_on_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}

/// Why neither the full screen nor the line editor can be used.
fn screen_obstacle() -> Option<String> {
    if !is_on_terminal() {
        return Some("the input or the output is not a terminal".to_owned());
    }
    match std::env::var("TERM").unwrap_or_default().as_str() {
        "" if cfg!(unix) => Some("TERM is not set, so the kind of terminal is unknown".to_owned()),
        kind @ ("dumb" | "unknown" | "emacs") => {
            Some(format!("TERM={kind} cannot move the cursor"))
        }
        _ => None,
    }
}

/// Writes to standard output. A reader that has left is no error.
fn print(text: &str) -> io::Result<()> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(line::lost_output(&error)),
        _ => Ok(()),
    }
}

/// Makes a write past `ulimit -f` an error to report, where it would end the process.
fn survive_file_size_limit() -> io::Result<()> {
    #[cfg(unix)]
    signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::<std::sync::atomic::AtomicBool>::default(),
    )?;
    Ok(())
}
