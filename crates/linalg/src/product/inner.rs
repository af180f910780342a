//! Products as inner products of the rows of A with the columns of B, where both are slices.

use super::{Update, even_piece, imaginary_sign};
use crate::simd::{Grid, InnerProduct, Vector, for_each_vector};
use crate::tuning::INNER_PRODUCT_DEPTH;
use crate::{MatrixMut, MatrixRef, Scalar};

/// The rows and columns of the largest tile that leaves registers for the operands.
const fn largest_tile<T: Scalar, V: Vector<T>>() -> (usize, usize) {
    match V::REGISTERS / T::COMPONENTS {
        32.. => (4, 4),
        16.. => (4, 2),
        _ => (4 / T::COMPONENTS, 1),
    }
}

/// What the tiles share, for one range of terms.
struct Terms<'a, T: Scalar> {
    c: MatrixMut<'a, T>,
    a_transpose: Grid<'a, T>,
    b: Grid<'a, T>,
    /// What multiplies the imaginary parts of A and of B.
    signs: (T::Real, T::Real),
    update: Update<T::Real>,
}

#[inline(never)]
pub(super) fn multiply<T: Scalar, V: Vector<T>>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    update: Update<T::Real>,
) {
    let (height, width) = const { largest_tile::<T, V>() };
    let ((m, k), n) = (a.shape(), b.columns());
    let depth = even_piece(k, INNER_PRODUCT_DEPTH).next_multiple_of(V::LANES);
    let mut l = 0;
    while l < k {
        let count = depth.min(k - l);
        let mut terms = Terms {
            c: c.view_mut(),
            a_transpose: Grid::new(a.block(0, l, m, count).transpose()),
            b: Grid::new(b.block(l, 0, count, n)),
            signs: (imaginary_sign(a), imaginary_sign(b)),
            update: update.for_terms_from(l),
        };
        // The sides of a tile are powers of two.
        let mut i = 0;
        while i < m {
            let log_rows = height.min(m - i).ilog2() as usize;
            let end = if update.lower {
                n.min(i + (1 << log_rows))
            } else {
                n
            };
            let mut j = 0;
            while j < end {
                let log_columns = width.min(end - j).ilog2() as usize;
                Tiles::<T, V>::ALL[log_rows][log_columns](&mut terms, i, j);
                j += 1 << log_columns;
            }
            i += 1 << log_rows;
        }
        l += count;
    }
}

type Tile<T> = fn(&mut Terms<'_, T>, usize, usize);

struct Tiles<T, V>(T, V);

impl<T: Scalar, V: Vector<T>> Tiles<T, V> {
    const ALL: [[Tile<T>; 3]; 3] = [Self::row::<1>(), Self::row::<2>(), Self::row::<4>()];

    const fn row<const M: usize>() -> [Tile<T>; 3] {
        [Self::run::<M, 1>, Self::run::<M, 2>, Self::run::<M, 4>]
    }

    fn run<const M: usize, const N: usize>(terms: &mut Terms<'_, T>, row: usize, column: usize) {
        if const { M <= largest_tile::<T, V>().0 && N <= largest_tile::<T, V>().1 } {
            V::enter(
                #[inline(always)]
                move || tile::<T, V, M, N>(terms, row, column),
            );
        } else {
            unreachable!("the tile does not fit the registers");
        }
    }
}

/// The `M`×`N` block of C at (`row`, `column`).
#[inline(always)]
fn tile<T: Scalar, V: Vector<T>, const M: usize, const N: usize>(
    terms: &mut Terms<'_, T>,
    row: usize,
    column: usize,
) {
    let Terms {
        a_transpose,
        b,
        signs,
        update,
        ..
    } = *terms;
    let depth = b.rows();
    let (rows, columns) = (
        a_transpose.slices::<M>(row, 0..depth),
        b.slices::<N>(column, 0..depth),
    );
    let mut sums = [[InnerProduct::<T, V>::new(); M]; N];
    for_each_vector!(V, lanes in 0, depth => {
        let mut vectors = [V::zero(); M];
        for i in 0..M {
            vectors[i] = V::load(&rows[i][lanes()]);
        }
        for j in 0..N {
            let b = V::load(&columns[j][lanes()]);
            for i in 0..M {
                sums[j][i].add(vectors[i], b);
            }
        }
    });
    for (j, sums) in sums.iter().enumerate() {
        let c = &mut terms.c.column_mut(column + j)[row..][..M];
        for i in 0..M {
            let product = sums[i]
                .total_with_signs(signs.0, signs.1)
                .scale(update.alpha);
            c[i] = if update.accumulate {
                c[i] + product
            } else {
                product
            };
        }
    }
}
