//! Why a problem was refused.

use core::fmt;

use tangentia_linesearch::InvalidOption;

/// Why a problem was refused. Once a solve has begun, its end is a status in its report.
///
/// Matrices, rows and columns count from zero in the fields, and from one in the messages. A field
/// `matrix` that is `None` means the problem's only matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// There is nothing to work on.
    #[non_exhaustive]
    Empty {
        /// What is missing.
        what: &'static str,
    },
    /// A matrix that must be square is not.
    #[non_exhaustive]
    NotSquare {
        /// Which matrix.
        matrix: Option<usize>,
        /// Its number of rows.
        rows: usize,
        /// Its number of columns.
        columns: usize,
    },
    /// A matrix differs in shape from those before it.
    #[non_exhaustive]
    WrongShape {
        /// Which matrix.
        matrix: usize,
        /// The rows and columns of the others.
        expected: (usize, usize),
        /// Its own rows and columns.
        found: (usize, usize),
    },
    /// A matrix holds a NaN or an infinity, or is so large that its norm overflows.
    #[non_exhaustive]
    NotFinite {
        /// Which matrix.
        matrix: Option<usize>,
        /// The row and the column, if one entry is known to be at fault.
        entry: Option<(usize, usize)>,
    },
    /// A matrix is further from symmetric, or Hermitian, than rounding explains.
    #[non_exhaustive]
    NotHermitian {
        /// Which matrix.
        matrix: Option<usize>,
        /// The row and the column of an entry that differs from its mirror image, if entries are
        /// stored.
        entry: Option<(usize, usize)>,
    },
    /// A matrix has no Cholesky factor.
    #[non_exhaustive]
    NotPositiveDefinite {
        /// Which matrix.
        matrix: usize,
        /// The first pivot that is not positive.
        pivot: usize,
        /// The number of rows of the matrix.
        size: usize,
    },
    /// A matrix has a Cholesky factor, but rounding its entries could make it singular.
    #[non_exhaustive]
    Singular {
        /// Which matrix.
        matrix: usize,
    },
    /// There is not one weight to each matrix or point.
    #[non_exhaustive]
    WeightCount {
        /// The number of matrices or points.
        expected: usize,
        /// The number of weights.
        found: usize,
    },
    /// A weight is negative, NaN or infinite.
    #[non_exhaustive]
    InvalidWeight {
        /// The matrix or point that it belongs to.
        index: usize,
        /// The weight.
        value: f64,
    },
    /// Every weight is zero.
    ZeroWeights,
    /// A number of columns, vectors or points is out of range.
    #[non_exhaustive]
    InvalidCount {
        /// What is counted.
        name: &'static str,
        /// The number that was asked for.
        value: usize,
        /// The least that it may be.
        least: usize,
        /// The most that it may be.
        most: usize,
    },
    /// A real parameter is out of range.
    InvalidOption(InvalidOption),
    /// A point to be averaged is not on the manifold.
    #[non_exhaustive]
    InvalidPoint {
        /// Which point.
        index: usize,
        /// What is wrong with it.
        cause: tangentia_geometry::Error,
    },
    /// The memory that the problem needs cannot be had.
    TooLarge,
    /// A name is not that of a [`Method`](crate::Method).
    UnknownMethod,
    /// The solver refused its start or an option.
    Solver(tangentia_solvers::Error),
    /// The manifold could not be built, or a decomposition failed.
    Geometry(tangentia_geometry::Error),
}

/// "matrix 3", or "the matrix".
struct Named(Option<usize>);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(index) => write!(f, "matrix {}", index + 1),
            None => f.write_str("the matrix"),
        }
    }
}

const SHRINK: &str = "it may have fewer samples than channels: shrink it toward the identity";

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Empty { what } => write!(f, "there are no {what}; give at least one"),
            Self::NotSquare {
                matrix,
                rows,
                columns,
            } => {
                write!(
                    f,
                    "{} is {rows}×{columns}, but must be square",
                    Named(matrix)
                )
            }
            Self::WrongShape {
                matrix,
                expected: (m, n),
                found: (rows, columns),
            } => {
                let name = Named(Some(matrix));
                write!(
                    f,
                    "{name} is {rows}×{columns}, but must be {m}×{n} like those before it"
                )
            }
            Self::NotFinite {
                matrix,
                entry: Some((row, column)),
            } => {
                let (name, i, j) = (Named(matrix), row + 1, column + 1);
                write!(
                    f,
                    "{name} has a NaN or an infinity in row {i}, column {j}; replace it"
                )
            }
            Self::NotFinite {
                matrix,
                entry: None,
            } => write!(
                f,
                "{} has a NaN or an infinity, or its norm overflows; replace the entry, or scale \
                 the data down",
                Named(matrix)
            ),
            Self::NotHermitian { matrix, entry } => {
                write!(f, "{} is not symmetric or Hermitian", Named(matrix))?;
                if let Some((i, j)) = entry.map(|(row, column)| (row + 1, column + 1)) {
                    write!(
                        f,
                        ": entry ({i}, {j}) is not the mirror image of ({j}, {i})"
                    )?;
                }
                f.write_str("; give both triangles, or average it with its transpose")
            }
            Self::NotPositiveDefinite {
                matrix,
                pivot,
                size,
            } => {
                let (name, pivot) = (Named(Some(matrix)), pivot + 1);
                write!(
                    f,
                    "{name} is not positive definite (pivot {pivot} of {size}); {SHRINK}"
                )
            }
            Self::Singular { matrix } => {
                let name = Named(Some(matrix));
                write!(
                    f,
                    "{name} is not positive definite beyond its rounding errors; {SHRINK}"
                )
            }
            Self::WeightCount { expected, found } => {
                write!(
                    f,
                    "there are {found} weights, but must be {expected}: one to each matrix or point"
                )
            }
            Self::InvalidWeight { index, value } => {
                write!(
                    f,
                    "weight {} is {value}, but must be finite and not negative",
                    index + 1
                )
            }
            Self::ZeroWeights => f.write_str("every weight is zero; at least one must be positive"),
            Self::InvalidCount {
                name,
                value,
                least,
                most: usize::MAX,
            } => {
                write!(f, "{name} is {value}, but must be at least {least}")
            }
            Self::InvalidCount {
                name,
                value,
                least,
                most,
            } => {
                write!(f, "{name} is {value}, but must be from {least} to {most}")
            }
            Self::InvalidOption(cause) => cause.fmt(f),
            Self::InvalidPoint { index, cause } => {
                write!(f, "point {} cannot be used: {cause}", index + 1)
            }
            Self::TooLarge => {
                f.write_str("the problem does not fit in memory; ask for a smaller one")
            }
            Self::UnknownMethod => {
                f.write_str("there is no such solver; choose from")?;
                let separators = core::iter::once("").chain(core::iter::repeat(","));
                separators
                    .zip(crate::Method::ALL)
                    .try_for_each(|(s, name)| write!(f, "{s} {name}"))
            }
            Self::Solver(cause) => cause.fmt(f),
            Self::Geometry(cause) => cause.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

impl From<tangentia_solvers::Error> for Error {
    fn from(cause: tangentia_solvers::Error) -> Self {
        Self::Solver(cause)
    }
}

impl From<tangentia_geometry::Error> for Error {
    fn from(cause: tangentia_geometry::Error) -> Self {
        Self::Geometry(cause)
    }
}

impl From<tangentia_linalg::Error> for Error {
    fn from(cause: tangentia_linalg::Error) -> Self {
        Self::Geometry(cause.into())
    }
}
