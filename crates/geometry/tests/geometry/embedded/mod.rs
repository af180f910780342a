//! Closed forms and hard cases on Euclidean space, unit vectors and orthonormal columns.

mod elliptope;
mod every_geometry;
mod grassmann;
mod sphere;
mod stiefel;
