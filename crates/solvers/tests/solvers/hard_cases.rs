//! Inputs on which other libraries have failed.

use tangentia_geometry::{Manifold, PositiveDefinite, Random, Seeded, Sphere, Stiefel};
use tangentia_linalg::Matrix;
use tangentia_linesearch::{Armijo, Wolfe};
use tangentia_solvers::*;

use crate::costs::{brockett, graded, ladder, likelihood, quadratic, rosenbrock, with_spectrum};
use crate::directions::CONJUGACIES;
use crate::support::*;

#[test]
fn a_stationary_start_has_converged_after_no_iteration() {
    let sphere = Sphere::<f64>::new(3).unwrap();
    let diagonal = brockett(Matrix::from_diagonal(&[1.0, 2.0, 3.0]), 0.0);
    let point = Sphere::<f64>::new(1).unwrap();
    for method in ALL {
        for solution in [
            method.solve(
                &sphere,
                &diagonal,
                &column(&[0.0, 1.0, 0.0]),
                Stopping::new(),
            ),
            method.solve(
                &point,
                &brockett(ladder(1), 0.0),
                &column(&[-1.0]),
                Stopping::new(),
            ),
            method.solve_flat(
                &scalar(|x| (x.powi(4), 4.0 * x.powi(3))),
                &[0.0],
                Stopping::new(),
            ),
            method.solve_flat(&scalar(|_| (7.0, 0.0)), &[3.0], tolerance(0.0)),
        ] {
            assert_eq!(
                (solution.status, solution.iterations),
                (Status::Converged, 0)
            );
        }
    }
}

#[test]
fn a_start_off_the_manifold_is_refused_with_its_defect() {
    let (sphere, cost) = (Sphere::<f64>::new(3).unwrap(), brockett(ladder(3), 0.0));
    for method in ALL {
        let refusal = |start| {
            method
                .try_solve(&sphere, &cost, &column(start), Stopping::new())
                .unwrap_err()
        };
        let off = tangentia_geometry::Error::off_manifold(0.5);
        assert_eq!(refusal(&[0.0, 1.5, 0.0]), Error::InvalidStart(off));
        assert!(matches!(refusal(&[0.0, 1.0]), Error::InvalidStart(_)));
        assert!(matches!(
            refusal(&[f64::NAN, 1.0, 0.0]),
            Error::InvalidStart(_)
        ));
    }
}

#[test]
fn a_rounded_start_is_moved_onto_the_manifold() {
    let (stiefel, cost) = (Stiefel::<f64>::new(6, 3).unwrap(), brockett(ladder(6), 1.0));
    let exact = stiefel.random_point(&mut Seeded::new(1));
    for round in [
        |x: f64| f64::from(x as f32),
        |x: f64| (x * 1e6).round() / 1e6,
    ] {
        let start = Matrix::from_fn(6, 3, |i, j| round(exact[(i, j)]));
        let kept = Method::Lbfgs.solve(&stiefel, &cost, &start, Stopping::new().max_iterations(0));
        assert!(
            stiefel.defect(&kept.point).unwrap() < 1e-14 && (&kept.point - &exact).norm() < 1e-5
        );
    }
}

#[test]
fn equal_gradients_divide_nothing_by_zero() {
    let cost = scalar(|x| (100.0 - x + (x - 100.0).exp(), (x - 100.0).exp() - 1.0));
    let (line, start) = (flat(1), column(&[0.0]));
    let mut solutions = ALL
        .map(|method| method.solve(&line, &cost, &start, Stopping::new()))
        .to_vec();
    for conjugacy in CONJUGACIES {
        let solver = ConjugateGradient::new().conjugacy(conjugacy);
        solutions.push(solve(
            &solver.clone().line_search(Armijo::new()),
            &line,
            &cost,
            &start,
        ));
        solutions.push(solve(&solver, &line, &cost, &start));
    }
    solutions.extend([
        solve(
            &Lbfgs::new().line_search(Armijo::new()),
            &line,
            &cost,
            &start,
        ),
        solve(&Bfgs::huang(), &line, &cost, &start),
        solve(&Bfgs::qi(), &line, &cost, &start),
        solve(&MemorylessBroyden::sakai_iiduka(), &line, &cost, &start),
        solve(&BarzilaiBorwein::iannazzo_porcelli(), &line, &cost, &start),
    ]);
    let mut failures = Failures::default();
    for (i, solution) in solutions.iter().enumerate() {
        failures.check(
            solution.is_converged() && (solution.point[(0, 0)] - 100.0).abs() < 1e-7,
            i,
            solution,
        );
    }
}

#[test]
fn bad_options_are_refused_before_any_evaluation() {
    let never = || from_fn(|_: &M, _: &mut M| -> f64 { unreachable!() });
    let (line, start) = (flat(1), || column(&[1.0]));
    let unordered = Lbfgs::new().line_search(Wolfe::weak().constants(0.9, 0.1));
    let refusal = unordered
        .minimize(&line, never(), start())
        .unwrap_err()
        .to_string();
    assert_eq!(
        refusal,
        "the Wolfe constant c2 is 0.1, but must be at least c1 and less than 1"
    );
    let refusal = TrustRegion::new()
        .relative_tolerance(f64::NAN)
        .minimize(&line, never(), start());
    assert!(
        refusal
            .unwrap_err()
            .to_string()
            .starts_with("relative_tolerance is NaN")
    );
}

#[test]
fn steps_shrink_to_stay_inside_a_barrier() {
    let mut failures = Failures::default();
    for outside in [f64::NAN, f64::INFINITY] {
        let cost = planar(|x, y| {
            let value = 100.0 * x - x.ln() + 10.0 * y - y.ln();
            (
                if value.is_nan() { outside } else { value },
                [100.0 - 1.0 / x, 10.0 - 1.0 / y],
            )
        });
        for method in ALL {
            let solution = method.solve_flat(&cost, &[0.5, 3.0], Stopping::new());
            let error = (&solution.point - &column(&[0.01, 0.1])).norm();
            failures.check(solution.is_converged() && error < 1e-7, method, &solution);
        }
    }
}

#[test]
fn a_cost_without_a_lower_bound_is_called_unbounded() {
    let mut failures = Failures::default();
    let costs: [Cost<'_, tangentia_geometry::Euclidean<f64>>; 5] = [
        &planar(|x, y| (x + 2.0 * y, [1.0, 2.0])),
        &planar(|x, y| (-x * x - y * y, [-2.0 * x, -2.0 * y])),
        &planar(|x, y| (x * x - y * y, [2.0 * x, -2.0 * y])),
        &planar(|x, y| (y * y - x.exp(), [-x.exp(), 2.0 * y])),
        &planar(|x, _| (if x < 0.0 { f64::NEG_INFINITY } else { x }, [1.0, 0.0])),
    ];
    let cone = PositiveDefinite::<f64>::new(3).unwrap();
    let logarithm = crate::costs::scaled(likelihood(Matrix::zeros(3, 3)), -1.0);
    for method in ALL {
        for (i, cost) in costs.iter().enumerate() {
            let solution = method.solve_flat(cost, &[1.0, 0.5], Stopping::new());
            let holds = solution.status == Status::Unbounded && solution.cost.is_finite();
            failures.check(holds, (method, i), &solution);
        }
        let solution = method.solve(&cone, &logarithm, &ladder(3), Stopping::new());
        failures.check(
            !solution.is_converged() && solution.cost < -1000.0,
            method,
            &solution,
        );
    }
}

#[test]
fn a_wrong_gradient_ends_soon_and_the_check_names_its_factor() {
    let (sphere, right) = (Sphere::<f64>::new(10).unwrap(), brockett(ladder(10), 0.0));
    let (mut source, mut failures) = (Seeded::new(2), Failures::default());
    let start = sphere.random_point(&mut source);
    for factor in [-1.0, 0.5] {
        let cost = |x: &M, gradient: &mut M| {
            let value = right(x, gradient);
            gradient.scale(factor);
            value
        };
        for method in ALL {
            let solution = method.solve(&sphere, &cost, &start, tolerance(1e-8));
            // Half the gradient vanishes where the whole does.
            let is_honest = match solution.status {
                Status::Stalled => solution.to_string().contains("check_gradient"),
                _ => factor > 0.0 && solution.is_converged() && (solution.cost - 0.5).abs() < 1e-13,
            };
            let is_no_worse = solution.cost <= solution.history[0].cost + 1e-12;
            let holds = is_honest && is_no_worse && solution.counts.cost_evaluations < 1000;
            failures.check(holds, (method, factor), &solution);
        }
        let check = check_gradient(&sphere, from_fn(cost), start.clone(), &mut source).unwrap();
        assert!(
            matches!(check, Check::Multiple { factor: found, .. } if (found - factor).abs() < 1e-6)
        );
    }
}

/// The run ends by itself at rounding level, near the least gradient that it met.
fn ends_at_rounding_level<G: Capable>(
    geometry: &G,
    cost: Cost<'_, G>,
    start: &G::Point,
    level: f64,
) {
    let mut failures = Failures::default();
    for &method in FAST {
        let solution = method.solve(geometry, cost, start, tolerance(0.0));
        let norms = solution.history.iter().map(|record| record.gradient_norm);
        let is_level = solution.status == Status::RoundingLevel || solution.gradient_norm == 0.0;
        let holds = is_level
            && solution.gradient_norm <= level
            && solution.gradient_norm <= 4.0 * norms.fold(f64::INFINITY, f64::min)
            && solution.iterations < 1000;
        failures.check(holds, method, &solution);

        let again = method.solve(geometry, cost, &solution.point, Stopping::new());
        let holds = again.is_converged() && again.iterations <= 1 && again.gradient_norm <= level;
        failures.check(holds, (method, "restarted"), &again);
    }
}

#[test]
fn a_tolerance_of_zero_ends_at_rounding_level_and_a_restart_ends_at_once() {
    let mut source = Seeded::new(3);
    let (double, single) = (
        Sphere::<f64>::new(30).unwrap(),
        Sphere::<f32>::new(30).unwrap(),
    );
    let (flat32, cone) = (
        tangentia_geometry::Euclidean::<f32>::new(8, 1).unwrap(),
        PositiveDefinite::<f64>::new(5).unwrap(),
    );
    for _ in 0..4 {
        ends_at_rounding_level(
            &double,
            &brockett(ladder(30), 0.0),
            &double.random_point(&mut source),
            1e-13,
        );
        ends_at_rounding_level(
            &single,
            &brockett(ladder(30), 0.0),
            &single.random_point(&mut source),
            5e-5,
        );
        ends_at_rounding_level(
            &flat(8),
            &quadratic(ladder(8)),
            &flat(8).random_point(&mut source),
            1e-13,
        );
        ends_at_rounding_level(
            &flat32,
            &quadratic(ladder(8)),
            &flat32.random_point(&mut source),
            5e-5,
        );
        ends_at_rounding_level(
            &cone,
            &likelihood(ladder(5)),
            &cone.random_point(&mut source),
            1e-13,
        );
    }
    ends_at_rounding_level(&flat(2), &rosenbrock(), &column(&[-1.2, 1.0]), 1e-11);
}

#[test]
fn truncated_conjugate_gradients_stay_tangent_over_hundreds_of_steps() {
    let (sphere, a) = (
        Sphere::<f64>::new(120).unwrap(),
        with_spectrum::<f64>(graded(120, 1e6), 1),
    );
    let mut defect = 0.0_f64;
    let objective = from_fn(brockett(a.clone(), 0.0)).with_hessian(|x, v, product| {
        defect = defect.max(x.dot(v).abs() / v.norm());
        product.set_product(&a, v);
    });
    let solver = TrustRegion::new()
        .stopping(tolerance(1e-13))
        .max_inner_iterations(1000);
    let solution = solver
        .minimize(&sphere, objective, sphere.random_point(&mut Seeded::new(4)))
        .unwrap();
    let products =
        |pair: &[Record]| pair[1].counts.hessian_products - pair[0].counts.hessian_products;
    assert!(solution.history.windows(2).map(products).max().unwrap() > 300);
    assert!(
        solution.is_converged() && (solution.cost - 0.5).abs() < 1e-9,
        "{solution}"
    );
    assert!(defect < 1e-10, "{defect:e}");
}

/// The cost is concave at the start, so the first step goes to the boundary.
#[test]
fn a_first_radius_whose_square_overflows_shrinks_like_any_other() {
    let solver = TrustRegion::new().initial_radius(f64::MAX);
    let cost = scalar(|x| (x.powi(4) - 2.0 * x * x, 4.0 * x * (x * x - 1.0)));
    let solution = solve(&solver, &flat(1), &cost, &column(&[0.1]));
    assert!(
        solution.is_converged() && (solution.cost + 1.0).abs() < 1e-14,
        "{solution}"
    );
}
