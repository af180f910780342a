//! Exact scaling by powers of two, which keeps an iteration away from overflow and underflow.

use crate::{Error, MatrixRef, Real, Scalar, vector};

/// The larger modulus of the real and imaginary parts: within √2 of the modulus, and cheaper.
#[inline]
pub(crate) fn size<T: Scalar>(x: T) -> T::Real {
    if T::COMPONENTS == 1 {
        x.abs()
    } else {
        x.re().abs().max(x.im().abs())
    }
}

/// The largest [`size`] of any entry.
pub(crate) fn largest<T: Scalar>(x: &[T]) -> T::Real {
    x.iter().fold(T::Real::ZERO, |most, &x| most.max(size(x)))
}

/// Divides `x` by the power of two that leaves it a norm of order 1, and returns that unit.
pub(crate) fn normalize<T: Scalar>(x: &mut [T]) -> Result<T::Real, Error> {
    let mut norm = vector::norm(x);
    if !norm.is_finite() {
        check_finite(x)?;
        norm = largest(x);
    }
    let unit = T::Real::from_f64(libm::ldexp(0.5, libm::frexp(norm.to_f64()).1));
    // The reciprocal of a subnormal unit would overflow.
    let normal = unit.max(T::Real::MIN_POSITIVE);
    vector::scale(x, T::Real::ONE / normal);
    if unit < normal {
        vector::scale(x, normal / unit);
    }
    Ok(unit)
}

/// Fails on a NaN or an infinity.
pub(crate) fn check_finite<T: Scalar>(x: &[T]) -> Result<(), Error> {
    if MatrixRef::from_column_major(x.len(), 1, x).is_finite() {
        Ok(())
    } else {
        Err(Error::NotFinite)
    }
}

/// Whether a sum of squares is finite, and so large that any square lost to underflow is far below
/// its rounding error.
#[inline(always)]
pub(crate) fn is_safe<R: Real>(squares: R) -> bool {
    squares >= R::MIN_POSITIVE / (R::EPSILON * R::EPSILON) && squares <= R::MAX
}

/// A power of two that takes `norm` to about √MAX/256, or as near as a normal number can.
///
/// Squares then cannot overflow, and the whole range below is left for small entries. An infinite
/// `norm` stands for one that overflowed although its entries are finite.
#[inline]
pub(crate) fn factor<R: Real>(norm: R) -> R {
    let exponent = |x: R| (x.to_f64().to_bits() >> 52) as i64 - 1023;
    let top = exponent(R::MAX);
    let target = if norm.is_finite() {
        top / 2 - 8
    } else {
        top / 2 - 32
    };
    let shift = (target - exponent(norm.abs().min(R::MAX))).min(top - 1);
    R::from_f64(f64::from_bits(((shift + 1023) as u64) << 52))
}
