//! The scale of the cost changes no iterate of a default solver, and no meaning of an option.

use tangentia_geometry::{Euclidean, Random, Seeded, Sphere, Stiefel};
use tangentia_linalg::{Matrix, Scalar};
use tangentia_linesearch::{Acceptance, Armijo, FirstStep, FixedStep, WeakConditions};
use tangentia_solvers::{BarzilaiBorwein, Bfgs, Lbfgs, SteepestDescent, Verdict};

use crate::costs::{brockett, ladder, quartic, rosenbrock, scaled};
use crate::support::{ALL, Capable, Cost, Failures, column, flat, path, scalar, solve, tolerance};

fn iterates_are_the_same<T: Scalar, G>(geometry: G, cost: Cost<'_, G>, exponents: &[i32])
where
    G: Capable<Real = T::Real, Point = Matrix<T>, Gradient = Matrix<T>> + Random,
{
    let (mut failures, start) = (
        Failures::default(),
        geometry.random_point(&mut Seeded::new(4)),
    );
    let stopping = tolerance(0.0).max_iterations(500);
    for method in ALL {
        let plain = method.solve(&geometry, cost, &start, stopping);
        for &exponent in exponents {
            let factor = 2_f64.powi(exponent);
            let cost = scaled(cost, Scalar::from_f64(factor));
            let other = method.solve(&geometry, &cost, &start, stopping);
            let holds = (other.counts, other.status) == (plain.counts, plain.status)
                && other.point == plain.point
                && other.cost == factor * plain.cost
                && other.gradient_norm == factor * plain.gradient_norm;
            failures.check(holds, (method, exponent, plain.counts), &other);
        }
    }
}

#[test]
fn powers_of_two_change_no_iterate_in_double_precision() {
    let exponents = [64, -64, 800, -800];
    iterates_are_the_same(
        Sphere::<f64>::new(20).unwrap(),
        &brockett(ladder(20), 0.0),
        &exponents,
    );
    iterates_are_the_same(
        Stiefel::<f64>::new(6, 3).unwrap(),
        &brockett(ladder(6), 1.0),
        &exponents,
    );
    iterates_are_the_same(
        Euclidean::<f64>::new(2, 1).unwrap(),
        &rosenbrock(),
        &exponents,
    );
}

#[test]
fn powers_of_two_change_no_iterate_in_single_precision() {
    let exponents = [20, -20, 15, -15, 30, -30, 60, -60];
    iterates_are_the_same(
        Sphere::<f32>::new(20).unwrap(),
        &brockett(ladder(20), 0.0),
        &exponents,
    );
    iterates_are_the_same(
        Stiefel::<f32>::new(6, 3).unwrap(),
        &brockett(ladder(6), 1.0),
        &exponents,
    );
}

/// At this scale a default solver works on a multiple of the cost.
const HUGE: f64 = 1e100;

#[test]
fn steps_that_the_user_names_are_multiples_of_the_true_gradient() {
    let (cost, start) = (scalar(|x| (HUGE * x * x / 2.0, HUGE * x)), column(&[8.0]));
    let (solver, step) = (SteepestDescent::new().max_iterations(2), 0.5 / HUGE);
    let constant = solver.clone().first_step(FirstStep::constant(step));
    let fixed = solver.line_search(FixedStep::constant(step));
    let bounded = BarzilaiBorwein::iannazzo_porcelli().step_bounds(step, step);
    let ends = [
        (solve(&constant, &flat(1), &cost, &start), 3.5),
        (solve(&fixed, &flat(1), &cost, &start), 2.0),
        (
            solve(&bounded.max_iterations(2), &flat(1), &cost, &start),
            3.5,
        ),
    ];
    for (solution, expected) in ends {
        assert!(
            (solution.point[(0, 0)] - expected).abs() < 1e-12,
            "{}",
            solution.point
        );
    }
}

#[test]
fn an_initial_hessian_is_that_of_the_true_cost() {
    let (a, start) = (HUGE * ladder::<f64>(4), column(&[1.0, 2.0, 3.0, 4.0]));
    let newton = Bfgs::new().initial_hessian(a.clone());
    let cost = brockett(a, 0.0);
    assert_eq!(solve(&newton, &flat(4), &cost, &start).iterations, 1);
    assert_eq!(
        solve(&newton.clone().direct(), &flat(4), &cost, &start).iterations,
        1
    );
    let cautious = newton.line_search(Armijo::new()).initial_length(0.1);
    assert_eq!(solve(&cautious, &flat(4), &cost, &start).iterations, 2);
}

#[test]
fn the_weak_conditions_hold_for_the_true_cost() {
    let (cost, chi) = (scaled(quartic(4), 1.0 / HUGE), 0.02 * HUGE);
    let solver = Lbfgs::new().line_search(WeakConditions::new().constants(chi, f64::MAX));
    let path = path(&solver, &flat(4), &cost, &column(&[1.0, -1.0, 0.5, 0.2]));
    assert!(path.len() > 5);
    for pair in path.windows(2) {
        let (before, after) = (pair[0].1, pair[1].1);
        let slope = after.slope * after.step_size / after.step_length;
        assert_eq!(after.verdict, Verdict::Search(Acceptance::WeakFirst));
        assert!(after.cost - before.cost <= -chi * slope * slope);
    }
}
