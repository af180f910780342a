//! The six test functions of Moré and Thuente (1994).

use std::f64::consts::PI;

use tangentia_linesearch::Acceptance;

use crate::support::{Constants, Kind, WOLFE, origin_of};

const FIRST_STEPS: [f64; 4] = [1e-3, 0.1, 10.0, 1e3];

struct Case {
    curve: fn(f64) -> (f64, f64),
    constants: Constants,
    /// The evaluations that their algorithm takes from each first step.
    theirs: [usize; 4],
}

const CASES: [Case; 6] = [
    Case {
        curve: rational,
        constants: (0.001, 0.1),
        theirs: [6, 3, 1, 4],
    },
    Case {
        curve: quintic,
        constants: (0.1, 0.1),
        theirs: [12, 8, 8, 11],
    },
    Case {
        curve: rippled,
        constants: (0.1, 0.1),
        theirs: [12, 12, 10, 13],
    },
    Case {
        curve: |t| valley(t, 0.001, 0.001),
        constants: (0.001, 0.001),
        theirs: [4, 1, 3, 4],
    },
    Case {
        curve: |t| valley(t, 0.01, 0.001),
        constants: (0.001, 0.001),
        theirs: [6, 3, 7, 8],
    },
    Case {
        curve: |t| valley(t, 0.001, 0.01),
        constants: (0.001, 0.001),
        theirs: [13, 11, 8, 11],
    },
];

fn rational(t: f64) -> (f64, f64) {
    let d = t * t + 2.0;
    (-t / d, (t * t - 2.0) / (d * d))
}

fn quintic(t: f64) -> (f64, f64) {
    let u = t + 0.004;
    (u * u * u * u * (u - 2.0), u * u * u * (5.0 * u - 8.0))
}

fn rippled(t: f64) -> (f64, f64) {
    let (beta, u, rate) = (0.01, t - 1.0, 39.0 * PI / 2.0);
    let (base, slope) = if u.abs() >= beta {
        (u.abs(), u.signum())
    } else {
        (u * u / (2.0 * beta) + beta / 2.0, u / beta)
    };
    let (sin, cos) = libm::sincos(rate * t);
    (base + (1.0 - beta) / rate * sin, slope + (1.0 - beta) * cos)
}

fn valley(t: f64, p: f64, q: f64) -> (f64, f64) {
    let gamma = |beta| libm::hypot(1.0, beta) - beta;
    let (right, left) = (libm::hypot(1.0 - t, q), libm::hypot(t, p));
    (
        gamma(p) * right + gamma(q) * left,
        gamma(p) * (t - 1.0) / right + gamma(q) * t / left,
    )
}

/// The number of values taken to reach a step that passes the Wolfe test recorded with it.
fn evaluations(kind: Kind, case: &Case, first_step: f64) -> usize {
    let origin = origin_of(&case.curve).with_first_step(first_step);
    let run = kind.run_with(case.constants, &case.curve, &origin);
    let found = run.accepted();
    let is_weak = found.test == Acceptance::Wolfe && kind != Kind::StrongWolfe;
    assert!(
        is_weak || found.test == Acceptance::StrongWolfe,
        "{kind:?}: {run:?}"
    );
    assert!(kind.confirms(case.constants, &case.curve, &origin, found));
    run.trials.len()
}

#[test]
fn wolfe_searches_need_about_as_few_evaluations_as_theirs() {
    let theirs: usize = CASES.iter().flat_map(|case| case.theirs).sum();
    let counts = |kind| {
        CASES
            .each_ref()
            .map(|c| FIRST_STEPS.map(|t| evaluations(kind, c, t)))
    };
    for &kind in WOLFE {
        println!("{kind:?}: {:?}", counts(kind));
    }
    for &kind in WOLFE {
        let ours: usize = counts(kind).as_flattened().iter().sum();
        println!("{kind:?}: {ours} in all, against {theirs}");
        assert!(10 * ours <= 11 * theirs, "{kind:?}");
    }
    for (ours, case) in counts(Kind::StrongWolfe).iter().zip(&CASES) {
        assert!(
            ours.iter()
                .zip(case.theirs)
                .all(|(&n, theirs)| n <= theirs + 4),
            "{ours:?}"
        );
    }
}

#[test]
fn wolfe_searches_pass_from_every_first_step_between() {
    for &kind in WOLFE {
        for case in &CASES {
            for k in -60..=60 {
                evaluations(kind, case, libm::exp10(f64::from(k) / 20.0));
            }
        }
    }
}
