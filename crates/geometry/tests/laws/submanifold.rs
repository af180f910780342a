//! A `Submanifold` gets its checks of input without writing them.

use std::marker::PhantomData;

use tangentia_geometry::{Error, Manifold, laws};
use tangentia_linalg::{Complex, Matrix};

use crate::catalogue::torus::Torus;

const TORUS: Torus<Complex<f64>> = Torus(2, PhantomData);

fn locate(entries: &[f64]) -> Result<Matrix<Complex<f64>>, Error> {
    TORUS.locate(Matrix::from_fn(entries.len(), 1, |i, _| entries[i].into()))
}

#[test]
fn a_bad_point_is_refused_with_its_cause() {
    let (expected, found) = ((2, 1), (3, 1));
    assert_eq!(locate(&[1.0; 3]), Err(Error::wrong_shape(expected, found)));
    assert_eq!(
        TORUS.site(Matrix::zeros(3, 1)),
        Err(Error::wrong_shape(expected, found))
    );
    assert_eq!(locate(&[1.0, f64::NAN]), Err(Error::NotFinite));
    assert_eq!(locate(&[2.0, 2.0]), Err(Error::off_manifold(0.5)));
    assert!(matches!(locate(&[1.0, 0.0]), Err(Error::Undefined { .. })));
}

#[test]
fn a_rounded_point_is_moved_back() {
    assert_eq!(locate(&[1.000001, -1.0]), locate(&[1.0, -1.0]));
}

#[test]
fn its_report_lists_just_the_laws_that_it_claims() {
    let report = laws::check(&laws::subject!(TORUS), 8, 0);
    assert!(report.passed(), "{report}");
    let text = report.to_string();
    assert!(text.contains("second_order") && text.contains("transport_linear"));
    assert!(!text.contains("isometry") && !text.contains("exp_geodesic"));
}

#[test]
fn a_law_whose_map_is_missing_says_so() {
    let law = laws::Law::named("distance_symmetric").unwrap();
    let outcome = law.measure(&laws::subject!(TORUS), laws::Case::new(0, 1.0));
    assert!(matches!(outcome, Err(Error::Undefined { .. })));
}
