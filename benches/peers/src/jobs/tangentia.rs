//! Our side of the whole jobs. The time runs from the raw numbers to the answer, checks included.

mod protocol;

use tangentia::linalg::Sparse;
use tangentia::prelude::*;
use tangentia::problems::{
    End, Options, TraceCost, extreme_eigenvectors_with, joint_diagonalize_with, karcher_mean_with,
    max_cut_with,
};
use tangentia::solvers::WithHessian;

use protocol::{Outcome, Request};

/// The budget of a job whose tolerance is 0, which measures the time of an iteration.
const FIXED_ITERATIONS: usize = 30;

fn main() -> Outcome<()> {
    let request = Request::read()?;
    #[cfg(feature = "rayon")]
    rayon::ThreadPoolBuilder::new()
        .num_threads(request.threads)
        .build_global()?;
    request.answer(|| solve(&request).map(|(x, iterations)| (x.into_vec(), iterations)))
}

fn solve(request: &Request) -> Outcome<(Matrix<f64>, usize)> {
    let (n, p, data) = (request.rows, request.columns, &request.data);
    let start = Matrix::from_column_major(n, p, request.start.clone());
    let tolerance = request.tolerance / request.first_gradient_norm;
    let budget = if tolerance == 0.0 {
        FIXED_ITERATIONS
    } else {
        10_000
    };
    let mut options = Options::new().tolerance(tolerance).max_iterations(budget);
    if request.solver != "default" {
        options = options.solver(request.solver.parse()?);
    }
    let square = |entries| MatrixRef::from_column_major(n, n, entries);
    let stack = || data.chunks_exact(n * n).map(square);
    let graph = || {
        let edges = data
            .chunks_exact(3)
            .map(|e| (e[0] as usize, e[1] as usize, e[2]));
        Sparse::from_triplets(n, n, edges.flat_map(|(i, j, w)| [(i, j, w), (j, i, w)]))
    };

    Ok(match request.kind.as_str() {
        "mean" => {
            let options = options.start(start).tolerance(request.tolerance);
            let mean = karcher_mean_with(stack(), None, options)?;
            (mean.matrix, mean.report.iterations)
        }
        "jointdiag" => {
            let found = joint_diagonalize_with(stack(), p, options.start(start))?;
            (found.matrix, found.report.iterations)
        }
        "rayleigh" => {
            let options = options.start(start);
            let pairs = extreme_eigenvectors_with(square(data), p, End::Smallest, options)?;
            (pairs.vectors, pairs.report.iterations)
        }
        "subspace" => {
            let pairs = extreme_eigenvectors_with(graph()?, p, End::Largest, options.start(start))?;
            (pairs.vectors, pairs.report.iterations)
        }
        "maxcut" => {
            let cut = max_cut_with(&graph()?, Some(p), options.start(start))?;
            (cut.embedding, cut.report.iterations)
        }
        "brockett" => {
            let weights: Vec<f64> = (1..=p).map(|j| j as f64).collect();
            let cost = WithHessian(TraceCost::brockett(square(data), &weights)?);
            // This cost has no one-call function, so the solver is named: the fastest, as for the peers.
            let solver = TrustRegion::new().relative_tolerance(tolerance);
            let solution = solver.minimize(&Stiefel::new(n, p)?, cost, start)?;
            (solution.point, solution.iterations)
        }
        "diagonal" => {
            let cost = from_fn(|x: &Matrix<f64>, gradient: &mut Matrix<f64>| {
                for ((g, x), a) in gradient
                    .as_mut_slice()
                    .iter_mut()
                    .zip(x.as_slice())
                    .zip(data)
                {
                    *g = 2.0 * a * x;
                }
                x.dot(gradient) / 2.0
            });
            let solver = Lbfgs::new()
                .relative_tolerance(tolerance)
                .max_iterations(budget);
            let solution = solver.minimize(&Sphere::new(n)?, cost, start)?;
            (solution.point, solution.iterations)
        }
        kind => return Err(format!("no job is called {kind}").into()),
    })
}
