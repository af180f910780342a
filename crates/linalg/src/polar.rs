//! The polar decomposition.

use crate::{Error, Matrix, MatrixRef, Scalar, Svd, vector};

/// A = WH for any m×n matrix, where H = (AᴴA)^½ and W has orthonormal columns (rows, if A is wide).
///
/// W is a nearest such matrix to A, and the only one if A has full rank. From A = UΣVᴴ, W = UVᴴ
/// and H = VΣVᴴ. Higham (2008).
#[derive(Clone, Debug)]
pub struct PolarDecomposition<T: Scalar> {
    unitary: Matrix<T>,
    hermitian: Matrix<T>,
    svd: Svd<T>,
}

impl<T: Scalar> PolarDecomposition<T> {
    /// Decomposes `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut polar = Self::with_shape(a.rows(), a.columns());
        polar.compute(a)?;
        Ok(polar)
    }

    /// Room for matrices of up to this shape. It starts as a decomposition of zero.
    pub fn with_shape(rows: usize, columns: usize) -> Self {
        Self {
            unitary: Matrix::identity(rows, columns),
            hermitian: Matrix::zeros(columns, columns),
            svd: Svd::with_shape(rows, columns),
        }
    }

    /// Decomposes `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The factors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        self.svd.compute(a)?;
        self.multiply_out();
        Ok(())
    }

    /// The m×n factor W.
    pub fn unitary(&self) -> &Matrix<T> {
        &self.unitary
    }

    /// The n×n factor H, which is exactly Hermitian.
    pub fn hermitian(&self) -> &Matrix<T> {
        &self.hermitian
    }

    /// The thin singular value decomposition of A, which also diagonalises H.
    pub fn svd(&self) -> &Svd<T> {
        &self.svd
    }

    fn multiply_out(&mut self) {
        let (u, v) = (self.svd.u(), self.svd.v());
        // VΣ is no larger than W, and borrows its storage.
        self.unitary.clone_from(v);
        for (j, &value) in self.svd.values().iter().enumerate() {
            vector::scale(self.unitary.column_mut(j), value);
        }
        self.hermitian.resize(v.rows(), v.rows());
        self.hermitian
            .set_hermitian_from_product(&self.unitary, v.adjoint());
        self.unitary.resize(u.rows(), v.rows());
        self.unitary.set_product(u, v.adjoint());
    }
}
