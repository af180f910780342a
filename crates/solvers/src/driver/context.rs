//! What a method may ask of the run: trial points and their evaluation, each counted.

use tangentia_geometry::{Manifold, Step, Transport, Vector};
use tangentia_linalg::Real;

use super::evaluator::{Evaluate, Slot};
use super::workspace::{Iterate, Workspace};
use crate::Status;
use crate::space::{Combine, Space};

/// Why an iteration gave no iterate.
#[derive(Clone, Copy, Debug)]
pub enum Halt {
    /// No step was acceptable. The driver finds out why.
    Stall,
    /// The run is over.
    End(Status),
}

/// Counts one more evaluation, if the budget allows it.
fn spend(count: &mut usize, budget: usize) -> Result<(), Halt> {
    if *count >= budget {
        return Err(Halt::End(Status::EvaluationLimit));
    }
    *count += 1;
    Ok(())
}

/// The geometry, the objective and the workspace of a run.
pub struct Context<'a, G: Manifold> {
    pub geometry: &'a G,
    pub objective: &'a mut dyn Evaluate<G>,
    pub work: &'a mut Workspace<G>,
}

impl<G: Transport> Context<'_, G> {
    /// The tangent space at the current point.
    pub fn space(&self) -> Space<'_, G> {
        Space {
            geometry: self.geometry,
            site: &self.work.current.site,
        }
    }

    /// The gradient at the current point.
    pub fn gradient(&self) -> &G::Tangent {
        &self.work.current.gradient
    }

    /// The rounding error to expect in a difference of costs near the current point.
    pub fn noise(&self) -> f64 {
        self.work.rounding.cost_noise(&self.work.current)
    }

    /// Puts the trial point at R(`size` · `direction`), where `direction` has the length `norm`.
    /// Returns whether there is such a point.
    pub fn try_step(&mut self, size: f64, direction: &G::Tangent, norm: f64) -> Result<bool, Halt> {
        self.work.step.assign(size, direction);
        self.retract(size * norm)
    }

    /// As [`try_step`](Self::try_step), for the vector of this `length` that is in the workspace.
    pub(super) fn retract(&mut self, length: f64) -> Result<bool, Halt> {
        let work = &mut *self.work;
        (work.step_length, work.has_image, work.has_gradient) = (length, false, false);
        work.trial.cost = f64::NAN;
        work.counts.retractions += 1;
        if self
            .geometry
            .retract(&work.current.site, &work.step, &mut work.trial.site)
            .is_err()
        {
            work.is_blocked = true;
            return Ok(false);
        }
        self.objective.prepare(Slot::Trial, &work.trial.site)?;
        Ok(true)
    }

    /// Evaluates the cost at the trial point.
    pub fn trial_cost(&mut self) -> Result<f64, Halt> {
        let cost = self.evaluate_cost(Slot::Trial)?;
        let work = &mut *self.work;
        work.rounding
            .note_trial(&work.current, cost, work.step_length);
        Ok(cost)
    }

    /// Makes sure that the trial point has its gradient, and returns whether that is finite.
    pub fn trial_gradient(&mut self) -> Result<bool, Halt> {
        if !self.work.has_gradient {
            self.evaluate_gradient(Slot::Trial)?;
            self.work.has_gradient = true;
        }
        Ok(self.work.trial.gradient_norm.is_finite())
    }

    /// Evaluates the current point afresh.
    pub(super) fn evaluate_current(&mut self, with_cost: bool) -> Result<(), Halt> {
        self.objective
            .prepare(Slot::Current, &self.work.current.site)?;
        if with_cost && !self.evaluate_cost(Slot::Current)?.is_finite() {
            return Ok(());
        }
        self.evaluate_gradient(Slot::Current)
    }

    fn evaluate_cost(&mut self, slot: Slot) -> Result<f64, Halt> {
        spend(
            &mut self.work.counts.cost_evaluations,
            self.work.max_evaluations,
        )?;
        let unit = self.work.unit;
        let point = self.work.at(slot);
        point.cost = unit * self.objective.cost(slot, &point.site)?;
        Ok(point.cost)
    }

    fn evaluate_gradient(&mut self, slot: Slot) -> Result<(), Halt> {
        spend(
            &mut self.work.counts.gradient_evaluations,
            self.work.max_evaluations,
        )?;
        let unit = self.work.unit;
        let point = self.work.at(slot);
        let scale = unit
            * self
                .objective
                .gradient(slot, &point.site, &mut point.gradient)?;
        point.gradient.times(unit);
        // An infinite scale would pass every gradient as zero.
        point.scale = if scale.is_finite() { scale.abs() } else { 0.0 };
        point.gradient_norm = self.geometry.norm(&point.site, &point.gradient).to_f64();
        Ok(())
    }

    /// Counts a product with the Hessian at the current point, and writes it if the objective can.
    pub fn hessian(&mut self, vector: &G::Tangent, product: &mut G::Tangent) -> Result<bool, Halt> {
        spend(
            &mut self.work.counts.hessian_products,
            self.work.max_evaluations,
        )?;
        let exact = self
            .objective
            .hessian(&self.work.current.site, vector, product)?;
        if exact {
            product.times(self.work.unit);
        }
        Ok(exact)
    }

    /// Writes the preconditioned `vector`, or the gradient for `None`. Without a preconditioner it
    /// leaves `result` as it is, and returns `false`.
    pub fn precondition(
        &mut self,
        vector: Option<&G::Tangent>,
        result: &mut G::Tangent,
    ) -> Result<bool, Halt> {
        let current = &self.work.current;
        let vector = vector.unwrap_or(&current.gradient);
        let applied = self.objective.precondition(&current.site, vector, result)?;
        if applied {
            self.geometry.project(&current.site, result);
        }
        Ok(applied)
    }

    /// Writes the preconditioned gradient, which without a preconditioner is the gradient.
    pub fn precondition_gradient(&mut self, result: &mut G::Tangent) -> Result<bool, Halt> {
        let applied = self.precondition(None, result)?;
        if !applied {
            result.copy_from(self.gradient());
        }
        Ok(applied)
    }

    /// The step to the trial point, which must have its gradient.
    pub fn taken(&mut self) -> Taken<'_, G> {
        let work = &mut *self.work;
        if !work.has_image {
            let step = Step::new(&work.current.site, &work.step, &work.trial.site);
            self.geometry.transport_step(step, &mut work.image);
            work.has_image = true;
            work.count_transports(1);
        }
        Taken {
            geometry: self.geometry,
            step: work.trial_step(),
            work,
        }
    }
}

/// A step, with the gradients at both its ends.
pub struct Taken<'a, G: Manifold> {
    pub geometry: &'a G,
    pub step: Step<'a, G>,
    pub work: &'a Workspace<G>,
}

impl<G: Transport> Taken<'_, G> {
    /// The point where the step began.
    pub fn before(&self) -> &Iterate<G> {
        &self.work.current
    }

    /// The point where it ended.
    pub fn after(&self) -> &Iterate<G> {
        &self.work.trial
    }

    /// The tangent space where it ended.
    pub fn space(&self) -> Space<'_, G> {
        Space {
            geometry: self.geometry,
            site: self.step.to,
        }
    }

    /// The step's own vector, transported to its end.
    pub fn image(&self) -> &G::Tangent {
        &self.work.image
    }

    /// ⟨grad f(x₊), T(η)⟩: to first order, the slope at the end of the step η.
    pub fn end_slope(&self) -> f64 {
        self.space().inner(&self.after().gradient, self.image())
    }

    pub fn transport(&self, vector: &mut G::Tangent) {
        self.geometry.transport(self.step, vector);
        self.work.count_transports(1);
    }

    /// Writes grad f(x₊)/β − T(grad f(x)).
    pub fn gradient_change(&self, beta: f64, change: &mut G::Tangent) {
        change.copy_from(&self.before().gradient);
        self.transport(change);
        change.times(-1.0);
        change.plus(1.0 / beta, &self.after().gradient);
    }
}
