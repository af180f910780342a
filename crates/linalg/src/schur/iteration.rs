//! Deflation and shifts of the QR iteration. Golub and Van Loan (2013), Algorithm 7.5.2.

use super::block;
use super::sweep::sweep;
use crate::function::complex;
use crate::scaling::{largest, size};
use crate::triangular::divide;
use crate::{Error, Matrix, Real, Scalar};

/// After each run of this many sweeps without a deflation, one sweep takes an exceptional shift.
const PATIENCE: usize = 10;

/// Turns a Hessenberg matrix with a norm of order 1 into its Schur factor, and updates Q. If Q has
/// no rows, only the diagonal blocks come out right. `work` has three entries for each row.
pub fn triangularize<T: Scalar>(
    h: &mut Matrix<T>,
    q: &mut Matrix<T>,
    work: &mut [T],
) -> Result<(), Error> {
    let n = h.rows();
    let (mut end, mut stalled) = (n, 0);
    for _ in 0..40 * n.max(10) {
        if end == 0 {
            return Ok(());
        }
        // Small entries are judged by their neighbours, which keeps small eigenvalues accurate,
        // and by the norm only if that fails.
        let floor = if stalled < 3 * PATIENCE {
            T::Real::MIN_POSITIVE / T::Real::EPSILON
        } else {
            T::Real::EPSILON
        };
        let negligible = |&k: &usize| {
            let neighbors = size(h[(k - 1, k - 1)]) + size(h[(k, k)]);
            size(h[(k, k - 1)]) <= floor.max(T::Real::EPSILON * neighbors)
        };
        let start = (1..end).rev().find(negligible).unwrap_or(0);
        if start > 0 {
            h[(start, start - 1)] = T::ZERO;
        }
        let real = T::COMPONENTS == 1;
        if end - start == 1 || (real && end - start == 2) {
            if end - start == 2 {
                block::standardize(h, q, start);
            }
            (end, stalled) = (start, 0);
            continue;
        }
        stalled += 1;
        let shifts = shift_block(h, start, end, stalled);
        if real {
            sweep(h, q, start, end, double_shift(h, start, shifts), work);
        } else {
            let first = [
                h[(start, start)] - nearer_eigenvalue(shifts),
                h[(start + 1, start)],
            ];
            sweep(h, q, start, end, first, work);
        }
    }
    Err(Error::NoConvergence)
}

/// The matrix [a, b; c, d] whose eigenvalues are the shifts: the last block, or one that breaks a
/// cycle, made from the last and the first rows in turn. Martin, Peters and Wilkinson (1970).
fn shift_block<T: Scalar>(h: &Matrix<T>, start: usize, end: usize, stalled: usize) -> [T; 4] {
    let k = end - 1;
    if !stalled.is_multiple_of(PATIENCE) {
        return [h[(k - 1, k - 1)], h[(k - 1, k)], h[(k, k - 1)], h[(k, k)]];
    }
    let (row, first) = if stalled.is_multiple_of(2 * PATIENCE) {
        (start, start)
    } else {
        (k, k.saturating_sub(2).max(start))
    };
    let spread: T::Real = (first..k.min(first + 2)).map(|j| size(h[(j + 1, j)])).sum();
    let times = |factor: f64| T::from_f64(factor).scale(spread);
    let center = h[(row, row)] + times(0.75);
    [center, times(-0.4375), times(1.0), center]
}

/// A multiple of the first column of (H − σ₁I)(H − σ₂I), formed from differences so that close
/// eigenvalues do not cancel.
fn double_shift<T: Scalar>(h: &Matrix<T>, k: usize, [a, b, c, d]: [T; 4]) -> [T; 3] {
    let (x, y, below) = (h[(k, k)] - a, h[(k, k)] - d, h[(k + 1, k)]);
    let unit = T::from_real(largest(&[x, c, below]));
    let (x_scaled, c, below) = (x / unit, c / unit, below / unit);
    [
        x_scaled * y - b * c + h[(k, k + 1)] * below,
        below * (x + (h[(k + 1, k + 1)] - d)),
        below * h[(k + 2, k + 1)],
    ]
}

/// Wilkinson's shift: the eigenvalue of [a, b; c, d] nearer to d.
fn nearer_eigenvalue<T: Scalar>([a, b, c, d]: [T; 4]) -> T {
    let p = (a - d).scale(T::Real::from_f64(0.5));
    let unit = largest(&[p, b, c]);
    let [p, b, c] = [p, b, c].map(|x| x.scale(T::Real::ONE / unit));
    let discriminant = p * p + b * c;
    let (re, im) = complex::sqrt(discriminant.re(), discriminant.im());
    let root = T::from_parts(re, im);
    let farther = if (p.conj() * root).re() < T::Real::ZERO {
        p - root
    } else {
        p + root
    };
    if farther == T::ZERO {
        return d;
    }
    d - divide(b * c, farther).scale(unit)
}
