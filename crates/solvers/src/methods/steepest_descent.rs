//! Steepest descent.

use tangentia_geometry::Transport;
use tangentia_linesearch::{Armijo, FirstStep};

use crate::descent::{Rule, Search, Trials, Units, build_descent, descent_options};
use crate::driver::{Build, Context, Halt, Move, Taken};
use crate::space::Combine;
use crate::{Error, Stopping};

/// Steps against the gradient, or against the preconditioned gradient if the objective has one.
///
/// It is the slowest method here, and serves as a baseline and for iterations with a known step.
/// By default each Armijo search begins at twice the last step.
#[derive(Clone, Debug)]
pub struct SteepestDescent<S = Armijo> {
    options: Downhill,
    search: S,
    trials: Trials,
    stopping: Stopping,
}

impl SteepestDescent {
    /// The method with its defaults.
    pub fn new() -> Self {
        Self {
            options: Downhill,
            search: Armijo::new(),
            trials: Trials::new(FirstStep::previous(2.0)),
            stopping: Stopping::new(),
        }
    }
}

impl Default for SteepestDescent {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> SteepestDescent<S> {
    descent_options!(SteepestDescent);
}

impl<G: Transport, S: Search<G>> Build<G> for SteepestDescent<S> {
    build_descent!(Downhill);
}

/// The rule, which has neither options nor memory.
#[derive(Clone, Copy, Debug)]
pub struct Downhill;

impl Downhill {
    fn rule<G: Transport, E>(self, _: &G, _: &G::Site) -> Result<Self, Error<E>> {
        Ok(self)
    }
}

impl<G: Transport> Rule<G> for Downhill {
    fn direction(
        &mut self,
        context: &mut Context<'_, G>,
        out: &mut G::Tangent,
    ) -> Result<(), Halt> {
        context.precondition_gradient(out)?;
        out.times(-1.0);
        Ok(())
    }

    fn learn(&mut self, _: &Taken<'_, G>, _: Move) -> bool {
        true
    }

    fn forget(&mut self) {}

    fn units(&self) -> Units {
        Units::Gradient
    }
}
