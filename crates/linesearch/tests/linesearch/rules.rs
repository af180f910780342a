//! Each search makes the trials that its source prescribes.

use tangentia_linesearch::*;

use crate::support::{Kind, origin_of, parabola, run};

fn on_parabola(search: &mut impl LineSearch, minimizer: f64) -> crate::support::Run {
    let h = parabola(minimizer);
    run(search, &h, &origin_of(&h))
}

#[test]
fn backtracking_takes_the_first_power_that_passes_and_no_slope() {
    // The parabola passes for t ≤ 2(1 − c) × 0.1.
    let run = on_parabola(&mut Armijo::new().backtracking(0.5), 0.1);
    assert_eq!(run.trials, [1.0, 0.5, 0.25, 0.125]);
    assert_eq!(run.accepted().test, Acceptance::Armijo);
    assert!(run.slopes.is_empty());
    let mut demanding = Armijo::new()
        .interpolating(0.5, 0.5)
        .sufficient_decrease(0.5);
    assert_eq!(on_parabola(&mut demanding, 0.1).accepted().step, 0.0625);
}

#[test]
fn interpolation_finds_the_minimiser_of_a_parabola_within_its_range() {
    let search = |rho1, rho2| Armijo::new().interpolating(rho1, rho2);
    assert_eq!(
        on_parabola(&mut search(0.125, 0.5), 0.25).trials,
        [1.0, 0.25]
    );
    assert_eq!(
        on_parabola(&mut search(0.375, 0.5), 0.25).trials,
        [1.0, 0.375]
    );
    assert_eq!(
        on_parabola(&mut search(0.0625, 0.125), 0.25).trials,
        [1.0, 0.125]
    );
}

#[test]
fn doubling_and_halving_end_at_the_last_power_of_two_before_the_minimiser() {
    // With c = ½, a parabola passes exactly up to its minimiser.
    assert_eq!(
        on_parabola(&mut DoublingHalving::new(), 5.0).trials,
        [2.0, 4.0, 8.0, 4.0]
    );
    assert_eq!(
        on_parabola(&mut DoublingHalving::new(), 0.3).trials,
        [2.0, 1.0, 0.5, 0.25]
    );
}

#[test]
fn a_fixed_step_evaluates_nothing_and_keeps_the_limits() {
    let origin = Origin::new(f64::NAN, -1.0)
        .with_first_step(3.0)
        .with_max_step(5.0);
    for (mut search, step) in [
        (FixedStep::new(), 3.0),
        (FixedStep::constant(0.5), 0.5),
        (FixedStep::constant(9.0), 5.0),
    ] {
        let run = run(&mut search, &|_| unreachable!(), &origin);
        let found = run.accepted();
        assert_eq!((found.step, found.test), (step, Acceptance::Unconditional));
        assert!(found.value.is_nan() && !search.uses_values());
    }
}

/// The test recorded for a unit step that raises the value from 1 to 4, `age` searches after 9.
fn test_of_a_rise(memory: usize, age: usize) -> Acceptance {
    let mut search = Nonmonotone::new().memory(memory);
    for k in 0..age {
        let value = if k == 0 { 9.0 } else { 2.0 };
        run(
            &mut search,
            &|t| (value - t, -1.0),
            &Origin::new(value, -1.0),
        )
        .accepted();
    }
    on_parabola(&mut search, 1.0 / 3.0).accepted().test
}

#[test]
fn the_nonmonotone_reference_is_the_largest_of_exactly_the_last_m_values() {
    for memory in [2, 3, 10, 64] {
        assert_eq!(test_of_a_rise(memory, memory - 1), Acceptance::Nonmonotone);
        assert_eq!(test_of_a_rise(memory, memory), Acceptance::Armijo);
    }
    assert_eq!(test_of_a_rise(1, 1), Acceptance::Armijo);
}

#[test]
fn a_failed_nonmonotone_search_is_not_remembered() {
    let mut search = Nonmonotone::new();
    let failed = run(
        &mut search,
        &|_| (f64::NAN, f64::NAN),
        &Origin::new(9.0, -1.0),
    );
    assert_eq!(failed.result, Err(Failure::NoStep));
    assert_eq!(search, Nonmonotone::new());
}

#[test]
fn a_weak_wolfe_search_takes_no_slope_where_the_value_has_failed() {
    let run = on_parabola(&mut Wolfe::weak(), 0.25);
    assert_eq!((run.trials, run.slopes), (vec![1.0, 0.25], vec![0.25]));
}

#[test]
fn a_strong_wolfe_search_takes_the_minimiser_of_a_cubic_where_the_secant_would_overshoot() {
    let h = |t: f64| (t * (6.0 * t - t * t - 9.0), 3.0 * (1.0 - t) * (t - 3.0));
    let run = Kind::StrongWolfe.run_with((1e-9, 1e-9), &h, &origin_of(&h).with_first_step(2.0));
    assert_eq!(run.trials.len(), 2);
    assert!((run.accepted().step - 1.0).abs() < 1e-14);
}

#[test]
fn sakai_and_iiduka_are_strong_while_bracketing_and_weak_in_the_bracket() {
    // Falls with slope −1 as far as 0.9, then rises with slope 2: no step is strongly flat.
    let h = |t: f64| {
        if t < 0.9 {
            (-t, -1.0)
        } else {
            (2.0 * t - 2.7, 2.0)
        }
    };
    assert_eq!(run(&mut Wolfe::weak(), &h, &origin_of(&h)).trials, [1.0]);
    let theirs = run(&mut Wolfe::sakai_iiduka(), &h, &origin_of(&h));
    assert!(theirs.trials.len() > 1);
    assert_eq!(theirs.accepted().test, Acceptance::Wolfe);
    // At t = 1 this slope is 0.99 h′(0), which only their c₂ accepts.
    let gentle = on_parabola(&mut Wolfe::sakai_iiduka(), 100.0).accepted();
    assert_eq!((gentle.step, gentle.test), (1.0, Acceptance::StrongWolfe));
}

#[test]
fn the_weak_conditions_lengthen_shorten_and_fail() {
    // The parabola can fall by 1. With h′(0) = −2 and ‖η‖ = 4, (1) asks for χ₁/4 and (2) for 2χ₂.
    let h = parabola(1.0);
    for first in [1e-9, 0.3, 1.9, 1e9] {
        let origin = origin_of(&h)
            .with_direction_norm(4.0)
            .with_first_step(first);
        for (chi, test) in [
            ((3.9, 9.0), Acceptance::WeakFirst),
            ((9.0, 0.49), Acceptance::WeakSecond),
        ] {
            let found = Kind::Weak.run_with(chi, &h, &origin).accepted();
            assert_eq!(found.test, test);
            assert!(found.value <= 0.025);
        }
        assert_eq!(
            Kind::Weak.run_with((4.1, 0.51), &h, &origin).result,
            Err(Failure::NoStep)
        );
    }
}

#[test]
fn the_closure_of_from_fn_runs_once_for_a_value_and_its_slope() {
    let mut calls = 0;
    let mut h = from_fn(|t| {
        calls += 1;
        (t * t, 2.0 * t)
    });
    assert_eq!(
        (h.value(3.0), h.slope(3.0), h.slope(4.0)),
        (Ok(9.0), Ok(6.0), Ok(8.0))
    );
    assert_eq!(calls, 2);
}

#[test]
fn sakai_and_iiduka_bisect_where_the_quadratic_points_into_an_outer_tenth() {
    let trials = |mut search: Wolfe| on_parabola(&mut search, 0.0625).trials;
    assert_eq!(trials(Wolfe::sakai_iiduka()), [1.0, 0.5, 0.0625]);
    assert_eq!(trials(Wolfe::weak()), [1.0, 0.1]);
}
