//! Bad options are refused before any evaluation.

use tangentia_linesearch::*;

use crate::support::{ALL, Kind, run};

const NAN: f64 = f64::NAN;
const INFINITY: f64 = f64::INFINITY;
const ORIGIN: Origin = Origin::new(1.0, -1.0);

fn never(_: f64) -> (f64, f64) {
    panic!("the function was evaluated")
}

#[track_caller]
fn refusal(mut search: impl LineSearch) -> InvalidOption {
    let error = search.validate().unwrap_err();
    assert_eq!(run(&mut search, &never, &ORIGIN).result, Err(error.into()));
    error
}

#[test]
fn constants_outside_their_range_are_refused() {
    for bad in [NAN, -1.0, 0.0, 1.0, INFINITY] {
        refusal(Armijo::new().sufficient_decrease(bad));
        refusal(Armijo::new().backtracking(bad));
        refusal(Armijo::new().interpolating(bad, 0.5));
        refusal(Armijo::new().interpolating(0.5, bad));
        refusal(Nonmonotone::new().sufficient_decrease(bad));
        refusal(Nonmonotone::new().backtracking(bad));
        refusal(Wolfe::weak().constants(bad, 0.5));
        refusal(Wolfe::strong().constants(0.5, bad));
    }
    for bad in [NAN, -1.0, 0.0, INFINITY] {
        refusal(FixedStep::constant(bad));
        refusal(WeakConditions::new().constants(bad, 1.0));
        refusal(WeakConditions::new().constants(1.0, bad));
    }
    for bad in [0, 65, usize::MAX] {
        assert_eq!(refusal(Nonmonotone::new().memory(bad)).name(), "memory");
    }
    refusal(Armijo::new().interpolating(0.6, 0.5));
}

#[test]
fn a_refusal_names_the_option_its_value_and_the_remedy() {
    assert_eq!(
        refusal(Wolfe::strong().constants(0.5, 0.1)).to_string(),
        "the Wolfe constant c2 is 0.1, but must be at least c1 and less than 1"
    );
}

#[test]
fn an_invalid_origin_is_refused() {
    let is_refused = |result| matches!(result, Err(Failure::InvalidOption(_)));
    for bad in [NAN, -1.0, INFINITY] {
        let steps = [
            ORIGIN.with_first_step(bad),
            ORIGIN.with_min_step(bad),
            ORIGIN.with_max_step(-bad.abs()),
        ];
        let others = [
            ORIGIN.with_noise(bad),
            ORIGIN.with_first_step(0.0),
            ORIGIN.with_min_step(2.0).with_max_step(1.0),
            Origin::new(NAN, -1.0),
            Origin::new(INFINITY, -1.0),
            Origin::new(1.0, -INFINITY),
        ];
        for origin in steps.iter().chain(&others) {
            assert!(
                ALL.iter()
                    .all(|kind| is_refused(kind.run(&never, origin).result))
            );
        }
        for origin in &steps {
            assert!(is_refused(
                run(&mut FixedStep::new(), &never, origin).result
            ));
        }
        assert!(is_refused(
            Kind::Weak
                .run(&never, &ORIGIN.with_direction_norm(bad))
                .result
        ));
    }
}

#[test]
fn a_direction_that_does_not_descend_is_refused() {
    for slope in [0.0, -0.0, 1.0, INFINITY, NAN] {
        for kind in ALL {
            assert_eq!(
                kind.run(&never, &Origin::new(1.0, slope)).result,
                Err(Failure::NotDescent)
            );
        }
    }
}
