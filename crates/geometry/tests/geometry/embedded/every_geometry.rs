//! Sizes, drift, extreme steps, continuity of frames, allocation and memory.

use tangentia_geometry::retraction::{Cayley, Exponential, Polar};
use tangentia_geometry::transport::{Differentiated, Parallel};
use tangentia_geometry::*;
use tangentia_linalg::{Complex, Matrix, Real, Scalar};

use crate::support::*;

type C = Complex<f64>;

#[test]
fn impossible_sizes_are_refused() {
    let refused = |result: Option<Error>| matches!(result, Some(Error::InvalidSize { .. }));
    for (n, p) in [(0, 0), (0, 1), (1, 0), (usize::MAX, 2), (usize::MAX / 4, 1)] {
        assert!(refused(Euclidean::<f64>::new(n, p).err()));
        assert!(refused(Oblique::<f64>::new(n, p).err()));
    }
    for (n, p) in [(0, 0), (1, 0), (4, 6), (usize::MAX, 2)] {
        assert!(refused(Stiefel::<f64>::new(n, p).err()));
        assert!(refused(Grassmann::<f64>::new(n, p).err()));
        assert!(refused(Elliptope::<f64>::new(n, p).err()));
    }
    assert!(refused(Sphere::<f64>::new(0).err()));
}

#[test]
fn a_manifold_of_dimension_zero_has_a_zero_gradient_and_an_empty_frame() {
    fn check<M>(m: M)
    where
        M: Random + Frames + Retraction + EuclideanGradient<Real = f64, Gradient = Matrix<f64>>,
    {
        let (x, mut vector, mut euclidean) =
            (random_site(&m, 1), m.zero_tangent(), m.zero_gradient());
        assert_eq!(m.dimension(), 0);
        euclidean.fill(3.0);
        let scale = m.riemannian_gradient(&x, &euclidean, &mut vector);
        assert!(vector.norm() <= 4.0 * f64::EPSILON * scale);
        m.coordinates(&x, &vector, &mut []);
        m.combine(&x, &[], &mut vector);
        assert_eq!(vector.norm(), 0.0);
        assert!(m.defect(retracted(&m, &x, &vector).point()).unwrap() <= 4.0 * f64::EPSILON);
    }
    check(Sphere::new(1).unwrap());
    check(Oblique::new(1, 3).unwrap());
    check(Elliptope::new(3, 1).unwrap());
    check(Stiefel::new(1, 1).unwrap());
    check(Grassmann::new(3, 3).unwrap());
}

#[test]
fn geometries_are_small_values_that_threads_can_share() {
    fn check<M: Clone + std::fmt::Debug + Send + Sync>(_: M) {
        assert!(size_of::<M>() <= 2 * size_of::<usize>());
    }
    check(Euclidean::<C>::new(2, 2).unwrap());
    check(Sphere::<C>::new(2).unwrap());
    check(Stiefel::<C>::new(2, 2).unwrap());
}

/// Calls `$check` with each retraction of each manifold, and between them each transport.
macro_rules! for_each_retraction {
    ($check:expr, $scalar:ty, $n:expr, $p:expr) => {
        let oblique = Oblique::<$scalar>::new($n, $p).unwrap();
        $check(&oblique.with_transport(Differentiated));
        $check(
            &oblique
                .with_retraction(Exponential)
                .with_transport(Parallel),
        );
        let stiefel = Stiefel::<$scalar>::new($n, $p).unwrap();
        $check(&stiefel.with_transport(Differentiated));
        $check(&stiefel.with_retraction(Polar));
        $check(&stiefel.with_retraction(Cayley));
        let grassmann = Grassmann::<$scalar>::new($n, $p).unwrap();
        $check(&grassmann);
        $check(&grassmann.with_retraction(Polar).with_transport(Parallel));
        $check(
            &grassmann
                .with_retraction(Exponential)
                .with_transport(Parallel),
        );
    };
}

/// The one retraction that has no inverse.
fn stiefel_geodesics<T: Scalar>(n: usize, p: usize) -> Stiefel<T, Exponential, Parallel> {
    Stiefel::new(n, p)
        .unwrap()
        .with_retraction(Exponential)
        .with_transport(Parallel)
}

#[test]
fn a_hundred_thousand_steps_stay_on_the_manifold() {
    fn check<M: Retraction + Random<Real = f32, Tangent = Matrix<f32>>>(m: &M) {
        let mut x = random_site(m, 2);
        let (mut y, mut step, mut source) = (x.clone(), m.zero_tangent(), Seeded::new(3));
        for _ in 0..100_000 {
            step.as_mut_slice()
                .fill_with(|| 0.1 * (source.uniform() as f32 - 0.5));
            m.project(&x, &mut step);
            m.retract(&x, &step, &mut y).unwrap();
            std::mem::swap(&mut x, &mut y);
        }
        assert!(m.defect(x.point()).unwrap() <= 4.0 * f32::EPSILON);
    }
    for_each_retraction!(check, f32, 3, 2);
    check(&stiefel_geodesics(3, 2));
    check(&Elliptope::new(3, 2).unwrap());
}

#[test]
fn huge_tiny_and_non_finite_steps_give_a_member_or_an_error() {
    for (n, p) in [(5, 3), (6, 1), (3, 2)] {
        for_each_retraction!(assert_extreme_steps_are_safe, f32, n, p);
        for_each_retraction!(assert_extreme_steps_are_safe, C, n, p);
        assert_extreme_steps_are_safe(&stiefel_geodesics::<f32>(n, p));
        assert_extreme_steps_are_safe(&stiefel_geodesics::<C>(n, p));
        assert_extreme_steps_are_safe(
            &Elliptope::<C>::new(n, p)
                .unwrap()
                .with_transport(Differentiated),
        );
    }
}

/// Each of the maps that every one of these geometries has, once.
fn visit<M>(
    m: &M,
    [x, y]: &mut [M::Site; 2],
    [step, v]: &mut [M::Tangent; 2],
    reals: &mut [M::Real],
) where
    M: Frames + Exp + DifferentiatedRetraction + InverseTransport + TransportBetween,
{
    m.exp(x, step, y).unwrap();
    m.retract(x, step, y).unwrap();
    m.differentiate(Step::new(x, step, y), v);
    m.transport_between(y, x, v);
    m.transport(Step::new(x, step, y), v);
    m.coordinates(y, v, reals);
    m.combine(y, reals, v);
    m.inverse_transport(Step::new(x, step, y), v).unwrap();
}

/// The most bytes held while making a site and its clone, and the allocations in [`visit`].
fn footprint<M>(m: &M, length: f64) -> (u64, u64)
where
    M: Random + Frames + Exp + DifferentiatedRetraction + InverseTransport + TransportBetween,
{
    let mut sites = None;
    let memory = allocation_counter::measure(|| {
        let x = random_site(m, 5);
        sites = Some([x.clone(), x]);
    });
    let mut sites = sites.unwrap();
    sites.swap(0, 1);
    let step = random_step(m, &sites[0], length);
    let (mut vectors, mut reals) = ([step.clone(), step], vec![M::Real::ZERO; m.dimension()]);
    let during = allocation_counter::measure(|| visit(m, &mut sites, &mut vectors, &mut reals));
    (memory.bytes_max, during.count_total)
}

#[test]
fn no_map_allocates() {
    fn check<M>(m: &M)
    where
        M: Random + Frames + Exp + EuclideanHessian + TransportBetween,
        M: DifferentiatedRetraction + InverseRetraction + InverseTransport,
    {
        assert_no_map_allocates(m, &m.zero_gradient());
        assert_eq!(footprint(m, 50.0).1, 0);
    }
    for (n, p) in [(12, 8), (90, 40)] {
        for_each_retraction!(check, C, n, p);
        assert_eq!(footprint(&stiefel_geodesics::<C>(n, p), 5.0).1, 0);
    }
    check(&Euclidean::<C>::new(3, 2).unwrap());
    let elliptope = Elliptope::<C>::new(9, 4)
        .unwrap()
        .with_transport(Differentiated);
    assert_eq!(footprint(&elliptope, 1.0).1, 0);
}

#[test]
fn log_and_distance_on_grassmann_do_not_allocate() {
    let grassmann = Grassmann::<C>::new(12, 5).unwrap();
    let (x, y) = (
        random_site(&grassmann, 6).clone(),
        random_site(&grassmann, 7),
    );
    let mut log = grassmann.zero_tangent();
    let allocations = allocation_counter::measure(|| {
        grassmann.log(&x, &y, &mut log).unwrap();
        assert!((grassmann.distance(&x, &y).unwrap() - log.norm()).abs() <= 1e-14);
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_site_of_100_000_by_10_holds_about_four_such_matrices() {
    let (n, p) = (100_000, 10);
    let matrix = (n * p * size_of::<f32>()) as u64;
    let stiefel = footprint(&Stiefel::<f32>::new(n, p).unwrap(), 1.0);
    let grassmann = footprint(&Grassmann::<f32>::new(n, p).unwrap(), 1.0);
    for (two_sites, allocations) in [stiefel, grassmann] {
        assert!(two_sites <= 9 * matrix, "{two_sites}");
        assert_eq!(allocations, 0);
    }
}

/// Walks 30 radians in steps of 0.01, and counts how often a vector of fixed coordinates jumps, and
/// how often the first entry of the point, which is a pivot, changes its sign.
fn jumps_and_crossings<T: Scalar<Real = f64>, M>(m: &M) -> (usize, usize)
where
    M: Random<Real = f64, Point = Matrix<T>, Tangent = Matrix<T>> + Frames + Retraction,
{
    let (mut x, mut source) = (random_site(m, 8), Seeded::new(9));
    let fixed = vec![1.0 / Real::sqrt(m.dimension() as f64); m.dimension()];
    let (mut before, mut after) = (m.zero_tangent(), m.zero_tangent());
    let (mut jumps, mut crossings) = (0, 0);
    for _ in 0..3000 {
        // Noise, and a pull that keeps the pivot near zero.
        let mut step = m.random_tangent(&x, &mut source);
        step[(0, 0)] -= x.point()[(0, 0)].scale(20.0);
        m.project(&x, &mut step);
        step.scale(0.01 / step.norm());
        m.combine(&x, &fixed, &mut before);
        let y = retracted(m, &x, &step);
        m.combine(&y, &fixed, &mut after);
        jumps += usize::from((&after - &before).norm() > 0.1);
        crossings += usize::from(x.point()[(0, 0)].re() * y.point()[(0, 0)].re() < 0.0);
        x = y;
    }
    (jumps, crossings)
}

#[test]
fn frames_do_not_jump_where_a_pivot_crosses_zero() {
    for (jumps, crossings) in [
        jumps_and_crossings(&Sphere::<f64>::new(3).unwrap()),
        jumps_and_crossings(&Elliptope::<f64>::new(5, 3).unwrap()),
        jumps_and_crossings(&Stiefel::<f64>::new(5, 3).unwrap()),
        jumps_and_crossings(&Grassmann::<C>::new(5, 2).unwrap()),
    ] {
        assert!(
            crossings >= 50 && jumps <= 2,
            "{jumps} jumps in {crossings} crossings"
        );
    }
}

#[test]
fn a_site_serves_every_geometry_of_its_manifold() {
    let stiefel = Stiefel::<C>::new(5, 3).unwrap();
    let (x, geodesics) = (random_site(&stiefel, 10), stiefel_geodesics::<C>(5, 3));
    let step = random_step(&stiefel, &x, 1.0);
    let (y, mut moved) = (retracted(&geodesics, &x, &step), step.clone());
    let mut velocity = step.clone();
    geodesics.transport(Step::new(&x, &step, &y), &mut moved);
    geodesics.differentiate(Step::new(&x, &step, &y), &mut velocity);
    assert!((moved - velocity).norm() <= 1e-14);
}
