//! What a command expects of a file, and how an array's axes meet that.

use super::Fault;
use super::fault::counted;

/// The shape that a file should have. It also settles whether a table's first row or column is
/// data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// One or more square matrices of one size.
    Stack,
    /// One square matrix.
    Square,
    /// So many numbers, in a row or a column. They are read as a column.
    Vector(usize),
    /// One matrix with so many rows, and with so many columns if that is known.
    Matrix(usize, Option<usize>),
}

/// The lengths and strides of the axes: matrix, row, column.
pub type Axes = ([usize; 3], [usize; 3]);

impl Expected {
    /// The axes of a two-dimensional array with the given strides, if its size is the one expected.
    pub fn arrange(self, [rows, columns]: [usize; 2], [down, across]: [usize; 2]) -> Option<Axes> {
        let whole = ([1, rows, columns], [0, down, across]);
        match self {
            _ if rows == 0 || columns == 0 => None,
            Self::Stack if rows % columns == 0 => Some((
                [rows / columns, columns, columns],
                [columns * down, down, across],
            )),
            Self::Square if rows == columns => Some(whole),
            Self::Vector(length) if [rows, columns] == [length, 1] => Some(whole),
            Self::Vector(length) if [rows, columns] == [1, length] => {
                Some(([1, length, 1], [0, across, down]))
            }
            Self::Matrix(height, width)
                if rows == height && width.is_none_or(|width| width == columns) =>
            {
                Some(whole)
            }
            _ => None,
        }
    }

    /// Whether one number to a line is what is expected.
    pub fn is_column(self) -> bool {
        matches!(self, Self::Vector(2..) | Self::Matrix(_, Some(1)))
    }

    /// The error for a file that holds something else, which `found` describes.
    pub fn mismatch(self, found: &str) -> Fault {
        let needed = match self {
            Self::Stack => {
                "square matrices: a table of m·n rows and n columns, or an (m, n, n) array"
                    .to_owned()
            }
            Self::Square => {
                "one square matrix, or an edge list under a line `VERTICES EDGES`".to_owned()
            }
            Self::Vector(length) => {
                format!("{} in one row or one column", counted(length, "number"))
            }
            Self::Matrix(rows, Some(columns)) => size(rows, columns),
            Self::Matrix(rows, None) => format!("a matrix of {}", counted(rows, "row")),
        };
        Fault::new(format!("found {found}, but expected {needed}"))
    }
}

/// "2 rows and 3 columns".
pub fn size(rows: usize, columns: usize) -> String {
    format!(
        "{} and {}",
        counted(rows, "row"),
        counted(columns, "column")
    )
}
