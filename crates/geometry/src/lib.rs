//! Riemannian manifolds, retractions and transports, with checks of their laws.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
