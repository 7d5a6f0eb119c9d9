//! Pictures as cells: their shape, their layers, their labels, and drawing in parts.

use proptest::prelude::*;

use super::*;
use crate::graphics::testing::{any_changes, config, draw, filled, go, picture_of, text};
use crate::graphics::{Align, Change};

fn raster_of(picture: &Picture, columns: u16, kind: CellKind) -> Raster {
    let mut raster = Raster::new(columns, u16::MAX, kind);
    assert!(raster.advance(picture, usize::MAX));
    raster
}

fn lines(cells: &[Vec<Cell>]) -> Vec<String> {
    let line = |row: &Vec<Cell>| row.iter().map(|cell| cell.symbol).collect::<String>();
    cells.iter().map(|row| line(row).trim_end().to_owned()).collect()
}

fn shown(picture: &Picture, columns: u16, kind: CellKind) -> Vec<String> {
    lines(&raster_of(picture, columns, kind).cells())
}

fn steps<const N: usize>(steps: [Step; N]) -> Picture {
    picture_of(steps.map(Change::Step))
}

#[test]
fn the_grid_keeps_the_shape_of_the_screen() {
    let sizes = [(80, 100), (200, 24), (40, 15), (1, 1), (0, 5), (5, 0)];
    assert_eq!(
        sizes.map(|(columns, rows)| Raster::fit(columns, rows)),
        [(80, 30), (64, 24), (40, 15), (1, 1), (0, 1), (0, 0)]
    );
}

#[test]
fn each_kind_of_cell_shows_a_corner() {
    let picture = steps([go(-1.0, 1.0), draw(-1.0, -1.0), draw(1.0, -1.0)]);
    assert_eq!(shown(&picture, 5, CellKind::Braille), ["⡇", "⣇⣀⣀⣀⣀"]);
    assert_eq!(shown(&picture, 5, CellKind::HalfBlocks), ["█", "█▄▄▄▄"]);
    assert_eq!(shown(&picture, 5, CellKind::Ascii), [":", ":...."]);
}

#[test]
fn a_circle_is_as_wide_as_it_is_tall() {
    let mut picture = picture_of([Change::Scale(Scale::new(-4.0, 4.0, -3.0, 3.0).unwrap())]);
    picture.apply(Change::Step(go(1.95, 0.0)));
    for angle in (1..=63).map(|tenths| f64::from(tenths) / 10.0) {
        picture.apply(Change::Step(draw(1.95 * angle.cos(), 1.95 * angle.sin())));
    }
    let rows = shown(&picture, 48, CellKind::Braille);
    let widest = rows.iter().map(|row| row.trim().chars().count()).max();
    assert_eq!((widest, rows.iter().filter(|row| !row.is_empty()).count()), (Some(24), 12));
}

#[test]
fn the_erasable_object_inverts_and_leaves_nothing_behind() {
    let mut picture = steps([filled(-1.0, -0.01, -1.0, 1.0)]);
    let mut raster = raster_of(&picture, 8, CellKind::HalfBlocks);
    let before = raster.cells();
    picture.apply(Change::Erasable(true));
    [filled(-0.45, 0.45, -1.0, 1.0), go(0.55, 0.0), text("ab")]
        .into_iter()
        .for_each(|step| picture.apply(Change::Step(step)));
    raster.advance(&picture, usize::MAX);
    assert_eq!(lines(&raster.cells()), ["██  ██", "██  ██ab", "██  ██"]);
    picture.apply(Change::Erase);
    raster.advance(&picture, usize::MAX);
    assert_eq!(raster.cells(), before);
}

#[test]
fn a_large_picture_is_drawn_in_parts_and_an_animation_does_not_draw_it_again() {
    let mut picture = picture_of((0..5000).map(|k| Change::Step(draw(f64::from(k % 2), 0.5))));
    let mut raster = Raster::new(80, 30, CellKind::Braille);
    let unfinished = (0..).take_while(|_| !raster.advance(&picture, 10_000)).count();
    assert!((40..60).contains(&unfinished), "{unfinished}");
    for change in [Change::Erasable(true), Change::Step(draw(0.0, -1.0)), Change::Erase] {
        picture.apply(change);
        assert!(raster.advance(&picture, 1000));
    }
}

#[test]
fn steps_of_a_hidden_object_show_only_when_it_is_added_again() {
    let mut picture = picture_of([Change::NewObject, Change::Hide(1), Change::Step(text("x"))]);
    assert_eq!(shown(&picture, 8, CellKind::Ascii), ["", "", ""]);
    picture.apply(Change::Show(1));
    assert_eq!(shown(&picture, 8, CellKind::Ascii), ["", "   x", ""]);
}

#[test]
fn labels_follow_one_another_stay_whole_and_never_mix() {
    let picture = steps([
        go(-1.0, 0.9),
        text("No. "),
        text("4\u{1b}2"),
        go(-0.9, 0.9),
        text("under"),
        go(0.8, -0.9),
        text("edge"),
        go(0.8, -0.9),
        text("edge"),
        go(0.0, -0.1),
        Step::Text("mid".into(), Align::Centre),
        go(0.2, -0.1),
        Step::Text("lost".into(), Align::Centre),
    ]);
    assert_eq!(
        shown(&picture, 16, CellKind::Braille),
        ["No. 42", "under", "", "      mid", "", "            edge"]
    );
}

#[test]
fn the_crosshair_has_its_coordinates_on_the_side_with_room() {
    let mut picture = picture_of([Change::Scale(Scale::new(0.0, 20.0, 0.0, 15.0).unwrap())]);
    let raster = raster_of(&picture, 40, CellKind::HalfBlocks);
    assert_eq!(lines(&raster.cells_with_crosshair(&picture))[7].trim(), "▀▀█▀▀ 9.98, 7.52");
    picture.crosshair.place(raster.pixel_at(37, 7));
    assert_eq!(lines(&raster.cells_with_crosshair(&picture))[7].trim(), "18.78, 7.48 ▄▄█▄▄");
}

proptest! {
    #![proptest_config(config(256))]

    /// Colours and colliding labels may depend on the order of drawing; dots may not.
    #[test]
    fn drawing_in_parts_sets_the_same_dots_as_drawing_at_once(
        changes in any_changes(), budget in 0..200_usize, columns in 0..24_u16
    ) {
        let mut picture = Picture::default();
        let mut raster = Raster::new(columns, u16::MAX, CellKind::Braille);
        for change in changes {
            picture.apply(change);
            raster.advance(&picture, budget);
        }
        while !raster.advance(&picture, budget + 1) {}
        let mut at_once = raster_of(&picture, columns, CellKind::Braille);
        let cells = raster.cells_with_crosshair(&picture);
        prop_assert!(cells.iter().flatten().all(|cell| !cell.symbol.is_control()));
        for raster in [&mut raster, &mut at_once] {
            raster.ordinary.labels.clear();
        }
        prop_assert_eq!(lines(&raster.cells()), lines(&at_once.cells()));
    }
}
