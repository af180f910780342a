//! The ways in which a computation can fail.

use core::fmt;

/// Why a matrix could not be decomposed, or an equation solved.
///
/// Pivots count from zero in the fields, and from one in the messages.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The input holds a NaN or an infinity, or the result would overflow.
    NotFinite,
    /// A Hermitian matrix has an eigenvalue that is zero or negative, to working precision.
    NotPositiveDefinite {
        /// The first pivot, or eigenvalue in ascending order, that is not positive.
        pivot: usize,
        /// The number of rows of the matrix.
        size: usize,
    },
    /// A matrix has no inverse, or lacks full rank.
    Singular {
        /// The first pivot that vanishes.
        pivot: usize,
    },
    /// An iteration reached its cap.
    NoConvergence,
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
        }
    }
}

impl core::error::Error for Error {}
