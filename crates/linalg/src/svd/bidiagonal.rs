//! Householder reduction of a tall or square matrix to real upper bidiagonal form.
//!
//! Golub and Van Loan (2013), Algorithm 5.4.2. A step reflects from both sides, which subtracts
//! uyᵀ + wzᵀ. One visit to each column makes that update and both of the next step's products, as
//! in Howell, Demmel, Fulton, Hammarling and Marmol (2008).

use crate::householder::kernels::make;
use crate::simd::{Factor, InnerProduct, Vector};
use crate::{Matrix, MatrixMut, Real, Scalar};

/// The columns of working space that come before A.
pub(super) const SPARE_COLUMNS: usize = 3;

/// The operands of a reduction A = QBPᴴ, where A has a norm of order 1.
pub struct Reduction<'a, T: Scalar> {
    /// Spare columns of zeros, then A, padded with zeros to a whole number of vectors. The columns
    /// of A become the vectors of Q's reflectors.
    pub(super) space: MatrixMut<'a, T>,
    /// The rows of A.
    pub(super) rows: usize,
    /// Zeros. Column k + 1 becomes the vector of P's reflector that acts from that row.
    pub(super) right: &'a mut Matrix<T>,
    /// Zeros for y, then room for the τ of Q's reflectors and of P's.
    pub(super) scalars: [&'a mut [T]; 3],
    pub(super) diagonal: &'a mut [T::Real],
    pub(super) above: &'a mut [T::Real],
}

#[inline(always)]
pub(crate) fn run<T: Scalar, V: Vector<T>>(reduction: Reduction<'_, T>) {
    let Reduction {
        space,
        rows: m,
        right,
        scalars: [y, left_taus, right_taus],
        diagonal,
        above,
    } = reduction;
    let (n, end) = (diagonal.len(), m.next_multiple_of(V::LANES));
    let (spare, mut a) = space
        .into_block(0, 0, end, SPARE_COLUMNS + n)
        .split_at_column(2);
    let [mut w, mut next_w] = spare.into_columns();
    let mut right_tau = T::ZERO;
    for k in 0..n {
        // The last spare column is the vector before the first.
        let (vectors, mut rest) = a.block_mut(0, k, end, n + 1 - k).split_at_column(2);
        let [u, next_u] = vectors.into_columns();
        let top = k - k % V::LANES;
        let (by_u, by_w) = (Factor::<T, V>::new(y[k]), Factor::<T, V>::new(right_tau));
        for i in (top..end).step_by(V::LANES) {
            let lanes = || i..i + V::LANES;
            let entries = by_u.subtract_from(V::load(&next_u[lanes()]), V::load(&u[lanes()]));
            by_w.subtract_from(entries, V::load(&w[lanes()]))
                .store(&mut next_u[lanes()]);
            V::zero().store(&mut next_w[lanes()]);
        }
        (left_taus[k], diagonal[k]) = make::<T, V>(&mut next_u[k..m]);
        next_u[..k].fill(T::ZERO);
        next_u[k] = T::ONE;
        if k + 1 == n {
            break;
        }

        let [v, x] = right.block_mut(0, k, n, 2).into_columns();
        let mut step = Step {
            u,
            w,
            next_u,
            v,
            left_tau: left_taus[k],
            right_tau,
            row: k,
            y,
            x,
            product: next_w,
            along_u: T::ZERO,
        };
        let mut j = k + 1;
        while j + 4 <= n {
            step.visit::<V, 4>(rest.block_mut(0, j - k - 1, end, 4), j);
            j += 4;
        }
        for j in j..n {
            step.visit::<V, 1>(rest.block_mut(0, j - k - 1, end, 1), j);
        }
        let along_u = step.along_u;

        let first = x[k + 1];
        let (tau, beta) = make::<T, V>(&mut x[k + 1..]);
        x[k + 1] = T::ONE;
        // A row this small is rounding error, and its products may have underflowed.
        let negligible = beta.abs() <= T::Real::EPSILON * T::Real::EPSILON;
        right_tau = if negligible { T::ZERO } else { tau };
        (right_taus[k], above[k]) = (right_tau, beta);
        if right_tau != T::ZERO {
            // v = (x − βe₁)/(x₁ − β), so w = (A − uyᵀ)v follows from Ax and yᵀx.
            let by_u = Factor::<T, V>::new(along_u - y[k + 1].scale(beta));
            let by_pivot = Factor::<T, V>::new(T::ONE / (first - T::from_real(beta)));
            let (beta, column) = (V::splat(beta), rest.column(0));
            for i in (top..end).step_by(V::LANES) {
                let lanes = || i..i + V::LANES;
                let sum = beta.neg_mul_add(V::load(&column[lanes()]), V::load(&next_w[lanes()]));
                let sum = by_u.subtract_from(sum, V::load(&next_u[lanes()]));
                by_pivot.times(sum).store(&mut next_w[lanes()]);
            }
        }
        core::mem::swap(&mut w, &mut next_w);
    }
}

/// The pending update, in which z is `right_tau` times the conjugate of v, and the step after it.
struct Step<'a, T> {
    u: &'a [T],
    w: &'a [T],
    next_u: &'a [T],
    v: &'a [T],
    left_tau: T,
    right_tau: T,
    row: usize,
    /// The pending y, and the next one in the columns that have been visited.
    y: &'a mut [T],
    /// The conjugate of the row that the next right reflector clears.
    x: &'a mut [T],
    /// Ax.
    product: &'a mut [T],
    /// yᵀx.
    along_u: T,
}

impl<T: Scalar> Step<'_, T> {
    /// Updates `N` columns of A, from `first`, and finds their share of y, x and Ax.
    #[inline(always)]
    fn visit<V: Vector<T>, const N: usize>(&mut self, a: MatrixMut<'_, T>, first: usize) {
        let (top, end) = (self.row - self.row % V::LANES, a.rows());
        let columns = a.into_columns::<N>();
        let (u, w, next_u) = (&self.u[..end], &self.w[..end], &self.next_u[..end]);
        let (y, x, v) = (
            &mut self.y[first..][..N],
            &mut self.x[first..][..N],
            &self.v[first..][..N],
        );
        let mut weights = [[Factor::<T, V>::new(T::ZERO); 2]; N];
        for j in 0..N {
            weights[j] = [Factor::new(y[j]), Factor::new(self.right_tau * v[j].conj())];
        }
        let mut sums = [InnerProduct::<T, V>::new(); N];
        let mut i = top;
        while i < end && end - i >= V::LANES {
            let lanes = || i..i + V::LANES;
            let (u, w, next_u) = (
                V::load(&u[lanes()]),
                V::load(&w[lanes()]),
                V::load(&next_u[lanes()]),
            );
            for j in 0..N {
                let entries = weights[j][0].subtract_from(V::load(&columns[j][lanes()]), u);
                let entries = weights[j][1].subtract_from(entries, w);
                entries.store(&mut columns[j][lanes()]);
                sums[j].add(next_u, entries);
            }
            i += V::LANES;
        }
        for j in 0..N {
            y[j] = self.left_tau.conj() * sums[j].total();
            x[j] = (columns[j][self.row] - y[j]).conj();
            self.along_u += y[j] * x[j];
            weights[j][0] = Factor::new(x[j]);
        }
        let product = &mut self.product[..end];
        let mut i = top;
        while i < end && end - i >= V::LANES {
            let lanes = || i..i + V::LANES;
            let mut sum = V::load(&product[lanes()]);
            for j in 0..N {
                sum = weights[j][0].add_to(sum, V::load(&columns[j][lanes()]));
            }
            sum.store(&mut product[lanes()]);
            i += V::LANES;
        }
    }
}
