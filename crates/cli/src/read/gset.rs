//! Gset edge lists: a line `VERTICES EDGES`, then a line `FROM TO WEIGHT` for each edge, with
//! vertices counted from 1.

use super::content::Entries;
use super::entries::{Declaration, Field, Symmetry, sizes};
use super::text::content_lines;
use super::{Fault, limits};

/// Whether two whole numbers stand alone or above a line of three words, which no square table has.
pub fn is_edge_list(text: &str) -> bool {
    let mut lines = content_lines(text);
    let Some(first) = lines.next() else {
        return false;
    };
    let is_whole = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    let words: Vec<_> = first.text.split_whitespace().take(3).collect();
    // `0 1` is how pandas heads a table of two columns and an index.
    words.len() == 2
        && words.iter().all(is_whole)
        && words != ["0", "1"]
        && lines.next().map_or(words[1] == "0", |line| {
            line.text.split_whitespace().count() == 3
        })
}

/// The symmetric matrix of the edges' weights.
pub fn parse(text: &str) -> Result<Entries, Fault> {
    let mut lines = content_lines(text);
    let first = lines
        .next()
        .ok_or_else(|| Fault::new("the edge list is empty"))?;
    let [vertices, edges] = sizes(
        first,
        [("vertices", limits::ORDER), ("edges", limits::NUMBERS)],
    )?;
    if vertices == 0 {
        return Err(Fault::in_cell(
            first.number,
            1,
            "a graph needs at least one vertex",
        ));
    }
    let (field, symmetry) = (Field::Real, Symmetry::Symmetric);
    Declaration {
        line: first.number,
        rows: vertices,
        columns: vertices,
        field,
        symmetry,
    }
    .read_entries(edges, lines)
}
