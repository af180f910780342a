//! Small square matrices that are given by their singular vectors.

use tangentia_linalg::{Matrix, Scalar, vector};

/// Multiplies column j by `factor(j)`.
pub(super) fn scale_columns<T: Scalar>(a: &mut Matrix<T>, factor: impl Fn(usize) -> T::Real) {
    (0..a.columns()).for_each(|j| vector::scale(a.column_mut(j), factor(j)));
}

/// result ← U diag(`value`) Vᴴ.
pub(super) fn compose<T: Scalar>(
    (u, v): (&Matrix<T>, &Matrix<T>),
    value: impl Fn(usize) -> T::Real,
    scratch: &mut Matrix<T>,
    result: &mut Matrix<T>,
) {
    scratch.copy_from(u);
    scale_columns(scratch, value);
    result.set_product(&*scratch, v.adjoint());
}
