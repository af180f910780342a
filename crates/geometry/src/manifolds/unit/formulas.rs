//! The formulas of one sphere, on slices. Every inner product is real, so the sphere in ℂⁿ is
//! that in ℝ²ⁿ.

use tangentia_linalg::vector::norm;
use tangentia_linalg::{Real, Scalar};

use super::short::{add_scaled, dot, scale};
use crate::Error;
use crate::entries::{self, is_safe_square};
use crate::manifolds::embedded::{Kind, OUT_OF_REACH};

/// Entries are handled this many at a time, so that a second loop finds them in the nearest cache.
/// The sums of the blocks are added in `f64`.
const BLOCK: usize = 1024;

/// ξ ← ξ − ⟨x, ξ⟩ x. Qi, Gallivan and Absil (2010), section 4.2.
pub(super) fn project<T: Scalar>(x: &[T], vector: &mut [T]) {
    add_scaled(vector, -dot(x, vector), x);
}

/// Writes the projection of `euclidean`, and returns the plain sum of its squares.
pub(super) fn gradient<T: Scalar>(x: &[T], euclidean: &[T], riemannian: &mut [T]) -> T::Real {
    let (mut normal, mut squares) = (0.0, 0.0);
    for (x, g) in x.chunks(BLOCK).zip(euclidean.chunks(BLOCK)) {
        normal += dot(x, g).to_f64();
        squares += dot(g, g).to_f64();
    }
    let normal = T::Real::from_f64(normal);
    for ((r, &g), &x) in riemannian.iter_mut().zip(euclidean).zip(x) {
        *r = g - x.scale(normal);
    }
    T::Real::from_f64(squares)
}

/// Scales `y`, whose plain sum of squares is given, to unit length.
pub(super) fn normalize<T: Scalar>(y: &mut [T], mut squares: T::Real) -> Result<(), Error> {
    if !is_safe_square(squares) {
        if !y.iter().all(|y| y.is_finite()) {
            return Err(Error::NotFinite);
        }
        entries::scale_to_unit_range(y);
        squares = dot(y, y);
        if squares == T::Real::ZERO {
            return Err(Error::Undefined {
                reason: "a zero vector has no nearest unit vector",
            });
        }
    }
    scale(y, T::Real::ONE / squares.sqrt());
    Ok(())
}

/// y ← (x + η)/‖x + η‖. Qi, Gallivan and Absil (2010), section 4.2.
pub(super) fn add_and_normalize<T: Scalar>(x: &[T], step: &[T], y: &mut [T]) -> Result<(), Error> {
    let mut squares = 0.0;
    let blocks = x.chunks(BLOCK).zip(step.chunks(BLOCK));
    for ((x, step), y) in blocks.zip(y.chunks_mut(BLOCK)) {
        entries::add(x, step, y);
        squares += dot(y, y).to_f64();
    }
    let squares = T::Real::from_f64(squares);
    // The transports need the step's length.
    if !squares.is_finite() && !norm(step).is_finite() {
        return Err(Error::NotFinite);
    }
    normalize(y, squares)
}

/// y ← x cos‖η‖ + η sin‖η‖/‖η‖, scaled to unit length so that rounding errors do not add up.
pub(super) fn exp<T: Scalar>(x: &[T], step: &[T], y: &mut [T]) -> Result<(), Error> {
    let length = norm(step);
    let (cos, sinc) = (length.cos(), entries::sinc(length));
    for ((y, &x), &step) in y.iter_mut().zip(x).zip(step) {
        *y = x.scale(cos) + step.scale(sinc);
    }
    normalize(y, dot(y, y))
}

/// The step from x to y: the projection of y, scaled to the length θ for the exponential map and
/// tan θ for normalisation, where θ is the angle between them.
pub(super) fn inverse_retract<T: Scalar>(
    retraction: Kind,
    x: &[T],
    y: &[T],
    step: &mut [T],
) -> Result<(), Error> {
    let cos = dot(x, y);
    // The nearer of ±x is taken off first, so that the projection cancels no digits.
    step.copy_from_slice(y);
    add_scaled(step, -T::Real::ONE.copysign(cos), x);
    project(x, step);
    let sin = norm(step);
    let rounding = T::Real::from_f64(4.0) * T::Real::EPSILON;
    if retraction == Kind::Normalization {
        if cos <= rounding {
            return Err(OUT_OF_REACH);
        }
        scale(step, T::Real::ONE / cos);
    } else if sin > rounding {
        scale(step, sin.atan2(cos) / sin);
    } else if cos < T::Real::ZERO {
        return Err(Error::Undefined {
            reason: "the points are antipodal, so no geodesic between them is shorter than the others",
        });
    }
    Ok(())
}

/// The angle 2 arctan(‖x − y‖/‖x + y‖), which unlike arccos⟨x, y⟩ is accurate near 0 and π.
pub(super) fn angle<T: Scalar>(x: &[T], y: &[T]) -> T::Real {
    let one = T::Real::ONE;
    let half = entries::norm_of_sum(x, -one, y).atan2(entries::norm_of_sum(x, one, y));
    half + half
}

/// The reflection I − wwᵀ/(1 + σx₁) along w = x + σe₁, with σ = ±1. It maps x to −σe₁, so its
/// other columns are a frame at x.
pub(super) struct Reflection<'a, T: Scalar> {
    pub(super) x: &'a [T],
    pub(super) sign: T::Real,
}

impl<T: Scalar> Reflection<'_, T> {
    /// The multiple of w that the reflection takes from `vector`.
    fn multiple(&self, vector: &[T]) -> T::Real {
        let Self { x, sign } = *self;
        (dot(x, vector) + sign * vector[0].re()) / (T::Real::ONE + sign * x[0].re())
    }

    /// Writes all the real numbers of the reflected vector but the first, which is its normal part.
    pub(super) fn coordinates(&self, vector: &[T], coordinates: &mut [T::Real]) {
        let multiple = self.multiple(vector);
        let (imaginary, rest) = coordinates.split_at_mut(T::COMPONENTS - 1);
        imaginary.fill(vector[0].im() - multiple * self.x[0].im());
        let pairs = vector[1..].iter().zip(&self.x[1..]);
        entries::write_reals(pairs.map(|(&v, &x)| v - x.scale(multiple)), rest);
    }

    /// Writes the tangent vector that has these coordinates.
    pub(super) fn combine(&self, coordinates: &[T::Real], vector: &mut [T]) {
        let zero = T::Real::ZERO;
        let (imaginary, rest) = coordinates.split_at(T::COMPONENTS - 1);
        vector[0] = T::from_parts(zero, imaginary.first().copied().unwrap_or(zero));
        entries::read_reals(rest, &mut vector[1..]);
        let multiple = self.multiple(vector);
        add_scaled(vector, -multiple, self.x);
        vector[0] -= T::from_real(multiple * self.sign);
    }
}
