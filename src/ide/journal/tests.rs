//! Journals written, abandoned, damaged and read back.

use std::fs::{self, File};
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use proptest::prelude::*;
use tempfile::TempDir;

use super::*;
use crate::engine::testing::fuzz;

fn line(text: &str) -> Line {
    Line { kind: 1, text: text.to_owned() }
}

fn work(text: &str) -> Work {
    Work { language: "isetl".into(), transcript: vec![line(text)], ..Work::default() }
}

fn store() -> (TempDir, Store) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::at(folder.path());
    (folder, store)
}

fn files(folder: &TempDir, extension: &str) -> Vec<PathBuf> {
    let paths = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

fn offered(store: &Store) -> Vec<Work> {
    store.crashed().into_iter().map(|saved| saved.work).collect()
}

fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed().as_secs() < 120, "waited in vain");
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn only_abandoned_work_is_offered_and_only_until_it_is_retired() {
    let (_folder, store) = store();
    let _running = store.start(work("running")).unwrap();
    store.start(work("closed")).unwrap().close();
    drop(store.start(work("crashed")).unwrap());
    assert_eq!(offered(&store), [work("crashed")]);

    let saved = store.crashed().pop().unwrap();
    assert_eq!(offered(&store), []);
    saved.retire();
    assert_eq!(offered(&store), []);
    assert_eq!(store.latest().unwrap().work, work("closed"));
}

#[test]
fn edits_reach_the_disk_by_themselves() {
    let (folder, store) = store();
    let journal = store.start(work("old")).unwrap();
    journal.splice(0, 1, vec![line("new")]);
    let path = files(&folder, "journal").remove(0);
    wait_until(|| format::replay(&fs::read(&path).unwrap()) == Some(work("new")));
}

#[test]
fn many_edits_leave_a_short_private_file() {
    let (folder, store) = store();
    let journal = store.start(work("")).unwrap();
    let long = "x".repeat(10_000);
    (0..200).for_each(|n| journal.splice(0, 1, vec![line(&format!("{long}{n}"))]));
    drop(journal);
    let metadata = files(&folder, "journal")[0].metadata().unwrap();
    assert!(metadata.len() < 400_000);
    assert_eq!(offered(&store), [work(&format!("{long}199"))]);
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&metadata) & 0o777, 0o600);
}

#[cfg(unix)]
#[test]
fn a_failure_is_told_and_made_good_later() {
    let (folder, _) = store();
    let inner = folder.path().join("journals");
    let store = Store::at(&inner);
    let journal = store.start(work("old")).unwrap();
    fs::rename(&inner, folder.path().join("gone")).unwrap();
    journal.splice(0, 1, vec![line("new")]);
    wait_until(|| journal.take_verdict().is_some_and(|verdict| verdict.is_err()));
    fs::create_dir(&inner).unwrap();
    wait_until(|| journal.take_verdict().is_some_and(|verdict| verdict.is_ok()));
    drop(journal);
    assert_eq!(offered(&store), [work("new")]);
}

#[test]
fn pruning_spares_unrecovered_work_and_other_versions() {
    let (folder, store) = store();
    let plant = |name: String, days: u64, bytes: &[u8]| {
        let path = folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        let modified = SystemTime::now() - Duration::from_secs(days * 24 * 60 * 60);
        File::options().write(true).open(path).unwrap().set_modified(modified).unwrap();
    };
    let bytes = format::snapshot(&work("kept"));
    for n in 1..=20 {
        plant(format!("a{n}.journal"), n * 10 - 5, &bytes);
        plant(format!("b{n}.closed"), n + 40, &bytes);
        plant(format!("c{n}.retired"), n, &bytes);
    }
    plant("future.journal".into(), 999, b"isetl journal 2\n");
    store.start(Work::default()).unwrap().close();
    let count = |extension| files(&folder, extension).len();
    assert_eq!(["journal", "closed", "retired"].map(count), [18 + 1, 1 + 1, 10]);
    assert_eq!(offered(&store).len(), 18);
}

#[test]
fn the_journal_of_release_0_1_opens() {
    let bytes = include_bytes!("../../../tests/fixtures/0.1.0/work.journal");
    let work = format::replay(bytes).unwrap();
    let transcript: Vec<_> = work.transcript.iter().map(|line| (line.kind, &*line.text)).collect();
    let window = |path: Option<&str>, text: &str| Window {
        path: path.map(PathBuf::from),
        fingerprint: None,
        lines: text.split('\n').map(str::to_owned).collect(),
    };
    assert_eq!(work.language, "isetl");
    assert_eq!(transcript, [(0, ">       \"Gödel\";"), (1, "\"Gödel\";"), (0, ">       2 *")]);
    assert_eq!(
        Vec::from_iter(work.windows),
        [
            (1, window(Some("/course/sq.stl"), "sq := :n -> n * n:;\n")),
            (3, window(None, "$ notes"))
        ]
    );
}

#[test]
fn the_journal_of_release_0_2_opens() {
    let work =
        format::replay(include_bytes!("../../../tests/fixtures/0.2.0/work.journal")).unwrap();
    let windows = work.windows.values().map(|window| (&*window.lines[0], window.fingerprint));
    assert_eq!(
        Vec::from_iter(windows),
        [("sq := :n -> n * n:;", Some(0xDEAD_BEEF)), ("$ notes", None)]
    );
}

#[cfg(unix)]
#[test]
fn a_path_need_not_be_unicode() {
    use std::os::unix::ffi::OsStrExt;
    let path = Some(std::ffi::OsStr::from_bytes(b"caf\xE9.stl").into());
    let work =
        Work { windows: [(0, Window { path, ..Window::default() })].into(), ..Work::default() };
    assert_eq!(format::replay(&format::snapshot(&work)), Some(work));
}

fn texts() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec("[ab]?|(?s).{0,6}", 0..5)
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let place = || prop_oneof![4 => 0..6_usize, 1 => any::<usize>()];
    let splice = || {
        (place(), place(), texts()).prop_map(|(at, removed, lines)| Splice { at, removed, lines })
    };
    let edit = prop_oneof![
        "[a-z]{0,5}".prop_map(Edit::Language),
        (splice(), any::<u8>()).prop_map(|(Splice { at, removed, lines }, kind)| {
            let lines = lines.into_iter().map(|text| Line { kind, text }).collect();
            Edit::Transcript(Splice { at, removed, lines })
        }),
        (0..3_u32, any::<Option<String>>(), splice()).prop_map(|(id, path, splice)| {
            Edit::Window { id, path: path.map(PathBuf::from), splice }
        }),
        (0..3_u32, any::<Option<u32>>())
            .prop_map(|(id, fingerprint)| Edit::Seen { id, fingerprint }),
        (0..3_u32).prop_map(Edit::DropWindow),
    ];
    prop::collection::vec(edit, 0..12)
}

proptest! {
    #![proptest_config(fuzz::config(128))]

    #[test]
    fn damage_costs_only_the_records_from_there_on(
        edits in edits(),
        place: prop::sample::Index,
        rubbish: Vec<u8>,
        keeps_the_rest: bool,
    ) {
        let (mut bytes, mut work) = (format::HEADER.to_vec(), Work::default());
        let mut stages = vec![(bytes.len(), work.clone())];
        for edit in edits {
            format::append(&edit, &mut bytes);
            work.apply(edit);
            stages.push((bytes.len(), work.clone()));
        }
        prop_assert_eq!(format::replay(&bytes), Some(work.clone()));
        prop_assert_eq!(format::replay(&format::snapshot(&work)), Some(work));

        let at = place.index(bytes.len());
        let rest = if keeps_the_rest { &bytes[at + 1..] } else { &[] };
        let damaged = [&bytes[..at], &[0], &rubbish, rest].concat();
        let intact = stages.into_iter().rfind(|&(end, _)| end <= at).map(|(_, work)| work);
        prop_assert_eq!(format::replay(&damaged), intact);
    }
}

proptest! {
    #![proptest_config(fuzz::config(12))]

    #[test]
    fn windows_come_back_as_they_last_were(
        changes in prop::collection::vec((0..3_u32, prop::option::weighted(0.9, texts())), 0..30),
    ) {
        let (_folder, store) = store();
        let mut expected = work("1;");
        let mut journal = store.start(expected.clone()).unwrap();
        for (id, lines) in changes {
            let Some(lines) = lines else {
                journal.drop_window(id);
                expected.windows.remove(&id);
                continue;
            };
            let path = lines.first().map(PathBuf::from);
            let fingerprint = lines.last().map(|last| last.len() as u32);
            let window = Window { path, fingerprint, lines };
            journal.set_window(id, window.clone());
            expected.windows.insert(id, window);
        }
        drop(journal);
        prop_assert_eq!(offered(&store), [expected]);
    }
}
