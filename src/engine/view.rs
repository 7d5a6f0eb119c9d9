//! A value in the shape that suits it, cut to a size that a screen can use.
//!
//! What is left out is counted in a last row, column or child.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum View {
    Text(String),
    /// A map or a matrix.
    Table {
        header: Vec<String>,
        rows: Vec<Vec<String>>,
    },
    Tree(Tree),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub label: String,
    pub children: Vec<Tree>,
}

impl View {
    /// So many elements are also enough to judge a value's shape by.
    pub const MOST_ROWS: usize = 500;
    pub const MOST_COLUMNS: usize = 50;
    /// In characters, for a cell, a label or a variable's preview.
    pub const LONGEST_CELL: usize = 60;
    pub const LONGEST_TEXT: usize = 20_000;
    const MOST_NODES: usize = 2000;
    const DEEPEST_NODE: usize = 12;

    /// `row` gives the cells of a row, counted from 0.
    pub fn table(header: Vec<String>, length: usize, row: impl Fn(usize) -> Vec<String>) -> Self {
        let shown = (0..length.min(Self::MOST_ROWS)).map(row);
        let rows = shown.chain(more(length, Self::MOST_ROWS).map(|note| vec![note])).collect();
        Self::Table { header, rows }
    }

    /// Each pair is for the rows, then the columns. They are numbered from `origins`, and `cell`
    /// counts them from 0.
    pub fn matrix(
        origins: [i64; 2],
        [length, width]: [usize; 2],
        cell: impl Fn(usize, usize) -> String,
    ) -> Self {
        let number = |origin: i64, at: usize| (i128::from(origin) + at as i128).to_string();
        let columns = 0..width.min(Self::MOST_COLUMNS);
        let mut header = vec![String::new()];
        header.extend(columns.clone().map(|column| number(origins[1], column)));
        header.extend(more(width, Self::MOST_COLUMNS));
        Self::table(header, length, |row| {
            let cells = columns.clone().map(|column| cell(row, column));
            [number(origins[0], row)].into_iter().chain(cells).collect()
        })
    }

    /// Below the root, a value is opened only if some of its `parts` have parts too.
    pub fn tree<T>(root: &T, parts: fn(&T) -> &[T], label: impl Fn(&T) -> String) -> Self {
        Self::Tree(TreeBuilder { parts, label, room: Self::MOST_NODES }.node(root, 0))
    }
}

fn more(total: usize, shown: usize) -> Option<String> {
    (total > shown).then(|| format!("... {} more", total - shown))
}

struct TreeBuilder<T, L> {
    parts: fn(&T) -> &[T],
    label: L,
    /// How many more nodes may be made.
    room: usize,
}

impl<T, L: Fn(&T) -> String> TreeBuilder<T, L> {
    fn node(&mut self, value: &T, depth: usize) -> Tree {
        let parts = (self.parts)(value);
        let nests = parts.iter().take(View::MOST_ROWS).any(|part| !(self.parts)(part).is_empty());
        let mut children = Vec::new();
        if depth == 0 || (nests && depth < View::DEEPEST_NODE) {
            for part in parts {
                let Some(room) = self.room.checked_sub(1) else { break };
                self.room = room;
                children.push(self.node(part, depth + 1));
            }
            let note = more(parts.len(), children.len());
            children.extend(note.map(|label| Tree { label, children: Vec::new() }));
        }
        Tree { label: (self.label)(value), children }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_matrix_counts_the_rows_and_columns_that_it_leaves_out() {
        let view = View::matrix([1, -1], [502, 53], |row, column| format!("{row}:{column}"));
        let View::Table { header, rows } = view else { panic!("{view:?}") };
        assert_eq!([&header[0], &header[1], &header[51]], ["", "-1", "... 3 more"]);
        assert_eq!([&rows[499][0], &rows[499][50], &rows[500][0]], ["500", "499:49", "... 2 more"]);
    }

    #[test]
    fn a_tree_opens_only_what_nests_and_has_a_bounded_size() {
        #[derive(Clone)]
        struct Nest(Vec<Nest>);
        let flat = Nest(vec![Nest(Vec::new()); 3]);
        let root = Nest(vec![Nest(vec![flat; 1]); 1500]);
        let view = View::tree(&root, |nest| &nest.0, |nest| nest.0.len().to_string());
        let View::Tree(Tree { children, .. }) = view else { panic!("{view:?}") };
        assert_eq!(children[0].children, [Tree { label: "3".into(), children: Vec::new() }]);
        assert_eq!((children.len(), children[1000].label.as_str()), (1001, "... 500 more"));
    }
}
