//! The Karcher mean of positive definite matrices.

mod cost;
mod data;
mod iterations;
mod share;
mod spectra;
mod starts;

use tangentia_geometry::transport::Parallelization;
use tangentia_geometry::{Intrinsic, PositiveDefinite};
use tangentia_linalg::{Matrix, MatrixRef, Real, Scalar};
use tangentia_solvers::{OnBase, TrustRegion};

pub use self::cost::KarcherCost;
use self::data::Data;
pub use self::iterations::MeanIteration;
use crate::runner::{Defaults, Runner, Tolerance};
use crate::scaling::shift;
use crate::validate::{check_result, views};
use crate::{Error, Method, Options, Report};

/// The result of [`karcher_mean`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct KarcherMean<T: Scalar> {
    /// The mean, which is exactly symmetric or Hermitian.
    pub matrix: Matrix<T>,
    /// A bound on the affine-invariant distance from `matrix` to the true mean of the data.
    ///
    /// The cost is 1-strongly convex along geodesics, so that distance is at most the gradient
    /// norm, whether or not the run converged. To this is added an allowance for the rounding
    /// errors in the gradient and in `matrix`, which follows their conditioning.
    pub distance_bound: f64,
    /// The run, on [`KarcherCost`]. Each cost evaluation is one round of eigendecompositions.
    pub report: Report,
}

/// The Karcher mean of real symmetric or complex Hermitian positive definite matrices: the matrix
/// with the least sum of squared affine-invariant distances to them.
///
/// It minimises [`KarcherCost`] by Newton's method until the gradient norm, which bounds the
/// distance from the true mean, is 10⁻¹⁰ or zero to rounding. One or two matrices have a closed
/// form, which the solver only has to confirm.
///
/// # Errors
///
/// As for [`KarcherCost::new`].
pub fn karcher_mean<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
) -> Result<KarcherMean<T>, Error> {
    karcher_mean_with(matrices, None, Options::new())
}

/// As [`karcher_mean`], with weights and options. The tolerance is the gradient norm itself.
///
/// The default start is the geometric mean of the arithmetic and the harmonic mean.
/// Barzilai–Borwein begins with [Richardson's step](KarcherCost::richardson_step).
///
/// # Errors
///
/// As for [`KarcherCost::new`], or the options are refused.
pub fn karcher_mean_with<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
    weights: Option<&[T::Real]>,
    options: Options<'_, Matrix<T>>,
) -> Result<KarcherMean<T>, Error> {
    solve(&views(matrices), weights, options)
}

fn solve<T: Scalar>(
    matrices: &[MatrixRef<'_, T>],
    weights: Option<&[T::Real]>,
    options: Options<'_, Matrix<T>>,
) -> Result<KarcherMean<T>, Error> {
    // The Hessian is at least the identity, so Newton's step is no longer than the gradient and
    // needs no fence until one fails. Its products are several times cheaper than a round, so each
    // inner solve aims at the error that the outer step will leave.
    let trust_region = TrustRegion::new().initial_radius(1e6).forcing(1e-3, 2.0);
    let tolerance = Tolerance::Absolute(1e-10);
    let defaults = Defaults {
        method: Method::TrustRegion,
        tolerance,
        trust_region,
    };
    let (mut runner, start) = Runner::new(options, defaults)?;

    let mut data = Data::new(matrices, weights, runner.precision)?;
    let exponent = core::mem::take(&mut data.exponent);
    let geometry = PositiveDefinite::new(data.size)?.with_transport(Parallelization);
    let start = match start {
        Some(mut start) => {
            shift(start.as_mut_slice(), -2 * exponent);
            start
        }
        None => data.default_start()?,
    };
    let mut cost = KarcherCost::of(data);
    if runner.method == Method::BarzilaiBorwein {
        runner.first_step = Some(cost.richardson_step(&start)?);
    }
    let (mut matrix, report) = runner.solve(&Intrinsic::new(geometry), OnBase(&mut cost), start)?;

    shift(matrix.as_mut_slice(), 2 * exponent);
    // Subnormal numbers have fewer digits.
    let least = (0..matrix.rows())
        .map(|i| matrix[(i, i)].re())
        .fold(T::Real::MAX, Real::min);
    let coarseness = (T::Real::MIN_POSITIVE / least).max(T::Real::ONE);
    let distance_bound = report.gradient_norm + (coarseness * cost.allowance()).to_f64();
    check_result(matrix.as_slice())?;
    Ok(KarcherMean {
        matrix,
        distance_bound,
        report,
    })
}
