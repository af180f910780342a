//! Hyperbolic space, as a hyperboloid.

mod geodesics;
mod site;

use core::marker::PhantomData;

use tangentia_linalg::{Matrix, Real, vector};

use self::site::HyperbolicSite;
use crate::checks::{check_matrix, check_size};
use crate::{
    DotMetric, Error, EuclideanGradient, EuclideanHessian, Frames, Manifold, Random, RandomSource,
    Vector, gaussian_matrix,
};

/// Hyperbolic space of dimension n and curvature −1.
///
/// A point is a column x = (x₀, x̄) of n + 1 numbers on the hyperboloid x₀ = √(1 + ‖x̄‖²). The metric
/// is Minkowski's, ⟨v, w⟩ = v̄·w̄ − v₀w₀.
///
/// That difference cancels far from the origin (1, 0, …, 0). So a tangent vector is stored as a
/// column u of n coefficients in the orthonormal frame that parallel transport brings from the
/// origin, where the metric is the dot product. Its [`velocity`](EuclideanHessian::velocity) is
/// v₀ = x̄·u and v̄ = u + x̄ v₀/(1 + x₀).
///
/// | Map | Formula | Properties |
/// |---|---|---|
/// | Retraction: exponential | x cosh t + v sinh t / t, with t = ‖u‖ | second order; inverse; derivative |
/// | Transport: parallel | u turns in the plane of x̄ and the step | isometric; locks; inverse |
///
/// Boumal (2023) describes the hyperboloid.
///
/// Rounding a point moves it by about εx₀, which grows exponentially with its distance from the
/// origin: in `f64`, points beyond a distance of 36 are known to less than a unit. A point with x₀²
/// near overflow is refused. [`nearest`](Manifold::nearest) keeps x̄ and computes x₀. A random point
/// has a normal x̄ whose mean square length is 1.
#[derive(Clone, Copy, Debug)]
pub struct Hyperbolic<T = f64> {
    dimension: usize,
    scalar: PhantomData<T>,
}

impl<T: Real> Hyperbolic<T> {
    /// The space of this dimension, whose points have one entry more.
    ///
    /// # Errors
    ///
    /// The dimension is 0, or too large to store.
    pub fn new(dimension: usize) -> Result<Self, Error> {
        check_size(dimension, 1)?;
        Ok(Self {
            dimension,
            scalar: PhantomData,
        })
    }

    /// The number of entries of a point.
    pub fn rows(&self) -> usize {
        self.dimension + 1
    }

    /// The x₀ that belongs to the x̄ of `point`.
    fn height(&self, point: &Matrix<T>) -> Result<T, Error> {
        check_matrix(point, (self.rows(), 1))?;
        site::height(vector::norm(&point.as_slice()[1..]))
    }
}

impl<T: Real> Manifold for Hyperbolic<T> {
    type Real = T;
    type Point = Matrix<T>;
    type Site = HyperbolicSite<T>;
    type Tangent = Matrix<T>;

    fn dimension(&self) -> usize {
        self.dimension
    }

    fn defect(&self, point: &Matrix<T>) -> Result<T, Error> {
        let height = self.height(point)?;
        Ok((point[(0, 0)] / height - T::ONE).abs())
    }

    fn nearest(&self, point: &Matrix<T>) -> Result<Matrix<T>, Error> {
        let height = self.height(point)?;
        let mut member = point.clone();
        member[(0, 0)] = height;
        Ok(member)
    }

    fn site(&self, point: Matrix<T>) -> Result<Self::Site, Error> {
        check_matrix(&point, (self.rows(), 1))?;
        HyperbolicSite::new(point)
    }

    fn zero_tangent(&self) -> Matrix<T> {
        Matrix::zeros(self.dimension, 1)
    }

    fn project(&self, _: &Self::Site, _: &mut Matrix<T>) {}

    fn magnitude(&self, x: &Self::Site) -> T {
        x.cosh()
    }
}

impl<T: Real> DotMetric for Hyperbolic<T> {}

impl<T: Real> Frames for Hyperbolic<T> {
    fn coordinates(&self, _: &Self::Site, vector: &Matrix<T>, coordinates: &mut [T]) {
        vector.write_reals(coordinates);
    }

    fn combine(&self, _: &Self::Site, coordinates: &[T], vector: &mut Matrix<T>) {
        vector.read_reals(coordinates);
    }
}

impl<T: Real> Random for Hyperbolic<T> {
    fn random_point(&self, source: &mut dyn RandomSource) -> Matrix<T> {
        let mut point = gaussian_matrix(self.rows(), 1, source);
        point.scale(T::ONE / T::from_usize(self.dimension).sqrt());
        point[(0, 0)] = T::ONE.hypot(vector::norm(&point.as_slice()[1..]));
        point
    }
}

impl<T: Real> EuclideanGradient for Hyperbolic<T> {
    type Gradient = Matrix<T>;

    fn zero_gradient(&self) -> Matrix<T> {
        Matrix::zeros(self.rows(), 1)
    }

    /// The transpose of the map from coefficients to velocities.
    fn riemannian_gradient(&self, x: &Self::Site, g: &Matrix<T>, riemannian: &mut Matrix<T>) -> T {
        let (time, space) = (g[(0, 0)], &g.as_slice()[1..]);
        let weight = time + vector::dot(x.space(), space) / (T::ONE + x.cosh());
        riemannian.as_mut_slice().copy_from_slice(space);
        vector::add_scaled(riemannian.as_mut_slice(), weight, x.space());
        x.point.norm() * g.norm()
    }
}

impl<T: Real> EuclideanHessian for Hyperbolic<T> {
    fn zero_velocity(&self) -> Matrix<T> {
        self.zero_gradient()
    }

    fn velocity(&self, x: &Self::Site, u: &Matrix<T>, velocity: &mut Matrix<T>) {
        let time = vector::dot(x.space(), u.as_slice());
        velocity[(0, 0)] = time;
        let space = &mut velocity.as_mut_slice()[1..];
        space.copy_from_slice(u.as_slice());
        vector::add_scaled(space, time / (T::ONE + x.cosh()), x.space());
    }

    /// A geodesic has the acceleration ‖u‖²x, which adds (x·gradient) u.
    fn riemannian_hessian(
        &self,
        x: &Self::Site,
        gradient: &Matrix<T>,
        product: &Matrix<T>,
        vector: &Matrix<T>,
        riemannian: &mut Matrix<T>,
    ) {
        self.riemannian_gradient(x, product, riemannian);
        riemannian.add_scaled(x.point.dot(gradient), vector);
    }
}
