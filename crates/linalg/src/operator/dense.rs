//! Dense matrices as operators.

use super::{LinearOperator, check_mirrored, check_square};
use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, compiled};

macro_rules! dense_operator {
    ($matrix:ty) => {
        impl<T: Scalar> LinearOperator<T> for $matrix {
            fn shape(&self) -> (usize, usize) {
                self.view().shape()
            }
            fn apply(&self, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
                y.set_product(self, x);
            }
            fn apply_adjoint(&self, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
                y.set_product(self.adjoint(), x);
            }
            fn apply_hermitian(&self, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
                y.set_product_with_hermitian(self, x);
            }
            fn norm(&self) -> T::Real {
                self.view().norm()
            }
            fn check_hermitian(&self, tolerance: T::Real) -> Result<(), Error> {
                compiled::check_hermitian(self.view(), tolerance)
            }
        }
    };
}

dense_operator!(Matrix<T>);
dense_operator!(MatrixRef<'_, T>);

pub(crate) fn check_hermitian<T: Scalar>(
    a: MatrixRef<'_, T>,
    tolerance: T::Real,
) -> Result<(), Error> {
    check_square(a.shape())?;
    if crate::compiled::is_exactly_hermitian(a) {
        return Ok(());
    }
    if !a.is_finite() {
        return Err(Error::NotFinite);
    }
    let n = a.rows();
    let pairs = (0..n).flat_map(|j| (j..n).map(move |i| (i, j, a.get(i, j), a.get(j, i))));
    check_mirrored(pairs, tolerance, || {
        a.entries().map(T::abs).fold(T::Real::ZERO, Real::max)
    })
}

/// A dense Hermitian matrix whose products read only its lower triangle.
///
/// A product with a few columns is bound by memory, so this takes about half the time. The
/// checks and the norm still read the whole matrix.
#[derive(Clone, Copy, Debug)]
pub struct HermitianOperator<'a, T: Scalar> {
    matrix: MatrixRef<'a, T>,
}

impl<'a, T: Scalar> HermitianOperator<'a, T> {
    /// Borrows a matrix, unchecked: see [`LinearOperator::check_hermitian`].
    pub fn new(matrix: impl Into<MatrixRef<'a, T>>) -> Self {
        Self {
            matrix: matrix.into(),
        }
    }
}

impl<T: Scalar> LinearOperator<T> for HermitianOperator<'_, T> {
    fn shape(&self) -> (usize, usize) {
        self.matrix.shape()
    }

    fn apply(&self, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
        y.set_product_with_hermitian(self.matrix, x);
    }

    fn apply_adjoint(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
        self.apply(x, y);
    }

    fn norm(&self) -> T::Real {
        self.matrix.norm()
    }

    fn check_hermitian(&self, tolerance: T::Real) -> Result<(), Error> {
        compiled::check_hermitian(self.matrix, tolerance)
    }
}
