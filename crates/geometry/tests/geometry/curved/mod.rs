//! Closed forms and hard cases on positive definite matrices, groups, fixed-rank matrices and
//! hyperbolic space.

mod fixed_rank;
mod groups;
mod hyperbolic;
mod log_euclidean;
mod positive_definite;
