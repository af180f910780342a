//! Turning the derivatives that users know into Riemannian ones.

use crate::Manifold;

/// Conversion of the Euclidean gradient: the derivative of a cost by the entries of the point.
///
/// The inner product is Re tr(AᴴB), and ℂ counts as ℝ², so |z|² has the gradient 2z.
///
/// # Panics
///
/// A conversion may panic if a Euclidean derivative has another shape than its buffer had.
pub trait EuclideanGradient: Manifold {
    /// A Euclidean gradient. It is the type of a point, except where points are kept in factors.
    type Gradient: Clone;

    /// A buffer for a Euclidean gradient.
    fn zero_gradient(&self) -> Self::Gradient;

    /// Writes the Riemannian gradient at `x`.
    ///
    /// Returns the size that `euclidean` has in the metric before its normal part is taken away.
    /// The result cannot be more accurate than ε times that.
    fn riemannian_gradient(
        &self,
        x: &Self::Site,
        euclidean: &Self::Gradient,
        riemannian: &mut Self::Tangent,
    ) -> Self::Real;
}

/// Conversion of products with the Euclidean Hessian.
pub trait EuclideanHessian: EuclideanGradient {
    /// A buffer for a [`velocity`](Self::velocity).
    fn zero_velocity(&self) -> Self::Point;

    /// Writes the rate at which the entries of the point change along `vector`.
    fn velocity(&self, x: &Self::Site, vector: &Self::Tangent, velocity: &mut Self::Point);

    /// Writes the Riemannian Hessian at `x` applied to `vector`, given the Euclidean `gradient` at
    /// `x` and the `product` of the Euclidean Hessian with the velocity of `vector`.
    fn riemannian_hessian(
        &self,
        x: &Self::Site,
        gradient: &Self::Gradient,
        product: &Self::Gradient,
        vector: &Self::Tangent,
        riemannian: &mut Self::Tangent,
    );
}
