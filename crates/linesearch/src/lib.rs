#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod armijo;
mod backtracking;
mod bracket;
pub mod conditions;
mod doubling;
mod error;
mod first_step;
mod fixed;
mod function;
mod interpolation;
mod nonmonotone;
mod origin;
mod probe;
mod search;
mod weak;
mod wolfe;

pub use armijo::Armijo;
pub use doubling::DoublingHalving;
pub use error::{Failure, InvalidOption};
pub use first_step::{FirstStep, Previous};
pub use fixed::FixedStep;
pub use function::{FromFn, LineFunction, from_fn};
pub use nonmonotone::Nonmonotone;
pub use origin::Origin;
pub use search::{Acceptance, Accepted, LineSearch};
pub use weak::WeakConditions;
pub use wolfe::Wolfe;
