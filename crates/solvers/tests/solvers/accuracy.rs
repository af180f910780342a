//! The solvers go on far below the gradient at which costs stop telling points apart.

use tangentia_geometry::{Intrinsic, PositiveDefinite, Random, Seeded, Sphere, Stiefel};
use tangentia_linalg::{HermitianEigen, Matrix};
use tangentia_linesearch::{Acceptance, Accepted, Origin, conditions};
use tangentia_solvers::{Bfgs, Lbfgs, Status, Verdict};

use crate::costs::{brockett, graded, joint_diagonalization, karcher, symmetric, with_spectrum};
use crate::support::{Capable, Cost, Custom, FAST, Failures, Line, M, solve, tolerance};

/// The gradient is computed afresh, so a solver's own figure does not count.
fn gradient_norm<G: Capable<Real = f64>>(geometry: &G, cost: Cost<'_, G>, point: &G::Point) -> f64 {
    let (mut euclidean, mut gradient) = (geometry.zero_gradient(), geometry.zero_tangent());
    let site = geometry.site(point.clone()).unwrap();
    cost(point, &mut euclidean);
    geometry.riemannian_gradient(&site, &euclidean, &mut gradient);
    geometry.norm(&site, &gradient)
}

fn all_reach_twelve_digits<G: Capable<Real = f64, Point = M>>(
    geometry: &G,
    cost: Cost<'_, G>,
    start: &M,
    is_right: &dyn Fn(&M, f64) -> bool,
) {
    let mut failures = Failures::default();
    let target = 1.01e-12 * gradient_norm(geometry, cost, start);
    for method in FAST {
        let solution = method.solve(geometry, cost, start, tolerance(1e-12));
        let holds = solution.status == Status::Converged
            && gradient_norm(geometry, cost, &solution.point) <= target
            && is_right(&solution.point, solution.cost);
        failures.check(holds, method, &solution);
    }
}

#[test]
fn twelve_digits_on_the_rayleigh_quotient() {
    let (sphere, mut source) = (Sphere::new(100).unwrap(), Seeded::new(1));
    for _ in 0..3 {
        let a = symmetric(100, &mut source);
        let least = HermitianEigen::new(&a).unwrap().values()[0];
        let is_right = |_: &M, cost: f64| (2.0 * cost / least - 1.0).abs() < 1e-13;
        let start = sphere.random_point(&mut source);
        all_reach_twelve_digits(&sphere, &brockett(a, 0.0), &start, &is_right);
    }
}

#[test]
fn twelve_digits_on_joint_diagonalization() {
    let (stiefel, mut source) = (Stiefel::new(12, 8).unwrap(), Seeded::new(2));
    let cost = joint_diagonalization(12, 128, &mut source);
    let start = stiefel.random_point(&mut source);
    let first = cost(&start, &mut start.clone());
    all_reach_twelve_digits(&stiefel, &cost, &start, &|_, cost| cost < first);
}

/// A set that holds the inverse of each member has the mean I, and a congruence moves its mean.
#[test]
fn twelve_digits_on_the_karcher_mean() {
    let mean = with_spectrum::<f64>(graded(6, 9.0), 9);
    let root = with_spectrum::<f64>(graded(6, 3.0), 9);
    let member = |i: u64| {
        let values = graded(6, 100.0).map(|x| {
            if i.is_multiple_of(2) {
                x / 10.0
            } else {
                10.0 / x
            }
        });
        &(&root * &with_spectrum::<f64>(values, i / 2)) * &root
    };
    let cost = karcher((0..6).map(member).collect());
    let is_right = |x: &M, _| (x - &mean).norm() < 1e-11 * mean.norm();
    let cone = PositiveDefinite::new(6).unwrap();
    all_reach_twelve_digits(&cone, &cost, &Matrix::identity(6, 6), &is_right);
}

/// Backtracking as textbooks have it.
fn by_cost_alone(h: &mut Line<'_>, origin: &Origin) -> Option<Accepted> {
    (0..50).find_map(|k| {
        let step = origin.first_trial() / f64::powi(2.0, k);
        let value = h.value(step).ok()?;
        conditions::armijo(origin, step, value, 1e-4)
            .then(|| Accepted::new(step, value, Acceptance::Armijo))
    })
}

#[test]
fn a_search_by_cost_alone_stalls_near_eight_digits() {
    let (sphere, mut source) = (Sphere::new(100).unwrap(), Seeded::new(1));
    let cost = brockett(symmetric(100, &mut source), 0.0);
    let (start, solver) = (
        sphere.random_point(&mut source),
        Lbfgs::new().stopping(tolerance(1e-12)),
    );
    let stalled = solve(
        &solver.clone().line_search(Custom(by_cost_alone)),
        &sphere,
        &cost,
        &start,
    );
    let reached = stalled.gradient_norm / stalled.history[0].gradient_norm;
    assert_eq!(stalled.status, Status::Stalled);
    assert!((1e-10..1e-7).contains(&reached), "{reached:e}");

    let last = solve(&solver, &sphere, &cost, &start)
        .history
        .pop()
        .unwrap();
    assert_eq!(last.verdict, Verdict::Search(Acceptance::RoundingSlope));
}

/// Huang, Absil and Gallivan (2016) need 165 to 306 on these instances.
#[test]
fn bfgs_averages_at_most_seventy_costs_on_joint_diagonalization() {
    let (stiefel, mut source) = (Intrinsic::new(Stiefel::new(12, 8).unwrap()), Seeded::new(3));
    let count = |_| {
        let cost = joint_diagonalization(12, 128, &mut source);
        let solver = Bfgs::new().relative_tolerance(1e-6);
        let solution = solve(&solver, &stiefel, &cost, &stiefel.random_point(&mut source));
        assert_eq!(solution.status, Status::Converged);
        solution.counts.cost_evaluations
    };
    let total: usize = (0..20).map(count).sum();
    assert!(total <= 20 * 70, "{total} in 20 runs");
}
