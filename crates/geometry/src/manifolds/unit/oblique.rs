//! The oblique manifold.

use tangentia_linalg::{Matrix, Scalar};

use super::site::UnitSite;
use crate::checks::check_size;
use crate::manifolds::common::locks_along_geodesics;
use crate::manifolds::embedded::{
    AlongAny, Kind, Route, TangentSpace, geometry, inverses, transports,
};
use crate::retraction::{Exponential, Normalization};
use crate::transport::{Differentiated, Parallel, Projection};
use crate::{Error, Isometric, SecondOrder};

geometry! {
    /// The real or complex n×p matrices whose columns have unit length: a product of p spheres.
    ///
    /// A tangent vector is an n×p matrix whose columns are orthogonal to those of the point, and
    /// the metric is Re tr(ξᴴζ). The defect of a point is the largest of its columns' defects. Every
    /// map is that of the [`Sphere`](crate::Sphere), a column at a time.
    ///
    /// | Retraction | Formula, for each column | Order |
    /// |---|---|---|
    /// | [`Normalization`] (default) | (x + η)/‖x + η‖ | 2 |
    /// | [`Exponential`] | x cos‖η‖ + η sin‖η‖/‖η‖ | Exact |
    ///
    /// | Transport | Formula, for each column | Laws |
    /// |---|---|---|
    /// | [`Projection`] (default) | ξ − ⟨y, ξ⟩ y, at the new point y | Linear |
    /// | [`Parallel`] | The rotation from x to y in the plane of x and η | Isometric; locks with the exponential |
    /// | [`Differentiated`] | d/dt R(η + tξ) | Linear |
    ///
    /// Every transport pairs with either retraction, and each of these maps has its inverse. The
    /// source is Qi, Gallivan and Absil (2010), section 4.2. Parallel transport does not lock with
    /// normalisation, which slows each column by its own factor.
    Oblique at UnitSite,
    members: UnitSite,
    retractions: [Normalization, Exponential],
    transports: [Projection, Parallel, Differentiated],
}

impl<T: Scalar> Oblique<T> {
    /// The manifold of the `rows`×`columns` matrices of unit columns, which may be wide.
    ///
    /// # Errors
    ///
    /// A size is 0, or a point would not fit in the address space.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        check_size(rows, columns).map(|()| Self::of_shape((rows, columns)))
    }
}

transports!(Oblique where AlongAny);
inverses!(Oblique at UnitSite);
locks_along_geodesics!([T: Scalar] Oblique<T, Exponential, Parallel>);

impl<T: Scalar, R: Retracts, V: Transports> SecondOrder for Oblique<T, R, V> {}

impl<T: Scalar, R: Retracts> Isometric for Oblique<T, R, Parallel> {}
