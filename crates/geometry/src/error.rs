//! Why a manifold could not be built, or a map on it could not be evaluated.

use core::fmt;

/// The cause of a failure in a geometry.
///
/// Variants may gain fields, so a pattern ends in `..`, and a manifold of your own makes its errors
/// with the functions below.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// No manifold has the sizes or the settings that were asked for.
    #[non_exhaustive]
    InvalidSize {
        /// What they must satisfy.
        requirement: &'static str,
    },
    /// A matrix does not have the manifold's shape.
    #[non_exhaustive]
    WrongShape {
        /// The rows and columns that the manifold's matrices have.
        expected: (usize, usize),
        /// The rows and columns that were given.
        found: (usize, usize),
    },
    /// A point of a [`Power`](crate::Power) does not have one part for each factor.
    #[non_exhaustive]
    WrongCount {
        /// The number of factors.
        expected: usize,
        /// The number of parts that were given.
        found: usize,
    },
    /// An entry is NaN or infinite, or a result overflowed.
    NotFinite,
    /// A point is further from the manifold than rounding explains.
    #[non_exhaustive]
    OffManifold {
        /// Its [defect](crate::Manifold::defect).
        defect: f64,
    },
    /// The map has no value at these arguments.
    #[non_exhaustive]
    Undefined {
        /// Which map, and why.
        reason: &'static str,
    },
    /// A decomposition failed, for another cause than a number that is not finite.
    LinearAlgebra(tangentia_linalg::Error),
}

impl Error {
    /// [`InvalidSize`](Self::InvalidSize), with what the sizes must satisfy.
    pub const fn invalid_size(requirement: &'static str) -> Self {
        Self::InvalidSize { requirement }
    }

    /// [`WrongShape`](Self::WrongShape), with the rows and columns of each shape.
    pub const fn wrong_shape(expected: (usize, usize), found: (usize, usize)) -> Self {
        Self::WrongShape { expected, found }
    }

    /// [`OffManifold`](Self::OffManifold), with the point's defect.
    pub const fn off_manifold(defect: f64) -> Self {
        Self::OffManifold { defect }
    }

    /// [`Undefined`](Self::Undefined), with the whole of its message.
    pub const fn undefined(reason: &'static str) -> Self {
        Self::Undefined { reason }
    }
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
            Self::NotFinite => f.write_str("an entry is NaN or infinite, or a result overflowed"),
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
        match cause {
            tangentia_linalg::Error::NotFinite => Self::NotFinite,
            _ => Self::LinearAlgebra(cause),
        }
    }
}
