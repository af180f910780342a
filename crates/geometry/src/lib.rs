#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;

mod checks;
mod entries;
mod error;
pub mod laws;
mod manifolds;
mod random;
pub mod retraction;
mod submanifold;
mod traits;
pub mod transport;
mod wrappers;

pub use error::Error;
pub use manifolds::{
    Elliptope, Euclidean, FixedRank, FixedRankGradient, FixedRankSite, FixedRankTangent, Grassmann,
    Hyperbolic, LogEuclidean, LogEuclideanSite, LowRank, MatrixGroup, Oblique, PositiveDefinite,
    PositiveDefiniteSite, Rotations, Sphere, Stiefel, Unitary,
};
pub use random::{RandomSource, Seeded, gaussian_matrix};
pub use submanifold::Submanifold;
pub use traits::{
    DifferentiatedRetraction, Distance, DotMetric, EuclideanGradient, EuclideanHessian, Exp,
    Frames, InverseRetraction, InverseTransport, Isometric, LinearTransport, Locking, Log,
    Manifold, Random, Retraction, SecondOrder, Site, Step, Transport, TransportBetween, Vector,
};
pub use wrappers::{ByInverseRetraction, Intrinsic, Locked, Power, Scaled, Wrapper};
