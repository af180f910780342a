//! Loops over the entries of points and tangent vectors.

use tangentia_linalg::{Real, Scalar};

/// sum ← x + y, in one pass.
pub(crate) fn add<T: Scalar>(x: &[T], y: &[T], sum: &mut [T]) {
    for ((sum, &x), &y) in sum.iter_mut().zip(x).zip(y) {
        *sum = x + y;
    }
}

/// ‖x + αy‖, free of needless overflow and underflow.
pub(crate) fn norm_of_sum<T: Scalar>(x: &[T], alpha: T::Real, y: &[T]) -> T::Real {
    let entries = x.iter().zip(y).map(|(&x, &y)| x + y.scale(alpha));
    let squares: f64 = entries.clone().map(|z| z.abs_squared().to_f64()).sum();
    let squares = T::Real::from_f64(squares);
    if is_safe_square(squares) {
        squares.sqrt()
    } else {
        entries.fold(T::Real::ZERO, |norm, z| norm.hypot(z.abs()))
    }
}

/// Whether a sum of squares has neither overflowed nor lost digits to underflow.
pub(crate) fn is_safe_square<R: Real>(squares: R) -> bool {
    squares >= R::MIN_POSITIVE / (R::EPSILON * R::EPSILON) && squares.is_finite()
}

/// Divides finite entries by their largest real or imaginary part, unless all are zero.
pub(crate) fn scale_to_unit_range<T: Scalar>(x: &mut [T]) {
    let parts = x.iter().map(|x| x.re().abs().max(x.im().abs()));
    let largest = parts.fold(T::Real::ZERO, Real::max);
    if largest > T::Real::ZERO {
        for x in x {
            *x = T::from_parts(x.re() / largest, x.im() / largest);
        }
    }
}

/// Writes each entry as one real number, or as two if it is complex.
pub(crate) fn write_reals<T: Scalar>(entries: impl Iterator<Item = T>, reals: &mut [T::Real]) {
    for (parts, entry) in reals.chunks_exact_mut(T::COMPONENTS).zip(entries) {
        parts.copy_from_slice(&[entry.re(), entry.im()][..T::COMPONENTS]);
    }
}

/// The inverse of [`write_reals`].
pub(crate) fn read_reals<T: Scalar>(reals: &[T::Real], entries: &mut [T]) {
    for (parts, entry) in reals.chunks_exact(T::COMPONENTS).zip(entries) {
        *entry = T::from_parts(parts[0], parts[T::COMPONENTS - 1]);
    }
}

/// sin t / t, and 1 at 0.
pub(crate) fn sinc<R: Real>(t: R) -> R {
    if t == R::ZERO { R::ONE } else { t.sin() / t }
}
