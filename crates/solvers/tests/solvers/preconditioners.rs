//! Preconditioners speed up the solvers that take them, and a bad one does no lasting harm.

use tangentia_geometry::{Random, Seeded, Sphere};
use tangentia_linalg::Matrix;
use tangentia_solvers::{Solution, from_fn, preconditioned};

use crate::costs::{brockett, graded};
use crate::support::{Failures, M, Method, tolerance};

const TAKERS: [Method; 4] = [
    Method::SteepestDescent,
    Method::ConjugateGradient,
    Method::Lbfgs,
    Method::TrustRegion,
];

/// The Rayleigh quotient of a diagonal matrix A, under the preconditioner `weight`(A).
fn run(method: Method, condition: f64, weight: &dyn Fn(f64) -> f64) -> Solution<M> {
    let (sphere, diagonal) = (
        Sphere::<f64>::new(20).unwrap(),
        Vec::from_iter(graded(20, condition)),
    );
    let objective = from_fn(brockett(Matrix::from_diagonal(&diagonal), 0.0));
    let apply = |_: &M, v: &M, result: &mut M| {
        *result = Matrix::from_fn(20, 1, |i, _| weight(diagonal[i]) * v[(i, 0)])
    };
    let start = sphere.random_point(&mut Seeded::new(1));
    method
        .minimize(
            &sphere,
            preconditioned(objective, apply),
            &start,
            tolerance(1e-10),
        )
        .unwrap()
}

fn is_right(solution: &Solution<M>) -> bool {
    solution.is_converged() && (solution.cost - 0.5).abs() < 1e-9
}

#[test]
fn a_good_preconditioner_saves_most_of_the_work_whatever_its_size() {
    let mut failures = Failures::default();
    for method in TAKERS {
        let (plain, helped) = (run(method, 1e4, &|_| 1.0), run(method, 1e4, &|a| 1.0 / a));
        let saves = 4 * helped.counts.gradient_evaluations < plain.counts.gradient_evaluations;
        failures.check(is_right(&helped) && saves, (method, plain.counts), &helped);
        let larger = run(method, 1e4, &|a| 1048576.0 / a);
        failures.check(
            larger.counts == helped.counts,
            (method, helped.counts),
            &larger,
        );
    }
}

#[test]
fn a_preconditioner_that_is_not_positive_is_passed_over() {
    let mut failures = Failures::default();
    for method in TAKERS {
        for weight in [-1.0, 0.0, f64::NAN, f64::INFINITY] {
            let solution = run(method, 10.0, &|_| weight);
            failures.check(is_right(&solution), (method, weight), &solution);
        }
    }
}
