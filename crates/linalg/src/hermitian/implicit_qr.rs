//! The implicit QR iteration on a symmetric tridiagonal matrix.

use crate::givens::Givens;
use crate::{Error, MatrixMut, Real, Scalar};

/// Golub and Van Loan (2013), Algorithm 8.3.3. The rotations are applied to the columns of `u`.
pub(super) fn diagonalize<T: Scalar>(
    d: &mut [T::Real],
    e: &mut [T::Real],
    mut u: MatrixMut<'_, T>,
) -> Result<(), Error> {
    let mut end = d.len().saturating_sub(1);
    for _ in 0..=30 * d.len() {
        let negligible = |i: usize| {
            let epsilon = T::Real::EPSILON * T::Real::from_f64(0.5);
            e[i] * e[i] <= epsilon * epsilon * (d[i] * d[i + 1]).abs() + T::Real::MIN_POSITIVE
        };
        while end > 0 && negligible(end - 1) {
            end -= 1;
        }
        if end == 0 {
            return Ok(());
        }
        let start = (0..end).rev().find(|&i| negligible(i)).map_or(0, |i| i + 1);
        if start > 0 {
            e[start - 1] = T::Real::ZERO;
        }
        let half = (d[end - 1] - d[end]) * T::Real::from_f64(0.5);
        let last = e[end - 1];
        let shift = d[end] - last * (last / (half + half.hypot(last).copysign(half)));
        let (mut x, mut z) = (d[start] - shift, e[start]);
        for k in start..end {
            let (Givens { c, s }, r) = Givens::new(x, z);
            if k > start {
                e[k - 1] = r;
            }
            let t = (d[k + 1] - d[k]) * s + (c + c) * e[k];
            d[k] += s * t;
            d[k + 1] -= s * t;
            e[k] = c * t - e[k];
            x = e[k];
            if k + 1 < end {
                z = s * e[k + 1];
                e[k + 1] *= c;
            }
            Givens {
                c,
                s: T::from_real(s),
            }
            .rotate_columns(u.view_mut(), k, k + 1);
        }
    }
    Err(Error::NoConvergence)
}
