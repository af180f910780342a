//! The manifolds, each with its retractions and transports.

mod common;
mod complement;
mod embedded;
mod euclidean;
mod fixed_rank;
mod group;
mod hermitian;
mod hyperbolic;
mod lazy;
mod orthonormal;
mod positive_definite;
mod triangles;
mod unit;
mod unitary_columns;

pub use euclidean::Euclidean;
pub use fixed_rank::{FixedRank, FixedRankGradient, FixedRankSite, FixedRankTangent, LowRank};
pub use group::{MatrixGroup, Rotations, Unitary};
pub use hyperbolic::Hyperbolic;
pub use orthonormal::{Grassmann, Stiefel};
pub use positive_definite::{
    LogEuclidean, LogEuclideanSite, PositiveDefinite, PositiveDefiniteSite,
};
pub use unit::{Elliptope, Oblique, Sphere};
