//! The crate's tests, in one binary.

#![forbid(unsafe_code)]
#![allow(clippy::disallowed_methods)]

mod allocation;
mod hard_cases;
mod laws;
mod operators;
mod properties;
mod reference;
