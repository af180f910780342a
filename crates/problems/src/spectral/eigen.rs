//! The eigenvectors at one end of the spectrum.

use alloc::vec::Vec;

use tangentia_geometry::{Grassmann, Intrinsic, Random, RandomSource, Sphere};
use tangentia_linalg::{HermitianEigen, LinearOperator, Matrix, Real, Scalar, vector};
use tangentia_solvers::{TrustRegion, WithHessian};

use super::TraceCost;
use crate::operator::Checked;
use crate::runner::{Defaults, Runner};
use crate::scaling::shift;
use crate::validate::{check_count, check_result, check_room};
use crate::{Error, Method, Options, Report};

/// Up to this many rows even a dense product is so cheap that trust regions win by their lighter
/// inner iterations. Beyond it L-BFGS wins, with a quarter fewer products.
const MOST_ROWS_FOR_TRUST_REGIONS: usize = 300;

/// An end of the spectrum. Eigenvalues are compared with their signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// The least eigenvalues.
    Smallest,
    /// The greatest eigenvalues.
    Largest,
}

/// The result of [`extreme_eigenvectors`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenpairs<T: Scalar> {
    /// The eigenvalues Λ, the most extreme first.
    pub values: Vec<T::Real>,
    /// Their orthonormal eigenvectors X, as columns.
    pub vectors: Matrix<T>,
    /// The run, on [`TraceCost`]. Its gradient norm is 2‖AX − XΛ‖, so each value is within half of
    /// that of an eigenvalue.
    pub report: Report,
}

/// The `count` eigenvalues at one end of the spectrum of a symmetric or Hermitian operator, with
/// their eigenvectors. The operator may be dense, sparse or a closure.
///
/// It minimises ±tr(XᴴAX) on the Grassmann manifold from a random start, and then diagonalises
/// XᴴAX. Every local minimum of that cost is global. The solver is trust regions up to 300 rows, and
/// L-BFGS above.
///
/// # Errors
///
/// As for [`TraceCost::rayleigh`], or `count` is not from 1 to the number of rows.
pub fn extreme_eigenvectors<T: Scalar>(
    operator: impl LinearOperator<T>,
    count: usize,
    end: End,
) -> Result<Eigenpairs<T>, Error> {
    extreme_eigenvectors_with(operator, count, end, Options::new())
}

/// As [`extreme_eigenvectors`], with options. A start has `count` orthonormal columns.
///
/// # Errors
///
/// As for [`extreme_eigenvectors`], or the options are refused.
pub fn extreme_eigenvectors_with<T: Scalar>(
    operator: impl LinearOperator<T>,
    count: usize,
    end: End,
    options: Options<'_, Matrix<T>>,
) -> Result<Eigenpairs<T>, Error> {
    let (runner, start) = Runner::new(options, eigen_defaults::<T::Real>(operator.shape().0))?;
    solve_eigenpairs(&operator, count, end, runner, start)
}

pub(super) fn eigen_defaults<R: Real>(rows: usize) -> Defaults {
    let method = if rows <= MOST_ROWS_FOR_TRUST_REGIONS {
        Method::TrustRegion
    } else {
        Method::Lbfgs
    };
    // Of the settings tried on random matrices, these took the fewest products.
    Defaults {
        trust_region: TrustRegion::new().forcing(0.3, 1.0),
        ..Defaults::new::<R>(method)
    }
}

pub(super) fn solve_eigenpairs<T: Scalar>(
    operator: &dyn LinearOperator<T>,
    count: usize,
    end: End,
    mut runner: Runner<'_>,
    start: Option<Matrix<T>>,
) -> Result<Eigenpairs<T>, Error> {
    let n = operator.shape().0;
    check_room::<T>(n, count.clamp(1, n.max(1)))?;
    let operator = Checked::hermitian(operator, runner.precision)?;
    check_count("the number of eigenvectors", count, 1, n)?;
    let multiply = |operator: &Checked<_>, x: &Matrix<T>| {
        let (mut image, mut spare) = (x.clone(), x.clone());
        operator.apply_symmetric(x.view(), image.view_mut(), spare.view_mut());
        image
    };
    // One product tells the size of A at half the cost of its norm.
    let length = T::Real::from_usize(n).sqrt().to_f64();
    let probe = Matrix::from_fn(n, 1, |_, _| {
        T::from_f64((runner.random.uniform() - 0.5) / length)
    });
    let size = multiply(&operator, &probe).norm();
    let operator = operator.in_units_of(size);
    runner.cost_exponent = operator.exponent;

    let sign = if end == End::Smallest {
        T::Real::ONE
    } else {
        -T::Real::ONE
    };
    let cost = WithHessian(TraceCost::of(operator, &[sign]));
    let (mut values, vectors, report) = if count == 1 {
        // One column needs no factorisation: it moves on the sphere, and its cost is its value.
        let geometry = Intrinsic::new(Sphere::new(n)?);
        let start = start.unwrap_or_else(|| geometry.random_point(&mut runner.random));
        let solution = runner.minimize(&geometry, cost, start)?;
        let value = T::Real::from_f64(solution.cost);
        let (vector, report) = runner.finish(solution);
        (alloc::vec![value], vector, report)
    } else {
        let geometry = Intrinsic::new(Grassmann::new(n, count)?);
        let start = start.unwrap_or_else(|| geometry.random_point(&mut runner.random));
        let (basis, report) = runner.solve(&geometry, cost, start)?;
        let mut projected = basis.adjoint() * multiply(&operator, &basis);
        projected.make_hermitian();
        projected.scale(sign);
        let ritz = HermitianEigen::new(&projected)?;
        (ritz.values().to_vec(), basis * ritz.vectors(), report)
    };
    vector::scale(&mut values, sign);
    shift(&mut values, operator.exponent);
    check_result(&values)?;
    Ok(Eigenpairs {
        values,
        vectors,
        report,
    })
}
