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
pub(crate) fn apply_left<T: Scalar, V: Vector<T>>(tau: T, tail: &[T], mut a: MatrixMut<'_, T>) {
    let (rows, columns) = a.shape();
    assert!(rows == tail.len() + 1);
    let mut j = 0;
    // Four columns share each load of v, and their sums hide each other's latency.
    while j + 4 <= columns {
        let group = a.block_mut(0, j, rows, 4).into_columns::<4>();
        let mut sums = [InnerProduct::<T, V>::new(); 4];
        for_each_vector!(V, lanes in 0, tail.len() => {
            let v = V::load(&tail[lanes()]);
            for k in 0..4 {
                sums[k].add(v, V::load(&group[k][1..][lanes()]));
            }
        });
        let mut weights = [Factor::<T, V>::new(T::ZERO); 4];
        for k in 0..4 {
            let weight = tau * (group[k][0] + sums[k].total());
            group[k][0] -= weight;
            weights[k] = Factor::new(weight);
        }
        for_each_vector!(V, lanes in 0, tail.len() => {
            let v = V::load(&tail[lanes()]);
            let mut results = [v; 4];
            for k in 0..4 {
                results[k] = weights[k].subtract_from(V::load(&group[k][1..][lanes()]), v);
            }
            for k in 0..4 {
                results[k].store(&mut group[k][1..][lanes()]);
            }
        });
        j += 4;
    }
    for j in j..columns {
        let (head, rest) = a.column_mut(j).split_at_mut(1);
        let weight = tau * (head[0] + vector::inner(tail, rest));
        head[0] -= weight;
        vector::add_multiple(rest, -weight, tail);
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
