//! The tests of `tangentia-problems`.

#![allow(clippy::disallowed_methods)]

mod completion;
mod diagonalization;
mod hostile;
mod karcher;
mod max_cut;
mod options;
mod shapes;
mod spectral;
mod support;
#[cfg(feature = "rayon")]
mod threads;
