//! Entrywise operations on views that are not one slice.

use crate::scaling::size;
use crate::{MatrixMut, MatrixRef, Real, Scalar, vector};

pub(crate) fn dot<T: Scalar>(mut a: MatrixRef<'_, T>, mut b: MatrixRef<'_, T>) -> T::Real {
    // Transposing or conjugating both changes nothing.
    if !a.layout.has_contiguous_columns() {
        (a, b) = (a.transpose(), b.transpose());
    }
    if a.conjugate {
        (a, b) = (a.conjugate(), b.conjugate());
    }
    if a.has_column_slices() && b.has_column_slices() {
        (0..a.columns()).fold(T::Real::ZERO, |sum, j| {
            sum + vector::dot(a.column(j), b.column(j))
        })
    } else {
        a.entries()
            .zip(b.entries())
            .fold(T::Real::ZERO, |sum, (x, y)| sum + (x.conj() * y).re())
    }
}

/// The norm of a matrix whose plain sum of `squares` left the safe range.
pub(crate) fn rescaled_norm<T: Scalar>(a: MatrixRef<'_, T>, squares: T::Real) -> T::Real {
    let largest = a.entries().map(size).fold(T::Real::ZERO, Real::max);
    if largest == T::Real::ZERO || !largest.is_finite() {
        return squares;
    }
    let square = |x: T| (x.re() / largest).abs_squared() + (x.im() / largest).abs_squared();
    largest * a.entries().map(square).sum::<T::Real>().sqrt()
}

pub(crate) fn add_scaled<T: Scalar>(
    mut a: MatrixMut<'_, T>,
    alpha: T::Real,
    mut b: MatrixRef<'_, T>,
) {
    if !a.layout.has_contiguous_columns() {
        (a, b) = (a.into_transpose(), b.transpose());
    }
    for j in 0..a.columns() {
        let column = a.column_mut(j);
        if b.has_column_slices() {
            vector::add_scaled(column, alpha, b.column(j));
        } else {
            column
                .iter_mut()
                .enumerate()
                .for_each(|(i, y)| *y += b.get(i, j).scale(alpha));
        }
    }
}

/// A ← (A + `sign`·Aᴴ)/2, where `sign` is ±1.
pub(crate) fn average_with_adjoint<T: Scalar>(mut a: MatrixMut<'_, T>, sign: T::Real) {
    assert!(a.rows() == a.columns(), "the matrix is not square");
    let half = T::Real::from_f64(0.5);
    for j in 0..a.columns() {
        for i in j..a.rows() {
            // Halving first cannot overflow.
            let mean = a[(i, j)].scale(half) + a[(j, i)].conj().scale(sign * half);
            a[(j, i)] = mean.conj().scale(sign);
            a[(i, j)] = mean;
        }
    }
}
