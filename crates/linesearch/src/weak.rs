//! A search for either of the two weak conditions.

use crate::bracket::{Bracket, Next};
use crate::conditions::{weak_first, weak_second};
use crate::error::require_positive;
use crate::probe::{Probe, Trial};
use crate::{Acceptance, Accepted, Failure, InvalidOption, LineFunction, LineSearch, Origin};

/// Accepts a step with h(t) − h(0) ≤ −χ₁ h′(0)²/‖η‖² or h(t) − h(0) ≤ χ₂ h′(0).
///
/// Huang, Absil and Gallivan (2016), equations (1) and (2); ‖η‖ is [`Origin::direction_norm`].
/// Both ask for a fixed decrease, so a step can be too short as well as too long. The search
/// moves towards a local minimiser of h, and fails with [`Failure::NoStep`] if even that is not
/// low enough. Unlike the constants of the other searches, χ₁ and χ₂ have units: χ₁ is the
/// reciprocal of a curvature and χ₂ is a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct WeakConditions {
    chi1: f64,
    chi2: f64,
}

impl WeakConditions {
    /// The search with χ₁ = χ₂ = 10⁻⁴.
    pub const fn new() -> Self {
        Self {
            chi1: 1e-4,
            chi2: 1e-4,
        }
    }

    /// Sets χ₁ and χ₂, both positive.
    pub const fn constants(self, chi1: f64, chi2: f64) -> Self {
        Self { chi1, chi2 }
    }

    fn test(&self, origin: &Origin, trial: &Trial) -> Option<Acceptance> {
        // Measured from 0, a change that the slopes estimate is not lost beside h(0).
        let from_zero =
            Origin::new(0.0, origin.slope()).with_direction_norm(origin.direction_norm());
        let test = if weak_first(&from_zero, trial.change, self.chi1) {
            Acceptance::WeakFirst
        } else if weak_second(&from_zero, trial.change, self.chi2) {
            Acceptance::WeakSecond
        } else {
            return None;
        };
        Some(if trial.by_slope {
            Acceptance::RoundingSlope
        } else {
            test
        })
    }
}

impl Default for WeakConditions {
    fn default() -> Self {
        Self::new()
    }
}

impl LineSearch for WeakConditions {
    fn validate(&self) -> Result<(), InvalidOption> {
        require_positive("chi1", self.chi1)?;
        require_positive("chi2", self.chi2)
    }

    fn search<F: LineFunction + ?Sized>(
        &mut self,
        function: &mut F,
        origin: &Origin,
    ) -> Result<Accepted, Failure<F::Error>> {
        self.validate()?;
        let mut probe = Probe::new(function, origin)?;
        require_positive("direction_norm", origin.direction_norm())?;
        let mut bracket = Bracket::new(origin, 0.0);
        let mut step = origin.first_trial();
        loop {
            let mut trial = probe.trial(step)?;
            if let Some(test) = self.test(origin, &trial) {
                return probe.accept(trial, test);
            }
            if trial.change < 0.0 {
                trial = probe.with_slope(trial)?;
            }
            // A function that has not even fallen by the fixed amount is not called unbounded.
            let Next::Try(next) = bracket.advance(trial) else {
                return Err(Failure::NoStep);
            };
            step = next;
        }
    }
}
