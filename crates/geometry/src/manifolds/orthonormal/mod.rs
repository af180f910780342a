//! Manifolds of matrices with orthonormal columns, and of the subspaces that these span.

mod basis;
mod grassmann;
mod qf;
mod stiefel;

pub use grassmann::Grassmann;
pub use stiefel::Stiefel;
