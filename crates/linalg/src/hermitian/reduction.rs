//! Householder reduction of a Hermitian matrix to real tridiagonal form.
//!
//! Golub and Van Loan (2013), Algorithm 8.3.1: HᴴAH = A − vwᴴ − wvᴴ, where
//! w = τAv − ½|τ|²(vᴴAv)v. One pass over A makes this update and the next step's product Av.
//! Both triangles are kept, so that the pass needs no sum across a vector and no mask.

use crate::simd::{Factor, Vector};
use crate::{MatrixMut, Scalar, householder, vector};

/// The columns of working space that come before A.
pub(super) const SPARE_COLUMNS: usize = 3;

/// The operands of a reduction.
pub struct Reduction<'a, T: Scalar> {
    /// Spare columns of zeros, then A, padded with zeros to a whole number of vectors. Column j of
    /// A becomes the vector of the reflector that acts from row j + 1.
    pub(super) space: MatrixMut<'a, T>,
    pub(super) diagonal: &'a mut [T::Real],
    pub(super) off_diagonal: &'a mut [T::Real],
    pub(super) taus: &'a mut [T],
}

impl<T: Scalar> Reduction<'_, T> {
    /// The rows of A.
    pub(crate) fn size(&self) -> usize {
        self.diagonal.len()
    }
}

#[inline(always)]
pub(crate) fn run<T: Scalar, V: Vector<T>>(reduction: Reduction<'_, T>) {
    let Reduction {
        space,
        diagonal,
        off_diagonal,
        taus,
    } = reduction;
    let n = diagonal.len();
    let end = n.next_multiple_of(V::LANES);
    let (spare, mut a) = space
        .into_block(0, 0, end, SPARE_COLUMNS + n)
        .split_at_column(2);
    let [mut w, mut next_w] = spare.into_columns();
    for j in 0..n {
        // The last spare column is the vector before the first.
        let (vectors, mut rest) = a.block_mut(0, j, end, n + 1 - j).split_at_column(2);
        let [v, next_v] = vectors.into_columns();
        let top = j - j % V::LANES;
        let (by_v, by_w) = (
            Factor::<T, V>::new(w[j].conj()),
            Factor::<T, V>::new(v[j].conj()),
        );
        for i in (top..end).step_by(V::LANES) {
            let lanes = || i..i + V::LANES;
            let entries = by_v.subtract_from(V::load(&next_v[lanes()]), V::load(&v[lanes()]));
            by_w.subtract_from(entries, V::load(&w[lanes()]))
                .store(&mut next_v[lanes()]);
        }
        diagonal[j] = next_v[j].re();
        if j + 1 == n {
            break;
        }
        (taus[j], off_diagonal[j]) = householder::make(&mut next_v[j + 1..n]);
        next_v[..=j].fill(T::ZERO);
        next_v[j + 1] = T::ONE;

        next_w[top..].fill(T::ZERO);
        let step = Step {
            v,
            w,
            next_v,
            tau: taus[j],
            top,
        };
        let mut k = j + 1;
        while k + 4 <= n {
            step.update::<V, 4>(rest.block_mut(0, k - j - 1, end, 4), k, next_w);
            k += 4;
        }
        for k in k..n {
            step.update::<V, 1>(rest.block_mut(0, k - j - 1, end, 1), k, next_w);
        }
        // With p = τAv, |τ|² vᴴAv = τ̄ vᴴp.
        if taus[j] != T::ZERO {
            let along = vector::inner(&next_v[top..], &next_w[top..]);
            let half = (taus[j].conj() * along).re() * T::Real::from_f64(-0.5);
            vector::add_scaled(&mut next_w[top..], half, &next_v[top..]);
        }
        core::mem::swap(&mut w, &mut next_w);
    }
}

/// The pending update, and the reflector after it.
struct Step<'a, T> {
    v: &'a [T],
    w: &'a [T],
    next_v: &'a [T],
    tau: T,
    /// The first row of the first vector that is still needed.
    top: usize,
}

impl<T: Scalar> Step<'_, T> {
    /// Updates `N` columns of A, from `first`, and adds their share of τAv to `product`.
    #[inline(always)]
    fn update<V: Vector<T>, const N: usize>(
        &self,
        a: MatrixMut<'_, T>,
        first: usize,
        product: &mut [T],
    ) {
        let end = a.rows();
        let columns = a.into_columns::<N>();
        let (v, w, product) = (&self.v[..end], &self.w[..end], &mut product[..end]);
        let mut weights = [[Factor::<T, V>::new(T::ZERO); 3]; N];
        for (k, weights) in (first..).zip(&mut weights) {
            let by_a = Factor::new(self.tau * self.next_v[k]);
            *weights = [Factor::new(w[k].conj()), Factor::new(v[k].conj()), by_a];
        }
        let mut i = self.top;
        while i < end && end - i >= V::LANES {
            let lanes = || i..i + V::LANES;
            let (v, w) = (V::load(&v[lanes()]), V::load(&w[lanes()]));
            let mut sum = V::load(&product[lanes()]);
            for k in 0..N {
                let [by_v, by_w, by_a] = weights[k];
                let entries =
                    by_w.subtract_from(by_v.subtract_from(V::load(&columns[k][lanes()]), v), w);
                entries.store(&mut columns[k][lanes()]);
                sum = by_a.add_to(sum, entries);
            }
            sum.store(&mut product[lanes()]);
            i += V::LANES;
        }
    }
}
