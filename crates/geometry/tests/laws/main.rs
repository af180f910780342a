//! The laws on every geometry, and the wrappers.
//!
//! These have a binary of their own because the catalogue is slow to compile.

#![allow(clippy::disallowed_methods)]

mod catalogue;
mod submanifold;
mod table;
mod wrappers;
