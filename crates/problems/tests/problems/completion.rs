//! Matrix completion.

use tangentia_geometry::{FixedRank, RandomSource, Seeded, gaussian_matrix};
use tangentia_linalg::{Matrix, Real, Scalar, Sparse};
use tangentia_problems::*;
use tangentia_solvers::WithHessian;

use crate::support::*;

/// A matrix of this shape and rank, and about five times its degrees of freedom in entries.
fn instance<T: Scalar>(m: usize, n: usize, rank: usize, scale: f64) -> (Matrix<T>, Sparse<T>) {
    let random = &mut Seeded::new(1);
    let whole = gaussian_matrix::<T>(m, rank, random)
        * gaussian_matrix::<T>(rank, n, random)
        * T::from_f64(scale);
    let share = (5 * rank * (m + n - rank)) as f64 / (m * n) as f64;
    let places = (0..m)
        .flat_map(|i| (0..n).map(move |j| (i, j)))
        .filter(|_| random.uniform() < share);
    let observed = Sparse::from_triplets(m, n, places.map(|(i, j)| (i, j, whole[(i, j)]))).unwrap();
    (whole, observed)
}

#[track_caller]
fn assert_recovered<T: Scalar>(
    (whole, observed): (Matrix<T>, Sparse<T>),
    rank: usize,
    method: Method,
    tolerance: f64,
) {
    let found = complete_matrix_with(&observed, rank, Options::new().solver(method)).unwrap();
    let error = ((found.matrix.to_matrix() - &whole).norm() / whole.norm()).to_f64();
    assert!(
        found.report.is_converged() && error <= tolerance,
        "{method}: {error:e}, {}",
        found.report
    );
}

#[test]
fn the_derivatives_are_right() {
    fn check<T: Scalar>() {
        let cost = CompletionCost::new(instance::<T>(40, 50, 1, 1.0).1, 3).unwrap();
        assert_derivatives(&FixedRank::new(40, 50, 3).unwrap(), WithHessian(cost));
    }
    check::<f64>();
    check::<C64>();
}

#[test]
fn five_times_the_degrees_of_freedom_recover_a_matrix() {
    assert_recovered(instance::<f64>(300, 200, 5, 1.0), 5, Method::Lbfgs, 1e-8);
    assert_recovered(instance::<C64>(60, 80, 3, 1.0), 3, Method::Lbfgs, 1e-8);
    assert_recovered(instance::<f32>(60, 80, 3, 1e-30), 3, Method::Lbfgs, 1e-4);
    for (&method, scale) in Method::ALL.iter().zip([1e-150, 1e150].iter().cycle()) {
        assert_recovered(instance::<f64>(40, 50, 2, *scale), 2, method, 1e-8);
    }
}

#[test]
fn the_report_is_in_the_units_of_the_data() {
    let (_, observed) = instance::<f64>(40, 50, 2, 1e5);
    let found = complete_matrix_with(&observed, 2, Options::new().max_iterations(2)).unwrap();
    let differences = observed
        .entries()
        .map(|(i, j, a)| (i, j, found.matrix.get(i, j) - a));
    let g = Sparse::from_triplets(40, 50, differences)
        .unwrap()
        .to_matrix();
    let (u, v) = (found.matrix.left(), found.matrix.right());
    let tangent = u * (u.transpose() * &g) + (&g - u * (u.transpose() * &g)) * v * v.transpose();
    assert!((found.report.cost / g.dot(&g) - 0.5).abs() < 1e-12);
    assert!((found.report.gradient_norm / tangent.norm() - 1.0).abs() < 1e-12);

    let again = Options::new().start(found.matrix).max_iterations(0);
    assert!(
        (complete_matrix_with(&observed, 2, again)
            .unwrap()
            .report
            .cost
            / found.report.cost
            - 1.0)
            .abs()
            < 1e-12
    );
}
