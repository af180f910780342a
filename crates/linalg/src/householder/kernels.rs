//! The loops that make and apply one reflector.

use crate::simd::{Factor, InnerProduct, Vector, for_each_vector};
use crate::vector::kernels::{add_multiple, dot};
use crate::{MatrixMut, Real, Scalar, scaling, vector};

#[inline(always)]
pub(crate) fn make<T: Scalar, V: Vector<T>>(x: &mut [T]) -> (T, T::Real) {
    let (alpha, tail) = (x[0], &mut x[1..]);
    let tail_squares = dot::<T, V>(tail, tail);
    if tail_squares == T::Real::ZERO
        && alpha.im() == T::Real::ZERO
        && tail.iter().all(|&x| x == T::ZERO)
    {
        return (T::ZERO, alpha.re());
    }
    let squares = alpha.abs_squared() + tail_squares;
    if !scaling::is_safe(squares) {
        return make_rescaled(x);
    }
    // The sign opposite to α's keeps α − β free of cancellation.
    let beta = -squares.sqrt().copysign(alpha.re());
    let tau = T::ONE - T::from_parts(alpha.re() / beta, alpha.im() / beta);
    // The tail is divided by α − β = −τβ, where 1 ≤ |τ| ≤ 2.
    let factor = Factor::<T, V>::new(if const { T::COMPONENTS == 1 } {
        T::ONE / (alpha - T::from_real(beta))
    } else {
        tau.conj().scale(-T::Real::ONE / (beta * tau.abs_squared()))
    });
    for_each_vector!(V, lanes in 0, tail.len() => {
        factor.times(V::load(&tail[lanes()])).store(&mut tail[lanes()]);
    });
    x[0] = T::from_real(beta);
    (tau, beta)
}

/// The reflector of a nonzero `x` whose squares overflow or underflow is that of a multiple.
#[cold]
#[inline(never)]
fn make_rescaled<T: Scalar>(x: &mut [T]) -> (T, T::Real) {
    if !x.iter().all(|x| x.is_finite()) {
        x[0] = T::from_real(T::Real::NAN);
        return (x[0], T::Real::NAN);
    }
    let factor = scaling::factor(vector::norm(x));
    vector::scale(x, factor);
    let (tau, beta) = super::make(x);
    x[0] = T::from_real(beta / factor);
    (tau, beta / factor)
}

#[inline(always)]
pub(crate) fn apply_left<T: Scalar, V: Vector<T>>(tau: T, tail: &[T], a: &mut MatrixMut<'_, T>) {
    let (rows, columns) = a.shape();
    assert!(rows == tail.len() + 1);
    // Four columns share each load of v, and their sums hide each other's latency.
    for j in (0..columns - columns % 4).step_by(4) {
        reflect::<T, V, 4>(tau, tail, a.block_mut(0, j, rows, 4).into_columns());
    }
    for j in columns - columns % 4..columns {
        let column = a.column_mut(j);
        if rows <= 8 * V::LANES {
            reflect::<T, V, 1>(tau, tail, [column]);
        } else {
            let weight = tau * (column[0] + vector::inner(tail, &column[1..]));
            column[0] -= weight;
            vector::add_multiple(&mut column[1..], -weight, tail);
        }
    }
}

/// x ← x − τ(vᴴx)v for each of `N` columns.
#[inline(always)]
fn reflect<T: Scalar, V: Vector<T>, const N: usize>(tau: T, tail: &[T], columns: [&mut [T]; N]) {
    let mut sums = [InnerProduct::<T, V>::new(); N];
    for_each_vector!(V, lanes in 0, tail.len() => {
        let v = V::load(&tail[lanes()]);
        for k in 0..N {
            sums[k].add(v, V::load(&columns[k][1..][lanes()]));
        }
    });
    let mut weights = [T::ZERO; N];
    for k in 0..N {
        weights[k] = tau * (columns[k][0] + sums[k].total());
    }
    // Loads come before stores, since a masked store holds up a load from just beyond its end.
    for_each_vector!(V, lanes in 0, tail.len() => {
        let v = V::load(&tail[lanes()]);
        let mut results = [v; N];
        for k in 0..N {
            results[k] = Factor::new(weights[k]).subtract_from(V::load(&columns[k][1..][lanes()]), v);
        }
        for k in 0..N {
            results[k].store(&mut columns[k][1..][lanes()]);
        }
    });
    for k in 0..N {
        columns[k][0] -= weights[k];
    }
}

/// The same for a few rows, one entry at a time.
#[inline]
pub(crate) fn apply_left_tiny<T: Scalar>(tau: T, tail: &[T], mut a: MatrixMut<'_, T>) {
    assert!(a.rows() == tail.len() + 1);
    for j in 0..a.columns() {
        let (head, rest) = a.column_mut(j).split_at_mut(1);
        let weight = tau
            * tail
                .iter()
                .zip(&*rest)
                .fold(head[0], |sum, (v, &x)| sum + v.conj() * x);
        head[0] -= weight;
        rest.iter_mut()
            .zip(tail)
            .for_each(|(x, &v)| *x -= weight * v);
    }
}

#[inline(always)]
pub(crate) fn apply_right<T: Scalar, V: Vector<T>>(
    tau: T,
    tail: &[T],
    mut a: MatrixMut<'_, T>,
    work: &mut [T],
) {
    assert!(a.columns() == tail.len() + 1);
    let work = &mut work[..a.rows()];
    work.copy_from_slice(a.column(0));
    for (j, &v) in tail.iter().enumerate() {
        add_multiple::<T, V>(work, v, a.column(j + 1));
    }
    for (j, &v) in [T::ONE].iter().chain(tail).enumerate() {
        add_multiple::<T, V>(a.column_mut(j), -tau * v.conj(), work);
    }
}
