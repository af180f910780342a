//! The manifolds, each with its retractions and transports.

mod checks;
mod common;
mod complement;
mod embedded;
mod entries;
mod euclidean;
mod hermitian;
mod hyperbolic;
mod lazy;
mod positive_definite;
mod unit;

pub use euclidean::Euclidean;
pub use hyperbolic::{Hyperbolic, HyperbolicSite};
pub use positive_definite::{
    LogEuclidean, LogEuclideanSite, PositiveDefinite, PositiveDefiniteSite,
};
pub use unit::{Oblique, Sphere, UnitSite};
