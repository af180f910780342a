//! What most programs need, for `use tangentia::prelude::*`.
//!
//! It leaves out each crate's `Error`, the options of the methods, and the traits that only the
//! author of a manifold implements.

pub use core::ops::ControlFlow;

pub use crate::geometry::{Distance, Exp, Log, Manifold, Random, Retraction, Site, Transport};
pub use crate::geometry::{
    Elliptope, Euclidean, FixedRank, Grassmann, Hyperbolic, LogEuclidean, Oblique,
    PositiveDefinite, Rotations, Sphere, Stiefel, Unitary,
};
pub use crate::geometry::{FixedRankGradient, LowRank};
pub use crate::geometry::{Intrinsic, Locked, Power, retraction, transport};
pub use crate::geometry::{RandomSource, Seeded, gaussian_matrix};
pub use crate::linalg::{Complex, Matrix, MatrixRef, Real, Scalar};
pub use crate::problems::karcher_mean;
pub use crate::solvers::{
    BarzilaiBorwein, Bfgs, ConjugateGradient, Lbfgs, MemorylessBroyden, SteepestDescent,
    TrustRegion,
};
pub use crate::solvers::{EuclideanCost, HessianProduct, OnBase, WithGradient, WithHessian};
pub use crate::solvers::{Objective, Solution, Solver, Status, check_gradient, check_hessian};
pub use crate::solvers::{from_cost, from_cost_and_gradient, from_fn, preconditioned, try_from_fn};
