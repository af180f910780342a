use tangentia_geometry::retraction::{Cayley, Exponential, Polar};
use tangentia_geometry::transport::Parallel;
use tangentia_geometry::*;
use tangentia_linalg::{Complex, HermitianEigen, Lu, Matrix, Qr};

use crate::support::*;

type C = Complex<f64>;

/// Fewer rows than twice the columns, so that the normal part of a step lacks full rank, and more.
const SHAPES: [(usize, usize); 3] = [(4, 4), (5, 3), (9, 2)];

#[test]
fn qf_is_the_householder_factor_on_both_sides_of_the_gram_threshold() {
    let stiefel = Stiefel::<C>::new(12, 8).unwrap();
    let x = random_site(&stiefel, 1);
    for power in -4..14 {
        // A step of rank one makes X + η as ill-conditioned as its length allows.
        let mut source = Seeded::new(2);
        let mut step =
            gaussian_matrix(12, 1, &mut source) * gaussian_matrix::<C>(1, 8, &mut source);
        step -= &(x.point() * (x.point().adjoint() * &step));
        step.scale(2f64.powi(power) / step.norm());
        let y = retracted(&stiefel, &x, &step);
        let expected = Qr::new(&(x.point() + &step)).unwrap().q();
        assert_near(y.point(), &expected, 1e-14);
        assert!(stiefel.defect(y.point()).unwrap() <= 8.0 * f64::EPSILON);
    }
}

#[test]
fn polar_and_cayley_match_their_dense_formulas() {
    for (n, p) in SHAPES {
        let stiefel = Stiefel::<C>::new(n, p).unwrap();
        let (polar, cayley) = (
            stiefel.with_retraction(Polar),
            stiefel.with_retraction(Cayley),
        );
        let start = random_site(&stiefel, 3);
        let (x, step) = (start.point(), random_step(&stiefel, &start, 2.0));

        let gram = Matrix::identity(p, p) + step.adjoint() * &step;
        let root = HermitianEigen::new(&gram).unwrap().inverse_sqrt().unwrap();
        assert_near(
            retracted(&polar, &start, &step).point(),
            &((x + &step) * root),
            1e-14,
        );

        let mut w =
            &step * x.adjoint() - x * step.adjoint() - x * (x.adjoint() * &step) * x.adjoint();
        w.scale(0.5);
        let expected = Lu::new(&(Matrix::identity(n, n) - &w))
            .unwrap()
            .solve(&(x + &w * x));
        assert_near(
            retracted(&cayley, &start, &step).point(),
            &expected.unwrap(),
            1e-14,
        );
    }
}

/// Integrates Y″ = −Y Y′ᴴY′ and w′ = −Y sym(Y′ᴴw) by the classical Runge–Kutta method.
fn runge_kutta(mut state: [Matrix<C>; 3]) -> [Matrix<C>; 3] {
    let rate = |[y, v, w]: &[Matrix<C>; 3]| {
        let mut s = v.adjoint() * w;
        s.make_hermitian();
        [v.clone(), -(y * (v.adjoint() * v)), -(y * s)]
    };
    let advanced = |state: &[Matrix<C>; 3], h: f64, rate: &[Matrix<C>; 3]| {
        let mut state = state.clone();
        state
            .iter_mut()
            .zip(rate)
            .for_each(|(z, k)| z.add_scaled(h, k));
        state
    };
    let h = 1e-3;
    for _ in 0..1000 {
        let k1 = rate(&state);
        let k2 = rate(&advanced(&state, h / 2.0, &k1));
        let k3 = rate(&advanced(&state, h / 2.0, &k2));
        let k4 = rate(&advanced(&state, h, &k3));
        for (k, share) in [(k1, 6.0), (k2, 3.0), (k3, 3.0), (k4, 6.0)] {
            state = advanced(&state, h / share, &k);
        }
    }
    state
}

#[test]
fn exponential_and_parallel_transport_solve_their_differential_equations() {
    for (n, p) in SHAPES {
        let stiefel = Stiefel::<C>::new(n, p)
            .unwrap()
            .with_retraction(Exponential)
            .with_transport(Parallel);
        let x = random_site(&stiefel, 4);
        let step = random_step(&stiefel, &x, 3.0);
        let mut vector = stiefel.random_tangent(&x, &mut Seeded::new(5));
        let [end, _, moved] = runge_kutta([x.point().clone(), step.clone(), vector.clone()]);
        let y = retracted(&stiefel, &x, &step);
        stiefel.transport(Step::new(&x, &step, &y), &mut vector);
        assert_near(y.point(), &end, 1e-11);
        assert_near(&vector, &moved, 1e-11);
    }
}

#[test]
fn square_iterates_keep_the_sign_of_their_determinant() {
    fn check<M: Retraction + Random<Point = Matrix<f64>>>(stiefel: M) {
        let x = site(
            &stiefel,
            [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]],
        );
        for length in [0.1, 3.0, 1e3] {
            let y = retracted(&stiefel, &x, &random_step(&stiefel, &x, length));
            assert_eq!(Lu::new(y.point()).unwrap().log_determinant().0, -1.0);
        }
    }
    let stiefel = Stiefel::new(3, 3).unwrap();
    check(stiefel);
    check(stiefel.with_retraction(Polar));
    check(stiefel.with_retraction(Cayley));
    check(stiefel.with_retraction(Exponential));
}

#[test]
fn no_retraction_with_an_inverse_reaches_the_opposite_point() {
    fn check<M: InverseRetraction + Random<Point = Matrix<f64>>>(stiefel: M) {
        let x = random_site(&stiefel, 6);
        let y = stiefel.locate(-x.point()).unwrap();
        let error = stiefel
            .inverse_retract(&x, &y, &mut stiefel.zero_tangent())
            .unwrap_err();
        assert!(error.to_string().contains("too far apart"));
    }
    let stiefel = Stiefel::new(5, 2).unwrap();
    check(stiefel);
    check(stiefel.with_retraction(Polar));
    check(stiefel.with_retraction(Cayley));
}

#[test]
fn the_nearest_point_is_the_polar_factor_at_any_scale() {
    let stiefel = Stiefel::new(3, 2).unwrap();
    let q = Matrix::from_rows(&[[0.6, 0.0], [0.8, 0.0], [0.0, 1.0]]);
    for scale in [1e-300, 1.0, 5e307] {
        let mut a = &q * Matrix::from_rows(&[[2.0, 1.0], [1.0, 3.0]]);
        a.scale(scale);
        assert_near(&stiefel.nearest(&a).unwrap(), &q, 1e-15);
        assert!(
            matches!(stiefel.locate(a), Err(Error::OffManifold { defect, .. }) if defect > 0.5)
        );
    }
    assert!(stiefel.nearest(&Matrix::from_fn(3, 2, |_, _| 1.0)).is_err());
}
