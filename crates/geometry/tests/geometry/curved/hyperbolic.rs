use std::f64::consts::FRAC_PI_2;

use tangentia_geometry::*;
use tangentia_linalg::Matrix;

use crate::support::*;

fn space(dimension: usize) -> Hyperbolic {
    Hyperbolic::new(dimension).unwrap()
}

/// The point of the plane at this distance and angle from the origin.
fn polar(r: f64, angle: f64) -> <Hyperbolic as Manifold>::Site {
    let point = column(&[r.cosh(), r.sinh() * angle.cos(), r.sinh() * angle.sin()]);
    space(2).locate(point).unwrap()
}

#[test]
fn bad_sizes_and_points_are_refused() {
    assert!(Hyperbolic::<f64>::new(0).is_err());
    assert!(Hyperbolic::<f64>::new(usize::MAX).is_err());
    let lower_sheet = space(1).locate(column(&[-1.0, 0.0]));
    assert_eq!(lower_sheet.unwrap_err(), Error::off_manifold(2.0));
}

#[test]
fn a_right_triangle_obeys_the_hyperbolic_theorem_of_pythagoras() {
    let hypotenuse = space(2).distance(&polar(1.0, 0.0), &polar(2.0, FRAC_PI_2));
    assert_relative(hypotenuse.unwrap().cosh(), 1f64.cosh() * 2f64.cosh(), 1e-14);
}

#[test]
fn parallel_transport_agrees_with_the_formula_in_minkowski_space() {
    let m = space(4);
    let minkowski = |a: &Matrix<f64>, b: &Matrix<f64>| a.dot(b) - 2.0 * a[(0, 0)] * b[(0, 0)];
    let x = random_site(&m, 1);
    let step = random_step(&m, &x, 1.5);
    let y = retracted(&m, &x, &step);
    let mut u = m.random_tangent(&x, &mut Seeded::new(2));
    let (mut expected, mut found) = (m.zero_velocity(), m.zero_velocity());
    m.velocity(&x, &u, &mut expected);
    let weight = minkowski(y.point(), &expected) / (1.0 - minkowski(x.point(), y.point()));
    expected.add_scaled(weight, &(x.point() + y.point()));
    let mut between = u.clone();
    m.transport_between(&x, &y, &mut between);
    m.transport(Step::new(&x, &step, &y), &mut u);
    m.velocity(&y, &u, &mut found);
    assert_near(&found, &expected, 1e-14);
    assert_near(&between, &u, 1e-14);
}

/// Minkowski's product of these points is a difference of numbers near 10²⁵.
#[test]
fn distances_far_from_the_origin_keep_their_digits() {
    let (m, x) = (space(2), polar(30.0, 0.0));
    assert_relative(m.distance(&x, &polar(30.5, 0.0)).unwrap(), 0.5, 1e-14);
    assert_relative(m.distance(&x, &polar(-30.0, 0.0)).unwrap(), 60.0, 1e-14);
    assert_relative(m.distance(&x, &polar(1.0, 0.0)).unwrap(), 29.0, 1e-14);
    // On a circle, sinh(d/2) = sinh r sin(angle/2).
    let expected = 2.0 * (30f64.sinh() * 0.5e-22).asinh();
    assert_relative(
        m.distance(&x, &polar(30.0, 1e-22)).unwrap(),
        expected,
        1e-14,
    );
}

#[test]
fn steps_far_from_the_origin_keep_their_digits() {
    let (m, x) = (space(2), polar(30.0, 0.0));
    let home = retracted(&m, &x, &column(&[-29.0, 0.0]));
    assert_near(home.point(), polar(1.0, 0.0).point(), 1e-13);
    let (step, mut log) = (column(&[0.3, -0.4]), m.zero_tangent());
    m.log(&x, &retracted(&m, &x, &step), &mut log).unwrap();
    assert_near(&log, &step, 1e-14);
}

#[test]
fn no_map_allocates() {
    assert_no_map_allocates(&space(5), &Matrix::identity(6, 1));
}

#[test]
fn long_walks_stay_on_the_manifold() {
    assert_long_walk_stays_on(&space(3));
}

#[test]
fn extreme_steps_are_safe() {
    assert_extreme_steps_are_safe(&space(1));
    assert_extreme_steps_are_safe(&space(3));
    assert_extreme_steps_are_safe(&Hyperbolic::<f32>::new(3).unwrap());
}
