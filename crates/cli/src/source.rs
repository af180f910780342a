//! From the library's errors back to a place in the file.

use std::path::Path;

use tangentia_problems::Error;

use crate::failure::Failure;
use crate::read::Origin;

/// What is kept of a file once its numbers have been handed on.
pub struct Source<'a> {
    pub path: &'a Path,
    /// The relative precision with which its numbers were stored.
    pub epsilon: f64,
    /// The rows of each matrix.
    pub rows: usize,
    pub origin: Origin,
}

impl Source<'_> {
    /// The library's complaint about this file's numbers, with their place in it and the flag that
    /// helps.
    pub fn blame(&self, error: &Error) -> Failure {
        let line = |matrix: usize, row: usize| self.origin.lines.get(matrix * self.rows + row);
        let on_line = |line: &usize| format!("line {line}: ");
        let (place, remedy) = match *error {
            Error::NotFinite {
                matrix,
                entry: Some((row, column)),
                ..
            }
            | Error::NotHermitian {
                matrix,
                entry: Some((row, column)),
                ..
            } => {
                let column = self.origin.index_columns + column + 1;
                (
                    line(matrix.unwrap_or(0), row)
                        .map(|line| format!("line {line}, column {column}: ")),
                    "",
                )
            }
            Error::NotPositiveDefinite { matrix, .. } | Error::Singular { matrix, .. } => {
                (line(matrix, 0).map(on_line), ", as with --shrink 0.01")
            }
            _ => (None, ""),
        };
        let remarks: String = self
            .origin
            .remarks
            .iter()
            .map(|remark| format!(" ({remark})"))
            .collect();
        Failure::of_file(
            self.path,
            format_args!("{}{error}{remedy}{remarks}", place.unwrap_or_default()),
        )
    }
}
