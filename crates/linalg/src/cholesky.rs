//! The Cholesky factorisation.

use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, Triangular, vector};

/// A = LLᴴ for a Hermitian positive definite A, where L is lower triangular with a positive diagonal.
///
/// The lower triangle of A defines it. Golub and Van Loan (2013), section 4.2.
///
/// # Panics
/// If A is not square, or a right-hand side has the wrong number of rows.
#[derive(Clone, Debug)]
pub struct Cholesky<T> {
    factor: Matrix<T>,
}

impl<T: Scalar> Cholesky<T> {
    /// Factors `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NotPositiveDefinite`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let mut cholesky = Self {
            factor: Matrix::default(),
        };
        cholesky.compute(a)?;
        Ok(cholesky)
    }

    /// Room for matrices of up to `size` rows. It starts as the factorisation of the identity.
    pub fn with_size(size: usize) -> Self {
        Self {
            factor: Matrix::identity(size, size),
        }
    }

    /// Factors `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The factor is then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        let a = a.into();
        let size = a.rows();
        assert!(size == a.columns(), "the matrix is not square");
        if !a.is_finite() {
            return Err(Error::NotFinite);
        }
        self.factor.resize(size, size);
        self.factor.copy_from(a);
        for j in 0..size {
            let (done, rest) = self.factor.view_mut().split_at_column(j);
            let (above, column) = rest.into_column(0).split_at_mut(j);
            above.fill(T::ZERO);
            for k in 0..j {
                vector::add_multiple(column, -done[(j, k)].conj(), &done.column(k)[j..]);
            }
            let pivot = column[0].re();
            if pivot <= T::Real::ZERO || !pivot.is_finite() {
                return Err(Error::NotPositiveDefinite { pivot: j, size });
            }
            vector::scale(column, T::Real::ONE / pivot.sqrt());
            column[0] = T::from_real(pivot.sqrt());
        }
        Ok(())
    }

    /// L, with zeros above its diagonal.
    pub fn factor(&self) -> &Matrix<T> {
        &self.factor
    }

    /// L, ready for solves and products.
    pub fn lower(&self) -> Triangular<'_, T> {
        Triangular::lower(&self.factor)
    }

    /// A⁻¹B.
    pub fn solve<'a>(&self, b: impl Into<MatrixRef<'a, T>>) -> Matrix<T> {
        let mut x = b.into().to_matrix();
        self.solve_in_place(&mut x);
        x
    }

    /// B ← A⁻¹B, without allocating.
    pub fn solve_in_place<'a>(&self, b: impl Into<MatrixMut<'a, T>>) {
        let mut b = b.into();
        self.lower().solve_left(&mut b);
        self.lower().adjoint().solve_left(b);
    }

    /// A⁻¹, which is exactly Hermitian.
    pub fn inverse(&self) -> Matrix<T> {
        let mut inverse = self.factor.clone();
        self.write_inverse(&mut inverse);
        inverse
    }

    /// Writes A⁻¹, which is exactly Hermitian, without allocating.
    pub fn write_inverse<'a>(&self, inverse: impl Into<MatrixMut<'a, T>>) {
        let mut inverse = inverse.into();
        inverse.set_identity();
        self.lower().solve_right(&mut inverse);
        self.lower().adjoint().solve_left(&mut inverse);
        inverse.make_hermitian();
    }

    /// ln det A = 2 Σ ln lᵢᵢ.
    pub fn log_determinant(&self) -> T::Real {
        let diagonal = (0..self.factor.rows()).map(|i| self.factor[(i, i)].re());
        let half = diagonal.fold(T::Real::ZERO, |sum, l| sum + l.ln());
        half + half
    }
}
