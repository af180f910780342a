//! Functions of a Hermitian matrix: f(A) = U f(Λ) Uᴴ. Higham (2008).

use super::HermitianEigen;
use crate::{Error, Matrix, MatrixMut, Real, Scalar, vector};

/// Every result is exactly Hermitian. All of these panic after
/// [`compute_values`](Self::compute_values).
impl<T: Scalar> HermitianEigen<T> {
    /// Writes U f(Λ) Uᴴ without allocating. `f` sees each eigenvalue once, in ascending order.
    ///
    /// The decomposition is unchanged; only its working space is written to.
    pub fn write_function<'a>(
        &mut self,
        result: impl Into<MatrixMut<'a, T>>,
        mut f: impl FnMut(T::Real) -> T::Real,
    ) {
        let mut scaled = core::mem::take(&mut self.space);
        self.compose(result.into(), &mut scaled, &mut f);
        self.space = scaled;
    }

    /// U f(Λ) Uᴴ.
    pub fn function(&self, mut f: impl FnMut(T::Real) -> T::Real) -> Matrix<T> {
        let mut result = Matrix::zeros(self.values.len(), self.values.len());
        let mut scaled = result.as_slice().to_vec();
        self.compose(result.view_mut(), &mut scaled, &mut f);
        result
    }

    /// The exponential. Its entries are not finite if that of an eigenvalue overflows.
    pub fn exp(&self) -> Matrix<T> {
        self.function(Real::exp)
    }

    /// The logarithm.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`].
    pub fn log(&self) -> Result<Matrix<T>, Error> {
        self.of_definite(Real::ln)
    }

    /// The positive semidefinite square root. An eigenvalue that is negative by no more than the
    /// rounding error nε‖A‖₂ counts as zero.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`] if one is more negative than that.
    pub fn sqrt(&self) -> Result<Matrix<T>, Error> {
        self.of_semidefinite(Real::sqrt)
    }

    /// The inverse of the square root.
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`].
    pub fn inverse_sqrt(&self) -> Result<Matrix<T>, Error> {
        self.of_definite(|x| T::Real::ONE / x.sqrt())
    }

    /// A to a real power. A must be positive definite, or for a positive exponent semidefinite in
    /// the sense of [`sqrt`](Self::sqrt).
    ///
    /// # Errors
    /// [`Error::NotPositiveDefinite`]; [`Error::NotFinite`] if the result is not.
    pub fn power(&self, exponent: T::Real) -> Result<Matrix<T>, Error> {
        let f = |x: T::Real| x.powf(exponent);
        let power = if exponent > T::Real::ZERO {
            self.of_semidefinite(f)
        } else {
            self.of_definite(f)
        }?;
        if power.is_finite() {
            Ok(power)
        } else {
            Err(Error::NotFinite)
        }
    }

    fn of_definite(&self, f: impl Fn(T::Real) -> T::Real) -> Result<Matrix<T>, Error> {
        self.require_least(|least| least > T::Real::ZERO)?;
        Ok(self.function(f))
    }

    fn of_semidefinite(&self, f: impl Fn(T::Real) -> T::Real) -> Result<Matrix<T>, Error> {
        let largest = self.values.last().map_or(T::Real::ZERO, |x| x.abs());
        let rounding = T::Real::from_usize(self.values.len()) * T::Real::EPSILON * largest;
        self.require_least(|least| least >= -rounding)?;
        Ok(self.function(|x| f(x.max(T::Real::ZERO))))
    }

    fn require_least(&self, accept: impl Fn(T::Real) -> bool) -> Result<(), Error> {
        match self.values.first() {
            Some(&least) if !accept(least) => Err(Error::NotPositiveDefinite {
                pivot: 0,
                size: self.values.len(),
            }),
            _ => Ok(()),
        }
    }

    fn compose(
        &self,
        mut result: MatrixMut<'_, T>,
        space: &mut [T],
        f: &mut dyn FnMut(T::Real) -> T::Real,
    ) {
        let n = self.values.len();
        let mut scaled = MatrixMut::from_column_major(n, n, &mut space[..n * n]);
        scaled.copy_from(self.vectors());
        for (j, &value) in self.values.iter().enumerate() {
            vector::scale(scaled.column_mut(j), f(value));
        }
        result.set_hermitian_from_product(&scaled, self.vectors.adjoint());
    }
}
