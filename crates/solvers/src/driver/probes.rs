//! Short moves that measure the rounding errors of the cost and the gradient.

use tangentia_geometry::Transport;

use super::context::{Context, Halt};
use super::rounding::{LONGEST_PROBE, SAMPLE_MARGIN};
use crate::space::{Combine, root_epsilon};

/// A gradient is noise only if some short move changes it by this many times its norm.
const CONTRAST: f64 = 32.0;

/// A gradient is no noise if a move can change it by exactly one part in this many.
const FINENESS: f64 = 256.0;

impl<G: Transport> Context<'_, G> {
    /// Whether the gradient is within what a move of this many `grains` changes in it. That covers
    /// the error of evaluating it, and the distance from the minimiser to the nearest stored point.
    pub(super) fn gradient_is_noise(
        &mut self,
        grains: f64,
        change: &mut G::Tangent,
    ) -> Result<bool, Halt> {
        let norm = self.work.current.gradient_norm;
        let noise = self.gradient_change_over(grains, change)?;
        if norm > SAMPLE_MARGIN * noise {
            return Ok(false);
        }
        if norm <= root_epsilon::<G>() * self.work.first_gradient_norm {
            return Ok(true);
        }
        // Small entries of a point have a finer grain than the whole. If the gradient follows a far
        // shorter move in proportion, it is such entries that it depends on, and it is resolved.
        let fine = self.gradient_change_over(grains * (norm / noise) / FINENESS, change)?;
        if (FINENESS * fine - norm).abs() <= norm / 100.0 {
            return Ok(false);
        }
        // At a kink or a pole, too, a tiny move changes the gradient by its own size. Only where the
        // cost is smooth does a longer move, of up to half the point's digits, change it much more.
        let mut grains = 4.0 * CONTRAST;
        while grains <= CONTRAST * CONTRAST / root_epsilon::<G>() {
            if CONTRAST * norm
                <= self.gradient_change_over(grains.min(CONTRAST / root_epsilon::<G>()), change)?
            {
                return Ok(true);
            }
            grains *= CONTRAST;
        }
        Ok(false)
    }

    /// How much the gradient changes over this many `grains` downhill; 0 if that is not known.
    fn gradient_change_over(&mut self, grains: f64, change: &mut G::Tangent) -> Result<f64, Halt> {
        if !(self.nudge(grains)? && self.trial_gradient()?) {
            return Ok(0.0);
        }
        let taken = self.taken();
        taken.gradient_change(1.0, change);
        let norm = taken.space().norm(change);
        Ok(if norm.is_finite() { norm } else { 0.0 })
    }

    /// Samples the noise of the cost at a few points within rounding of the current one.
    pub(super) fn measure_cost_noise(&mut self) -> Result<(), Halt> {
        for grains in [8.0, -32.0, 128.0, -LONGEST_PROBE / 2.0] {
            if self.nudge(grains)? {
                self.trial_cost()?;
            }
        }
        Ok(())
    }

    /// Puts the trial point this many `grains` downhill.
    fn nudge(&mut self, grains: f64) -> Result<bool, Halt> {
        let work = &mut *self.work;
        let length = grains * work.rounding.grain();
        work.step
            .assign(-1.0 / work.current.gradient_norm, &work.current.gradient);
        work.step.times(length);
        self.retract(length.abs())
    }
}
