use std::f64::consts::E;

use tangentia_geometry::retraction::Quadratic;
use tangentia_geometry::transport::Parallelization;
use tangentia_geometry::*;
use tangentia_linalg::{Complex, HermitianEigen, Matrix};

use crate::support::*;

fn cone(size: usize) -> PositiveDefinite {
    PositiveDefinite::new(size).unwrap()
}

/// D [[1, ½], [½, 1]] D for D = diag(a, b).
fn scaled(a: f64, b: f64) -> Matrix<f64> {
    Matrix::from_rows(&[[a * a, a * b / 2.0], [a * b / 2.0, b * b]])
}

#[test]
fn impossible_sizes_are_refused() {
    for size in [0, usize::MAX / 2] {
        let refusal = PositiveDefinite::<f64>::new(size);
        assert!(matches!(refusal, Err(Error::InvalidSize { .. })));
    }
}

#[test]
fn one_by_one_matrices_are_the_positive_numbers() {
    let m = cone(1);
    let x = m.locate(Matrix::from_rows(&[[3.0]])).unwrap();
    let step = Matrix::from_rows(&[[2.0]]);
    let y = retracted(&m, &x, &step);
    assert_relative(y.point()[(0, 0)], 3.0 * E * E, 1e-15);
    assert_relative(m.distance(&x, &y).unwrap(), 2.0, 1e-15);
    let z = retracted(&m.with_retraction(Quadratic), &x, &step);
    assert_relative(z.point()[(0, 0)], 15.0, 1e-15);
}

#[test]
fn the_quadratic_retraction_is_the_taylor_polynomial_for_short_and_long_steps() {
    let m = PositiveDefinite::<Complex<f64>>::new(4).unwrap();
    let m = m.with_retraction(Quadratic).with_transport(Parallelization);
    let x = random_site(&m, 1);
    for length in [1.0, 100.0] {
        let s = random_step(&m, &x, length);
        let mut expected = Matrix::identity(4, 4) + &s;
        expected.add_product(0.5, &s, &s);
        x.unwhiten(&mut expected);
        let y = retracted(&m, &x, &s);
        assert_near(y.point(), &expected, 1e-14 * expected.norm());
        assert_eq!(y.point(), &y.point().adjoint().to_matrix());
    }
}

/// Iannazzo and Porcelli (2018), section 5: V ↦ MVMᴴ with M = (YX⁻¹)^½.
#[test]
fn parallel_transport_is_congruence_by_the_root_of_the_quotient() {
    let m = PositiveDefinite::<Complex<f64>>::new(4).unwrap();
    let x = random_site(&m, 1);
    let step = random_step(&m, &x, 2.0);
    let y = retracted(&m, &x, &step);
    let root = HermitianEigen::new(x.point()).unwrap().sqrt().unwrap();
    let inverse = HermitianEigen::new(x.point())
        .unwrap()
        .inverse_sqrt()
        .unwrap();
    let middle = HermitianEigen::new(&(&inverse * y.point() * &inverse)).unwrap();
    let congruence = &root * middle.sqrt().unwrap() * &inverse;

    let v = m.random_tangent(&x, &mut Seeded::new(2));
    let mut along = v.clone();
    x.whiten(&mut along);
    let mut between = along.clone();
    m.transport(Step::new(&x, &step, &y), &mut along);
    m.transport_between(&x, &y, &mut between);
    assert_near(&between, &along, 1e-14);
    y.unwhiten(&mut along);
    assert_near(&along, &(&congruence * &v * congruence.adjoint()), 1e-13);
}

#[test]
fn distances_are_right_for_badly_scaled_matrices() {
    let m = cone(2);
    let identity = m.locate(Matrix::identity(2, 2)).unwrap();
    for (a, b) in [(1e100, 1e-100), (1e-100, 1e100)] {
        // The eigenvalues are the trace 1e200, and the determinant ¾ divided by it.
        let expected = f64::hypot(1e200f64.ln(), 0.75e-200f64.ln());
        let x = m.locate(scaled(a, b)).unwrap();
        assert_relative(m.distance(&identity, &x).unwrap(), expected, 1e-14);
        assert_relative(m.distance(&x, &identity).unwrap(), expected, 1e-14);
    }
}

#[test]
fn close_points_keep_their_distance() {
    let m = cone(5);
    let x = random_site(&m, 1);
    let step = random_step(&m, &x, 1e-9);
    let y = m.locate(retracted(&m, &x, &step).point().clone()).unwrap();
    let mut log = m.zero_tangent();
    m.log(&x, &y, &mut log).unwrap();
    assert_near(&log, &step, 1e-14);
    assert_eq!(m.distance(&x, &x), Ok(0.0));
}

#[test]
fn a_step_from_an_ill_conditioned_point_loses_only_the_root_of_the_condition() {
    let (m, c) = (cone(2), 1.0 - 1e-12);
    let x = m.locate(Matrix::from_rows(&[[1.0, c], [c, 1.0]])).unwrap();
    let step = random_step(&m, &x, 1.0);
    let mut log = m.zero_tangent();
    m.log(&x, &retracted(&m, &x, &step), &mut log).unwrap();
    assert_near(&log, &step, 1e-9);
}

#[test]
fn the_magnitude_is_how_far_rounding_moves_the_point() {
    let (m, c) = (cone(2), 1.0 - 1e-8);
    let x = m.locate(Matrix::from_rows(&[[1.0, c], [c, 1.0]])).unwrap();
    let mut rounding = Matrix::from_rows(&[[0.0, 1.0], [1.0, 0.0]]);
    x.whiten(&mut rounding);
    assert_relative(m.magnitude(&x), rounding.norm(), 0.1);
    let diagonal = m.locate(Matrix::from_diagonal(&[1e-200, 1e200])).unwrap();
    assert_relative(m.magnitude(&diagonal), 2f64.sqrt(), 1e-15);
}

#[test]
fn each_kind_of_bad_point_is_refused_with_its_cause() {
    let refusal = |rows| cone(2).locate(Matrix::from_rows(rows)).unwrap_err();
    let second_pivot = "the matrix is not positive definite (pivot 2 of 2)";
    assert_eq!(refusal(&[[1.0, 2.0], [2.0, 1.0]]).to_string(), second_pivot);
    assert_eq!(
        refusal(&[[1.0, 0.0], [0.0, -1e-30]]).to_string(),
        second_pivot
    );
    assert_eq!(refusal(&[[1.0, 0.0], [0.0, 0.0]]).to_string(), second_pivot);
    assert_eq!(refusal(&[[1.0, f64::NAN], [0.0, 1.0]]), Error::NotFinite);
    let asymmetric = refusal(&[[1e10, 0.5], [0.0, 1e-10]]);
    assert!(
        matches!(asymmetric, Error::OffManifold { defect, .. } if (defect - 0.25).abs() < 1e-15)
    );
    let singular = refusal(&[[1.0, 1.0], [1.0, 1.0 + 2.0 * f64::EPSILON]]);
    assert!(
        singular
            .to_string()
            .contains("singular to working precision")
    );
}

#[test]
fn a_covariance_from_too_few_samples_is_refused_even_where_it_can_be_factored() {
    for seed in 0..200 {
        let samples = gaussian_matrix::<f64>(6, 5, &mut Seeded::new(seed));
        assert!(cone(6).locate(&samples * samples.adjoint()).is_err());
    }
}

#[test]
fn asymmetry_that_overflows_is_not_averaged_away() {
    for (diagonal, skew) in [(1e-200, 1e200), (1.0, f64::MAX)] {
        let point = Matrix::from_rows(&[[diagonal, skew], [-skew, diagonal]]);
        assert!(cone(2).defect(&point).unwrap() >= 1.0);
        let refusal = cone(2).locate(point);
        assert!(matches!(refusal, Err(Error::OffManifold { .. })));
    }
}

#[test]
fn asymmetry_at_rounding_level_is_averaged_away() {
    let x = cone(2)
        .locate(Matrix::from_rows(&[[2.0, 1.0 + 1e-7], [1.0, 2.0]]))
        .unwrap();
    assert_eq!(x.point()[(0, 1)], x.point()[(1, 0)]);
}

#[test]
fn the_nearest_member_has_its_eigenvalues_raised_to_the_floor() {
    // The eigenvalues are 3 and −1, along (1, 1) and (1, −1).
    let (m, indefinite) = (cone(2), Matrix::from_rows(&[[1.0, 2.0], [2.0, 1.0]]));
    assert_relative(m.defect(&indefinite).unwrap(), 1.0, 1e-15);
    let raised = m.nearest_with_floor(&indefinite, 1.0).unwrap();
    assert_near(
        &raised,
        &Matrix::from_rows(&[[2.0, 1.0], [1.0, 2.0]]),
        1e-14,
    );
    assert!(m.locate(m.nearest(&indefinite).unwrap()).is_ok());
    assert_eq!(m.nearest(&scaled(1e9, 1e-9)), Ok(scaled(1e9, 1e-9)));
    assert!(m.nearest(&Matrix::zeros(2, 2)).is_err());
    for floor in [0.0, f64::NAN, 1e-30] {
        assert!(m.nearest_with_floor(&indefinite, floor).is_err());
    }
}

#[test]
fn the_quadratic_retraction_does_not_reach_below_half_the_point() {
    let m = cone(1).with_retraction(Quadratic);
    let [x, y] = [1.0, 0.4].map(|x| m.locate(Matrix::from_rows(&[[x]])).unwrap());
    let refusal = m.inverse_retract(&x, &y, &mut m.zero_tangent());
    assert!(matches!(refusal, Err(Error::Undefined { .. })));
}

#[test]
fn no_map_allocates() {
    let (m, gradient) = (cone(40), Matrix::identity(40, 40));
    assert_no_map_allocates(&m, &gradient);
    let m = m.with_retraction(Quadratic).with_transport(Parallelization);
    assert_no_map_allocates(&m, &gradient);
}

#[test]
fn long_walks_stay_on_the_manifold() {
    assert_long_walk_stays_on(&cone(2));
    assert_long_walk_stays_on(
        &cone(2)
            .with_retraction(Quadratic)
            .with_transport(Parallelization),
    );
}

#[test]
fn extreme_steps_are_safe() {
    for size in [1, 3] {
        assert_extreme_steps_are_safe(&cone(size));
        assert_extreme_steps_are_safe(&cone(size).with_retraction(Quadratic));
    }
}
