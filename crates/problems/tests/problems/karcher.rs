//! The Karcher mean.

use std::f64::consts::E;

use serde_json::Value;
use tangentia_geometry::{Intrinsic, PositiveDefinite, Seeded, gaussian_matrix};
use tangentia_linalg::{HermitianEigen, Matrix, Scalar};
use tangentia_linesearch::FixedStep;
use tangentia_problems::*;
use tangentia_solvers::{BarzilaiBorwein, OnBase, Solver, SteepestDescent, StepRule};

use crate::support::*;

struct Case<T> {
    matrices: Vec<Matrix<T>>,
    weights: Vec<f64>,
    mean: Matrix<T>,
    tolerance: f64,
}

/// Inputs with means computed to 60 digits.
fn references() -> Vec<Value> {
    serde_json::from_str(include_str!("../fixtures/karcher.json")).unwrap()
}

fn read<T: Scalar<Real = f64>>(case: &Value) -> Case<T> {
    let entry = |x: &Value| match x.as_f64() {
        Some(real) => T::from_real(real),
        None => T::from_parts(x[0].as_f64().unwrap(), x[1].as_f64().unwrap()),
    };
    let matrix = |rows: &Value| {
        let n = rows.as_array().unwrap().len();
        Matrix::from_fn(n, n, |i, j| entry(&rows[i][j]))
    };
    Case {
        matrices: case["matrices"]
            .as_array()
            .unwrap()
            .iter()
            .map(matrix)
            .collect(),
        weights: serde_json::from_value(case["weights"].clone()).unwrap(),
        mean: matrix(&case["mean"]),
        tolerance: case["distance_tolerance"].as_f64().unwrap(),
    }
}

/// The class covariances of the wine data, whose conditions reach 2·10⁷.
pub fn wine() -> Vec<Matrix<f64>> {
    read(&references()[3]).matrices
}

/// The matrices (6.1) of Iannazzo and Porcelli (2018).
fn paper() -> Case<f64> {
    read(&references()[0])
}

fn weighted(matrices: &[Matrix<f64>], weights: &[f64]) -> Result<KarcherMean<f64>, Error> {
    karcher_mean_with(matrices, Some(weights), Options::new())
}

#[test]
fn every_reference_mean_is_met_at_rounding_level_and_every_bound_holds() {
    fn check<T: Scalar<Real = f64>>(name: &Value, case: &Case<T>) {
        for (tolerance, budget) in [(0.0, 100), (1e-10, 100), (1e-3, 100), (0.0, 0)] {
            let options = Options::new().tolerance(tolerance).max_iterations(budget);
            let mean = karcher_mean_with(&case.matrices, Some(&case.weights), options).unwrap();
            let (error, bound) = (distance(&mean.matrix, &case.mean), mean.distance_bound);
            let summary = format!(
                "{name}: error {error:.1e}, bound {bound:.1e}, {}",
                mean.report
            );
            assert!(error <= bound, "{summary}");
            assert!(mean.matrix.view() == mean.matrix.adjoint());
            if tolerance == 0.0 && budget > 0 {
                println!("{summary}");
                assert!(
                    mean.report.is_converged() && error <= case.tolerance,
                    "{summary}"
                );
                assert!(bound <= 1000.0 * case.tolerance, "{summary}");
            }
        }
    }
    for case in references() {
        if case["mean"][0][0].is_array() {
            check(&case["name"], &read::<C64>(&case));
        } else {
            check(&case["name"], &read::<f64>(&case));
        }
    }
}

#[test]
fn every_solver_finds_the_mean() {
    let case = read::<f64>(&references()[4]);
    for &method in Method::ALL {
        let mean = karcher_mean_with(&case.matrices, None, Options::new().solver(method)).unwrap();
        assert!(mean.report.is_converged(), "{method}: {}", mean.report);
        assert!(distance(&mean.matrix, &case.mean) <= 1.1e-10, "{method}");
    }
}

#[test]
fn the_default_needs_at_most_six_rounds_on_the_papers_sets() {
    let centre = covariances::<f64>(1, 10, 1e5, 5).remove(0);
    let clustered = covariances::<f64>(10, 10, 1e5, 4)
        .into_iter()
        .map(|a| 0.01 * a + &centre)
        .collect();
    let random =
        [(100, 10, 1e2), (10, 100, 1e2), (10, 10, 1e5)].map(|(m, n, c)| covariances(m, n, c, 1));
    for matrices in random.into_iter().chain([paper().matrices, clustered]) {
        let report = karcher_mean(&matrices).unwrap().report;
        println!("{report}");
        assert!(
            report.gradient_norm <= 1e-10 && report.counts.retractions < 6,
            "{report}"
        );
    }
}

#[test]
fn the_eeg_mean_is_met_in_six_rounds_and_in_single_precision_volts() {
    let Some(matrices) = eeg_file("data/eeg-covariances.npy") else {
        return;
    };
    let reference = eeg_file("reference/eeg-mean.npy").unwrap().remove(0);
    let mean = karcher_mean(&matrices).unwrap();
    println!("{}, bound {:.1e}", mean.report, mean.distance_bound);
    assert!(distance(&mean.matrix, &reference) <= 1e-9 && mean.distance_bound <= 1e-9);
    assert!(mean.report.counts.retractions < 6, "{}", mean.report);

    let volts: Vec<Matrix<f32>> = matrices.iter().map(|a| convert(&(1e-12 * a))).collect();
    let mean = karcher_mean(&volts).unwrap();
    let error = distance(&convert(&mean.matrix), &(1e-12 * reference));
    println!(
        "{}, error {error:.1e}, bound {:.1e}",
        mean.report, mean.distance_bound
    );
    assert!(mean.report.is_converged() && error <= mean.distance_bound.min(1e-3));
}

#[test]
fn single_precision_reaches_its_rounding_level_at_any_scale() {
    let case = paper();
    for scale in [1.0, 1e-12, 1e-36, 1e36] {
        let matrices: Vec<Matrix<f32>> = case
            .matrices
            .iter()
            .map(|a| convert(&(scale * a)))
            .collect();
        let mean = karcher_mean(&matrices).unwrap();
        let error = distance(&convert(&mean.matrix), &(scale * &case.mean));
        assert!(
            mean.report.is_converged() && error <= mean.distance_bound.min(3e-6),
            "{error}"
        );
    }
}

#[test]
fn the_derivatives_are_right() {
    let weights = [1.0, 2.0, 0.5, 3.0];
    let real = KarcherCost::new(&covariances::<f64>(4, 5, 1e3, 1), Some(&weights)).unwrap();
    let cone = PositiveDefinite::new(5).unwrap();
    assert_derivatives(&cone, real.clone());
    assert_derivatives(&Intrinsic::new(cone), OnBase(real));
    // Several groups, of which the last is short; and a spread that needs singular values.
    assert_derivatives(
        &cone,
        KarcherCost::new(&covariances::<f64>(70, 5, 10.0, 2), None).unwrap(),
    );
    assert_derivatives(
        &cone,
        KarcherCost::new(&covariances::<f64>(4, 5, 1e10, 2), None).unwrap(),
    );
    let complex = KarcherCost::new(&covariances::<C64>(4, 3, 1e2, 3), Some(&weights)).unwrap();
    assert_derivatives(&PositiveDefinite::new(3).unwrap(), complex);
}

#[test]
fn the_hessian_at_a_point_does_not_depend_on_where_it_was_asked_for_before() {
    use tangentia_geometry::Manifold;
    use tangentia_solvers::Objective;

    let matrices = covariances::<f64>(6, 4, 1e3, 4);
    let cone = PositiveDefinite::new(4).unwrap();
    let sites = [0, 1].map(|i| cone.locate(matrices[i].clone()).unwrap());
    let last_product = |visits: &[usize]| {
        let mut cost = KarcherCost::new(&matrices, None).unwrap();
        let mut rounds = sites.each_ref().map(|x| {
            let mut round = cost.state(&cone, x);
            cost.prepare(&cone, x, &mut round).unwrap();
            round
        });
        let mut product = Matrix::zeros(4, 4);
        for &i in visits {
            cost.hessian(&cone, &sites[i], &mut rounds[i], &matrices[2], &mut product)
                .unwrap();
        }
        product
    };
    assert!(last_product(&[0]) != last_product(&[1]));
    assert_eq!(last_product(&[0, 1]), last_product(&[1]));
    assert_eq!(last_product(&[0, 1, 0]), last_product(&[0]));
}

#[test]
fn the_cost_is_half_the_weighted_mean_of_squared_distances() {
    let mut matrices = paper().matrices;
    matrices[1].scale(1e7);
    let (weights, x) = ([1.0, 3.0, 4.0], Matrix::identity(3, 3));
    let options = Options::new().start(x.clone()).max_iterations(0);
    let cost = karcher_mean_with(&matrices, Some(&weights), options)
        .unwrap()
        .report
        .cost;
    let squares = matrices
        .iter()
        .zip(weights)
        .map(|(a, w)| w / 8.0 * distance(a, &x).powi(2));
    assert!((cost / squares.sum::<f64>() - 0.5).abs() < 1e-14);
}

#[test]
fn the_first_order_methods_take_the_rounds_that_an_independent_program_takes() {
    let case = paper();
    let (cone, mut cost) = (
        PositiveDefinite::new(3).unwrap(),
        KarcherCost::new(&case.matrices, None).unwrap(),
    );
    let start = cost.arithmetic_mean();
    let fixed = SteepestDescent::new()
        .line_search(FixedStep::constant(1.0))
        .initial_step(1.0)
        .absolute_tolerance(1e-10);
    for (iteration, rounds) in [
        (MeanIteration::Richardson, 15),
        (MeanIteration::MajorizationMinimization, 20),
    ] {
        let stepping = cost.clone().with_iteration(iteration);
        let solution = fixed
            .minimize(&cone, stepping.clone(), start.clone())
            .unwrap();
        assert!(
            solution.counts.gradient_evaluations.abs_diff(rounds) <= 1,
            "{solution}"
        );
        assert!(distance(&solution.point, &case.mean) <= 1e-10);
        assert_no_allocation(&cone, stepping, start.clone());
    }
    let spectral = BarzilaiBorwein::new()
        .step_rule(StepRule::Long)
        .without_line_search();
    let spectral = spectral
        .initial_step(cost.richardson_step(&start).unwrap())
        .absolute_tolerance(1e-10);
    let solution = spectral.minimize(&cone, cost, start).unwrap();
    assert!(
        solution.counts.gradient_evaluations.abs_diff(9) <= 1,
        "{solution}"
    );
}

#[test]
fn the_starts_are_the_means_that_they_name() {
    let mut matrices = paper().matrices;
    matrices[2].scale(1e3);
    let weights = [0.5, 0.125, 0.375];
    let cost = KarcherCost::new(&matrices, Some(&weights)).unwrap();
    let sum = |f: &dyn Fn(&Matrix<f64>) -> Matrix<f64>| {
        matrices
            .iter()
            .zip(weights)
            .fold(Matrix::zeros(3, 3), |sum, (a, w)| sum + w * f(a))
    };
    assert!(distance(&cost.arithmetic_mean(), &sum(&Matrix::clone)) < 1e-14);
    let logs = sum(&|a| HermitianEigen::new(a).unwrap().log().unwrap());
    assert!(
        distance(
            &cost.log_euclidean_mean().unwrap(),
            &HermitianEigen::new(&logs).unwrap().exp()
        ) < 1e-13
    );

    // The Cheap mean is exact for two matrices, and for three closer than the log-Euclidean one.
    let mean = weighted(&matrices, &weights).unwrap().matrix;
    let [cheap, log] =
        [cost.cheap_mean(), cost.log_euclidean_mean()].map(|x| distance(&x.unwrap(), &mean));
    assert!(cheap < log / 4.0, "{cheap} against {log}");
    let pair = KarcherCost::new(&matrices[..2], None)
        .unwrap()
        .cheap_mean()
        .unwrap();
    assert!(distance(&pair, &karcher_mean(&matrices[..2]).unwrap().matrix) < 1e-13);
}

#[test]
fn two_matrices_have_a_closed_form() {
    let pair = [Matrix::from_diagonal(&[E * E, 1.0]), Matrix::identity(2, 2)];
    assert!(
        (karcher_mean(&pair).unwrap().matrix - Matrix::from_diagonal(&[E, 1.0])).norm() < 2e-15
    );

    let pair = covariances::<f64>(2, 6, 1e3, 7);
    let mean = weighted(&pair, &[3.0, 1.0]).unwrap();
    let whole = distance(&pair[0], &pair[1]);
    assert_eq!(mean.report.iterations, 0);
    assert!((distance(&pair[0], &mean.matrix) - 0.25 * whole).abs() < 1e-12);
    assert!((distance(&pair[1], &mean.matrix) - 0.75 * whole).abs() < 1e-12);
}

#[test]
fn one_matrix_copies_of_it_and_multiples_of_the_identity_need_no_step_rule_to_divide_by_zero() {
    let (a, identity) = (paper().mean, Matrix::<f64>::identity(3, 3));
    let multiples = [2.0, 4.0, 27.0].map(|c| c * &identity).to_vec();
    for (matrices, expected) in [
        (vec![a.clone()], a.clone()),
        (vec![a.clone(); 5], a),
        (multiples, 6.0 * &identity),
    ] {
        for &method in Method::ALL {
            let options = || Options::new().solver(method);
            for (options, error) in [
                (options(), 1e-14),
                (options().start(identity.clone()), 1.1e-10),
            ] {
                let mean = karcher_mean_with(&matrices, None, options).unwrap();
                assert!(mean.report.is_converged(), "{method}: {}", mean.report);
                assert!(distance(&mean.matrix, &expected) < error, "{method}");
            }
        }
    }
}

#[test]
fn a_covariance_from_too_few_samples_is_refused_until_it_is_shrunk() {
    let mut passed_cholesky = [0; 2];
    for seed in 0..60 {
        let n = 2 + seed as usize % 20;
        let samples = gaussian_matrix::<f64>(n, n - 1, &mut Seeded::new(seed));
        let exact = &samples * samples.transpose();
        let stored = convert::<f32, f64>(&convert(&exact));
        for (count, (a, epsilon)) in passed_cholesky
            .iter_mut()
            .zip([(exact, 0.0), (stored, f32::EPSILON)])
        {
            let matrices = [Matrix::identity(n, n), a];
            let options = || Options::new().storage_epsilon(epsilon.into());
            let error = karcher_mean_with(&matrices, None, options()).unwrap_err();
            *count += usize::from(matches!(error, Error::Singular { matrix: 1, .. }));
            let message = error.to_string();
            assert!(
                message.starts_with("matrix 2 is not positive definite")
                    && message.contains("shrink")
            );

            let shrunk = shrink(&matrices, 0.01).unwrap();
            assert!((shrunk[1].trace() / matrices[1].trace() - 1.0).abs() < 1e-14);
            assert!(
                karcher_mean_with(&shrunk, None, options())
                    .unwrap()
                    .report
                    .is_converged()
            );
        }
    }
    assert!(passed_cholesky.iter().all(|&count| count > 10));
}

#[test]
fn rows_may_have_any_scales() {
    let case = paper();
    let d = Matrix::from_diagonal(&[1e-100, 1.0, 1e120]);
    let matrices: Vec<_> = case.matrices.iter().map(|a| &d * a * &d).collect();
    let mean = karcher_mean(&matrices).unwrap();
    assert!(distance(&mean.matrix, &(&d * &case.mean * &d)) <= mean.distance_bound.min(1e-10));
}

#[test]
fn asymmetry_is_accepted_at_rounding_level_and_named_beyond_it() {
    let Case {
        mut matrices, mean, ..
    } = paper();
    matrices[1][(2, 1)] *= 1.0 + f64::from(f32::EPSILON);
    assert!(distance(&karcher_mean(&matrices).unwrap().matrix, &mean) < 1e-7);
    matrices[1][(2, 1)] += 0.01;
    let error = karcher_mean(&matrices).unwrap_err();
    assert!(matches!(
        error,
        Error::NotHermitian {
            matrix: Some(1),
            entry: Some((2, 1)),
            ..
        }
    ));
    assert!(
        error
            .to_string()
            .starts_with("matrix 2 is not symmetric or Hermitian: entry (3, 2)")
    );
}

#[test]
fn matrices_so_widely_spread_that_a_unit_gradient_step_diverges_have_their_mean_found() {
    // Turns by a third of a half circle permute the set, so its mean is a multiple of the identity.
    let turned = |k: u8| {
        let (s, c) = (f64::from(k) * std::f64::consts::FRAC_PI_3).sin_cos();
        with_spectrum(&Matrix::from_rows(&[[c, -s], [s, c]]), [1e3, 1e-3])
    };
    let (matrices, identity) = ([0, 1, 2].map(turned), Matrix::identity(2, 2));
    let start = Matrix::from_rows(&[[1.1, 0.0], [0.0, 1.0]]);
    let unit = SteepestDescent::new()
        .line_search(FixedStep::constant(1.0))
        .initial_step(1.0)
        .max_iterations(50);
    let cost = KarcherCost::new(&matrices, None).unwrap();
    assert!(
        !unit
            .minimize(&PositiveDefinite::new(2).unwrap(), cost, start)
            .unwrap()
            .is_converged()
    );
    for &method in Method::ALL {
        let options = Options::new().solver(method).start(matrices[0].clone());
        let mean = karcher_mean_with(&matrices, None, options).unwrap();
        assert!(
            mean.report.is_converged() && distance(&mean.matrix, &identity) < 1e-9,
            "{method}"
        );
    }
}

#[test]
fn weights_are_normalised_or_refused_and_a_zero_one_hides_its_matrix() {
    let Case {
        mut matrices, mean, ..
    } = paper();
    let refusal = |weights: &[f64]| weighted(&matrices, weights).unwrap_err();
    assert!(matches!(
        refusal(&[1.0, -1.0, 1.0]),
        Error::InvalidWeight {
            index: 1,
            value: -1.0,
            ..
        }
    ));
    assert_eq!(refusal(&[0.0; 3]), Error::ZeroWeights);
    assert!(matches!(
        refusal(&[1.0; 2]),
        Error::WeightCount {
            expected: 3,
            found: 2,
            ..
        }
    ));
    matrices.insert(0, Matrix::from_diagonal(&[f64::NAN; 3]));
    for w in [5.0, f64::MAX, 5e-324] {
        assert!(distance(&weighted(&matrices, &[0.0, w, w, w]).unwrap().matrix, &mean) < 1e-10);
    }
}
