//! What is minimised, and the ways to write it.

mod closures;
mod differences;
mod euclidean;
mod on_base;
mod preconditioned;

pub use closures::{from_cost_and_gradient, from_fn, try_from_fn};
pub use differences::from_cost;
pub use euclidean::{EuclideanCost, HessianProduct, WithGradient, WithHessian};
pub use on_base::OnBase;
pub use preconditioned::preconditioned;

use tangentia_geometry::Manifold;

/// A cost on the geometry `G`, with its Riemannian derivatives.
///
/// Implement this for a cost that knows its Riemannian gradient. For one that knows the derivative
/// by the entries of the point, use [`from_fn`] or [`EuclideanCost`].
///
/// At each new point a solver calls [`prepare`](Self::prepare), then `cost` at most once, then
/// `gradient` at most once; either may be left out. Only after `gradient` does it call `hessian` or
/// `precondition`. All of these get the same state, so they can share their work. A solver keeps
/// two states: one for its iterate and one for the point that it is trying.
///
/// Outside its domain a cost is NaN or +∞, and the solver shortens the step. An `Err` ends the run.
pub trait Objective<G: Manifold> {
    /// The cost's own error. It comes back intact.
    type Error;
    /// What the evaluations at one point share.
    type State;

    /// A new state, with all the space that the other methods need. `x` is the start.
    fn state(&self, geometry: &G, x: &G::Site) -> Self::State;

    /// Does the work that the cost and the gradient at `x` have in common. By default, none.
    fn prepare(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Self::State,
    ) -> Result<(), Self::Error> {
        let _ = (geometry, x, state);
        Ok(())
    }

    /// The cost at `x`.
    fn cost(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Self::State,
    ) -> Result<G::Real, Self::Error>;

    /// Overwrites `gradient` with the Riemannian gradient at `x`.
    ///
    /// Returns its scale: the size of the terms that cancel in it, so that its rounding error is
    /// about ε times that. A gradient of at most 8ε times its scale counts as zero. If in doubt,
    /// return 0, and the solver measures the rounding error when its progress ends.
    fn gradient(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Self::State,
        gradient: &mut G::Tangent,
    ) -> Result<G::Real, Self::Error>;

    /// Overwrites `product` with the Riemannian Hessian at `x` applied to `vector`, and returns
    /// `true`. The default returns `false`, and trust regions then take differences of gradients.
    fn hessian(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Self::State,
        vector: &G::Tangent,
        product: &mut G::Tangent,
    ) -> Result<bool, Self::Error> {
        let _ = (geometry, x, state, vector, product);
        Ok(false)
    }

    /// Overwrites `result` with a positive definite approximation of the inverse Hessian at `x`
    /// applied to `vector`, and returns `true`. The default returns `false`: there is none.
    ///
    /// Steepest descent, conjugate gradients, L-BFGS and trust regions use it. They project the
    /// result onto the tangent space, and its overall size does not matter to their defaults.
    fn precondition(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Self::State,
        vector: &G::Tangent,
        result: &mut G::Tangent,
    ) -> Result<bool, Self::Error> {
        let _ = (geometry, x, state, vector, result);
        Ok(false)
    }
}

/// Writes the items of an [`Objective`] that hand their work to another, of the type `$inner` at
/// the place `$place`. The preconditioner is left out.
macro_rules! forward_objective {
    ($inner:ty, |$this:ident| $place:expr) => {
        type Error = <$inner>::Error;
        type State = <$inner>::State;

        fn state(&self, geometry: &G, x: &G::Site) -> Self::State {
            let $this = self;
            $place.state(geometry, x)
        }

        fn prepare(
            &mut self,
            geometry: &G,
            x: &G::Site,
            state: &mut Self::State,
        ) -> Result<(), Self::Error> {
            let $this = self;
            $place.prepare(geometry, x, state)
        }

        fn cost(
            &mut self,
            geometry: &G,
            x: &G::Site,
            state: &mut Self::State,
        ) -> Result<G::Real, Self::Error> {
            let $this = self;
            $place.cost(geometry, x, state)
        }

        fn gradient(
            &mut self,
            geometry: &G,
            x: &G::Site,
            state: &mut Self::State,
            gradient: &mut G::Tangent,
        ) -> Result<G::Real, Self::Error> {
            let $this = self;
            $place.gradient(geometry, x, state, gradient)
        }

        fn hessian(
            &mut self,
            geometry: &G,
            x: &G::Site,
            state: &mut Self::State,
            vector: &G::Tangent,
            product: &mut G::Tangent,
        ) -> Result<bool, Self::Error> {
            let $this = self;
            $place.hessian(geometry, x, state, vector, product)
        }
    };
}
use forward_objective;

/// Lend an objective to a solver to use it again afterwards.
impl<G: Manifold, O: Objective<G> + ?Sized> Objective<G> for &mut O {
    forward_objective!(O, |this| **this);

    fn precondition(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Self::State,
        vector: &G::Tangent,
        result: &mut G::Tangent,
    ) -> Result<bool, Self::Error> {
        (**self).precondition(geometry, x, state, vector, result)
    }
}
