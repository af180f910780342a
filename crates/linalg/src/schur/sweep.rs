//! One implicit QR sweep: a bulge chased down a Hessenberg matrix by reflectors of order K, which
//! is 2 for one shift and 3 for two. Golub and Van Loan (2013), Algorithm 7.5.1.

use core::array;

use crate::tuning::SCHUR_WINDOW;
use crate::{Matrix, Scalar, householder};

/// I − τvvᴴ. Since v₀ = 1, its place holds τ.
#[derive(Clone, Copy)]
struct Reflector<T, const K: usize>([T; K]);

impl<T: Scalar, const K: usize> Reflector<T, K> {
    /// The reflector H with Hᴴx = βe₁, and β.
    #[inline(always)]
    fn new(mut x: [T; K]) -> (Self, T) {
        let (tau, beta) = householder::make(&mut x);
        x[0] = tau;
        (Self(x), T::from_real(beta))
    }

    /// x ← Hᴴx.
    #[inline(always)]
    fn reflect(self, x: &mut [T]) {
        let (x, v) = (&mut x[..K], self.0);
        let weight = v[0].conj() * (1..K).fold(x[0], |sum, i| sum + v[i].conj() * x[i]);
        x[0] -= weight;
        (1..K).for_each(|i| x[i] -= weight * v[i]);
    }

    /// A ← HᴴA, in rows `k..k + K` of the columns `first..last`.
    #[inline(always)]
    fn apply_left(self, a: &mut Matrix<T>, k: usize, first: usize, last: usize) {
        let n = a.rows();
        for column in a.as_mut_slice()[first * n..last * n].chunks_exact_mut(n) {
            self.reflect(&mut column[k..]);
        }
    }

    /// A ← AH, in columns `k..k + K` of the rows `first..last`.
    #[inline(always)]
    fn apply_right(self, a: &mut Matrix<T>, k: usize, first: usize, last: usize) {
        let n = a.rows();
        let mut rest = &mut a.as_mut_slice()[k * n..];
        let columns: [&mut [T]; K] = array::from_fn(|_| {
            let column;
            (column, rest) = core::mem::take(&mut rest).split_at_mut(n);
            &mut column[first..last]
        });
        let conjugate = Self(self.0.map(T::conj));
        #[allow(
            clippy::needless_range_loop,
            reason = "i runs down all K columns at once"
        )]
        for i in 0..last - first {
            let mut row: [T; K] = array::from_fn(|j| columns[j][i]);
            conjugate.reflect(&mut row);
            (0..K).for_each(|j| columns[j][i] = row[j]);
        }
    }
}

/// Sweeps the rows `start..end`, from the first column of the shifted matrix. `work` has K
/// entries for each row.
pub fn sweep<T: Scalar, const K: usize>(
    h: &mut Matrix<T>,
    q: &mut Matrix<T>,
    start: usize,
    end: usize,
    first_column: [T; K],
    work: &mut [T],
) {
    let (top, right) = if q.rows() > 0 {
        (0, h.rows())
    } else {
        (start, end)
    };
    let steps = end + 1 - K;
    let (reflectors, _) = work.as_chunks_mut::<K>();
    // Rows are far apart in memory. So a window of columns waits until the bulge reaches it, and
    // then takes all earlier reflectors in one pass down its length.
    let catch_up = |h: &mut Matrix<T>, earlier: &[[T; K]], first: usize, last: usize| {
        for (k, &reflector) in (start..).zip(earlier) {
            Reflector(reflector).apply_left(h, k, first, last);
        }
    };
    for from in (start..steps).step_by(SCHUR_WINDOW) {
        let to = steps.min(from + SCHUR_WINDOW);
        let edge = to - 1 + K;
        catch_up(h, &reflectors[start..from], from + K - 1, edge);
        for (k, stored) in (from..to).zip(&mut reflectors[from..]) {
            let reflector = if k == start {
                Reflector::new(first_column).0
            } else {
                take_bulge(h, k)
            };
            reflector.apply_left(h, k, k, edge);
            reflector.apply_right(h, k, top, end.min(k + K + 1));
            reflector.apply_right(q, k, 0, q.rows());
            *stored = reflector.0;
        }
    }
    for first in (end..right).step_by(SCHUR_WINDOW) {
        catch_up(
            h,
            &reflectors[start..steps],
            first,
            right.min(first + SCHUR_WINDOW),
        );
    }
    if K == 3 {
        let reflector = take_bulge::<T, 2>(h, steps);
        reflector.apply_left(h, steps, steps, right);
        reflector.apply_right(h, steps, top, end);
        reflector.apply_right(q, steps, 0, q.rows());
    }
}

/// Clears column k − 1 below its subdiagonal, and returns the reflector that does so.
#[inline(always)]
fn take_bulge<T: Scalar, const K: usize>(h: &mut Matrix<T>, k: usize) -> Reflector<T, K> {
    let bulge = &mut h.column_mut(k - 1)[k..k + K];
    let (reflector, beta) = Reflector::new(array::from_fn(|i| bulge[i]));
    bulge.fill(T::ZERO);
    bulge[0] = beta;
    reflector
}
