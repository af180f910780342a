//! Seeded property tests.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tangentia_linesearch::*;

use crate::support::{ALL, Constants, Kind, WOLFE, origin_of, run};

fn config() -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1994);
    ProptestConfig {
        cases: 4000,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

/// h(t) = level − t + a t² + b t⁴ + ripple · (1 − cos ωt)/ω: smooth, bounded below, h′(0) = −1.
#[derive(Clone, Copy, Debug)]
struct Smooth([f64; 5]);

impl Smooth {
    fn at(self, t: f64) -> (f64, f64) {
        let [level, a, b, ripple, omega] = self.0;
        let wave = 2.0 * (0.5 * omega * t).sin().powi(2) / omega;
        let value = level + (ripple * wave - t + t * t * (a + b * t * t));
        (
            value,
            ripple * (omega * t).sin() - 1.0 + t * (2.0 * a + 4.0 * b * t * t),
        )
    }
}

fn magnitude(decades: f64) -> impl Strategy<Value = f64> {
    (-decades..decades).prop_map(|e| 10.0_f64.powf(e))
}

fn smooth() -> impl Strategy<Value = Smooth> {
    let level = select(&[0.0, 1.0, -1e6, 1e15, 1e20][..]);
    (
        level,
        magnitude(3.0),
        magnitude(6.0),
        -3.0..3.0,
        magnitude(2.0),
    )
        .prop_map(|p| Smooth(p.into()))
}

fn constants() -> impl Strategy<Value = Constants> {
    (-5.0..-0.1_f64, 0.01..0.99).prop_map(|(e, share)| {
        let c1 = 10.0_f64.powf(e);
        (c1, c1 + share * (1.0 - c1))
    })
}

/// Mostly numbers that the searches take, of any size, and some that they must refuse.
fn hostile() -> impl Strategy<Value = f64> {
    const EDGES: [f64; 9] = [
        f64::NAN,
        f64::INFINITY,
        0.0,
        -1.0,
        1.0,
        5e-324,
        f64::MIN_POSITIVE,
        f64::MAX,
        1.0_f64.next_down(),
    ];
    prop_oneof![2 => select(&EDGES[..]), 3 => magnitude(308.0), 5 => 0.0..1.0]
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn each_step_passes_the_test_recorded_with_it(
        kind in select(&ALL[..]), constants in constants(), f in smooth(), first in magnitude(12.0),
    ) {
        let h = |t| f.at(t);
        let origin = origin_of(&h).with_first_step(first);
        let run = kind.run_with(constants, &h, &origin);
        if kind == Kind::Weak && run.result == Err(Failure::NoStep) {
            return Ok(());
        }
        let found = run.accepted();
        prop_assert!(kind.confirms(constants, &h, &origin, found), "{run:?}");
        // With true slopes and values far above their noise, a Wolfe search needs no fallback.
        if WOLFE.contains(&kind) && f.0[0].abs() <= 1e6 {
            prop_assert!(conditions::curvature(&origin, h(found.step).1, constants.1), "{run:?}");
        }
    }

    #[test]
    fn scaling_values_or_steps_by_a_power_of_two_is_exact(
        kind in select(&ALL[..]), (c1, c2) in constants(), f in smooth(), first in magnitude(3.0),
        (up, along) in prop_oneof![(-880..880, Just(0)), (-300..300, -300..300)],
    ) {
        let scaled = |up: i32, along: i32| {
            let (a, b) = (libm::ldexp(1.0, up), libm::ldexp(1.0, along));
            let h = |t| (a * f.at(t / b).0, a / b * f.at(t / b).1);
            let origin = origin_of(&h).with_first_step(b * first).with_direction_norm(1.0 / b);
            let constants = if kind == Kind::Weak { (c1 / a, c2 * b) } else { (c1, c2) };
            let run = kind.run_with(constants, &h, &origin);
            let trials: Vec<f64> = run.trials.iter().map(|t| t / b).collect();
            (trials, run.result.map(|found| found.test))
        };
        prop_assert_eq!(scaled(up, along), scaled(0, 0));
    }

    /// The function returns unrelated numbers, though always the same ones for the same step.
    #[test]
    fn hostile_functions_and_options_end_in_a_failure_or_a_confirmed_step(
        kind in select(&ALL[..]),
        constants in prop_oneof![4 => constants(), 1 => (hostile(), hostile())],
        table in prop::collection::vec((hostile(), hostile(), any::<[bool; 2]>()), 1..12),
        [value, slope, first, noise, min, max, norm, rho] in prop::array::uniform8(hostile()),
        stated in any::<[bool; 3]>(),
    ) {
        let h = |t: f64| {
            let hash = t.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
            let (v, s, [falls, descends]) = table[hash as usize % table.len()];
            (if falls { value - v } else { value + v }, if descends { -s } else { s })
        };
        let mut origin = Origin::new(value, -slope).with_first_step(first).with_direction_norm(norm);
        let builders = [(Origin::with_noise as fn(_, _) -> _, noise), (Origin::with_min_step, min), (Origin::with_max_step, max)];
        for ((set, number), _) in builders.into_iter().zip(stated).filter(|(_, stated)| *stated) {
            origin = set(origin, number);
        }
        if let Ok(found) = kind.run_with(constants, &h, &origin).result {
            prop_assert!(kind.confirms(constants, &h, &origin, found), "{found:?}");
        }
        if let Ok(found) = run(&mut Armijo::new().backtracking(rho), &h, &origin).result {
            prop_assert!(Kind::Halving.confirms((1e-4, 0.0), &h, &origin, found));
        }
    }

    #[test]
    fn a_proposed_step_is_always_positive_and_finite(n in prop::array::uniform8(hostile())) {
        let origin = Origin::new(n[0], -n[1]).with_first_step(n[2]);
        let previous = Previous::new(n[3], -n[4], n[5]);
        for rule in [
            FirstStep::constant(n[6]),
            FirstStep::previous(n[6]),
            FirstStep::same_decrease(),
            FirstStep::interpolated(),
        ] {
            for history in [None, Some(&previous)] {
                let step = rule.at_most(n[7]).propose(&origin, history);
                prop_assert!(step > 0.0 && step.is_finite());
            }
        }
    }
}
