//! A real symmetric matrix times a few columns, in one pass over its lower triangle.

use core::ops::Range;

use crate::simd::{Grid, Vector, scratch_capacity, with_scratch};
use crate::tuning::THIN_BLOCK;
use crate::{MatrixMut, MatrixRef, Real, Scalar};

/// The vectors in a strip. With five columns, its share of B and C fills 20 registers.
const VECTORS: usize = 2;

/// C ← C + AB.
///
/// An entry aᵢⱼ below the diagonal adds aᵢⱼbⱼ to cᵢ and aᵢⱼbᵢ to cⱼ. A strip of rows keeps its bᵢ
/// and cᵢ in registers while it crosses a block of columns. Each cⱼ of the block is a vector of
/// partial sums on the stack, which is added up once, after the last strip.
#[inline(never)]
pub(super) fn multiply<T: Scalar, V: Vector<T>, const P: usize>(
    c: MatrixMut<'_, T>,
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
) {
    let n = b.rows();
    let (a, b) = (Grid::new(a), Grid::new(b));
    let mut c = c.into_columns::<P>();
    // Strips are counted from the bottom, so that all are whole. That leaves a corner at the top.
    let height = VECTORS * V::LANES;
    let corner = n % height;
    for (k, c) in c.iter_mut().enumerate() {
        let b = b.column(k);
        for j in 0..n {
            c[j] += a.get(j, j) * b[j];
            for i in j + 1..corner {
                c[i] += a.get(i, j) * b[j];
                c[j] += a.get(i, j) * b[i];
            }
        }
    }
    let width = THIN_BLOCK.min(scratch_capacity::<T>() / (P * V::LANES));
    with_scratch(width.min(n) * P * V::LANES, &mut |sums| {
        V::enter(
            #[inline(always)]
            || {
                for first in (0..n).step_by(width) {
                    let end = n.min(first + width);
                    let top = corner + first.saturating_sub(corner) / height * height;
                    for row in (top..n).step_by(height) {
                        strip::<T, V, P>(&mut c, a, b, row, first..end, sums);
                    }
                    for (j, sums) in (first..end).zip(sums.chunks_exact_mut(P * V::LANES)) {
                        for (c, sum) in c.iter_mut().zip(sums.chunks_exact_mut(V::LANES)) {
                            c[j] += T::from_real(V::load(sum).sum());
                            V::zero().store(sum);
                        }
                    }
                }
            },
        );
    });
}

/// Adds the share of the entries below the diagonal, in these `columns` of the strip from `row`.
#[inline(always)]
fn strip<T: Scalar, V: Vector<T>, const P: usize>(
    c: &mut [&mut [T]; P],
    a: Grid<'_, T>,
    b: Grid<'_, T>,
    row: usize,
    columns: Range<usize>,
    sums: &mut [T],
) {
    let height = VECTORS * V::LANES;
    let (mut x, mut y) = ([[V::zero(); VECTORS]; P], [[V::zero(); VECTORS]; P]);
    for k in 0..P {
        for i in 0..VECTORS {
            x[k][i] = V::load(&b.column(k)[row..][..height][i * V::LANES..]);
            y[k][i] = V::load(&c[k][row..][..height][i * V::LANES..]);
        }
    }
    let columns = columns.start..columns.end.min(row + height);
    for (j, sums) in columns.zip(sums.chunks_exact_mut(P * V::LANES)) {
        let column = &a.column(j)[row..][..height];
        let mut entries = [V::zero(); VECTORS];
        for i in 0..VECTORS {
            entries[i] = V::load(&column[i * V::LANES..]);
        }
        if j >= row {
            for (i, entries) in entries.iter_mut().enumerate() {
                let diagonal =
                    V::splat(T::Real::from_usize(j - row) - T::Real::from_usize(i * V::LANES));
                *entries = diagonal.if_less(V::ramp(), *entries, V::zero());
            }
        }
        for k in 0..P {
            let (weight, place) = (V::splat(b.get(j, k).re()), &mut sums[k * V::LANES..]);
            let mut sum = V::load(place);
            for i in 0..VECTORS {
                y[k][i] = entries[i].mul_add(weight, y[k][i]);
                sum = entries[i].mul_add(x[k][i], sum);
            }
            sum.store(place);
        }
    }
    for k in 0..P {
        for i in 0..VECTORS {
            y[k][i].store(&mut c[k][row..][..height][i * V::LANES..]);
        }
    }
}
