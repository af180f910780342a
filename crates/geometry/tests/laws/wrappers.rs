//! What the wrappers promise beyond the laws.

use std::cell::Cell;
use std::f64::consts::PI;

use tangentia_geometry::retraction::Exponential;
use tangentia_geometry::transport::{Differentiated, Parallel};
use tangentia_geometry::*;
use tangentia_linalg::Matrix;

type Column = Matrix<f64>;

fn column(entries: &[f64]) -> Column {
    Matrix::from_column_major(entries.len(), 1, entries.to_vec())
}

#[track_caller]
fn assert_close(a: &Column, b: &Column) {
    assert!((a - b).norm() < 1e-14, "{a}\nis not\n{b}");
}

/// A random step of this length: where it begins, its vector, and where it ends.
fn random_step<G: Retraction<Real = f64> + Random>(
    g: &G,
    length: f64,
    source: &mut Seeded,
) -> (G::Site, G::Tangent, G::Site) {
    let x = g.locate(g.random_point(source)).unwrap();
    let mut eta = g.random_tangent(&x, source);
    eta.scale(length);
    let mut y = x.clone();
    g.retract(&x, &eta, &mut y).unwrap();
    (x, eta, y)
}

/// ℝ³, with a made-up differentiated retraction that doubles a vector and turns it about the third
/// axis. It counts its calls.
struct Turning {
    angle: f64,
    calls: Cell<usize>,
}

impl Turning {
    fn locked(angle: f64) -> Locked<Self> {
        let calls = Cell::new(0);
        Locked::new(Self { angle, calls })
    }
}

impl Submanifold for Turning {
    type Scalar = f64;

    fn shape(&self) -> (usize, usize) {
        (3, 1)
    }

    fn degrees_of_freedom(&self) -> usize {
        3
    }

    fn normalize(&self, _: &mut Column) -> Result<(), Error> {
        Ok(())
    }

    fn remove_normal(&self, _: &Column, _: &mut Column) {}
}

impl Isometric for Turning {}

impl DifferentiatedRetraction for Turning {
    fn differentiate(&self, _: Step<'_, Self>, v: &mut Column) {
        self.calls.set(self.calls.get() + 1);
        let (sin, cos) = self.angle.sin_cos();
        let turn = Matrix::from_rows(&[[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]]);
        *v = 2.0 * (&turn * &*v);
    }
}

/// β, and the images of the three axes, along a step in the direction of the first.
fn locked_axes(angle: f64, length: f64) -> (f64, [Column; 3]) {
    let g = Turning::locked(angle);
    let x = g.locate(column(&[0.0; 3])).unwrap();
    let (eta, mut y) = (column(&[length, 0.0, 0.0]), x.clone());
    g.retract(&x, &eta, &mut y).unwrap();
    let step = Step::new(&x, &eta, &y);
    let images = [0, 1, 2].map(|axis| {
        let mut v = Matrix::from_fn(3, 1, |i, _| f64::from(i == axis));
        g.transport(step, &mut v);
        v
    });
    (g.beta(step), images)
}

#[test]
fn two_reflections_are_the_least_rotation_that_locks() {
    for angle in [0.0, 1e-9, 0.3, 2.5] {
        for length in [1e-200, 1.0, 1e200] {
            let ((beta, images), (sin, cos)) = (locked_axes(angle, length), f64::sin_cos(angle));
            assert!((beta - 0.5).abs() < 1e-15);
            assert_close(&images[0], &column(&[cos, sin, 0.0]));
            assert_close(&images[1], &column(&[-sin, cos, 0.0]));
            assert_close(&images[2], &column(&[0.0, 0.0, 1.0]));
        }
    }
}

#[test]
fn a_step_that_is_reversed_still_locks_to_rounding() {
    for angle in [PI, PI - 1e-9, PI - 0.1] {
        let ((_, images), (sin, cos)) = (locked_axes(angle, 1.0), angle.sin_cos());
        assert_close(&images[0], &column(&[cos, sin, 0.0]));
        assert_close(&images[1], &column(&[sin, -cos, 0.0]));
    }
}

#[test]
fn a_zero_step_locks_with_beta_one() {
    let (beta, images) = locked_axes(1.0, 0.0);
    assert_eq!(beta, 1.0);
    assert_eq!(images[1], column(&[0.0, 1.0, 0.0]));
}

#[test]
fn mirrors_are_found_once_for_a_step_and_never_for_a_rejected_trial() {
    let g = Turning::locked(0.3);
    let (x, eta, mut y) = random_step(&g, 1.0, &mut Seeded::new(1));
    for accepted in 1..=2 {
        g.retract(&x, &(2.0 * &eta), &mut y).unwrap();
        g.retract(&x, &eta, &mut y).unwrap();
        assert_eq!(g.base().calls.get(), accepted - 1);
        let (step, mut v) = (Step::new(&x, &eta, &y), eta.clone());
        g.transport(step, &mut v);
        g.transport_step(step, &mut v);
        g.beta(step);
        assert_eq!(g.base().calls.get(), accepted);
    }
}

#[test]
fn scaling_shortens_just_the_vectors_that_the_transport_lengthens() {
    let base = Stiefel::<f64>::new(3, 3)
        .unwrap()
        .with_transport(Differentiated);
    let (scaled, source) = (Scaled::new(base), &mut Seeded::new(2));
    let mut lengthened = 0;
    for _ in 0..50 {
        let (x, eta, y) = random_step(&scaled, 0.5, source);
        let mut v = scaled.random_tangent(&x, source);
        let mut plain = v.clone();
        scaled.transport(Step::new(&x, &eta, &y), &mut v);
        base.transport(Step::new(&x, &eta, &y), &mut plain);
        lengthened += usize::from(plain.norm() > 1.0 + 1e-6);
        assert_close(&v, &((1.0 / plain.norm().max(1.0)) * &plain));
    }
    assert!((1..50).contains(&lengthened), "{lengthened}");
}

#[test]
fn on_the_sphere_the_step_is_carried_as_y_minus_x_over_their_product() {
    let g = ByInverseRetraction::new(Sphere::<f64>::new(5).unwrap());
    let (x, eta, y) = random_step(&g, 0.7, &mut Seeded::new(3));
    let mut image = g.zero_tangent();
    g.transport_step(Step::new(&x, &eta, &y), &mut image);
    let (x, y) = (x.point(), y.point());
    assert_close(&image, &(y - &((1.0 / x.dot(y)) * x)));
}

#[test]
fn a_tiny_step_keeps_its_length_under_the_inverse_retraction() {
    let g = ByInverseRetraction::new(Sphere::<f64>::new(5).unwrap());
    let (x, eta, y) = random_step(&g, 1e-20, &mut Seeded::new(4));
    let mut image = g.zero_tangent();
    g.transport_step(Step::new(&x, &eta, &y), &mut image);
    assert_close(&(1e20 * &image), &(1e20 * &eta));
}

#[test]
fn a_gradient_of_the_base_passes_through_nested_wrappers() {
    let g = Locked::new(Intrinsic::new(Stiefel::<f64>::new(5, 2).unwrap()));
    let (intrinsic, stiefel, source) = (g.base(), g.base().base(), &mut Seeded::new(5));
    let (.., x) = random_step(&g, 1.0, source);
    let euclidean = gaussian_matrix(5, 2, source);
    let middle = Locked::<Intrinsic<Stiefel<f64>>>::base_site(&x);
    let site = Intrinsic::<Stiefel<f64>>::base_site(middle);
    let (mut gradient, mut back) = (stiefel.zero_tangent(), stiefel.zero_tangent());
    stiefel.riemannian_gradient(site, &euclidean, &mut gradient);

    let [mut once, mut twice, mut direct] = [(); 3].map(|()| g.zero_tangent());
    intrinsic.wrap_tangent(middle, &gradient, &mut once);
    g.wrap_tangent(&x, &once, &mut twice);
    g.riemannian_gradient(&x, &euclidean, &mut direct);
    assert_close(&twice, &direct);
    g.unwrap_tangent(&x, &direct, &mut once);
    intrinsic.unwrap_tangent(middle, &once, &mut back);
    assert_close(&back, &gradient);
}

#[test]
fn a_power_refuses_no_factors_and_a_point_with_the_wrong_number_of_parts() {
    let sphere = Sphere::<f64>::new(3).unwrap();
    for count in [0, usize::MAX] {
        assert!(matches!(
            Power::new(sphere, count),
            Err(Error::InvalidSize { .. })
        ));
    }
    // Its dimension is 0, however many parts a point has.
    assert!(Power::new(Sphere::<f64>::new(1).unwrap(), usize::MAX).is_err());
    let (power, point) = (
        Power::new(sphere, 3).unwrap(),
        vec![column(&[1.0, 0.0, 0.0]); 2],
    );
    let error = power.locate(point.clone()).err().unwrap();
    assert_eq!(
        error.to_string(),
        "the point has 2 parts, where the manifold has 3 factors"
    );
    assert_eq!(power.defect(&point), Err(error));
    assert_eq!(power.nearest(&point), Err(error));
}

#[test]
#[should_panic(expected = "one part for each factor")]
fn a_power_does_not_take_a_gradient_with_a_part_missing() {
    let power = Power::new(Sphere::<f64>::new(3).unwrap(), 2).unwrap();
    let (x, mut vector, _) = random_step(&power, 1.0, &mut Seeded::new(7));
    power.riemannian_gradient(&x, &vec![column(&[1.0; 3])], &mut vector);
}

#[test]
fn one_factor_off_its_manifold_puts_the_product_off() {
    let sphere = Sphere::<f64>::new(2).unwrap();
    let (good, bad) = (column(&[1.0, 0.0]), column(&[2.0, 0.0]));
    let g = (sphere, Power::new(sphere, 2).unwrap());
    let point = (good.clone(), vec![good, bad.clone()]);
    assert_eq!(g.defect(&point), sphere.defect(&bad));
    assert!(matches!(g.locate(point), Err(Error::OffManifold { .. })));
}

/// How often a step, with every map along it, allocates.
fn allocations<G>(g: G) -> u64
where
    G: Manifold<Real = f64> + Transport + DifferentiatedRetraction + InverseRetraction,
    G: Random + Frames + TransportBetween + EuclideanHessian + Exp + Log + Distance,
{
    let source = &mut Seeded::new(6);
    let x = g.locate(g.random_point(source)).unwrap();
    let (eta, mut v) = (g.random_tangent(&x, source), g.zero_tangent());
    let (mut y, mut point, gradient) = (x.clone(), g.zero_velocity(), g.zero_gradient());
    let mut coordinates = vec![0.0; g.dimension()];
    let measured = allocation_counter::measure(|| {
        g.retract(&x, &eta, &mut y).unwrap();
        y.copy_point(&mut point);
        let step = Step::new(&x, &eta, &y);
        g.transport_step(step, &mut v);
        g.transport_between(&y, &x, &mut v);
        g.transport(step, &mut v);
        g.inverse_retract(&x, &y, &mut v).unwrap();
        g.differentiate(step, &mut v);
        g.coordinates(&y, &v, &mut coordinates);
        g.combine(&y, &coordinates, &mut v);
        g.project(&y, &mut v);
        g.riemannian_gradient(&x, &gradient, &mut v);
        g.velocity(&x, &eta, &mut point);
        g.riemannian_hessian(&x, &gradient, &gradient, &eta, &mut v);
        g.exp(&x, &eta, &mut y).unwrap();
        g.log(&x, &y, &mut v).unwrap();
        g.distance(&x, &y).unwrap();
    });
    measured.count_total
}

#[test]
fn no_map_of_a_wrapper_allocates() {
    let sphere = Sphere::<f64>::new(4).unwrap();
    let geodesic = sphere.with_retraction(Exponential).with_transport(Parallel);
    let nested = (sphere, Power::new((geodesic, sphere), 3).unwrap());
    assert_eq!(allocations(Locked::new(Intrinsic::new(nested))), 0);
    assert_eq!(
        allocations(Scaled::new(ByInverseRetraction::new(nested))),
        0
    );
}
