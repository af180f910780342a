//! The slope test, where differences of values are noise.

use tangentia_linesearch::*;

use crate::support::{ALL, BACKTRACKING, Curve, Kind, Run, WOLFE, origin_of, run};

/// A parabola with its minimiser at 1, far below the rounding of its value, which is off by `error`.
fn drowned(error: f64) -> impl Fn(f64) -> (f64, f64) {
    move |t| (if t == 0.0 { 1.0 } else { 1.0 + error }, 1e-30 * (t - 1.0))
}

#[test]
fn a_decrease_that_is_noise_does_not_accept_a_long_step() {
    let h = drowned(-4.0 * f64::EPSILON);
    for kind in ALL {
        let found = kind
            .run(&h, &origin_of(&h).with_first_step(50.0))
            .accepted();
        assert_eq!(found.test, Acceptance::RoundingSlope);
        let least = if kind == Kind::Doubling {
            0.5
        } else {
            1.0 - 1e-12
        };
        assert!(
            (least..1.0 + 1e-12).contains(&found.step),
            "{kind:?}: {found:?}"
        );
    }
}

#[test]
fn a_rise_that_is_noise_does_not_reject_the_minimiser() {
    let h = drowned(4.0 * f64::EPSILON);
    for kind in ALL {
        assert_eq!(
            kind.run(&h, &origin_of(&h)).accepted().step,
            1.0,
            "{kind:?}"
        );
    }
}

#[test]
fn a_short_steep_step_is_kept_by_backtracking_and_lengthened_by_wolfe() {
    let h = drowned(0.0);
    let origin = origin_of(&h).with_first_step(1e-6);
    for kind in BACKTRACKING {
        assert_eq!(kind.run(&h, &origin).trials, [1e-6]);
    }
    for kind in WOLFE {
        assert!((0.1..2.0).contains(&kind.run(&h, &origin).accepted().step));
    }
}

#[test]
fn a_long_step_that_returns_to_the_first_value_is_not_taken_for_noise() {
    // At t = 1 the value is h(0) and the slope is 0, but it is a local maximum.
    for level in [0.0, 1.0] {
        let h = |t: f64| {
            let u = t - 1.0;
            (level + u * u * (u * u - 1.0), u * (4.0 * u * u - 2.0))
        };
        for kind in ALL {
            assert!(
                kind.run(&h, &origin_of(&h)).accepted().value < level - 0.1,
                "{kind:?}"
            );
        }
    }
}

#[test]
fn the_nonmonotone_search_stays_nonmonotone_at_rounding_level() {
    let h = drowned(0.0);
    // The unit step falls by ½, and a step t rises by t²/2 − t, in units of 10⁻³⁰.
    for (step, is_kept) in [(2.4, true), (2.5, false)] {
        let mut search = Nonmonotone::new();
        run(&mut search, &h, &origin_of(&h)).accepted();
        let found = run(&mut search, &h, &origin_of(&h).with_first_step(step)).accepted();
        assert_eq!(found.step == step, is_kept);
        assert_eq!(found.test == Acceptance::NonmonotoneSlope, is_kept);
    }
}

/// The least gradient norm that steepest descent reaches on Σ k (exp(xₖ) − 2xₖ), k = 1..4, when
/// `round` is applied to every coordinate, value and gradient.
fn descend(search: &dyn Fn(Curve, &Origin) -> Run, round: fn(f64) -> f64, noise: f64) -> f64 {
    const WEIGHTS: [f64; 4] = [1.0, 2.0, 3.0, 4.0];
    let each = |f: &dyn Fn(usize) -> f64| [0, 1, 2, 3].map(|k| round(f(k)));
    let dot = |a: [f64; 4], b: [f64; 4]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let cost = |x: [f64; 4]| round(dot(WEIGHTS, each(&|k| round(x[k].exp()) - 2.0 * x[k])));
    let gradient = |x: [f64; 4]| each(&|k| WEIGHTS[k] * (round(x[k].exp()) - 2.0));
    let (mut x, mut least) = ([1.0, -1.0, 2.0, 0.0], f64::INFINITY);
    for _ in 0..1000 {
        let g = gradient(x);
        let norm = dot(g, g).sqrt();
        least = least.min(norm);
        let at = |t: f64| each(&|k| x[k] - t * g[k]);
        let h = |t: f64| (cost(at(t)), -dot(gradient(at(t)), g));
        let origin = origin_of(&h)
            .with_noise(noise * cost(x))
            .with_direction_norm(norm);
        let Ok(found) = search(&h, &origin).result else {
            break;
        };
        x = at(found.step);
    }
    least
}

#[test]
fn steepest_descent_reaches_a_gradient_near_epsilon_with_every_search() {
    let single: fn(f64) -> f64 = |x| f64::from(x as f32);
    for (round, epsilon) in [(single, f64::from(f32::EPSILON)), (|x| x, f64::EPSILON)] {
        for kind in ALL {
            let search = |h: Curve, o: &Origin| kind.run_with((0.01, 0.9), h, o);
            let least = descend(&search, round, 16.0 * epsilon);
            assert!(least <= 32.0 * epsilon, "{kind:?}: {least:e}");
        }
    }
}

#[test]
fn by_values_alone_descent_stalls_far_above_epsilon() {
    let by_value_alone = |h: Curve, o: &Origin| Kind::Halving.run(&|t| (h(t).0, f64::NAN), o);
    assert!(descend(&by_value_alone, |x| x, 0.0) > 1e-10);
}
