//! The rules for the first trial.

use tangentia_linesearch::{FirstStep, Origin, Previous};

const ORIGIN: Origin = Origin::new(4.0, -2.0).with_first_step(0.125);

#[test]
fn each_rule_follows_its_formula_and_without_history_takes_the_origins_step() {
    let previous = Previous::new(5.0, -6.0, 0.5);
    for (rule, with_history, without) in [
        (FirstStep::unit(), 1.0, 1.0),
        (FirstStep::constant(3.0), 3.0, 3.0),
        (FirstStep::previous(4.0), 2.0, 0.125),
        (FirstStep::same_decrease(), 1.5, 0.125),
        (FirstStep::interpolated(), 1.01, 0.125),
        (FirstStep::interpolated().at_most(1.0), 1.0, 0.125),
        (FirstStep::same_decrease().at_most(0.1), 0.1, 0.1),
    ] {
        assert_eq!(rule.validate(), Ok(()));
        assert_eq!(rule.propose(&ORIGIN, Some(&previous)), with_history);
        assert_eq!(rule.propose(&ORIGIN, None), without);
    }
}

#[test]
fn interpolation_falls_back_where_the_last_fall_is_noise_unknown_or_a_rise() {
    for value in [4.0, 4.0_f64.next_up(), f64::NAN, 3.0] {
        let previous = Previous::new(value, -6.0, 0.5);
        assert_eq!(
            FirstStep::interpolated().propose(&ORIGIN, Some(&previous)),
            1.5
        );
    }
}

#[test]
fn a_rule_with_a_bad_number_is_refused() {
    for bad in [f64::NAN, 0.0, -1.0] {
        for rule in [
            FirstStep::constant(bad),
            FirstStep::previous(bad),
            FirstStep::unit().at_most(bad),
        ] {
            assert!(rule.validate().is_err());
        }
    }
}
