//! Searches for the Wolfe conditions.

use crate::bracket::{Bracket, Next};
use crate::conditions::{curvature, strong_curvature};
use crate::error::{require, require_fraction};
use crate::probe::{Probe, Trial};
use crate::{Acceptance, Accepted, Failure, InvalidOption, LineFunction, LineSearch, Origin};

/// Finds a step with sufficient decrease, h(t) ≤ h(0) + c₁ t h′(0), and a slope that has flattened.
///
/// It lengthens the step until it has bracketed an acceptable one, then narrows the bracket by
/// safeguarded cubic interpolation. A slope that only approximates h′ may leave no such step: the
/// search then returns its lowest trial with sufficient decrease, as [`Acceptance::Armijo`] or,
/// at rounding level, as [`Acceptance::RoundingSlope`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Wolfe {
    c1: f64,
    c2: f64,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Weak,
    Strong,
    StrongUntilBracketed,
}

impl Wolfe {
    /// The same as [`Wolfe::weak`].
    pub const fn new() -> Self {
        Self::weak()
    }

    /// Asks for h′(t) ≥ c₂ h′(0), with c₁ = 10⁻⁴ and c₂ = 0.9. Huang, Absil and Gallivan (2016),
    /// equations (5) and (6).
    ///
    /// It takes no slope at a trial whose value has already failed.
    pub const fn weak() -> Self {
        Self {
            c1: 1e-4,
            c2: 0.9,
            form: Form::Weak,
        }
    }

    /// Asks for |h′(t)| ≤ c₂ |h′(0)|, with c₁ = 10⁻⁴ and c₂ = 0.9. Conjugate gradients want a
    /// smaller c₂, such as 0.1.
    ///
    /// It takes the slope at every trial inside the domain, for the sake of the interpolation.
    pub const fn strong() -> Self {
        Self {
            form: Form::Strong,
            ..Self::weak()
        }
    }

    /// The settings behind the experiments of Sakai and Iiduka (2023): c₁ = 10⁻⁴, c₂ = 0.999, the
    /// strong condition while bracketing and the weak one, their (9), inside the bracket.
    ///
    /// Where a quadratic's minimiser is in an outer tenth of the bracket, it bisects, as their
    /// program does. That costs evaluations, but so loose a c₂ would accept a poor step at the tenth.
    pub const fn sakai_iiduka() -> Self {
        Self {
            c1: 1e-4,
            c2: 0.999,
            form: Form::StrongUntilBracketed,
        }
    }

    /// Sets both constants, with 0 < c₁ ≤ c₂ < 1.
    pub const fn constants(self, c1: f64, c2: f64) -> Self {
        Self { c1, c2, ..self }
    }

    /// The test that accepts a trial which has sufficient decrease, if its slope is flat enough.
    fn flatness(&self, origin: &Origin, trial: &Trial, is_bracketed: bool) -> Option<Acceptance> {
        let (holds, test) = match (self.form, is_bracketed) {
            (Form::Weak, _) | (Form::StrongUntilBracketed, true) => {
                (curvature(origin, trial.slope, self.c2), Acceptance::Wolfe)
            }
            _ => (
                strong_curvature(origin, trial.slope, self.c2),
                Acceptance::StrongWolfe,
            ),
        };
        holds.then_some(if trial.by_slope {
            Acceptance::RoundingSlope
        } else {
            test
        })
    }
}

impl Default for Wolfe {
    fn default() -> Self {
        Self::new()
    }
}

impl LineSearch for Wolfe {
    fn validate(&self) -> Result<(), InvalidOption> {
        require_fraction("the Wolfe constant c1", self.c1)?;
        let ordered = self.c1 <= self.c2 && self.c2 < 1.0;
        require(
            ordered,
            "the Wolfe constant c2",
            self.c2,
            "at least c1 and less than 1",
        )
    }

    fn is_scale_free(&self) -> bool {
        true
    }

    fn search<F: LineFunction + ?Sized>(
        &mut self,
        function: &mut F,
        origin: &Origin,
    ) -> Result<Accepted, Failure<F::Error>> {
        self.validate()?;
        let mut probe = Probe::new(function, origin)?;
        let mut bracket =
            Bracket::new(origin, self.c1).bisecting(self.form == Form::StrongUntilBracketed);
        let mut best: Option<(Trial, Acceptance)> = None;
        let mut step = origin.first_trial();
        loop {
            let mut trial = probe.trial(step)?;
            if self.form == Form::Strong || trial.decrease(origin, self.c1).is_some() {
                trial = probe.with_slope(trial)?;
            }
            if let Some(decrease) = trial.decrease(origin, self.c1) {
                if let Some(test) = self.flatness(origin, &trial, bracket.is_closed()) {
                    return probe.accept(trial, test);
                }
                // A decrease that the values show outranks one that the slopes promise.
                let rank = |t: &Trial| (t.by_slope, t.change);
                if best.is_none_or(|(best, _)| rank(&trial) < rank(&best)) {
                    best = Some((trial, decrease));
                }
            }
            step = match bracket.advance(trial) {
                Next::Try(step) => step,
                Next::AtLimit => return probe.end_at_limit(trial),
                Next::Exhausted => break,
            };
        }
        let (trial, test) = best.ok_or(Failure::NoStep)?;
        probe.accept(trial, test)
    }
}
