//! One turn of the loop: an iteration of the method, then the tests that end a run.

use alloc::vec::Vec;

use tangentia_geometry::{Manifold, Site, Transport};
use tangentia_linalg::Real;

use super::context::{Context, Halt};
use super::evaluator::Evaluate;
use super::progress::Progress;
use super::workspace::{Iterate, Workspace};
use super::{Method, Move};
use crate::space::{Combine, epsilon, root_epsilon};
use crate::{Record, Solution, Status, Stopping, Verdict};

/// A run ends after this many iterations without a new low of the cost or the gradient norm.
const IDLE_LIMIT: usize = 2048;

/// It ends sooner if this many of them found no step at all.
const STALL_LIMIT: usize = 3;

/// It also ends if steps that each tie in cost have climbed by this many times the noise.
const CREEP_LIMIT: f64 = 4.0;

/// Everything of a run but its objective and its method.
pub struct State<'g, G: Manifold> {
    geometry: &'g G,
    work: Workspace<G>,
    progress: Progress<G>,
    spare: G::Tangent,
    stopping: Stopping,
    first_cost: f64,
    history: Vec<Record>,
    pub record: Record,
    pub status: Option<Status>,
}

impl<'g, G: Transport> State<'g, G> {
    /// Begins at the current point of `work`, which has been evaluated.
    pub fn new(
        geometry: &'g G,
        mut work: Workspace<G>,
        is_scale_free: bool,
        stopping: Stopping,
    ) -> Self {
        let first = &mut work.current;
        if geometry.dimension() == 0 {
            first.gradient_norm = 0.0;
        }
        let target = stopping.target(first.gradient_norm, root_epsilon::<G>());
        if is_scale_free {
            work.unit = rescale(first);
        }
        work.target = work.unit * target;
        work.first_gradient_norm = work.current.gradient_norm;

        let start = Move {
            verdict: Verdict::Start,
            ..Move::REJECTED
        };
        let mut state = Self {
            geometry,
            progress: Progress::new(geometry, &work.current),
            spare: geometry.zero_tangent(),
            stopping,
            first_cost: work.current.cost,
            history: Vec::with_capacity(stopping.history_capacity()),
            record: record(&work, 0, start, 0.0),
            status: None,
            work,
        };
        state.keep_record();
        state.status = state.verdict();
        state
    }

    pub fn point(&self) -> &G::Point {
        self.work.current.site.point()
    }

    /// Takes an iteration unless the run is over, and returns whether it did.
    pub fn step(&mut self, objective: &mut dyn Evaluate<G>, method: &mut dyn Method<G>) -> bool {
        let before = self.record.iteration;
        if self.status.is_none() {
            self.status = match self.iterate(objective, method) {
                Ok(()) => self.verdict(),
                Err(Halt::End(status)) => self.convergence().or(Some(status)),
                Err(Halt::Stall) if self.has_fallen_to_an_edge() => Some(Status::Unbounded),
                Err(Halt::Stall) => Some(Status::Stalled),
            };
        }
        self.record.iteration > before
    }

    fn iterate(
        &mut self,
        objective: &mut dyn Evaluate<G>,
        method: &mut dyn Method<G>,
    ) -> Result<(), Halt> {
        let outcome = method.iterate(&mut self.context(objective));
        // A long trial may fail anywhere. Only the short moves of the probes below find an edge.
        self.work.is_blocked = false;
        match outcome {
            Ok(taken) => {
                self.conclude(objective, taken);
                self.review(objective, method)
            }
            Err(Halt::Stall) => {
                self.recover(objective, method)?;
                self.conclude(objective, Move::REJECTED);
                Ok(())
            }
            Err(end) => Err(end),
        }
    }

    /// Moves to the trial point unless it was rejected, and records the iteration.
    fn conclude(&mut self, objective: &mut dyn Evaluate<G>, taken: Move) {
        let work = &mut self.work;
        let mut length = 0.0;
        self.progress.idle += 1;
        if taken.verdict != Verdict::Rejected {
            length = work.step_length;
            work.rounding.note_step(&work.current, &work.trial, length);
            self.progress.advance(work);
            objective.advance();
            work.rounding.move_to(self.geometry, &work.current.site);
        }
        self.record = record(work, self.record.iteration + 1, taken, length);
        self.keep_record();
    }

    /// Looks for the signs that further iterations would be in vain.
    fn review(
        &mut self,
        objective: &mut dyn Evaluate<G>,
        method: &mut dyn Method<G>,
    ) -> Result<(), Halt> {
        if self.verdict().is_some() {
            return Ok(());
        }
        let (rounding, idle) = (&self.work.rounding, self.progress.idle);
        if rounding.is_beyond_horizon() {
            return Err(Halt::End(Status::Unbounded));
        }
        let length = self.record.step_length;
        let current = &self.work.current;
        // A tiny step that still lowers the gradient may be mending a small entry of a large point.
        let fallen = current.gradient_norm / self.work.first_gradient_norm;
        let is_futile = fallen
            <= if idle > 0 {
                root_epsilon::<G>()
            } else {
                epsilon::<G>()
            };
        let is_tiny = is_futile && length > 0.0 && length <= 4.0 * rounding.grain();
        let is_restart =
            self.record.iteration == 1 && self.work.step_length <= rounding.short_length();
        let is_idle = idle >= 4 && idle.is_power_of_two() && length <= rounding.short_length();
        let is_creeping = self.is_creeping();
        let is_spent = idle >= IDLE_LIMIT;

        let is_suspect = is_tiny || is_idle || is_creeping || is_spent;
        if current.gradient_norm <= rounding.gradient_noise(current)
            || (is_restart && self.probe(objective, &[16.0])?)
            || (is_suspect && self.probe(objective, &[2.0])?)
        {
            self.settle(objective, method)?;
        } else if is_creeping {
            self.context(objective).measure_cost_noise()?;
        }
        if is_spent || self.is_creeping() {
            Err(Halt::Stall)
        } else {
            Ok(())
        }
    }

    /// Finds out why no step was acceptable, and prepares another attempt if one may succeed.
    fn recover(
        &mut self,
        objective: &mut dyn Evaluate<G>,
        method: &mut dyn Method<G>,
    ) -> Result<(), Halt> {
        if self.probe(objective, &[2.0, 16.0])? {
            self.settle(objective, method)?;
        } else if method.uses_costs() {
            self.context(objective).measure_cost_noise()?;
        }
        method.restart();
        self.progress.stalls += 1;
        if self.progress.stalls >= STALL_LIMIT {
            Err(Halt::Stall)
        } else {
            Ok(())
        }
    }

    /// The current gradient is zero to rounding. Ends the run, unless a nonmonotone search has left
    /// a point of lower cost behind: then it goes on from there.
    fn settle(
        &mut self,
        objective: &mut dyn Evaluate<G>,
        method: &mut dyn Method<G>,
    ) -> Result<(), Halt> {
        if self.progress.best(&self.work).gradient_norm <= self.work.current.gradient_norm {
            return Err(Halt::End(Status::RoundingLevel));
        }
        self.progress.return_to_best(&mut self.work);
        self.work
            .rounding
            .move_to(self.geometry, &self.work.current.site);
        method.restart();

        // The objective must be at that point again. What the run knows of it stands, even if the
        // objective now fails or gives another answer.
        let known = (self.work.current.cost, self.work.current.gradient_norm);
        let outcome = self.context(objective).evaluate_current(false);
        let current = &mut self.work.current;
        let is_finite = current.gradient_norm.is_finite();
        (current.cost, current.gradient_norm) = known;
        outcome.and(if is_finite { Ok(()) } else { Err(Halt::Stall) })
    }

    fn probe(&mut self, objective: &mut dyn Evaluate<G>, grains: &[f64]) -> Result<bool, Halt> {
        let mut context = Context {
            geometry: self.geometry,
            objective,
            work: &mut self.work,
        };
        for &grains in grains {
            if context.gradient_is_noise(grains, &mut self.spare)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the cost has fallen until the retraction refuses even moves at rounding level, or
    /// until the gradient has outgrown the first one by all the digits of its type.
    fn has_fallen_to_an_edge(&self) -> bool {
        let Workspace {
            current,
            first_gradient_norm,
            is_blocked,
            ..
        } = &self.work;
        let is_steep = epsilon::<G>() * current.gradient_norm > *first_gradient_norm;
        (*is_blocked || is_steep) && current.cost < self.first_cost
    }

    fn is_creeping(&self) -> bool {
        self.progress.creep > CREEP_LIMIT * self.work.rounding.cost_noise(&self.work.current)
    }

    fn convergence(&self) -> Option<Status> {
        let best = self.progress.best(&self.work);
        if best.gradient_norm <= self.work.target {
            Some(Status::Converged)
        } else {
            let is_zero = best.gradient_norm <= self.work.rounding.gradient_noise(best);
            is_zero.then_some(Status::RoundingLevel)
        }
    }

    fn verdict(&self) -> Option<Status> {
        let is_spent = self.record.iteration >= self.stopping.iterations;
        self.convergence()
            .or(is_spent.then_some(Status::IterationLimit))
    }

    fn context<'a>(&'a mut self, objective: &'a mut dyn Evaluate<G>) -> Context<'a, G> {
        Context {
            geometry: self.geometry,
            objective,
            work: &mut self.work,
        }
    }

    fn keep_record(&mut self) {
        if self.stopping.history {
            self.history.push(self.record);
        }
    }

    pub fn finish<E>(self, error: Option<E>) -> Solution<G::Point, E> {
        let best = self.progress.best(&self.work);
        Solution {
            point: best.site.point().clone(),
            cost: best.cost / self.work.unit,
            gradient_norm: best.gradient_norm / self.work.unit,
            status: self.status.unwrap_or(Status::Stopped),
            iterations: self.record.iteration,
            counts: self.work.counts(),
            history: self.history,
            error,
        }
    }
}

fn record<G: Manifold>(work: &Workspace<G>, iteration: usize, taken: Move, length: f64) -> Record {
    Record {
        iteration,
        cost: work.current.cost / work.unit,
        gradient_norm: work.current.gradient_norm / work.unit,
        step_size: taken.size,
        step_length: length,
        slope: taken.slope / work.unit,
        verdict: taken.verdict,
        counts: work.counts(),
    }
}

/// Where powers of the gradient could leave the range of the type, multiplies `first` by the power
/// of two that brings its gradient norm near 1. Returns the factor.
fn rescale<G: Manifold>(first: &mut Iterate<G>) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    // A trust region's curvature is of the third power of the gradient, which must have room to fall.
    let safe = Real::sqrt(Real::sqrt(Real::sqrt(G::Real::MAX.to_f64())));
    let least = G::Real::MIN_POSITIVE.to_f64();
    let power = f64::from_bits(first.gradient_norm.to_bits() & EXPONENT_BITS);
    let unit = 1.0 / power.clamp(least, 1.0 / least);
    let is_safe = (1.0 / safe..=safe).contains(&first.gradient_norm);
    if is_safe || !(first.cost.abs().max(first.scale) * unit).is_finite() {
        return 1.0;
    }
    first.cost *= unit;
    first.gradient.times(unit);
    first.gradient_norm *= unit;
    first.scale *= unit;
    unit
}
