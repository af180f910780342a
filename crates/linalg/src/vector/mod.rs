//! Operations on slices, seen as vectors.

pub(crate) mod kernels;

use crate::{MatrixRef, Scalar, compiled};

/// The real inner product Re(xᴴy).
///
/// # Panics
/// If the lengths differ.
#[inline]
pub fn dot<T: Scalar>(x: &[T], y: &[T]) -> T::Real {
    compiled::dot(x, y)
}

/// The complex inner product xᴴy.
///
/// # Panics
/// If the lengths differ.
#[inline]
pub fn inner<T: Scalar>(x: &[T], y: &[T]) -> T {
    compiled::inner(x, y)
}

/// y ← y + αx, for a real α.
///
/// # Panics
/// If the lengths differ.
#[inline]
pub fn add_scaled<T: Scalar>(y: &mut [T], alpha: T::Real, x: &[T]) {
    compiled::add_scaled(y, alpha, x);
}

/// y ← y + αx, for an α that may be complex.
///
/// # Panics
/// If the lengths differ.
#[inline]
pub fn add_multiple<T: Scalar>(y: &mut [T], alpha: T, x: &[T]) {
    compiled::add_multiple(y, alpha, x);
}

/// x ← αx.
#[inline]
pub fn scale<T: Scalar>(x: &mut [T], alpha: T::Real) {
    compiled::scale(x, alpha);
}

/// The Euclidean norm, free of needless overflow and underflow.
#[inline]
pub fn norm<T: Scalar>(x: &[T]) -> T::Real {
    MatrixRef::from_column_major(x.len(), 1, x).norm()
}
