//! Objectives made of closures.

use core::convert::Infallible;
use core::marker::PhantomData;

use tangentia_linalg::Real;

use super::{EuclideanCost, HessianProduct, WithGradient, WithHessian};

/// The objective of a closure that overwrites the Euclidean gradient and returns the cost.
///
/// The closure runs once at each point. Where the gradient is much dearer than the cost,
/// [`from_cost_and_gradient`] spares it at the points that a line search rejects.
pub fn from_fn<P, D: Clone, R: Real>(
    mut evaluate: impl FnMut(&P, &mut D) -> R,
) -> WithGradient<
    impl EuclideanCost<Real = R, Point = P, Gradient = D, Error = Infallible, State = Evaluated<R, D>>,
> {
    try_from_fn(move |x: &P, gradient: &mut D| Ok(evaluate(x, gradient)))
}

/// As [`from_fn`], for a closure that may fail. Its error ends the run, and comes back intact.
pub fn try_from_fn<P, D: Clone, R: Real, E>(
    evaluate: impl FnMut(&P, &mut D) -> Result<R, E>,
) -> WithGradient<
    impl EuclideanCost<Real = R, Point = P, Gradient = D, Error = E, State = Evaluated<R, D>>,
> {
    WithGradient(Joint(evaluate, PhantomData))
}

/// The objective of two closures: one returns the cost, one overwrites the Euclidean gradient.
pub fn from_cost_and_gradient<P, D, R: Real>(
    cost: impl FnMut(&P) -> R,
    gradient: impl FnMut(&P, &mut D),
) -> WithGradient<
    impl EuclideanCost<Real = R, Point = P, Gradient = D, Error = Infallible, State = ()>,
> {
    WithGradient(Separate(cost, gradient, PhantomData))
}

impl<C: EuclideanCost> WithGradient<C> {
    /// Adds the Euclidean Hessian, as a closure `hessian(x, velocity, product)` that overwrites
    /// `product`. Trust regions use it in place of differences of the gradient.
    #[allow(clippy::type_complexity, reason = "an alias cannot hold an `impl`")]
    pub fn with_hessian(
        self,
        hessian: impl FnMut(&C::Point, &C::Point, &mut C::Gradient),
    ) -> WithHessian<
        impl HessianProduct<
            Real = C::Real,
            Point = C::Point,
            Gradient = C::Gradient,
            Error = C::Error,
            State = C::State,
        >,
    > {
        WithHessian(Extended(self.0, hessian))
    }
}

struct Joint<F, P, D>(F, PhantomData<fn(P, D)>);

/// The state of a closure. Signatures name it, so that a run is `Send` wherever its parts are.
pub struct Evaluated<R, D> {
    cost: R,
    gradient: D,
    is_new: bool,
}

impl<F, P, D: Clone, R: Real, E> EuclideanCost for Joint<F, P, D>
where
    F: FnMut(&P, &mut D) -> Result<R, E>,
{
    type Real = R;
    type Point = P;
    type Gradient = D;
    type Error = E;
    type State = Evaluated<R, D>;

    fn state(&self, zero: &D) -> Self::State {
        Evaluated {
            cost: R::NAN,
            gradient: zero.clone(),
            is_new: true,
        }
    }

    fn prepare(&mut self, x: &P, state: &mut Self::State) -> Result<(), E> {
        state.cost = self.0(x, &mut state.gradient)?;
        Ok(())
    }

    fn cost(&mut self, _: &P, state: &mut Self::State) -> Result<R, E> {
        Ok(state.cost)
    }

    fn gradient(&mut self, _: &P, state: &mut Self::State, gradient: &mut D) -> Result<(), E> {
        if core::mem::take(&mut state.is_new) {
            // A gradient may get its storage on first use. This gives both buffers theirs at once.
            gradient.clone_from(&state.gradient);
        } else {
            // The gradient at a point is asked for once, so it can be given away.
            core::mem::swap(&mut state.gradient, gradient);
        }
        Ok(())
    }
}

struct Separate<F, H, P, D>(F, H, PhantomData<fn(P, D)>);

impl<F: FnMut(&P) -> R, H: FnMut(&P, &mut D), P, D, R> EuclideanCost for Separate<F, H, P, D> {
    type Real = R;
    type Point = P;
    type Gradient = D;
    type Error = Infallible;
    type State = ();

    fn state(&self, _: &D) {}

    fn cost(&mut self, x: &P, _: &mut ()) -> Result<R, Infallible> {
        Ok(self.0(x))
    }

    fn gradient(&mut self, x: &P, _: &mut (), gradient: &mut D) -> Result<(), Infallible> {
        self.1(x, gradient);
        Ok(())
    }
}

struct Extended<C, H>(C, H);

impl<C: EuclideanCost, H> EuclideanCost for Extended<C, H> {
    type Real = C::Real;
    type Point = C::Point;
    type Gradient = C::Gradient;
    type Error = C::Error;
    type State = C::State;

    fn state(&self, zero: &C::Gradient) -> C::State {
        self.0.state(zero)
    }

    fn prepare(&mut self, x: &C::Point, state: &mut C::State) -> Result<(), C::Error> {
        self.0.prepare(x, state)
    }

    fn cost(&mut self, x: &C::Point, state: &mut C::State) -> Result<C::Real, C::Error> {
        self.0.cost(x, state)
    }

    fn gradient(
        &mut self,
        x: &C::Point,
        state: &mut C::State,
        gradient: &mut C::Gradient,
    ) -> Result<(), C::Error> {
        self.0.gradient(x, state, gradient)
    }
}

impl<C, H> HessianProduct for Extended<C, H>
where
    C: EuclideanCost,
    H: FnMut(&C::Point, &C::Point, &mut C::Gradient),
{
    fn hessian(
        &mut self,
        x: &C::Point,
        _: &mut C::State,
        velocity: &C::Point,
        product: &mut C::Gradient,
    ) -> Result<(), C::Error> {
        self.1(x, velocity, product);
        Ok(())
    }
}
