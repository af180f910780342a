//! Line-search methods: a rule gives a direction, and a line search gives a step along it.

mod curve;
mod options;
mod search;

pub use options::{Opening, Trials};
pub(crate) use options::{build_descent, descent_options};
pub use search::{DifferentiatedSlope, LockedSlope, Search, locking_beta};

use tangentia_geometry::{Manifold, Transport};
use tangentia_linesearch::{InvalidOption, LineSearch, Origin, Previous};

use self::curve::{AnySearch, Curve};
use self::search::EndSlope;
use crate::driver::{Context, Halt, Method, Move, Taken};
use crate::error::is_positive;
use crate::space::Combine;

/// The part in which line-search methods differ.
pub trait Rule<G: Manifold> {
    /// Writes the search direction at the current point.
    fn direction(
        &mut self,
        context: &mut Context<'_, G>,
        direction: &mut G::Tangent,
    ) -> Result<(), Halt>;

    /// Carries the rule's memory along a step and adds to it. Returns whether the step told the
    /// rule how long the next one should be.
    fn learn(&mut self, taken: &Taken<'_, G>, accepted: Move) -> bool;

    /// Forgets, so that the next direction is along the gradient.
    fn forget(&mut self);

    /// How its directions depend on the scale of the cost.
    fn units(&self) -> Units;
}

/// What happens to a rule's directions when the cost is multiplied by a constant.
#[derive(Clone, Copy)]
pub enum Units {
    /// They stay the same, once the rule has learnt from a step.
    Length,
    /// They are multiplied too.
    Gradient,
    /// They change in some other way, because an option has units.
    Mixed,
}

impl Units {
    /// These units, unless the rule's constants are `absolute`.
    pub fn unless(self, absolute: bool) -> Self {
        if absolute { Self::Mixed } else { self }
    }
}

/// A rule and a line search at work.
pub struct Descent<G: Manifold, R, L> {
    pub(crate) rule: R,
    search: L,
    /// The search as it was before it remembered any cost.
    fresh_search: L,
    stepper: Stepper<G>,
}

impl<G: Manifold, R, L: LineSearch> Descent<G, R, L> {
    pub fn new<S: Search<G, Line = L>>(
        geometry: &G,
        rule: R,
        search: &S,
        trials: Trials,
    ) -> Result<Self, InvalidOption> {
        search.line().validate()?;
        trials.validate()?;
        let stepper = Stepper {
            trials,
            end_slope: S::SLOPE,
            direction: geometry.zero_tangent(),
            spare: geometry.zero_tangent(),
            previous: None,
            blind_length: None,
            last_length: None,
        };
        Ok(Self {
            rule,
            search: search.line().clone(),
            fresh_search: search.line().clone(),
            stepper,
        })
    }
}

impl<G: Transport, R: Rule<G>, L: LineSearch> Method<G> for Descent<G, R, L> {
    fn iterate(&mut self, context: &mut Context<'_, G>) -> Result<Move, Halt> {
        self.stepper
            .iterate(context, &mut self.rule, &mut self.search)
    }

    fn restart(&mut self) {
        self.rule.forget();
        self.search.clone_from(&self.fresh_search);
        self.stepper.previous = None;
    }

    fn uses_costs(&self) -> bool {
        self.search.uses_values()
    }

    fn is_scale_free(&self) -> bool {
        let trials = &self.stepper.trials;
        let are_directions_free = match self.rule.units() {
            Units::Length => true,
            Units::Gradient => trials.later.is_scale_free(),
            Units::Mixed => false,
        };
        are_directions_free && trials.is_scale_free() && self.search.is_scale_free()
    }
}

/// The part of a line-search method that depends on neither its rule nor its search.
struct Stepper<G: Manifold> {
    trials: Trials,
    end_slope: EndSlope<G>,
    direction: G::Tangent,
    spare: G::Tangent,
    previous: Option<Previous>,
    last_length: Option<f64>,
    /// The length to try where the direction carries none: twice the last. So steps grow along a
    /// stretch without curvature even under a search that only shortens.
    blind_length: Option<f64>,
}

impl<G: Transport> Stepper<G> {
    fn iterate(
        &mut self,
        context: &mut Context<'_, G>,
        rule: &mut dyn Rule<G>,
        search: &mut dyn AnySearch,
    ) -> Result<Move, Halt> {
        let (slope, norm) = self.aim(context, rule)?;
        let cost = context.work.current.cost;
        let origin = Origin::new(cost, slope)
            .with_direction_norm(norm)
            .with_noise(context.noise());
        let rounding = &context.work.rounding;
        let first = self.first_trial(&origin, rounding.opening_length());
        let origin = origin
            .with_first_step(first)
            .with_min_step((rounding.grain() / norm).min(first) / 16.0)
            .with_max_step((rounding.horizon() / norm).max(first));

        let curve = Curve::new(
            context,
            (&self.direction, norm),
            self.end_slope,
            &mut self.spare,
        );
        let accepted = curve.descend(search, origin)?;

        self.previous = Some(Previous::new(cost, slope, accepted.size));
        self.last_length = Some(accepted.size * norm);
        self.blind_length = None;
        if !rule.learn(&context.taken(), accepted) {
            self.go_blind();
        }
        Ok(accepted)
    }

    /// Finds a direction of descent, restarting the rule if it gives none. Returns the slope along
    /// it and its norm.
    fn aim(
        &mut self,
        context: &mut Context<'_, G>,
        rule: &mut dyn Rule<G>,
    ) -> Result<(f64, f64), Halt> {
        // The last resort passes over a preconditioner that is not positive definite.
        for attempt in 0..3 {
            if attempt < 2 {
                rule.direction(context, &mut self.direction)?;
            } else {
                self.direction.assign(-1.0, context.gradient());
            }
            let space = context.space();
            space.project(&mut self.direction);
            let slope = space.inner(context.gradient(), &self.direction);
            let norm = space.norm(&self.direction);
            if is_positive(-slope) && is_positive(norm) {
                return Ok((slope, norm));
            }
            rule.forget();
            self.go_blind();
        }
        Err(Halt::Stall)
    }

    fn go_blind(&mut self) {
        if self.trials.is_scale_free() {
            self.blind_length = self.last_length.map(|length| 2.0 * length);
        }
    }

    fn first_trial(&self, origin: &Origin, opening_length: f64) -> f64 {
        let step = match (&self.previous, self.blind_length, self.trials.opening) {
            (None, _, Opening::Automatic) => opening_length / origin.direction_norm(),
            (None, _, Opening::Length(length)) => length / origin.direction_norm(),
            (None, _, Opening::Step(step)) => step,
            (Some(_), Some(length), _) => length / origin.direction_norm(),
            (Some(previous), None, _) => self.trials.later.propose(origin, Some(previous)),
        };
        step.clamp(f64::MIN_POSITIVE, f64::MAX)
    }
}
