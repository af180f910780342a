//! Low-rank matrix completion.

use alloc::{vec, vec::Vec};
use core::convert::Infallible;

use tangentia_geometry::{FixedRank, FixedRankGradient, Intrinsic, LowRank};
use tangentia_linalg::{Matrix, Real, Scalar, Sparse, vector};
use tangentia_solvers::{EuclideanCost, HessianProduct, WithHessian};

use crate::runner::{Defaults, Runner};
use crate::scaling::{exponent_of, largest_part, shift};
use crate::validate::{check_count, check_result, check_room, check_stored};
use crate::{Error, Method, Options, Report, truncated_svd_with};

/// The start needs only a rough decomposition: this tolerance, within this many iterations.
const ROUGH: (f64, usize) = (1e-2, 50);

/// The result of [`complete_matrix`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Completion<T: Scalar> {
    /// The matrix, as its singular value decomposition. `get` predicts any one entry.
    pub matrix: LowRank<T>,
    /// The run, on [`CompletionCost`]. Its gradient norm is in the units of the entries.
    pub report: Report,
}

/// The matrix of this `rank` that comes nearest to the `observed` entries.
///
/// The entries that the sparse matrix stores are the ones seen, zeros included. It minimises
/// [`CompletionCost`] by L-BFGS to ε^⅔ times the first gradient norm, from the truncated singular
/// value decomposition of those entries. No m×n matrix is formed.
///
/// Recovery needs a few times the k(m + n − k) degrees of freedom, spread so that each row and
/// column has at least k entries.
///
/// # Errors
///
/// As for [`CompletionCost::new`], or every observed entry is zero.
pub fn complete_matrix<T: Scalar>(
    observed: &Sparse<T>,
    rank: usize,
) -> Result<Completion<T>, Error> {
    complete_matrix_with(observed, rank, Options::new())
}

/// As [`complete_matrix`], with options.
///
/// # Errors
///
/// As for [`complete_matrix`], or the options are refused.
pub fn complete_matrix_with<T: Scalar>(
    observed: &Sparse<T>,
    rank: usize,
    options: Options<'_, LowRank<T>>,
) -> Result<Completion<T>, Error> {
    let seed = options.settings.seed;
    let (mut runner, start) = Runner::new(options, Defaults::precise::<T::Real>(Method::Lbfgs))?;
    let mut cost = CompletionCost::new(observed.clone(), rank)?;
    let (m, n) = observed.shape();
    let density = T::Real::from_f64(observed.values().len() as f64 / (m as f64 * n as f64));

    // The whole matrix gets a norm near 1, so that a first step of that length is a fair trial.
    let values = cost.observed.values_mut();
    if values.iter().all(|&value| value == T::ZERO) {
        return Err(Error::Empty {
            what: "observed entries other than zero",
        });
    }
    let coarse = exponent_of(largest_part(values));
    shift(values, -coarse);
    let fine = exponent_of(vector::norm(values) / density.sqrt());
    shift(values, -fine);
    let exponent = coarse + fine;
    (runner.cost_exponent, runner.length_exponent) = (2 * exponent, exponent);

    let start = match start {
        Some(start) => shifted(&start, -exponent)?,
        None => {
            let rough = Options::new()
                .solver(Method::Lbfgs)
                .seed(seed)
                .tolerance(ROUGH.0)
                .max_iterations(ROUGH.1);
            let svd = truncated_svd_with(&cost.observed, rank, rough)?;
            let floor = T::Real::EPSILON.sqrt() * svd.values[0];
            let values = svd
                .values
                .iter()
                .map(|value| value.max(floor) / density)
                .collect();
            LowRank::new(svd.left, values, svd.right)?
        }
    };
    let geometry = Intrinsic::new(FixedRank::new(m, n, rank)?);
    let (matrix, report) = runner.solve(&geometry, WithHessian(cost), start)?;
    Ok(Completion {
        matrix: shifted(&matrix, exponent)?,
        report,
    })
}

/// The matrix times 2 to this power.
fn shifted<T: Scalar>(matrix: &LowRank<T>, exponent: i32) -> Result<LowRank<T>, Error> {
    let mut values = matrix.values().to_vec();
    shift(&mut values, exponent);
    check_result(&values)?;
    Ok(LowRank::new(
        matrix.left().clone(),
        values,
        matrix.right().clone(),
    )?)
}

/// f(X) = ½ Σ |Xᵢⱼ − Aᵢⱼ|² over the observed entries of A, on the matrices of a fixed rank k.
///
/// Vandereycken (2013); Iannazzo and Porcelli (2018), Table 6.1. The Euclidean gradient is the sparse
/// matrix of the differences. The cost takes 2k operations for each observed entry, and the
/// Riemannian gradient 4k more. Each state allocates its gradient at its first evaluation.
///
/// # Panics
///
/// A run panics on a geometry of another shape.
#[derive(Clone, Debug)]
pub struct CompletionCost<T> {
    observed: Sparse<T>,
    /// The transposed factors of a point or of a velocity, in which an entry's numbers lie together.
    factors: [Matrix<T>; 2],
}

impl<T: Scalar> CompletionCost<T> {
    /// The cost of the entries that `observed` stores, for points of this `rank`.
    ///
    /// # Errors
    ///
    /// There are no entries; one is not finite; the rank is not from 1 to the lesser size.
    pub fn new(observed: Sparse<T>, rank: usize) -> Result<Self, Error> {
        let (m, n) = observed.shape();
        if observed.values().is_empty() {
            return Err(Error::Empty {
                what: "observed entries",
            });
        }
        check_stored(&observed)?;
        check_count("the rank", rank, 1, m.min(n))?;
        check_room::<T>(m.saturating_add(n), 2 * rank)?;
        Ok(Self {
            observed,
            factors: [m, n].map(|size| Matrix::zeros(2 * rank, size)),
        })
    }

    /// Writes the entries of `x` at the observed places.
    fn sample(&mut self, x: &LowRank<T>, mut entries: &mut [T]) {
        let ([left, right], k) = (&mut self.factors, x.values().len());
        left.resize(k, self.observed.rows());
        right.resize(k, self.observed.columns());
        left.copy_from(x.left().transpose());
        right.copy_from(x.right().adjoint());
        for (i, row) in left.as_mut_slice().chunks_exact_mut(k).enumerate() {
            row.iter_mut()
                .zip(x.values())
                .for_each(|(u, &value)| *u = u.scale(value));
            let columns = self.observed.row(i).0;
            let (own, rest) = entries.split_at_mut(columns.len());
            for (entry, &j) in own.iter_mut().zip(columns) {
                *entry = short_product(row, &right.as_slice()[j * k..][..k]);
            }
            entries = rest;
        }
    }
}

/// Σ uₗvₗ, inline, since a rank is too short a length to repay a call. Two sums halve the latency.
#[inline]
fn short_product<T: Scalar>(u: &[T], v: &[T]) -> T {
    let ((u_pairs, u_rest), (v_pairs, v_rest)) = (u.as_chunks::<2>(), v.as_chunks::<2>());
    let add = |[a, b]: [T; 2], (u, v): (&[T; 2], &[T; 2])| [a + u[0] * v[0], b + u[1] * v[1]];
    let [even, odd] = u_pairs.iter().zip(v_pairs).fold([T::ZERO; 2], add);
    u_rest
        .iter()
        .zip(v_rest)
        .fold(even + odd, |sum, (&u, &v)| sum + u * v)
}

impl<T: Scalar> EuclideanCost for CompletionCost<T> {
    type Real = T::Real;
    type Point = LowRank<T>;
    type Gradient = FixedRankGradient<T>;
    type Error = Infallible;
    /// The differences, in the order of the observed entries.
    type State = Vec<T>;

    fn state(&self, _: &FixedRankGradient<T>) -> Vec<T> {
        vec![T::ZERO; self.observed.values().len()]
    }

    fn prepare(&mut self, x: &LowRank<T>, differences: &mut Vec<T>) -> Result<(), Infallible> {
        self.sample(x, differences);
        vector::add_scaled(differences, -T::Real::ONE, self.observed.values());
        Ok(())
    }

    fn cost(&mut self, _: &LowRank<T>, differences: &mut Vec<T>) -> Result<T::Real, Infallible> {
        Ok(vector::dot(differences, differences) * T::Real::from_f64(0.5))
    }

    fn gradient(
        &mut self,
        _: &LowRank<T>,
        differences: &mut Vec<T>,
        gradient: &mut FixedRankGradient<T>,
    ) -> Result<(), Infallible> {
        gradient
            .sparse_mut(&self.observed)
            .values_mut()
            .copy_from_slice(differences);
        Ok(())
    }
}

impl<T: Scalar> HessianProduct for CompletionCost<T> {
    fn hessian(
        &mut self,
        _: &LowRank<T>,
        _: &mut Vec<T>,
        velocity: &LowRank<T>,
        product: &mut FixedRankGradient<T>,
    ) -> Result<(), Infallible> {
        let entries = product.sparse_mut(&self.observed).values_mut();
        self.sample(velocity, entries);
        Ok(())
    }
}
