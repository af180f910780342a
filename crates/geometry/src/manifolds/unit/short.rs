//! Vector operations that handle a short column in place, since calling a vector kernel costs more
//! than the work on it.

use tangentia_linalg::{Scalar, vector};

/// The longest column that takes a plain loop.
const LONGEST: usize = 16;

#[inline]
pub(super) fn dot<T: Scalar>(x: &[T], y: &[T]) -> T::Real {
    if x.len() > LONGEST {
        return vector::dot(x, y);
    }
    x.iter().zip(y).map(|(x, &y)| (x.conj() * y).re()).sum()
}

#[inline]
pub(super) fn add_scaled<T: Scalar>(y: &mut [T], alpha: T::Real, x: &[T]) {
    if y.len() > LONGEST {
        return vector::add_scaled(y, alpha, x);
    }
    y.iter_mut().zip(x).for_each(|(y, x)| *y += x.scale(alpha));
}

#[inline]
pub(super) fn scale<T: Scalar>(x: &mut [T], alpha: T::Real) {
    if x.len() > LONGEST {
        return vector::scale(x, alpha);
    }
    x.iter_mut().for_each(|x| *x = x.scale(alpha));
}
