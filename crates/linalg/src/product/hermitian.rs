//! Products with a Hermitian matrix, of which only the lower triangle is read.

use crate::simd::{Factor, Grid, InnerProduct, Vector, for_each_vector, with_scratch};
use crate::tuning::{STACK_BLOCK, THIN_COLUMNS};
use crate::{MatrixMut, MatrixRef, Scalar, compiled};

/// C ← AB, for shapes that match.
pub(crate) fn multiply<T: Scalar>(
    mut c: MatrixMut<'_, T>,
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
) {
    let (n, p) = b.shape();
    assert!(a.rows() == n, "the matrix is not square");
    if c.layout.is_empty() {
        return;
    }
    c.fill(T::ZERO);
    if p <= THIN_COLUMNS && [a, b, c.view()].iter().all(|x| x.has_column_slices()) {
        return compiled::multiply_hermitian_thin(c, a, b);
    }
    let one = T::Real::ONE;
    with_scratch(STACK_BLOCK.min(n).pow(2), &mut |space| {
        for j in (0..n).step_by(STACK_BLOCK) {
            let size = STACK_BLOCK.min(n - j);
            let (next, rest) = (j + size, n - j - size);
            let mut diagonal = MatrixMut::from_column_major(size, size, &mut space[..size * size]);
            diagonal.copy_from(a.block(j, j, size, size));
            compiled::mirror(diagonal.view_mut());
            let (below, b_here) = (a.block(next, j, rest, size), b.block(j, 0, size, p));
            c.block_mut(next, 0, rest, p)
                .add_product(one, below, b_here);
            let mut c_here = c.block_mut(j, 0, size, p);
            c_here.add_product(one, &diagonal, b_here);
            c_here.add_product(one, below.adjoint(), b.block(next, 0, rest, p));
        }
    });
}

/// The columns of B that one pass takes: as many sums as the registers hold.
const fn widest_pass<T: Scalar, V: Vector<T>>() -> usize {
    match (V::REGISTERS, T::COMPONENTS) {
        (32.., 1) => 5,
        (16.., 1) => 2,
        _ => 1,
    }
}

/// C ← C + AB, where all columns are slices. A few columns of A at a time serve all of B, so A
/// comes from memory once.
#[inline(always)]
pub(crate) fn thin<T: Scalar, V: Vector<T>>(
    mut c: MatrixMut<'_, T>,
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
) {
    let (n, p) = b.shape();
    let (a, b) = (Grid::new(a), Grid::new(b));
    let widest = const { widest_pass::<T, V>() };
    // What is left over is the last block of the diagonal, which has nothing below it.
    for k in 0..p {
        add_diagonal_block(c.column_mut(k), a, b.column(k), n - n % GROUP, n % GROUP);
    }
    for j in (0..n - n % GROUP).step_by(GROUP) {
        let mut k = 0;
        while k < p {
            let count = widest.min(p - k);
            let c = c.block_mut(0, k, n, count);
            match count {
                1 => pass::<T, V, 1>(c, a, b, j, k),
                2 => pass::<T, V, 2>(c, a, b, j, k),
                3 => pass::<T, V, 3>(c, a, b, j, k),
                4 => pass::<T, V, 4>(c, a, b, j, k),
                _ => pass::<T, V, 5>(c, a, b, j, k),
            }
            k += count;
        }
    }
}

/// The columns of A that one pass takes.
const GROUP: usize = 4;

/// Adds the share of the block of A on `size` entries of the diagonal, from `first`, to c = Ab.
#[inline(always)]
fn add_diagonal_block<T: Scalar>(c: &mut [T], a: Grid<'_, T>, b: &[T], first: usize, size: usize) {
    let (c, b) = (&mut c[first..][..size], &b[first..][..size]);
    for j in 0..size {
        let column = &a.column(first + j)[first..][..size];
        c[j] += b[j].scale(column[j].re());
        for i in j + 1..size {
            c[i] += column[i] * b[j];
            c[j] += column[i].conj() * b[i];
        }
    }
}

/// Adds the share of columns `j..j + GROUP` of the lower triangle, and of their mirror image, to
/// the product with the `P` columns of B from `first`.
#[inline(always)]
fn pass<T: Scalar, V: Vector<T>, const P: usize>(
    c: MatrixMut<'_, T>,
    a: Grid<'_, T>,
    b: Grid<'_, T>,
    j: usize,
    first: usize,
) {
    if const { P > widest_pass::<T, V>() } {
        unreachable!("the sums do not fit the registers");
    }
    let n = c.rows();
    let c = c.into_columns::<P>();
    let (columns, b) = (a.slices::<GROUP>(j, 0..n), b.slices::<P>(first, 0..n));
    let mut weights = [[T::ZERO; GROUP]; P];
    for k in 0..P {
        weights[k].copy_from_slice(&b[k][j..j + GROUP]);
    }
    let mut sums = [[InnerProduct::<T, V>::new(); GROUP]; P];
    for_each_vector!(V, lanes in j + GROUP, n => {
        let mut vectors = [V::zero(); GROUP];
        for l in 0..GROUP {
            vectors[l] = V::load(&columns[l][lanes()]);
        }
        for k in 0..P {
            let (x, mut y) = (V::load(&b[k][lanes()]), V::load(&c[k][lanes()]));
            for l in 0..GROUP {
                sums[k][l].add(vectors[l], x);
                y = Factor::new(weights[k][l]).add_to(y, vectors[l]);
            }
            y.store(&mut c[k][lanes()]);
        }
    });
    for k in 0..P {
        for l in 0..GROUP {
            c[k][j + l] += sums[k][l].total();
        }
    }
    for k in 0..P {
        add_diagonal_block(c[k], a, b[k], j, GROUP);
    }
}
