//! Optimisation on Riemannian manifolds, for no-std and audited builds.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
