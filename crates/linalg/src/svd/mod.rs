//! The singular value decomposition.

pub(crate) mod bidiagonal;
mod driver;
mod implicit_qr;

use alloc::vec::Vec;

use crate::rotations::Pending;
use crate::{Error, Matrix, MatrixRef, Scalar, compiled};

/// A = UΣVᴴ for any m×n matrix, where U and V have orthonormal columns and the k = min(m, n)
/// singular values on the diagonal of Σ are nonnegative and descending.
///
/// Householder bidiagonalisation, then the implicit QR iteration of Golub and Kahan (1965). Each
/// singular value is right to a small multiple of ε‖A‖₂.
#[derive(Clone, Debug)]
pub struct Svd<T: Scalar> {
    u: Matrix<T>,
    v: Matrix<T>,
    has_vectors: bool,
    /// The diagonal of the bidiagonal form, and in the end the singular values.
    values: Vec<T::Real>,
    above: Vec<T::Real>,
    /// The operands of [`bidiagonal::Reduction`] of the same names.
    space: Vec<T>,
    right: Matrix<T>,
    scalars: Vec<T>,
    pending: Pending<T::Real, 2>,
}

/// Which singular vectors are wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Vectors {
    None,
    Thin,
    Full,
}

impl<T: Scalar> Svd<T> {
    /// The thin decomposition: U is m×k and V is n×k.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut svd = Self::with_shape(a.rows(), a.columns());
        svd.compute(a)?;
        Ok(svd)
    }

    /// The full decomposition: U is m×m and V is n×n.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn full<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut svd = Self::with_shape(a.rows(), a.columns());
        svd.compute_full(a)?;
        Ok(svd)
    }

    /// Room for the thin decomposition of matrices of up to this shape. It starts as that of zero.
    pub fn with_shape(rows: usize, columns: usize) -> Self {
        let k = rows.min(columns);
        let mut svd = Self {
            u: Matrix::identity(rows, k),
            v: Matrix::identity(columns, k),
            has_vectors: true,
            values: Vec::new(),
            above: Vec::new(),
            space: Vec::new(),
            right: Matrix::default(),
            scalars: Vec::new(),
            pending: Pending::new(0),
        };
        svd.make_room(rows.max(columns), k);
        svd
    }

    /// Finds the thin decomposition, and allocates only if `a` is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The values and vectors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::svd(self, a.into(), Vectors::Thin)
    }

    /// Finds the full decomposition. The first call makes room for the further vectors.
    ///
    /// # Errors
    /// As for [`compute`](Self::compute).
    pub fn compute_full<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::svd(self, a.into(), Vectors::Full)
    }

    /// Like [`compute`](Self::compute), but finds the singular values alone, which is faster.
    ///
    /// # Errors
    /// As for [`compute`](Self::compute).
    pub fn compute_values<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::svd(self, a.into(), Vectors::None)
    }

    /// The singular values, in descending order.
    pub fn values(&self) -> &[T::Real] {
        &self.values
    }

    /// U, whose columns are the left singular vectors in the order of the values.
    ///
    /// # Panics
    /// After [`compute_values`](Self::compute_values).
    pub fn u(&self) -> &Matrix<T> {
        assert!(self.has_vectors, "only the singular values were computed");
        &self.u
    }

    /// V (not Vᴴ), whose columns are the right singular vectors in the order of the values.
    ///
    /// # Panics
    /// After [`compute_values`](Self::compute_values).
    pub fn v(&self) -> &Matrix<T> {
        assert!(self.has_vectors, "only the singular values were computed");
        &self.v
    }
}
