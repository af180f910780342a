//! What most programs need, for `use tangentia::prelude::*`.
//!
//! It holds no `Error` or `Result`, and none of the traits whose methods are named like those of
//! `Matrix` or of the standard library.

pub use crate::geometry::{Distance, Exp, Log, Manifold, Random, Retraction, Site, Transport};
pub use crate::geometry::{
    Euclidean, Hyperbolic, Intrinsic, Locked, LogEuclidean, Oblique, PositiveDefinite, Power,
    Sphere,
};
pub use crate::geometry::{RandomSource, Seeded, gaussian_matrix, retraction, transport};
pub use crate::linalg::{Complex, Matrix, MatrixRef};
pub use crate::solvers::{
    BarzilaiBorwein, Bfgs, ConjugateGradient, Lbfgs, MemorylessBroyden, SteepestDescent,
    TrustRegion,
};
pub use crate::solvers::{Objective, Solution, Solver, Status, check_gradient, check_hessian};
pub use crate::solvers::{from_cost, from_cost_and_gradient, from_fn, preconditioned, try_from_fn};
