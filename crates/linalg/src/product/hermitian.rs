//! Products with a Hermitian matrix, of which only the lower triangle is read.

use super::{symmetric_strips, symmetric_vector};
use crate::simd::{Vector, with_scratch};
use crate::tuning::STACK_BLOCK;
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
    if T::COMPONENTS == 1 && p <= 5 && [a, b, c.view()].iter().all(|x| x.has_column_slices()) {
        return compiled::multiply_hermitian_thin(c, a, b);
    }
    let one = T::Real::ONE;
    with_scratch(STACK_BLOCK.min(n).pow(2), &mut |space| {
        for j in (0..n).step_by(STACK_BLOCK) {
            let size = STACK_BLOCK.min(n - j);
            let (next, rest) = (j + size, n - j - size);
            let mut diagonal = MatrixMut::from_column_major(size, size, &mut space[..size * size]);
            diagonal.copy_from(a.block(j, j, size, size));
            compiled::mirror(&mut diagonal);
            let (below, b_here) = (a.block(next, j, rest, size), b.block(j, 0, size, p));
            c.block_mut(next, 0, rest, p)
                .add_product(one, below, b_here);
            let mut c_here = c.block_mut(j, 0, size, p);
            c_here.add_product(one, &diagonal, b_here);
            c_here.add_product(one, below.adjoint(), b.block(next, 0, rest, p));
        }
    });
}

/// C ← C + AB for real matrices whose columns are slices, and a B of at most five columns.
#[inline(always)]
pub(crate) fn thin<T: Scalar, V: Vector<T>>(
    c: MatrixMut<'_, T>,
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
) {
    if const { T::COMPONENTS == 2 } {
        unreachable!("the kernel is for real numbers");
    }
    if const { V::REGISTERS >= 32 } {
        match b.columns() {
            3 => return symmetric_strips::multiply::<T, V, 3>(c, a, b),
            4 => return symmetric_strips::multiply::<T, V, 4>(c, a, b),
            5 => return symmetric_strips::multiply::<T, V, 5>(c, a, b),
            _ => {}
        }
    }
    symmetric_vector::multiply::<T, V>(c, a, b);
}
