//! Nonlinear conjugate gradients.

use tangentia_geometry::{Manifold, Transport, Vector};
use tangentia_linesearch::{FirstStep, Wolfe};

use crate::descent::{Rule, Search, Trials, Units, build_descent, descent_options};
use crate::driver::{Build, Context, Halt, Move, Taken};
use crate::error::{require, require_positive};
use crate::space::Combine;
use crate::{Error, Stopping};

/// The direction η₊ = −Pg₊ + β σ F(η), where P is the preconditioner and F the transport.
///
/// Sato's framework, as Sakai and Iiduka (2023) state it in their section 2. It keeps three vectors,
/// and F need not be linear. A direction that does not descend restarts the method.
#[derive(Clone, Debug)]
pub struct ConjugateGradient<S = Wolfe> {
    options: Options,
    search: S,
    trials: Trials,
    stopping: Stopping,
}

/// The formula for β in [`ConjugateGradient`]. Sakai and Iiduka (2023), equations (6) and (7).
///
/// Below, y = g₊ − l F(g), and D = ⟨g₊, σ F(η)⟩ − ⟨g, η⟩ is the change of the slope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conjugacy {
    /// ⟨g₊, Pg₊⟩/⟨g, Pg⟩.
    FletcherReeves,
    /// ⟨g₊, Pg₊⟩/D.
    DaiYuan,
    /// ⟨y, Pg₊⟩/⟨g, Pg⟩, or 0 where that is negative.
    PolakRibiere,
    /// ⟨y, Pg₊⟩/D, or 0 where that is negative.
    HestenesStiefel,
    /// ⟨y, Pg₊⟩/D − 2 ⟨y, Py⟩⟨g₊, F(η)⟩/D², bounded below by −1/(‖η‖ min(0.01, ‖g‖)). Outside the
    /// paper's constructor those two norms are relative to the first ones.
    HagerZhang,
}

#[derive(Clone, Copy, Debug)]
struct Options {
    conjugacy: Conjugacy,
    scaled: bool,
    period: usize,
    overlap: Option<f64>,
    absolute: bool,
}

impl ConjugateGradient {
    /// The method with its defaults: Hestenes and Stiefel's β, Sato's scaling, and a strong Wolfe
    /// search with c₂ = 0.4 that begins at the last accepted step.
    pub fn new() -> Self {
        // Mean evaluations over nine problems: 98. With PRP 114, and HZ 116; with c₂ = 0.1, 116, and
        // 0.7, 102; with an interpolated first trial, 111; with restarts on overlap, 112.
        let options = Options {
            conjugacy: Conjugacy::HestenesStiefel,
            scaled: true,
            period: usize::MAX,
            overlap: None,
            absolute: false,
        };
        let search = Wolfe::strong().constants(1e-4, 0.4);
        let trials = Trials::new(FirstStep::previous(1.0));
        Self {
            options,
            search,
            trials,
            stopping: Stopping::new(),
        }
    }

    /// The method that Sakai and Iiduka (2023) compare with in their section 5: this β without
    /// scaling, under their Wolfe search from a step of 1.
    pub fn sakai_iiduka(conjugacy: Conjugacy) -> Self {
        let options = Options {
            conjugacy,
            scaled: false,
            absolute: true,
            ..Self::new().options
        };
        Self {
            options,
            search: Wolfe::sakai_iiduka(),
            trials: Trials::UNIT,
            ..Self::new()
        }
    }
}

impl Default for ConjugateGradient {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> ConjugateGradient<S> {
    /// Chooses the formula for β.
    #[must_use]
    pub fn conjugacy(mut self, conjugacy: Conjugacy) -> Self {
        self.options.conjugacy = conjugacy;
        self
    }

    /// Leaves out Sato's σ and l, which by default scale a vector that the transport lengthens back
    /// to its length.
    #[must_use]
    pub fn without_transport_scaling(mut self) -> Self {
        self.options.scaled = false;
        self
    }

    /// Restarts along the gradient after every `period` steps. By default it does not.
    #[must_use]
    pub fn restart_every(mut self, period: usize) -> Self {
        self.options.period = period;
        self
    }

    /// Restarts where successive gradients are far from orthogonal: |⟨F(g), Pg₊⟩| ≥ ν ⟨g₊, Pg₊⟩.
    /// Powell (1977); 0.2 is usual. By default it does not.
    #[must_use]
    pub fn restart_on_overlap(mut self, threshold: f64) -> Self {
        self.options.overlap = Some(threshold);
        self
    }

    descent_options!(ConjugateGradient);
}

impl<G: Transport, S: Search<G>> Build<G> for ConjugateGradient<S> {
    build_descent!(Conjugate<G>);
}

impl Options {
    fn rule<G: Transport, E>(self, geometry: &G, _: &G::Site) -> Result<Conjugate<G>, Error<E>> {
        require("restart_every", 0.0, self.period > 0, "at least 1")?;
        require_positive("restart_on_overlap", self.overlap.unwrap_or(1.0))?;
        Ok(Conjugate {
            options: self,
            carried: geometry.zero_tangent(),
            y: geometry.zero_tangent(),
            spare: geometry.zero_tangent(),
            last: None,
            steps: 0,
            gpg: 0.0,
            units: self.absolute.then_some((1.0, 1.0)),
        })
    }
}

pub struct Conjugate<G: Manifold> {
    options: Options,
    /// σ F(η).
    carried: G::Tangent,
    y: G::Tangent,
    spare: G::Tangent,
    last: Option<Last>,
    /// Steps since the last restart.
    steps: usize,
    /// ⟨g, Pg⟩ where the latest direction was computed.
    gpg: f64,
    /// The ‖η‖ and ‖g‖ against which Hager and Zhang's bound is measured.
    units: Option<(f64, f64)>,
}

/// The numbers of the last step that β needs.
#[derive(Clone, Copy)]
struct Last {
    /// ⟨g₊, F(η)⟩.
    end_slope: f64,
    /// D.
    slope_change: f64,
    least_beta: f64,
}

impl<G: Transport> Conjugate<G> {
    /// β, given z = Pg₊ and `gz` = ⟨g₊, z⟩.
    fn beta(
        &mut self,
        context: &mut Context<'_, G>,
        last: Last,
        z: &G::Tangent,
        gz: f64,
    ) -> Result<f64, Halt> {
        let (yz, d) = (context.space().inner(&self.y, z), last.slope_change);
        let overlaps = self
            .options
            .overlap
            .is_some_and(|nu| (gz - yz).abs() >= nu * gz);
        // Without positive curvature along the step, D is no denominator.
        let has_curvature = d > 0.0;
        Ok(match self.options.conjugacy {
            _ if overlaps || self.steps >= self.options.period => 0.0,
            Conjugacy::FletcherReeves => gz / self.gpg,
            Conjugacy::PolakRibiere => (yz / self.gpg).max(0.0),
            _ if !has_curvature => 0.0,
            Conjugacy::DaiYuan => gz / d,
            Conjugacy::HestenesStiefel => (yz / d).max(0.0),
            Conjugacy::HagerZhang => {
                let is_preconditioned = context.precondition(Some(&self.y), &mut self.spare)?;
                let py = if is_preconditioned {
                    &self.spare
                } else {
                    &self.y
                };
                let ypy = context.space().inner(&self.y, py);
                (yz / d - 2.0 * (ypy / d) * (last.end_slope / d)).max(last.least_beta)
            }
        })
    }

    /// min(1, `length`/‖`image`‖) under Sato's scaling, and otherwise 1.
    fn shrinkage(&self, taken: &Taken<'_, G>, length: f64, image: &G::Tangent) -> f64 {
        if self.options.scaled {
            (length / taken.space().norm(image)).min(1.0)
        } else {
            1.0
        }
    }
}

impl<G: Transport> Rule<G> for Conjugate<G> {
    fn direction(
        &mut self,
        context: &mut Context<'_, G>,
        out: &mut G::Tangent,
    ) -> Result<(), Halt> {
        let norm = context.work.current.gradient_norm;
        let gz = if context.precondition_gradient(out)? {
            context.space().inner(context.gradient(), out)
        } else {
            norm * norm
        };
        let beta = match self.last {
            Some(last) => self.beta(context, last, out, gz)?,
            None => 0.0,
        };
        self.gpg = gz;
        out.times(-1.0);
        if beta == 0.0 {
            self.steps = 0;
        } else {
            out.plus(beta, &self.carried);
        }
        Ok(())
    }

    fn learn(&mut self, taken: &Taken<'_, G>, accepted: Move) -> bool {
        let (length, gradient_norm) = (taken.work.step_length, taken.before().gradient_norm);
        let sigma = self.shrinkage(taken, length, taken.image());
        self.carried.assign(sigma / accepted.size, taken.image());

        self.y.copy_from(&taken.before().gradient);
        taken.transport(&mut self.y);
        self.y.times(-self.shrinkage(taken, gradient_norm, &self.y));
        self.y.plus(1.0, &taken.after().gradient);

        let norm = length / accepted.size;
        let (direction_unit, gradient_unit) = *self.units.get_or_insert((norm, gradient_norm));
        let end_slope = taken.end_slope() / accepted.size;
        self.last = Some(Last {
            end_slope,
            slope_change: sigma * end_slope - accepted.slope,
            least_beta: -(direction_unit / norm) / (gradient_norm / gradient_unit).min(0.01),
        });
        self.steps += 1;
        // A step that ends still steep was too short to show how long the next should be.
        end_slope > 0.5 * accepted.slope
    }

    fn forget(&mut self) {
        self.last = None;
    }

    fn units(&self) -> Units {
        Units::Gradient.unless(self.options.absolute)
    }
}
