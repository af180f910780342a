//! The manifolds, each with its retractions and transports.

mod checks;
mod common;
mod hermitian;
mod hyperbolic;
mod positive_definite;

pub use hyperbolic::{Hyperbolic, HyperbolicSite};
pub use positive_definite::{
    LogEuclidean, LogEuclideanSite, PositiveDefinite, PositiveDefiniteSite,
};
