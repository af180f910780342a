//! Shrinkage of covariances.

use alloc::vec::Vec;

use tangentia_linalg::{Matrix, MatrixRef, Real, Scalar};

use crate::Error;
use crate::validate::{check_finite, common_size, require, views};

/// Replaces each n×n matrix C by (1 − `amount`) C + `amount` (tr C / n) I, which has the same trace.
///
/// A covariance from fewer samples than channels is singular, and has no Karcher mean with others.
/// After shrinkage its condition is at most n/`amount`. The form is that of Ledoit and Wolf (2004).
///
/// # Errors
///
/// `amount` is not in [0, 1], or the matrices are not finite, square and of one size.
pub fn shrink<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
    amount: f64,
) -> Result<Vec<Matrix<T>>, Error> {
    require(
        "the amount of shrinkage",
        amount,
        (0.0..=1.0).contains(&amount),
        "in [0, 1]",
    )?;
    let matrices = views(matrices);
    let n = common_size(matrices.iter().copied().enumerate())?;
    let share = T::Real::from_f64(amount) / T::Real::from_usize(n);
    let blend = |(index, matrix): (usize, MatrixRef<'_, T>)| {
        check_finite(Some(index), matrix)?;
        let ridge = T::from_real((0..n).map(|i| share * matrix.get(i, i).re()).sum());
        let mut shrunk = matrix.to_matrix();
        shrunk.scale(T::Real::from_f64(1.0 - amount));
        (0..n).for_each(|i| shrunk[(i, i)] += ridge);
        check_finite(Some(index), shrunk.view()).map(|()| shrunk)
    };
    matrices.into_iter().enumerate().map(blend).collect()
}
