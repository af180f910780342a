#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;

mod error;
pub mod laws;
mod manifolds;
mod random;
pub mod retraction;
mod submanifold;
mod traits;
pub mod transport;
mod wrappers;

pub use error::Error;
pub use manifolds::*;
pub use random::{RandomSource, Seeded, gaussian_matrix};
pub use submanifold::Submanifold;
pub use traits::*;
pub use wrappers::*;
