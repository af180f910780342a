//! What the line search sees of the cost, and what is recorded of the step that it accepts.

use tangentia_geometry::{EuclideanGradient, Intrinsic, Locked, Random, Seeded, Sphere, Transport};
use tangentia_linesearch::{
    Acceptance, Accepted, Armijo, DoublingHalving, Nonmonotone, Origin, WeakConditions, Wolfe,
    conditions,
};
use tangentia_solvers::*;

use crate::costs::{brockett, ladder};
use crate::support::{Cost, Custom, Line, M, path};
use crate::theory::stiefel;

/// The end slope is worked out here from the two points: on the sphere, the step to y is
/// y/⟨x, y⟩ − x, and the transport projects it.
fn steps_pass_their_tests(solver: &impl Solver<Sphere<f64>>, c1: f64, c2: f64) -> Vec<Acceptance> {
    let (sphere, cost) = (Sphere::new(30).unwrap(), brockett(ladder(30), 0.0));
    let path = path(
        solver,
        &sphere,
        &cost,
        &sphere.random_point(&mut Seeded::new(4)),
    );
    let mut tests = Vec::new();
    for k in 1..path.len() {
        let ((x, before), (y, after)) = (&path[k - 1], &path[k]);
        let (t, value, mut gradient) = (after.step_size, after.cost, y.clone());
        assert_eq!(cost(y, &mut gradient), value);
        gradient.add_scaled(-gradient.dot(y), y);
        let slope = gradient.dot(&(&((1.0 / x.dot(y)) * y) - x)) / t;
        let origin =
            &Origin::new(before.cost, after.slope).with_direction_norm(after.step_length / t);
        let recent = path[k.saturating_sub(10)..k]
            .iter()
            .map(|(_, record)| record.cost);
        let ties = (value - before.cost).abs() < 1e-13;
        let Verdict::Search(test) = after.verdict else {
            panic!("{after:?}")
        };
        let holds = match test {
            Acceptance::Armijo => conditions::armijo(origin, t, value, c1),
            Acceptance::Nonmonotone => {
                conditions::nonmonotone(origin, t, value, c1, recent.fold(0.0, f64::max))
            }
            Acceptance::Wolfe => conditions::wolfe(origin, t, value, slope, c1, c2),
            Acceptance::StrongWolfe => conditions::strong_wolfe(origin, t, value, slope, c1, c2),
            Acceptance::WeakFirst => conditions::weak_first(origin, value, c1),
            Acceptance::WeakSecond => conditions::weak_second(origin, value, c2),
            // The slope computed here is good to a few digits only, so short is the step.
            Acceptance::RoundingSlope if c1.max(c2) > 1.0 => {
                let estimate = 1.01 * t * (after.slope + slope) / 2.0;
                let zero =
                    &Origin::new(0.0, after.slope).with_direction_norm(origin.direction_norm());
                ties && (conditions::weak_first(zero, estimate, c1)
                    || conditions::weak_second(zero, estimate, c2))
            }
            Acceptance::RoundingSlope => ties && slope <= (2.0 * c1 - 1.01) * after.slope,
            Acceptance::NonmonotoneSlope => {
                ties && !conditions::rounding_slope(origin, slope, 0.01)
            }
            _ => false,
        };
        assert!(holds, "{after:?} with the end slope {slope:e}");
        tests.push(test);
    }
    tests
}

#[test]
fn each_step_passes_the_test_that_is_recorded_for_it() {
    let solver = || Lbfgs::new().relative_tolerance(1e-10);
    let weak = |chi1, chi2| solver().line_search(WeakConditions::new().constants(chi1, chi2));
    let spectral = BarzilaiBorwein::iannazzo_porcelli().relative_tolerance(1e-10);
    let seen = [
        steps_pass_their_tests(
            &solver().line_search(Armijo::new().sufficient_decrease(0.3)),
            0.3,
            0.0,
        ),
        steps_pass_their_tests(
            &solver().line_search(Wolfe::weak().constants(0.1, 0.3)),
            0.1,
            0.3,
        ),
        steps_pass_their_tests(
            &solver().line_search(Wolfe::strong().constants(0.01, 0.1)),
            0.01,
            0.1,
        ),
        steps_pass_their_tests(&solver().line_search(DoublingHalving::new()), 0.5, 0.0),
        steps_pass_their_tests(&weak(0.01, 1e3), 0.01, 1e3),
        steps_pass_their_tests(&weak(1e3, 1e-3), 1e3, 1e-3),
        steps_pass_their_tests(
            &spectral.line_search(Nonmonotone::new().memory(10)),
            1e-4,
            0.0,
        ),
    ]
    .concat();
    use Acceptance as A;
    for test in [
        A::Armijo,
        A::Nonmonotone,
        A::Wolfe,
        A::StrongWolfe,
        A::WeakFirst,
        A::WeakSecond,
        A::RoundingSlope,
    ] {
        assert!(seen.contains(&test), "{test} accepted no step");
    }
}

/// Takes a step of length 0.7, and records `Custom` only if the slope there is the derivative.
fn differencing(h: &mut Line<'_>, origin: &Origin) -> Option<Accepted> {
    let t = 0.7 / origin.direction_norm();
    let difference = (h.value(1.00001 * t).ok()? - h.value(0.99999 * t).ok()?) / (2e-5 * t);
    let value = h.value(t).ok()?;
    let error = (h.slope(t).ok()? - difference) / origin.slope();
    let test = if error.abs() < 1e-8 {
        Acceptance::Custom
    } else {
        Acceptance::Unconditional
    };
    Some(Accepted::new(t, value, test))
}

#[test]
fn the_differentiated_retraction_and_a_locking_transport_give_exact_slopes() {
    fn is_exact<G: Transport + EuclideanGradient<Point = M>>(
        search: impl Search<G>,
        geometry: &G,
        cost: Cost<'_, G>,
        start: &M,
    ) -> bool {
        let solver = SteepestDescent::new().line_search(search).max_iterations(3);
        let path = path(&solver, geometry, cost, start);
        path.len() == 4
            && path[1..]
                .iter()
                .all(|(_, r)| r.verdict == Verdict::Search(Acceptance::Custom))
    }
    let (geometry, cost, start) = stiefel();
    let locked = Locked::new(Intrinsic::new(geometry));
    assert!(is_exact(
        DifferentiatedSlope(Custom(differencing)),
        &geometry,
        &cost,
        &start
    ));
    assert!(is_exact(
        LockedSlope(Custom(differencing)),
        &locked,
        &cost,
        &start
    ));
    assert!(!is_exact(Custom(differencing), &geometry, &cost, &start));
}
