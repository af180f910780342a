//! The eight problems of Table 6.1. Each draws an instance and runs the methods on it.

use std::convert::Infallible;

use tangentia_geometry::{
    Elliptope, Euclidean, FixedRank, Grassmann, LinearTransport, LowRank, Oblique,
    PositiveDefinite, Power, Random, RandomSource, Rotations, Seeded, Stiefel, TransportBetween,
};
use tangentia_linalg::{Matrix, Sparse, Svd};
use tangentia_linesearch::{Armijo, FirstStep};
use tangentia_problems::{
    AlignmentCost, CompletionCost, CutCost, KarcherCost, PackingCost, SingularCost, SparsePcaCost,
    TraceCost,
};
use tangentia_solvers::{
    BarzilaiBorwein, Lbfgs, Objective, SteepestDescent, Stopping, TrustRegion, WithHessian,
};

use crate::Result;
use crate::data::{gaussian, symmetric};
use crate::measure::{Instance, Trial};

/// The paper's four, and then two of our defaults.
pub const METHODS: [&str; 6] = [
    "TR",
    "SD",
    "RBB",
    "RBB-NMLS",
    "Default BB",
    "Default L-BFGS",
];

/// Takes the sizes, in the order of the problem's label.
pub type Problem = fn(&[usize], &mut Seeded) -> Result<Vec<Trial>>;

/// A run fails after so many iterations, except in packing.
const BUDGET: usize = 1000;

fn solve<G, O>(geometry: &G, cost: O, start: G::Point, budget: usize) -> Result<Vec<Trial>>
where
    G: LinearTransport + TransportBetween,
    O: Objective<G, Error = Infallible>,
{
    let stopping = Stopping::new()
        .absolute_tolerance(1e-6)
        .max_iterations(budget);
    let dimension = geometry.dimension();
    let radius = (dimension as f64).sqrt();
    let tr = TrustRegion::new()
        .max_radius(radius)
        .initial_radius(radius / 8.0);
    let tr = tr.forcing(0.1, 1.0).max_inner_iterations(dimension);
    let armijo = Armijo::new().sufficient_decrease(1e-4).backtracking(0.5);
    let sd = SteepestDescent::new()
        .line_search(armijo)
        .initial_length(1.0);
    let sd = sd.first_step(FirstStep::previous(2.0));
    let rbb = BarzilaiBorwein::iannazzo_porcelli().initial_length(1.0);
    let rbb = rbb.stopping(stopping);

    let mut instance = Instance { cost, start };
    Ok(vec![
        instance.solve(geometry, &tr.stopping(stopping))?,
        instance.solve(geometry, &sd.stopping(stopping))?,
        instance.solve(geometry, &rbb.clone().without_line_search())?,
        instance.solve(geometry, &rbb)?,
        instance.solve(geometry, &BarzilaiBorwein::new().stopping(stopping))?,
        instance.solve(geometry, &Lbfgs::new().stopping(stopping))?,
    ])
}

/// Ten matrices near one diagonal matrix, from the first of them.
pub fn karcher_mean(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let n = sizes[0];
    let geometry = PositiveDefinite::<f64>::new(n)?;
    let diagonal = (0..n).map(|_| (1.0 + 0.1 * random.gaussian()).max(0.1));
    let center = Matrix::from_diagonal(&diagonal.collect::<Vec<_>>());
    let mut matrices = Vec::new();
    for _ in 0..10 {
        let matrix = &center + &(0.01 * symmetric(n, random));
        matrices.push(geometry.nearest_with_floor(&matrix, 0.01)?);
    }
    let cost = KarcherCost::new(&matrices, None)?;
    solve(&geometry, cost, matrices.swap_remove(0), BUDGET)
}

pub fn sparse_pca(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let (n, p, m) = (sizes[0], sizes[1], sizes[2]);
    let geometry = Stiefel::<f64>::new(p, m)?;
    let cost = WithHessian(SparsePcaCost::new(gaussian(p, n, random), 1.0)?);
    solve(&geometry, cost, geometry.random_point(random), BUDGET)
}

pub fn packing(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let geometry = Oblique::<f64>::new(3, sizes[0])?;
    let cost = WithHessian(PackingCost::new(0.0015)?);
    solve(&geometry, cost, geometry.random_point(random), 100_000)
}

pub fn dominant_subspace(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let geometry = Grassmann::<f64>::new(sizes[0], 3)?;
    let cost = WithHessian(TraceCost::dominant(symmetric(sizes[0], random))?);
    solve(&geometry, cost, geometry.random_point(random), BUDGET)
}

/// Four entries are seen for each degree of freedom. The start is their truncated SVD.
pub fn completion(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let (m, n, k) = (sizes[0], sizes[1], sizes[2]);
    let whole = &gaussian(m, k, random) * &gaussian(k, n, random);
    // Selection sampling: every set of that many places is equally likely.
    let (mut seen, wanted) = (Vec::new(), 4 * k * (m + n - k));
    for place in 0..m * n {
        if random.uniform() * ((m * n - place) as f64) < (wanted - seen.len()) as f64 {
            let (i, j) = (place / n, place % n);
            seen.push((i, j, whole[(i, j)]));
        }
    }
    let observed = Sparse::from_triplets(m, n, seen)?;
    let svd = Svd::new(&observed.to_matrix())?;
    let start = LowRank::new(
        svd.u().block(0, 0, m, k).to_matrix(),
        svd.values()[..k].to_vec(),
        svd.v().block(0, 0, n, k).to_matrix(),
    )?;
    let cost = WithHessian(CompletionCost::new(observed, k)?);
    solve(&FixedRank::<f64>::new(m, n, k)?, cost, start, BUDGET)
}

/// The relaxation of rank 2, on a graph that has each edge with probability 0.65.
pub fn max_cut(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let n = sizes[0];
    let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges = pairs.filter(|_| random.uniform() < 0.65);
    let weights = Sparse::from_triplets(n, n, edges.flat_map(|(i, j)| [(i, j, 1.0), (j, i, 1.0)]))?;
    let geometry = Elliptope::<f64>::new(n, 2)?;
    let cost = WithHessian(CutCost::new(&weights)?.by_rows());
    solve(&geometry, cost, geometry.random_point(random), BUDGET)
}

pub fn truncated_svd(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let (n, m, p) = (sizes[0], sizes[1], sizes[2]);
    let geometry = (Grassmann::<f64>::new(m, p)?, Grassmann::<f64>::new(n, p)?);
    let cost = WithHessian(SingularCost::new(gaussian(m, n, random))?);
    solve(&geometry, cost, geometry.random_point(random), BUDGET)
}

/// Rotated copies of one Gaussian cloud, with noise of deviation 0.3.
pub fn alignment(sizes: &[usize], random: &mut Seeded) -> Result<Vec<Trial>> {
    let (m, count) = (sizes[0], sizes[1]);
    let (rotations, shape) = (Rotations::<f64>::new(3)?, gaussian(3, m, random));
    let cloud = |_| &(&rotations.random_point(random) * &shape) + &(0.3 * gaussian(3, m, random));
    let cost = WithHessian(AlignmentCost::new(
        &(0..count).map(cloud).collect::<Vec<_>>(),
    )?);
    let geometry = (Power::new(rotations, count)?, Euclidean::<f64>::new(3, m)?);
    solve(&geometry, cost, geometry.random_point(random), BUDGET)
}
