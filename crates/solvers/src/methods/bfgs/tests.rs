//! What holds of the matrix after each update.

use tangentia_geometry::{Intrinsic, Random, Seeded, Sphere, gaussian_matrix};
use tangentia_linalg::{Cholesky, Matrix};
use tangentia_linesearch::Armijo;

use crate::{Bfgs, Broyden, Objective, Safeguard, Solver, SpectralScaling, from_fn};

const N: usize = 7;

#[derive(Clone, Copy)]
struct Form {
    is_direct: bool,
    largest_phi: f64,
}

/// Every member, form and safeguard, under a search that does not ensure positive curvature.
fn variants() -> impl Iterator<Item = (Bfgs<Armijo>, Form)> {
    let members = [
        Broyden::Bfgs,
        Broyden::Dfp,
        Broyden::Constant(0.4),
        Broyden::Preconvex,
    ];
    let safeguards = [
        Safeguard::Plain,
        Safeguard::Cautious(1e-4),
        Safeguard::LiFukushima(1e-2),
        Safeguard::Powell(0.1),
    ];
    (0..64).map(move |i| {
        let scaling = [SpectralScaling::NONE, SpectralScaling::Equalizing][i / 16 % 2];
        let solver = Bfgs::new()
            .line_search(Armijo::new())
            .initial_length(0.05)
            .member(members[i % 4])
            .safeguard(safeguards[i / 4 % 4])
            .spectral_scaling(scaling)
            .max_iterations(25);
        let form = Form {
            is_direct: i >= 32,
            largest_phi: if i % 4 == 3 { 1e4 } else { 1.0 },
        };
        if i < 32 {
            (solver, form)
        } else {
            (solver.direct(), form)
        }
    })
}

/// The Rayleigh quotient, which is concave about half of the sphere.
fn rayleigh<G>(source: &mut Seeded) -> impl Objective<G, Error: core::fmt::Debug> + use<G>
where
    G: tangentia_geometry::EuclideanGradient<
            Real = f64,
            Point = Matrix<f64>,
            Gradient = Matrix<f64>,
        >,
{
    let mut a = gaussian_matrix::<f64>(N, N, source);
    a.make_hermitian();
    from_fn(move |x: &Matrix<f64>, gradient: &mut Matrix<f64>| {
        gradient.set_product(&a, x);
        x.dot(&*gradient) / 2.0
    })
}

/// Returns whether the pair was one to update by. Its y has been mended, and multiplied by τ.
/// Rounding errors stay in the matrix, so they are measured against the `largest` that it has been.
fn check(matrix: &Matrix<f64>, [s, y]: [&Matrix<f64>; 2], form: Form, largest: &mut f64) -> bool {
    *largest = largest.max(matrix.norm());
    assert!((matrix - matrix.transpose()).norm() <= 1e-12 * *largest);
    let is_updated = s.dot(y) > 0.0;
    let (source, target) = if form.is_direct { (s, y) } else { (y, s) };
    let error = (&(matrix * source) - target).norm() / (*largest * source.norm());
    // The update's terms cancel by φ times the square of this, the secant of the pair's angle.
    let spread = s.norm() * y.norm() / s.dot(y);
    assert!(
        !is_updated || error <= 64.0 * f64::EPSILON * spread * spread * form.largest_phi,
        "{error:e} at {spread:e}"
    );
    is_updated
}

#[test]
fn each_update_meets_the_secant_equation_and_stays_positive_definite() {
    let (mut source, mut counts) = (Seeded::new(1), [0; 2]);
    let sphere = Intrinsic::new(Sphere::<f64>::new(N).unwrap());
    for (solver, form) in variants() {
        let start = sphere.random_point(&mut source);
        let mut run = solver.start(&sphere, rayleigh(&mut source), start).unwrap();
        let mut largest = 1.0;
        while run.step().is_some() {
            let rule = &run.method().rule;
            let matrix = &rule.approximation.operator.matrix;
            assert!(Cholesky::new(matrix).is_ok());
            counts[usize::from(check(
                matrix,
                [&rule.pair.s, &rule.pair.y],
                form,
                &mut largest,
            ))] += 1;
        }
    }
    assert!(
        counts[0] > 10 && counts[1] > 500,
        "skips, updates: {counts:?}"
    );
}

#[test]
fn so_does_each_update_under_a_transport_that_is_not_isometric() {
    let mut source = Seeded::new(2);
    let sphere = Sphere::<f64>::new(N).unwrap();
    for (solver, form) in variants() {
        let start = sphere.random_point(&mut source);
        let mut run = solver
            .ambient()
            .start(&sphere, rayleigh(&mut source), start)
            .unwrap();
        let mut largest = 1.0;
        while run.step().is_some() {
            let (rule, x) = (&run.method().rule, run.point());
            let matrix = &rule.approximation.operator.matrix;
            // The action on the normal space is arbitrary.
            assert!(Cholesky::new(&(matrix + &(x * x.transpose()))).is_ok());
            check(matrix, [&rule.pair.s, &rule.pair.y], form, &mut largest);
        }
    }
}
