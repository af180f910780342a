//! Runs the properties: on every kind of matrix at small sizes, and across every threshold.

use crate::properties::inputs::{Case, KINDS, Kind, threshold_sizes};
use crate::properties::{Law, laws, properties, run};

fn assert_holds(cases: impl Fn(usize, &Law) -> Vec<Case>) {
    let mut failures = vec![];
    for (index, law) in laws().iter().enumerate() {
        for case in cases(index, law) {
            let failure = match run(law.check, case.clone()) {
                Ok((error, tolerance)) if error <= tolerance => continue,
                Ok((error, _)) => format!("{error:.3e} nε on {case:?}"),
                Err(message) => message,
            };
            failures.push(format!("{} ({}): {failure}", law.subject, law.statement));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn case((rows, columns): (usize, usize), kind: Kind, seed: usize) -> Case {
    let seed = (seed + 1000 * rows + columns) as u64;
    Case {
        rows,
        columns,
        kind,
        seed,
    }
}

#[test]
fn every_law_holds_on_every_kind_of_small_matrix() {
    let shapes = [
        (0, 0),
        (0, 3),
        (3, 0),
        (1, 1),
        (1, 4),
        (2, 2),
        (3, 3),
        (4, 1),
        (5, 9),
        (10, 4),
    ];
    assert_holds(|seed, _| {
        let of_kind = |&kind| shapes.map(|shape| case(shape, kind, seed));
        KINDS.iter().flat_map(of_kind).collect()
    });
}

/// In `f64` every kind meets every size. In the other types, the kinds take turns.
#[test]
fn every_law_holds_on_both_sides_of_every_threshold() {
    assert_holds(|seed, law| {
        let count = if law.subject.ends_with("<f64>") {
            KINDS.len()
        } else {
            3
        };
        let mut cases = vec![];
        for (turn, n) in threshold_sizes().into_iter().enumerate() {
            for k in 0..count {
                let kind = KINDS[(seed + 3 * turn + k) % KINDS.len()];
                let shape = [(n, n), (n, n + 3), (n, n / 3)][(turn + k) % 3];
                cases.push(case(shape, kind, seed));
            }
        }
        cases
    });
}

#[test]
fn every_law_holds_on_drawn_cases() {
    for (subject, statement, property) in properties() {
        for seed in 0..16 {
            let sizes = [seed % 8, seed * 5 / 2 % 8, 0];
            let (error, tolerance) = property(sizes, seed as u64).unwrap();
            assert!(
                error <= tolerance,
                "{subject} ({statement}): {error} at seed {seed}"
            );
        }
    }
}
