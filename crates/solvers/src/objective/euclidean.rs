//! Costs that know their Euclidean derivatives, which the geometry converts.

use tangentia_geometry::{EuclideanGradient, EuclideanHessian, Site};

use super::Objective;

/// A cost with its Euclidean gradient: the derivative by the entries of the point.
///
/// It names no geometry, so one cost serves every manifold whose points have its type.
/// [`WithGradient`] makes it an [`Objective`], whose page gives the order of the calls.
///
/// The inner product is Re tr(AᴴB), and ℂ counts as ℝ², so |z|² has the gradient 2z.
pub trait EuclideanCost {
    /// The type of the cost: `f32` or `f64`.
    type Real;
    /// The type of a point.
    type Point;
    /// The type of the Euclidean gradient: that of a point, except where points are kept in factors.
    type Gradient;
    /// The cost's own error. It comes back intact.
    type Error;
    /// What the evaluations at one point share.
    type State;

    /// A new state, with all the space that the other methods need. `zero` is a zero gradient.
    fn state(&self, zero: &Self::Gradient) -> Self::State;

    /// Does the work that the cost and the gradient have in common. By default, none.
    fn prepare(&mut self, x: &Self::Point, state: &mut Self::State) -> Result<(), Self::Error> {
        let _ = (x, state);
        Ok(())
    }

    /// The cost at `x`.
    fn cost(&mut self, x: &Self::Point, state: &mut Self::State)
    -> Result<Self::Real, Self::Error>;

    /// Overwrites `gradient`, and leaves it in the shape that it has.
    fn gradient(
        &mut self,
        x: &Self::Point,
        state: &mut Self::State,
        gradient: &mut Self::Gradient,
    ) -> Result<(), Self::Error>;
}

/// Products with the Euclidean Hessian. [`WithHessian`] makes such a cost an [`Objective`].
pub trait HessianProduct: EuclideanCost {
    /// Overwrites `product` with the rate at which the Euclidean gradient changes when the point
    /// leaves `x` with this `velocity`.
    fn hessian(
        &mut self,
        x: &Self::Point,
        state: &mut Self::State,
        velocity: &Self::Point,
        product: &mut Self::Gradient,
    ) -> Result<(), Self::Error>;
}

/// The objective of a [`EuclideanCost`].
///
/// # Panics
///
/// A run panics if the cost leaves a gradient of another shape than the geometry's.
#[derive(Clone, Copy, Debug)]
pub struct WithGradient<C>(pub C);

/// The objective of a [`EuclideanCost`] that has a [`HessianProduct`].
///
/// # Panics
///
/// A run panics if the cost leaves a gradient or a product of another shape than the geometry's.
#[derive(Clone, Copy, Debug)]
pub struct WithHessian<C>(pub C);

/// The cost's own state, the Euclidean gradient, and further space.
pub struct Converted<S, D, X> {
    shared: S,
    gradient: D,
    space: X,
}

/// Writes the methods that both objectives have. `$space` builds the further space of a state.
macro_rules! first_order_methods {
    (|$geometry:ident| $space:expr) => {
        fn state(&self, $geometry: &G, _: &G::Site) -> Self::State {
            let gradient = $geometry.zero_gradient();
            Converted {
                shared: self.0.state(&gradient),
                gradient,
                space: $space,
            }
        }

        fn prepare(&mut self, _: &G, x: &G::Site, state: &mut Self::State) -> Result<(), C::Error> {
            self.0.prepare(x.point(), &mut state.shared)
        }

        fn cost(
            &mut self,
            _: &G,
            x: &G::Site,
            state: &mut Self::State,
        ) -> Result<G::Real, C::Error> {
            self.0.cost(x.point(), &mut state.shared)
        }

        fn gradient(
            &mut self,
            geometry: &G,
            x: &G::Site,
            state: &mut Self::State,
            gradient: &mut G::Tangent,
        ) -> Result<G::Real, C::Error> {
            self.0
                .gradient(x.point(), &mut state.shared, &mut state.gradient)?;
            Ok(geometry.riemannian_gradient(x, &state.gradient, gradient))
        }
    };
}

impl<G, C> Objective<G> for WithGradient<C>
where
    G: EuclideanGradient,
    C: EuclideanCost<Real = G::Real, Point = G::Point, Gradient = G::Gradient>,
{
    type Error = C::Error;
    type State = Converted<C::State, G::Gradient, ()>;

    first_order_methods!(|geometry| ());
}

impl<G, C> Objective<G> for WithHessian<C>
where
    G: EuclideanHessian,
    C: HessianProduct<Real = G::Real, Point = G::Point, Gradient = G::Gradient>,
{
    type Error = C::Error;
    type State = Converted<C::State, G::Gradient, (G::Point, G::Gradient)>;

    first_order_methods!(|geometry| (geometry.zero_velocity(), geometry.zero_gradient()));

    fn hessian(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Self::State,
        vector: &G::Tangent,
        product: &mut G::Tangent,
    ) -> Result<bool, C::Error> {
        let (velocity, euclidean) = &mut state.space;
        geometry.velocity(x, vector, velocity);
        self.0
            .hessian(x.point(), &mut state.shared, velocity, euclidean)?;
        geometry.riemannian_hessian(x, &state.gradient, euclidean, vector, product);
        Ok(true)
    }
}
