//! Positive definite matrices, under two metrics.

mod affine;
mod cone;
mod log_euclidean;
mod spectrum;

pub use affine::{PositiveDefinite, PositiveDefiniteSite};
pub use log_euclidean::{LogEuclidean, LogEuclideanSite};
