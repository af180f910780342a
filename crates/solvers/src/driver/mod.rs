//! The one loop that every method runs under.

mod context;
mod evaluator;
mod probes;
mod progress;
mod rounding;
mod run;
mod state;
mod workspace;

pub use context::{Context, Halt, Taken};
pub use run::{Run, begin};

use core::ops::ControlFlow;

use tangentia_geometry::{Manifold, Transport};

use crate::{Error, Objective, Record, Solution, Stopping, Verdict};

type Outcome<P, E> = Result<Solution<P, E>, Error<E>>;

/// A method that can run on the geometry `G`. Only this crate's solvers implement it.
///
/// `start` may be off the manifold by rounding, as one stored in `f32` or printed to six decimals
/// is. It is then moved onto it.
///
/// # Errors
///
/// An option is out of range, the start is not on the manifold, or the objective has no finite
/// value there. After that nothing is an error: the solution holds the best point and a status.
pub trait Solver<G: Transport>: Build<G> {
    /// Runs to the end.
    fn minimize<O: Objective<G>>(
        &self,
        geometry: &G,
        objective: O,
        start: G::Point,
    ) -> Outcome<G::Point, O::Error> {
        self.minimize_observed(geometry, objective, start, |_, _| ControlFlow::Continue(()))
    }

    /// Runs to the end, and shows `observer` the start and each iterate. It ends the run by
    /// returning `ControlFlow::Break(())`.
    fn minimize_observed<O: Objective<G>>(
        &self,
        geometry: &G,
        objective: O,
        start: G::Point,
        mut observer: impl FnMut(&G::Point, &Record) -> ControlFlow<()>,
    ) -> Outcome<G::Point, O::Error> {
        let mut run = self.start(geometry, objective, start)?;
        while observer(run.point(), run.record()).is_continue() && run.step().is_some() {}
        Ok(run.finish())
    }

    /// Evaluates the start, and returns the run for the caller to advance one iteration at a time.
    fn start<'g, O: Objective<G>>(
        &self,
        geometry: &'g G,
        objective: O,
        start: G::Point,
    ) -> Result<Run<'g, G, O, Self>, Error<O::Error>> {
        Run::new(self, geometry, objective, start)
    }
}

impl<G: Transport, S: Build<G>> Solver<G> for S {}

/// Turns a solver's options into a method at work. It cannot be named outside the crate.
pub trait Build<G: Manifold>: Sized {
    /// The method, with its memory.
    #[doc(hidden)]
    type Method: Method<G>;

    /// The tolerances and budgets.
    #[doc(hidden)]
    fn limits(&self) -> Stopping;

    /// Checks the options, and sets aside all the space that a run from `start` needs.
    #[doc(hidden)]
    fn build<E>(&self, geometry: &G, start: &G::Site) -> Result<Self::Method, Error<E>>;
}

/// How the next iterate is found.
pub trait Method<G: Manifold> {
    /// Takes one iteration. Unless it is rejected, the trial point is the next iterate, and has its
    /// gradient.
    fn iterate(&mut self, context: &mut Context<'_, G>) -> Result<Move, Halt>;

    /// Forgets what earlier steps have taught.
    fn restart(&mut self);

    /// Whether iterates have their cost evaluated.
    fn uses_costs(&self) -> bool;

    /// Whether the iterates stay the same if the cost is multiplied by a power of two.
    fn is_scale_free(&self) -> bool;
}

/// What an iteration did. See [`Record`].
#[derive(Clone, Copy)]
pub struct Move {
    pub size: f64,
    pub slope: f64,
    pub verdict: Verdict,
}

impl Move {
    /// The point stays where it is.
    pub const REJECTED: Self = Self {
        size: 0.0,
        slope: 0.0,
        verdict: Verdict::Rejected,
    };
}
