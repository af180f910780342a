#![doc = include_str!("../README.md")]
#![no_std]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![deny(unsafe_code, clippy::undocumented_unsafe_blocks)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod aligned;
mod cholesky;
mod compiled;
mod error;
mod function;
mod givens;
mod hermitian;
mod hessenberg;
mod householder;
mod lu;
mod matrix;
mod operator;
mod polar;
mod product;
mod qr;
mod real;
mod rotations;
mod scalar;
mod scaling;
mod schur;
mod simd;
mod svd;
mod sylvester;
#[cfg(test)]
mod tests;
mod triangular;
mod tuning;
pub mod vector;

pub use cholesky::Cholesky;
pub use error::Error;
pub use function::{Exponential, Logarithm, SquareRoot};
pub use hermitian::{HermitianEigen, HermitianEigenBatch};
pub use hessenberg::Hessenberg;
pub use lu::Lu;
pub use matrix::{Matrix, MatrixMut, MatrixRef};
pub use num_complex::Complex;
pub use operator::{FnOperator, HermitianOperator, LinearOperator, Sparse};
pub use polar::PolarDecomposition;
pub use qr::Qr;
pub use real::Real;
pub use scalar::Scalar;
pub use schur::Schur;
pub use simd::instruction_set;
pub use svd::Svd;
pub use sylvester::{Lyapunov, Sylvester};
pub use triangular::Triangular;
pub use tuning::THRESHOLDS;
