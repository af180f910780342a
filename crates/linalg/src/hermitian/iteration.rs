//! The QR iteration on a real symmetric tridiagonal matrix.
//!
//! Bowdler, Martin, Reinsch and Wilkinson (1968); Parlett (1998). The shift is explicit.
//! Chasing a bulge finds each rotation from a difference that cancels in a graded matrix; the
//! explicit recurrence has none, and its shift comes from the small end, so it drowns nothing.
//!
//! Each rotation waits for a square root and a division in the one before, and is applied to the
//! eigenvectors during that wait.

use crate::givens::{Givens, rotate};
use crate::rotations::{Pending, strip_length};
use crate::simd::Vector;
use crate::tuning::PROMPT_ROWS;
use crate::{Error, MatrixMut, Real, Scalar};

/// The cap on sweeps for each eigenvalue. About two are usual.
pub(super) const SWEEPS: usize = 30;

/// Replaces the diagonal `d` by the eigenvalues, and multiplies `u` by the eigenvectors.
/// `e[i]` couples `d[i]` and `d[i + 1]`. The squares of the entries must not overflow. The columns
/// of `u` are whole numbers of vectors. `pending` and `strip` are used only if they are longer than
/// [`PROMPT_ROWS`].
#[inline(always)]
pub(crate) fn diagonalize<T: Scalar, V: Vector<T>>(
    d: &mut [T::Real],
    e: &mut [T::Real],
    mut u: MatrixMut<'_, T>,
    pending: &mut Pending<T::Real, 1>,
    strip: &mut [T],
) -> Result<(), Error> {
    let (rows, n) = u.shape();
    let delayed = rows
        .saturating_sub(PROMPT_ROWS)
        .next_multiple_of(strip_length::<T>(1));
    let prompt = rows - delayed;
    let mut catch_up = |pending: &mut Pending<T::Real, 1>, u: &mut MatrixMut<'_, T>| {
        pending.flush([u.block_mut(prompt, 0, delayed, n)], strip);
    };
    let mut end = d.len() - 1;
    // The rows from here on are in a block whose direction has been chosen.
    let mut oriented = d.len();
    for _ in 0..=SWEEPS * d.len() {
        while end > 0 && is_negligible(e[end - 1], d[end - 1], d[end]) {
            end -= 1;
        }
        if end == 0 {
            catch_up(pending, &mut u);
            return Ok(());
        }
        let mut start = end - 1;
        while start > 0 && !is_negligible(e[start - 1], d[start - 1], d[start]) {
            start -= 1;
        }
        if start > 0 {
            e[start - 1] = T::Real::ZERO;
        }
        let (d, e) = (&mut d[start..=end], &mut e[start..end]);
        if end < oriented {
            oriented = start;
            // A sweep that ran from small entries to large ones would drown the small ones.
            if d[0].abs() + e[0].abs() < d[e.len()].abs() + e[e.len() - 1].abs() {
                catch_up(pending, &mut u);
                reverse(d, e, u.block_mut(0, start, rows, d.len()));
            }
        }
        if pending.is_full() {
            catch_up(pending, &mut u);
        }
        let [record] = if delayed > 0 {
            pending.push(start..end)
        } else {
            Default::default()
        };
        let mut u = u.block_mut(0, start, prompt, d.len());
        if let ([upper, lower], [coupling]) = (&mut *d, &mut *e) {
            let rotation = split_pair(upper, lower, coupling);
            record.fill(rotation);
            rotate_neighbours::<T, V>(&mut u, 0, (rotation.c, rotation.s));
        } else {
            sweep::<T, V>(d, e, u, record);
        }
    }
    Err(Error::NoConvergence)
}

/// Whether |e| ≤ ½ε√|ab|. Judging by the neighbours keeps the digits of small eigenvalues:
/// Demmel and Veselić (1992).
#[inline(always)]
fn is_negligible<R: Real>(e: R, a: R, b: R) -> bool {
    e * e <= squared_tolerance::<R>() * (a * b).abs() + R::MIN_POSITIVE
}

#[inline(always)]
pub(super) fn squared_tolerance<R: Real>() -> R {
    R::EPSILON * R::EPSILON * R::from_f64(0.25)
}

fn reverse<T: Scalar>(d: &mut [T::Real], e: &mut [T::Real], u: MatrixMut<'_, T>) {
    d.reverse();
    e.reverse();
    let (mut left, mut right) = u.split_at_column(d.len() / 2);
    for j in 0..left.columns() {
        left.column_mut(j)
            .swap_with_slice(right.column_mut(right.columns() - 1 - j));
    }
}

/// Diagonalises a block of two rows by Jacobi's rotation, where rounding would often leave work for a
/// second sweep. Golub and Van Loan (2013), section 8.5.
#[inline(always)]
fn split_pair<R: Real>(upper: &mut R, lower: &mut R, coupling: &mut R) -> Givens<R> {
    let (half, e) = ((*upper - *lower) * R::from_f64(0.5), *coupling);
    let tangent = e / (half + (half * half + e * e).sqrt().copysign(half));
    (*upper, *lower, *coupling) = (*upper + tangent * e, *lower - tangent * e, R::ZERO);
    let secant = (R::ONE + tangent * tangent).sqrt();
    Givens {
        c: R::ONE / secant,
        s: tangent / secant,
    }
}

/// One step with Wilkinson's shift, on a block with no negligible coupling. It rotates `u`,
/// and writes each rotation to `record` unless that is empty.
#[inline(always)]
fn sweep<T: Scalar, V: Vector<T>>(
    d: &mut [T::Real],
    e: &mut [T::Real],
    mut u: MatrixMut<'_, T>,
    record: &mut [Givens<T::Real>],
) {
    let last = e.len();
    let (half, square) = (
        (d[last - 1] - d[last]) * T::Real::from_f64(0.5),
        e[last - 1].abs_squared(),
    );
    let shift = d[last] - square / (half + (half * half + square).sqrt().copysign(half));

    // Rotation k folds eₖ into the pivot πₖ of the shifted matrix. As eₖ is not negligible, the sum
    // of their squares is a normal number.
    let (mut pivot, mut c, mut s) = (d[0] - shift, T::Real::ONE, T::Real::ZERO);
    for k in 0..last {
        let (coupling, next) = (e[k], d[k + 1] - shift);
        let (g, h) = (c * coupling, c * pivot);
        let r = (pivot * pivot + coupling * coupling).sqrt();
        if k > 0 {
            e[k - 1] = s * r;
        }
        let (old_pivot, before) = (pivot, (c, s));
        pivot = (pivot * next - coupling * g) / r;
        (c, s) = (old_pivot / r, coupling / r);
        d[k] = h + s * (c * g + s * next) + shift;
        if let Some(rotation) = record.get_mut(k) {
            *rotation = Givens { c, s };
        }
        // The rotation before this one is ready, so its work does not hold up the processor.
        if k > 0 {
            rotate_neighbours::<T, V>(&mut u, k - 1, before);
        }
    }
    rotate_neighbours::<T, V>(&mut u, last - 1, (c, s));
    (d[last], e[last - 1]) = (c * pivot + shift, s * pivot);
}

#[inline(always)]
fn rotate_neighbours<T: Scalar, V: Vector<T>>(
    u: &mut MatrixMut<'_, T>,
    k: usize,
    (c, s): (T::Real, T::Real),
) {
    let (rows, stride) = (u.rows() - u.rows() % V::LANES, u.layout.column_stride);
    if rows > 0 {
        let (left, right) = u.data[k * stride..].split_at_mut(stride);
        rotate::<T, V>(&mut left[..rows], &mut right[..rows], c, s);
    }
}
