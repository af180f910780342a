//! Ready-made problems on Riemannian manifolds: means, joint diagonalisation, subspaces, max-cut.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
