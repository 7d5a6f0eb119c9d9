//! A value's view as lines of text: an aligned table, or a tree with branches.

use unicode_width::UnicodeWidthStr;

use crate::engine::{Tree, View};

pub fn lines(view: &View) -> Vec<String> {
    match view {
        View::Text(text) => text.lines().map(String::from).collect(),
        View::Table { header, rows } => table(header, rows),
        View::Tree(root) => tree(root),
    }
}

fn table(header: &[String], rows: &[Vec<String>]) -> Vec<String> {
    let all = || std::iter::once(header).chain(rows.iter().map(Vec::as_slice));
    let columns = all().map(<[String]>::len).max().unwrap_or(0);
    // A short last row says what was left out, and must not widen the first column.
    let widths: Vec<usize> = (0..columns)
        .map(|column| {
            all().filter(|row| row.len() > 1 || columns == 1).filter_map(move |row| row.get(column))
        })
        .map(|cells| cells.map(|cell| cell.width()).max().unwrap_or(0))
        .collect();
    let line = |row: &[String]| {
        let pad = |(cell, width): (&String, &usize)| {
            format!("{}{cell}", " ".repeat(width.saturating_sub(cell.width())))
        };
        row.iter().zip(&widths).map(pad).collect::<Vec<_>>().join(" │ ")
    };
    let rule = widths.iter().map(|&width| "─".repeat(width)).collect::<Vec<_>>().join("─┼─");
    let head = (!header.is_empty()).then(|| [line(header), rule]);
    head.into_iter().flatten().chain(rows.iter().map(|row| line(row))).collect()
}

fn tree(root: &Tree) -> Vec<String> {
    let mut lines = Vec::new();
    let mut pending = vec![(root, String::new(), String::new())];
    while let Some((node, branch, indent)) = pending.pop() {
        lines.push(format!("{branch}{}", node.label));
        for (index, child) in node.children.iter().rev().enumerate() {
            let (branch, below) =
                if index == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            pending.push((child, format!("{indent}{branch}"), format!("{indent}{below}")));
        }
    }
    lines
}
