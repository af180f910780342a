#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(feature = "rayon")]
extern crate std;

/// Writes the associated types of a `EuclideanCost` over the scalar `T` that cannot fail, and
/// whose gradient has the type of its point.
macro_rules! euclidean_types {
    ($point:ty, $state:ty) => {
        type Real = T::Real;
        type Point = $point;
        type Gradient = $point;
        type Error = core::convert::Infallible;
        type State = $state;
    };
}

mod diagonalization;
mod error;
mod mean;
mod method;
mod on_base;
mod options;
mod runner;
mod scaling;
mod validate;
mod workers;

pub use diagonalization::*;
pub use error::Error;
pub use mean::*;
pub use method::Method;
pub use on_base::OnBase;
pub use options::Options;
pub use runner::Report;
