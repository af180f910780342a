//! Joint diagonalisation of symmetric or Hermitian matrices.

mod diagonal;
mod entries;
mod forms;
mod moments;
mod off_diagonal;
mod packed;
mod stack;

use tangentia_geometry::{Intrinsic, Oblique, Random, Stiefel};
use tangentia_linalg::{Matrix, MatrixRef, Scalar};
use tangentia_solvers::{WithGradient, WithHessian};

pub use self::diagonal::DiagonalCost;
use self::entries::Entries;
pub use self::off_diagonal::OffDiagonalCost;
use self::packed::Input;
use crate::runner::{Defaults, Runner};
use crate::validate::views;
use crate::{Error, Method, Options, Report};

/// L-BFGS ends within this many iterations where the data is well conditioned. Where it is not, trust
/// regions are faster, and converge where L-BFGS exhausts its budget.
const PATIENCE: usize = 200;

/// On the oblique manifold trust regions are slower, and serve only to converge at all.
const OBLIQUE_PATIENCE: usize = 3000;

/// The result of [`joint_diagonalize`] and [`joint_diagonalize_oblique`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagonalizer<T: Scalar> {
    /// The n×p matrix X that brings every XᴴCᵢX near diagonal form. Its columns are in no order.
    pub matrix: Matrix<T>,
    /// The run, on [`DiagonalCost`] or [`OffDiagonalCost`].
    pub report: Report,
}

/// The orthonormal `columns` X that put the most weight on the diagonals of all the XᴴCᵢX.
///
/// It minimises [`DiagonalCost`] on the Stiefel manifold from a random start, by L-BFGS, and after
/// 200 iterations by trust regions. The cost can have several local minima: other seeds may find
/// others.
///
/// # Errors
///
/// As for [`DiagonalCost::new`].
pub fn joint_diagonalize<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
    columns: usize,
) -> Result<Diagonalizer<T>, Error> {
    joint_diagonalize_with(matrices, columns, Options::new())
}

/// As [`joint_diagonalize`], with options.
///
/// # Errors
///
/// As for [`DiagonalCost::new`], or the options are refused.
pub fn joint_diagonalize_with<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
    columns: usize,
    options: Options<'_, Matrix<T>>,
) -> Result<Diagonalizer<T>, Error> {
    let matrices = views(matrices);
    let (mut runner, start, input) = begin(&matrices, columns, options, PATIENCE)?;
    let mut cost = WithGradient(DiagonalCost::of(&input)?);
    let stiefel = Stiefel::new(input.size, columns)?;
    let mut start = start.unwrap_or_else(|| stiefel.random_point(&mut runner.random));
    if runner.method == Method::Lbfgs {
        let solution = runner.minimize(&Entries::new(stiefel), &mut cost, start)?;
        if !runner.hands_over(solution.status) {
            let (matrix, report) = runner.finish(solution);
            return Ok(Diagonalizer { matrix, report });
        }
        start = solution.point;
    }
    let (matrix, report) = runner.solve(&Intrinsic::new(stiefel), WithHessian(cost.0), start)?;
    Ok(Diagonalizer { matrix, report })
}

/// The unit `columns` X, not necessarily orthogonal, that leave the least weight off the diagonals
/// of all the XᴴCᵢX.
///
/// It minimises [`OffDiagonalCost`] on the oblique manifold from a random start with orthonormal
/// columns, by L-BFGS, and after 3,000 iterations by trust regions. The cost can have several local
/// minima: other seeds may find others.
///
/// # Errors
///
/// As for [`OffDiagonalCost::new`].
pub fn joint_diagonalize_oblique<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
    columns: usize,
) -> Result<Diagonalizer<T>, Error> {
    joint_diagonalize_oblique_with(matrices, columns, Options::new())
}

/// As [`joint_diagonalize_oblique`], with options.
///
/// # Errors
///
/// As for [`OffDiagonalCost::new`], or the options are refused.
pub fn joint_diagonalize_oblique_with<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
    columns: usize,
    options: Options<'_, Matrix<T>>,
) -> Result<Diagonalizer<T>, Error> {
    let matrices = views(matrices);
    let (mut runner, start, input) = begin(&matrices, columns, options, OBLIQUE_PATIENCE)?;
    let mut cost = WithHessian(OffDiagonalCost::of(&input)?);
    let orthonormal = Stiefel::new(input.size, columns)?;
    let start = start.unwrap_or_else(|| orthonormal.random_point(&mut runner.random));
    let geometry = Intrinsic::new(Oblique::new(input.size, columns)?);
    let mut solution = runner.minimize(&geometry, &mut cost, start)?;
    if runner.hands_over(solution.status) {
        solution = runner.minimize(&geometry, &mut cost, solution.point)?;
    }
    let (matrix, report) = runner.finish(solution);
    Ok(Diagonalizer { matrix, report })
}

/// The runner and the user's start, with the matrices in the units of the solve.
fn begin<'a, 'o, T: Scalar, P>(
    matrices: &'a [MatrixRef<'a, T>],
    columns: usize,
    options: Options<'o, P>,
    patience: usize,
) -> Result<(Runner<'o>, Option<P>, Input<'a, T>), Error> {
    let (mut runner, start) = Runner::new(options, Defaults::new::<T::Real>(Method::Lbfgs))?;
    let input = Input::new(matrices, columns, runner.precision)?.normalized();
    (runner.cost_exponent, runner.patience) = (2 * input.exponent, patience);
    Ok((runner, start, input))
}
