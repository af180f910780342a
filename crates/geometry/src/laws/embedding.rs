//! How the laws see points.

use alloc::vec;
use alloc::vec::Vec;

use tangentia_linalg::{Matrix, Real, Scalar, Svd};

use crate::{RandomSource, Vector, gaussian_matrix};

/// A smooth map E from points `P` to arrays of real numbers, which gives two points the same image
/// just when they stand for the same member. `G` is the type of a Euclidean gradient.
///
/// The laws compare points by their images, and make their test costs from E.
pub trait Embedding<P, G = P> {
    /// E(`point`).
    fn image(&self, point: &P) -> Vec<f64>;

    /// The rate of change of the image when the point changes at the rate `velocity`.
    fn image_rate(&self, point: &P, velocity: &P) -> Vec<f64>;

    /// Writes the Euclidean gradient of x ↦ ⟨`weights`, E(x)⟩ at `point`.
    fn gradient(&self, point: &P, weights: &[f64], gradient: &mut G);

    /// Writes the product with the Euclidean Hessian: the rate of change of that gradient, where
    /// `point` and `weights` each hold a value and its rate of change.
    fn gradient_rate(&self, point: [&P; 2], weights: [&[f64]; 2], product: &mut G);

    /// Moves `point` in a random direction, on the manifold or off it, by about `fraction` of its
    /// size.
    fn displace(&self, point: &mut P, fraction: f64, source: &mut dyn RandomSource);

    /// By how much rounding `point` turns its tangent space, in units of ε: about 1, except near a
    /// place where the manifold ends or is singular. The laws' tolerances allow for it.
    fn condition(&self, point: &P) -> f64 {
        let _ = point;
        1.0
    }
}

/// E(X) = X, for a manifold whose members are matrices.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entries;

/// E(X) = XXᴴ, for a manifold on which X and XQ are the same member for every unitary Q.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gram;

/// The `count` numbers that `write` puts over NaN.
#[inline(never)]
pub(super) fn written<R: Real>(count: usize, write: &dyn Fn(&mut [R])) -> Vec<f64> {
    let mut reals = vec![R::NAN; count];
    write(&mut reals);
    reals.into_iter().map(R::to_f64).collect()
}

/// Hands `read` these numbers, rounded to its type.
#[inline(never)]
pub(super) fn narrowed<R: Real>(numbers: &[f64], read: &mut dyn FnMut(&[R])) {
    read(&numbers.iter().copied().map(R::from_f64).collect::<Vec<_>>());
}

/// The numbers of `vector`.
pub(super) fn widen<V: Vector>(vector: &V) -> Vec<f64> {
    written(vector.real_count(), &|reals| vector.write_reals(reals))
}

/// Gives `vector` these numbers.
pub(super) fn narrow<V: Vector>(numbers: &[f64], vector: &mut V) {
    narrowed(numbers, &mut |reals| vector.read_reals(reals));
}

impl<T: Scalar> Embedding<Matrix<T>> for Entries {
    fn image(&self, point: &Matrix<T>) -> Vec<f64> {
        widen(point)
    }

    fn image_rate(&self, _: &Matrix<T>, velocity: &Matrix<T>) -> Vec<f64> {
        widen(velocity)
    }

    fn gradient(&self, _: &Matrix<T>, weights: &[f64], gradient: &mut Matrix<T>) {
        narrow(weights, gradient);
    }

    fn gradient_rate(&self, _: [&Matrix<T>; 2], weights: [&[f64]; 2], product: &mut Matrix<T>) {
        narrow(weights[1], product);
    }

    fn displace(&self, point: &mut Matrix<T>, fraction: f64, source: &mut dyn RandomSource) {
        let noise = gaussian_matrix::<T>(point.rows(), point.columns(), source);
        let size = T::Real::from_f64(fraction) * point.norm();
        point.add_scaled(size / noise.norm(), &noise);
    }
}

/// ABᴴ.
fn outer<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    let mut product = Matrix::zeros(a.rows(), b.rows());
    product.set_product(a, b.adjoint());
    product
}

/// (W + Wᴴ)X, the gradient of ⟨W, XXᴴ⟩.
fn gram_gradient<T: Scalar>(x: &Matrix<T>, weights: &[f64]) -> Matrix<T> {
    let mut w = Matrix::<T>::zeros(x.rows(), x.rows());
    narrow(weights, &mut w);
    w.make_hermitian();
    w.scale(Scalar::from_f64(2.0));
    &w * x
}

impl<T: Scalar> Embedding<Matrix<T>> for Gram {
    fn image(&self, point: &Matrix<T>) -> Vec<f64> {
        widen(&outer(point, point))
    }

    fn image_rate(&self, point: &Matrix<T>, velocity: &Matrix<T>) -> Vec<f64> {
        widen(&(&outer(point, velocity) + &outer(velocity, point)))
    }

    fn gradient(&self, point: &Matrix<T>, weights: &[f64], gradient: &mut Matrix<T>) {
        *gradient = gram_gradient(point, weights);
    }

    fn gradient_rate(&self, x: [&Matrix<T>; 2], weights: [&[f64]; 2], product: &mut Matrix<T>) {
        *product = &gram_gradient(x[1], weights[0]) + &gram_gradient(x[0], weights[1]);
    }

    fn displace(&self, point: &mut Matrix<T>, fraction: f64, source: &mut dyn RandomSource) {
        Entries.displace(point, fraction, source);
    }

    /// The condition number of X: the quotient is singular where X loses rank.
    fn condition(&self, point: &Matrix<T>) -> f64 {
        let ratio = |values: &[T::Real]| Some((*values.first()? / *values.last()?).to_f64());
        let svd = Svd::new(point).ok();
        svd.and_then(|svd| ratio(svd.values())).unwrap_or(1.0)
    }
}
