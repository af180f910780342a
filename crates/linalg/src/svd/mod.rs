//! The singular value decomposition.

mod bidiagonal;
mod implicit_qr;

use alloc::{vec, vec::Vec};

use self::bidiagonal::Bidiagonal;
use crate::givens::Givens;
use crate::{Error, Matrix, MatrixRef, Scalar, scaling, vector};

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
    bidiagonal: Bidiagonal<T>,
    rotations: Vec<Givens<T::Real>>,
}

/// Which singular vectors are wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Vectors {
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
        Self {
            u: Matrix::identity(rows, k),
            v: Matrix::identity(columns, k),
            has_vectors: true,
            bidiagonal: Bidiagonal::with_shape(rows.max(columns), k),
            rotations: vec![implicit_qr::identity(); implicit_qr::room(k)],
        }
    }

    /// Finds the thin decomposition, and allocates only if `a` is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The values and vectors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        self.decompose(a.into(), Vectors::Thin)
    }

    /// Finds the full decomposition. The first call makes room for the further vectors.
    ///
    /// # Errors
    /// As for [`compute`](Self::compute).
    pub fn compute_full<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        self.decompose(a.into(), Vectors::Full)
    }

    /// Like [`compute`](Self::compute), but finds the singular values alone, which is faster.
    ///
    /// # Errors
    /// As for [`compute`](Self::compute).
    pub fn compute_values<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        self.decompose(a.into(), Vectors::None)
    }

    /// The singular values, in descending order.
    pub fn values(&self) -> &[T::Real] {
        &self.bidiagonal.diagonal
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

    fn decompose(&mut self, a: MatrixRef<'_, T>, vectors: Vectors) -> Result<(), Error> {
        // A wide matrix is decomposed through its adjoint, which exchanges U and V.
        let (a, u, v) = if a.rows() >= a.columns() {
            (a, &mut self.u, &mut self.v)
        } else {
            (a.adjoint(), &mut self.v, &mut self.u)
        };
        let (m, n) = a.shape();
        let unit = self.bidiagonal.compute(a)?;
        self.has_vectors = vectors != Vectors::None;
        if self.has_vectors {
            u.resize(m, if vectors == Vectors::Full { m } else { n });
            v.resize(n, n);
            self.bidiagonal.write_factors(u.view_mut(), v.view_mut());
        } else {
            u.resize(0, n);
            v.resize(0, n);
        }
        let (d, e) = (&mut self.bidiagonal.diagonal, &mut self.bidiagonal.above);
        self.rotations
            .resize(implicit_qr::room(n), implicit_qr::identity());
        implicit_qr::diagonalize(d, e, u, v, &mut self.rotations)?;
        sort(d, u, v);
        vector::scale(d, unit);
        scaling::check_finite(d)
    }
}

/// Makes the values nonnegative and descending, and moves their vectors with them.
fn sort<T: Scalar>(values: &mut [T::Real], u: &mut Matrix<T>, v: &mut Matrix<T>) {
    for (j, value) in values.iter_mut().enumerate() {
        if *value < T::Real::ZERO {
            vector::scale(v.column_mut(j), -T::Real::ONE);
        }
        *value = value.abs();
    }
    for j in 0..values.len() {
        let most = (j..values.len()).fold(j, |m, k| if values[k] > values[m] { k } else { m });
        if most != j {
            values.swap(j, most);
            for vectors in [&mut *u, &mut *v] {
                let (left, right) = vectors.view_mut().split_at_column(most);
                left.into_column(j).swap_with_slice(right.into_column(0));
            }
        }
    }
}
