//! The elliptope of a fixed rank.

use tangentia_linalg::{Matrix, Scalar};

use super::quotient::ElliptopeSite;
use crate::checks::check_size;
use crate::manifolds::embedded::{AlongAny, Kind, Route, TangentSpace, geometry, transports};
use crate::retraction::Normalization;
use crate::transport::{Differentiated, Projection};
use crate::{Error, SecondOrder};

geometry! {
    /// The n×n correlation matrices YYᴴ of rank r: real or complex n×r matrices Y with unit rows,
    /// modulo rotation.
    ///
    /// A cost must have the same value at Y and at YQ for every unitary Q. A tangent vector ξ is an
    /// n×r matrix whose rows are orthogonal to those of Y, and for which Yᴴξ is Hermitian. The
    /// metric is Re tr(ξᴴζ). The defect of a point is the largest |‖y‖ − 1| of its rows. Every map
    /// is that of the [`Sphere`](crate::Sphere), a row at a time, followed by taking away the
    /// rotation YΩ with ΩYᴴY + YᴴYΩ = Yᴴξ − ξᴴY.
    ///
    /// | Retraction | Formula, for each row | Order |
    /// |---|---|---|
    /// | [`Normalization`] | (y + η)/‖y + η‖ | 2 |
    ///
    /// | Transport | Formula | Laws |
    /// |---|---|---|
    /// | [`Projection`] (default) | Qi, Gallivan and Absil (2010), (1) | Linear |
    /// | [`Differentiated`] | d/dt R(η + tξ) | Linear |
    ///
    /// Between two arbitrary points, a vector is rotated as best aligns them, and then projected.
    /// The inverse of a transport is a linear solve, by conjugate gradients. The logarithm, the
    /// distance and the inverse retraction have no closed form.
    ///
    /// The quotient is singular where Y loses rank. The maps stay finite there, by leaving out the
    /// rotations that no longer move Y, but to change the rank work on [`Oblique`](crate::Oblique).
    /// Near such a point, even a short step can have an ill-conditioned transport.
    ///
    /// A site takes O(nr) memory, and its frame about nr³/2 numbers more, or 2nr³ if it is complex.
    /// Up to 65,536 of those are reserved; a larger frame is allocated when a site is first asked
    /// for one, which [`Intrinsic`](crate::Intrinsic) does as it builds the site. A random point has
    /// independent uniform rows.
    Elliptope at ElliptopeSite,
    members: ElliptopeSite,
    retractions: [Normalization],
    transports: [Projection, Differentiated],
}

impl<T: Scalar> Elliptope<T> {
    /// The manifold of the `rows`×`rows` correlation matrices of this `rank`.
    ///
    /// # Errors
    ///
    /// A size is 0, `rank` exceeds `rows`, or a point would not fit in the address space.
    pub fn new(rows: usize, rank: usize) -> Result<Self, Error> {
        check_size(rows, rank)?;
        if rank > rows {
            return Err(Error::InvalidSize {
                requirement: "the rank cannot exceed the number of rows",
            });
        }
        Ok(Self::of_shape((rows, rank)))
    }
}

transports!(Elliptope where AlongAny);

impl<T: Scalar, R: Retracts, V: Transports> SecondOrder for Elliptope<T, R, V> {}
