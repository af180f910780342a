//! The implicit QR iteration on an upper bidiagonal matrix with diagonal d and superdiagonal e.

use crate::givens::Givens;
use crate::rotations::Pending;
use crate::{Error, Real, scaling};

/// Drives e to zero. The rotations go to `pending`, which `flush` must empty. The matrix must have
/// a norm of order 1. Golub and Van Loan (2013), Algorithm 8.6.2.
pub(super) fn diagonalize<R: Real>(
    d: &mut [R],
    e: &mut [R],
    pending: &mut Pending<R, 2>,
    flush: &mut dyn FnMut(&mut Pending<R, 2>),
) -> Result<(), Error> {
    let negligible = R::EPSILON * (scaling::largest(d) + scaling::largest(e));
    let mut end = e.len();
    for _ in 0..=30 * d.len() {
        while end > 0 && e[end - 1].abs() <= negligible {
            end -= 1;
        }
        if end == 0 {
            flush(pending);
            return Ok(());
        }
        let split = e[..end].iter().rposition(|e| e.abs() <= negligible);
        let start = split.map_or(0, |i| i + 1);
        let (d, e) = (&mut d[start..=end], &mut e[start..end]);
        let [left, right] = pending.push(start..end);
        if let Some(zero) = d.iter_mut().find(|d| d.abs() <= negligible) {
            *zero = R::ZERO;
            unshifted_sweep(d, e, left, right);
        } else {
            shifted_sweep(d, e, left, right);
        }
        if pending.is_full() {
            flush(pending);
        }
    }
    Err(Error::NoConvergence)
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
    let (mut diagonal, mut above) = (d[0], e[0]);
    for k in 0..n {
        let (on_right, norm) = Givens::new(f, bulge);
        // The left rotation needs only the direction of the right one, so it need not wait for
        // that square root and division.
        let (c, s, length) = if scaling::is_safe(f * f + bulge * bulge) {
            (f, bulge, norm)
        } else {
            (on_right.c, on_right.s, R::ONE)
        };
        let (on_left, scaled) = Givens::new(c * diagonal + s * above, s * d[k + 1]);
        (left[k], right[k], d[k]) = (on_left, on_right, scaled / length);
        if k > 0 {
            e[k - 1] = norm;
        }
        (f, diagonal) = on_left.apply(on_right.apply(diagonal, above).1, on_right.c * d[k + 1]);
        if k + 1 < n {
            (bulge, above) = (on_left.s * e[k + 1], on_left.c * e[k + 1]);
        }
    }
    (e[n - 1], d[n]) = (f, diagonal);
}

/// One step with no shift, which moves a zero of d to the end and splits it off.
/// Demmel and Kahan (1990).
fn unshifted_sweep<R: Real>(
    d: &mut [R],
    e: &mut [R],
    left: &mut [Givens<R>],
    right: &mut [Givens<R>],
) {
    let n = e.len();
    let identity = Givens {
        c: R::ONE,
        s: R::ZERO,
    };
    let (mut on_left, mut on_right) = (identity, identity);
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
