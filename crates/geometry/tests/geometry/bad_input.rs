//! What every manifold does with input that is not its own.

use tangentia_geometry::*;
use tangentia_linalg::Matrix;

use crate::support::random_site;

#[test]
fn no_site_is_built_for_a_point_of_the_wrong_shape() {
    fn check<M: Manifold<Point = Matrix<f64>>>(m: Result<M, Error>) {
        let m = m.unwrap();
        for (rows, columns) in [(0, 0), (2, 2), (3, 4)] {
            let refusal = m.site(Matrix::identity(rows, columns)).err();
            assert!(matches!(refusal, Some(Error::WrongShape { .. })));
        }
    }
    check(Euclidean::new(3, 3));
    check(Stiefel::new(3, 3));
    check(Rotations::new(3));
    check(PositiveDefinite::new(3));
    check(LogEuclidean::new(3));
    check(Hyperbolic::new(2));

    let empty = LowRank::from_factors(Matrix::zeros(3, 0), Matrix::zeros(3, 0)).unwrap();
    let refusal = FixedRank::<f64>::new(3, 3, 1).unwrap().site(empty);
    assert!(matches!(refusal, Err(Error::WrongShape { .. })));
}

/// The closed forms of SO(3) read nine numbers, whatever the shape.
#[test]
#[should_panic(expected = "the gradient has the wrong shape")]
fn a_rotation_does_not_take_a_gradient_of_another_shape() {
    let m = Rotations::<f64>::new(3).unwrap();
    m.riemannian_gradient(
        &random_site(&m, 1),
        &Matrix::identity(4, 4),
        &mut m.zero_tangent(),
    );
}

#[test]
fn a_number_that_is_not_finite_is_one_error_wherever_it_is_found() {
    assert_eq!(
        Error::from(tangentia_linalg::Error::NotFinite),
        Error::NotFinite
    );
}
