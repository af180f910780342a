#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;

mod error;
mod manifolds;
mod random;
pub mod retraction;
mod traits;
pub mod transport;

pub use error::Error;
pub use manifolds::*;
pub use random::{RandomSource, Seeded, gaussian_matrix};
pub use traits::*;
