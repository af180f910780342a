//! Which lines of a table are titles and headers, and which columns are labels.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::cells::Splitter;
use crate::read::number;
use crate::read::text::Line;

/// The most columns of labels. Pandas writes two for `groupby(…).cov()`.
const MOST_LABELS: usize = 2;

/// The form of a table's rows of data.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Cells in a row, labels included.
    pub width: usize,
    /// Leading cells that are not data.
    pub labels: usize,
}

/// What a line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Title,
    /// Column names, after so many cells that stand above labels.
    Header(usize),
    /// A row of data, or something that is to be refused as one.
    Data,
}

fn is_number(cell: &str) -> bool {
    number::parse(cell).is_some()
}

/// Whether the cell is text, rather than a number that is there, missing, or badly written.
fn is_word(cell: &str) -> bool {
    let is_notation =
        |c: char| c.is_numeric() || c.is_whitespace() || "+-\u{2212}.,;:/|'()%eEdDij".contains(c);
    let is_numeral = cell.contains(char::is_numeric) && cell.chars().all(is_notation);
    !number::is_missing(cell)
        && !is_number(cell)
        && (!is_numeral || cell.starts_with(char::is_alphabetic))
}

fn count(cells: &[Cow<'_, str>], test: fn(&str) -> bool) -> usize {
    cells.iter().filter(|cell| test(cell)).count()
}

/// Whether the cells count up from 0, as pandas names columns, or, two or more, from 1.
fn are_default_names(cells: &[Cow<'_, str>]) -> bool {
    let count_from = |base: usize| {
        cells
            .iter()
            .zip(base..)
            .all(|(cell, k)| cell.parse() == Ok(k))
    };
    (!cells.is_empty() && count_from(0)) || (cells.len() > 1 && count_from(1))
}

impl Layout {
    /// The layout that most of the rows of numbers in `sample` have.
    pub fn detect(sample: &[Line<'_>], splitter: &mut Splitter) -> Self {
        let mut rows: Vec<_> = sample
            .iter()
            .map(|line| splitter.split(line.text))
            .collect();
        let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
        rows.retain(|cells| count(cells, is_number) > 0);

        // Each number votes for the width of its row, so that a few lines such as `Channels,32` are
        // outvoted.
        let mut votes = BTreeMap::new();
        for cells in &rows {
            *votes.entry(cells.len()).or_insert(0) += count(cells, is_number);
        }
        let width = votes
            .into_iter()
            .max_by_key(|&(_, votes)| votes)
            .map_or(widest, |(width, _)| width);
        rows.retain(|cells| cells.len() == width);

        let is_label =
            |cell: &str| cell.is_empty() || !(is_number(cell) || number::is_missing(cell));
        let holds_labels =
            |&k: &usize| 2 * rows.iter().filter(|cells| is_label(&cells[k])).count() > rows.len();
        let last = (0..MOST_LABELS.min(width.saturating_sub(1))).rfind(holds_labels);
        Self {
            width,
            labels: last.map_or(0, |k| k + 1),
        }
    }

    /// The role of a line above the first row of data.
    pub fn role_above(&self, cells: &[Cow<'_, str>]) -> Role {
        // Between spaces, the empty cell above an index leaves no trace.
        if cells.len() + 1 == self.width && are_default_names(cells) {
            return Role::Header(0);
        }
        if cells.len() != self.width {
            return self.role_below(cells);
        }
        if self.width == 1 {
            let is_name = is_word(&cells[0]) && !cells[0].starts_with(char::is_numeric);
            return if is_name { Role::Header(0) } else { Role::Data };
        }
        // Pandas and R leave the cell above an index empty.
        let corner = cells
            .iter()
            .take(MOST_LABELS)
            .rposition(|cell| cell.is_empty())
            .map_or(0, |k| k + 1);
        let names = &cells[corner.max(self.labels)..];
        if count(names, is_word) > count(names, is_number)
            || (corner > 0 && are_default_names(names))
        {
            Role::Header(corner)
        } else if self.labels == 0 && is_word(&cells[0]) && are_default_names(&cells[1..]) {
            Role::Header(1)
        } else {
            Role::Data
        }
    }

    /// The role of a line below the first row of data, where only a line of another width can be a
    /// title.
    pub fn role_below(&self, cells: &[Cow<'_, str>]) -> Role {
        let is_prose = || count(cells, is_word) >= count(cells, is_number).max(1);
        let is_rule = || {
            cells
                .iter()
                .all(|cell| cell.len() > 2 && cell.chars().all(|c| "-=_*".contains(c)))
        };
        if cells.len() != self.width && (is_prose() || is_rule()) {
            Role::Title
        } else {
            Role::Data
        }
    }
}
