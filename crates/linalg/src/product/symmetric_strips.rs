//! A real symmetric matrix times a few columns, in one pass over its lower triangle.

use core::ops::Range;

use crate::aligned::line;
use crate::simd::{Grid, Vector, scratch_capacity, with_scratch};
use crate::tuning::THIN_BLOCK;
use crate::{MatrixMut, MatrixRef, Real, Scalar};

/// The vectors in a strip. With five columns, its share of B and C fills 20 registers.
const VECTORS: usize = 2;

/// A block has more columns than the processor follows by itself, so they are fetched this far ahead.
/// That halves the time of a matrix that is beyond the cache.
const STRIPS_AHEAD: usize = 3;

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
        for j in 0..corner {
            c[j] += a.get(j, j) * b[j];
            for i in j + 1..corner {
                c[i] += a.get(i, j) * b[j];
                c[j] += a.get(i, j) * b[i];
            }
        }
    }
    let record = const { record_length::<T, V, P>() };
    let width = THIN_BLOCK.min(scratch_capacity::<T>() / record);
    with_scratch(width.min(n) * record, &mut |records| {
        V::enter(
            #[inline(always)]
            || {
                for first in (0..n).step_by(width) {
                    let end = n.min(first + width);
                    for (j, record) in (first..end).zip(records.chunks_exact_mut(record)) {
                        (0..P).for_each(|k| record[P * V::LANES + k] = b.get(j, k));
                    }
                    let top = corner + first.saturating_sub(corner) / height * height;
                    for row in (top..n).step_by(height) {
                        strip::<T, V, P>(&mut c, a, b, row, first..end, records);
                    }
                    for (j, record) in (first..end).zip(records.chunks_exact_mut(record)) {
                        for (c, sum) in c.iter_mut().zip(record.chunks_exact_mut(V::LANES)) {
                            c[j] += T::from_real(V::load(sum).sum());
                            V::zero().store(sum);
                        }
                    }
                }
            },
        );
    });
}

/// A column of a block has a record: `P` vectors of partial sums, then its row of B.
const fn record_length<T: Scalar, V: Vector<T>, const P: usize>() -> usize {
    (P + P.div_ceil(V::LANES)) * V::LANES
}

/// Adds the share of the entries on and below the diagonal, in these `columns` of the strip from
/// `row`.
#[inline(always)]
fn strip<T: Scalar, V: Vector<T>, const P: usize>(
    c: &mut [&mut [T]; P],
    a: Grid<'_, T>,
    b: Grid<'_, T>,
    row: usize,
    columns: Range<usize>,
    records: &mut [T],
) {
    let height = VECTORS * V::LANES;
    let (mut x, mut y) = ([[V::zero(); VECTORS]; P], [[V::zero(); VECTORS]; P]);
    for k in 0..P {
        (x[k], y[k]) = (load_strip(b.column(k), row), load_strip(c[k], row));
    }
    let length = const { record_length::<T, V, P>() };
    let whole = columns.start..columns.end.min(row).max(columns.start);
    let crossed = whole.end..columns.end.min(row + height);
    let (records, later) = records.split_at_mut(whole.len() * length);
    assert!(whole.end <= a.columns());
    for (j, record) in whole.zip(records.chunks_exact_mut(length)) {
        for i in (0..height).step_by(line::<T>()) {
            V::prefetch(a.column(j), row + i + STRIPS_AHEAD * height);
        }
        let entries = load_strip::<T, V>(a.column(j), row);
        add_column(entries, entries, &x, &mut y, record);
    }
    for (j, record) in crossed.zip(later.chunks_exact_mut(length)) {
        let (mut lower, mut below) = (load_strip::<T, V>(a.column(j), row), [V::zero(); VECTORS]);
        for i in 0..VECTORS {
            let diagonal =
                V::splat(T::Real::from_usize(j - row) - T::Real::from_usize(i * V::LANES));
            below[i] = diagonal.if_less(V::ramp(), lower[i], V::zero());
            lower[i] = V::ramp().if_less(diagonal, V::zero(), lower[i]);
        }
        add_column(lower, below, &x, &mut y, record);
    }
    for k in 0..P {
        for i in 0..VECTORS {
            y[k][i].store(&mut c[k][row..][..height][i * V::LANES..]);
        }
    }
}

/// Adds `lower` times the column's row of B to `y`, and `below` times `x` to the column's sums.
#[inline(always)]
fn add_column<T: Scalar, V: Vector<T>, const P: usize>(
    lower: [V; VECTORS],
    below: [V; VECTORS],
    x: &[[V; VECTORS]; P],
    y: &mut [[V; VECTORS]; P],
    record: &mut [T],
) {
    for k in 0..P {
        let weight = V::splat(record[P * V::LANES + k].re());
        let place = &mut record[k * V::LANES..];
        let mut sum = V::load(place);
        for i in 0..VECTORS {
            y[k][i] = lower[i].mul_add(weight, y[k][i]);
            sum = below[i].mul_add(x[k][i], sum);
        }
        sum.store(place);
    }
}

/// The rows of `x` in the strip from `row`.
#[inline(always)]
fn load_strip<T: Scalar, V: Vector<T>>(x: &[T], row: usize) -> [V; VECTORS] {
    let x = &x[row..][..VECTORS * V::LANES];
    [V::load(x), V::load(&x[V::LANES..])]
}
