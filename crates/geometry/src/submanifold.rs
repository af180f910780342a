//! The short way to a geometry of one's own.

use tangentia_linalg::{Matrix, Real, Scalar};

use crate::checks::{check_finite, check_matrix};
use crate::traits::*;
use crate::{Error, RandomSource, gaussian_matrix};

/// How many Gaussian matrices [`Submanifold::sample`] tries.
const DRAWS: usize = 16;

/// A smooth set of matrices, with the metric Re tr(AᴴB) of the space around it.
///
/// Four methods make a type a geometry on which L-BFGS and the other default solvers run. It gets
/// [`Manifold`], [`DotMetric`], [`Retraction`], [`LinearTransport`] and [`TransportBetween`] (both
/// by projection), [`EuclideanGradient`] and [`Random`]. Further capabilities, such as
/// [`SecondOrder`] or [`Frames`], can be implemented beside these. Sites and tangent vectors are
/// plain matrices.
pub trait Submanifold {
    /// The type of the entries.
    type Scalar: Scalar;

    /// The rows and columns of a point.
    fn shape(&self) -> (usize, usize);

    /// The dimension over the real numbers.
    fn degrees_of_freedom(&self) -> usize;

    /// Replaces a finite matrix by a member near it. A member stays where it is.
    ///
    /// # Errors
    ///
    /// No member is near. A result that is not finite counts as an error too.
    fn normalize(&self, point: &mut Matrix<Self::Scalar>) -> Result<(), Error>;

    /// Takes from `vector` its part that is orthogonal to the manifold at `point`.
    fn remove_normal(&self, point: &Matrix<Self::Scalar>, vector: &mut Matrix<Self::Scalar>);

    /// The retraction: moves a member along a tangent vector. By default it adds the vector and
    /// [normalises](Self::normalize) the sum.
    ///
    /// # Errors
    ///
    /// The vector is too long.
    fn advance(
        &self,
        point: &mut Matrix<Self::Scalar>,
        vector: &Matrix<Self::Scalar>,
    ) -> Result<(), Error> {
        point.add_scaled(Scalar::ONE, vector);
        self.normalize(point)
    }

    /// A random member. By default it is a normalised Gaussian matrix. If 16 of those in a row
    /// cannot be normalised it is not finite, and a solver will refuse it.
    fn sample(&self, source: &mut dyn RandomSource) -> Matrix<Self::Scalar> {
        let (rows, columns) = self.shape();
        let draw = |_| normalized(self, &gaussian_matrix(rows, columns, source)).ok();
        let member = (0..DRAWS).find_map(draw);
        member.unwrap_or_else(|| Matrix::from_fn(rows, columns, |_, _| Scalar::from_f64(f64::NAN)))
    }
}

fn normalized<S: Submanifold + ?Sized>(
    manifold: &S,
    point: &Matrix<S::Scalar>,
) -> Result<Matrix<S::Scalar>, Error> {
    check_matrix(point, manifold.shape())?;
    let mut member = point.clone();
    manifold.normalize(&mut member)?;
    if !member.is_finite() {
        let reason = "the manifold has no nearest member to this point";
        return Err(Error::Undefined { reason });
    }
    Ok(member)
}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> Manifold for S {
    type Real = <S::Scalar as Scalar>::Real;
    type Point = Matrix<S::Scalar>;
    type Site = Matrix<S::Scalar>;
    type Tangent = Matrix<S::Scalar>;

    fn dimension(&self) -> usize {
        self.degrees_of_freedom()
    }

    fn defect(&self, point: &Self::Point) -> Result<Self::Real, Error> {
        let member = normalized(self, point)?;
        let size = member.norm().max(point.norm());
        Ok((&member - point).norm() / size.max(Real::MIN_POSITIVE))
    }

    fn nearest(&self, point: &Self::Point) -> Result<Self::Point, Error> {
        normalized(self, point)
    }

    fn site(&self, point: Self::Point) -> Result<Self::Site, Error> {
        check_matrix(&point, self.shape()).map(|()| point)
    }

    fn zero_tangent(&self) -> Self::Tangent {
        let (rows, columns) = self.shape();
        Matrix::zeros(rows, columns)
    }

    fn project(&self, x: &Self::Site, vector: &mut Self::Tangent) {
        self.remove_normal(x, vector);
    }

    fn magnitude(&self, x: &Self::Site) -> Self::Real {
        x.norm()
    }
}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> DotMetric for S {}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> Retraction for S {
    fn retract(&self, x: &Self::Site, v: &Self::Tangent, to: &mut Self::Site) -> Result<(), Error> {
        check_finite(v)?;
        to.copy_from(x);
        self.advance(to, v)?;
        check_finite(to)
    }
}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> Transport for S {
    fn transport(&self, step: Step<'_, Self>, vector: &mut Self::Tangent) {
        self.remove_normal(step.to, vector);
    }
}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> LinearTransport for S {}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> TransportBetween for S {
    fn transport_between(&self, _: &Self::Site, to: &Self::Site, vector: &mut Self::Tangent) {
        self.remove_normal(to, vector);
    }
}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> EuclideanGradient for S {
    type Gradient = Matrix<S::Scalar>;

    fn zero_gradient(&self) -> Self::Gradient {
        self.zero_tangent()
    }

    fn riemannian_gradient(
        &self,
        x: &Self::Site,
        euclidean: &Self::Gradient,
        riemannian: &mut Self::Tangent,
    ) -> Self::Real {
        riemannian.copy_from(euclidean);
        self.remove_normal(x, riemannian);
        euclidean.norm()
    }
}

#[diagnostic::do_not_recommend]
impl<S: Submanifold> Random for S {
    fn random_point(&self, source: &mut dyn RandomSource) -> Self::Point {
        self.sample(source)
    }
}
