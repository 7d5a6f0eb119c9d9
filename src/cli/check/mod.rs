//! `--check`: replays saved transcripts, each in a fresh session, and reports what differs.

mod replay;
mod report;
mod transcript;

use std::io;
use std::path::Path;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::{PANICKED, out_of_time, print};
use crate::engine::{Bounds, Ending, Language, Settings};
use crate::limits::Signal;
use crate::text;
use replay::Replay;
use report::Report;
use transcript::Transcript;

pub const TIME_LIMIT: Duration = Duration::from_secs(10);
pub const MEMORY_LIMIT: usize = 512 << 20;

/// Checks each of `settings.files` within `bounds`, and tells whether all passed.
pub fn run(
    language: &'static dyn Language,
    mut settings: Settings,
    bounds: Bounds,
    json: bool,
) -> io::Result<bool> {
    let files = std::mem::take(&mut settings.files);
    // The session must speak as it did in the editor, whoever runs the check and wherever.
    let seed = settings.seed.or(Some(0));
    let settings = Settings { screen: true, silent: false, fresh: true, seed, ..settings };
    let mut reports = Vec::new();
    for file in files {
        let mut report = Report::new(&file);
        report.error = check(language, &file, settings.clone(), bounds, &mut report).err();
        if !json {
            print(&text::visible(&report.to_text()))?;
        }
        reports.push(report);
    }
    if json {
        print(&report::to_json(&reports))?;
    }
    Ok(reports.iter().all(Report::passed))
}

/// Fails with the reason if the transcript could not be replayed to its end.
fn check(
    language: &'static dyn Language,
    file: &Path,
    settings: Settings,
    bounds: Bounds,
    report: &mut Report,
) -> Result<(), String> {
    let saved = text::find_file(file).and_then(|path| text::read_file(&path));
    let saved = saved.map_err(|error| format!("cannot read it: {}", text::describe(&error)))?;
    let start = Instant::now();
    for (lines_before, part) in transcript::sessions(&saved) {
        report.lines_before = lines_before;
        let time = bounds.time.map(|limit| limit.saturating_sub(start.elapsed()));
        let ending =
            replay(language, part.into(), settings.clone(), Bounds { time, ..bounds }, report);
        let line = report.last_line;
        match ending.map_err(|error| text::describe(&error))? {
            Ending::Finished(true) => {}
            Ending::Finished(false) => return Err(format!("line {line} ends the session early")),
            Ending::OutOfTime(left) => {
                return Err(format!("line {line} {}", out_of_time(bounds.time.unwrap_or(left))));
            }
            Ending::Panicked => return Err(format!("at line {line}, {PANICKED}")),
        }
    }
    match report.inputs {
        0 => Err(format!("no line has an input after an {} prompt", language.profile().name)),
        _ => Ok(()),
    }
}

fn replay(
    language: &'static dyn Language,
    saved: String,
    settings: Settings,
    bounds: Bounds,
    report: &mut Report,
) -> io::Result<Ending<bool>> {
    // Findings leave the session as they are made, since it may never return.
    let (sender, findings) = mpsc::channel();
    let session = move || {
        let transcript = crate::limits::unmetered(|| Transcript::new(&saved, language));
        let mut replay = Replay::new(language, &transcript, sender);
        language.run(&settings, &mut replay);
        replay.finish()
    };
    let ending = bounds.run(Signal::new(), || (), session);
    findings.try_iter().for_each(|finding| report.add(finding));
    ending
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::Access;
    use crate::engine::testing::fuzz;

    const SAMPLE: &str = include_str!("../../../tests/fixtures/0.1.0/transcript.txt");

    fn transcripts() -> impl Strategy<Value = String> {
        let lines =
            Vec::from_iter(SAMPLE.split_inclusive('\n').filter(|line| !line.contains("while")));
        let shuffled = prop::collection::vec(prop::sample::select(lines), 0..40);
        prop_oneof![
            fuzz::mutated(vec![SAMPLE.to_owned()]),
            shuffled.prop_map(|lines| lines.concat())
        ]
    }

    proptest! {
        #![proptest_config(fuzz::config(48))]

        #[test]
        fn no_transcript_breaks_the_check(saved in transcripts()) {
            let settings = Settings { access: Access::Safe, screen: true, fresh: true, ..Settings::default() };
            let bounds = Bounds { memory: 64 << 20, time: Some(Duration::from_millis(200)) };
            let ending = replay(&crate::isetl::Isetl, saved, settings, bounds, &mut Report::default());
            prop_assert_ne!(ending.unwrap(), Ending::Panicked);
        }
    }
}
