//! Random keys, pastes, resizes and output.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{TestIde, keys};
use crate::engine::Tone;
use crate::engine::testing::fuzz;
use crate::ide::app::Effect;
use crate::ide::app::modal::Modal;
use crate::ide::edit::{Editor, FileText, Motion, Pos, Text, Travel};
use crate::ide::event::{Event, Mouse, MouseAction};
use crate::ide::transcript::Transcript;

const MOTIONS: [Motion; 8] = {
    use Motion::*;
    [Left, Right, Up, Down, WordLeft, LineEnd, Top, Bottom]
};

#[derive(Clone, Debug)]
enum Edit {
    Type(char),
    Insert(String),
    Go(Motion, bool),
    Erase(Motion),
    DeleteLine,
    Travel(Travel),
}

fn text() -> impl Strategy<Value = String> {
    "[ab (\\)\n\té数\u{301}\x1b>]{0,12}"
}

fn edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        select(&['a', ' ', 'é', '数'][..]).prop_map(Edit::Type),
        text().prop_map(Edit::Insert),
        (select(&MOTIONS[..]), any::<bool>()).prop_map(|(motion, shift)| Edit::Go(motion, shift)),
        select(&MOTIONS[..]).prop_map(Edit::Erase),
        Just(Edit::DeleteLine),
        select(&[Travel::Undo, Travel::Redo][..]).prop_map(Edit::Travel),
    ]
}

fn apply(editor: &mut Editor, edit: &Edit) {
    match edit {
        Edit::Type(character) => editor.type_character(*character).unwrap(),
        Edit::Insert(text) => editor.insert(text).unwrap(),
        Edit::Go(motion, selecting) => editor.go(*motion, *selecting),
        Edit::Erase(motion) => editor.erase(*motion).unwrap(),
        Edit::DeleteLine => editor.delete_lines(editor.cursor.line..=editor.cursor.line).unwrap(),
        Edit::Travel(direction) => _ = editor.travel(*direction),
    }
}

/// The text once all steps have been undone, or redone.
fn after_all(editor: &mut Editor, direction: Travel) -> String {
    while editor.travel(direction) {}
    editor.text.contents()
}

#[derive(Clone, Debug)]
enum Happening {
    Event(Event),
    Resize(u16, u16),
    Output(String),
    Enter(&'static str),
}

fn happening() -> impl Strategy<Value = Happening> {
    let all = keys(
        "<ret><ret><ret><esc><esc><ins><bs><del><tab><s-tab><left><right><up><up><down><home><end>\
         <pgup><pgdn><c-pgup><c-pgdn><s-up><s-left><c-left><c-up><c-a><c-b><c-c><c-e><c-f><c-g>\
         <c-k><c-n><c-r><c-t><c-t><c-u><c-u><c-v><c-w><c-x><c-y><f1><f3><f4><f5><f7><f8><f9>\
         1;;cdeijlmuy (])é数\"",
    );
    let inputs = [
        "1/0;",
        "1 +* 2;",
        "read x;",
        "graphics(true); draw(1, 1);",
        "get_coord();",
        "x := [[1]];",
        "!slow",
    ];
    let action = select(vec![
        MouseAction::Click,
        MouseAction::Drag,
        MouseAction::Wheel(-1),
        MouseAction::Wheel(1),
    ]);
    let mouse = |(action, x, y)| Happening::Event(Event::Mouse(Mouse { action, x, y }));
    prop_oneof![
        16 => select(all).prop_map(|key| Happening::Event(Event::Key(key))),
        1 => text().prop_map(|text| Happening::Event(Event::Paste(text))),
        2 => (action, 0..90_u16, 0..30_u16).prop_map(mouse),
        1 => (1..14_u16, 1..9_u16).prop_map(|(width, height)| Happening::Resize(width, height)),
        1 => (1..170_u16, 1..30_u16).prop_map(|(width, height)| Happening::Resize(width, height)),
        1 => text().prop_map(Happening::Output),
        2 => select(inputs.to_vec()).prop_map(Happening::Enter),
    ]
}

fn check_undo_and_redo(start: &str, edits: &[Edit]) {
    let mut transcript = Editor::new(Transcript::default());
    let mut file = Editor::new(FileText::new(start).unwrap());
    transcript.impose_text(Pos::default(), Pos::default(), start);
    transcript.any().jump(Pos::default());
    for editor in [transcript.any(), file.any()] {
        edits.iter().for_each(|edit| apply(editor, edit));
        let end = after_all(editor, Travel::Redo);
        assert_eq!(after_all(editor, Travel::Undo), start);
        assert_eq!(after_all(editor, Travel::Redo), end);
    }
    assert_eq!(transcript.text.contents(), file.text.contents());
}

/// Output is digits and typing is not. The journal's copy is rebuilt from the changed runs alone.
fn check_edits_among_output(steps: &[(Edit, i32)]) {
    let (mut editor, mut copy) = (Editor::new(Transcript::default()), vec![String::new()]);
    for (edit, other) in steps {
        apply(editor.any(), edit);
        match other {
            0 => editor.write(Tone::Result, "1\n2"),
            1 => _ = editor.prompt("3"),
            2 => editor.finish_last_line(),
            3 => {
                for run in editor.text.dirty.take() {
                    let now = editor.text.lines()[run.first..][..run.now].iter();
                    copy.splice(
                        run.first..run.first + run.before,
                        now.map(|line| line.text.clone()),
                    );
                }
                assert_eq!(copy.join("\n"), editor.text.contents());
            }
            _ => {}
        }
    }
    let end = after_all(editor.any(), Travel::Redo);
    let left = after_all(editor.any(), Travel::Undo);
    assert!(left.chars().all(|character| "123\n".contains(character)), "{left:?}");
    assert_eq!(after_all(editor.any(), Travel::Redo), end);
}

fn check_survival(happenings: Vec<Happening>) {
    let mut ide = TestIde::configured("print = 'cat'");
    for happening in happenings {
        // Random keys must not name a file in the project's folder.
        ide.app.modal.take_if(|modal| matches!(modal, Modal::Pick(picker, _) if picker.for_file));
        match happening {
            Happening::Event(event) => _ = ide.send(event),
            Happening::Resize(width, height) => _ = ide.resize(width, height),
            Happening::Output(text) => ide.app.transcript.write(Tone::Result, &text),
            Happening::Enter(line) => _ = ide.enter(line),
        }
        if ide.app.effects.contains(&Effect::Quit) || ide.app.effects.contains(&Effect::Shell) {
            return;
        }
    }
    ide.press("<c-c><c-c><c-c>");
    assert!(ide.app.sessions.prompt().is_some());
    assert!(!ide.transcript().contains("lost its variables"));
}

proptest! {
    #![proptest_config(fuzz::config(200))]

    #[test]
    fn undo_and_redo_restore_the_text(start in text(), edits in vec(edit(), 0..30)) {
        check_undo_and_redo(&start, &edits);
    }

    #[test]
    fn undo_and_the_journal_keep_up_with_output(steps in vec((edit(), 0..8), 0..30)) {
        check_edits_among_output(&steps);
    }
}

proptest! {
    #![proptest_config(fuzz::config(24))]

    #[test]
    fn nothing_panics_and_the_session_goes_on(happenings in vec(happening(), 40..160)) {
        check_survival(happenings);
    }
}
