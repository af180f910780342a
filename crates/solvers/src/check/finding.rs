//! What a check of a derivative found.

use core::fmt;

/// What [`check_gradient`](crate::check_gradient) or [`check_hessian`](crate::check_hessian) found.
/// It prints as a sentence that says what to look for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub enum Check {
    /// The derivative agrees with differences of the cost.
    #[non_exhaustive]
    Correct {
        /// The relative difference between the two.
        error: f64,
    },
    /// The derivative is a multiple of the true one.
    #[non_exhaustive]
    Multiple {
        /// That multiple: −1 for a wrong sign, 0.5 for a missing factor of two.
        factor: f64,
    },
    /// The derivative disagrees with differences of the cost in some other way.
    #[non_exhaustive]
    Wrong {
        /// The relative difference between the two.
        error: f64,
    },
    /// A Riemannian derivative does not lie in the tangent space.
    #[non_exhaustive]
    NotTangent {
        /// The size of its normal part, relative to the whole.
        defect: f64,
    },
    /// The Hessian is not self-adjoint.
    #[non_exhaustive]
    NotSymmetric {
        /// The relative difference between ⟨u, Hv⟩ and ⟨Hu, v⟩.
        defect: f64,
    },
    /// The objective has no Hessian.
    Absent,
    /// The derivative here is too small for differences of the cost to show it.
    Inconclusive,
}

impl Check {
    /// Whether this is [`Correct`](Self::Correct).
    pub fn is_correct(self) -> bool {
        matches!(self, Self::Correct { .. })
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Correct { error } => {
                write!(
                    f,
                    "the derivative agrees with differences of the cost, to {error:.1e}"
                )
            }
            Self::Multiple { factor } if (factor + 1.0).abs() < 1e-3 => {
                f.write_str("the derivative has the wrong sign: it is -1 times the true one")
            }
            Self::Multiple { factor } => write!(
                f,
                "the derivative is {factor:.4} times the true one: multiply it by {:.4}",
                1.0 / factor
            ),
            Self::Wrong { error } => write!(
                f,
                "the derivative differs from differences of the cost by {error:.1e} of its size, \
                 and not by a factor: look for a missing term, transpose or conjugate"
            ),
            Self::NotTangent { defect } => write!(
                f,
                "{defect:.1e} of the derivative lies outside the tangent space: project it, or \
                 give the Euclidean derivative and let the geometry convert it"
            ),
            Self::NotSymmetric { defect } => write!(
                f,
                "the Hessian is not self-adjoint, by {defect:.1e} of its size: look for a missing \
                 term, transpose or conjugate"
            ),
            Self::Absent => f.write_str("the objective has no Hessian to check"),
            Self::Inconclusive => f.write_str(
                "differences of the cost cannot resolve the derivative here: check at a random \
                 point, where the cost is smooth and not stationary",
            ),
        }
    }
}
