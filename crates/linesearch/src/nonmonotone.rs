//! Backtracking to a decrease from the largest recent value.

use crate::conditions::{nonmonotone, nonmonotone_slope};
use crate::error::require;
use crate::probe::{Probe, Trial};
use crate::{
    Acceptance, Accepted, Armijo, Failure, InvalidOption, LineFunction, LineSearch, Origin,
};

const MAX_MEMORY: usize = 64;

/// Shortens the step until h(t) ≤ max(the last M values at an origin) + c t h′(0).
///
/// Iannazzo and Porcelli (2018), Algorithm 1, step 2; their settings are
/// `Nonmonotone::new().backtracking(0.5)`. With M = 1 it is [`Armijo`]. The search remembers the
/// origins from which it found a step, so use one value for the searches of one run, in order.
///
/// At rounding level the remembered values differ by noise alone. The reference is then rebuilt
/// from the changes that the slopes showed, so the search stays nonmonotone.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Nonmonotone {
    armijo: Armijo,
    memory: usize,
    /// The earlier searches, newest first; `stored` of them are real.
    past: [Past; MAX_MEMORY - 1],
    stored: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Past {
    value: f64,
    change: f64,
}

impl Nonmonotone {
    /// The search with M = 10, and otherwise the settings of [`Armijo::new`].
    pub const fn new() -> Self {
        let past = [Past {
            value: 0.0,
            change: 0.0,
        }; MAX_MEMORY - 1];
        Self {
            armijo: Armijo::new(),
            memory: 10,
            past,
            stored: 0,
        }
    }

    /// Sets M, from 1 to 64. The current origin counts as one.
    pub const fn memory(mut self, length: usize) -> Self {
        self.memory = length;
        self
    }

    /// As [`Armijo::sufficient_decrease`].
    pub const fn sufficient_decrease(mut self, c: f64) -> Self {
        self.armijo = self.armijo.sufficient_decrease(c);
        self
    }

    /// As [`Armijo::backtracking`].
    pub const fn backtracking(self, factor: f64) -> Self {
        self.interpolating(factor, factor)
    }

    /// As [`Armijo::interpolating`].
    pub const fn interpolating(mut self, rho1: f64, rho2: f64) -> Self {
        self.armijo = self.armijo.interpolating(rho1, rho2);
        self
    }

    /// The largest recent value, and its height above h(0) by the sum of the changes since.
    fn reference(&self, origin: &Origin) -> (f64, f64) {
        let (mut reference, mut allowance, mut height) = (origin.value(), 0.0_f64, 0.0);
        for past in &self.past[..self.stored.min(self.memory - 1)] {
            reference = reference.max(past.value);
            height -= past.change;
            allowance = allowance.max(height);
        }
        (reference, allowance)
    }

    fn remember(&mut self, past: Past) {
        self.stored = (self.stored + 1).min(self.memory).min(self.past.len());
        self.past.copy_within(..self.stored - 1, 1);
        self.past[0] = past;
    }
}

impl Default for Nonmonotone {
    fn default() -> Self {
        Self::new()
    }
}

impl LineSearch for Nonmonotone {
    fn validate(&self) -> Result<(), InvalidOption> {
        let fits = (1..=MAX_MEMORY).contains(&self.memory);
        require(fits, "memory", self.memory as f64, "from 1 to 64")?;
        self.armijo.validate()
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
        let Armijo { c1, contraction } = self.armijo;
        let (reference, allowance) = self.reference(origin);
        let relaxed = |trial: &Trial| {
            if trial.by_slope {
                nonmonotone_slope(origin, trial.step, trial.slope, c1, allowance)
                    .then_some(Acceptance::NonmonotoneSlope)
            } else {
                nonmonotone(origin, trial.step, trial.value, c1, reference)
                    .then_some(Acceptance::Nonmonotone)
            }
        };
        let (trial, test) = contraction.run(&mut probe, |t| {
            t.decrease(origin, c1).or_else(|| relaxed(t))
        })?;
        let accepted = probe.accept(trial, test)?;
        self.remember(Past {
            value: origin.value(),
            change: trial.change,
        });
        Ok(accepted)
    }
}
