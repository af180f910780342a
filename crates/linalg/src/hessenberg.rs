//! The Hessenberg form.

use alloc::{vec, vec::Vec};

use crate::householder::Reflectors;
use crate::{Error, Matrix, MatrixRef, Scalar, compiled, householder, scaling};

/// A = QHQᴴ for a square A, where Q is unitary and H is zero below its subdiagonal, which is real.
///
/// Householder reflections. Golub and Van Loan (2013), Algorithm 7.4.2.
///
/// # Panics
/// If A is not square.
#[derive(Clone, Debug)]
pub struct Hessenberg<T> {
    pub(crate) h: Matrix<T>,
    pub(crate) q: Matrix<T>,
    /// The vectors of the reflectors, which act from the second row.
    vectors: Matrix<T>,
    /// The τ of the reflectors, then working space. A Schur sweep needs all 3n entries.
    pub(crate) scalars: Vec<T>,
}

impl<T: Scalar> Hessenberg<T> {
    /// Reduces `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut hessenberg = Self::with_size(a.rows());
        hessenberg.compute(a)?;
        Ok(hessenberg)
    }

    /// Room for matrices of up to `size` rows. It starts as the form of zero.
    pub fn with_size(size: usize) -> Self {
        Self {
            h: Matrix::zeros(size, size),
            q: Matrix::identity(size, size),
            vectors: Matrix::zeros(size, size),
            scalars: vec![T::ZERO; 3 * size],
        }
    }

    /// Reduces `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The factors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        let unit = compiled::hessenberg(self, a.into(), true)?;
        self.h.scale(unit);
        scaling::check_finite(self.h.as_slice())
    }

    /// H.
    pub fn h(&self) -> &Matrix<T> {
        &self.h
    }

    /// Q.
    pub fn q(&self) -> &Matrix<T> {
        &self.q
    }

    /// Reduces A/unit, whose norm is of order 1, and returns the unit. Q has no rows unless `with_q`.
    pub(crate) fn reduce(&mut self, a: MatrixRef<'_, T>, with_q: bool) -> Result<T::Real, Error> {
        let n = a.rows();
        assert!(n == a.columns(), "the matrix is not square");
        self.h.resize(n, n);
        self.h.copy_from(a);
        let unit = scaling::normalize(self.h.as_mut_slice())?;
        self.scalars.resize(3 * n, T::ZERO);
        let (taus, work) = self.scalars.split_at_mut(n.saturating_sub(1));
        for (k, tau) in (1..).zip(&mut *taus) {
            let (done, mut rest) = self.h.view_mut().split_at_column(k);
            let column = &mut done.into_column(k - 1)[k..];
            *tau = householder::make(column).0;
            householder::apply_right(*tau, &column[1..], rest.view_mut(), work);
            householder::apply_left(
                tau.conj(),
                &column[1..],
                rest.into_block(k, 0, n - k, n - k),
            );
        }
        let count = taus.len();
        self.vectors.resize(count, count);
        self.vectors.set_identity();
        for j in 0..count {
            self.vectors.column_mut(j)[j + 1..].swap_with_slice(&mut self.h.column_mut(j)[j + 2..]);
        }
        self.q.resize(if with_q { n } else { 0 }, n);
        self.q.set_identity();
        if self.q.rows() > 1 {
            Reflectors::new(self.vectors.view(), taus)
                .apply_to_diagonal(self.q.block_mut(1, 1, count, count));
        }
        Ok(unit)
    }
}
