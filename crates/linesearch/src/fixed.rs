//! A step taken without a test.

use crate::error::require_positive;
use crate::{Acceptance, Accepted, Failure, InvalidOption, LineFunction, LineSearch, Origin};

/// Takes one step, moved inside the origin's limits, and evaluates nothing.
///
/// It reads neither the value nor the slope of the origin, and reports a value of NaN.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct FixedStep {
    step: Option<f64>,
}

impl FixedStep {
    /// Takes the origin's first step.
    pub const fn new() -> Self {
        Self { step: None }
    }

    /// Takes `step`, whatever the origin's first step is.
    pub const fn constant(step: f64) -> Self {
        Self { step: Some(step) }
    }
}

impl LineSearch for FixedStep {
    fn validate(&self) -> Result<(), InvalidOption> {
        self.step
            .map_or(Ok(()), |step| require_positive("the fixed step", step))
    }

    fn uses_values(&self) -> bool {
        false
    }

    fn is_scale_free(&self) -> bool {
        self.step.is_none()
    }

    fn search<F: LineFunction + ?Sized>(
        &mut self,
        _function: &mut F,
        origin: &Origin,
    ) -> Result<Accepted, Failure<F::Error>> {
        self.validate()?;
        let origin = self
            .step
            .map_or(*origin, |step| origin.with_first_step(step));
        origin.validate_steps()?;
        Ok(Accepted::new(
            origin.first_trial(),
            f64::NAN,
            Acceptance::Unconditional,
        ))
    }
}
