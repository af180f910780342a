//! A real symmetric matrix times one vector at a time, in one pass over its lower triangle.

use core::hint::black_box;

use crate::aligned::line;
use crate::simd::{Grid, MAX_LANES, Vector};
use crate::{MatrixMut, MatrixRef, Real, Scalar, vector};

/// C ← C + AB. A few columns of A serve each column of B in turn, while they are in the cache.
///
/// An entry aᵢⱼ below the diagonal adds aᵢⱼxⱼ to yᵢ and aᵢⱼxᵢ to yⱼ. The triangle is cut into
/// square tiles, one vector high, counted from the last row so that all are whole.
#[inline(always)]
pub(super) fn multiply<T: Scalar, V: Vector<T>>(
    mut c: MatrixMut<'_, T>,
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
) {
    let (a, n) = (Grid::new(a), a.rows());
    for k in 0..b.columns() {
        let (x, y) = (b.column(k), c.column_mut(k));
        for j in 0..n % V::LANES {
            let column = &a.column(j)[j..];
            vector::add_multiple(&mut y[j + 1..], x[j], &column[1..]);
            y[j] += vector::inner(column, &x[j..]);
        }
    }
    for j in (n % V::LANES..n).step_by(V::LANES) {
        for k in 0..b.columns() {
            add_tiles::<T, V>(&mut c.column_mut(k)[..n], a, &b.column(k)[..n], j);
        }
    }
}

/// Adds to y = Ax the share of the column of tiles that starts at entry (j, j).
#[inline(always)]
fn add_tiles<T: Scalar, V: Vector<T>>(y: &mut [T], a: Grid<'_, T>, x: &[T], j: usize) {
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
    let x = &x[V::LANES..][..below.len()];
    for column in &mut columns[..V::LANES] {
        *column = &column[V::LANES..][..below.len()];
    }
    // Where registers allow, two sums halve the wait for one addition after another.
    let ways = if V::REGISTERS >= 32 { 2 } else { 1 };
    // A pass takes as many columns as keep their sums and weights in half of the registers.
    let width = V::LANES.min(V::REGISTERS / 4);
    for pass in 0..V::LANES / width {
        for tile in 0..below.len() / V::LANES {
            let rows = || tile * V::LANES..(tile + 1) * V::LANES;
            let y = &mut below[rows()];
            let (x, mut halves) = (V::load(&x[rows()]), [V::load(y), V::zero()]);
            for k in pass * width..(pass + 1) * width {
                V::prefetch(columns[k], rows().start + 4 * line::<T>());
                let entries = V::load(&columns[k][rows()]);
                sums[k] = entries.mul_add(x, sums[k]);
                halves[k % ways] = entries.mul_add(weights[k], halves[k % ways]);
            }
            if ways == 2 {
                halves[0] = halves[0] + halves[1];
            }
            halves[0].store(y);
        }
    }
    if V::PORTABLE {
        // Otherwise the compiler vectorises across the sums, and the loop fills with shuffles.
        sums[..V::LANES]
            .iter_mut()
            .for_each(|sum| *sum = black_box(*sum));
    }
    (on_diagonal + totals(sums)).store(here);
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
