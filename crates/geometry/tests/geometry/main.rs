//! The tests of `tangentia-geometry`.

#![allow(clippy::disallowed_methods)]

mod catalogue;
mod curved;
mod embedded;
mod laws;
