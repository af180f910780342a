//! Dense linear algebra for no-std builds, in real and complex numbers.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod cholesky;
mod error;
mod givens;
mod hermitian;
mod householder;
mod matrix;
mod product;
mod qr;
mod real;
mod scalar;
mod triangular;
pub mod vector;

pub use cholesky::Cholesky;
pub use error::Error;
pub use hermitian::HermitianEigen;
pub use matrix::{Matrix, MatrixMut, MatrixRef};
pub use num_complex::Complex;
pub use qr::Qr;
pub use real::Real;
pub use scalar::Scalar;
pub use triangular::Triangular;
