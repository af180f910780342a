//! Householder reflectors H = I − τvvᴴ, where v = (1, tail).
//!
//! Golub and Van Loan (2013), section 5.1; the complex form is that of Lehoucq (1996).

use crate::{MatrixMut, Real, Scalar, vector};

/// Finds the reflector with Hᴴx = βe₁ for a real β, and returns (τ, β).
///
/// `x[1..]` becomes the tail of v, and `x[0]` becomes β. `x` must not be empty.
pub(crate) fn make<T: Scalar>(x: &mut [T]) -> (T, T::Real) {
    let tail_norm = vector::norm(&x[1..]);
    let alpha = x[0];
    if tail_norm == T::Real::ZERO && alpha.im() == T::Real::ZERO {
        return (T::ZERO, alpha.re());
    }
    let norm = alpha.abs().hypot(tail_norm);
    if norm < T::Real::MIN_POSITIVE {
        // A subnormal norm has too few digits to make H unitary.
        let down = T::Real::EPSILON * T::Real::EPSILON;
        vector::scale(x, T::Real::ONE / down);
        let (tau, beta) = make(x);
        x[0] = T::from_real(beta * down);
        return (tau, beta * down);
    }
    // The sign opposite to α's keeps α − β free of cancellation.
    let beta = -norm.copysign(alpha.re());
    let tau = T::ONE - T::from_parts(alpha.re() / beta, alpha.im() / beta);
    // 1/(α − β) = −1/(τβ), where 1 ≤ |τ| ≤ 2.
    let factor = (T::ONE / tau).scale(-T::Real::ONE / beta);
    x[1..].iter_mut().for_each(|x| *x *= factor);
    x[0] = T::from_real(beta);
    (tau, beta)
}

/// A ← HA. Pass the conjugate of τ for HᴴA.
pub(crate) fn apply_left<T: Scalar>(tau: T, tail: &[T], mut a: MatrixMut<'_, T>) {
    assert_eq!(a.rows(), tail.len() + 1);
    for j in 0..a.columns() {
        let (head, rest) = a.column_mut(j).split_at_mut(1);
        let weight = tau * (head[0] + vector::inner(tail, rest));
        head[0] -= weight;
        vector::add_multiple(rest, -weight, tail);
    }
}

/// A ← AH. `work` has at least as many entries as A has rows.
pub(crate) fn apply_right<T: Scalar>(tau: T, tail: &[T], mut a: MatrixMut<'_, T>, work: &mut [T]) {
    assert_eq!(a.columns(), tail.len() + 1);
    let work = &mut work[..a.rows()];
    work.copy_from_slice(a.column(0));
    for (j, &v) in tail.iter().enumerate() {
        vector::add_multiple(work, v, a.column(j + 1));
    }
    vector::add_multiple(a.column_mut(0), -tau, work);
    for (j, &v) in tail.iter().enumerate() {
        vector::add_multiple(a.column_mut(j + 1), -tau * v.conj(), work);
    }
}
