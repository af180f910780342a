//! The feature `rayon` changes no bit.

use rayon::ThreadPoolBuilder;
use tangentia_linalg::Matrix;
use tangentia_problems::*;

use crate::support::*;

/// With one thread the code takes the path that it takes without the feature.
#[track_caller]
fn assert_same_bits(solve: impl Fn() -> Matrix<f64> + Sync) {
    let on = |threads| {
        ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(&solve)
    };
    let alone = on(1);
    for threads in [2, 3, 7] {
        assert!(on(threads).view() == alone.view(), "{threads} threads");
    }
}

#[test]
fn a_mean_has_the_same_bits_on_any_number_of_threads() {
    let matrices = covariances::<f64>(75, 30, 1e3, 1);
    assert_same_bits(|| karcher_mean(&matrices).unwrap().matrix);
}

#[test]
fn a_joint_diagonaliser_has_the_same_bits_on_any_number_of_threads() {
    let options = || Options::new().solver(Method::TrustRegion).max_iterations(2);
    let matrices = covariances::<f64>(530, 32, 1e3, 2);
    for count in [200, 530] {
        assert_same_bits(|| {
            joint_diagonalize_with(&matrices[..count], 16, options())
                .unwrap()
                .matrix
        });
    }
    assert_same_bits(|| {
        joint_diagonalize_oblique_with(&matrices[..200], 16, options())
            .unwrap()
            .matrix
    });
}

#[test]
fn the_first_bad_matrix_is_the_one_named() {
    let mut matrices = covariances::<f64>(300, 30, 10.0, 3);
    for index in [140, 299] {
        matrices[index][(4, 7)] = f64::NAN;
    }
    let error = karcher_mean(&matrices).unwrap_err();
    assert!(matches!(
        error,
        Error::NotFinite {
            matrix: Some(140),
            entry: Some((4, 7)),
            ..
        }
    ));
    assert_eq!(joint_diagonalize(&matrices, 2).unwrap_err(), error);
}
