//! Sylvester and Lyapunov equations.

mod lyapunov;
mod side;
mod triangular;

pub use lyapunov::Lyapunov;
pub(crate) use triangular::solve_shifted;

use self::side::{Reducer, Side};
use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, compiled};

/// The equation AX + XB = C for square A and B, factored once for any number of right-hand sides.
///
/// Both coefficients are brought to [`Schur`](crate::Schur) form, where the equation is triangular.
/// Bartels and Stewart (1972). It has one solution unless A and −B share an eigenvalue.
///
/// # Panics
/// If A or B is not square, or C does not have A's rows and B's columns.
#[derive(Clone, Debug)]
pub struct Sylvester<T: Scalar> {
    left: Side<T>,
    right: Side<T>,
    hermitian: bool,
    /// The map X ↦ AX + XB counts as singular if it shrinks some X by this factor.
    rounding: T::Real,
    reducer: Reducer<T>,
    work: [Matrix<T>; 2],
}

impl<T: Scalar> Sylvester<T> {
    /// Factors the equation with coefficients `a` and `b`.
    ///
    /// # Errors
    /// [`Error::SharedEigenvalue`], [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn new<'a, 'b>(
        a: impl Into<MatrixRef<'a, T>>,
        b: impl Into<MatrixRef<'b, T>>,
    ) -> Result<Self, Error> {
        let mut equation = Self::with_shape(0, 0);
        equation.compute(a, b)?;
        Ok(equation)
    }

    /// Room for solutions of up to this shape. It starts with A and B the identity.
    pub fn with_shape(rows: usize, columns: usize) -> Self {
        Self {
            left: Side::with_size(rows),
            right: Side::with_size(columns),
            hermitian: true,
            rounding: T::Real::ZERO,
            reducer: Reducer::with_size(rows.max(columns)),
            work: [Matrix::zeros(rows, columns), Matrix::zeros(rows, columns)],
        }
    }

    /// Factors another equation, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). Solutions are then unspecified.
    pub fn compute<'a, 'b>(
        &mut self,
        a: impl Into<MatrixRef<'a, T>>,
        b: impl Into<MatrixRef<'b, T>>,
    ) -> Result<(), Error> {
        compiled::factor_sylvester(self, a.into(), Some(b.into()), false)
    }

    /// Like [`compute`](Self::compute), for Hermitian coefficients given by their lower triangles.
    /// Their eigendecompositions are cheaper, and make the equation diagonal.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn compute_hermitian<'a, 'b>(
        &mut self,
        a: impl Into<MatrixRef<'a, T>>,
        b: impl Into<MatrixRef<'b, T>>,
    ) -> Result<(), Error> {
        compiled::factor_sylvester(self, a.into(), Some(b.into()), true)
    }

    /// The solution X.
    ///
    /// # Errors
    /// [`Error::NotFinite`], or [`Error::SharedEigenvalue`] if X is so large that the equation is
    /// singular to working precision, as when a shared eigenvalue is defective.
    pub fn solve<'a>(&self, c: impl Into<MatrixRef<'a, T>>) -> Result<Matrix<T>, Error> {
        let mut x = c.into().to_matrix();
        compiled::solve_sylvester(self, x.view_mut(), &mut Default::default())?;
        Ok(x)
    }

    /// Overwrites C with the solution X, without allocating.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve). C is then unchanged.
    pub fn solve_in_place<'a>(&mut self, c: impl Into<MatrixMut<'a, T>>) -> Result<(), Error> {
        let mut work = core::mem::take(&mut self.work);
        let outcome = compiled::solve_sylvester(self, c.into(), &mut work);
        self.work = work;
        outcome
    }

    /// Without `b`, B is Aᴴ.
    pub(crate) fn factor(
        &mut self,
        a: MatrixRef<'_, T>,
        b: Option<MatrixRef<'_, T>>,
        hermitian: bool,
    ) -> Result<(), Error> {
        let Self {
            left,
            right,
            reducer,
            ..
        } = self;
        left.set(a, hermitian, reducer)?;
        match b {
            Some(b) => right.set(b, hermitian, reducer)?,
            None => right.set_adjoint_of(left),
        }
        self.hermitian = hermitian;
        let epsilon = T::Real::from_f64(4.0) * T::Real::EPSILON;
        self.rounding = epsilon * left.t.norm() + epsilon * right.t.norm();
        if !self.rounding.is_finite() {
            return Err(Error::NotFinite);
        }
        for x in &left.values {
            for y in &right.values {
                if (x.re + y.re).abs().max((x.im + y.im).abs()) <= self.rounding {
                    return Err(Error::SharedEigenvalue);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn substitute(
        &self,
        mut c: MatrixMut<'_, T>,
        [y, half]: &mut [Matrix<T>; 2],
    ) -> Result<(), Error> {
        let Self { left, right, .. } = self;
        y.resize(c.rows(), c.columns());
        half.resize(c.rows(), c.columns());
        half.set_product(left.q.adjoint(), &c);
        y.set_product(&*half, &right.q);
        if self.hermitian {
            for (j, mu) in right.values.iter().enumerate() {
                for (y, lambda) in y.column_mut(j).iter_mut().zip(&left.values) {
                    let sum = lambda.re + mu.re;
                    *y = T::from_parts(y.re() / sum, y.im() / sum);
                }
            }
        } else {
            triangular::solve(left.t.view(), right.t.view(), y.view_mut());
        }
        let norm = y.norm();
        if !norm.is_finite() {
            return Err(Error::NotFinite);
        }
        if self.rounding * norm > c.norm() {
            return Err(Error::SharedEigenvalue);
        }
        half.set_product(&left.q, &*y);
        c.set_product(&*half, right.q.adjoint());
        Ok(())
    }
}
