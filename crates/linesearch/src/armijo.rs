//! Backtracking to a sufficient decrease.

use crate::backtracking::Backtracking;
use crate::error::require_fraction;
use crate::probe::Probe;
use crate::{Accepted, Failure, InvalidOption, LineFunction, LineSearch, Origin};

/// Shortens the step until h(t) ≤ h(0) + c t h′(0). It never lengthens it.
///
/// This is the Armijo–Goldstein search of Huang, Absil and Gallivan (2016), equation (7). It asks
/// for slopes only at rounding level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Armijo {
    pub(crate) c1: f64,
    pub(crate) contraction: Backtracking,
}

impl Armijo {
    /// The search with c = 10⁻⁴ that interpolates within [0.1, 0.5].
    pub const fn new() -> Self {
        Self {
            c1: 1e-4,
            contraction: Backtracking {
                least: 0.1,
                most: 0.5,
            },
        }
    }

    /// Sets c, with 0 < c < 1. Only with c < ½ does the minimiser of a quadratic pass with a margin.
    pub const fn sufficient_decrease(mut self, c: f64) -> Self {
        self.c1 = c;
        self
    }

    /// Multiplies a rejected step by `factor`, with 0 < `factor` < 1.
    pub const fn backtracking(self, factor: f64) -> Self {
        self.interpolating(factor, factor)
    }

    /// Follows a rejected step t by the minimiser of the quadratic through h(0), h′(0) and h(t),
    /// kept within [ϱ₁t, ϱ₂t], with 0 < ϱ₁ ≤ ϱ₂ < 1.
    pub const fn interpolating(mut self, rho1: f64, rho2: f64) -> Self {
        self.contraction = Backtracking {
            least: rho1,
            most: rho2,
        };
        self
    }
}

impl Default for Armijo {
    fn default() -> Self {
        Self::new()
    }
}

impl LineSearch for Armijo {
    fn validate(&self) -> Result<(), InvalidOption> {
        require_fraction("sufficient_decrease", self.c1)?;
        self.contraction.validate()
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
        let (trial, test) = self
            .contraction
            .run(&mut probe, |t| t.decrease(origin, self.c1))?;
        probe.accept(trial, test)
    }
}
