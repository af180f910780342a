//! The Grassmann manifold.

mod angles;
mod geodesic;
mod site;
mod square;

use tangentia_linalg::{Matrix, Scalar};

use self::site::GrassmannSite;
use super::basis::check_tall;
use crate::manifolds::common::locks_along_geodesics;
use crate::manifolds::embedded::{
    AlongAny, Kind, Route, TangentSpace, geometry, inverses, transports,
};
use crate::manifolds::unitary_columns;
use crate::retraction::{Exponential, Polar, Qf};
use crate::transport::{Parallel, Projection};
use crate::{Error, Isometric, SecondOrder};

geometry! {
    /// The p-dimensional subspaces of ℝⁿ or ℂⁿ.
    ///
    /// A point is an n×p matrix X with XᴴX = I, which stands for its span; its defect is
    /// ‖XᴴX − I‖/√p. A cost must have the same value at X and at XQ for every unitary Q. A tangent
    /// vector ξ is an n×p matrix with Xᴴξ = 0, and the metric is Re tr(ξᴴζ). Below, the step has the
    /// singular value decomposition η = UΣVᴴ, and it ends at Y.
    ///
    /// | Retraction | Formula | Order |
    /// |---|---|---|
    /// | [`Qf`] (default) | The Q factor of X + η. Huang et al., (8) | 2 |
    /// | [`Polar`] | The polar factor of X + η, which has the same span | 2 |
    /// | [`Exponential`] | (XV cos Σ + U sin Σ)Vᴴ | Exact |
    ///
    /// | Transport | Formula | Laws |
    /// |---|---|---|
    /// | [`Projection`] (default) | ξ − YYᴴξ. Qi et al., (1) | Linear |
    /// | [`Parallel`] | Along the step if it is a geodesic, else along the shortest one to Y | Isometric; locks with the exponential |
    /// | By parallelisation | Wrap the geometry in [`Intrinsic`](crate::Intrinsic) | Isometric |
    ///
    /// The sources are Qi, Gallivan and Absil (2010), and Huang, Absil and Gallivan (2016). Every
    /// transport pairs with every retraction, and each of these maps has its inverse. Between two
    /// arbitrary points, ξ moves to (ξ − YYᴴξ)XᴴY, which does not depend on the bases chosen.
    ///
    /// The distance is the norm of the principal angles. Where one of them is π/2, the logarithm
    /// picks one of the shortest geodesics. Every map takes O(np²) time and O(np) memory.
    Grassmann at GrassmannSite,
    members: unitary_columns,
    retractions: [Qf, Polar, Exponential],
    transports: [Projection, Parallel],
}

impl<T: Scalar> Grassmann<T> {
    /// The manifold of the spans of `rows`×`columns` matrices of full rank.
    ///
    /// # Errors
    ///
    /// A size is 0, `columns` exceeds `rows`, or a point would not fit in the address space.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        check_tall(rows, columns).map(Self::of_shape)
    }
}

transports!(Grassmann where AlongAny);
inverses!(Grassmann at GrassmannSite);
locks_along_geodesics!([T: Scalar] Grassmann<T, Exponential, Parallel>);

impl<T: Scalar, R: Retracts, V: Transports> SecondOrder for Grassmann<T, R, V> {}

impl<T: Scalar, R: Retracts> Isometric for Grassmann<T, R, Parallel> {}
