//! The objective behind an interface that does not name its type, so that the methods are compiled
//! once for a geometry, however many objectives run on it.

use alloc::boxed::Box;

use tangentia_geometry::Manifold;
use tangentia_linalg::Real;

use super::Halt;
use crate::{Objective, Status};

/// One of the two points at which the objective keeps a state.
#[derive(Clone, Copy)]
pub enum Slot {
    Current,
    Trial,
}

/// The methods of [`Objective`]. Hessians and preconditioners belong to the current point.
pub trait Evaluate<G: Manifold> {
    fn prepare(&mut self, slot: Slot, x: &G::Site) -> Result<(), Halt>;
    fn cost(&mut self, slot: Slot, x: &G::Site) -> Result<f64, Halt>;
    fn gradient(&mut self, slot: Slot, x: &G::Site, out: &mut G::Tangent) -> Result<f64, Halt>;
    fn hessian(&mut self, x: &G::Site, v: &G::Tangent, out: &mut G::Tangent) -> Result<bool, Halt>;
    fn precondition(
        &mut self,
        x: &G::Site,
        v: &G::Tangent,
        out: &mut G::Tangent,
    ) -> Result<bool, Halt>;
    /// The trial point becomes the current one.
    fn advance(&mut self);
}

/// An objective with its two states, and its error once it has failed.
pub struct Evaluator<'g, G: Manifold, O: Objective<G>> {
    geometry: &'g G,
    objective: O,
    states: [Box<O::State>; 2],
    pub error: Option<O::Error>,
}

impl<'g, G: Manifold, O: Objective<G>> Evaluator<'g, G, O> {
    pub fn new(geometry: &'g G, objective: O, start: &G::Site) -> Self {
        let states = [(); 2].map(|()| Box::new(objective.state(geometry, start)));
        Self {
            geometry,
            objective,
            states,
            error: None,
        }
    }

    fn call<T>(
        &mut self,
        slot: Slot,
        method: impl FnOnce(&mut O, &G, &mut O::State) -> Result<T, O::Error>,
    ) -> Result<T, Halt> {
        let state = &mut self.states[slot as usize];
        method(&mut self.objective, self.geometry, state).map_err(|error| {
            self.error = Some(error);
            Halt::End(Status::ObjectiveFailed)
        })
    }
}

impl<G: Manifold, O: Objective<G>> Evaluate<G> for Evaluator<'_, G, O> {
    fn prepare(&mut self, slot: Slot, x: &G::Site) -> Result<(), Halt> {
        self.call(slot, |f, geometry, state| f.prepare(geometry, x, state))
    }

    fn cost(&mut self, slot: Slot, x: &G::Site) -> Result<f64, Halt> {
        self.call(slot, |f, geometry, state| f.cost(geometry, x, state))
            .map(Real::to_f64)
    }

    fn gradient(&mut self, slot: Slot, x: &G::Site, out: &mut G::Tangent) -> Result<f64, Halt> {
        self.call(slot, |f, geometry, state| {
            f.gradient(geometry, x, state, out)
        })
        .map(Real::to_f64)
    }

    fn hessian(&mut self, x: &G::Site, v: &G::Tangent, out: &mut G::Tangent) -> Result<bool, Halt> {
        self.call(Slot::Current, |f, geometry, state| {
            f.hessian(geometry, x, state, v, out)
        })
    }

    fn precondition(
        &mut self,
        x: &G::Site,
        v: &G::Tangent,
        out: &mut G::Tangent,
    ) -> Result<bool, Halt> {
        self.call(Slot::Current, |f, geometry, state| {
            f.precondition(geometry, x, state, v, out)
        })
    }

    fn advance(&mut self) {
        self.states.swap(0, 1);
    }
}
