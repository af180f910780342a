//! What a search knows before its first trial.

use crate::error::{require, require_positive};
use crate::{Failure, InvalidOption};

/// The default noise, as a fraction of the value: a few roundings in each of two values.
const RELATIVE_NOISE: f64 = 16.0 * f64::EPSILON;

/// 2¹²⁸: how far a search goes from its first trial, either way, where no limit is stated.
const REACH: f64 = u128::MAX as f64;

/// The function at t = 0, and the scales of one search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Origin {
    value: f64,
    slope: f64,
    first_step: f64,
    direction_norm: f64,
    noise: f64,
    min_step: f64,
    max_step: f64,
}

impl Origin {
    /// The origin with h(0) = `value` and h′(0) = `slope`.
    pub const fn new(value: f64, slope: f64) -> Self {
        Self {
            value,
            slope,
            first_step: 1.0,
            direction_norm: 1.0,
            noise: RELATIVE_NOISE * value.abs(),
            min_step: 0.0,
            max_step: f64::INFINITY,
        }
    }

    /// Sets the first trial step. Default: 1.
    pub const fn with_first_step(mut self, step: f64) -> Self {
        self.first_step = step;
        self
    }

    /// Sets ‖η‖, where h(t) = f(x + tη). Only [`WeakConditions`](crate::WeakConditions) uses it.
    /// Default: 1.
    pub const fn with_direction_norm(mut self, norm: f64) -> Self {
        self.direction_norm = norm;
        self
    }

    /// Sets the largest difference of two values that rounding alone may cause. Default: 16 ε |h(0)|.
    ///
    /// State it if the values are computed in `f32`, or as a difference of larger terms.
    pub const fn with_noise(mut self, noise: f64) -> Self {
        self.noise = noise;
        self
    }

    /// Sets the shortest step to try. The default, 0, stands for 2⁻¹²⁸ times the first trial.
    pub const fn with_min_step(mut self, step: f64) -> Self {
        self.min_step = step;
        self
    }

    /// Sets the longest step to try. The default, ∞, stands for 2¹²⁸ times the first trial.
    ///
    /// A search that still wants a longer step there fails with [`Failure::Unbounded`].
    pub const fn with_max_step(mut self, step: f64) -> Self {
        self.max_step = step;
        self
    }

    /// h(0).
    pub const fn value(&self) -> f64 {
        self.value
    }

    /// h′(0).
    pub const fn slope(&self) -> f64 {
        self.slope
    }

    /// The norm of the direction.
    pub const fn direction_norm(&self) -> f64 {
        self.direction_norm
    }

    /// The rounding noise of the values.
    pub const fn noise(&self) -> f64 {
        self.noise
    }

    /// The first step, moved inside the limits.
    pub const fn first_trial(&self) -> f64 {
        self.first_step.max(self.min_step).min(self.max_step)
    }

    /// The shortest step to try, which is positive.
    pub const fn shortest_trial(&self) -> f64 {
        if self.min_step > 0.0 {
            return self.min_step;
        }
        let first = self.first_trial();
        (first / REACH).max(f64::MIN_POSITIVE).min(first)
    }

    /// The longest step to try, which is finite.
    pub const fn longest_trial(&self) -> f64 {
        if self.max_step.is_finite() {
            return self.max_step;
        }
        (self.first_trial() * REACH).min(f64::MAX)
    }

    pub(crate) fn validate_steps(&self) -> Result<(), InvalidOption> {
        let (min, max) = (self.min_step, self.max_step);
        require_positive("first_step", self.first_step)?;
        require_size("min_step", min)?;
        require(
            max > 0.0 && max >= min,
            "max_step",
            max,
            "positive and at least min_step",
        )
    }

    /// Checks all that a search which uses values relies on.
    pub(crate) fn validate<E>(&self) -> Result<(), Failure<E>> {
        if self.value == f64::NEG_INFINITY {
            return Err(Failure::Unbounded);
        }
        require(
            self.value.is_finite(),
            "the value at the origin",
            self.value,
            "finite",
        )?;
        if self.slope >= 0.0 || self.slope.is_nan() {
            return Err(Failure::NotDescent);
        }
        require(
            self.slope.is_finite(),
            "the slope at the origin",
            self.slope,
            "finite",
        )?;
        require_size("noise", self.noise)?;
        Ok(self.validate_steps()?)
    }
}

fn require_size(name: &'static str, value: f64) -> Result<(), InvalidOption> {
    require(
        value >= 0.0 && value.is_finite(),
        name,
        value,
        "finite and not negative",
    )
}
