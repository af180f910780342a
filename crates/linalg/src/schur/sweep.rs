//! One implicit QR sweep: a bulge chased down a Hessenberg matrix by reflectors of order K, which
//! is 2 for one shift and 3 for two. Golub and Van Loan (2013), Algorithm 7.5.1.

use core::array;

use crate::tuning::SCHUR_WINDOW;
use crate::{Matrix, Scalar, householder};

/// I − τvvᴴ, where v₀ = 1.
#[derive(Clone, Copy)]
struct Reflector<T, const K: usize> {
    tau: T,
    v: [T; K],
}

impl<T: Scalar, const K: usize> Reflector<T, K> {
    /// The reflector H with Hᴴx = βe₁, and β.
    #[inline(always)]
    fn new(mut v: [T; K]) -> (Self, T) {
        let (tau, beta) = householder::make(&mut v);
        v[0] = T::ONE;
        (Self { tau, v }, T::from_real(beta))
    }

    /// x ← Hᴴx.
    #[inline(always)]
    fn reflect(self, x: &mut [T]) {
        let x = &mut x[..K];
        let weight = self.tau.conj() * (1..K).fold(x[0], |sum, i| sum + self.v[i].conj() * x[i]);
        x[0] -= weight;
        (1..K).for_each(|i| x[i] -= weight * self.v[i]);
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
        let conjugate = Self {
            tau: self.tau.conj(),
            v: self.v.map(T::conj),
        };
        for i in 0..last - first {
            let mut row: [T; K] = array::from_fn(|j| columns[j][i]);
            conjugate.reflect(&mut row);
            (0..K).for_each(|j| columns[j][i] = row[j]);
        }
    }
}

/// Sweeps the rows `start..end`, from the first column of the shifted matrix.
pub fn sweep<T: Scalar, const K: usize>(
    h: &mut Matrix<T>,
    q: &mut Matrix<T>,
    start: usize,
    end: usize,
    first_column: [T; K],
) {
    let (top, right) = if q.rows() > 0 {
        (0, h.rows())
    } else {
        (start, end)
    };
    let steps = end + 1 - K;
    let mut reflectors = [Reflector::new(first_column).0; SCHUR_WINDOW];
    // Rows are far apart in memory. So the bulge first crosses a window, and the columns to its
    // right then take all of the window's reflectors while they are in the cache.
    for from in (start..steps).step_by(SCHUR_WINDOW) {
        let to = steps.min(from + SCHUR_WINDOW);
        let edge = to - 1 + K;
        for (k, reflector) in (from..to).zip(&mut reflectors) {
            if k > start {
                *reflector = take_bulge(h, k);
            }
            reflector.apply_left(h, k, k, edge);
            reflector.apply_right(h, k, top, end.min(k + K + 1));
            reflector.apply_right(q, k, 0, q.rows());
        }
        for first in (edge..right).step_by(8) {
            for (k, reflector) in (from..to).zip(&reflectors) {
                reflector.apply_left(h, k, first, right.min(first + 8));
            }
        }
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
