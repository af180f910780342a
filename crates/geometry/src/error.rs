//! Why a manifold could not be built, or a map on it could not be evaluated.

use core::fmt;

/// The cause of a failure in a geometry.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// No manifold has the sizes or the settings that were asked for.
    InvalidSize {
        /// What they must satisfy.
        requirement: &'static str,
    },
    /// A matrix does not have the manifold's shape.
    WrongShape {
        /// The rows and columns that the manifold's matrices have.
        expected: (usize, usize),
        /// The rows and columns that were given.
        found: (usize, usize),
    },
    /// A point of a [`Power`](crate::Power) does not have one part for each factor.
    WrongCount {
        /// The number of factors.
        expected: usize,
        /// The number of parts that were given.
        found: usize,
    },
    /// An entry is NaN or infinite, or a result overflowed.
    NotFinite,
    /// A point is further from the manifold than rounding explains.
    OffManifold {
        /// Its [defect](crate::Manifold::defect).
        defect: f64,
    },
    /// The map has no value at these arguments.
    Undefined {
        /// Which map, and why.
        reason: &'static str,
    },
    /// A decomposition failed.
    LinearAlgebra(tangentia_linalg::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidSize { requirement } => write!(f, "no such manifold: {requirement}"),
            Self::WrongShape { expected, found } => write!(
                f,
                "the matrix is {}×{}, where the manifold needs {}×{}",
                found.0, found.1, expected.0, expected.1
            ),
            Self::WrongCount { expected, found } => write!(
                f,
                "the point has {found} parts, where the manifold has {expected} factors"
            ),
            Self::NotFinite => f.write_str("an entry is NaN or infinite"),
            Self::OffManifold { defect } => write!(
                f,
                "the point is off the manifold by {defect:.1e}; `nearest` gives one that is on it"
            ),
            Self::Undefined { reason } => f.write_str(reason),
            Self::LinearAlgebra(cause) => cause.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

impl From<tangentia_linalg::Error> for Error {
    fn from(cause: tangentia_linalg::Error) -> Self {
        Self::LinearAlgebra(cause)
    }
}
