use std::f64::consts::{E, LN_2};

use tangentia_geometry::*;
use tangentia_linalg::Matrix;

use crate::support::*;

fn flat(size: usize) -> LogEuclidean {
    LogEuclidean::new(size).unwrap()
}

#[test]
fn the_exponential_of_a_swap_is_a_hyperbolic_rotation() {
    let m = flat(2);
    let x = m.locate(Matrix::from_diagonal(&[E, E])).unwrap();
    let y = retracted(&m, &x, &Matrix::from_rows(&[[0.0, 1.0], [1.0, 0.0]]));
    let (c, s) = (E * 1f64.cosh(), E * 1f64.sinh());
    assert_near(y.point(), &Matrix::from_rows(&[[c, s], [s, c]]), 1e-14);
    assert_relative(m.distance(&x, &y).unwrap(), 2f64.sqrt(), 1e-15);
}

#[test]
fn the_logarithm_of_a_badly_scaled_matrix_has_the_right_trace() {
    let scales = [1e-30, 1.0, 1e30];
    let entry = |i: usize, j: usize| scales[i] * scales[j] * if i == j { 1.0 } else { 0.5 };
    let x = flat(3).locate(Matrix::from_fn(3, 3, entry)).unwrap();
    // The determinant is ½.
    assert_relative(x.log().trace(), -LN_2, 1e-12);
}

#[test]
fn a_step_from_a_badly_scaled_matrix_ends_at_a_matrix_with_the_right_logarithm() {
    let (m, scales) = (flat(3), [1.0, 1e-6, 1e6]);
    let entry = |i: usize, j: usize| scales[i] * scales[j] * if i == j { 1.0 } else { 0.5 };
    let x = m.locate(Matrix::from_fn(3, 3, entry)).unwrap();
    let step = random_step(&m, &x, 1e-6);
    let y = m.locate(retracted(&m, &x, &step).point().clone()).unwrap();
    assert_near(
        y.log(),
        &(x.log() + &step),
        16.0 * f64::EPSILON * m.magnitude(&y),
    );
}

/// For f = tr X = tr exp A, the Hessian at a diagonal A multiplies Sᵢⱼ by exp[aᵢ, aⱼ].
#[test]
fn the_hessian_of_the_trace_is_right_at_equal_close_and_distant_eigenvalues() {
    let (m, logs) = (flat(5), [0.0, 0.0, 1e-9, 0.24, 3.0]);
    let x = m
        .locate(Matrix::from_diagonal(&logs.map(f64::exp)))
        .unwrap();
    let s = random_step(&m, &x, 1.0);
    let expected = Matrix::from_fn(5, 5, |i, j| {
        let gap = logs[i] - logs[j];
        s[(i, j)] * logs[j].exp() * if gap == 0.0 { 1.0 } else { gap.exp_m1() / gap }
    });
    let mut found = m.zero_tangent();
    m.riemannian_hessian(
        &x,
        &Matrix::identity(5, 5),
        &m.zero_gradient(),
        &s,
        &mut found,
    );
    assert_near(&found, &expected, 1e-14);
}

#[test]
fn no_map_allocates() {
    assert_no_map_allocates(&flat(40), &Matrix::identity(40, 40));
}

#[test]
fn long_walks_stay_on_the_manifold() {
    assert_long_walk_stays_on(&flat(2));
}

#[test]
fn extreme_steps_are_safe() {
    assert_extreme_steps_are_safe(&flat(1));
    assert_extreme_steps_are_safe(&flat(3));
}
