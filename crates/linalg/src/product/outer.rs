//! Products as sums of a column of A times a row of B.

use super::{Update, even_piece, imaginary_sign};
use crate::aligned::line;
use crate::simd::{Grid, Vector, scratch_capacity, with_scratch};
use crate::tuning::{
    PACKING_COLUMNS, PACKING_ENTRIES, PRODUCT_COLUMNS, PRODUCT_DEPTH, STREAMING_DEPTH,
    STREAMING_ENTRIES,
};
use crate::{MatrixMut, MatrixRef, Scalar, compiled};

/// The vectors and columns of the largest tile that leaves registers for the operands.
/// A complex entry needs two sums.
const fn largest_tile<T: Scalar, V: Vector<T>>() -> (usize, usize) {
    let (vectors, sums) = match V::REGISTERS {
        32.. => (4, 6),
        // Both parts of a complex factor are live at once, and with twelve sums one would spill.
        16.. if T::COMPONENTS == 2 => (2, 4),
        16.. => (2, 6),
        _ => (1, 4),
    };
    (vectors, sums / T::COMPONENTS)
}

#[inline(always)]
pub(super) fn multiply<T: Scalar, V: Vector<T>>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    update: Update<T::Real>,
) {
    let height = const { largest_tile::<T, V>().0 * V::LANES };
    let (rows, depth) = a.shape();
    let worth_packing = b.columns() >= PACKING_COLUMNS
        && depth.saturating_mul(a.layout.column_stride) > PACKING_ENTRIES;
    let in_place = a.layout.has_contiguous_columns() && !worth_packing;
    if in_place && rows <= height && depth <= PRODUCT_DEPTH {
        panel::<T, V>(c, a, b, update, 0);
    } else if in_place {
        blocks::<T, V>(c, a, b, update, None);
    } else {
        let most = const { scratch_capacity::<T>() / (largest_tile::<T, V>().0 * V::LANES) };
        let depth = even_piece(depth, most.min(PRODUCT_DEPTH));
        let height = rows.min(height).next_multiple_of(V::LANES);
        with_scratch(height * depth, &mut |space| {
            if rows <= height && a.columns() == depth {
                panel::<T, V>(c, &packed::<T, V>(a, space), b, update, 0);
            } else {
                blocks::<T, V>(c, a, b, update, Some((space, depth)));
            }
        });
    }
}

/// Cuts the product into panels that fit the caches. Given space for a panel of A and its depth,
/// it copies each there first, which aligns it and makes its columns slices.
#[inline(never)]
fn blocks<T: Scalar, V: Vector<T>>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    update: Update<T::Real>,
    mut packing: Option<(&mut [T], usize)>,
) {
    let height = const { largest_tile::<T, V>().0 * V::LANES };
    let ((m, k), n) = (a.shape(), b.columns());
    let is_streamed = m > height && m * k > STREAMING_ENTRIES;
    let depth = match packing {
        Some((_, depth)) => depth,
        None if is_streamed => even_piece(k, STREAMING_DEPTH),
        None => even_piece(k, PRODUCT_DEPTH),
    };
    let mut j = 0;
    while j < n {
        let columns = PRODUCT_COLUMNS.min(n - j);
        let mut l = 0;
        while l < k {
            let (terms, update) = (depth.min(k - l), update.for_terms_from(l));
            let b = b.block(l, j, terms, columns);
            let top = if update.lower { j } else { 0 };
            for i in (top..m).step_by(height) {
                let rows = height.min(m - i);
                let mut a = a.block(i, l, rows, terms);
                if let Some((space, _)) = &mut packing {
                    a = packed::<T, V>(&a, space);
                } else if is_streamed {
                    prefetch::<T, V>(&a, 2 * height);
                }
                panel::<T, V>(
                    &mut c.block_mut(i, j, rows, columns),
                    &a,
                    &b,
                    update,
                    i - top,
                );
            }
            l += terms;
        }
        j += columns;
    }
}

/// Asks for the block that is so many rows `ahead` of `a`, whose columns are slices.
#[inline(always)]
fn prefetch<T: Scalar, V: Vector<T>>(a: &MatrixRef<'_, T>, ahead: usize) {
    let height = const { largest_tile::<T, V>().0 * V::LANES };
    for j in 0..a.columns() {
        for i in (0..height).step_by(line::<T>()) {
            V::prefetch(a.data, j * a.layout.column_stride + ahead + i);
        }
    }
}

/// A copy of `a` in `space`, whose columns are slices that start on whole vectors.
#[inline(always)]
fn packed<'a, T: Scalar, V: Vector<T>>(
    a: &MatrixRef<'_, T>,
    space: &'a mut [T],
) -> MatrixRef<'a, T> {
    let ((rows, terms), conjugate) = (a.shape(), a.conjugate);
    let stride = rows.next_multiple_of(V::LANES);
    let padded = MatrixMut::from_column_major(stride, terms, &mut space[..stride * terms]);
    let mut copy = padded.into_block(0, 0, rows, terms);
    let stored = MatrixRef {
        conjugate: false,
        ..*a
    };
    compiled::copy(&mut copy, &stored);
    MatrixRef {
        data: copy.data,
        layout: copy.layout,
        conjugate,
    }
}

/// What the tiles of one panel share.
struct Panel<'a, T: Scalar> {
    c: &'a mut [T],
    c_stride: usize,
    a: Grid<'a, T>,
    b: Grid<'a, T>,
    /// What multiplies the imaginary parts of A and of B.
    signs: (T::Real, T::Real),
    update: Update<T::Real>,
}

/// A product that is no higher than a tile. Its first row meets the diagonal in column `diagonal`.
#[inline(always)]
fn panel<T: Scalar, V: Vector<T>>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    update: Update<T::Real>,
    diagonal: usize,
) {
    let width = const { largest_tile::<T, V>().1 };
    let vectors = a.rows().div_ceil(V::LANES);
    let end = if update.lower {
        b.columns().min(diagonal + a.rows())
    } else {
        b.columns()
    };
    let mut panel = Panel {
        c_stride: c.layout.column_stride,
        c: c.data,
        a: Grid::new(*a),
        b: Grid::new(*b),
        signs: (imaginary_sign(a), imaginary_sign(b)),
        update,
    };
    let mut j = 0;
    while j < end {
        // The last two tiles share their columns, since a narrow tile has too few sums to be fast.
        let rest = end - j;
        let columns = if rest > width && rest < 2 * width {
            rest.div_ceil(2)
        } else {
            rest.min(width)
        };
        let skipped = if update.lower {
            j.saturating_sub(diagonal) / V::LANES
        } else {
            0
        };
        Tiles::<T, V>::ALL[vectors - skipped - 1][columns - 1](&mut panel, skipped * V::LANES, j);
        j += columns;
    }
}

type Tile<T> = fn(&mut Panel<'_, T>, usize, usize);

struct Tiles<T, V>(T, V);

impl<T: Scalar, V: Vector<T>> Tiles<T, V> {
    /// The kernel for each number of vectors and of columns.
    const ALL: [[Tile<T>; 6]; 4] = [
        Self::row::<1>(),
        Self::row::<2>(),
        Self::row::<3>(),
        Self::row::<4>(),
    ];

    const fn row<const M: usize>() -> [Tile<T>; 6] {
        [
            Self::run::<M, 1>,
            Self::run::<M, 2>,
            Self::run::<M, 3>,
            Self::run::<M, 4>,
            Self::run::<M, 5>,
            Self::run::<M, 6>,
        ]
    }

    fn run<const M: usize, const N: usize>(panel: &mut Panel<'_, T>, row: usize, column: usize) {
        if const { M <= largest_tile::<T, V>().0 && N <= largest_tile::<T, V>().1 } {
            V::enter(
                #[inline(always)]
                move || tile::<T, V, M, N>(panel, row, column),
            );
        } else {
            unreachable!("the tile does not fit the registers");
        }
    }
}

/// `N` columns of C, from `row` to the end of the panel, which makes `M` vectors.
#[inline(always)]
fn tile<T: Scalar, V: Vector<T>, const M: usize, const N: usize>(
    panel: &mut Panel<'_, T>,
    row: usize,
    column: usize,
) {
    let Panel {
        a,
        b,
        c_stride,
        signs,
        update,
        ..
    } = *panel;
    let rows = a.rows().saturating_sub(row);
    assert!(rows > (M - 1) * V::LANES && a.columns() == b.rows());
    assert!(column < b.columns() && b.columns() - column >= N);

    // The portable path may not skip a bounds check, so its common cases are loops over slices,
    // which need none.
    let (whole, depth) = (M * V::LANES, a.columns());
    let [by_re, by_im] = if V::PORTABLE && rows == whole && b.has_column_slices() {
        let columns = b.slices::<N>(column, 0..depth);
        sums::<T, V, M, N>(
            a,
            row,
            whole,
            #[inline(always)]
            |k, j| columns[j][k],
        )
    } else if V::PORTABLE && rows == whole && b.transpose().has_column_slices() {
        sums::<T, V, M, N>(
            a,
            row,
            whole,
            #[inline(always)]
            |k, j| b.transpose().column(k)[column..][..N][j],
        )
    } else {
        sums::<T, V, M, N>(
            a,
            row,
            rows,
            #[inline(always)]
            |k, j| b.get(k, column + j),
        )
    };

    let alpha = update.alpha;
    for j in 0..N {
        let entries = &mut panel.c[(column + j) * c_stride + row..][..rows];
        for i in 0..M {
            let c = &mut entries[i * V::LANES..];
            let old = if update.accumulate {
                V::load(c)
            } else {
                V::zero()
            };
            if const { T::COMPONENTS == 1 } {
                by_re[j][i].mul_add(V::splat(alpha), old).store(c);
            } else {
                let straight = V::alternate(alpha, alpha * signs.0);
                let crossed = V::alternate(-alpha * signs.0 * signs.1, alpha * signs.1);
                by_im[j][i]
                    .swap_parts()
                    .mul_add(crossed, by_re[j][i].mul_add(straight, old))
                    .store(c);
            }
        }
    }
}

/// Σₖ aₖ Re b(k, j) and Σₖ aₖ Im b(k, j), over `rows` entries of each column aₖ, from `row`.
#[inline(always)]
fn sums<T: Scalar, V: Vector<T>, const M: usize, const N: usize>(
    a: Grid<'_, T>,
    row: usize,
    rows: usize,
    b: impl Fn(usize, usize) -> T,
) -> [[[V; M]; N]; 2] {
    let (mut by_re, mut by_im) = ([[V::zero(); M]; N], [[V::zero(); M]; N]);
    for k in 0..a.columns() {
        let entries = &a.column(k)[row..][..rows];
        let mut vectors = [V::zero(); M];
        for i in 0..M {
            vectors[i] = V::load(&entries[i * V::LANES..]);
        }
        for j in 0..N {
            let b = b(k, j);
            for i in 0..M {
                by_re[j][i] = vectors[i].mul_add(V::splat(b.re()), by_re[j][i]);
                if const { T::COMPONENTS == 2 } {
                    by_im[j][i] = vectors[i].mul_add(V::splat(b.im()), by_im[j][i]);
                }
            }
        }
    }
    [by_re, by_im]
}
