//! The tests of `tangentia-problems`.

#![allow(clippy::disallowed_methods)]

mod diagonalization;
mod karcher;
mod support;
