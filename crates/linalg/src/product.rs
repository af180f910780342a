//! Matrix products.

use crate::{MatrixMut, MatrixRef, Scalar};

/// C ← C + αAB.
pub(crate) fn add_product<T: Scalar>(
    mut c: MatrixMut<'_, T>,
    alpha: T::Real,
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
) {
    assert!(
        a.columns() == b.rows() && c.shape() == (a.rows(), b.columns()),
        "a {:?} matrix is not the product of a {:?} and a {:?} matrix",
        c.shape(),
        a.shape(),
        b.shape()
    );
    for j in 0..c.columns() {
        for i in 0..c.rows() {
            let sum: T = (0..b.rows()).map(|k| a.get(i, k) * b.get(k, j)).sum();
            c[(i, j)] += sum.scale(alpha);
        }
    }
}
