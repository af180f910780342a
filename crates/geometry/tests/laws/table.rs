//! The table of `cargo xtask verify`, with fewer cases.

use tangentia_geometry::laws::{Case, Law, subject};

use crate::catalogue::orthant::Orthant;
use crate::catalogue::rows;
use crate::catalogue::runner::{Input, Row, Verdict};

const CASES: u32 = 6;

#[test]
fn every_geometry_obeys_the_laws_it_claims_and_every_control_is_caught() {
    let complaint = |row: &Row| {
        let outcome = row.run(CASES, 0);
        (!outcome.verdict.is_good()).then(|| row.complaint(&outcome))
    };
    let complaints: Vec<_> = rows().iter().filter_map(complaint).collect();
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n"));
}

#[test]
fn every_law_has_a_control_and_a_geometry_that_claims_it() {
    let rows = rows();
    for law in Law::ALL {
        for control in [false, true] {
            let fits = |row: &Row| {
                row.law == law.name() && row.geometry.starts_with("control: ") == control
            };
            assert!(rows.iter().any(fits), "{}", law.name());
        }
    }
}

#[test]
fn a_failure_shrinks_to_the_smallest_case_and_its_command_repeats_it() {
    let row = Row::new("Model", "small", |input| {
        let broken = input.sizes[1] >= 3 && input.position() >= 0.25;
        Ok((f64::from(broken), 0.5))
    });
    let outcome = row.run(100, 1);
    assert_eq!(outcome.verdict, Verdict::Fail);
    assert_eq!(outcome.input.sizes, [0, 3, 0]);
    assert_eq!(outcome.input.position(), 0.25);
    assert!((1..100).contains(&outcome.cases));

    let command = row.command(&outcome);
    let input: Input = command.rsplit(' ').next().unwrap().parse().unwrap();
    assert_eq!(input, outcome.input);
    assert_eq!(row.replay(input).verdict, Verdict::Fail);
}

#[test]
fn neither_nan_nor_an_error_nor_a_control_that_holds_is_taken_for_success() {
    let verdict = |row: Row| row.run(4, 0).verdict;
    let nan = Row::new("Model", "nan", |_| Ok((f64::NAN, 1.0)));
    assert_eq!(verdict(nan), Verdict::Fail);
    let breaks = || Row::new("Model", "breaks", |_| Err("no".to_owned()));
    assert_eq!(verdict(breaks()), Verdict::Fail);
    assert_eq!(verdict(breaks().into_control()), Verdict::Fail);
    let holds = Row::new("Model", "holds", |_| Ok((0.0, 1.0)));
    assert_eq!(verdict(holds.into_control()), Verdict::Missed);
}

#[test]
fn a_law_that_takes_the_best_of_several_measurements_does_not_pass_over_nan() {
    for (law, fault) in [
        ("first_order", "nan_after_a_long_step"),
        ("transport_continuous", "nan_along_half_of_all_steps"),
    ] {
        let (law, subject) = (
            Law::named(law).unwrap(),
            subject!(Orthant { size: 3, fault }),
        );
        let found = law.measure(&subject, Case::new(0, 1e-9)).unwrap();
        assert_eq!(found.error, f64::INFINITY, "{fault}");
    }
}
