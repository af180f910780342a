//! The ways in which a computation can fail.

use core::fmt;

/// Why a matrix could not be decomposed, or an equation solved.
///
/// Pivots, rows and columns count from zero in the fields, and from one in the messages.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The input holds a NaN or an infinity, or the result would overflow.
    NotFinite,
    /// A Hermitian matrix has an eigenvalue that is zero or negative, to working precision.
    #[non_exhaustive]
    NotPositiveDefinite {
        /// The first pivot, or eigenvalue in ascending order, that is not positive.
        pivot: usize,
        /// The number of rows of the matrix.
        size: usize,
    },
    /// A matrix has no inverse, or lacks full rank.
    #[non_exhaustive]
    Singular {
        /// The first pivot that vanishes.
        pivot: usize,
    },
    /// An iteration reached its cap.
    NoConvergence,
    /// A matrix has the eigenvalue zero, or is real and has a negative eigenvalue.
    NoPrincipalLogarithm,
    /// A matrix has zero as a repeated eigenvalue, or is real and has a negative eigenvalue.
    NoPrincipalSquareRoot,
    /// In AX + XB = C, A and −B share an eigenvalue, to working precision.
    SharedEigenvalue,
    /// An operator that must be Hermitian is not square.
    #[non_exhaustive]
    NotSquare {
        /// Its number of rows.
        rows: usize,
        /// Its number of columns.
        columns: usize,
    },
    /// An operator differs from its adjoint.
    #[non_exhaustive]
    NotHermitian {
        /// The row and column where they differ most, if the entries are stored.
        entry: Option<(usize, usize)>,
    },
    /// An entry of a sparse matrix lies outside its shape.
    #[non_exhaustive]
    OutOfRange {
        /// The entry's row.
        row: usize,
        /// The entry's column.
        column: usize,
    },
    /// A sparse matrix has more rows than memory can index.
    TooLarge,
}

/// The errors that a [`LinearOperator`](crate::LinearOperator) of your own may need to return.
impl Error {
    /// An [`Error::NotSquare`].
    pub const fn not_square(rows: usize, columns: usize) -> Self {
        Self::NotSquare { rows, columns }
    }

    /// An [`Error::NotHermitian`].
    pub const fn not_hermitian(entry: Option<(usize, usize)>) -> Self {
        Self::NotHermitian { entry }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotFinite => {
                f.write_str("the matrix holds a NaN or an infinity, or the result overflows")
            }
            Self::NotPositiveDefinite { pivot, size } => write!(
                f,
                "the matrix is not positive definite (pivot {} of {size})",
                pivot + 1
            ),
            Self::Singular { pivot } => {
                write!(f, "the matrix is singular (pivot {} vanishes)", pivot + 1)
            }
            Self::NoConvergence => f.write_str("the iteration did not converge within its cap"),
            Self::NoPrincipalLogarithm => f.write_str(
                "the matrix has no principal logarithm: an eigenvalue is zero, or is negative \
                 and needs complex entries",
            ),
            Self::NoPrincipalSquareRoot => f.write_str(
                "the matrix has no principal square root: zero is a repeated eigenvalue, or an \
                 eigenvalue is negative and needs complex entries",
            ),
            Self::SharedEigenvalue => {
                f.write_str("AX + XB = C has no unique solution: A and −B share an eigenvalue")
            }
            Self::NotSquare { rows, columns } => {
                write!(f, "the matrix is {rows}×{columns}, but must be square")
            }
            Self::NotHermitian { entry } => {
                f.write_str("the matrix is not symmetric (Hermitian)")?;
                if let Some((row, column)) = entry {
                    let (i, j) = (row + 1, column + 1);
                    write!(f, ": entries ({i}, {j}) and ({j}, {i}) do not match")?;
                }
                f.write_str("; average it with its adjoint")
            }
            Self::OutOfRange { row, column } => {
                let (i, j) = (row as u128 + 1, column as u128 + 1);
                write!(
                    f,
                    "entry ({i}, {j}), counting from 1, is outside the matrix"
                )
            }
            Self::TooLarge => f.write_str("the matrix has too many rows to fit in memory"),
        }
    }
}

impl core::error::Error for Error {}
