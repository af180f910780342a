//! The Lyapunov equation.

use super::Sylvester;
use crate::{Error, Matrix, MatrixMut, MatrixRef, Scalar, compiled};

/// The equation AX + XAᴴ = C for a square A, factored once for any number of right-hand sides.
///
/// It is the [`Sylvester`] equation with B = Aᴴ, and needs only one Schur form. If C is exactly
/// Hermitian, so is X.
///
/// # Panics
/// If A is not square, or C has another shape.
#[derive(Clone, Debug)]
pub struct Lyapunov<T: Scalar> {
    equation: Sylvester<T>,
}

impl<T: Scalar> Lyapunov<T> {
    /// Factors the equation with coefficient `a`.
    ///
    /// # Errors
    /// [`Error::SharedEigenvalue`], [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let mut equation = Self::with_size(0);
        equation.compute(a)?;
        Ok(equation)
    }

    /// Room for matrices of up to `size` rows. It starts with A the identity.
    pub fn with_size(size: usize) -> Self {
        Self {
            equation: Sylvester::with_shape(size, size),
        }
    }

    /// Factors another equation, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). Solutions are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::factor_sylvester(&mut self.equation, a.into(), None, false)
    }

    /// Like [`compute`](Self::compute) but cheaper, for a Hermitian A given by its lower triangle.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn compute_hermitian<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::factor_sylvester(&mut self.equation, a.into(), None, true)
    }

    /// The solution X.
    ///
    /// # Errors
    /// As for [`Sylvester::solve`].
    pub fn solve<'a>(&self, c: impl Into<MatrixRef<'a, T>>) -> Result<Matrix<T>, Error> {
        let c = c.into();
        let mut x = self.equation.solve(c)?;
        if c == c.adjoint() {
            x.make_hermitian();
        }
        Ok(x)
    }

    /// Overwrites C with the solution X, without allocating.
    ///
    /// # Errors
    /// As for [`Sylvester::solve`]. C is then unchanged.
    pub fn solve_in_place<'a>(&mut self, c: impl Into<MatrixMut<'a, T>>) -> Result<(), Error> {
        let mut c = c.into();
        let hermitian = c.view() == c.adjoint();
        self.equation.solve_in_place(&mut c)?;
        if hermitian {
            c.make_hermitian();
        }
        Ok(())
    }
}
