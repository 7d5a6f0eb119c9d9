//! The command line.

use std::process::ExitCode;

/// Runs the command `isetl`, `ifp` or `isis` with the arguments of the process.
pub fn main(command: &str) -> ExitCode {
    eprintln!("{command}: no such language");
    ExitCode::from(2)
}
