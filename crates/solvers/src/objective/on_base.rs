//! Running a cost that knows its Riemannian gradient on a wrapped geometry.

use tangentia_geometry::{Manifold, Wrapper};

use super::Objective;

/// The objective on a [`Wrapper`], such as `Intrinsic` or `Locked`, of an objective on its base.
///
/// A cost that knows its Riemannian gradient needs it, once for each layer of wrapping. One with a
/// Euclidean gradient does not.
#[derive(Clone, Copy, Debug)]
pub struct OnBase<O>(pub O);

/// An argument and a result, as the base stores them.
type Room<W> = [<<W as Wrapper>::Base as Manifold>::Tangent; 2];

/// Writes a method that maps one tangent vector to another.
macro_rules! linear_map {
    ($name:ident) => {
        fn $name(
            &mut self,
            geometry: &W,
            x: &W::Site,
            (state, [argument, image]): &mut Self::State,
            vector: &W::Tangent,
            result: &mut W::Tangent,
        ) -> Result<bool, O::Error> {
            geometry.unwrap_tangent(x, vector, argument);
            let exists = self
                .0
                .$name(geometry.base(), W::base_site(x), state, argument, image)?;
            if exists {
                geometry.wrap_tangent(x, image, result);
            }
            Ok(exists)
        }
    };
}

impl<W: Wrapper, O: Objective<W::Base>> Objective<W> for OnBase<O> {
    type Error = O::Error;
    type State = (O::State, Room<W>);

    fn state(&self, geometry: &W, x: &W::Site) -> Self::State {
        let base = geometry.base();
        (
            self.0.state(base, W::base_site(x)),
            [base.zero_tangent(), base.zero_tangent()],
        )
    }

    fn prepare(
        &mut self,
        geometry: &W,
        x: &W::Site,
        state: &mut Self::State,
    ) -> Result<(), O::Error> {
        self.0
            .prepare(geometry.base(), W::base_site(x), &mut state.0)
    }

    fn cost(
        &mut self,
        geometry: &W,
        x: &W::Site,
        state: &mut Self::State,
    ) -> Result<W::Real, O::Error> {
        self.0.cost(geometry.base(), W::base_site(x), &mut state.0)
    }

    fn gradient(
        &mut self,
        geometry: &W,
        x: &W::Site,
        (state, [_, image]): &mut Self::State,
        gradient: &mut W::Tangent,
    ) -> Result<W::Real, O::Error> {
        let scale = self
            .0
            .gradient(geometry.base(), W::base_site(x), state, image)?;
        geometry.wrap_tangent(x, image, gradient);
        Ok(scale)
    }

    linear_map!(hessian);
    linear_map!(precondition);
}
