//! Evaluation for every search: the domain, the limits on the step, and rounding level.
//!
//! Where h(t) − h(0) is within the noise, the probe fetches h′(t) and estimates the change from
//! the slopes. A search then applies its usual test to that estimate.

use crate::conditions::{armijo, curvature, rounding_slope, within_noise};
use crate::{Acceptance, Accepted, Failure, LineFunction, Origin};

/// A change of this many times the noise is real, even if the noise was stated too low.
const CLEAR: f64 = 256.0;

/// A slope beyond this fraction of h′(0) has hardly changed.
const STEEP: f64 = 0.9;

pub(crate) type Outcome<T, F> = Result<T, Failure<<F as LineFunction>::Error>>;

/// What is known of one step. NaN stands for what is not: it fails every test.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial {
    pub step: f64,
    /// NaN outside the domain.
    pub value: f64,
    /// NaN until it is asked for.
    pub slope: f64,
    /// h(t) − h(0): from the slopes if `by_slope`, else from the values.
    pub change: f64,
    /// Whether the trial is at rounding level, where the slope judges it.
    pub by_slope: bool,
}

impl Trial {
    pub fn at_origin(origin: &Origin) -> Self {
        Self {
            value: origin.value(),
            slope: origin.slope(),
            change: 0.0,
            ..Self::outside(0.0)
        }
    }

    fn outside(step: f64) -> Self {
        Self {
            step,
            value: f64::NAN,
            slope: f64::NAN,
            change: f64::NAN,
            by_slope: false,
        }
    }

    /// The test by which the trial shows sufficient decrease, if it does.
    pub fn decrease(&self, origin: &Origin, c1: f64) -> Option<Acceptance> {
        if self.by_slope {
            rounding_slope(origin, self.slope, c1).then_some(Acceptance::RoundingSlope)
        } else {
            armijo(origin, self.step, self.value, c1).then_some(Acceptance::Armijo)
        }
    }

    /// Whether the value has stayed within the noise though the slopes promise a clear change.
    fn is_implausible(&self, origin: &Origin) -> bool {
        self.by_slope && -self.change > CLEAR * origin.noise()
    }

    fn is_steep(&self, origin: &Origin) -> bool {
        self.slope.is_finite() && !curvature(origin, self.slope, STEEP)
    }
}

/// The function and the origin of one search.
pub(crate) struct Probe<'a, F: ?Sized> {
    function: &'a mut F,
    pub origin: &'a Origin,
    latest_step: f64,
    /// The shortest step at which the value clearly rose; ∞ if there is none.
    shortest_rise: f64,
}

impl<'a, F: LineFunction + ?Sized> Probe<'a, F> {
    pub fn new(function: &'a mut F, origin: &'a Origin) -> Outcome<Self, F> {
        origin.validate()?;
        Ok(Self {
            function,
            origin,
            latest_step: 0.0,
            shortest_rise: f64::INFINITY,
        })
    }

    /// Evaluates a step, moved inside the origin's limits.
    pub fn trial(&mut self, step: f64) -> Outcome<Trial, F> {
        let origin = self.origin;
        let step = step
            .max(origin.shortest_trial())
            .min(origin.longest_trial());
        let by_value = self.evaluate(step)?;
        if by_value.change > CLEAR * origin.noise() {
            self.shortest_rise = self.shortest_rise.min(step);
        }
        if !within_noise(origin, by_value.value) {
            return Ok(by_value);
        }
        let trial = self.with_slope(by_value)?;
        if trial.value.is_nan() {
            return Ok(trial);
        }
        let change = step * (0.5 * origin.slope() + 0.5 * trial.slope);
        let by_slope = Trial {
            change,
            by_slope: true,
            ..trial
        };
        // A long step may return to h(0) by chance, beyond a valley: its slope proves nothing.
        // A step too short to move the caller's point looks alike, but keeps value and slope.
        let unmoved = trial.change == 0.0 && trial.is_steep(origin);
        let values_decide = by_slope.is_implausible(origin) && !unmoved;
        Ok(if values_decide { trial } else { by_slope })
    }

    /// Adds the slope to the latest trial, unless it has one or is outside the domain.
    pub fn with_slope(&mut self, trial: Trial) -> Outcome<Trial, F> {
        if trial.value.is_nan() || !trial.slope.is_nan() {
            return Ok(trial);
        }
        let slope = self.function.slope(trial.step).map_err(Failure::Function)?;
        Ok(if slope.is_finite() {
            Trial { slope, ..trial }
        } else {
            Trial::outside(trial.step)
        })
    }

    /// Ends the search at `trial`, which becomes the latest step evaluated.
    pub fn accept(&mut self, trial: Trial, test: Acceptance) -> Outcome<Accepted, F> {
        if trial.by_slope && trial.is_steep(self.origin) && self.slopes_contradict_values()? {
            return Err(Failure::NoStep);
        }
        if self.latest_step != trial.step && self.evaluate(trial.step)?.value.is_nan() {
            return Err(Failure::NoStep);
        }
        Ok(Accepted::new(trial.step, trial.value, test))
    }

    /// Ends a search that wants to go beyond `trial`, the longest step allowed.
    pub fn end_at_limit(&mut self, trial: Trial) -> Outcome<Accepted, F> {
        if !trial.by_slope {
            Err(Failure::Unbounded)
        } else if trial.is_implausible(self.origin) {
            Err(Failure::NoStep)
        } else {
            self.accept(trial, Acceptance::RoundingSlope)
        }
    }

    /// With a slope of the wrong sign, a search shrinks its step until the rise is lost in the
    /// noise, and the slope would then accept it. Such a slope still points down where the value
    /// has clearly risen.
    fn slopes_contradict_values(&mut self) -> Outcome<bool, F> {
        if self.shortest_rise.is_infinite() {
            return Ok(false);
        }
        let risen = self.evaluate(self.shortest_rise)?;
        Ok(self.with_slope(risen)?.slope < 0.0)
    }

    fn evaluate(&mut self, step: f64) -> Outcome<Trial, F> {
        self.latest_step = step;
        let value = self.function.value(step).map_err(Failure::Function)?;
        if value == f64::NEG_INFINITY {
            return Err(Failure::Unbounded);
        }
        let (unknown, change) = (Trial::outside(step), value - self.origin.value());
        Ok(if value.is_finite() {
            Trial {
                value,
                change,
                ..unknown
            }
        } else {
            unknown
        })
    }
}
