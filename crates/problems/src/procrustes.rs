//! The Procrustes problem of Qi, Gallivan and Absil.

use core::convert::Infallible;

use tangentia_geometry::{Intrinsic, Random, Stiefel};
use tangentia_linalg::{LinearOperator, Matrix, MatrixRef, Real, Scalar};
use tangentia_solvers::{EuclideanCost, HessianProduct, WithHessian};

use crate::operator::Checked;
use crate::runner::{Defaults, Runner};
use crate::scaling::{shift, times_power_of_two};
use crate::validate::{check_count, check_finite, check_room, check_square};
use crate::{Error, Method, Options, Report};

/// The result of [`procrustes`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProcrustesFit<T: Scalar> {
    /// X, with orthonormal columns.
    pub matrix: Matrix<T>,
    /// ‖AX − XB‖.
    pub residual: f64,
    /// The run, on [`ProcrustesCost`].
    pub report: Report,
}

/// The orthonormal columns X that bring AX nearest to XB, for square A and B.
///
/// It minimises [`ProcrustesCost`] on the Stiefel manifold by trust regions from a random start. The
/// cost can have several local minima: other seeds may find others. Where B is as large as A, the
/// sign of a real determinant stays that of the start.
///
/// # Errors
///
/// As for [`ProcrustesCost::new`].
pub fn procrustes<'a, T: Scalar>(
    a: impl LinearOperator<T>,
    b: impl Into<MatrixRef<'a, T>>,
) -> Result<ProcrustesFit<T>, Error> {
    procrustes_with(a, b, Options::new())
}

/// As [`procrustes`], with options.
///
/// # Errors
///
/// As for [`ProcrustesCost::new`], or the options are refused.
pub fn procrustes_with<'a, T: Scalar>(
    a: impl LinearOperator<T>,
    b: impl Into<MatrixRef<'a, T>>,
    options: Options<'_, Matrix<T>>,
) -> Result<ProcrustesFit<T>, Error> {
    let (mut runner, start) = Runner::new(options, Defaults::new::<T::Real>(Method::TrustRegion))?;
    let ProcrustesCost { a: checked, mut b } =
        ProcrustesCost::new(&a as &dyn LinearOperator<T>, b)?;
    let a = checked.in_units_of(a.norm().max(b.norm().min(T::Real::MAX)));
    shift(b.as_mut_slice(), -a.exponent);
    runner.cost_exponent = 2 * a.exponent;

    let geometry = Intrinsic::new(Stiefel::new(a.shape().0, b.rows())?);
    let start = start.unwrap_or_else(|| geometry.random_point(&mut runner.random));
    let solution = runner.minimize(&geometry, WithHessian(ProcrustesCost { a, b }), start)?;
    let residual = times_power_of_two(Real::sqrt(2.0 * solution.cost), a.exponent);
    let (matrix, report) = runner.finish(solution);
    Ok(ProcrustesFit {
        matrix,
        residual,
        report,
    })
}

/// f(X) = ½‖AX − XB‖² for an n×n operator A and a p×p matrix B, on the n×p Stiefel manifold.
///
/// Qi, Gallivan and Absil (2010), section 5, state the cost as the norm and give the gradient of
/// this one: AᴴE − EBᴴ, where E = AX − XB. The cost takes a product with A, and the gradient one with
/// Aᴴ.
///
/// # Panics
///
/// A run panics on points that are not n×p.
#[derive(Clone, Debug)]
pub struct ProcrustesCost<T, O> {
    a: Checked<O>,
    b: Matrix<T>,
}

impl<T: Scalar, O: LinearOperator<T>> ProcrustesCost<T, O> {
    /// The cost of A and B. In an error, A is the problem's own matrix and B is the second.
    ///
    /// # Errors
    ///
    /// A or B is empty, not square or not finite, or B is larger than A.
    pub fn new<'a>(a: O, b: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let (b, n) = (b.into(), a.shape().0);
        check_square(None, a.shape())?;
        check_square(Some(1), b.shape())?;
        check_room::<T>(n, b.rows().max(1))?;
        let a = Checked::general(a)?;
        check_count("the size of B", b.rows(), 1, n)?;
        check_finite(Some(1), b)?;
        Ok(Self {
            a,
            b: b.to_matrix(),
        })
    }

    /// E = AX − XB.
    fn write_residual(&self, x: &Matrix<T>, e: &mut Matrix<T>) {
        self.a.apply(x.view(), e.view_mut());
        e.add_product(-T::Real::ONE, x, &self.b);
    }

    /// AᴴE − EBᴴ.
    fn write_adjoint(&self, e: &Matrix<T>, result: &mut Matrix<T>) {
        self.a.apply_adjoint(e.view(), result.view_mut());
        result.add_product(-T::Real::ONE, e, self.b.adjoint());
    }
}

impl<T: Scalar, O: LinearOperator<T>> EuclideanCost for ProcrustesCost<T, O> {
    // E, and once the gradient is known, its rate of change.
    euclidean_types!(Matrix<T>, Matrix<T>);

    fn state(&self, zero: &Matrix<T>) -> Matrix<T> {
        zero.clone()
    }

    fn prepare(&mut self, x: &Matrix<T>, e: &mut Matrix<T>) -> Result<(), Infallible> {
        self.write_residual(x, e);
        Ok(())
    }

    fn cost(&mut self, _: &Matrix<T>, e: &mut Matrix<T>) -> Result<T::Real, Infallible> {
        Ok(e.dot(&*e) * T::Real::from_f64(0.5))
    }

    fn gradient(
        &mut self,
        _: &Matrix<T>,
        e: &mut Matrix<T>,
        gradient: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        self.write_adjoint(e, gradient);
        Ok(())
    }
}

impl<T: Scalar, O: LinearOperator<T>> HessianProduct for ProcrustesCost<T, O> {
    fn hessian(
        &mut self,
        _: &Matrix<T>,
        e: &mut Matrix<T>,
        velocity: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        self.write_residual(velocity, e);
        self.write_adjoint(e, product);
        Ok(())
    }
}
