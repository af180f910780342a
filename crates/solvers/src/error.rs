//! Why a run could not begin.

use core::convert::Infallible;
use core::fmt;

use tangentia_linesearch::InvalidOption;

/// Why a run could not begin. Once it has, its end is a [`Status`](crate::Status).
///
/// `E` is the objective's own error.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error<E = Infallible> {
    /// An option of the solver or of its line search is out of range.
    InvalidOption(InvalidOption),
    /// The start is not a point of the manifold.
    InvalidStart(tangentia_geometry::Error),
    /// The anchor of dense BFGS is not a point of the manifold.
    InvalidAnchor(tangentia_geometry::Error),
    /// The initial Hessian of dense BFGS is not a symmetric positive definite matrix of this order.
    #[non_exhaustive]
    InvalidInitialHessian {
        /// The number of rows and of columns that it must have.
        order: usize,
    },
    /// The matrix of dense BFGS would not fit its limit.
    #[non_exhaustive]
    TooLarge {
        /// The number of rows and of columns that the matrix would have.
        order: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// The cost at the start is NaN or infinite.
    CostNotFinite,
    /// The gradient at the start is NaN or infinite.
    GradientNotFinite,
    /// The objective failed at the start, or during a check of its derivatives.
    Objective(E),
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidOption(cause) => cause.fmt(f),
            Self::InvalidStart(cause) => write!(f, "the start cannot be used: {cause}"),
            Self::InvalidAnchor(cause) => write!(f, "the anchor cannot be used: {cause}"),
            Self::InvalidInitialHessian { order } => write!(
                f,
                "the initial Hessian must be a symmetric positive definite {order}×{order} matrix"
            ),
            Self::TooLarge { order, limit } => write!(
                f,
                "dense BFGS needs a {order}×{order} matrix, which is above its limit of {limit} \
                 bytes; use L-BFGS, whose memory grows only with the dimension"
            ),
            Self::CostNotFinite => {
                f.write_str("the cost at the start is NaN or infinite; start inside its domain")
            }
            Self::GradientNotFinite => f.write_str(
                "the gradient at the start is NaN or infinite; start where the cost is smooth",
            ),
            Self::Objective(cause) => write!(f, "the objective failed: {cause}"),
        }
    }
}

impl<E: fmt::Display + fmt::Debug> core::error::Error for Error<E> {}

impl<E> From<InvalidOption> for Error<E> {
    fn from(cause: InvalidOption) -> Self {
        Self::InvalidOption(cause)
    }
}

/// Refuses the option `name` unless `holds`. Write `holds` so that it is false for NaN.
pub(crate) fn require(
    name: &'static str,
    value: f64,
    holds: bool,
    requirement: &'static str,
) -> Result<(), InvalidOption> {
    if holds {
        Ok(())
    } else {
        Err(InvalidOption::new(name, value, requirement))
    }
}

pub(crate) fn require_positive(name: &'static str, value: f64) -> Result<(), InvalidOption> {
    require(name, value, is_positive(value), "positive and finite")
}

pub(crate) fn require_nonnegative(name: &'static str, value: f64) -> Result<(), InvalidOption> {
    require(
        name,
        value,
        value == 0.0 || is_positive(value),
        "zero or positive, and finite",
    )
}

/// Whether `value` is positive and finite.
pub(crate) fn is_positive(value: f64) -> bool {
    value > 0.0 && value < f64::INFINITY
}
