//! A real symmetric matrix times a vector, in one pass over its lower triangle.

use crate::simd::{Grid, MAX_LANES, Vector};
use crate::{Real, Scalar, vector};

/// y ← y + Ax.
///
/// An entry aᵢⱼ below the diagonal adds aᵢⱼxⱼ to yᵢ and aᵢⱼxᵢ to yⱼ. The triangle is cut into
/// square tiles, one vector high, counted from the last row so that all are whole.
#[inline(always)]
pub(super) fn multiply<T: Scalar, V: Vector<T>>(y: &mut [T], a: Grid<'_, T>, x: &[T]) {
    let n = a.rows();
    let (x, y) = (&x[..n], &mut y[..n]);
    for j in 0..n % V::LANES {
        let column = &a.column(j)[j..];
        vector::add_multiple(&mut y[j + 1..], x[j], &column[1..]);
        y[j] += vector::inner(column, &x[j..]);
    }
    for j in (n % V::LANES..n).step_by(V::LANES) {
        let (x, (here, below)) = (&x[j..], y[j..].split_at_mut(V::LANES));
        let mut columns = [x; MAX_LANES];
        let (mut weights, mut sums) = ([V::zero(); MAX_LANES], [V::zero(); MAX_LANES]);
        let mut on_diagonal = V::load(here);
        for k in 0..V::LANES {
            (columns[k], weights[k]) = (&a.column(j + k)[j..], V::splat(x[k].re()));
            let (entries, diagonal) = (V::load(columns[k]), V::splat(T::Real::from_usize(k)));
            sums[k] = V::ramp().if_less(diagonal, V::zero(), entries) * V::load(x);
            on_diagonal = diagonal
                .if_less(V::ramp(), entries, V::zero())
                .mul_add(weights[k], on_diagonal);
        }
        for (tile, y) in below.chunks_exact_mut(V::LANES).enumerate() {
            let rows = || (tile + 1) * V::LANES..(tile + 2) * V::LANES;
            // Two sums halve the wait for one addition after another.
            let (x, mut halves) = (V::load(&x[rows()]), [V::load(y), V::zero()]);
            for k in 0..V::LANES {
                let entries = V::load(&columns[k][rows()]);
                sums[k] = entries.mul_add(x, sums[k]);
                halves[k % 2] = entries.mul_add(weights[k], halves[k % 2]);
            }
            (halves[0] + halves[1]).store(y);
        }
        (on_diagonal + totals(sums)).store(here);
    }
}

/// The vector whose lane k is the sum of the lanes of `vectors[k]`.
#[inline(always)]
fn totals<T: Scalar, V: Vector<T>>(mut vectors: [V; MAX_LANES]) -> V {
    for round in 0..V::LANES.ilog2() {
        let half = V::LANES >> (round + 1);
        for k in 0..half {
            let (low, high) = vectors[k].interleave(vectors[k + half]);
            vectors[k] = low + high;
        }
    }
    vectors[0]
}
