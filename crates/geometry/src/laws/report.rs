//! Running the laws, and what they found.

use alloc::vec::Vec;
use core::fmt;

use super::{Law, Subject};
use crate::{Error, RandomSource, Seeded};

/// What a law needs in order to repeat a measurement exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The seed of the random point, vectors and test costs.
    pub seed: u64,
    /// The length of the step, for a law that draws one.
    pub step: f64,
}

impl Case {
    /// The case with this seed and this length of step.
    pub fn new(seed: u64, step: f64) -> Self {
        Self { seed, step }
    }
}

/// By how much a law was missed in one case, and by how much it may be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The error. It is infinite if a map gave NaN.
    pub error: f64,
    /// The largest error that the precision of the geometry explains.
    pub tolerance: f64,
}

impl Measurement {
    /// Whether the error is within the tolerance.
    pub fn passed(&self) -> bool {
        self.error <= self.tolerance
    }

    pub(super) fn ratio(&self) -> f64 {
        self.error / self.tolerance
    }
}

/// The worst case of one law.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The law.
    pub law: Law,
    /// The case whose error was the largest fraction of its tolerance.
    pub case: Case,
    /// Its measurement, or the error that the geometry returned.
    pub outcome: Result<Measurement, Error>,
}

impl Finding {
    /// Whether every case passed.
    pub fn passed(&self) -> bool {
        self.outcome.is_ok_and(|measurement| measurement.passed())
    }

    fn ratio(&self) -> f64 {
        self.outcome.map_or(f64::INFINITY, |found| found.ratio())
    }
}

/// The worst case of each law that a geometry claims. It displays as a table.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    findings: Vec<Finding>,
}

impl Report {
    /// Whether every law held in every case.
    pub fn passed(&self) -> bool {
        self.findings.iter().all(Finding::passed)
    }

    /// One finding for each law.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:<26} {:>11} {:>10}  verdict",
            "law", "worst error", "tolerance"
        )?;
        for finding in &self.findings {
            write!(f, "\n{:<26} ", finding.law.name())?;
            match finding.outcome {
                Ok(found) => write!(f, "{:>11.1e} {:>10.1e}", found.error, found.tolerance)?,
                Err(error) => write!(f, "{error}")?,
            }
            let Case { seed, step } = finding.case;
            if finding.passed() {
                f.write_str("  pass")?;
            } else {
                write!(f, "  FAIL at Case::new({seed}, {step:e})")?;
            }
        }
        Ok(())
    }
}

/// Measures each law that the subject claims in `cases` random cases (at least one), with steps
/// from all over the law's range.
pub fn check(subject: &Subject, cases: usize, seed: u64) -> Report {
    let mut source = Seeded::new(seed);
    let claimed = Law::ALL.iter().filter(|law| law.is_claimed_by(subject));
    let worst = |&law: &Law| {
        let findings = (0..cases.max(1)).map(|_| {
            let case = law.case(subject, source.next_u64(), source.uniform());
            let outcome = law.measure(subject, case);
            Finding { law, case, outcome }
        });
        findings.max_by(|a, b| a.ratio().total_cmp(&b.ratio()))
    };
    let findings = claimed.filter_map(worst).collect();
    Report { findings }
}
