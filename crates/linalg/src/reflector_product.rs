//! Products of Householder reflectors, formed as matrices.

use crate::{MatrixMut, MatrixRef, Scalar, householder};

/// Writes the leading columns of H₁⋯Hₖ. The tail of Hⱼ lies in column j of `tails`, below the
/// diagonal numbered `offset`, counting down from the main one.
pub(crate) fn form<T: Scalar>(
    tails: MatrixRef<'_, T>,
    taus: &[T],
    offset: usize,
    mut q: MatrixMut<'_, T>,
) {
    let (rows, columns) = q.shape();
    q.set_identity();
    for (j, &tau) in taus.iter().enumerate().rev() {
        let k = j + offset;
        let block = q.block_mut(k, k, rows - k, columns - k);
        householder::apply_left(tau, &tails.column(j)[k + 1..], block);
    }
}
