//! Inputs on which line searches are known to fail.

use tangentia_linesearch::*;

use crate::support::{ALL, BACKTRACKING, Kind, WOLFE, origin_of, parabola, run};

const TWO_TO_64: f64 = u64::MAX as f64;

#[test]
fn a_step_outside_the_domain_shrinks() {
    for outside in [f64::NAN, f64::INFINITY] {
        // A logarithmic barrier at t = 0.01, with the minimiser at 0.009.
        let h = |t: f64| match 0.01 - t {
            gap if gap > 0.0 => (-1000.0 * t - gap.ln(), 1.0 / gap - 1000.0),
            _ => (outside, outside),
        };
        let origin = origin_of(&h).with_first_step(1e6);
        for kind in ALL {
            let found = kind.run(&h, &origin).accepted();
            assert!(
                kind.confirms(kind.usual_constants(), &h, &origin, found),
                "{kind:?}"
            );
            assert!(found.test != Acceptance::Armijo || !WOLFE.contains(&kind));
        }
    }
}

#[test]
fn a_step_whose_slope_is_not_finite_shrinks() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let h = |t| {
            (
                parabola(1.0)(t).0,
                if t > 0.5 { bad } else { parabola(1.0)(t).1 },
            )
        };
        for kind in WOLFE {
            assert!((0.1..=0.5).contains(&kind.run(&h, &origin_of(&h)).accepted().step));
        }
    }
}

#[test]
fn a_function_with_no_domain_has_no_step() {
    for kind in ALL {
        let run = kind.run(&|_| (f64::NAN, f64::NAN), &Origin::new(1.0, -1.0));
        assert_eq!(run.result, Err(Failure::NoStep));
        assert!(run.trials.len() <= 130);
    }
}

#[test]
fn an_unbounded_function_is_reported() {
    let origin = Origin::new(0.0, -1.0);
    for kind in ALL {
        let run = kind.run(&|_| (f64::NEG_INFINITY, -1.0), &origin);
        assert_eq!(run.result, Err(Failure::Unbounded));
    }
    for kind in WOLFE.iter().chain(&[Kind::Doubling]) {
        for origin in [
            origin,
            origin.with_max_step(100.0),
            origin.with_max_step(f64::MAX),
        ] {
            assert_eq!(
                kind.run(&|t| (-t, -1.0), &origin).result,
                Err(Failure::Unbounded)
            );
            let concave = |t: f64| (-t - t * t, -1.0 - 2.0 * t);
            assert_eq!(kind.run(&concave, &origin).result, Err(Failure::Unbounded));
        }
    }
}

#[test]
fn equal_successive_slopes_cause_no_division_by_zero() {
    let h = |t: f64| (100.0 - t + (t - 100.0).exp(), (t - 100.0).exp() - 1.0);
    let found = Kind::StrongWolfe
        .run_with((1e-4, 1e-3), &h, &origin_of(&h))
        .accepted();
    assert!((found.step - 100.0).abs() < 2e-3);
    for kind in WOLFE {
        assert!((97.0..105.0).contains(&kind.run(&h, &origin_of(&h)).accepted().step));
    }
}

#[test]
fn a_slope_of_the_wrong_sign_gives_no_step() {
    for level in [-1.0, 0.0, 1e6] {
        // f(x) = x² + level from x = 1, searched uphill.
        let h = |t: f64| ((1.0 + t) * (1.0 + t) + level, -2.0 * (1.0 + t));
        for kind in ALL {
            let run = kind.run(&h, &origin_of(&h));
            assert_eq!(run.result, Err(Failure::NoStep), "{kind:?}, {level}");
            assert!(run.trials.len() < 100);
        }
    }
}

#[test]
fn a_slope_of_half_its_size_still_gives_a_decrease() {
    let h = |t| (parabola(0.2)(t).0, 0.5 * parabola(0.2)(t).1);
    for kind in ALL {
        assert!(kind.run(&h, &origin_of(&h)).accepted().value < 1.0);
    }
}

#[test]
fn a_wolfe_search_whose_slope_never_flattens_soon_returns_its_lowest_armijo_step() {
    let h = |t| (parabola(3.0)(t).0, -2.0 / 3.0);
    for kind in WOLFE {
        let run = kind.run(&h, &origin_of(&h));
        let found = run.accepted();
        assert_eq!(found.test, Acceptance::Armijo);
        assert!(run.trials.iter().all(|&t| h(t).0 >= found.value));
        assert!(run.trials.len() <= 12, "{kind:?}: {run:?}");
    }
}

#[test]
fn a_constant_function_with_a_false_slope_is_not_called_unbounded() {
    for kind in WOLFE.iter().chain(&[Kind::Doubling]) {
        assert_eq!(
            kind.run(&|_| (1.0, -1.0), &Origin::new(1.0, -1.0)).result,
            Err(Failure::NoStep)
        );
    }
}

#[test]
fn a_first_step_wrong_by_two_to_the_64_is_recovered_from() {
    let cosh = |t: f64| ((t - 1.0).cosh(), (t - 1.0).sinh());
    let cancelling = |t: f64| ((t - 1.0) * (t - 1.0) - 1.0, 2.0 * (t - 1.0));
    let bounded = |t: f64| {
        (
            -1.0 / (1.0 + (t - 1.0).powi(2)) + 0.6 * (t / 9.0).tanh().powi(2),
            {
                let tanh = (t / 9.0).tanh();
                2.0 * (t - 1.0) / (1.0 + (t - 1.0).powi(2)).powi(2)
                    + 1.2 / 9.0 * tanh * (1.0 - tanh * tanh)
            },
        )
    };
    for h in [
        &parabola(1.0) as crate::support::Curve,
        &cosh,
        &cancelling,
        &bounded,
    ] {
        for kind in ALL {
            for first in [TWO_TO_64, 1.0 / TWO_TO_64] {
                let run = kind.run(h, &origin_of(h).with_first_step(first));
                let step = run.accepted().step;
                if first < 1.0 && BACKTRACKING.contains(&kind) {
                    assert_eq!(step, first);
                } else {
                    assert!((1e-4..10.0).contains(&step), "{kind:?}: {run:?}");
                }
                assert!(run.trials.len() <= 70, "{kind:?}: {run:?}");
            }
        }
    }
}

#[test]
fn a_contraction_factor_next_to_one_still_ends() {
    let h = parabola(1.0);
    let mut search = Armijo::new().backtracking(1.0_f64.next_down());
    assert!(
        run(&mut search, &h, &origin_of(&h).with_first_step(TWO_TO_64))
            .accepted()
            .step
            < 2.0
    );
}

#[test]
fn the_shortest_step_is_tried_before_giving_up() {
    let h = parabola(0.001);
    for kind in ALL {
        assert!(
            kind.run(&h, &origin_of(&h).with_min_step(0.0009))
                .accepted()
                .step
                < 0.002
        );
        let run = kind.run(&h, &origin_of(&h).with_min_step(0.003));
        assert_eq!(
            (run.result, run.trials.last()),
            (Err(Failure::NoStep), Some(&0.003))
        );
    }
}

#[test]
fn the_error_of_a_function_comes_back_intact() {
    struct Failing(Result<f64, &'static str>);
    impl LineFunction for Failing {
        type Error = &'static str;
        fn value(&mut self, _: f64) -> Result<f64, &'static str> {
            self.0
        }
        fn slope(&mut self, _: f64) -> Result<f64, &'static str> {
            Err("no slope")
        }
    }
    for (value, message) in [(Err("no value"), "no value"), (Ok(0.0), "no slope")] {
        let function: &mut dyn LineFunction<Error = _> = &mut Failing(value);
        let failure = Wolfe::new()
            .search(function, &Origin::new(1.0, -1.0))
            .unwrap_err();
        assert_eq!(
            (failure, &*failure.to_string()),
            (Failure::Function(message), message)
        );
    }
}

#[test]
fn values_near_the_ends_of_the_range_change_no_trial() {
    let cubic =
        |scale: f64| move |t: f64| (scale * (t * t * t - 3.0 * t), scale * (3.0 * t * t - 3.0));
    for &kind in ALL.iter().filter(|&&kind| kind != Kind::Weak) {
        for first in [0.01, 7.0] {
            let trials = |exponent| {
                let h = cubic(libm::ldexp(1.0, exponent));
                kind.run_with((1e-3, 1e-2), &h, &origin_of(&h).with_first_step(first))
                    .trials
            };
            assert_eq!(
                [trials(1000), trials(-1000)],
                [trials(0), trials(0)],
                "{kind:?}"
            );
        }
    }
}
