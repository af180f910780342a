//! Eigenvectors, singular vectors and Qi's Procrustes problem.

use std::f64::consts::PI;

use tangentia_geometry::retraction::Polar;
use tangentia_geometry::{Grassmann, Random, Seeded, Sphere, Stiefel, gaussian_matrix};
use tangentia_linalg::{
    FnOperator, HermitianEigen, Matrix, MatrixMut, MatrixRef, Scalar, Sparse, Svd,
};
use tangentia_problems::*;
use tangentia_solvers::{Lbfgs, Solver, WithHessian};

use crate::support::*;

#[track_caller]
fn assert_close(found: &[f64], expected: impl IntoIterator<Item = f64>, tolerance: f64) {
    let expected: Vec<_> = expected.into_iter().take(found.len()).collect();
    assert!(
        !found.is_empty()
            && found.len() == expected.len()
            && found
                .iter()
                .zip(&expected)
                .all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?} against {expected:?}"
    );
}

fn diagonal<T: Scalar<Real = f64>>(values: &[f64]) -> Matrix<T> {
    Matrix::from_diagonal(
        &values
            .iter()
            .map(|&value| T::from_real(value))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn the_derivatives_are_right() {
    fn check<T: Scalar<Real = f64>>() {
        let random = &mut Seeded::new(1);
        let (a, wide, b) = (
            hermitian::<T>(7, random),
            gaussian_matrix::<T>(7, 9, random),
            gaussian_matrix(3, 3, random),
        );
        let stiefel = Stiefel::new(7, 3).unwrap().with_retraction(Polar);
        let grassmann = |n| Grassmann::new(n, 3).unwrap().with_retraction(Polar);
        assert_derivatives(&grassmann(7), WithHessian(TraceCost::dominant(&a).unwrap()));
        assert_derivatives(
            &stiefel,
            WithHessian(TraceCost::brockett(&a, &[1.0, 2.0, 3.0]).unwrap()),
        );
        assert_derivatives(
            &(grassmann(7), grassmann(9)),
            WithHessian(SingularCost::new(&wide).unwrap()),
        );
        assert_derivatives(
            &stiefel,
            WithHessian(ProcrustesCost::new(wide.block(0, 0, 7, 7), &b).unwrap()),
        );
        assert_derivatives(
            &stiefel,
            WithHessian(SparsePcaCost::new(&wide, 0.7).unwrap()),
        );
    }
    check::<f64>();
    check::<C64>();
}

#[test]
fn eigenpairs_agree_with_the_dense_decomposition() {
    fn check<T: Scalar<Real = f64>>(method: Method, count: usize) {
        let a = hermitian::<T>(24, &mut Seeded::new(2));
        let mut dense = HermitianEigen::new(&a).unwrap().values().to_vec();
        for end in [End::Smallest, End::Largest] {
            let pairs =
                extreme_eigenvectors_with(&a, count, end, Options::new().solver(method)).unwrap();
            assert!(pairs.report.is_converged(), "{method}: {}", pairs.report);
            assert_close(&pairs.values, dense.clone(), 1e-12);
            let residual =
                (&a * &pairs.vectors - &pairs.vectors * diagonal::<T>(&pairs.values)).norm();
            assert!((2.0 * residual - pairs.report.gradient_norm).abs() < 1e-12);
            assert!(skewness(&pairs.vectors) < 1e-13);
            dense.reverse();
        }
    }
    Method::ALL
        .iter()
        .for_each(|&method| check::<f64>(method, 3));
    [1, 4, 24]
        .into_iter()
        .for_each(|count| check::<C64>(Method::Lbfgs, count));
}

#[test]
fn a_sparse_or_matrix_free_path_laplacian_has_its_known_spectrum_down_to_zero() {
    let n = 60;
    let edges = (1..n).flat_map(|i| {
        [
            (i, i, 1.0),
            (i - 1, i - 1, 1.0),
            (i, i - 1, -1.0),
            (i - 1, i, -1.0),
        ]
    });
    let sparse = Sparse::from_triplets(n, n, edges).unwrap();
    let dense = sparse.to_matrix();
    let free = FnOperator::hermitian(n, |x: MatrixRef<'_, f64>, mut y: MatrixMut<'_, f64>| {
        y.set_product(&dense, x)
    });
    let spectrum = (0..n).map(|k| 2.0 - 2.0 * (PI * k as f64 / n as f64).cos());
    assert_close(
        &extreme_eigenvectors(free, 3, End::Smallest).unwrap().values,
        spectrum.clone(),
        1e-12,
    );
    let null = extreme_eigenvectors_with(&sparse, 1, End::Smallest, Options::new().tolerance(0.0))
        .unwrap();
    assert!(
        null.report.is_converged() && null.report.gradient_norm < 1e-13,
        "{}",
        null.report
    );
    assert_close(&null.values, spectrum, 1e-15);
}

#[test]
fn asymmetry_from_single_precision_is_averaged_and_gross_asymmetry_is_named() {
    let mut a = hermitian::<f64>(8, &mut Seeded::new(3));
    let expected = HermitianEigen::new(&a).unwrap().values().to_vec();
    a[(5, 2)] += 1e-6;
    a[(2, 5)] -= 1e-6;
    assert_close(
        &extreme_eigenvectors(&a, 2, End::Smallest).unwrap().values,
        expected,
        1e-13,
    );
    a[(5, 2)] += 0.1;
    let error = extreme_eigenvectors(&a, 2, End::Smallest).unwrap_err();
    assert!(matches!(
        error,
        Error::NotHermitian {
            matrix: None,
            entry: Some((5, 2)),
            ..
        }
    ));
}

#[test]
fn the_papers_costs_have_their_known_minima() {
    let random = &mut Seeded::new(4);
    let a = with_spectrum(&unitary::<f64>(6, random), [-3.0, -1.0, 0.5, 2.0, 4.0, 7.0]);
    let (sphere, stiefel) = (Sphere::new(6).unwrap(), Stiefel::new(6, 2).unwrap());
    let pair = (Grassmann::new(6, 2).unwrap(), Grassmann::new(6, 2).unwrap());
    let rayleigh = WithHessian(TraceCost::rayleigh(&a).unwrap());
    let brockett = WithHessian(TraceCost::brockett(&a, &[1.0, 2.0]).unwrap());
    let singular = WithHessian(SingularCost::new(&a).unwrap());
    let minima = [
        Lbfgs::new()
            .minimize(&sphere, rayleigh, sphere.random_point(random))
            .unwrap()
            .cost,
        Lbfgs::new()
            .minimize(&stiefel, brockett, stiefel.random_point(random))
            .unwrap()
            .cost,
        Lbfgs::new()
            .minimize(&pair, singular, pair.random_point(random))
            .unwrap()
            .cost,
    ];
    assert_close(
        &minima,
        [-3.0, -1.0 - 2.0 * 3.0, -(49.0 + 16.0) / 2.0],
        1e-12,
    );
}

#[test]
fn the_truncated_svd_agrees_with_the_dense_decomposition() {
    fn check<T: Scalar<Real = f64>>(a: &Matrix<T>, rank: usize) {
        let svd = truncated_svd(a, rank).unwrap();
        assert!(svd.report.is_converged(), "{}", svd.report);
        assert_close(&svd.values, Svd::new(a).unwrap().values().to_vec(), 1e-11);
        assert!(skewness(&svd.left) < 1e-13 && skewness(&svd.right) < 1e-13);
        let sigma = diagonal::<T>(&svd.values);
        assert!((a * &svd.right - &svd.left * &sigma).norm() <= 1e-7 * a.norm());
        assert!((a.adjoint() * &svd.left - &svd.right * &sigma).norm() <= 1e-7 * a.norm());
        // A start from the result is already there.
        let again = Options::new()
            .start((svd.left, svd.right))
            .max_iterations(0);
        assert!(
            truncated_svd_with(a, rank, again)
                .unwrap()
                .report
                .gradient_norm
                <= 1e-6 * a.norm()
        );
    }
    let random = &mut Seeded::new(5);
    check(&gaussian_matrix::<f64>(30, 12, random), 4);
    check(&gaussian_matrix::<C64>(5, 14, random), 5);
    // Less rank than was asked for; and values whose squares are below the tolerance.
    check(&Matrix::from_fn(3, 5, |_, _| 1.0), 3);
    check(&Matrix::<f64>::zeros(4, 2), 1);
    check(
        &with_spectrum(
            &unitary::<f64>(8, random),
            [1.0, 1e-2, 1e-4, 1e-5, 1e-6, 0.0, 0.0, 0.0],
        ),
        3,
    );
}

#[test]
fn procrustes_finds_an_invariant_subspace_that_was_planted() {
    let random = &mut Seeded::new(6);
    let (q, b) = (
        unitary::<C64>(7, random),
        gaussian_matrix::<C64>(3, 3, random),
    );
    let mut blocks = Matrix::identity(7, 7) * C64::new(9.0, 0.0);
    blocks.block_mut(0, 0, 3, 3).copy_from(&b);
    let a = &q * blocks * q.adjoint();
    let fit = procrustes_with(&a, &b, Options::new().tolerance(0.0)).unwrap();
    assert!(
        fit.report.is_converged() && fit.residual < 1e-12,
        "{}",
        fit.report
    );

    let fit = procrustes_with(&a, &b, Options::new().max_iterations(1)).unwrap();
    assert!(((&a * &fit.matrix - &fit.matrix * &b).norm() / fit.residual - 1.0).abs() < 1e-13);
}

#[test]
fn sparse_pca_finds_planted_supports() {
    let random = &mut Seeded::new(7);
    let scores = Stiefel::<f64>::new(40, 2).unwrap().random_point(random);
    let planted = Matrix::from_fn(2, 50, |k, j| {
        if j / 5 == 3 * k {
            6.0 - 2.0 * k as f64
        } else {
            0.0
        }
    });
    let data = scores * planted + 0.1 * gaussian_matrix::<f64>(40, 50, random);
    let found = sparse_pca(&data, 2, 2.0).unwrap();
    assert!(found.report.is_converged(), "{}", found.report);
    let support = |k| {
        (0..50)
            .filter(|&j| found.loadings[(j, k)] != 0.0)
            .collect::<Vec<_>>()
    };
    let mut supports = [support(0), support(1)];
    supports.sort();
    assert_eq!(supports, [[0, 1, 2, 3, 4], [15, 16, 17, 18, 19]]);
    assert!(skewness(&found.loadings) < 1e-14);

    let ordinary = sparse_pca(&data, 2, 0.0).unwrap().report.cost;
    let values = Svd::new(&data).unwrap().values().to_vec();
    assert_close(
        &[ordinary],
        [-(values[0].powi(2) + values[1].powi(2)) / 2.0],
        1e-10,
    );
    assert!(
        sparse_pca(&data, 2, 7.0)
            .unwrap_err()
            .to_string()
            .contains("below the norm of some column")
    );
}
