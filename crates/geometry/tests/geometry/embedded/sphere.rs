use std::f64::consts::{FRAC_PI_2, PI};

use tangentia_geometry::retraction::Exponential;
use tangentia_geometry::transport::Parallel;
use tangentia_geometry::*;
use tangentia_linalg::{Complex, Matrix};

use crate::support::*;

#[test]
fn the_scalar_type_is_inferred_from_later_use() -> Result<(), Error> {
    let sphere = Sphere::new(3)?;
    let start = sphere.random_point(&mut Seeded::new(7));
    let length = |x: &Matrix<f64>| x.norm();
    assert_relative(length(&start), 1.0, 1e-15);
    Ok(())
}

#[test]
fn normalisation_gives_the_three_four_five_triangle() {
    let sphere = Sphere::new(2).unwrap();
    let y = retracted(
        &sphere,
        &site(&sphere, [[1.0], [0.0]]),
        &column(&[0.0, 0.75]),
    );
    assert_near(y.point(), &column(&[0.8, 0.6]), 2e-16);
}

#[test]
fn the_complex_circle_has_one_dimension_and_its_exponential_is_a_phase() {
    let circle = Sphere::new(1).unwrap().with_retraction(Exponential);
    let x = site(&circle, [[Complex::new(1.0, 0.0)]]);
    let y = retracted(&circle, &x, &column(&[Complex::new(0.0, 2.0)]));
    assert_eq!(circle.dimension(), 1);
    assert_near(
        y.point(),
        &column(&[Complex::new(2f64.cos(), 2f64.sin())]),
        4e-16,
    );
}

#[test]
fn parallel_transport_round_an_octant_turns_by_its_area() {
    let sphere = Sphere::new(3)
        .unwrap()
        .with_retraction(Exponential)
        .with_transport(Parallel);
    let mut x = site(&sphere, [[1.0], [0.0], [0.0]]);
    let mut vector = column(&[0.0, 1.0, 0.0]);
    for towards in [1, 2, 0] {
        let step = Matrix::from_fn(3, 1, |i, _| if i == towards { FRAC_PI_2 } else { 0.0 });
        let y = retracted(&sphere, &x, &step);
        sphere.transport(Step::new(&x, &step, &y), &mut vector);
        x = y;
    }
    assert_near(&vector, &column(&[0.0, 0.0, 1.0]), 1e-15);
}

#[test]
fn distance_and_log_of_close_points_have_six_digits() {
    let sphere = Sphere::<f64>::new(5).unwrap();
    let x = random_site(&sphere, 1);
    let step = random_step(&sphere, &x, 1e-9);
    let y = retracted(&sphere, &x, &step);
    let mut log = sphere.zero_tangent();
    sphere.log(&x, &y, &mut log).unwrap();
    assert_relative(sphere.distance(&x, &y).unwrap(), 1e-9, 1e-6);
    assert_near(&log, &step, 1e-15);
}

#[test]
fn antipodes_are_pi_apart_and_have_no_log() {
    let sphere = Sphere::<f64>::new(4).unwrap();
    let x = random_site(&sphere, 2);
    let y = sphere.locate(-x.point()).unwrap();
    assert_eq!(sphere.distance(&x, &y), Ok(PI));
    let error = sphere.log(&x, &y, &mut sphere.zero_tangent()).unwrap_err();
    assert!(error.to_string().contains("antipodal"));
    assert!(
        sphere
            .inverse_retract(&x, &y, &mut sphere.zero_tangent())
            .is_err()
    );
}

#[test]
fn the_log_next_to_the_antipode_keeps_its_direction() {
    let sphere = Sphere::new(2).unwrap();
    let (x, y) = (
        site(&sphere, [[1.0], [0.0]]),
        site(&sphere, [[-1.0], [-1e-9]]),
    );
    let mut log = sphere.zero_tangent();
    sphere.log(&x, &y, &mut log).unwrap();
    assert_near(&log, &column(&[0.0, 1e-9 - PI]), 1e-15);
}

#[test]
fn projection_across_a_right_angle_has_no_inverse() {
    let sphere = Sphere::new(3).unwrap().with_retraction(Exponential);
    let (x, step) = (
        site(&sphere, [[1.0], [0.0], [0.0]]),
        column(&[0.0, FRAC_PI_2, 0.0]),
    );
    let y = retracted(&sphere, &x, &step);
    let back = sphere.inverse_transport(Step::new(&x, &step, &y), &mut column(&[1.0, 0.0, 0.0]));
    assert!(back.unwrap_err().to_string().contains("singular"));
}

#[test]
fn the_nearest_point_does_not_depend_on_scale() {
    let sphere = Sphere::new(2).unwrap();
    for scale in [5e-324, 1e-170, 1.0, 1e170, 4e307] {
        let nearest = sphere
            .nearest(&column(&[3.0 * scale, 4.0 * scale]))
            .unwrap();
        assert_near(&nearest, &column(&[0.6, 0.8]), 3e-16);
    }
    assert!(sphere.nearest(&column(&[0.0, 0.0])).is_err());
}

#[test]
fn the_oblique_distance_is_the_norm_of_the_angles() {
    let oblique = Oblique::new(2, 3).unwrap();
    let x = site(&oblique, [[1.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    let (a, b) = (0.3f64, 0.4f64);
    let y = site(
        &oblique,
        [[a.cos(), b.cos(), 0.0], [a.sin(), -b.sin(), 1.0]],
    );
    assert_relative(oblique.distance(&x, &y).unwrap(), 0.5, 1e-15);
}

#[test]
fn one_bad_column_among_many_is_not_averaged_away() {
    let mut point = Matrix::from_fn(1, 10_000, |_, _| 1.0);
    point[(0, 77)] = 1.0625;
    let error = Oblique::new(1, 10_000).unwrap().locate(point).unwrap_err();
    assert_eq!(error, Error::off_manifold(0.0625));
}

#[test]
fn euclidean_distance_neither_overflows_nor_underflows() {
    let plane = Euclidean::new(2, 1).unwrap();
    for scale in [1e-300, 1.0, 1e300] {
        let distance = plane.distance(&column(&[3.0 * scale, 0.0]), &column(&[0.0, 4.0 * scale]));
        assert_relative(distance.unwrap(), 5.0 * scale, 1e-15);
    }
    let far = column(&[f64::MAX, 0.0]);
    assert_eq!(
        plane.retract(&far, &far, &mut far.clone()),
        Err(Error::NotFinite)
    );
}
