//! What the options do, whatever the problem.

use std::ops::ControlFlow;

use tangentia_geometry::Seeded;
use tangentia_linalg::Matrix;
use tangentia_problems::*;
use tangentia_solvers::Status;

use crate::support::*;

fn solve(options: Options<'_, Matrix<f64>>) -> Result<Eigenpairs<f64>, Error> {
    extreme_eigenvectors_with(
        1e6 * hermitian::<f64>(12, &mut Seeded::new(1)),
        2,
        End::Largest,
        options,
    )
}

#[test]
fn methods_parse_from_the_names_that_they_display() {
    for &method in Method::ALL {
        assert_eq!(method.to_string().parse(), Ok(method));
    }
    let message = "newton".parse::<Method>().unwrap_err().to_string();
    assert!(
        message.contains("choose from steepest-descent, conjugate-gradient, bfgs, lbfgs,"),
        "{message}"
    );
}

#[test]
fn the_observer_and_the_history_see_the_same_records_in_the_units_of_the_data() {
    let mut seen = Vec::new();
    let options = Options::new().record_history().observer(|record| {
        seen.push(*record);
        if record.iteration < 4 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    let pairs = solve(options).unwrap();
    assert_eq!(
        (pairs.report.status, pairs.report.iterations),
        (Status::Stopped, 4)
    );
    assert_eq!(pairs.report.history, seen);
    assert_eq!(
        (seen[4].cost, seen[4].gradient_norm),
        (pairs.report.cost, pairs.report.gradient_norm)
    );
    assert!((pairs.report.cost / pairs.values.iter().sum::<f64>() + 1.0).abs() < 1e-14);
}

#[test]
fn the_tolerance_is_relative_to_the_first_gradient_and_the_seed_decides_the_run() {
    let run = |seed| {
        solve(Options::new().tolerance(1e-3).seed(seed).record_history())
            .unwrap()
            .report
            .history
    };
    let history = run(1);
    let met = history
        .iter()
        .position(|record| record.gradient_norm <= 1e-3 * history[0].gradient_norm);
    assert_eq!(met, Some(history.len() - 1));
    assert!(history == run(1) && history != run(2));
}

#[test]
fn stages_share_the_budget_and_a_request_to_stop() {
    let whole = pack_sphere::<f64>(3, 9).unwrap().report.iterations;
    for last in 0..whole.min(60) {
        let report = pack_sphere_with::<f64>(3, 9, None, Options::new().max_iterations(last))
            .unwrap()
            .report;
        assert_eq!(
            (report.status, report.iterations),
            (Status::IterationLimit, last)
        );
        let stop = Options::new().observer(|r| {
            if r.iteration == last {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let report = pack_sphere_with::<f64>(3, 9, None, stop).unwrap().report;
        assert_eq!((report.status, report.iterations), (Status::Stopped, last));
    }
}

#[test]
fn bad_options_are_refused_by_name() {
    let refusal = |options| solve(options).unwrap_err().to_string();
    assert!(refusal(Options::new().tolerance(f64::NAN)).starts_with("the tolerance is NaN"));
    assert!(refusal(Options::new().storage_epsilon(-1.0)).starts_with("the storage epsilon is -1"));
    assert!(
        refusal(Options::new().start(Matrix::identity(12, 3)))
            .contains("is 12×3, where the manifold needs 12×2")
    );
    let large = tangentia_linalg::Sparse::from_triplets(100_000, 100_000, [(0, 0, 1.0)]).unwrap();
    let error =
        extreme_eigenvectors_with(&large, 1, End::Largest, Options::new().solver(Method::Bfgs))
            .unwrap_err();
    assert!(error.to_string().contains("use L-BFGS"), "{error}");
}

#[test]
fn no_iteration_after_the_first_allocates() {
    let matrices = covariances::<f64>(5, 4, 1e4, 1);
    for &method in Method::ALL {
        let allocations = |budget| {
            let options = || {
                Options::new()
                    .solver(method)
                    .tolerance(0.0)
                    .max_iterations(budget)
            };
            let solve_both = || {
                karcher_mean_with(&matrices, None, options()).unwrap();
                joint_diagonalize_with(&matrices, 3, options()).unwrap();
            };
            allocation_counter::measure(solve_both).count_total
        };
        assert_eq!(allocations(1), allocations(200), "{method}");
    }
}
