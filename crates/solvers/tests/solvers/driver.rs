//! Budgets, observers, histories, stepping, counts and errors.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use tangentia_geometry::{Euclidean, Intrinsic, Random, Seeded, Sphere, Stiefel};
use tangentia_linalg::Matrix;
use tangentia_solvers::*;

use crate::costs::{brockett, ladder, quartic, rosenbrock};
use crate::support::*;

const START: [f64; 2] = [-1.2, 1.0];

#[test]
fn either_tolerance_ends_the_run_at_the_first_iterate_that_meets_it() {
    let cost = quartic(5);
    let first = Method::Lbfgs
        .solve_flat(&cost, &[1.0; 5], tolerance(1.0))
        .gradient_norm;
    let plain = Stopping::new().record_history();
    for (stopping, target) in [
        (plain, f64::EPSILON.sqrt() * first),
        (plain.relative_tolerance(1e-3), 1e-3 * first),
        (plain.absolute_tolerance(1e-11), 1e-11),
        (
            plain.absolute_tolerance(1e-2).relative_tolerance(1e-9),
            1e-2,
        ),
    ] {
        let solution = Method::Lbfgs.solve_flat(&cost, &[1.0; 5], stopping);
        let met = solution
            .history
            .iter()
            .position(|record| record.gradient_norm <= target);
        assert_eq!(
            (solution.status, met),
            (Status::Converged, Some(solution.iterations))
        );
    }
}

#[test]
fn budgets_are_kept_and_the_best_point_comes_back() {
    let cost = rosenbrock();
    for method in ALL {
        for budget in 1..20 {
            let stopping = tolerance(0.0);
            let short = method.solve_flat(&cost, &START, stopping.max_iterations(budget - 1));
            assert_eq!(
                (short.status, short.iterations),
                (Status::IterationLimit, budget - 1)
            );
            let poor = method.solve_flat(&cost, &START, stopping.max_evaluations(budget));
            let Counts {
                cost_evaluations,
                gradient_evaluations,
                hessian_products,
                ..
            } = poor.counts;
            assert_eq!(poor.status, Status::EvaluationLimit);
            assert_eq!(
                cost_evaluations
                    .max(gradient_evaluations)
                    .max(hessian_products),
                budget
            );
            for solution in [short, poor] {
                let least = solution
                    .history
                    .iter()
                    .map(|record| record.cost)
                    .fold(f64::INFINITY, f64::min);
                assert_eq!(solution.cost, least);
                assert_eq!(solution.cost, cost(&solution.point, &mut column(&START)));
            }
        }
    }
}

#[test]
fn the_observer_the_history_and_stepping_show_the_same_run() {
    let (plane, cost, start) = (flat(2), rosenbrock(), column(&START));
    let cost: Cost<'_, Euclidean<f64>> = &cost;
    for method in ALL {
        with_solver!(method, |solver| {
            let solver = solver.max_iterations(15);
            let observed = path(&solver, &plane, cost, &start);
            assert!(solve(&solver, &plane, cost, &start).history.is_empty());
            let mut run = solver
                .record_history()
                .start(&plane, from_fn(cost), start.clone())
                .unwrap();
            for (k, (point, record)) in observed.iter().enumerate() {
                assert_eq!(
                    (run.point(), run.record(), record.iteration),
                    (point, record, k)
                );
                assert_eq!(run.status().is_some(), k == 15);
                assert_eq!(run.step(), observed.get(k + 1).map(|next| next.1));
            }
            assert!(
                run.finish()
                    .history
                    .iter()
                    .eq(observed.iter().map(|(_, record)| record))
            );
        });
    }
}

#[test]
fn the_observer_can_stop_the_run() {
    let observer = |_: &M, record: &Record| match record.iteration {
        3 => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    };
    let solution =
        Lbfgs::new().minimize_observed(&flat(2), from_fn(rosenbrock()), column(&START), observer);
    let solution = solution.unwrap();
    assert_eq!((solution.status, solution.iterations), (Status::Stopped, 3));
}

/// A cost that logs its calls, and checks their order and the state that each gets.
struct Logged<'a>(&'a RefCell<String>);

impl EuclideanCost for Logged<'_> {
    type Real = f64;
    type Point = M;
    type Gradient = M;
    type Error = ();
    type State = (M, String);

    fn state(&self, zero: &M) -> Self::State {
        (zero.clone(), String::new())
    }

    fn prepare(&mut self, x: &M, state: &mut Self::State) -> Result<(), ()> {
        *state = (x.clone(), String::new());
        self.note('p', x, state, &[""])
    }

    fn cost(&mut self, x: &M, state: &mut Self::State) -> Result<f64, ()> {
        self.note('c', x, state, &["p"])?;
        Ok(brockett(ladder(6), 0.0)(x, &mut x.clone()))
    }

    fn gradient(&mut self, x: &M, state: &mut Self::State, gradient: &mut M) -> Result<(), ()> {
        gradient.set_product(&ladder::<f64>(6), x);
        self.note('g', x, state, &["p", "c"])
    }
}

impl HessianProduct for Logged<'_> {
    fn hessian(
        &mut self,
        x: &M,
        state: &mut Self::State,
        v: &M,
        product: &mut M,
    ) -> Result<(), ()> {
        product.set_product(&ladder::<f64>(6), v);
        self.note('h', x, state, &["g", "h"])
    }
}

impl Logged<'_> {
    fn note(
        &self,
        call: char,
        x: &M,
        (point, last): &mut (M, String),
        after: &[&str],
    ) -> Result<(), ()> {
        assert!(
            x == point && after.contains(&last.as_str()),
            "{call} after {last}"
        );
        *last = call.to_string();
        self.0.borrow_mut().push(call);
        Ok(())
    }
}

#[test]
fn calls_come_in_the_promised_order_and_are_counted() {
    let sphere = Sphere::<f64>::new(6).unwrap();
    let start = sphere.random_point(&mut Seeded::new(1));
    for method in ALL {
        let log = RefCell::default();
        let solution = method
            .minimize(&sphere, WithHessian(Logged(&log)), &start, tolerance(0.0))
            .unwrap();
        let (counts, calls) = (solution.counts, |call| log.borrow().matches(call).count());
        assert_eq!(counts.cost_evaluations, calls('c'));
        assert_eq!(counts.gradient_evaluations, calls('g'));
        assert_eq!(counts.hessian_products, calls('h'));
        assert_eq!(counts.retractions + 1, calls('p'));
        assert_eq!(counts.hessian_products > 0, method == Method::TrustRegion);
    }
}

#[test]
fn transports_are_counted_and_the_identity_is_spared_them() {
    let (sphere, cost) = (Sphere::<f64>::new(9).unwrap(), brockett(ladder(9), 0.0));
    let start = sphere.random_point(&mut Seeded::new(1));
    let solver = Lbfgs::new()
        .line_search(tangentia_linesearch::Armijo::new())
        .initial_length(0.3);
    let solver = solver
        .safeguard(Safeguard::Powell(0.1))
        .memory(3)
        .max_iterations(5);
    // The step and the gradient each time, and the pairs that are kept from earlier steps.
    assert_eq!(
        solve(&solver, &sphere, &cost, &start).counts.transports,
        5 * 2 + 2 * (1 + 2 + 2 + 2)
    );
    assert_eq!(
        solve(&solver, &Intrinsic::new(sphere), &cost, &start)
            .counts
            .transports,
        5 * 2
    );
}

#[test]
fn barzilai_borwein_without_a_search_evaluates_no_cost() {
    let cost = quartic(5);
    let objective = from_cost_and_gradient(
        |_: &M| -> f64 { unreachable!() },
        |x, gradient| _ = cost(x, gradient),
    );
    let solver = BarzilaiBorwein::new().without_line_search();
    let solution = solver
        .minimize(&flat(5), objective, column(&[1.0; 5]))
        .unwrap();
    assert!(solution.is_converged() && solution.point.norm() < 1e-6 && solution.cost.is_nan());
    assert_eq!(
        solution.counts.gradient_evaluations,
        solution.iterations + 1
    );
}

#[test]
fn the_users_error_comes_back_intact() {
    #[derive(Debug, PartialEq)]
    struct Outage(Box<usize>);
    let cost = rosenbrock();
    for method in ALL {
        for failing in 0..12 {
            let calls = Cell::new(0);
            let objective =
                try_from_fn(
                    |x: &M, gradient: &mut M| match calls.replace(calls.get() + 1) {
                        call if call == failing => Err(Outage(Box::new(call))),
                        _ => Ok(cost(x, gradient)),
                    },
                );
            let error = match method.minimize(&flat(2), objective, &column(&START), Stopping::new())
            {
                Err(Error::Objective(error)) if failing == 0 => error,
                outcome => {
                    let solution = outcome.unwrap();
                    assert_eq!(solution.status, Status::ObjectiveFailed);
                    assert_eq!(solution.cost, cost(&solution.point, &mut column(&START)));
                    solution.error.unwrap()
                }
            };
            assert_eq!(
                (error, calls.get()),
                (Outage(Box::new(failing)), failing + 1)
            );
        }
    }
}

#[test]
fn a_start_without_a_finite_cost_or_gradient_is_refused() {
    let refusal = |value, slope| {
        let cost = scalar(move |_| (value, slope));
        Method::Lbfgs
            .try_solve(&flat(1), &cost, &column(&[0.0]), Stopping::new())
            .unwrap_err()
    };
    assert_eq!(refusal(f64::NAN, 1.0), Error::CostNotFinite);
    assert_eq!(refusal(1.0, f64::INFINITY), Error::GradientNotFinite);
}

#[test]
fn dense_bfgs_refuses_a_matrix_above_its_limit_and_points_to_limited_memory() {
    let cost: Cost<'_, Euclidean<f64>> = &|_, _| 0.0;
    let run = |solver: Bfgs, n| solver.minimize(&flat(n), from_fn(cost), Matrix::zeros(n, 1));
    assert!(
        run(Bfgs::new(), 100_000)
            .unwrap_err()
            .to_string()
            .contains("L-BFGS")
    );
    assert!(run(Bfgs::new().max_bytes(800), 10).is_ok());
    let refusal = run(Bfgs::new().max_bytes(799), 10).unwrap_err();
    assert!(matches!(
        refusal,
        Error::TooLarge {
            order: 10,
            limit: 799,
            ..
        }
    ));
}

#[test]
fn a_run_can_go_on_in_another_thread() {
    let sphere = Sphere::<f64>::new(6).unwrap();
    let start = sphere.random_point(&mut Seeded::new(1));
    for method in ALL {
        with_solver!(method, |solver| {
            let mut run = solver
                .start(&sphere, from_fn(brockett(ladder(6), 0.0)), start.clone())
                .unwrap();
            run.step();
            let finish = move || {
                while run.step().is_some() {}
                run.finish()
            };
            assert!(std::thread::scope(|scope| scope.spawn(finish).join().unwrap()).is_converged());
        });
    }
}

#[test]
fn a_run_keeps_no_site_on_the_stack() {
    fn size<G: Capable<Point = M> + Random>(geometry: G, cost: Cost<'_, G>) -> usize {
        let start = geometry.random_point(&mut Seeded::new(1));
        size_of_val(&Lbfgs::new().start(&geometry, from_fn(cost), start).unwrap())
    }
    let cost = brockett(ladder(6), 0.0);
    let on_stiefel = size(Stiefel::<f64>::new(6, 2).unwrap(), &cost);
    assert_eq!(
        on_stiefel,
        size(Euclidean::<f64>::new(6, 2).unwrap(), &cost)
    );
    assert!(on_stiefel < 1200, "{on_stiefel}");
}
