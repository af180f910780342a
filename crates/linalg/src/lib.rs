//! Dense linear algebra for no-std builds, in real and complex numbers.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod error;
mod matrix;
mod product;
mod real;
mod scalar;
pub mod vector;

pub use error::Error;
pub use matrix::{Matrix, MatrixMut, MatrixRef};
pub use num_complex::Complex;
pub use real::Real;
pub use scalar::Scalar;
