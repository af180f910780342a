use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI, SQRT_2};

use tangentia_geometry::retraction::{Cayley, Qf};
use tangentia_geometry::transport::Parallel;
use tangentia_geometry::*;
use tangentia_linalg::{Complex, Matrix};

use crate::support::*;

fn rotations(size: usize) -> Rotations {
    Rotations::new(size).unwrap()
}

fn unitary(size: usize) -> Unitary {
    Unitary::new(size).unwrap()
}

fn cross([x, y, z]: [f64; 3]) -> Matrix<f64> {
    Matrix::from_rows(&[[0.0, -z, y], [z, 0.0, -x], [-y, x, 0.0]])
}

/// The rotation by these angles in successive coordinate planes, and its logarithm.
fn planar(size: usize, angles: &[f64]) -> (Matrix<f64>, Matrix<f64>) {
    let (mut x, mut log) = (Matrix::identity(size, size), Matrix::zeros(size, size));
    for (k, &angle) in angles.iter().enumerate() {
        let (sin, cos) = angle.sin_cos();
        let block = Matrix::from_rows(&[[cos, -sin], [sin, cos]]);
        x.block_mut(2 * k, 2 * k, 2, 2).copy_from(&block);
        (log[(2 * k + 1, 2 * k)], log[(2 * k, 2 * k + 1)]) = (angle, -angle);
    }
    (x, log)
}

fn log_at_identity(point: Matrix<f64>) -> Matrix<f64> {
    let m = rotations(point.rows());
    let identity = m.locate(Matrix::identity(m.size(), m.size())).unwrap();
    let mut log = m.zero_tangent();
    m.log(&identity, &m.locate(point).unwrap(), &mut log)
        .unwrap();
    log
}

#[test]
fn bad_sizes_and_reflections_are_refused() {
    assert!(Rotations::<f64>::new(0).is_err());
    assert!(Unitary::<Complex<f32>>::new(usize::MAX).is_err());
    let mirror = Matrix::from_diagonal(&[1.0, 1.0, 1.0, -1.0]);
    assert_eq!(rotations(4).defect(&mirror), Ok(1.0));
    let refusal = rotations(4).locate(mirror).unwrap_err();
    assert!(refusal.to_string().contains("determinant −1"));
    assert!(
        unitary(1)
            .locate(Matrix::from_rows(&[[-Complex::ONE]]))
            .is_ok()
    );
    let huge = Matrix::from_rows(&[[1e200, 1e200], [-1e200, 1e200]]);
    assert!(matches!(
        rotations(2).locate(huge),
        Err(Error::OffManifold { .. })
    ));
}

#[test]
fn a_rotation_printed_to_six_decimals_is_moved_back() {
    let m = rotations(3);
    let exact = m.random_point(&mut Seeded::new(1));
    let printed = Matrix::from_fn(3, 3, |i, j| (exact[(i, j)] * 1e6).round() / 1e6);
    let x = m.locate(printed).unwrap();
    assert!(m.defect(x.point()).unwrap() < 2e-15);
    assert_near(x.point(), &exact, 1.5e-6);
}

#[test]
fn the_nearest_rotation_to_a_reflection_gives_up_the_weakest_direction() {
    let nearest = rotations(3).nearest(&Matrix::from_diagonal(&[1.0, -3.0, 2.0]));
    assert_near(
        &nearest.unwrap(),
        &Matrix::from_diagonal(&[-1.0, -1.0, 1.0]),
        1e-15,
    );
}

#[test]
fn each_retraction_turns_a_plane_by_its_known_angle() {
    for size in [2, 3, 4] {
        let m = rotations(size);
        let x = m.locate(Matrix::identity(size, size)).unwrap();
        let step = planar(size, &[2.0]).1;
        let turned = |angle| planar(size, &[angle]).0;
        assert_near(retracted(&m, &x, &step).point(), &turned(2.0), 1e-15);
        let cayley = retracted(&m.with_retraction(Cayley), &x, &step);
        assert_near(cayley.point(), &turned(FRAC_PI_2), 1e-15);
        let qf = retracted(&m.with_retraction(Qf), &x, &step);
        assert_near(qf.point(), &turned(2f64.atan()), 1e-15);
    }
}

#[test]
fn parallel_transport_in_space_turns_back_by_half_the_angle() {
    let m = rotations(3).with_transport(Parallel);
    let (x, step) = (random_site(&m, 1), cross([0.0, 0.0, PI]));
    let mut vector = cross([1.0, 0.0, 2.0]);
    m.transport(Step::new(&x, &step, &retracted(&m, &x, &step)), &mut vector);
    assert_near(&vector, &cross([0.0, -1.0, 2.0]), 2e-15);
}

#[test]
fn the_logarithm_of_a_half_turn_in_space_is_along_its_axis() {
    let rows = [[-1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]];
    let log = log_at_identity(Matrix::from_rows(&rows));
    let part = (PI * FRAC_1_SQRT_2).copysign(log[(1, 0)]);
    assert_near(&log, &cross([0.0, part, part]), 2e-15);
}

#[test]
fn the_logarithm_just_short_of_a_half_turn_has_the_right_sign() {
    for sign in [1.0, -1.0] {
        let rows = [
            [-1.0, -sign * 1e-9, 0.0],
            [sign * 1e-9, -1.0, 0.0],
            [0.0, 0.0, 1.0],
        ];
        let expected = cross([0.0, 0.0, sign * (PI - 1e-9)]);
        assert_near(&log_at_identity(Matrix::from_rows(&rows)), &expected, 2e-15);
    }
}

#[test]
fn the_logarithm_of_two_reversed_axes_is_one_block_of_angle_pi() {
    let log = log_at_identity(Matrix::from_diagonal(&[-1.0, -1.0, 1.0, 1.0]));
    assert_near(&log, &planar(4, &[PI.copysign(log[(1, 0)])]).1, 1e-15);
}

#[test]
fn the_logarithm_is_right_at_and_near_half_turns_in_any_basis() {
    let cases: [(usize, &[f64]); 7] = [
        (3, &[PI]),
        (3, &[PI - 1e-9]),
        (4, &[PI, PI]),
        (5, &[PI, PI - 1e-9]),
        (6, &[PI - 1e-15, PI - 1e-12, 1e-9]),
        (7, &[PI, 1.0, 1.0]),
        (9, &[PI, PI, PI, PI]),
    ];
    for ((size, angles), seed) in cases.into_iter().cycle().zip(0..700) {
        let m = rotations(size);
        let (x, q) = (
            random_site(&m, seed),
            m.random_point(&mut Seeded::new(!seed)),
        );
        let (turn, log) = planar(size, angles);
        let y = m.locate(x.point() * &q * turn * q.adjoint()).unwrap();
        let mut found = m.zero_tangent();
        m.log(&x, &y, &mut found).unwrap();
        assert_relative(found.norm(), log.norm(), 1e-14);
        assert_near(retracted(&m, &x, &found).point(), y.point(), 1e-13);
    }
}

#[test]
fn the_logarithm_of_a_diagonal_unitary_matrix_is_its_phases() {
    let m = unitary(3);
    let x = m.locate(Matrix::identity(3, 3)).unwrap();
    let y = Matrix::from_diagonal(&[Complex::I, -Complex::I, -Complex::ONE]);
    let distance = m.distance(&x, &m.locate(y).unwrap()).unwrap();
    assert_relative(distance, f64::hypot(SQRT_2 * FRAC_PI_2, PI), 1e-15);
}

#[test]
fn close_points_keep_their_distance() {
    for size in [2, 3, 4, 7] {
        let m = rotations(size);
        let x = random_site(&m, 1);
        let step = random_step(&m, &x, 1e-9);
        let (y, mut log) = (retracted(&m, &x, &step), m.zero_tangent());
        m.log(&x, &y, &mut log).unwrap();
        assert_near(&log, &step, 1e-15);
        assert_relative(m.distance(&x, &y).unwrap(), 1e-9, 1e-6);
    }
}

#[test]
fn the_inverse_of_qf_recovers_short_and_long_steps() {
    for (size, length) in [(2, 1e-9), (3, 1.0), (6, 30.0), (7, 30.0)] {
        let m = unitary(size).with_retraction(Qf);
        let x = random_site(&m, 1);
        let step = random_step(&m, &x, length);
        let mut found = m.zero_tangent();
        m.inverse_retract(&x, &retracted(&m, &x, &step), &mut found)
            .unwrap();
        // The step is about the tangent of an angle, whose derivative is 1 + length².
        let tolerance = 32.0 * f64::EPSILON * (1.0 + length * length);
        assert_near(&found, &step, tolerance);
    }
}

#[test]
fn cayley_and_qf_do_not_reach_a_half_turn() {
    let m = rotations(2);
    let [x, y] = [0.0, PI].map(|angle| m.locate(planar(2, &[angle]).0).unwrap());
    let mut step = m.zero_tangent();
    assert!(
        m.with_retraction(Cayley)
            .inverse_retract(&x, &y, &mut step)
            .is_err()
    );
    assert!(
        m.with_retraction(Qf)
            .inverse_retract(&x, &y, &mut step)
            .is_err()
    );
}

#[test]
fn no_map_allocates() {
    for size in [3, 40] {
        let (m, gradient) = (rotations(size), Matrix::identity(size, size));
        assert_no_map_allocates(&m.with_transport(Parallel), &gradient);
        assert_no_map_allocates(&m.with_retraction(Cayley), &gradient);
        assert_no_map_allocates(&m.with_retraction(Qf), &gradient);
    }
    assert_no_map_allocates(&unitary(4), &Matrix::identity(4, 4));
}

#[test]
fn long_walks_stay_on_the_manifold() {
    for m in [rotations(2), rotations(3)] {
        assert_long_walk_stays_on(&m);
        assert_long_walk_stays_on(&m.with_retraction(Cayley));
    }
    assert_long_walk_stays_on(&rotations(3).with_retraction(Qf));
    assert_long_walk_stays_on(&unitary(2));
}

#[test]
fn extreme_steps_are_safe() {
    for m in [2, 3, 5].map(rotations) {
        assert_extreme_steps_are_safe(&m.with_transport(Parallel));
        assert_extreme_steps_are_safe(&m.with_retraction(Cayley));
        assert_extreme_steps_are_safe(&m.with_retraction(Qf));
    }
    assert_extreme_steps_are_safe(&unitary(3));
}
