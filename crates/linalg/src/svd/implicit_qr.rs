//! The implicit QR iteration on an upper bidiagonal matrix with diagonal d and superdiagonal e.

use crate::givens::Givens;
use crate::{Error, Matrix, Real, Scalar, scaling};

pub fn identity<R: Real>() -> Givens<R> {
    Givens {
        c: R::ONE,
        s: R::ZERO,
    }
}

/// How many rotations [`diagonalize`] needs room for.
pub fn room(n: usize) -> usize {
    2 * n
}

/// Drives e to zero, and applies the rotations to the columns of `u` and `v`. The matrix must have
/// a norm of order 1. Golub and Van Loan (2013), Algorithm 8.6.2.
pub fn diagonalize<T: Scalar>(
    d: &mut [T::Real],
    e: &mut [T::Real],
    u: &mut Matrix<T>,
    v: &mut Matrix<T>,
    rotations: &mut [Givens<T::Real>],
) -> Result<(), Error> {
    let negligible = T::Real::EPSILON * (scaling::largest(d) + scaling::largest(e));
    let (left, right) = rotations.split_at_mut(d.len());
    let mut end = d.len().saturating_sub(1);
    for _ in 0..=30 * d.len() {
        while end > 0 && e[end - 1].abs() <= negligible {
            end -= 1;
        }
        if end == 0 {
            return Ok(());
        }
        let split = e[..end].iter().rposition(|e| e.abs() <= negligible);
        let start = split.map_or(0, |i| i + 1);
        let (d, e) = (&mut d[start..=end], &mut e[start..end]);
        let (left, right) = (&mut left[start..end], &mut right[start..end]);
        if let Some(zero) = d.iter_mut().find(|d| d.abs() <= negligible) {
            *zero = T::Real::ZERO;
            unshifted_sweep(d, e, left, right);
        } else {
            shifted_sweep(d, e, left, right);
        }
        rotate(u, start, left);
        rotate(v, start, right);
    }
    Err(Error::NoConvergence)
}

fn rotate<T: Scalar>(a: &mut Matrix<T>, start: usize, rotations: &[Givens<T::Real>]) {
    for (k, &Givens { c, s }) in (start..).zip(rotations) {
        let s = T::from_real(s);
        Givens { c, s }.rotate_columns(a.view_mut(), k, k + 1);
    }
}

/// One step on BᵀB with Wilkinson's shift. Golub and Van Loan (2013), Algorithm 8.6.1.
fn shifted_sweep<R: Real>(
    d: &mut [R],
    e: &mut [R],
    left: &mut [Givens<R>],
    right: &mut [Givens<R>],
) {
    let n = e.len();
    let before = if n > 1 { e[n - 2] } else { R::ZERO };
    // The last 2×2 block of BᵀB is [p, q; q, r], and the shift is r − correction.
    let p = d[n - 1] * d[n - 1] + before * before;
    let (q, r) = (d[n - 1] * e[n - 1], d[n] * d[n] + e[n - 1] * e[n - 1]);
    let half = (p - r) * R::from_f64(0.5);
    let correction = q * q / (half + (half * half + q * q).sqrt().copysign(half));

    let (mut f, mut bulge) = (d[0] * d[0] - r + correction, d[0] * e[0]);
    for k in 0..n {
        let (rotation, norm) = Givens::new(f, bulge);
        if k > 0 {
            e[k - 1] = norm;
        }
        right[k] = rotation;
        (f, e[k]) = rotation.apply(d[k], e[k]);
        (bulge, d[k + 1]) = (rotation.s * d[k + 1], rotation.c * d[k + 1]);

        (left[k], d[k]) = Givens::new(f, bulge);
        (f, d[k + 1]) = left[k].apply(e[k], d[k + 1]);
        if k + 1 < n {
            (bulge, e[k + 1]) = (left[k].s * e[k + 1], left[k].c * e[k + 1]);
        }
    }
    e[n - 1] = f;
}

/// One step with no shift, which moves a zero of d to the end and splits it off.
/// Demmel and Kahan (1990), section 3.
fn unshifted_sweep<R: Real>(
    d: &mut [R],
    e: &mut [R],
    left: &mut [Givens<R>],
    right: &mut [Givens<R>],
) {
    let n = e.len();
    let (mut on_left, mut on_right) = (identity::<R>(), identity::<R>());
    for k in 0..n {
        let norm;
        (on_right, norm) = Givens::new(d[k] * on_right.c, e[k]);
        if k > 0 {
            e[k - 1] = on_left.s * norm;
        }
        (on_left, d[k]) = Givens::new(on_left.c * norm, d[k + 1] * on_right.s);
        (left[k], right[k]) = (on_left, on_right);
    }
    let last = d[n] * on_right.c;
    (e[n - 1], d[n]) = (last * on_left.s, last * on_left.c);
}
