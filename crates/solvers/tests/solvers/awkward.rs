//! Costs that are noisy, badly scaled or not smooth. A run may stop short, but not claim too much.

use std::cell::{Cell, RefCell};

use tangentia_geometry::{Euclidean, PositiveDefinite, Random, Seeded, Sphere};
use tangentia_linalg::{Cholesky, Matrix};
use tangentia_linesearch::{Acceptance, Accepted, Origin};
use tangentia_solvers::{Status, SteepestDescent, Stopping, from_cost};

use crate::costs::{brockett, graded, ladder, likelihood, quadratic, rosenbrock, with_spectrum};
use crate::support::*;

#[test]
fn a_cost_that_cancels_large_terms_still_converges() {
    let (sphere, exact) = (Sphere::<f64>::new(20).unwrap(), brockett(ladder(20), 0.0));
    let (start, mut failures) = (
        sphere.random_point(&mut Seeded::new(1)),
        Failures::default(),
    );
    for offset in [1e4, 1e8, 1e12] {
        let cancelled = |x: &M, gradient: &mut M| (exact(x, gradient) + offset) - offset;
        let shifted = |x: &M, gradient: &mut M| exact(x, gradient) + offset;
        let noisy = |x: &M, gradient: &mut M| exact(x, gradient) + offset * x.dot(x) - offset;
        for method in ALL {
            for (i, cost) in [&cancelled as Cost<'_, Sphere<f64>>, &shifted, &noisy]
                .into_iter()
                .enumerate()
            {
                let solution = method.solve(&sphere, cost, &start, tolerance(1e-10));
                failures.check(
                    solution.status == Status::Converged,
                    (method, offset, i),
                    &solution,
                );
            }
        }
    }
}

/// Least squares by its expanded square, whose terms cancel to zero at the minimiser.
#[test]
fn a_cost_that_cancels_to_zero_still_converges() {
    let (a, mut failures) = (ladder::<f64>(8), Failures::default());
    let least = Cholesky::new(&a)
        .unwrap()
        .solve(&column(&[1.0; 8]))
        .unwrap();
    let (form, constant) = (quadratic(a), least.as_slice().iter().sum::<f64>() / 2.0);
    for method in ALL {
        let solution =
            method.solve_flat(&|x, g| form(x, g) + constant, &[0.0; 8], tolerance(1e-13));
        failures.check(
            solution.is_converged() && (&solution.point - &least).norm() < 1e-12,
            method,
            &solution,
        );
    }
}

/// Brown's function, whose minimiser is (10⁶, 2·10⁻⁶).
#[test]
fn a_small_entry_beside_a_large_one_is_not_taken_for_rounding() {
    let cost = planar(|x, y| {
        let (a, b, c) = (x - 1e6, y - 2e-6, x * y - 2.0);
        (
            a * a + b * b + c * c,
            [2.0 * (a + c * y), 2.0 * (b + c * x)],
        )
    });
    let mut failures = Failures::default();
    for &method in FAST {
        let solution = method.solve_flat(&cost, &[1.0, 1.0], tolerance(0.0));
        failures.check(
            !solution.is_converged() || solution.cost < 1e-6,
            method,
            &solution,
        );
    }
}

#[test]
fn points_of_any_size_are_found() {
    let mut failures = Failures::default();
    for size in [1e-12, 1e-6, 1e6, 1e12] {
        let valley = rosenbrock();
        let cost = |x: &M, gradient: &mut M| {
            let value = valley(&((1.0 / size) * x), gradient);
            gradient.scale(1.0 / size);
            value
        };
        for &method in FAST {
            let solution = method.solve_flat(&cost, &[-1.2 * size, size], tolerance(1e-10));
            failures.check(
                solution.is_converged() && solution.cost < 1e-12,
                (method, size),
                &solution,
            );
        }
    }
}

#[test]
fn ill_conditioned_problems_in_single_precision_end_with_a_true_status() {
    let mut failures = Failures::default();
    let (space, sphere) = (
        Euclidean::<f32>::new(12, 1).unwrap(),
        Sphere::<f32>::new(12).unwrap(),
    );
    let start = sphere.random_point(&mut Seeded::new(2));
    for condition in [1e3, 1e5, 1e7] {
        let a = with_spectrum::<f32>(graded(12, condition), 3);
        let stopping = tolerance(0.0).max_iterations(3000);
        for &method in FAST {
            for solution in [
                method.solve(&space, &quadratic(a.clone()), &start, stopping),
                method.solve(&sphere, &brockett(a.clone(), 0.0), &start, stopping),
            ] {
                // The error of the product Ax is about ε ‖A‖ ‖x‖.
                let level = 64.0 * f64::from(f32::EPSILON * a.norm() * solution.point.norm());
                let holds = match solution.status {
                    Status::IterationLimit => condition > 1e3,
                    status => status.is_converged() && solution.gradient_norm <= level,
                };
                failures.check(holds, (method, condition, level), &solution);
            }
        }
    }
}

#[test]
fn a_kink_is_not_called_a_minimiser() {
    let mut failures = Failures::default();
    // Both are least at (1, 1), and most searches end in the crease before they get there.
    let crease = planar(|x, y| {
        let side = 10.0 * (x - y).signum();
        (
            side * (x - y) + (y - 1.0).powi(2),
            [side, 2.0 * (y - 1.0) - side],
        )
    });
    let curved = planar(|x, y| {
        let side = 8.0 * (y - x * x).signum();
        (
            side * (y - x * x) + (x - 1.0).powi(2),
            [2.0 * (x - 1.0) - 2.0 * x * side, side],
        )
    });
    for method in ALL {
        for cost in [&crease as Cost<'_, Euclidean<f64>>, &curved] {
            let solution =
                method.solve_flat(cost, &[-1.3, 2.0], tolerance(1e-8).max_iterations(3000));
            let is_true = !solution.is_converged() && solution.status != Status::Unbounded;
            failures.check(
                is_true && solution.cost < solution.history[0].cost,
                method,
                &solution,
            );
        }
    }
}

/// ln(vᵀXv) falls for ever while X grows singular, and its gradient keeps the norm 1.
#[test]
fn the_edge_of_the_cone_is_not_called_a_minimiser() {
    let (cone, mut failures) = (
        PositiveDefinite::<f64>::new(2).unwrap(),
        Failures::default(),
    );
    let cost = |x: &M, gradient: &mut M| {
        let sum: f64 = x.as_slice().iter().sum();
        gradient.fill(1.0 / sum);
        sum.ln()
    };
    for method in ALL {
        let solution = method.solve(&cone, &cost, &ladder(2), Stopping::new());
        failures.check(solution.status == Status::Unbounded, method, &solution);
    }
}

/// The first trials leave the cone's range, but what ends the run is the gradient's sign.
#[test]
fn a_retraction_that_fails_far_away_does_not_make_a_stall_unbounded() {
    let (cone, right) = (
        PositiveDefinite::<f64>::new(3).unwrap(),
        likelihood(ladder(3)),
    );
    let wrong = |x: &M, gradient: &mut M| -right(x, gradient);
    let solver = tangentia_solvers::Lbfgs::new().initial_length(1e6);
    assert_eq!(
        solve(&solver, &cone, &wrong, &Matrix::identity(3, 3)).status,
        Status::Stalled
    );
}

#[test]
fn a_sensitive_point_is_found_by_differences_too() {
    let (cone, mut failures) = (
        PositiveDefinite::<f64>::new(4).unwrap(),
        Failures::default(),
    );
    for condition in [1e6, 1e10] {
        let cost = likelihood(with_spectrum::<f64>(graded(4, condition), 5));
        let (start, minimum) = (
            with_spectrum(graded(4, condition).map(|x| (2.0 + x.ln().sin()) / x), 5),
            4.0 + 2.0 * condition.ln(),
        );
        let differenced = from_cost(|x: &M| cost(x, &mut x.clone()));
        for solution in [
            Method::TrustRegion.solve(&cone, &cost, &start, Stopping::new()),
            Method::Lbfgs
                .minimize(&cone, differenced, &start, Stopping::new())
                .unwrap(),
        ] {
            let holds =
                solution.is_converged() && (solution.cost - minimum).abs() < 1e-12 * condition;
            failures.check(holds && solution.iterations < 50, condition, &solution);
        }
    }
}

#[test]
fn a_cost_alone_reaches_the_default_tolerance() {
    let (sphere, mut failures) = (Sphere::<f64>::new(10).unwrap(), Failures::default());
    let (rayleigh, valley) = (brockett(ladder(10), 0.0), rosenbrock());
    let start = sphere.random_point(&mut Seeded::new(3));
    for &method in FAST {
        let objective = from_cost(|x: &M| rayleigh(x, &mut x.clone()));
        let solution = method
            .minimize(&sphere, objective, &start, Stopping::new())
            .unwrap();
        failures.check(
            solution.status == Status::Converged && (solution.cost - 0.5).abs() < 1e-13,
            method,
            &solution,
        );

        let objective = from_cost(|x: &M| valley(x, &mut x.clone()));
        let solution = method
            .minimize(&flat(2), objective, &column(&[-1.2, 1.0]), Stopping::new())
            .unwrap();
        failures.check(
            solution.status == Status::Converged && solution.cost < 1e-10,
            method,
            &solution,
        );
    }
}

/// From some call on the cost is NaN everywhere, even where it was finite before.
#[test]
fn a_cost_that_breaks_down_leaves_the_best_point_and_its_cost() {
    let (valley, mut failures) = (rosenbrock(), Failures::default());
    for method in ALL {
        for calls in (1..120).step_by(7) {
            let left = Cell::new(calls);
            let cost = |x: &M, gradient: &mut M| {
                left.set(left.get() - 1);
                let factor = if left.get() < 0 { f64::NAN } else { 1.0 };
                crate::costs::scaled(&valley, factor)(x, gradient)
            };
            let solution = method.solve_flat(&cost, &[-1.2, 1.0], tolerance(1e-9));
            let is_true = solution.cost == valley(&solution.point, &mut column(&[0.0; 2]));
            let holds = is_true && (solution.status == Status::Stalled || solution.cost < 1e-10);
            failures.check(holds, (method, calls), &solution);
        }
    }
}

/// Takes its first trial, as a nonmonotone search may.
fn reckless(h: &mut Line<'_>, origin: &Origin) -> Option<Accepted> {
    let step = origin.first_trial();
    Some(Accepted::new(step, h.value(step).ok()?, Acceptance::Custom))
}

/// The first step climbs to a stationary point, so the run goes back, and the cost is then NaN.
#[test]
fn a_return_to_the_best_point_keeps_what_was_known_of_it() {
    let answers = RefCell::new(vec![(1.0, 0.0), (0.0, -1.0)]);
    let cost = scalar(|_| answers.borrow_mut().pop().unwrap_or((f64::NAN, f64::NAN)));
    let solution = solve(
        &SteepestDescent::new().line_search(Custom(reckless)),
        &flat(1),
        &cost,
        &column(&[0.0]),
    );
    assert_eq!(
        (solution.status, solution.cost, solution.gradient_norm),
        (Status::Stalled, 0.0, 1.0)
    );
    assert_eq!(solution.point, column(&[0.0]));
}
