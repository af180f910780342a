//! The loop that shortens a step until a test accepts it.

use crate::error::{require, require_fraction};
use crate::interpolation::Span;
use crate::probe::{Outcome, Probe, Trial};
use crate::{Acceptance, Failure, InvalidOption, LineFunction, Origin};

/// After this many trials each step is at most half the last, so that a factor near 1 ends too.
const PATIENCE: usize = 128;

/// The least ratio of a secant step to the last: one huge slope must not end all progress.
const LEAST_SECANT: f64 = 1.0 / 1024.0;

/// The range [ϱ₁, ϱ₂] of the ratio of each trial step to the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Backtracking {
    pub least: f64,
    pub most: f64,
}

impl Backtracking {
    pub const fn by(factor: f64) -> Self {
        Self {
            least: factor,
            most: factor,
        }
    }

    pub fn validate(&self) -> Result<(), InvalidOption> {
        require_fraction("the contraction factor", self.least)?;
        let ordered = self.least <= self.most && self.most < 1.0;
        require(ordered, "rho2", self.most, "at least rho1 and less than 1")
    }

    /// Returns the first trial that passes `test`, from the origin's first step downwards.
    pub fn run<F: LineFunction + ?Sized>(
        &self,
        probe: &mut Probe<'_, F>,
        test: impl Fn(&Trial) -> Option<Acceptance>,
    ) -> Outcome<(Trial, Acceptance), F> {
        let origin = probe.origin;
        let mut step = origin.first_trial();
        let mut count = 0;
        loop {
            let trial = probe.trial(step)?;
            if let Some(acceptance) = test(&trial) {
                return Ok((trial, acceptance));
            }
            if trial.step <= origin.shortest_trial() {
                return Err(Failure::NoStep);
            }
            count += 1;
            let ratio = self.ratio(origin, &trial);
            step = trial.step
                * if count < PATIENCE {
                    ratio
                } else {
                    ratio.min(0.5)
                };
        }
    }

    /// `max` ignores NaN, so a trial outside the domain gets the least ratio.
    fn ratio(&self, origin: &Origin, rejected: &Trial) -> f64 {
        let span = Span::new(&Trial::at_origin(origin), rejected, 0.0, 0.0);
        if rejected.by_slope {
            span.secant().max(LEAST_SECANT).min(self.most)
        } else {
            span.quadratic().max(self.least).min(self.most)
        }
    }
}
