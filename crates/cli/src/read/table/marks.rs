//! Whether the points and commas inside a table's numbers can be trusted to be decimal marks.

use crate::read::Fault;
use crate::read::fault::quoted;
use crate::read::number::Number;

/// What the numbers read so far show about their decimal mark.
#[derive(Default)]
pub struct Marks {
    /// The first mark, its cell, and that cell's line and column.
    first: Option<(char, String, usize, usize)>,
    /// Whether some cell rules out that the mark separates thousands.
    is_decimal: bool,
}

impl Marks {
    /// Takes note of a cell, and refuses a second kind of mark.
    pub fn include(
        &mut self,
        cell: &str,
        number: &Number,
        line: usize,
        column: usize,
    ) -> Result<(), Fault> {
        self.is_decimal = self.is_decimal || !might_group_thousands(cell);
        match (number.mark, &self.first) {
            (Some(mark), None) => self.first = Some((mark, quoted(cell), line, column)),
            (Some(mark), Some((first, other, other_line, _))) if mark != *first => {
                let cause = format!(
                    "{} and {other} on line {other_line} have different decimal marks; \
                     use one mark throughout, and no separator between thousands",
                    quoted(cell)
                );
                return Err(Fault::in_cell(line, column, cause));
            }
            _ => {}
        }
        Ok(())
    }

    /// Refuses a table in which every mark might separate thousands, unless it is the decimal mark
    /// that goes with the table's separator: the comma with semicolons, and otherwise the point.
    pub fn check(&self, separator: char) -> Result<(), Fault> {
        match &self.first {
            Some((mark, cell, line, column))
                if !self.is_decimal && (*mark == ',') != (separator == ';') =>
            {
                let cause = format!(
                    "{cell} is ambiguous, as `{mark}` may mark decimals or thousands; \
                     remove separators between thousands, or write one number with a fourth decimal"
                );
                Err(Fault::in_cell(*line, *column, cause))
            }
            _ => Ok(()),
        }
    }
}

/// Whether a program that groups thousands could have written this whole number: `12`, or `1,234`.
fn might_group_thousands(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '\u{2212}']);
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    match unsigned.split_once(['.', ',']) {
        None => unsigned.len() <= 3 && are_digits(unsigned),
        Some((high, low)) => {
            (1..=3).contains(&high.len())
                && !high.starts_with('0')
                && low.len() == 3
                && are_digits(low)
        }
    }
}
