//! Trust regions.

mod truncated_cg;

use tangentia_geometry::{Manifold, Transport, TransportBetween};
use tangentia_linalg::Real;

use self::truncated_cg::TruncatedCg;
use crate::driver::{Build, Context, Halt, Method, Move};
use crate::error::{require, require_nonnegative, require_positive};
use crate::stopping::stopping_options;
use crate::{Error, Status, Stopping, Verdict};

/// A step is taken if the cost falls by more than this fraction of the model's fall.
const ACCEPTANCE: f64 = 0.1;

/// Newton's method within a radius that follows how well the quadratic model predicts the cost.
///
/// Absil, Baker and Gallivan (2007). Truncated conjugate gradients minimise the model,
/// under the objective's preconditioner if it has one. Without a Hessian, each product with it is a
/// difference of two gradients. A rejected step counts as an iteration.
#[derive(Clone, Debug)]
pub struct TrustRegion {
    initial_radius: Option<f64>,
    max_radius: f64,
    forcing: (f64, f64),
    max_inner_iterations: Option<usize>,
    stopping: Stopping,
}

impl TrustRegion {
    /// The method with its defaults.
    pub fn new() -> Self {
        // Mean evaluations over nine problems: 103. With θ = 1, 119; with κ = 0.01, 120. First radii
        // of 0.3 and 3 give 109 and 101.
        Self {
            initial_radius: None,
            max_radius: f64::INFINITY,
            forcing: (0.1, 0.5),
            max_inner_iterations: None,
            stopping: Stopping::new(),
        }
    }

    /// Sets the first radius. The default is 1.
    #[must_use]
    pub fn initial_radius(mut self, radius: f64) -> Self {
        self.initial_radius = Some(radius);
        self
    }

    /// Bounds the radius. By default nothing does.
    #[must_use]
    pub fn max_radius(mut self, radius: f64) -> Self {
        self.max_radius = radius;
        self
    }

    /// Ends each inner solve at a residual of ‖g‖ min(κ, (‖g‖/‖g₀‖)^θ), where κ is `fraction` and θ
    /// is `exponent`. The order of convergence is then min(1 + θ, 2). The defaults are 0.1 and ½.
    ///
    /// Where Hessian products are much cheaper than gradients, take a smaller fraction.
    #[must_use]
    pub fn forcing(mut self, fraction: f64, exponent: f64) -> Self {
        self.forcing = (fraction, exponent);
        self
    }

    /// Bounds the Hessian products of each inner solve. The default is twice the dimension, since
    /// rounding delays conjugate gradients.
    #[must_use]
    pub fn max_inner_iterations(mut self, count: usize) -> Self {
        self.max_inner_iterations = Some(count);
        self
    }

    stopping_options!();
}

impl Default for TrustRegion {
    fn default() -> Self {
        Self::new()
    }
}

impl<G: Transport + TransportBetween> Build<G> for TrustRegion {
    type Method = Region<G>;

    fn limits(&self) -> Stopping {
        self.stopping
    }

    fn build<E>(&self, geometry: &G, _: &G::Site) -> Result<Region<G>, Error<E>> {
        let (fraction, exponent) = self.forcing;
        let inner = self.max_inner_iterations;
        require_positive("initial_radius", self.initial_radius.unwrap_or(1.0))?;
        require(
            "max_radius",
            self.max_radius,
            self.max_radius > 0.0,
            "positive",
        )?;
        require(
            "the forcing fraction",
            fraction,
            (0.0..1.0).contains(&fraction),
            "in [0, 1)",
        )?;
        require_nonnegative("the forcing exponent", exponent)?;
        require("max_inner_iterations", 0.0, inner != Some(0), "at least 1")?;
        let inner = inner.unwrap_or(geometry.dimension().saturating_mul(2));
        Ok(Region {
            options: self.clone(),
            radius: None,
            solver: TruncatedCg::new(geometry, inner),
        })
    }
}

pub struct Region<G: Manifold> {
    options: TrustRegion,
    radius: Option<f64>,
    solver: TruncatedCg<G>,
}

impl<G: Transport + TransportBetween> Region<G> {
    /// The residual at which the inner solve ends. One far below the run's tolerance, or below the
    /// gradient's rounding error, would be wasted.
    fn residual_target(&self, context: &Context<'_, G>) -> f64 {
        let work = &*context.work;
        let (norm, (fraction, exponent)) = (work.current.gradient_norm, self.options.forcing);
        let forced = norm * fraction.min(Real::powf(norm / work.first_gradient_norm, exponent));
        forced
            .max(work.target / 2.0)
            .max(work.rounding.gradient_noise(&work.current) / 8.0)
    }

    /// Tries the inner solve's step. Returns the fall of the cost as a fraction of the `predicted`
    /// one, NaN outside the domain, and how it was found.
    fn assess(
        &self,
        context: &mut Context<'_, G>,
        slope: f64,
        predicted: f64,
    ) -> Result<(f64, Verdict), Halt> {
        let length = context.space().norm(&self.solver.step);
        if !context.try_step(1.0, &self.solver.step, length)? {
            return Ok((f64::NAN, Verdict::Rejected));
        }
        let cost = context.trial_cost()?;
        if cost == f64::NEG_INFINITY {
            return Err(Halt::End(Status::Unbounded));
        }
        let fall = context.work.current.cost - cost;
        let is_tie = fall.abs() <= context.noise();
        Ok(
            if !((is_tie || fall > ACCEPTANCE * predicted) && context.trial_gradient()?) {
                (f64::NAN, Verdict::Rejected)
            } else if is_tie {
                // The trapezoidal rule, which is exact for a quadratic.
                (
                    -(slope + context.taken().end_slope()) / 2.0 / predicted,
                    Verdict::Slopes,
                )
            } else {
                (fall / predicted, Verdict::Decrease)
            },
        )
    }
}

impl<G: Transport + TransportBetween> Method<G> for Region<G> {
    fn iterate(&mut self, context: &mut Context<'_, G>) -> Result<Move, Halt> {
        let rounding = &context.work.rounding;
        let radius = self.radius.or(self.options.initial_radius);
        let radius = radius
            .unwrap_or(rounding.opening_length())
            .min(self.options.max_radius)
            // No step beyond the horizon is of use, and the square of a larger radius may overflow.
            .min(rounding.horizon());
        let least_radius = rounding.grain() / 16.0;

        let model = self
            .solver
            .solve(context, radius, self.residual_target(context))?;
        let slope = context.space().inner(context.gradient(), &self.solver.step);
        if !(model.fall > 0.0 && slope < 0.0) {
            return Err(Halt::Stall);
        }
        let (ratio, verdict) = self.assess(context, slope, model.fall)?;

        let next = if ratio > 0.75 && model.is_at_boundary {
            2.0 * radius
        } else if ratio >= 0.25 {
            radius
        } else {
            model.length / 4.0
        };
        self.radius = Some(next);
        if ratio > ACCEPTANCE {
            Ok(Move {
                size: 1.0,
                slope,
                verdict,
            })
        } else if next > least_radius {
            Ok(Move::REJECTED)
        } else {
            Err(Halt::Stall)
        }
    }

    fn restart(&mut self) {
        self.radius = None;
    }

    fn uses_costs(&self) -> bool {
        true
    }

    fn is_scale_free(&self) -> bool {
        true
    }
}
