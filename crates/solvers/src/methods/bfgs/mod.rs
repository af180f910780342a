//! Dense BFGS.

mod approximation;
mod operator;
mod place;
mod rule;
mod solver;
mod storage;
#[cfg(test)]
mod tests;
mod update;

pub use place::{Anchor, Congruent, Isometry, LockingBeta, NewSpace, OldSpace};
pub use solver::Bfgs;
pub use storage::{Ambient, Basis};
