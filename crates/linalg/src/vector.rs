//! Operations on slices, seen as vectors.

use crate::{Real, Scalar};

/// The real inner product Re(xᴴy).
///
/// # Panics
/// If the lengths differ.
pub fn dot<T: Scalar>(x: &[T], y: &[T]) -> T::Real {
    inner(x, y).re()
}

/// The complex inner product xᴴy.
///
/// # Panics
/// If the lengths differ.
pub fn inner<T: Scalar>(x: &[T], y: &[T]) -> T {
    assert_eq!(x.len(), y.len(), "the vectors differ in length");
    x.iter()
        .zip(y)
        .fold(T::ZERO, |s, (&x, &y)| s + x.conj() * y)
}

/// y ← y + αx, for a real α.
///
/// # Panics
/// If the lengths differ.
pub fn add_scaled<T: Scalar>(y: &mut [T], alpha: T::Real, x: &[T]) {
    add_multiple(y, T::from_real(alpha), x);
}

/// y ← y + αx, for an α that may be complex.
///
/// # Panics
/// If the lengths differ.
pub fn add_multiple<T: Scalar>(y: &mut [T], alpha: T, x: &[T]) {
    assert_eq!(x.len(), y.len(), "the vectors differ in length");
    y.iter_mut().zip(x).for_each(|(y, &x)| *y += alpha * x);
}

/// x ← αx.
pub fn scale<T: Scalar>(x: &mut [T], alpha: T::Real) {
    x.iter_mut().for_each(|x| *x = x.scale(alpha));
}

/// The Euclidean norm, free of needless overflow and underflow.
pub fn norm<T: Scalar>(x: &[T]) -> T::Real {
    norm_from_squares(dot(x, x), x.iter().copied())
}

/// The root of a plain sum of squares, or, if that sum left the safe range, of a scaled one.
pub(crate) fn norm_from_squares<T: Scalar>(
    squares: T::Real,
    entries: impl Iterator<Item = T> + Clone,
) -> T::Real {
    // Above this level, squares that underflowed are far below the sum's rounding error.
    let safe = T::Real::MIN_POSITIVE / (T::Real::EPSILON * T::Real::EPSILON);
    if squares >= safe && squares.is_finite() {
        return squares.sqrt();
    }
    let parts = entries.flat_map(|x| [x.re().abs(), x.im().abs()]);
    let largest = parts.clone().fold(T::Real::ZERO, Real::max);
    if largest == T::Real::ZERO || !largest.is_finite() {
        return squares;
    }
    let scaled: T::Real = parts.map(|x| (x / largest).abs_squared()).sum();
    largest * scaled.sqrt()
}
