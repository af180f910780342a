//! Householder reflectors H = I − τvvᴴ, where v = (1, tail).
//!
//! Golub and Van Loan (2013), section 5.1; the complex form is that of Lehoucq (1996).

pub(crate) mod kernels;
pub(crate) mod sequence;

pub(crate) use sequence::{Mode, Reflectors, is_small};

use crate::simd::{OneLane, is_tiny};
use crate::{MatrixMut, Scalar, compiled};

/// Finds the reflector with Hᴴx = βe₁ for a real β, and returns (τ, β).
///
/// `x[1..]` becomes the tail of v, and `x[0]` becomes β. `x` must not be empty.
#[inline]
pub(crate) fn make<T: Scalar>(x: &mut [T]) -> (T, T::Real) {
    if const { T::COMPONENTS == 1 } && is_tiny::<T>(x.len()) {
        return kernels::make::<T, OneLane<T>>(x);
    }
    compiled::make_reflector(x)
}

/// A ← HA, where the columns of A are slices. Pass the conjugate of τ for HᴴA.
#[inline]
pub(crate) fn apply_left<T: Scalar>(tau: T, tail: &[T], mut a: MatrixMut<'_, T>) {
    // The last reflector of a real matrix is always the identity.
    if tau == T::ZERO {
        return;
    }
    if is_tiny::<T>(a.rows()) {
        return kernels::apply_left_tiny(tau, tail, a);
    }
    compiled::reflect_left(tau, tail, &mut a);
}

/// A ← AH, where the columns of A are slices. `work` has at least as many entries as A has rows.
#[inline]
pub(crate) fn apply_right<T: Scalar>(tau: T, tail: &[T], a: MatrixMut<'_, T>, work: &mut [T]) {
    compiled::reflect_right(tau, tail, a, work);
}
