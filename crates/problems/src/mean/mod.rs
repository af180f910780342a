//! Means on manifolds.

mod frechet;
mod karcher;
mod shrink;

pub use frechet::{FrechetCost, FrechetMean, frechet_mean, frechet_mean_with};
pub use karcher::{KarcherCost, KarcherMean, MeanIteration, karcher_mean, karcher_mean_with};
pub use shrink::shrink;
