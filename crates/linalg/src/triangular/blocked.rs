//! Cutting a triangle into blocks, so that most of the work is in products.

use super::{Operation, Triangular};
use crate::simd::{scratch_capacity, with_scratch};
use crate::tuning::{STACK_BLOCK, SUBSTITUTION_COLUMNS};
use crate::{MatrixMut, Scalar, compiled};

/// B ← BT⁻¹ or BT. An operation on the left is this one, transposed.
pub(crate) fn on_the_right<T: Scalar>(
    t: Triangular<'_, T>,
    b: MatrixMut<'_, T>,
    operation: Operation,
) {
    assert!(b.columns() == t.matrix.rows(), "the shapes do not match");
    if b.layout.is_empty() {
        return;
    }
    if b.layout.has_contiguous_columns() {
        by_halves(t, b, operation)
    } else {
        through_stack(t, b, operation)
    }
}

/// For a B whose columns are slices. With T = [T₁ C; 0 T₂], BT = [B₁T₁, B₁C + B₂T₂]; a lower
/// triangle exchanges the roles of the halves.
fn by_halves<T: Scalar>(t: Triangular<'_, T>, mut b: MatrixMut<'_, T>, operation: Operation) {
    let n = b.columns();
    if n <= SUBSTITUTION_COLUMNS {
        return compiled::substitute(&mut b, &t, operation);
    }
    let half = n / 2;
    let (left, right) = b.split_at_column(half);
    let left = (t.diagonal_block(0, half), left);
    let right = (t.diagonal_block(half, n - half), right);
    let ((t1, mut b1), (t2, mut b2), coupling) = if t.lower {
        (right, left, t.matrix.block(half, 0, n - half, half))
    } else {
        (left, right, t.matrix.block(0, half, half, n - half))
    };
    if operation == Operation::Solve {
        by_halves(t1, b1.view_mut(), operation);
        b2.add_product(-T::Real::ONE, &b1, coupling);
        by_halves(t2, b2, operation);
    } else {
        by_halves(t2, b2.view_mut(), operation);
        b2.add_product(T::Real::ONE, &b1, coupling);
        by_halves(t1, b1, operation);
    }
}

/// For a B whose rows are slices: each block is copied to the stack, where its columns are.
fn through_stack<T: Scalar>(t: Triangular<'_, T>, mut b: MatrixMut<'_, T>, operation: Operation) {
    let (m, n) = b.shape();
    let height = const { scratch_capacity::<T>() / STACK_BLOCK };
    let blocks = n.div_ceil(STACK_BLOCK);
    let solve = operation == Operation::Solve;
    with_scratch(height.min(m) * STACK_BLOCK.min(n), &mut |space| {
        for i in (0..m).step_by(height) {
            let rows = height.min(m - i);
            for step in 0..blocks {
                let j = STACK_BLOCK
                    * if t.lower == solve {
                        blocks - 1 - step
                    } else {
                        step
                    };
                let size = STACK_BLOCK.min(n - j);
                let mut x = MatrixMut::from_column_major(rows, size, &mut space[..rows * size]);
                x.copy_from(b.block(i, j, rows, size));
                // The columns that this block feeds: with the solution, or with its old entries.
                let (first, count) = if t.lower {
                    (0, j)
                } else {
                    (j + size, n - j - size)
                };
                let coupling = t.matrix.block(j, first, size, count);
                let mut others = b.block_mut(i, first, rows, count);
                if !solve && count > 0 {
                    others.add_product(T::Real::ONE, &x, coupling);
                }
                by_halves(t.diagonal_block(j, size), x.view_mut(), operation);
                if solve && count > 0 {
                    others.add_product(-T::Real::ONE, &x, coupling);
                }
                b.block_mut(i, j, rows, size).copy_from(&x);
            }
        }
    });
}
