//! The methods, one to a file or a folder.

mod barzilai_borwein;
pub(crate) mod bfgs;
mod conjugate_gradient;
mod lbfgs;
mod memoryless_broyden;
mod steepest_descent;
mod trust_region;

pub use barzilai_borwein::{BarzilaiBorwein, StepRule};
pub use bfgs::Bfgs;
pub use conjugate_gradient::{Conjugacy, ConjugateGradient};
pub use lbfgs::Lbfgs;
pub use memoryless_broyden::{MemorylessBroyden, Sizing};
pub use steepest_descent::SteepestDescent;
pub use trust_region::TrustRegion;
