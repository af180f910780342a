//! A manifold written the short way.

use tangentia_geometry::{Error, SecondOrder, Submanifold};
use tangentia_linalg::{Matrix, Scalar};

/// Vectors whose entries have modulus 1: a torus if they are complex, and isolated points if real.
pub struct Torus<T>(pub usize, pub std::marker::PhantomData<T>);

impl<T: Scalar> Submanifold for Torus<T> {
    type Scalar = T;

    fn shape(&self) -> (usize, usize) {
        (self.0, 1)
    }

    fn degrees_of_freedom(&self) -> usize {
        self.0 * (T::COMPONENTS - 1)
    }

    fn normalize(&self, point: &mut Matrix<T>) -> Result<(), Error> {
        for z in point.as_mut_slice() {
            *z /= T::from_real(z.abs());
        }
        Ok(())
    }

    fn remove_normal(&self, point: &Matrix<T>, vector: &mut Matrix<T>) {
        for (z, v) in point.as_slice().iter().zip(vector.as_mut_slice()) {
            *v -= z.scale((z.conj() * *v).re());
        }
    }
}

impl<T: Scalar> SecondOrder for Torus<T> {}
