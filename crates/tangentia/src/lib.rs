#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub use tangentia_geometry as geometry;
pub use tangentia_linalg as linalg;
pub use tangentia_linesearch as linesearch;
pub use tangentia_problems as problems;
pub use tangentia_solvers as solvers;

pub mod prelude;
