//! A run that the caller advances.

use core::fmt;

use tangentia_geometry::Transport;

use super::context::Context;
use super::evaluator::Evaluator;
use super::state::State;
use super::workspace::Workspace;
use super::{Method, Solver};
use crate::{Error, Objective, Record, Solution, Status};

/// A run of the solver `S` on the objective `O`, from [`Solver::start`].
///
/// After its first [`step`](Self::step) it has all the memory that it needs, but for a history beyond
/// 10,000 iterations. That memory is on the heap, and the run itself is small.
pub struct Run<'g, G: Transport, O: Objective<G>, S: Solver<G>> {
    state: State<'g, G>,
    objective: Evaluator<'g, G, O>,
    method: S::Method,
}

impl<'g, G: Transport, O: Objective<G>, S: Solver<G>> Run<'g, G, O, S> {
    pub(super) fn new(
        solver: &S,
        geometry: &'g G,
        objective: O,
        start: G::Point,
    ) -> Result<Self, Error<O::Error>> {
        let stopping = solver.limits();
        stopping.validate()?;
        let start = geometry.locate(start).map_err(Error::InvalidStart)?;
        let method = solver.build(geometry, &start)?;
        let (objective, work) = begin(
            geometry,
            objective,
            &start,
            method.uses_costs(),
            stopping.evaluations,
        )?;
        let state = State::new(geometry, work, method.is_scale_free(), stopping);
        Ok(Self {
            state,
            objective,
            method,
        })
    }

    /// Takes one iteration and returns its record, or returns `None` if the run is over.
    pub fn step(&mut self) -> Option<Record> {
        self.state
            .step(&mut self.objective, &mut self.method)
            .then_some(self.state.record)
    }

    /// The current iterate. Under a nonmonotone search it need not be the best so far.
    pub fn point(&self) -> &G::Point {
        self.state.point()
    }

    /// The record of the latest iteration.
    pub fn record(&self) -> &Record {
        &self.state.record
    }

    /// Why the run is over, or `None` while it is not.
    pub fn status(&self) -> Option<Status> {
        self.state.status
    }

    #[cfg(test)]
    pub(crate) fn method(&self) -> &S::Method {
        &self.method
    }

    /// Ends the run, with [`Status::Stopped`] if it was not over, and returns its best point.
    pub fn finish(self) -> Solution<G::Point, O::Error> {
        self.state.finish(self.objective.error)
    }
}

impl<G: Transport, O: Objective<G>, S: Solver<G>> fmt::Debug for Run<'_, G, O, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run")
            .field("record", self.record())
            .field("status", &self.status())
            .finish_non_exhaustive()
    }
}

/// An objective and a workspace whose current point it has evaluated.
type Beginning<'g, G, O> = (Evaluator<'g, G, O>, Workspace<G>);

/// Evaluates `start`, within a `budget` of at least one evaluation.
pub fn begin<'g, G: Transport, O: Objective<G>>(
    geometry: &'g G,
    objective: O,
    start: &G::Site,
    with_cost: bool,
    budget: usize,
) -> Result<Beginning<'g, G, O>, Error<O::Error>> {
    let mut objective = Evaluator::new(geometry, objective, start);
    let mut work = Workspace::new(geometry, start, budget);
    // Only the objective's own error can halt this, and the evaluator keeps that.
    let _ = Context {
        geometry,
        objective: &mut objective,
        work: &mut work,
    }
    .evaluate_current(with_cost);
    if let Some(error) = objective.error {
        Err(Error::Objective(error))
    } else if with_cost && !work.current.cost.is_finite() {
        Err(Error::CostNotFinite)
    } else if !work.current.gradient_norm.is_finite() {
        Err(Error::GradientNotFinite)
    } else {
        Ok((objective, work))
    }
}
