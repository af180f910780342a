use std::f64::consts::FRAC_PI_2;

use tangentia_geometry::retraction::Exponential;
use tangentia_geometry::transport::Parallel;
use tangentia_geometry::*;
use tangentia_linalg::{Complex, Matrix};

use crate::support::*;

type C = Complex<f64>;

fn unitary(p: usize) -> Matrix<C> {
    Stiefel::new(p, p)
        .unwrap()
        .random_point(&mut Seeded::new(8))
}

#[test]
fn the_distance_is_the_norm_of_the_principal_angles() {
    let grassmann = Grassmann::new(4, 2).unwrap();
    let x = site(&grassmann, [[1.0, 0.0], [0.0, 1.0], [0.0, 0.0], [0.0, 0.0]]);
    let (a, b) = (0.9f64, 1.2f64);
    let y = site(
        &grassmann,
        [
            [0.0, a.cos()],
            [-b.cos(), 0.0],
            [0.0, a.sin()],
            [b.sin(), 0.0],
        ],
    );
    assert_relative(grassmann.distance(&x, &y).unwrap(), 1.5, 1e-15);
}

#[test]
fn distance_and_log_of_close_subspaces_have_six_digits_in_any_basis() {
    let grassmann = Grassmann::<C>::new(6, 3).unwrap();
    let x = random_site(&grassmann, 1);
    let step = random_step(&grassmann, &x, 1e-9);
    let y = grassmann
        .locate(retracted(&grassmann, &x, &step).point() * unitary(3))
        .unwrap();
    let mut log = grassmann.zero_tangent();
    grassmann.log(&x, &y, &mut log).unwrap();
    assert_relative(grassmann.distance(&x, &y).unwrap(), 1e-9, 1e-6);
    assert_near(&log, &step, 1e-15);
}

#[test]
fn perpendicular_lines_have_a_log_of_length_half_pi() {
    let grassmann = Grassmann::<f64>::new(2, 1).unwrap();
    let (x, y) = (
        site(&grassmann, [[1.0], [0.0]]),
        site(&grassmann, [[0.0], [1.0]]),
    );
    let mut log = grassmann.zero_tangent();
    grassmann.log(&x, &y, &mut log).unwrap();
    assert_eq!(grassmann.distance(&x, &y), Ok(FRAC_PI_2));
    assert_eq!((log[(0, 0)], log[(1, 0)].abs()), (0.0, FRAC_PI_2));
    assert!(grassmann.inverse_retract(&x, &y, &mut log).is_err());
}

#[test]
fn a_change_of_basis_carries_tangent_vectors_with_it() {
    let grassmann = Grassmann::<C>::new(5, 2).unwrap();
    let x = random_site(&grassmann, 2);
    let y = grassmann.locate(x.point() * unitary(2)).unwrap();
    let mut vector = random_step(&grassmann, &x, 1.0);
    let expected = &vector * unitary(2);
    grassmann.transport_between(&x, &y, &mut vector);
    assert_near(&vector, &expected, 2e-15);
}

/// With W = ηXᴴ − Xηᴴ, the rotation exp W moves both the point and its tangent vectors.
#[test]
fn parallel_transport_is_the_rotation_that_the_step_generates() {
    let by_qf = Grassmann::<C>::new(7, 3).unwrap().with_transport(Parallel);
    let by_exp = by_qf.with_retraction(Exponential);
    let x = random_site(&by_exp, 3);
    let vector = by_exp.random_tangent(&x, &mut Seeded::new(4));
    let rotation = |v: &Matrix<C>| {
        (v * x.point().adjoint() - x.point() * v.adjoint())
            .exp()
            .unwrap()
    };

    let step = random_step(&by_exp, &x, 5.0);
    let (y, mut moved) = (retracted(&by_exp, &x, &step), vector.clone());
    by_exp.transport(Step::new(&x, &step, &y), &mut moved);
    assert_near(y.point(), &(rotation(&step) * x.point()), 1e-14);
    assert_near(&moved, &(rotation(&step) * &vector), 1e-14);

    let (y, mut moved, mut log) = (retracted(&by_qf, &x, &step), vector.clone(), step.clone());
    by_qf.transport(Step::new(&x, &step, &y), &mut moved);
    by_qf.log(&x, &y, &mut log).unwrap();
    let change_of_basis = (rotation(&log) * x.point()).adjoint() * y.point();
    assert_near(&moved, &(rotation(&log) * &vector * change_of_basis), 1e-14);
}
