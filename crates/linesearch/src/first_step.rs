//! Rules for the first trial of a search.

use crate::conditions::within_noise;
use crate::error::{require, require_positive};
use crate::{InvalidOption, Origin};

/// The search before this one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Previous {
    value: f64,
    slope: f64,
    step: f64,
}

impl Previous {
    /// From the value (NaN if unknown) and slope at its origin, and the step that it accepted.
    pub const fn new(value: f64, slope: f64, step: f64) -> Self {
        Self { value, slope, step }
    }
}

/// A rule that proposes the first trial step, to be passed to [`Origin::with_first_step`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct FirstStep {
    rule: Rule,
    limit: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Rule {
    Constant(f64),
    Previous(f64),
    SameDecrease,
    Interpolated,
}

impl FirstStep {
    const fn of(rule: Rule) -> Self {
        Self {
            rule,
            limit: f64::INFINITY,
        }
    }

    /// Always 1, which a quasi-Newton method needs for its superlinear rate.
    pub const fn unit() -> Self {
        Self::constant(1.0)
    }

    /// Always `step`.
    pub const fn constant(step: f64) -> Self {
        Self::of(Rule::Constant(step))
    }

    /// `factor` times the last accepted step.
    pub const fn previous(factor: f64) -> Self {
        Self::of(Rule::Previous(factor))
    }

    /// The step whose first-order decrease equals the last one's: t₋ h₋′(0) / h′(0).
    pub const fn same_decrease() -> Self {
        Self::of(Rule::SameDecrease)
    }

    /// 2.02 (h(0) − h₋(0)) / h′(0): just beyond the minimiser of the quadratic that falls as far
    /// as the last step did. With `.at_most(1.0)`, the extra 1% lets the rule settle on 1.
    ///
    /// Where the last fall is noise, unknown or a rise, this is [`same_decrease`](Self::same_decrease).
    pub const fn interpolated() -> Self {
        Self::of(Rule::Interpolated)
    }

    /// Proposes no step longer than `limit`.
    pub const fn at_most(self, limit: f64) -> Self {
        Self { limit, ..self }
    }

    /// Whether the rule names no step of its own, as a constant or as a limit.
    pub fn is_scale_free(&self) -> bool {
        !matches!(self.rule, Rule::Constant(_)) && self.limit == f64::INFINITY
    }

    /// Checks the rule's numbers.
    pub fn validate(&self) -> Result<(), InvalidOption> {
        require(
            self.limit > 0.0,
            "the limit on the first step",
            self.limit,
            "positive",
        )?;
        match self.rule {
            Rule::Constant(step) => require_positive("the first step", step),
            Rule::Previous(factor) => require_positive("the factor on the previous step", factor),
            Rule::SameDecrease | Rule::Interpolated => Ok(()),
        }
    }

    /// The first trial step, always positive and finite.
    ///
    /// A rule that lacks its history, or whose formula gives no such step, proposes the origin's
    /// first step, or 1 if that is invalid too.
    pub fn propose(&self, origin: &Origin, previous: Option<&Previous>) -> f64 {
        let same_decrease = |last: &Previous| usable(last.step * (last.slope / origin.slope()));
        let step = match (self.rule, previous) {
            (Rule::Constant(step), _) => usable(step),
            (_, None) => None,
            (Rule::Previous(factor), Some(last)) => usable(factor * last.step),
            (Rule::SameDecrease, Some(last)) => same_decrease(last),
            (Rule::Interpolated, Some(last)) => {
                usable(2.02 * ((origin.value() - last.value) / origin.slope()))
                    .filter(|_| !within_noise(origin, last.value))
                    .or_else(|| same_decrease(last))
            }
        };
        let step = step.or(usable(origin.first_trial())).unwrap_or(1.0);
        usable(self.limit).map_or(step, |limit| step.min(limit))
    }
}

fn usable(step: f64) -> Option<f64> {
    (step > 0.0 && step.is_finite()).then_some(step)
}
