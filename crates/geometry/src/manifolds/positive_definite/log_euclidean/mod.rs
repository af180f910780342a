//! Positive definite matrices with the log-Euclidean metric.

mod differences;
mod site;

use core::marker::PhantomData;

use tangentia_linalg::{Matrix, Scalar};

pub use self::site::LogEuclideanSite;
use super::cone;
use crate::checks::check_size;
use crate::manifolds::common::{follows_geodesics, locks_along_geodesics, transports_by_identity};
use crate::manifolds::hermitian::{Symmetry::Hermitian, frames_by_symmetry};
use crate::{
    DifferentiatedRetraction, Distance, Error, EuclideanGradient, EuclideanHessian, Exp, Log,
    Manifold, Random, RandomSource, Step, TransportBetween,
};

/// Real symmetric or complex Hermitian positive definite n×n matrices, with the flat metric that
/// makes X ↦ log X an isometry. Arsigny, Fillard, Pennec and Ayache (2007).
///
/// A point is the matrix X, exactly Hermitian. Its site keeps log X, and a tangent vector is stored
/// as the rate S at which log X changes, so that the metric is the Frobenius inner product.
///
/// | Map | Formula | Properties |
/// |---|---|---|
/// | Retraction: exponential | exp(log X + S) | exact, so second order; inverse; derivative |
/// | Transport: parallel, which here is parallelisation | S | isometric; locks; free |
///
/// There is nothing to choose. Every new site needs an eigendecomposition, and that is all that the
/// exponential costs, so no approximation to it would be cheaper.
///
/// Membership, [`nearest`](Manifold::nearest) and random points are those of
/// [`PositiveDefinite`](crate::PositiveDefinite).
#[derive(Clone, Copy, Debug)]
pub struct LogEuclidean<T = f64> {
    size: usize,
    scalar: PhantomData<T>,
}

impl<T: Scalar> LogEuclidean<T> {
    /// The matrices with `size` rows and columns.
    ///
    /// # Errors
    ///
    /// The size is 0, or too large to store.
    pub fn new(size: usize) -> Result<Self, Error> {
        let scalar = PhantomData;
        check_size(size, size).map(|()| Self { size, scalar })
    }

    /// The number of rows, and of columns, of a point.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The member nearest to `matrix`, in the Frobenius norm, that has no eigenvalue below `floor`.
    ///
    /// # Errors
    ///
    /// As for [`PositiveDefinite::nearest_with_floor`](crate::PositiveDefinite::nearest_with_floor).
    pub fn nearest_with_floor(
        &self,
        matrix: &Matrix<T>,
        floor: T::Real,
    ) -> Result<Matrix<T>, Error> {
        cone::nearest_with_floor(self.size, matrix, floor)
    }
}

impl<T: Scalar> Manifold for LogEuclidean<T> {
    type Real = T::Real;
    type Point = Matrix<T>;
    type Site = LogEuclideanSite<T>;
    type Tangent = Matrix<T>;

    cone::membership!();

    /// That of the affine-invariant metric, which bounds this one, plus ‖log X‖ for the rounding of
    /// the logarithm.
    fn magnitude(&self, x: &Self::Site) -> T::Real {
        x.sensitivity + x.log().norm()
    }
}

frames_by_symmetry!([T: Scalar] LogEuclidean<T>, Hermitian);
follows_geodesics!([T: Scalar] LogEuclidean<T>);
transports_by_identity!([T: Scalar] LogEuclidean<T>);
locks_along_geodesics!([T: Scalar] LogEuclidean<T>);

impl<T: Scalar> Random for LogEuclidean<T> {
    fn random_point(&self, source: &mut dyn RandomSource) -> Matrix<T> {
        cone::random_point(self.size, source)
    }
}

impl<T: Scalar> Exp for LogEuclidean<T> {
    fn exp(&self, from: &Self::Site, vector: &Matrix<T>, to: &mut Self::Site) -> Result<(), Error> {
        to.arrive(from, vector)
    }
}

impl<T: Scalar> Log for LogEuclidean<T> {
    fn log(&self, from: &Self::Site, to: &Self::Site, vector: &mut Matrix<T>) -> Result<(), Error> {
        vector.copy_from(to.log());
        vector.add_scaled(-T::Real::ONE, from.log());
        Ok(())
    }
}

impl<T: Scalar> Distance for LogEuclidean<T> {
    fn distance(&self, x: &Self::Site, y: &Self::Site) -> Result<T::Real, Error> {
        let difference = &mut x.scratch.borrow_mut().a;
        self.log(x, y, difference)?;
        Ok(difference.norm())
    }
}

impl<T: Scalar> DifferentiatedRetraction for LogEuclidean<T> {
    fn differentiate(&self, _: Step<'_, Self>, _: &mut Matrix<T>) {}
}

impl<T: Scalar> TransportBetween for LogEuclidean<T> {
    fn transport_between(&self, _: &Self::Site, _: &Self::Site, _: &mut Matrix<T>) {}
}

impl<T: Scalar> EuclideanGradient for LogEuclidean<T> {
    type Gradient = Matrix<T>;

    fn zero_gradient(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    /// The derivative of the exponential is self-adjoint, so it converts gradients too.
    fn riemannian_gradient(&self, x: &Self::Site, g: &Matrix<T>, out: &mut Matrix<T>) -> T::Real {
        x.derivative(g, out)
    }
}

impl<T: Scalar> EuclideanHessian for LogEuclidean<T> {
    fn zero_velocity(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    fn velocity(&self, x: &Self::Site, vector: &Matrix<T>, velocity: &mut Matrix<T>) {
        x.derivative(vector, velocity);
    }

    fn riemannian_hessian(
        &self,
        x: &Self::Site,
        gradient: &Matrix<T>,
        product: &Matrix<T>,
        vector: &Matrix<T>,
        riemannian: &mut Matrix<T>,
    ) {
        self.riemannian_gradient(x, product, riemannian);
        x.add_second_derivative(gradient, vector, riemannian);
    }
}
