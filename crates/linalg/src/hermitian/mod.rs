//! The eigendecomposition of a Hermitian matrix.

pub(crate) mod batch;
pub(crate) mod driver;
mod functions;
pub(crate) mod iteration;
mod lanes;
pub(crate) mod reduction;

use alloc::{vec, vec::Vec};

pub use batch::HermitianEigenBatch;

use crate::rotations::Pending;
use crate::{Error, Matrix, MatrixRef, Scalar, compiled};

/// A = UΛUᴴ for a Hermitian A, where U is unitary and Λ is real and ascending.
///
/// The lower triangle of A defines it. Householder reflections make A tridiagonal, and the
/// QR iteration makes that diagonal: Golub and Van Loan (2013), section 8.3. The rows are first
/// sorted by their diagonal entries, since the small eigenvalues of a graded matrix keep their
/// digits only if the reduction meets the large entries first.
///
/// # Panics
/// If A is not square.
#[derive(Clone, Debug)]
pub struct HermitianEigen<T: Scalar> {
    values: Vec<T::Real>,
    vectors: Matrix<T>,
    has_vectors: bool,
    /// Working space, of at least n² entries.
    space: Vec<T>,
    off_diagonal: Vec<T::Real>,
    taus: Vec<T>,
    pending: Pending<T::Real, 1>,
    /// The rows of A, by descending magnitude of their diagonal entries.
    row_order: Vec<usize>,
    /// The eigenvalues as they were found, in ascending order.
    value_order: Vec<usize>,
}

impl<T: Scalar> HermitianEigen<T> {
    /// Decomposes `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut eigen = Self::with_size(a.rows());
        eigen.compute(a)?;
        Ok(eigen)
    }

    /// Room for matrices of up to `size` rows. It starts as the decomposition of zero.
    pub fn with_size(size: usize) -> Self {
        Self {
            values: vec![T::Real::ZERO; size],
            vectors: Matrix::identity(size, size),
            has_vectors: true,
            space: vec![T::ZERO; driver::space_for::<T>(size)],
            off_diagonal: vec![T::Real::ZERO; size],
            taus: vec![T::ZERO; size],
            pending: Pending::new(driver::pending_for::<T>(size)),
            row_order: vec![0; size],
            value_order: vec![0; size],
        }
    }

    /// Decomposes `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The values and vectors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::hermitian_eigen(self, a.into(), true)
    }

    /// Like [`compute`](Self::compute), but finds the eigenvalues alone, which is faster.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn compute_values<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::hermitian_eigen(self, a.into(), false)
    }

    /// The eigenvalues, in ascending order.
    pub fn values(&self) -> &[T::Real] {
        &self.values
    }

    /// U, whose columns are the eigenvectors in the order of the values.
    ///
    /// # Panics
    /// After [`compute_values`](Self::compute_values).
    pub fn vectors(&self) -> &Matrix<T> {
        assert!(self.has_vectors, "only the eigenvalues were computed");
        &self.vectors
    }
}
