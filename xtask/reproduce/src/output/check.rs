//! Claims, and whether the results bear them out. They rest on seeded counts, never on times.

use std::fmt;

use crate::measure::{Sample, Trial};

/// How far a count may be from the published one, as a share of that.
const AGREEMENT: f64 = 0.25;

pub struct Check {
    claim: String,
    holds: bool,
    evidence: String,
    is_required: bool,
}

impl Check {
    pub fn new(claim: &str, holds: bool, evidence: String) -> Self {
        Self {
            claim: claim.to_owned(),
            holds,
            evidence,
            is_required: true,
        }
    }

    /// For a claim that is known not to hold, for a reason that the manual gives. It is reported,
    /// but does not fail the run.
    pub fn known_difference(self) -> Self {
        Self {
            is_required: false,
            ..self
        }
    }

    pub fn fails(&self) -> bool {
        self.is_required && !self.holds
    }

    /// That in each pair our count agrees with the published one, which comes second.
    pub fn agreement(what: &str, pairs: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let deviation = |(ours, published): (f64, f64)| ours / published - 1.0;
        let deviations: Vec<f64> = pairs.into_iter().map(deviation).collect();
        let near = deviations.iter().filter(|d| d.abs() <= AGREEMENT).count();
        let extreme = |pick: fn(f64, f64) -> f64| deviations.iter().copied().fold(f64::NAN, pick);
        Self::new(
            &format!(
                "{what} are within {:.0}% of the published ones",
                100.0 * AGREEMENT
            ),
            near > 0 && near == deviations.len(),
            format!(
                "{near} of {}, from {:+.0}% to {:+.0}%",
                deviations.len(),
                100.0 * extreme(f64::min),
                100.0 * extreme(f64::max)
            ),
        )
    }

    /// That in each pair the first count is the lower.
    pub fn below(claim: &str, pairs: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let lower = pairs.iter().filter(|(low, high)| low < high).count();
        let ratios = pairs.iter().map(|(low, high)| low / high);
        Self::new(
            claim,
            lower > 0 && lower == pairs.len(),
            format!(
                "{lower} of {}, at a ratio of at most {:.2}",
                pairs.len(),
                ratios.fold(f64::NAN, f64::max)
            ),
        )
    }

    /// That no run of these samples stopped short.
    pub fn convergence<'a>(claim: &str, samples: impl IntoIterator<Item = &'a Sample>) -> Self {
        let trials = samples.into_iter().flat_map(|s| s.0.iter().enumerate());
        let (solved, failed): (Vec<_>, Vec<_>) =
            trials.partition(|(_, trial)| trial.report.is_converged());
        let mut evidence = format!("{} of {}", solved.len(), solved.len() + failed.len());
        if let Some((seed, Trial { report, .. })) = failed.first() {
            evidence += &format!(
                "; seed {seed} ends as `{}` after {} iterations, at a gradient norm of {:.0e}",
                report.status.name(),
                report.iterations,
                report.gradient_norm
            );
        }
        Self::new(claim, !solved.is_empty() && failed.is_empty(), evidence)
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match (self.holds, self.is_required) {
            (true, _) => "Holds",
            (false, true) => "FAILS",
            (false, false) => "Known not to hold",
        };
        write!(f, "**{verdict}:** {} ({}).", self.claim, self.evidence)
    }
}

#[test]
fn one_bad_or_missing_count_fails_a_check() {
    assert!(Check::agreement("", [(76.0, 100.0), (124.0, 100.0)]).holds);
    assert!(Check::below("", [(1.0, 2.0), (1.0, f64::INFINITY)]).holds);
    for bad in [74.0, 126.0, f64::NAN, f64::INFINITY] {
        assert!(!Check::agreement("", [(100.0, 100.0), (bad, 100.0)]).holds);
        assert!(!Check::below("", [(1.0, 2.0), (bad, 74.0)]).holds);
    }
    assert!(!Check::agreement("", []).holds && !Check::below("", []).holds);
}
