//! Packing, generalised Procrustes and the mean on any manifold.

use tangentia_geometry::{
    Distance, Euclidean, Exp, Grassmann, LinearTransport, Log, Manifold, Oblique, Power, Random,
    Rotations, Seeded, Site, Sphere, Vector, gaussian_matrix,
};
use tangentia_linalg::Matrix;
use tangentia_problems::*;
use tangentia_solvers::{WithHessian, check_gradient};

use crate::support::*;

#[test]
fn the_derivatives_are_right() {
    let random = &mut Seeded::new(1);
    assert_derivatives(
        &Oblique::new(3, 7).unwrap(),
        WithHessian(PackingCost::new(0.2).unwrap()),
    );
    let clouds: Vec<_> = (0..4)
        .map(|_| gaussian_matrix::<f64>(3, 5, random))
        .collect();
    let geometry = (
        Power::new(Rotations::new(3).unwrap(), 4).unwrap(),
        Euclidean::new(3, 5).unwrap(),
    );
    assert_derivatives(&geometry, WithHessian(AlignmentCost::new(&clouds).unwrap()));

    let sphere = Sphere::<f64>::new(4).unwrap();
    let [start, points @ ..] = [(); 4].map(|()| sphere.random_point(random));
    let mut cost = FrechetCost::new(&sphere, &points, Some(&[1.0, 2.0, 3.0])).unwrap();
    assert!(
        check_gradient(&sphere, &mut cost, start.clone(), random)
            .unwrap()
            .is_correct()
    );
    assert_no_allocation(&sphere, cost, start);
}

#[test]
fn twelve_points_form_the_icosahedron() {
    for seed in 0..5 {
        let packing = pack_sphere_with::<f64>(3, 12, None, Options::new().seed(seed)).unwrap();
        assert!(packing.report.is_converged(), "{}", packing.report);
        assert!(
            (packing.least_angle - 2f64.atan()).abs() < 1e-8,
            "{}",
            packing.least_angle
        );
        // Each vertex has five neighbours, five opposite those, and an antipode.
        let gram = packing.points.transpose() * &packing.points;
        let count = |cosine: f64| {
            gram.as_slice()
                .iter()
                .filter(|&&g| (g - cosine).abs() < 1e-7)
                .count()
        };
        assert_eq!(
            [count(0.2f64.sqrt()), count(-0.2f64.sqrt()), count(-1.0)],
            [60, 60, 12]
        );
    }
    let single = pack_sphere::<f32>(3, 12).unwrap();
    assert!(single.report.is_converged() && (single.least_angle - 2f64.atan()).abs() < 1e-4);
}

#[test]
fn other_known_packings_are_met_to_within_the_smoothing() {
    // A pair, a heptagon, a simplex, the square antiprism and the snub cube.
    for (dimension, count, degrees) in [
        (3, 2, 180.0),
        (2, 7, 360.0 / 7.0),
        (5, 6, 101.537),
        (3, 8, 74.858),
        (3, 24, 43.691),
    ] {
        let packing = pack_sphere::<f64>(dimension, count).unwrap();
        assert!(packing.report.is_converged(), "{}", packing.report);
        assert!(
            (packing.least_angle.to_degrees() - degrees).abs() < 0.05,
            "{count}: {}",
            packing.least_angle.to_degrees()
        );
    }
}

#[test]
fn moved_and_turned_copies_give_back_their_shape() {
    let (random, group) = (&mut Seeded::new(2), Rotations::<f64>::new(3).unwrap());
    let shape = gaussian_matrix::<f64>(3, 20, random);
    let ones = Matrix::from_fn(1, 20, |_, _| 1.0);
    for (noise, scale) in [(0.0, 1.0), (0.3, 1.0), (0.3, 1e-150), (0.3, 1e150)] {
        let mut copy = || {
            let moved =
                group.random_point(random) * &shape + gaussian_matrix::<f64>(3, 1, random) * &ones;
            scale * (moved + noise * gaussian_matrix::<f64>(3, 20, random))
        };
        let clouds: Vec<_> = (0..30).map(|_| copy()).collect();
        let found = generalized_procrustes(&clouds).unwrap();
        assert!(found.report.is_converged(), "{}", found.report);
        let mut squares = 0.0;
        for (i, (cloud, rotation)) in clouds.iter().zip(&found.rotations).enumerate() {
            let centred = (cloud - found.centroids.block(0, i, 3, 1) * &ones) / scale;
            squares += (rotation * &found.shape / scale - &centred).norm().powi(2);
            // No other rotation fits the shape to this cloud better.
            let best = group
                .nearest(&(centred * found.shape.transpose() / scale))
                .unwrap();
            assert!((best - rotation).norm() < 1e-8);
        }
        assert!((squares / 60.0 - found.report.cost / scale / scale).abs() < 1e-12);
        // The residuals have the noise's variance in each direction that the fit does not take up.
        let freedom = 30.0 * 57.0 - 57.0 - 29.0 * 3.0;
        assert!(((squares / freedom).sqrt() - noise).abs() <= 0.05 * noise + 1e-14);
    }
}

/// Points in opposite pairs about a centre, and so with that centre as their mean.
fn assert_mean_of_pairs<G: Log + Exp + Distance + Random + LinearTransport<Real = f64>>(
    geometry: &G,
) {
    let random = &mut Seeded::new(3);
    let centre = geometry.locate(geometry.random_point(random)).unwrap();
    let (mut points, mut end) = (Vec::new(), centre.clone());
    for _ in 0..6 {
        let mut vector = geometry.random_tangent(&centre, random);
        for factor in [0.6, -1.0] {
            vector.scale(factor);
            geometry.exp(&centre, &vector, &mut end).unwrap();
            points.push(end.point().clone());
        }
    }
    let mean = frechet_mean(geometry, &points).unwrap();
    assert!(
        mean.report.is_converged() && (mean.report.cost - 0.18).abs() < 1e-14,
        "{}",
        mean.report
    );
    assert!(
        geometry
            .distance(&centre, &geometry.locate(mean.point).unwrap())
            .unwrap()
            < 1e-10
    );
}

#[test]
fn symmetric_points_have_their_centre_as_mean() {
    assert_mean_of_pairs(&Rotations::<f64>::new(3).unwrap());
    assert_mean_of_pairs(&Sphere::<f64>::new(5).unwrap());
    assert_mean_of_pairs(&Grassmann::<f64>::new(6, 2).unwrap());
}

#[test]
fn on_a_circle_every_solver_finds_the_weighted_mean_of_the_angles() {
    let at = |angle: f64| Matrix::from_rows(&[[angle.cos()], [angle.sin()]]);
    let (circle, points) = (Sphere::new(2).unwrap(), [0.1, 0.5, 1.7].map(at));
    for &method in Method::ALL {
        let mean = frechet_mean_with(
            &circle,
            &points,
            Some(&[1.0, 2.0, 1.0]),
            Options::new().solver(method),
        )
        .unwrap();
        assert!((mean.point - at(0.7)).norm() < 1e-10, "{method}");
    }
    let error = frechet_mean(&circle, &[at(0.0), 2.0 * at(1.0)]).unwrap_err();
    assert!(matches!(error, Error::InvalidPoint { index: 1, .. }));
}
