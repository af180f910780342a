//! The Stiefel manifold.

mod cayley;
mod derivatives;
mod geodesic;
mod inverses;
mod parallel;
mod site;

use tangentia_linalg::{Matrix, Scalar};

use self::site::StiefelSite;
use super::basis::check_tall;
use crate::manifolds::common::locks_along_geodesics;
use crate::manifolds::embedded::{Kind, Route, TangentSpace, geometry, transports};
use crate::manifolds::unitary_columns;
use crate::retraction::{Cayley, Exponential, Polar, Qf};
use crate::transport::{Differentiated, Parallel, Projection};
use crate::{Error, InverseRetraction, Isometric, SecondOrder};

geometry! {
    /// The real or complex n×p matrices with orthonormal columns.
    ///
    /// A point X has XᴴX = I, and its defect is ‖XᴴX − I‖/√p. A tangent vector ξ is an n×p matrix
    /// for which Xᴴξ is skew-Hermitian. The metric is the embedded one, Re tr(ξᴴζ). Below, the step
    /// is η = XA + K with XᴴK = 0, and it ends at Y.
    ///
    /// | Retraction | Formula | Order | Inverse |
    /// |---|---|---|---|
    /// | [`Qf`] (default) | The Q factor of X + η. Huang et al., (8) | 1 | Yes |
    /// | [`Polar`] | (X + η)(I + ηᴴη)^−½ | 2 | Yes |
    /// | [`Cayley`] | (I − W/2)⁻¹(I + W/2)X, with W = XAXᴴ + KXᴴ − XKᴴ | 1 | Yes |
    /// | [`Exponential`] | exp(ηXᴴ − Xηᴴ) X exp(−A) | Exact | No |
    ///
    /// | Transport | Formula | Retractions | Laws |
    /// |---|---|---|---|
    /// | [`Projection`] (default) | ξ − Y sym(Yᴴξ). Qi et al., section 4.3 | All | Linear |
    /// | [`Differentiated`] | d/dt qf(X + η + tξ) | `Qf` | Linear |
    /// | [`Parallel`] | Qi et al., (12), integrated to about ε(1 + ‖η‖) | `Exponential` | Isometric; locks |
    /// | By parallelisation | Wrap the geometry in [`Intrinsic`](crate::Intrinsic) | All | Isometric |
    ///
    /// The sources are Qi, Gallivan and Absil (2010), and Huang, Absil and Gallivan (2016). Every
    /// retraction has its derivative, and every transport its inverse. Between two arbitrary
    /// points, vectors move by projection. The logarithm and the distance have no closed form.
    ///
    /// Every map takes O(np²) time and O(np) memory, but parallel transport takes O(‖η‖p³) more, so
    /// a geometry that has it refuses steps longer than 10⁴. The frames are X times a basis of the
    /// skew-Hermitian matrices, and the complement of X that Householder reflections give.
    ///
    /// The real square manifold has two components: iterates keep the sign of their determinant.
    Stiefel at StiefelSite,
    members: unitary_columns,
    retractions: [Qf, Polar, Cayley, Exponential],
    transports: [Projection, Differentiated, Parallel],
}

impl<T: Scalar> Stiefel<T> {
    /// The manifold of the `rows`×`columns` matrices whose columns are orthonormal.
    ///
    /// # Errors
    ///
    /// A size is 0, `columns` exceeds `rows`, or a point would not fit in the address space.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        check_tall(rows, columns).map(Self::of_shape)
    }
}

/// The transport exists along the retraction `R`.
#[diagnostic::on_unimplemented(
    message = "on the Stiefel manifold, the transport `{Self}` does not pair with `{R}`",
    note = "`Parallel` needs `.with_retraction(Exponential)`, and `Differentiated` needs `Qf`"
)]
pub trait Along<R> {}

impl<R> Along<R> for Projection {}
impl Along<Qf> for Differentiated {}
impl Along<Exponential> for Parallel {}

transports!(Stiefel where Along);
locks_along_geodesics!([T: Scalar] Stiefel<T, Exponential, Parallel>);

impl<T: Scalar> Isometric for Stiefel<T, Exponential, Parallel> {}

impl<T: Scalar, V: Transports> SecondOrder for Stiefel<T, Polar, V> {}
impl<T: Scalar, V: Transports> SecondOrder for Stiefel<T, Exponential, V> {}

/// The retractions whose inverse a linear solve gives.
pub trait Invertible: Retracts {}

impl Invertible for Qf {}
impl Invertible for Polar {}
impl Invertible for Cayley {}

impl<T: Scalar, R: Invertible, V: Transports> InverseRetraction for Stiefel<T, R, V> {
    fn inverse_retract(
        &self,
        from: &StiefelSite<T>,
        to: &StiefelSite<T>,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        from.inverse_retract(R::KIND, to, vector)
    }
}
