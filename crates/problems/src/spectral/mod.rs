//! Extreme eigenvectors and singular vectors.

mod eigen;
mod singular;
mod trace;

pub use eigen::{Eigenpairs, End, extreme_eigenvectors, extreme_eigenvectors_with};
pub use singular::{SingularCost, TruncatedSvd, truncated_svd, truncated_svd_with};
pub use trace::TraceCost;
