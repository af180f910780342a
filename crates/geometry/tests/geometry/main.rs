//! The tests of `tangentia-geometry`.

#![allow(clippy::disallowed_methods)]

mod bad_input;
mod curved;
mod embedded;
mod support;
