//! Where dense BFGS computes its update, and how its matrix follows the iterates.

use alloc::boxed::Box;

use tangentia_geometry::{
    Error, InverseTransport, Isometric, LinearTransport, Locking, Manifold, Step, TransportBetween,
};

use crate::descent::locking_beta;
use crate::driver::Taken;

/// The update is in the new tangent space, on T H Tᵀ. That stays symmetric and positive definite
/// under any linear transport T, and is T H T⁻¹ under an isometric one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Congruent;

/// As [`Congruent`], but the transport must be isometric. Huang, Absil and Gallivan (2016),
/// equation (3) with β = 1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Isometry;

/// As [`Isometry`], with the β of a transport that locks: their equation (9).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LockingBeta;

/// The update is in the new tangent space, on T H T⁻¹. Qi, Gallivan and Absil (2010), Algorithm 1;
/// Seibert, Kleinsteuber and Hüper (2013), Algorithm 2.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NewSpace;

/// The update is in the old tangent space, and its result is carried to T H T⁻¹. Seibert,
/// Kleinsteuber and Hüper (2013), Algorithm 3.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OldSpace;

/// The matrix stays in the tangent space at one point, and vectors go there and back. Seibert,
/// Kleinsteuber and Hüper (2013), Algorithm 4.
#[derive(Clone, Debug)]
pub struct Anchor<P>(pub(super) P);

pub type Back<G> = fn(&G, Step<'_, G>, &mut <G as Manifold>::Tangent) -> Result<(), Error>;

pub type Between<G> =
    fn(&G, &<G as Manifold>::Site, &<G as Manifold>::Site, &mut <G as Manifold>::Tangent);

/// A place, with the maps that it needs of the geometry.
pub enum Route<G: Manifold> {
    Congruent { beta: fn(&Taken<'_, G>) -> f64 },
    NewSpace(Back<G>),
    OldSpace(Back<G>),
    Anchor(Box<G::Site>, Between<G>),
}

pub trait Place<G: Manifold> {
    #[doc(hidden)]
    fn route(&self, geometry: &G) -> Result<Route<G>, Error>;
}

impl<G: LinearTransport> Place<G> for Congruent {
    fn route(&self, _: &G) -> Result<Route<G>, Error> {
        Ok(Route::Congruent { beta: |_| 1.0 })
    }
}

impl<G: Isometric> Place<G> for Isometry {
    fn route(&self, geometry: &G) -> Result<Route<G>, Error> {
        Congruent.route(geometry)
    }
}

impl<G: Locking> Place<G> for LockingBeta {
    fn route(&self, _: &G) -> Result<Route<G>, Error> {
        Ok(Route::Congruent { beta: locking_beta })
    }
}

impl<G: InverseTransport> Place<G> for NewSpace {
    fn route(&self, _: &G) -> Result<Route<G>, Error> {
        Ok(Route::NewSpace(G::inverse_transport))
    }
}

impl<G: InverseTransport> Place<G> for OldSpace {
    fn route(&self, _: &G) -> Result<Route<G>, Error> {
        Ok(Route::OldSpace(G::inverse_transport))
    }
}

impl<G: TransportBetween> Place<G> for Anchor<G::Point> {
    fn route(&self, geometry: &G) -> Result<Route<G>, Error> {
        Ok(Route::Anchor(
            Box::new(geometry.locate(self.0.clone())?),
            G::transport_between,
        ))
    }
}
