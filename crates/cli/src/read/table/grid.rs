//! The rectangle of numbers in a table.

use super::cells::Splitter;
use super::layout::{Layout, Role};
use super::marks::Marks;
use crate::read::content::Values;
use crate::read::fault::counted;
use crate::read::number::{self, Precision};
use crate::read::text::Line;
use crate::read::{Fault, limits};

/// The numbers of a table by rows. Its first row and column may yet prove to be a header and an
/// index.
#[derive(Default)]
pub struct Grid {
    pub values: Values,
    pub columns: usize,
    /// The line of each row.
    pub lines: Vec<usize>,
    /// Columns of labels, which are not among the values.
    pub labels: usize,
    /// Titles and headers.
    pub skipped: Vec<usize>,
    pub has_header: bool,
    /// The first line of a run of empty rows at the end that could be a missing matrix.
    pub empty_tail: Option<usize>,
    pub precision: Precision,
}

impl Grid {
    pub fn read<'a>(
        lines: impl Iterator<Item = Line<'a>>,
        splitter: &mut Splitter,
        mut layout: Layout,
    ) -> Result<Self, Fault> {
        let (mut grid, mut marks) = (Self::default(), Marks::default());
        let (mut header, mut empty_rows) = (None, Vec::new());
        for line in lines {
            let cells = splitter.split(line.text);
            if cells.is_empty() {
                empty_rows.push(line.number);
                continue;
            }
            let role = match header {
                // Matrices appended to a file one by one each bring their header.
                Some(text) if text == line.text => Role::Title,
                _ if grid.lines.is_empty() => layout.role_above(&cells),
                _ => layout.role_below(&cells),
            };
            if let Role::Header(corner) = role {
                (header, layout.labels) = (Some(line.text), layout.labels.max(corner));
                empty_rows.clear();
            }
            if role != Role::Data {
                grid.skipped.push(line.number);
                continue;
            }

            // Pandas writes a matrix of NaN as rows of bare separators, which must not pass for a
            // gap.
            if empty_rows.len() >= layout.width - layout.labels {
                let cause = "enough rows of empty cells begin here to be missing data; fill \
                             them in or remove them";
                return Err(Fault::on_line(empty_rows[0], cause));
            }
            empty_rows.clear();

            for (cell, column) in cells.iter().zip(1..).skip(layout.labels) {
                let refusal = || Fault::in_cell(line.number, column, grid.complaint(cell, column));
                let number = number::parse(cell).ok_or_else(refusal)?;
                marks.include(cell, &number, line.number, column)?;
                grid.precision.include(&number);
                grid.values.push(number.value);
            }
            if cells.len() != layout.width {
                let cause = format!(
                    "this row has {}, but other rows have {}; give every row the same length",
                    counted(cells.len(), "cell"),
                    layout.width
                );
                return Err(Fault::on_line(line.number, cause));
            }
            if grid.values.len() as u64 > limits::NUMBERS {
                return Err(Fault::on_line(
                    line.number,
                    format!("the limit of {} numbers is passed", limits::NUMBERS),
                ));
            }
            grid.lines.push(line.number);
        }
        if grid.lines.is_empty() {
            return Err(Fault::new("the file holds no row of numbers"));
        }
        marks.check(splitter.separator)?;
        let columns = layout.width - layout.labels;
        Ok(Self {
            columns,
            empty_tail: (empty_rows.len() >= columns).then(|| empty_rows[0]),
            labels: layout.labels,
            has_header: header.is_some(),
            ..grid
        })
    }

    fn complaint(&self, cell: &str, column: usize) -> String {
        let is_text = !number::is_missing(cell) && cell.starts_with(char::is_alphabetic);
        let advice = match (self.lines.is_empty(), column) {
            (true, 1) if is_text || cell.is_empty() => {
                ", or begin the line with # if it is a title or a header"
            }
            (true, _) if is_text => ", or remove this column if it holds text",
            _ => "",
        };
        number::complaint(cell) + advice
    }

    pub fn at(&self, row: usize, column: usize) -> num_complex::Complex64 {
        self.values.get(row * self.columns + column)
    }
}
