//! Seeded inputs that the benchmarks share.

pub mod linalg;
