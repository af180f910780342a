//! The papers' theorems, on curved manifolds.

use tangentia_geometry::retraction::Exponential;
use tangentia_geometry::transport::Parallel;
use tangentia_geometry::*;
use tangentia_linalg::{HermitianEigen, Matrix};
use tangentia_linesearch::FirstStep;
use tangentia_solvers::*;

use crate::costs::{brockett, ladder, quartic, unitary};
use crate::support::{M, column, flat, path, planar, solve};

type Path = Vec<(M, Record)>;

/// The largest distance between the first iterates of two runs.
fn gap(a: &Path, b: &Path) -> f64 {
    assert!(a.len() > 10 && b.len() > 10);
    let gaps = a.iter().zip(b).take(12).map(|(a, b)| (&a.0 - &b.0).norm());
    gaps.fold(0.0, f64::max)
}

pub fn stiefel() -> (Stiefel<f64>, impl Fn(&M, &mut M) -> f64, M) {
    let geometry = Stiefel::new(6, 3).unwrap();
    (
        geometry,
        brockett(ladder(6), 1.0),
        geometry.random_point(&mut Seeded::new(1)),
    )
}

fn geodesic_sphere() -> (
    Sphere<f64, Exponential, Parallel>,
    impl Fn(&M, &mut M) -> f64,
    M,
) {
    let geometry = Sphere::new(12)
        .unwrap()
        .with_retraction(Exponential)
        .with_transport(Parallel);
    (
        geometry,
        brockett(ladder(12), 0.0),
        geometry.random_point(&mut Seeded::new(2)),
    )
}

#[test]
fn the_direct_and_the_inverse_update_agree_throughout_the_broyden_family() {
    let (geometry, cost, start) = stiefel();
    let geometry = Intrinsic::new(geometry);
    let constants = [0.25, 0.9, 3.0].map(Broyden::Constant);
    for member in [Broyden::Bfgs, Broyden::Dfp, Broyden::Preconvex]
        .into_iter()
        .chain(constants)
    {
        for scaling in [
            SpectralScaling::Constant(1.0),
            SpectralScaling::Equalizing,
            SpectralScaling::Bounded,
        ] {
            let inverse = Bfgs::new().member(member).spectral_scaling(scaling);
            let run = |solver| path(&solver, &geometry, &cost, &start);
            let gap = gap(&run(inverse.clone().direct()), &run(inverse));
            assert!(gap < 1e-9, "{member:?}, {scaling:?}: {gap:e}");
        }
    }
}

/// Qi, Gallivan and Absil (2010), sections 3 and 4.1. The transport is not isometric.
#[test]
fn both_approaches_and_both_forms_of_qi_agree() {
    let (geometry, cost, start) = stiefel();
    let basis = path(&Bfgs::qi(), &geometry, &cost, &start);
    let others = [
        path(&Bfgs::qi().direct(), &geometry, &cost, &start),
        path(&Bfgs::qi().ambient(), &geometry, &cost, &start),
        path(&Bfgs::qi().ambient().direct(), &geometry, &cost, &start),
    ];
    for other in others {
        assert!(gap(&basis, &other) < 1e-9, "{:e}", gap(&basis, &other));
    }
    let congruent = path(&Bfgs::new(), &geometry, &cost, &start);
    assert!(
        gap(
            &congruent,
            &path(&Bfgs::new().ambient(), &geometry, &cost, &start)
        ) < 1e-9
    );
}

/// Seibert, Kleinsteuber and Hüper (2013), below Algorithm 3.
#[test]
fn the_old_and_the_new_space_agree_only_under_an_isometric_transport() {
    let (geometry, cost, start) = geodesic_sphere();
    let new = path(&Bfgs::qi(), &geometry, &cost, &start);
    assert!(
        gap(
            &new,
            &path(&Bfgs::qi().in_old_space(), &geometry, &cost, &start)
        ) < 1e-10
    );

    let (geometry, cost, start) = stiefel();
    let new = path(&Bfgs::qi(), &geometry, &cost, &start);
    assert!(
        gap(
            &new,
            &path(&Bfgs::qi().in_old_space(), &geometry, &cost, &start)
        ) > 1e-3
    );
}

/// Their Proposition 11, for a rotation of the sphere.
#[test]
fn iterates_commute_with_an_isometry() {
    let ((geometry, cost, start), q) = (geodesic_sphere(), unitary::<f64>(12, 7));
    let turned = brockett(&(&q * &ladder::<f64>(12)) * q.transpose(), 0.0);
    let mut images = path(&Bfgs::qi(), &geometry, &cost, &start);
    images.iter_mut().for_each(|(x, _)| *x = &q * &*x);
    assert!(
        gap(
            &images,
            &path(&Bfgs::qi(), &geometry, &turned, &(&q * &start))
        ) < 1e-10
    );
}

/// Their Corollary 12. The positive definite diagonal matrices are isometric to ℝⁿ by the logarithm.
#[test]
fn on_a_flat_manifold_the_iterates_are_those_of_euclidean_bfgs() {
    let (cost, start) = (quartic(5), [1.0, -0.5, 0.3, 0.8, -1.2]);
    let logarithm = |x: &M| Matrix::from_fn(5, 1, |i, _| x[(i, i)].ln());
    let pulled_back = |x: &M, gradient: &mut M| {
        let mut slopes = Matrix::zeros(5, 1);
        let value = cost(&logarithm(x), &mut slopes);
        gradient.fill(0.0);
        (0..5).for_each(|i| gradient[(i, i)] = slopes[(i, 0)] / x[(i, i)]);
        value
    };
    let euclidean = path(&Bfgs::qi(), &flat(5), &cost, &column(&start));
    let (cone, start) = (
        PositiveDefinite::new(5).unwrap(),
        Matrix::from_diagonal(&start.map(f64::exp)),
    );
    let anchored = Bfgs::qi().at_anchor(Matrix::identity(5, 5));
    for mut path in [
        path(&Bfgs::qi(), &cone, &pulled_back, &start),
        path(&anchored, &cone, &pulled_back, &start),
    ] {
        path.iter_mut().for_each(|(x, _)| *x = logarithm(x));
        assert!(gap(&euclidean, &path) < 1e-10);
    }
}

#[test]
fn every_published_method_converges() {
    let (geometry, cost, start) = stiefel();
    let intrinsic = Intrinsic::new(geometry);
    let solutions = [
        solve(&Bfgs::huang(), &intrinsic, &cost, &start),
        solve(
            &Bfgs::huang_wolfe(0.75),
            &Locked::new(intrinsic),
            &cost,
            &start,
        ),
        solve(&Bfgs::qi(), &geometry, &cost, &start),
        solve(&Bfgs::qi().in_old_space(), &geometry, &cost, &start),
        solve(
            &Bfgs::qi().at_anchor(start.clone()),
            &geometry,
            &cost,
            &start,
        ),
        solve(&MemorylessBroyden::sakai_iiduka(), &geometry, &cost, &start),
        solve(
            &ConjugateGradient::sakai_iiduka(Conjugacy::HagerZhang),
            &geometry,
            &cost,
            &start,
        ),
        solve(
            &ConjugateGradient::sakai_iiduka(Conjugacy::DaiYuan),
            &geometry,
            &cost,
            &start,
        ),
        solve(
            &BarzilaiBorwein::iannazzo_porcelli(),
            &geometry,
            &cost,
            &start,
        ),
    ];
    for (i, solution) in solutions.iter().enumerate() {
        assert!(
            solution.is_converged() && (solution.cost - 5.0).abs() < 1e-12,
            "{i}: {solution}"
        );
    }
}

/// Sakai and Iiduka (2023), Proposition 4.1, with γ = 1. A restart would pass it trivially, and
/// shows as a slope of exactly −‖g‖².
#[test]
fn memoryless_directions_descend_sufficiently() {
    let (geometry, cost, _) = stiefel();
    let mut source = Seeded::new(3);
    for _ in 0..100 {
        let (bound, share) = (1.0 + source.uniform(), source.uniform());
        let phi = bound * bound * source.uniform();
        let xi = share
            * if phi <= 1.0 {
                1.0
            } else {
                bound / phi.sqrt() - 1.0
            };
        let kappa = (0.75 * (1.0 - xi)).min(1.0 - bound * bound / 4.0);
        let solver = MemorylessBroyden::sakai_iiduka()
            .sizing(Sizing::Constant(1.0))
            .member(Broyden::Constant(phi))
            .modification(xi)
            .max_iterations(15);
        let path = path(
            &solver,
            &geometry,
            &cost,
            &geometry.random_point(&mut source),
        );
        for pair in path.windows(2).skip(1) {
            let ratio = -pair[1].1.slope / pair[0].1.gradient_norm.powi(2);
            assert!(
                ratio >= kappa && (ratio - 1.0).abs() > 1e-12,
                "φ = {phi}, ξ = {xi}: {ratio}"
            );
        }
    }
}

/// Huang, Absil and Gallivan (2016), Theorem 2.
#[test]
fn bfgs_ends_with_unit_steps_at_a_superlinear_rate() {
    let (geometry, cost, start) = geodesic_sphere();
    let least = HermitianEigen::new(&ladder::<f64>(12))
        .unwrap()
        .vectors()
        .block(0, 0, 12, 1)
        .to_matrix();
    let solver = Bfgs::huang().first_step(FirstStep::unit());
    let path = path(&solver.relative_tolerance(1e-13), &geometry, &cost, &start);
    let errors: Vec<f64> = path
        .iter()
        .map(|(x, _)| (x - &least).norm().min((x + &least).norm()))
        .collect();
    let rate = |end: usize| (errors[end] / errors[end - 4]).powf(0.25);
    let last = path.len() - 1;
    assert!(
        path[last - 3..]
            .iter()
            .all(|(_, record)| record.step_size == 1.0),
        "{errors:?}"
    );
    assert!(
        rate(last) < 0.1 && rate(last) < rate(last / 2) / 3.0,
        "{errors:?}"
    );
}

#[test]
fn trust_regions_with_a_forcing_exponent_of_one_end_at_a_quadratic_rate() {
    let (geometry, cost, start) = geodesic_sphere();
    let a = ladder::<f64>(12);
    let objective = from_fn(&cost).with_hessian(|_, v, product| product.set_product(&a, v));
    let solver = TrustRegion::new()
        .forcing(0.1, 1.0)
        .relative_tolerance(1e-14)
        .record_history();
    let history = solver
        .minimize(&geometry, objective, start)
        .unwrap()
        .history;
    let norms: Vec<f64> = history.iter().map(|record| record.gradient_norm).collect();
    let close: Vec<_> = norms.windows(2).filter(|pair| pair[0] < 0.1).collect();
    assert!(
        close.len() >= 2
            && close
                .iter()
                .all(|pair| pair[1] <= (4.0 * pair[0] * pair[0]).max(1e-13)),
        "{norms:?}"
    );
}

/// Huang, Absil and Gallivan (2016), equation (4). On ½x² from 4, a first step of 1 to the point 3
/// has ⟨s, y⟩/⟨s, s⟩ = 1 and began at a gradient of 4. Only an update makes the next step Newton's.
#[test]
fn the_cautious_rule_skips_exactly_below_its_threshold() {
    let ends_at = |threshold| {
        let solver = Bfgs::huang()
            .initial_hessian(Matrix::from_diagonal(&[4.0]))
            .safeguard(Safeguard::Cautious(threshold))
            .first_step(FirstStep::unit())
            .max_iterations(2);
        solve(
            &solver,
            &flat(1),
            &brockett(ladder(1), 0.0),
            &column(&[4.0]),
        )
        .point[(0, 0)]
    };
    assert!(ends_at(0.249).abs() < 1e-15);
    assert!((ends_at(0.251) - 2.25).abs() < 1e-15);
}

/// On the circle, normalisation turns a step s into the angle arctan s, so β = 1 + s². The cost
/// cos θ has the slope −sin θ, and after one update the direction is −s g₊/y.
#[test]
fn the_locking_beta_divides_the_new_gradient_in_the_secant_pair() {
    let circle = Sphere::new(2).unwrap().with_transport(Parallel);
    let (cost, angle) = (planar(|x, _| (x, [1.0, 0.0])), 2.2_f64);
    let solver = Bfgs::huang().locking_beta().max_iterations(2);
    let path = path(
        &solver,
        &circle,
        &cost,
        &column(&[angle.cos(), angle.sin()]),
    );
    let (s, old) = (angle.sin(), -angle.sin());
    let new = -(angle + s.atan()).sin();
    let y = new / (1.0 + s * s) - old;
    assert!((path[2].1.slope + new * new * s / y).abs() < 1e-14);
}
