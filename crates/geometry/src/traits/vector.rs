//! The storage of a tangent vector.

use tangentia_linalg::{Matrix, Real, Scalar};

use crate::entries;

/// An array of real numbers, in whatever shape suits a manifold. A complex entry counts as two.
///
/// No method allocates.
///
/// # Panics
///
/// A method may panic if its operands differ in shape.
pub trait Vector: Clone {
    /// The type of the numbers.
    type Real: Real;

    /// Sets every number to zero.
    fn set_zero(&mut self);

    /// Takes the numbers of `other`.
    fn copy_from(&mut self, other: &Self);

    /// Multiplies by `factor`.
    fn scale(&mut self, factor: Self::Real);

    /// Adds `factor` times `other`.
    fn add_scaled(&mut self, factor: Self::Real, other: &Self);

    /// The sum of the products of corresponding numbers. The metric is [`Manifold::inner`].
    ///
    /// [`Manifold::inner`]: crate::Manifold::inner
    fn dot(&self, other: &Self) -> Self::Real;

    /// The norm that goes with [`dot`](Self::dot), without overflow or underflow on the way.
    fn norm(&self) -> Self::Real;

    /// How many numbers there are.
    fn real_count(&self) -> usize;

    /// Copies the numbers to `reals`, which has [`real_count`](Self::real_count) entries.
    fn write_reals(&self, reals: &mut [Self::Real]);

    /// Takes the numbers from `reals`, in the order of [`write_reals`](Self::write_reals).
    fn read_reals(&mut self, reals: &[Self::Real]);
}

impl<T: Scalar> Vector for Matrix<T> {
    type Real = T::Real;

    fn set_zero(&mut self) {
        self.fill(T::ZERO);
    }

    fn copy_from(&mut self, other: &Self) {
        self.as_mut_slice().copy_from_slice(other.as_slice());
    }

    fn scale(&mut self, factor: T::Real) {
        Matrix::scale(self, factor);
    }

    fn add_scaled(&mut self, factor: T::Real, other: &Self) {
        Matrix::add_scaled(self, factor, other);
    }

    fn dot(&self, other: &Self) -> T::Real {
        Matrix::dot(self, other)
    }

    fn norm(&self) -> T::Real {
        Matrix::norm(self)
    }

    fn real_count(&self) -> usize {
        self.as_slice().len() * T::COMPONENTS
    }

    fn write_reals(&self, reals: &mut [T::Real]) {
        entries::write_reals(self.as_slice().iter().copied(), reals);
    }

    fn read_reals(&mut self, reals: &[T::Real]) {
        entries::read_reals(reals, self.as_mut_slice());
    }
}
