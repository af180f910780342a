//! Constructions that make a geometry from others. Each is itself a geometry, has every capability
//! of its parts that still holds, and allocates in no map.

mod by_inverse_retraction;
mod forward;
mod intrinsic;
mod locked;
mod power;
mod product;
mod scaled;

pub use by_inverse_retraction::ByInverseRetraction;
pub use intrinsic::Intrinsic;
pub use locked::Locked;
pub use power::Power;
pub use scaled::Scaled;

use crate::Manifold;

/// A geometry with the points and the metric of another, its base.
///
/// A cost that knows its Riemannian gradient on the base uses this to run on the wrapper.
pub trait Wrapper: Manifold {
    /// The geometry inside.
    type Base: Manifold<Real = Self::Real, Point = Self::Point>;

    /// The geometry inside.
    fn base(&self) -> &Self::Base;

    /// The base's site at the same point.
    fn base_site(x: &Self::Site) -> &<Self::Base as Manifold>::Site;

    /// Writes `vector` as the base stores it.
    fn unwrap_tangent(
        &self,
        x: &Self::Site,
        vector: &Self::Tangent,
        base: &mut <Self::Base as Manifold>::Tangent,
    );

    /// Writes a tangent vector of the base as the wrapper stores it.
    fn wrap_tangent(
        &self,
        x: &Self::Site,
        base: &<Self::Base as Manifold>::Tangent,
        vector: &mut Self::Tangent,
    );
}
