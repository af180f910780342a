#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;

mod check;
mod descent;
mod driver;
mod error;
mod methods;
mod objective;
mod report;
mod secant;
mod space;
mod stopping;

pub use check::{Check, check_gradient, check_hessian};
pub use descent::{DifferentiatedSlope, LockedSlope, Search};
pub use driver::{Run, Solver};
pub use error::Error;
pub use methods::{
    BarzilaiBorwein, Bfgs, Conjugacy, ConjugateGradient, Lbfgs, MemorylessBroyden, Sizing,
    SteepestDescent, StepRule, TrustRegion,
};
pub use objective::{
    EuclideanCost, HessianProduct, Objective, OnBase, WithGradient, WithHessian, from_cost,
    from_cost_and_gradient, from_fn, preconditioned, try_from_fn,
};
pub use report::{Counts, Record, Solution, Status, Verdict};
pub use secant::{Broyden, Safeguard, SpectralScaling};
pub use stopping::Stopping;

/// The types that record the choices of a [`Bfgs`]. Its builder methods set them.
pub mod bfgs {
    pub use crate::methods::bfgs::{
        Ambient, Anchor, Basis, Congruent, Isometry, LockingBeta, NewSpace, OldSpace,
    };
}
