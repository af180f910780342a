//! The predicates at their boundaries, and Byrd and Nocedal's implications between them.

use tangentia_linesearch::conditions::*;
use tangentia_linesearch::{Acceptance, Origin};

use crate::support::{Kind, WOLFE, origin_of};

#[test]
fn each_predicate_holds_up_to_its_boundary_and_never_for_nan() {
    let o = &Origin::new(10.0, -4.0)
        .with_direction_norm(2.0)
        .with_noise(0.5);
    type Predicate<'a> = &'a dyn Fn(f64) -> bool;
    let boundaries: [(Predicate, f64, f64); 14] = [
        (&|v| armijo(o, 2.0, v, 0.25), 8.0, 8.01),
        (&|v| nonmonotone(o, 2.0, v, 0.25, 15.0), 13.0, 13.01),
        (&|s| curvature(o, s, 0.5), -2.0, -2.01),
        (&|s| strong_curvature(o, s, 0.5), -2.0, -2.01),
        (&|s| wolfe(o, 2.0, 8.0, s, 0.25, 0.5), 9.0, -2.01),
        (&|v| wolfe(o, 2.0, v, 0.0, 0.25, 0.5), 8.0, 8.01),
        (&|s| strong_wolfe(o, 2.0, 8.0, s, 0.25, 0.5), 2.0, 2.01),
        (&|v| strong_wolfe(o, 2.0, v, 0.0, 0.25, 0.5), 8.0, 8.01),
        (&|v| weak_first(o, v, 0.75), 7.0, 7.01),
        (&|v| weak_second(o, v, 0.25), 9.0, 9.01),
        (&|v| within_noise(o, v), 10.5, 10.51),
        (&|v| within_noise(o, v), 9.5, 9.49),
        (&|s| rounding_slope(o, s, 0.25), 2.0, 2.01),
        (&|s| nonmonotone_slope(o, 2.0, s, 0.25, 3.0), 5.0, 5.01),
    ];
    for (row, (holds, inside, outside)) in boundaries.into_iter().enumerate() {
        assert!(
            holds(inside) && !holds(outside) && !holds(f64::NAN),
            "row {row}"
        );
    }
}

/// Calls `check` on lines through f(x) = x²/2 + cos 3x, whose f′ has the Lipschitz constant 10.
fn for_lines(check: impl Fn(&dyn Fn(f64) -> (f64, f64), &Origin)) {
    let f = |x: f64| (0.5 * x * x + (3.0 * x).cos(), x - 3.0 * (3.0 * x).sin());
    for x in (1..60).map(|k| 0.17 * f64::from(k)) {
        for norm in [1e-3, 0.1, 1.0, 7.0, 1e3] {
            let eta = -norm * f(x).1.signum();
            let h = |t: f64| (f(x + t * eta).0, eta * f(x + t * eta).1);
            check(&h, &origin_of(&h).with_direction_norm(norm));
        }
    }
}

const LIPSCHITZ: f64 = 10.0;

/// A unit step gives (2) with χ₂ = c. A rejected step exceeds 2(1 − c)|h′(0)|/(L‖η‖²), and the
/// next is at least ϱ₁ times as long, which gives (1) with χ₁ = 2c(1 − c)ϱ₁/L.
#[test]
fn armijo_steps_satisfy_a_weak_condition_with_the_constants_of_a_lipschitz_bound() {
    for (kind, c, rho1) in [
        (Kind::Interpolating, 1e-4, 0.1),
        (Kind::Interpolating, 0.4, 0.1),
        (Kind::Halving, 0.4, 0.5),
        (Kind::Doubling, 0.5, 0.5),
    ] {
        for_lines(|h, origin| {
            let found = kind.run_with((c, c), h, origin).accepted();
            let chi1 = 2.0 * c * (1.0 - c) * rho1 / LIPSCHITZ;
            if found.step >= 1.0 {
                assert!(weak_second(origin, found.value, c));
            } else {
                assert!(weak_first(origin, found.value, chi1));
            }
        });
    }
}

/// The curvature condition forces t ≥ (1 − c₂)|h′(0)|/(L‖η‖²), so χ₁ = c₁(1 − c₂)/L.
#[test]
fn wolfe_steps_satisfy_the_first_weak_condition_with_the_constant_of_a_lipschitz_bound() {
    for &kind in WOLFE {
        for (c1, c2) in [(1e-4, 0.9), (0.3, 0.4), (0.01, 0.05), (0.7, 0.8)] {
            for_lines(|h, origin| {
                let found = kind.run_with((c1, c2), h, origin).accepted();
                assert!(matches!(
                    found.test,
                    Acceptance::Wolfe | Acceptance::StrongWolfe
                ));
                assert!(weak_first(origin, found.value, c1 * (1.0 - c2) / LIPSCHITZ));
            });
        }
    }
}
