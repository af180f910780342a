//! Inputs and assertions that the tests of several manifolds share.

use tangentia_geometry::{
    DifferentiatedRetraction, EuclideanHessian, Frames, InverseRetraction, InverseTransport,
    Manifold, Random, Retraction, Seeded, Site, Step, TransportBetween, Vector,
};
use tangentia_linalg::{Matrix, Real, Scalar};

pub(crate) fn column<T: Scalar>(entries: &[T]) -> Matrix<T> {
    Matrix::from_column_major(entries.len(), 1, entries.to_vec())
}

pub(crate) fn site<T: Scalar, M, const N: usize, const P: usize>(
    manifold: &M,
    rows: [[T; P]; N],
) -> M::Site
where
    M: Manifold<Point = Matrix<T>>,
{
    manifold.locate(Matrix::from_rows(&rows)).unwrap()
}

#[track_caller]
pub(crate) fn assert_near<T: Scalar>(found: &Matrix<T>, expected: &Matrix<T>, tolerance: f64) {
    let error = (found - expected).norm().to_f64();
    assert!(error <= tolerance, "{found} is {error:e} from {expected}");
}

#[track_caller]
pub(crate) fn assert_relative(found: f64, expected: f64, tolerance: f64) {
    let error = (found / expected - 1.0).abs();
    assert!(
        error <= tolerance,
        "{found:e} is not {expected:e}: off by {error:e}"
    );
}

pub(crate) fn random_site<M: Random>(manifold: &M, seed: u64) -> M::Site {
    let point = manifold.random_point(&mut Seeded::new(seed));
    manifold.locate(point).unwrap()
}

pub(crate) fn random_step<M: Random>(manifold: &M, x: &M::Site, length: f64) -> M::Tangent {
    let mut vector = manifold.random_tangent(x, &mut Seeded::new(99));
    vector.scale(M::Real::from_f64(length));
    vector
}

pub(crate) fn retracted<M: Retraction>(manifold: &M, x: &M::Site, vector: &M::Tangent) -> M::Site {
    let mut y = x.clone();
    manifold.retract(x, vector, &mut y).unwrap();
    y
}

/// Runs every map along a short and a long step between fresh clones of a site, and checks that
/// the inverse retraction between them leaves the factors of the step alone.
pub(crate) fn assert_no_map_allocates<M>(m: &M, gradient: &M::Gradient)
where
    M: Random + Frames + EuclideanHessian + TransportBetween,
    M: DifferentiatedRetraction + InverseRetraction + InverseTransport,
{
    let site = random_site(m, 1);
    for length in [0.01, 0.9] {
        let (x, mut y) = (site.clone(), site.clone());
        let step = random_step(m, &x, length);
        let (mut u, mut v, mut w) = (step.clone(), step.clone(), step.clone());
        let mut coordinates = vec![M::Real::ZERO; m.dimension()];
        let mut velocity = m.zero_velocity();
        let allocations = allocation_counter::measure(|| {
            m.retract(&x, &step, &mut y).unwrap();
            let along = Step::new(&x, &step, &y);
            m.differentiate(along, &mut u);
            m.transport(along, &mut u);
            m.inverse_retract(&x, &y, &mut w).unwrap();
            m.inverse_retract(&y, &y, &mut w).unwrap();
            m.transport_between(&y, &x, &mut w);
            m.inverse_transport(along, &mut w).unwrap();
            m.coordinates(&y, &w, &mut coordinates);
            m.combine(&y, &coordinates, &mut w);
            m.velocity(&x, &step, &mut velocity);
            m.riemannian_gradient(&y, gradient, &mut w);
            m.riemannian_hessian(&x, gradient, gradient, &step, &mut w);
            m.differentiate(along, &mut v);
            m.transport(along, &mut v);
        });
        assert_eq!(allocations.count_total, 0);
        v.add_scaled(-M::Real::ONE, &u);
        assert_eq!(v.norm(), M::Real::ZERO);
    }
}

/// Takes 10⁵ steps, each of them halfway home plus noise, and checks the defect at the end.
pub(crate) fn assert_long_walk_stays_on<M: Random + InverseRetraction>(m: &M) {
    let home = random_site(m, 2);
    let (mut x, mut y) = (home.clone(), home.clone());
    let (mut source, mut step) = (Seeded::new(3), m.zero_tangent());
    for _ in 0..100_000 {
        m.inverse_retract(&x, &home, &mut step).unwrap();
        step.scale(M::Real::from_f64(0.5));
        step.add_scaled(M::Real::from_f64(0.05), &m.random_tangent(&x, &mut source));
        m.retract(&x, &step, &mut y).unwrap();
        std::mem::swap(&mut x, &mut y);
    }
    let defect = m.defect(x.point()).unwrap() / M::Real::EPSILON;
    assert!(defect.to_f64() <= 8.0, "the defect is {defect} ε");
}

/// A step of any length gives a member and finite transports, or an error.
pub(crate) fn assert_extreme_steps_are_safe<M>(m: &M)
where
    M: Random + DifferentiatedRetraction + InverseTransport,
{
    let x = random_site(m, 4);
    let mut y = x.clone();
    for length in [f64::NAN, f64::INFINITY] {
        assert!(m.retract(&x, &random_step(m, &x, length), &mut y).is_err());
    }
    let powers = [
        308, 160, 38, 20, 12, 8, 5, 3, 2, 1, 0, -20, -44, -160, -310, -323, -400,
    ];
    for power in powers {
        let step = random_step(m, &x, 10f64.powf(f64::from(power)));
        if let Err(error) = m.retract(&x, &step, &mut y) {
            assert!(power > 0, "1e{power}: {error}");
            continue;
        }
        let defect = m.defect(y.point()).unwrap() / M::Real::EPSILON;
        assert!(
            defect.to_f64() <= 16.0,
            "1e{power}: the defect is {defect} ε"
        );
        assert!(m.locate(y.point().clone()).is_ok(), "1e{power}");
        for map in [M::transport, M::differentiate] {
            let mut vector = m.random_tangent(&x, &mut Seeded::new(5));
            map(m, Step::new(&x, &step, &y), &mut vector);
            assert!(vector.norm().is_finite(), "1e{power}");
        }
    }
}
