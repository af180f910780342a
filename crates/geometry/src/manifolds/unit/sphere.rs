//! The unit sphere.

use tangentia_linalg::{Matrix, Real, Scalar};

use super::site::UnitSite;
use crate::checks::check_size;
use crate::manifolds::common::locks_along_geodesics;
use crate::manifolds::embedded::{
    AlongAny, Kind, Route, TangentSpace, geometry, inverses, transports,
};
use crate::retraction::{Exponential, Normalization};
use crate::transport::{Differentiated, Parallel, Projection};
use crate::{Error, Isometric, Locking, SecondOrder, Step};

geometry! {
    /// The unit vectors of ℝⁿ or ℂⁿ.
    ///
    /// A point x is an n×1 matrix with ‖x‖ = 1. A tangent vector ξ is an n×1 matrix with
    /// ⟨x, ξ⟩ = 0, and the metric is ⟨ξ, ζ⟩ = Re ξᴴζ. The defect of a point is |‖x‖ − 1|.
    ///
    /// | Retraction | Formula | Order |
    /// |---|---|---|
    /// | [`Normalization`] (default) | (x + η)/‖x + η‖ | 2 |
    /// | [`Exponential`] | x cos‖η‖ + η sin‖η‖/‖η‖ | Exact |
    ///
    /// | Transport | Formula | Laws |
    /// |---|---|---|
    /// | [`Projection`] (default) | ξ − ⟨y, ξ⟩ y, at the new point y | Linear |
    /// | [`Parallel`] | The rotation from x to y in the plane of x and η | Isometric; locks |
    /// | [`Differentiated`] | d/dt R(η + tξ) | Linear |
    ///
    /// Every transport pairs with either retraction, and each of these maps has its inverse. The
    /// source is Qi, Gallivan and Absil (2010), section 4.2. The logarithm of −x at x is an error.
    /// Between two arbitrary points, vectors move by projection.
    Sphere at UnitSite,
    members: UnitSite,
    retractions: [Normalization, Exponential],
    transports: [Projection, Parallel, Differentiated],
}

impl<T: Scalar> Sphere<T> {
    /// The sphere of the vectors with `rows` entries.
    ///
    /// # Errors
    ///
    /// The size is 0, or a point would not fit in the address space.
    pub fn new(rows: usize) -> Result<Self, Error> {
        check_size(rows, 1).map(|()| Self::of_shape((rows, 1)))
    }
}

transports!(Sphere where AlongAny);
inverses!(Sphere at UnitSite);
locks_along_geodesics!([T: Scalar] Sphere<T, Exponential, Parallel>);

impl<T: Scalar, R: Retracts, V: Transports> SecondOrder for Sphere<T, R, V> {}

impl<T: Scalar, R: Retracts> Isometric for Sphere<T, R, Parallel> {}

/// Normalisation follows the great circle at the relative speed 1/(1 + ‖η‖²).
impl<T: Scalar> Locking for Sphere<T, Normalization, Parallel> {
    fn beta(&self, step: Step<'_, Self>) -> T::Real {
        (T::Real::ONE + step.vector.dot(step.vector)).min(T::Real::MAX)
    }
}
