//! The maximum cut of a graph, through its semidefinite relaxation.

mod certificate;
mod cost;
mod graph;
mod rounding;

use alloc::vec::Vec;

use tangentia_geometry::{Intrinsic, Manifold, Oblique, Random, Site};
use tangentia_linalg::{Matrix, Real, Sparse};
use tangentia_solvers::WithHessian;

use self::certificate::Dual;
pub use self::cost::CutCost;
use self::graph::Graph;
use crate::runner::{Defaults, Runner};
use crate::scaling::times_power_of_two;
use crate::validate::{check_count, check_room};
use crate::{Error, Method, Options, Report};

/// The first rank is at most this, since large graphs need far less than theory allows for.
const LARGEST_FIRST_RANK: usize = 24;

/// The result of [`max_cut`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cut<R: Real> {
    /// The side of each vertex: +1 or −1. The first vertex has +1.
    pub sides: Vec<i8>,
    /// The weight of the edges between the sides.
    pub cut: f64,
    /// The value of the relaxation at `embedding`, which is at most its optimum.
    pub relaxation: f64,
    /// A bound on the relaxation's optimum, and so on the weight of every cut.
    pub upper_bound: f64,
    /// Whether `upper_bound` is proven, rounding errors included. Above 5,000 vertices it is usually
    /// an estimate from an iterative eigensolver, which errs on the low side.
    pub certified: bool,
    /// A row of unit length for each vertex. Its columns are as many as the final rank.
    pub embedding: Matrix<R>,
    /// The run, on [`CutCost`], over all ranks.
    pub report: Report,
}

/// A large cut of the graph with these edge `weights`, and a bound on all its cuts.
///
/// The weights are a symmetric matrix of any signs, whose diagonal is ignored. [`CutCost`] is
/// minimised by L-BFGS at growing rank, until the bound meets the relaxation to about six digits. The
/// best of many random hyperplanes (Goemans and Williamson, 1995) then splits the vertices, and
/// moves of single vertices improve the cut.
///
/// The solve takes time and memory in proportion to the edges and vertices, times the rank. The proof
/// of the bound is one dense Cholesky factorisation, in `f64`.
///
/// # Errors
///
/// As for [`CutCost::new`].
pub fn max_cut<R: Real>(weights: &Sparse<R>) -> Result<Cut<R>, Error> {
    max_cut_with(weights, None, Options::new())
}

/// As [`max_cut`], at a fixed `rank` if one is given, and with options.
///
/// A start has a row of unit length for each vertex, like [`Cut::embedding`]. A run that stops short
/// still gives a cut and a bound.
///
/// # Errors
///
/// As for [`CutCost::new`]; the rank is not from 1 to the number of vertices; the options are refused.
pub fn max_cut_with<R: Real>(
    weights: &Sparse<R>,
    rank: Option<usize>,
    options: Options<'_, Matrix<R>>,
) -> Result<Cut<R>, Error> {
    let (mut runner, start) = Runner::new(options, Defaults::new::<R>(Method::Lbfgs))?;
    let graph = Graph::new(weights, runner.precision)?;
    runner.cost_exponent = graph.exponent;
    let n = graph.vertices();
    // Some optimum has a rank r with r(r + 1)/2 ≤ n, and above that rank almost every graph has no
    // other local minimum. Boumal, Voroninski and Bandeira (2016).
    let enough = ((2 * n).isqrt() + 1).min(n);
    let natural = start.as_ref().map_or(
        (enough / 2).clamp(2, LARGEST_FIRST_RANK).min(n),
        Matrix::columns,
    );
    let first = rank.unwrap_or(natural);
    check_count("the rank", first, 1, n)?;
    check_room::<R>(first, n)?;
    let mut y = match start {
        Some(start) => transposed_start(&start, n, first)?,
        None => Oblique::new(first, n)?.random_point(&mut runner.random),
    };

    let cost = CutCost::of(&graph, 0)?;
    // The rank grows at each turn, up to `enough`.
    let (solution, dual, bound) = loop {
        let geometry = Intrinsic::new(Oblique::new(y.rows(), n)?);
        let solution = runner.minimize(&geometry, WithHessian(cost.clone()), y)?;
        let is_final = rank.is_some() || Runner::is_interrupted(solution.status);
        let room = if is_final {
            0
        } else {
            enough.saturating_sub(solution.point.rows())
        };
        let directions = room.min(solution.point.rows().div_ceil(2));
        let dual = Dual::new(
            &graph,
            &solution.point,
            directions.max(1),
            &mut runner.random,
        )?;
        let inexactness = if room == 0 {
            f64::INFINITY
        } else {
            solution.gradient_norm
        };
        match dual.bound(inexactness) {
            Some(bound) => break (solution, dual, bound),
            None => y = dual.escape(),
        }
    };

    let (sides, cut) = rounding::round(&graph, &dual.embedding, &mut runner.random);
    let [cut, relaxation, upper_bound] =
        [cut, dual.value, bound.value].map(|value| times_power_of_two(value, graph.exponent));
    let (y, report) = runner.finish(solution);
    let embedding = y.transpose().to_matrix();
    Ok(Cut {
        sides,
        cut,
        relaxation,
        upper_bound,
        certified: bound.is_certified,
        embedding,
        report,
    })
}

/// The start with a column for each vertex. An error speaks of the shape that the user gave.
fn transposed_start<R: Real>(start: &Matrix<R>, n: usize, rank: usize) -> Result<Matrix<R>, Error> {
    let (expected, found) = ((n, rank), start.shape());
    let site = if found == expected {
        Oblique::new(rank, n)?.locate(start.transpose().to_matrix())
    } else {
        Err(tangentia_geometry::Error::wrong_shape(expected, found))
    };
    Ok(site
        .map_err(tangentia_solvers::Error::InvalidStart)?
        .point()
        .clone())
}
