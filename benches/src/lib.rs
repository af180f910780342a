//! Seeded inputs that the benchmarks share.
