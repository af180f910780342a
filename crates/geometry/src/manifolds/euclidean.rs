//! Euclidean space.

use core::marker::PhantomData;

use tangentia_linalg::{Matrix, Scalar};

use super::common::{follows_geodesics, locks_along_geodesics, transports_by_identity};
use crate::checks::{check_finite, check_matrix, check_size};
use crate::entries;
use crate::{
    DifferentiatedRetraction, Distance, DotMetric, Error, EuclideanGradient, EuclideanHessian, Exp,
    Frames, Log, Manifold, Random, RandomSource, Step, TransportBetween, gaussian_matrix,
};

/// All real or complex matrices of one shape: optimisation without constraints.
///
/// Points and tangent vectors are matrices of that shape, and the metric is Re tr(UᴴV). A random
/// point has standard normal entries.
///
/// | Map | Formula | Laws |
/// |---|---|---|
/// | Retraction | X + η | The exponential map |
/// | Transport | The identity | Parallel: isometric, and locks with β = 1 |
#[derive(Clone, Copy, Debug)]
pub struct Euclidean<T = f64> {
    shape: (usize, usize),
    scalar: PhantomData<T>,
}

impl<T: Scalar> Euclidean<T> {
    /// The space of `rows`×`columns` matrices.
    ///
    /// # Errors
    ///
    /// A size is 0, or a point would not fit in the address space.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        check_size(rows, columns)?;
        Ok(Self {
            shape: (rows, columns),
            scalar: PhantomData,
        })
    }

    /// The number of rows of a point.
    pub fn rows(&self) -> usize {
        self.shape.0
    }

    /// The number of columns of a point.
    pub fn columns(&self) -> usize {
        self.shape.1
    }
}

impl<T: Scalar> Manifold for Euclidean<T> {
    type Real = T::Real;
    type Point = Matrix<T>;
    type Site = Matrix<T>;
    type Tangent = Matrix<T>;

    fn dimension(&self) -> usize {
        self.rows() * self.columns() * T::COMPONENTS
    }

    fn defect(&self, point: &Matrix<T>) -> Result<T::Real, Error> {
        check_matrix(point, self.shape).map(|()| T::Real::ZERO)
    }

    fn nearest(&self, point: &Matrix<T>) -> Result<Matrix<T>, Error> {
        self.site(point.clone())
    }

    fn site(&self, point: Matrix<T>) -> Result<Matrix<T>, Error> {
        check_matrix(&point, self.shape).map(|()| point)
    }

    fn zero_tangent(&self) -> Matrix<T> {
        Matrix::zeros(self.rows(), self.columns())
    }

    fn project(&self, _: &Matrix<T>, _: &mut Matrix<T>) {}

    fn magnitude(&self, x: &Matrix<T>) -> T::Real {
        x.norm()
    }
}

impl<T: Scalar> DotMetric for Euclidean<T> {}

impl<T: Scalar> Random for Euclidean<T> {
    fn random_point(&self, source: &mut dyn RandomSource) -> Matrix<T> {
        gaussian_matrix(self.rows(), self.columns(), source)
    }
}

impl<T: Scalar> Frames for Euclidean<T> {
    fn coordinates(&self, _: &Matrix<T>, vector: &Matrix<T>, coordinates: &mut [T::Real]) {
        crate::Vector::write_reals(vector, coordinates);
    }

    fn combine(&self, _: &Matrix<T>, coordinates: &[T::Real], vector: &mut Matrix<T>) {
        crate::Vector::read_reals(vector, coordinates);
    }
}

impl<T: Scalar> EuclideanGradient for Euclidean<T> {
    type Gradient = Matrix<T>;

    fn zero_gradient(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    fn riemannian_gradient(
        &self,
        _: &Matrix<T>,
        euclidean: &Matrix<T>,
        riemannian: &mut Matrix<T>,
    ) -> T::Real {
        riemannian.copy_from(euclidean);
        euclidean.norm()
    }
}

impl<T: Scalar> EuclideanHessian for Euclidean<T> {
    fn zero_velocity(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    fn velocity(&self, _: &Matrix<T>, vector: &Matrix<T>, velocity: &mut Matrix<T>) {
        velocity.copy_from(vector);
    }

    fn riemannian_hessian(
        &self,
        _: &Matrix<T>,
        _: &Matrix<T>,
        product: &Matrix<T>,
        _: &Matrix<T>,
        riemannian: &mut Matrix<T>,
    ) {
        riemannian.copy_from(product);
    }
}

impl<T: Scalar> Exp for Euclidean<T> {
    fn exp(&self, from: &Matrix<T>, vector: &Matrix<T>, to: &mut Matrix<T>) -> Result<(), Error> {
        entries::add(from.as_slice(), vector.as_slice(), to.as_mut_slice());
        check_finite(to)
    }
}

impl<T: Scalar> Log for Euclidean<T> {
    fn log(&self, from: &Matrix<T>, to: &Matrix<T>, vector: &mut Matrix<T>) -> Result<(), Error> {
        vector.copy_from(to);
        vector.add_scaled(-T::Real::ONE, from);
        check_finite(vector)
    }
}

impl<T: Scalar> Distance for Euclidean<T> {
    fn distance(&self, x: &Matrix<T>, y: &Matrix<T>) -> Result<T::Real, Error> {
        let distance = entries::norm_of_sum(x.as_slice(), -T::Real::ONE, y.as_slice());
        distance
            .is_finite()
            .then_some(distance)
            .ok_or(Error::NotFinite)
    }
}

follows_geodesics!([T: Scalar] Euclidean<T>);
transports_by_identity!([T: Scalar] Euclidean<T>);
locks_along_geodesics!([T: Scalar] Euclidean<T>);

impl<T: Scalar> DifferentiatedRetraction for Euclidean<T> {
    fn differentiate(&self, _: Step<'_, Self>, _: &mut Matrix<T>) {}
}

impl<T: Scalar> TransportBetween for Euclidean<T> {
    fn transport_between(&self, _: &Matrix<T>, _: &Matrix<T>, _: &mut Matrix<T>) {}
}
