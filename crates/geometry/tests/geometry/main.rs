//! The tests of `tangentia-geometry`.

#![allow(clippy::disallowed_methods)]

mod curved;
mod embedded;
