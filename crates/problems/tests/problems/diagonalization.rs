//! Joint diagonalisation.

use tangentia_geometry::retraction::Polar;
use tangentia_geometry::{Oblique, Random, Seeded, Stiefel, gaussian_matrix};
use tangentia_linalg::{Matrix, Real, Scalar};
use tangentia_problems::*;
use tangentia_solvers::WithHessian;

use crate::support::*;

fn instance<T: Scalar>(count: usize, n: usize, seed: u64) -> Vec<Matrix<T>> {
    let mut random = Seeded::new(seed);
    (0..count).map(|_| hermitian(n, &mut random)).collect()
}

/// The sums of squares on and off the diagonals of the XᴴCᵢX.
fn squares<T: Scalar>(matrices: &[Matrix<T>], x: &Matrix<T>) -> (f64, f64) {
    let mut sums = [0.0; 2];
    for form in matrices.iter().map(|c| x.adjoint() * c * x) {
        for (index, entry) in form.as_slice().iter().enumerate() {
            sums[usize::from(index % (x.columns() + 1) != 0)] += entry.abs_squared().to_f64();
        }
    }
    sums.into()
}

/// Numbers of matrices and sizes that reach one and several groups of the stack, one and several
/// panels of moments, and the compressed stack.
const SHAPES: [(usize, usize, usize); 6] = [
    (3, 5, 3),
    (45, 30, 2),
    (60, 5, 5),
    (300, 17, 3),
    (1, 1, 1),
    (2, 4, 1),
];

#[test]
fn both_costs_are_their_definitions_in_every_form() {
    fn check<T: Scalar<Real = f64>>(count: usize, n: usize, p: usize) {
        let matrices = instance::<T>(count, n, 1);
        let x = Stiefel::new(n, p)
            .unwrap()
            .random_point(&mut Seeded::new(2));
        let options = || Options::new().start(x.clone()).max_iterations(0);
        let (on, off) = squares(&matrices, &x);
        let cost = joint_diagonalize_with(&matrices, p, options())
            .unwrap()
            .report
            .cost;
        assert!((cost + on).abs() <= 1e-13 * on, "{count} of {n}×{n}");
        let cost = joint_diagonalize_oblique_with(&matrices, p, options())
            .unwrap()
            .report
            .cost;
        assert!((cost - off).abs() <= 1e-13 * off, "{count} of {n}×{n}");
    }
    for (count, n, p) in SHAPES {
        check::<f64>(count, n, p);
        check::<C64>(count, n, p);
    }
}

#[test]
fn asymmetry_of_rounding_size_is_averaged_away_in_every_form() {
    for (count, n, p) in &SHAPES[..4] {
        let mut matrices = instance::<f64>(*count, *n, 6);
        let cost = |matrices: &[Matrix<f64>]| {
            let found = joint_diagonalize_with(matrices, *p, Options::new().max_iterations(0));
            found.unwrap().report.cost
        };
        let exact = cost(&matrices);
        for (i, matrix) in matrices.iter_mut().enumerate() {
            matrix[(n - 1, i % 2)] += 1e-7;
            matrix[(i % 2, n - 1)] -= 1e-7;
        }
        assert!((cost(&matrices) / exact - 1.0).abs() < 1e-13, "{count}");
    }
}

#[test]
fn the_derivatives_are_right_in_every_form() {
    fn check<T: Scalar>(count: usize, n: usize, p: usize) {
        let matrices = instance::<T>(count, n, 3);
        let stiefel = Stiefel::new(n, p).unwrap().with_retraction(Polar);
        assert_derivatives(
            &stiefel,
            WithHessian(DiagonalCost::new(&matrices, p).unwrap()),
        );
        let oblique = Oblique::new(n, p).unwrap();
        assert_derivatives(
            &oblique,
            WithHessian(OffDiagonalCost::new(&matrices, p).unwrap()),
        );
    }
    for (count, n, p) in &SHAPES[..4] {
        check::<f64>(*count, *n, *p);
        check::<C64>(*count, *n, *p);
    }
}

#[test]
fn every_solver_diagonalises_matrices_that_commute() {
    let mut random = Seeded::new(4);
    let q = unitary::<C64>(5, &mut random);
    let spectra = gaussian_matrix::<f64>(5, 8, &mut random);
    let matrices: Vec<_> = (0..8)
        .map(|i| with_spectrum(&q, spectra.column(i).to_vec()))
        .collect();
    for &method in Method::ALL {
        let found = joint_diagonalize_with(&matrices, 5, Options::new().solver(method)).unwrap();
        let (on, off) = squares(&matrices, &found.matrix);
        assert!(
            found.report.is_converged() && off < 1e-13 * on,
            "{method}: {}",
            found.report
        );
        assert!(skewness(&found.matrix) < 1e-14);
    }
}

#[test]
fn the_oblique_cost_undoes_a_mixing_that_is_not_orthogonal() {
    let mut random = Seeded::new(5);
    let mixing = Matrix::identity(4, 4) + 0.25 * gaussian_matrix::<f64>(4, 4, &mut random);
    let spectra = gaussian_matrix::<f64>(4, 30, &mut random);
    let matrices: Vec<_> = (0..30)
        .map(|i| with_spectrum(&mixing, spectra.column(i).to_vec()))
        .collect();
    let found = joint_diagonalize_oblique(&matrices, 4).unwrap();
    assert!(found.report.is_converged(), "{}", found.report);
    // Each column picks out one source, and no two the same.
    let gains = mixing.transpose() * &found.matrix;
    let mut sources: Vec<_> = (0..16)
        .filter(|&k| gains.as_slice()[k].abs() > 1e-6)
        .map(|k| k % 4)
        .collect();
    sources.sort_unstable();
    assert_eq!(sources, [0, 1, 2, 3]);
}

#[test]
fn dense_bfgs_needs_at_most_70_costs_on_the_papers_instances() {
    let evaluations = (0..40).map(|seed| {
        let options = Options::new()
            .solver(Method::Bfgs)
            .tolerance(1e-6)
            .seed(1000 + seed);
        let report = joint_diagonalize_with(&instance::<f64>(128, 12, seed), 8, options)
            .unwrap()
            .report;
        assert!(report.is_converged());
        report.counts.cost_evaluations
    });
    let mean = evaluations.sum::<usize>() as f64 / 40.0;
    println!("{mean} evaluations");
    assert!(mean <= 70.0, "{mean}");
}

#[test]
fn the_default_converges_on_ill_conditioned_data_by_handing_over_to_trust_regions() {
    let matrices = crate::karcher::wine();
    for (seed, columns) in (0..6).flat_map(|seed| [(seed, 4), (seed, 13)]) {
        let options = || Options::new().seed(seed).record_history();
        let report = joint_diagonalize_with(&matrices, columns, options())
            .unwrap()
            .report;
        assert!(report.is_converged() && report.iterations < 300, "{report}");
        assert_eq!(report.history.len(), report.iterations + 1);
        let oblique = joint_diagonalize_oblique_with(&matrices, columns, options())
            .unwrap()
            .report;
        println!("{report}\n{oblique}");
        assert!(oblique.is_converged(), "{oblique}");
    }
    let named = Options::new().solver(Method::Lbfgs).max_iterations(300);
    let report = joint_diagonalize_with(&matrices, 13, named).unwrap().report;
    assert_eq!(
        (report.iterations, report.counts.hessian_products),
        (300, 0)
    );
}

#[test]
fn the_default_converges_on_the_eeg_set() {
    let Some(matrices) = eeg_file("data/eeg-covariances.npy") else {
        return;
    };
    let report = joint_diagonalize(&matrices, 8).unwrap().report;
    assert!(report.is_converged(), "{report}");
    let volts: Vec<Matrix<f32>> = matrices.iter().map(|a| convert(&(1e-12 * a))).collect();
    let single = joint_diagonalize(&volts, 8).unwrap().report;
    println!("{report}\n{single}");
    assert!(
        single.is_converged() && (single.cost / report.cost * 1e24 - 1.0).abs() < 1e-3,
        "{single}"
    );
}

#[test]
fn scaling_the_data_by_a_power_of_two_changes_no_bit_of_the_result() {
    let matrices = instance::<f64>(6, 5, 6);
    let solve = |exponent: i32| {
        let scaled: Vec<_> = matrices.iter().map(|a| 2f64.powi(exponent) * a).collect();
        [
            joint_diagonalize(&scaled, 4).unwrap(),
            joint_diagonalize_oblique(&scaled, 4).unwrap(),
        ]
    };
    for exponent in [-900, -490, 490, 900] {
        for (found, plain) in solve(exponent).into_iter().zip(solve(0)) {
            assert!(found.report.is_converged() && found.matrix.view() == plain.matrix.view());
            assert_eq!(
                found.report.cost,
                plain.report.cost * 2f64.powi(exponent) * 2f64.powi(exponent)
            );
        }
    }
}

#[test]
fn lbfgs_without_a_basis_reaches_the_rounding_level_and_reports_the_true_gradient() {
    fn check<T: Scalar>(count: usize, n: usize, p: usize, seed: u64) {
        let matrices = instance::<T>(count, n, seed);
        let options = || Options::new().tolerance(0.0);
        let found = joint_diagonalize_with(&matrices, p, options().solver(Method::Lbfgs)).unwrap();
        let report = &found.report;
        assert!(report.is_converged(), "{count} of {n}×{n}: {report}");
        assert!(report.iterations < 1000, "{count} of {n}×{n}: {report}");
        // Trust regions measure the gradient in an orthonormal basis.
        let again = options().solver(Method::TrustRegion).max_iterations(0);
        let again = joint_diagonalize_with(&matrices, p, again.start(found.matrix)).unwrap();
        let rounding = 100.0 * T::Real::EPSILON.to_f64() * report.cost.abs();
        assert!(report.gradient_norm.max(again.report.gradient_norm) <= rounding);
    }
    for seed in 0..4 {
        for (count, n, p) in [(90, 12, 8), (5, 6, 6), (3, 9, 1), (1, 1, 1)] {
            check::<f64>(count, n, p, seed);
            check::<f32>(count, n, p, seed);
            check::<C64>(count, n, p, seed);
        }
    }
}
