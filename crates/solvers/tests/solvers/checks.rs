//! The derivative checks pass what is right, and name each fault.

use std::convert::Infallible;

use tangentia_geometry::{Euclidean, Manifold, Random, Seeded, Site, Sphere};
use tangentia_linalg::{Complex, Matrix, Scalar};
use tangentia_solvers::{Check, Objective, check_gradient, check_hessian, from_fn};

use crate::costs::{brockett, ladder, scaled, unitary};
use crate::support::{M, column, flat, scalar};

type Map<'a, T> = &'a dyn Fn(&Matrix<T>) -> Matrix<T>;

/// Checks `factor` · ½xᴴAx on the sphere, given these claims for Ax and Av.
fn findings<T: Scalar>(factor: f64, gradient: Map<'_, T>, hessian: Map<'_, T>) -> [Check; 2] {
    let (sphere, mut source) = (Sphere::<T>::new(6).unwrap(), Seeded::new(1));
    let factor = Scalar::from_f64(factor);
    let cost = scaled(brockett(ladder::<T>(6), 0.0), factor);
    let mut objective = from_fn(|x: &Matrix<T>, claim: &mut Matrix<T>| {
        let value = cost(x, claim);
        *claim = gradient(x);
        claim.scale(factor);
        value
    })
    .with_hessian(|_, v, claim| {
        *claim = hessian(v);
        claim.scale(factor);
    });
    let point = sphere.random_point(&mut source);
    [
        check_gradient(&sphere, &mut objective, point.clone(), &mut source).unwrap(),
        check_hessian(&sphere, &mut objective, point, &mut source).unwrap(),
    ]
}

#[test]
fn right_derivatives_pass_in_every_type_and_at_any_scale() {
    fn check<T: Scalar>() {
        let right = |x: &Matrix<T>| &ladder::<T>(6) * x;
        for factor in [1.0, 1e-12, 1e12] {
            let found = findings(factor, &right, &right);
            assert!(
                found.iter().all(|check| check.is_correct()),
                "{factor}: {found:?}"
            );
        }
    }
    check::<f64>();
    check::<f32>();
    check::<Complex<f64>>();
}

#[test]
fn a_wrong_sign_or_factor_is_named() {
    for (factor, words) in [
        (-1.0, "wrong sign"),
        (0.5, "multiply it by 2.0000"),
        (1.001, "1.0010 times"),
    ] {
        let wrong = |x: &M| factor * (&ladder::<f64>(6) * x);
        for check in findings(1.0, &wrong, &wrong) {
            assert!(check.to_string().contains(words), "{check}");
        }
    }
}

#[test]
fn a_missing_term_conjugate_or_transpose_is_found() {
    let right = |x: &M| &ladder::<f64>(6) * x;
    let [gradient, _] = findings(1.0, &|x| &right(x) + &column(&[1e-4; 6]), &right);
    assert!(matches!(gradient, Check::Wrong { .. }), "{gradient}");
    let [_, hessian] = findings(1.0, &right, &|v| &right(v) + v);
    assert!(matches!(hessian, Check::Wrong { .. }), "{hessian}");
    let [_, hessian] = findings(1.0, &right, &|v| &unitary::<f64>(6, 2) * v);
    assert!(matches!(hessian, Check::NotSymmetric { .. }), "{hessian}");

    let conjugated =
        |x: &Matrix<Complex<f64>>| (&ladder::<Complex<f64>>(6) * x).conjugate().to_matrix();
    assert!(matches!(
        findings(1.0, &conjugated, &conjugated)[0],
        Check::Wrong { .. }
    ));
}

/// The first entry of the point, with its Euclidean gradient passed off as the Riemannian one.
struct Unprojected;

type At = <Sphere<f64> as Manifold>::Site;

impl Objective<Sphere<f64>> for Unprojected {
    type Error = Infallible;
    type State = ();

    fn state(&self, _: &Sphere<f64>, _: &At) {}

    fn cost(&mut self, _: &Sphere<f64>, x: &At, _: &mut ()) -> Result<f64, Infallible> {
        Ok(x.point()[(0, 0)])
    }

    fn gradient(
        &mut self,
        _: &Sphere<f64>,
        _: &At,
        _: &mut (),
        gradient: &mut M,
    ) -> Result<f64, Infallible> {
        *gradient = column(&[1.0, 0.0]);
        Ok(1.0)
    }
}

#[test]
fn a_gradient_that_is_not_tangent_and_an_absent_hessian_are_named() {
    let (circle, point, source) = (
        Sphere::new(2).unwrap(),
        column(&[0.6, 0.8]),
        &mut Seeded::new(1),
    );
    let check = check_gradient(&circle, Unprojected, point.clone(), source).unwrap();
    assert!(matches!(check, Check::NotTangent { defect, .. } if (defect - 0.6).abs() < 1e-12));
    assert_eq!(
        check_hessian(&circle, Unprojected, point, source),
        Ok(Check::Absent)
    );
}

fn on_the_line(f: &dyn Fn(f64) -> (f64, f64), x: f64) -> Check {
    let line: Euclidean<f64> = flat(1);
    check_gradient(&line, from_fn(scalar(f)), column(&[x]), &mut Seeded::new(1)).unwrap()
}

#[test]
fn a_stationary_point_or_a_drowned_cost_gives_no_pass() {
    assert_eq!(on_the_line(&|x| (1.0 + x * x, x), 0.0), Check::Inconclusive);
    assert_eq!(
        on_the_line(&|x| (1e20 + x.sin(), x.cos()), 0.3),
        Check::Inconclusive
    );
}

#[test]
fn a_right_gradient_passes_near_an_edge_and_on_a_fine_ripple() {
    assert!(on_the_line(&|x| (x.ln(), 1.0 / x), 1e-6).is_correct());
    assert!(on_the_line(&|x| ((1e4 * x).sin(), 1e4 * (1e4 * x).cos()), 0.3).is_correct());
    assert!(on_the_line(&|x| (x * x, 2.0 * x), 1e9).is_correct());
}
