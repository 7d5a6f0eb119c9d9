//! Whole sessions, driven through the engine. They run safely, so that `DEF` writes no file; what
//! concerns files is tested on the real command.

mod editor;
mod errors;
mod evaluation;
mod limits;
mod manual;
mod properties;

use super::Ifp;
use crate::engine::Access;
use crate::engine::testing::Script;

fn script(input: &str) -> Script {
    Script::new(&Ifp, input).settings(|settings| settings.access = Access::Safe)
}

fn output(input: &str) -> String {
    script(input).run().output
}

/// Each row is an application, ` -> `, and the last line that it prints.
#[track_caller]
fn assert_results(definitions: &str, rows: &str) {
    for row in rows.trim().lines() {
        let (application, result) = row.rsplit_once(" -> ").unwrap();
        let output = output(&format!("{definitions}\nshow {application}"));
        assert_eq!(output.lines().last(), Some(result), "{row}\n{output}");
    }
}
