//! Quasi-Newton, gradient and trust-region solvers on Riemannian manifolds.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
