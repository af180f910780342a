//! Geodesics, on manifolds where they have a closed form. These maps do not depend on which
//! retraction was chosen.

use crate::{Error, Manifold};

/// The exponential map.
pub trait Exp: Manifold {
    /// Overwrites the site `to` with the end of the geodesic that leaves `from` with velocity
    /// `vector`. This is not a [`Step`](crate::Step): transport only along what `retract` did.
    ///
    /// # Errors
    ///
    /// The vector is not finite, or the result overflows.
    fn exp(
        &self,
        from: &Self::Site,
        vector: &Self::Tangent,
        to: &mut Self::Site,
    ) -> Result<(), Error>;
}

/// The logarithm, which inverts the exponential map.
pub trait Log: Manifold {
    /// Writes the velocity at `from` of a shortest geodesic that reaches `to` at time 1.
    ///
    /// # Errors
    ///
    /// A decomposition failed, or there are several such geodesics and the manifold picks none.
    fn log(
        &self,
        from: &Self::Site,
        to: &Self::Site,
        vector: &mut Self::Tangent,
    ) -> Result<(), Error>;
}

/// The Riemannian distance.
pub trait Distance: Manifold {
    /// The length of a shortest geodesic between the sites `x` and `y`, accurate for close points too.
    ///
    /// # Errors
    ///
    /// A decomposition failed.
    fn distance(&self, x: &Self::Site, y: &Self::Site) -> Result<Self::Real, Error>;

    /// The [`distance`](Self::distance) between two plain points, such as a solution and the truth.
    /// It builds their sites, and so allocates.
    ///
    /// # Errors
    ///
    /// [`locate`](Manifold::locate) refuses a point, or a decomposition failed.
    fn point_distance(&self, x: &Self::Point, y: &Self::Point) -> Result<Self::Real, Error> {
        self.distance(&self.locate(x.clone())?, &self.locate(y.clone())?)
    }
}
