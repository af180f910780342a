//! The inner solve of a trust region: Steihaug and Toint's truncated conjugate gradients.
//!
//! Absil, Baker and Gallivan (2007). With a preconditioner P the region is a ball in the norm
//! ⟨η, P⁻¹η⟩^½, whose inner products follow from recurrences, so that P⁻¹ is never applied.

use tangentia_geometry::{Manifold, Transport, TransportBetween, Vector};
use tangentia_linalg::Real;

use crate::driver::{Context, Halt};
use crate::error::is_positive;
use crate::space::Combine;

/// What the model m(η) = ⟨g, η⟩ + ½⟨η, Hη⟩ says of the step.
pub struct Model {
    /// −m(η).
    pub fall: f64,
    /// The length of η in the region's norm.
    pub length: f64,
    pub is_at_boundary: bool,
}

pub struct TruncatedCg<G: Manifold> {
    pub step: G::Tangent,
    residual: G::Tangent,
    direction: G::Tangent,
    /// The Hessian times the direction, and then the preconditioned residual.
    product: G::Tangent,
    max_iterations: usize,
}

impl<G: Transport + TransportBetween> TruncatedCg<G> {
    pub fn new(geometry: &G, max_iterations: usize) -> Self {
        let [step, residual, direction, product] = [(); 4].map(|()| geometry.zero_tangent());
        Self {
            step,
            residual,
            direction,
            product,
            max_iterations,
        }
    }

    /// Lowers the model within `radius`, until its gradient has a norm of at most `target`.
    pub fn solve(
        &mut self,
        context: &mut Context<'_, G>,
        radius: f64,
        target: f64,
    ) -> Result<Model, Halt> {
        self.step.set_zero();
        self.residual.copy_from(context.gradient());
        let size = self.preconditioner_size(context)?;
        self.direction.assign(-size.unwrap_or(1.0), &self.product);
        context.space().project(&mut self.direction);
        let mut rz = -context.space().inner(&self.residual, &self.direction);
        // The products of the step e and the direction d, in the region's norm.
        let (mut ee, mut ed, mut dd) = (0.0, 0.0, rz);
        let (mut fall, mut is_at_boundary) = (0.0, false);

        for _ in 0..self.max_iterations {
            let curvature = self.curvature(context, radius)?;
            let room = (radius * radius - ee).max(0.0);
            let to_boundary = room / (ed + Real::sqrt(ed * ed + dd * room));
            let to_minimum = if curvature > 0.0 {
                rz / curvature
            } else {
                f64::INFINITY
            };
            let alpha = to_minimum.min(to_boundary);
            if !is_positive(alpha) {
                break;
            }
            self.step.plus(alpha, &self.direction);
            fall += alpha * (rz - alpha * curvature / 2.0);
            ee += alpha * (2.0 * ed + alpha * dd);
            is_at_boundary = to_boundary <= to_minimum;
            if is_at_boundary {
                break;
            }

            // Projection keeps rounding errors from building up outside the tangent space.
            self.residual.plus(alpha, &self.product);
            context.space().project(&mut self.residual);
            let norm = context.space().norm(&self.residual);
            if norm <= target {
                break;
            }
            let (z, factor, next_rz) = match size {
                Some(size) if context.precondition(Some(&self.residual), &mut self.product)? => {
                    let rz = size * context.space().inner(&self.residual, &self.product);
                    (&self.product, size, rz)
                }
                _ => (&self.residual, 1.0, norm * norm),
            };
            if !is_positive(next_rz) {
                break;
            }
            let beta = next_rz / rz;
            self.direction.times(beta);
            self.direction.plus(-factor, z);
            (ed, dd, rz) = (
                beta * (ed + alpha * dd),
                next_rz + beta * beta * dd,
                next_rz,
            );
        }
        context.space().project(&mut self.step);
        Ok(Model {
            fall,
            length: Real::sqrt(ee),
            is_at_boundary,
        })
    }

    /// Leaves Pg in `product`, and returns the factor on P under which that vector is as long in
    /// the region's norm as in the metric. Without a usable P, leaves g and returns `None`.
    fn preconditioner_size(&mut self, context: &mut Context<'_, G>) -> Result<Option<f64>, Halt> {
        if context.precondition_gradient(&mut self.product)? {
            let norm = context.space().norm(&self.product);
            let size = context.space().inner(context.gradient(), &self.product) / norm / norm;
            if is_positive(size) {
                return Ok(Some(size));
            }
            self.product.copy_from(context.gradient());
        }
        Ok(None)
    }

    /// Leaves Hd in `product`, and returns ⟨d, Hd⟩. Where that is not finite it returns 0, and the
    /// step goes to the boundary on a linear model.
    fn curvature(&mut self, context: &mut Context<'_, G>, radius: f64) -> Result<f64, Halt> {
        let is_known = context.hessian(&self.direction, &mut self.product)?
            || self.difference_gradients(context, radius)?;
        let curvature = context.space().inner(&self.direction, &self.product);
        Ok(if is_known && curvature.is_finite() {
            curvature
        } else {
            0.0
        })
    }

    /// Hd ≈ (T⁻¹ grad f(R(hd)) − grad f(x))/h. Boumal (2015).
    fn difference_gradients(
        &mut self,
        context: &mut Context<'_, G>,
        radius: f64,
    ) -> Result<bool, Halt> {
        let length = context.work.rounding.difference_length(radius);
        let norm = context.space().norm(&self.direction);
        let h = length / norm;
        if !(context.try_step(h, &self.direction, norm)? && context.trial_gradient()?) {
            return Ok(false);
        }
        let work = &*context.work;
        self.product.copy_from(&work.trial.gradient);
        context
            .geometry
            .transport_between(&work.trial.site, &work.current.site, &mut self.product);
        work.count_transports(1);
        self.product.plus(-1.0, &work.current.gradient);
        self.product.times(1.0 / h);
        Ok(true)
    }
}
