//! Closed forms and hard cases on Euclidean space, unit vectors and orthonormal columns.

mod elliptope;
mod every_geometry;
mod grassmann;
mod sphere;
mod stiefel;

use tangentia_geometry::Manifold;
use tangentia_linalg::{Matrix, Scalar};

fn site<T: Scalar, M, const N: usize, const P: usize>(manifold: &M, rows: [[T; P]; N]) -> M::Site
where
    M: Manifold<Point = Matrix<T>>,
{
    manifold.locate(Matrix::from_rows(&rows)).unwrap()
}

fn column<T: Scalar>(entries: &[T]) -> Matrix<T> {
    Matrix::from_column_major(entries.len(), 1, entries.to_vec())
}
