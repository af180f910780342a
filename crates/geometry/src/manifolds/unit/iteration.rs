//! The inverse of a projection between two tangent spaces, where no closed form gives it.

use tangentia_linalg::{Matrix, Real, Scalar};

use crate::Error;
use crate::manifolds::embedded::{SINGULAR_TRANSPORT, TangentSpace};

/// Conjugate gradients gain a factor (κ − 1)/(κ + 1) in each iteration, so this many reach the
/// rounding level of `f64` for a transport whose condition number κ is up to 25.
const MOST_ITERATIONS: usize = 500;

/// Replaces ζ, tangent at `to`, by the ξ tangent at `from` for which Tξ = ζ. Here Tξ is the
/// projection of Sξ, for a self-adjoint S, and `add_scaled(sum, α, z)` adds αSz to the sum.
///
/// The method is conjugate gradients on TTᵀw = ζ, carrying ξ = Tᵀw in place of w.
pub(super) fn solve_projected<T: Scalar>(
    [from, to]: [&impl TangentSpace<T>; 2],
    add_scaled: impl Fn(&mut Matrix<T>, T::Real, &Matrix<T>),
    [residual, direction]: &mut [Matrix<T>; 2],
    vector: &mut Matrix<T>,
) -> Result<(), Error> {
    let (one, length) = (T::Real::ONE, vector.norm());
    if length < T::Real::MIN_POSITIVE {
        from.project(vector);
        return Ok(());
    }
    residual.copy_from(&*vector);
    residual.scale(one / length);
    to.project(residual);
    vector.fill(T::ZERO);
    direction.fill(T::ZERO);
    let mut last_square = one;
    for _ in 0..MOST_ITERATIONS {
        let square = residual.dot(&*residual);
        if square.sqrt() <= T::Real::EPSILON {
            vector.scale(length);
            return Ok(());
        }
        direction.scale(square / last_square);
        add_scaled(direction, one, residual);
        from.project(direction);
        let alpha = square / direction.dot(&*direction);
        vector.add_scaled(alpha, &*direction);
        // A solution of this size has no right digit.
        let bounded = T::Real::from_f64(8.0) * T::Real::EPSILON * vector.norm() < one;
        if !bounded {
            break;
        }
        add_scaled(residual, -alpha, direction);
        // The first projection leaves an error in proportion to the last residual, not to this one.
        to.project(residual);
        to.project(residual);
        last_square = square;
    }
    Err(SINGULAR_TRANSPORT)
}
