//! What a geometry can do, one capability to a trait.

mod derivatives;
mod geodesics;
mod manifold;
mod retraction;
mod transport;
mod vector;

pub use derivatives::{EuclideanGradient, EuclideanHessian};
pub use geodesics::{Distance, Exp, Log};
pub(crate) use manifold::LARGEST_ROUNDING_DEFECT;
pub use manifold::{DotMetric, Frames, Manifold, Random, Site};
pub use retraction::{DifferentiatedRetraction, InverseRetraction, Retraction, SecondOrder, Step};
pub use transport::{
    InverseTransport, Isometric, LinearTransport, Locking, Transport, TransportBetween,
};
pub use vector::Vector;
