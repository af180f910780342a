//! A manifold with its metric, before any retraction or transport is chosen.

use tangentia_linalg::{Matrix, Real, Scalar};

use crate::random::fill_gaussian;
use crate::{Error, RandomSource, Vector};

/// The largest defect that [`Manifold::locate`] puts down to rounding. A point stored in `f32`, or
/// printed to six decimals, is well inside it.
pub(crate) const LARGEST_ROUNDING_DEFECT: f64 = 1e-3;

/// A point, together with what its manifold has computed there.
///
/// A site keeps what belongs to the point (a Cholesky factor, Householder vectors), the factors of
/// the step that led to it, and working space. So each is computed once, and the maps of a geometry
/// need not allocate. A manifold that keeps nothing uses the [`Matrix`] itself as its site.
///
/// A clone is as good as its original: it has all the space that any map will need. The one
/// exception is the space for a large [frame](Frames).
pub trait Site: Clone {
    /// The point, as users hand it in and get it back.
    type Point: Clone;

    /// The point.
    fn point(&self) -> &Self::Point;

    /// Overwrites another point of the same manifold with this one, without allocating. By default
    /// it relies on `clone_from` for that.
    fn copy_point(&self, point: &mut Self::Point) {
        point.clone_from(self.point());
    }
}

impl<T: Scalar> Site for Matrix<T> {
    type Point = Self;

    fn point(&self) -> &Self {
        self
    }
}

/// A Riemannian manifold: its points, its tangent spaces and its metric.
///
/// Each manifold chooses how it stores a tangent vector, and may store it relative to factors that
/// the site keeps. So a tangent vector has a meaning only together with its site.
///
/// In this trait and those that extend it, a method that takes sites and returns no new point or
/// vector does not allocate, but for the first use of a large [frame](Frames).
///
/// # Panics
///
/// Points are checked. Sites and tangent vectors are not: a method may panic on one that comes from
/// a manifold of another size.
pub trait Manifold {
    /// The type of costs, lengths and inner products: `f32` or `f64`.
    type Real: Real;
    /// A point, as users hand it in and get it back.
    type Point: Clone;
    /// A point, with what has been computed there.
    type Site: Site<Point = Self::Point>;
    /// A tangent vector.
    type Tangent: Vector<Real = Self::Real>;

    /// The dimension over the real numbers.
    fn dimension(&self) -> usize;

    /// How far `point` is from the manifold, relative to the size of a point: zero for a member.
    ///
    /// # Errors
    ///
    /// The point has the wrong shape, or is not finite.
    fn defect(&self, point: &Self::Point) -> Result<Self::Real, Error>;

    /// A member of the manifold near `point`, which may be any finite array of the right shape.
    ///
    /// # Errors
    ///
    /// As for [`defect`](Self::defect), or no member is nearer than the others.
    fn nearest(&self, point: &Self::Point) -> Result<Self::Point, Error>;

    /// Builds the site of a member. Callers use [`locate`](Self::locate), which checks the point.
    ///
    /// # Errors
    ///
    /// The point has the wrong shape or is not finite, or its factorisation failed.
    fn site(&self, point: Self::Point) -> Result<Self::Site, Error>;

    /// The zero vector, which also serves as a buffer for any tangent vector at any site.
    fn zero_tangent(&self) -> Self::Tangent;

    /// Projects `vector` orthogonally onto the tangent space at `x`.
    fn project(&self, x: &Self::Site, vector: &mut Self::Tangent);

    /// The metric at `x`. By default it is the dot product of the stored numbers.
    fn inner(&self, x: &Self::Site, u: &Self::Tangent, v: &Self::Tangent) -> Self::Real {
        let _ = x;
        u.dot(v)
    }

    /// The length of `v` in the metric at `x`. Where its square is out of the type's range, the
    /// norm of the stored numbers stands in, so that a tiny vector is never taken for zero.
    fn norm(&self, x: &Self::Site, v: &Self::Tangent) -> Self::Real {
        let square = self.inner(x, v, v);
        let least = Self::Real::MIN_POSITIVE / Self::Real::EPSILON;
        if square >= least && square.is_finite() {
            square.sqrt()
        } else {
            v.norm()
        }
    }

    /// The size of `x` in the metric: rounding its entries moves it by about ε times this.
    fn magnitude(&self, x: &Self::Site) -> Self::Real {
        let _ = x;
        Self::Real::ONE
    }

    /// Checks `point` and builds its site. A point that was only rounded off the manifold (a defect
    /// of at most 10⁻³) is moved back onto it.
    ///
    /// # Errors
    ///
    /// The point has the wrong shape, is not finite, or is off the manifold.
    fn locate(&self, point: Self::Point) -> Result<Self::Site, Error> {
        let defect = self.defect(&point)?.to_f64();
        if defect <= 8.0 * Self::Real::EPSILON.to_f64() {
            self.site(point)
        } else if defect <= LARGEST_ROUNDING_DEFECT {
            self.site(self.nearest(&point)?)
        } else {
            Err(Error::OffManifold { defect })
        }
    }
}

/// The metric is the dot product of the stored numbers, as on a submanifold of Euclidean space.
#[diagnostic::on_unimplemented(
    message = "the metric of `{Self}` is not known to be the dot product of its stored numbers",
    note = "work in an orthonormal frame instead, or wrap the geometry in `Intrinsic::new(..)`"
)]
pub trait DotMetric: Manifold {}

/// An orthonormal basis of each tangent space.
///
/// Along the steps of a retraction the basis changes continuously, except at rare steps.
///
/// Where a frame is far larger than a point, a site may make room for it when it is first asked for
/// one, and keeps that room. So ask once before cloning a site that must not allocate.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no orthonormal frames",
    note = "implement `Frames` for it, or use a solver that needs none, such as `Lbfgs`"
)]
pub trait Frames: Manifold {
    /// Writes the coefficients of `vector`, [`dimension`](Manifold::dimension) in number.
    fn coordinates(&self, x: &Self::Site, vector: &Self::Tangent, coordinates: &mut [Self::Real]);

    /// Writes the tangent vector that has these coefficients.
    fn combine(&self, x: &Self::Site, coordinates: &[Self::Real], vector: &mut Self::Tangent);
}

/// Random points and tangent vectors.
pub trait Random: Manifold {
    /// A random member: as the manifold's page says, and otherwise uniform.
    fn random_point(&self, source: &mut dyn RandomSource) -> Self::Point;

    /// A random tangent vector at `x` of length 1, or zero if the dimension is 0.
    fn random_tangent(&self, x: &Self::Site, source: &mut dyn RandomSource) -> Self::Tangent {
        let mut vector = self.zero_tangent();
        if self.dimension() > 0 {
            fill_gaussian(&mut vector, source);
            // A draw that is nearly normal loses digits in one projection.
            self.project(x, &mut vector);
            self.project(x, &mut vector);
            let length = self.norm(x, &vector);
            if length > Self::Real::ZERO {
                vector.scale(Self::Real::ONE / length);
            }
        }
        vector
    }
}
