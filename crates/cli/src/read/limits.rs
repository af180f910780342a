//! The largest inputs that are read. A claim beyond one is refused before anything is allocated for
//! it.

/// Bytes in a file.
pub const FILE_BYTES: u64 = 1 << 32;

/// Numbers in a file: 4 GiB as `f64`.
pub const NUMBERS: u64 = 1 << 29;

/// Rows or columns of a sparse matrix, and vertices of a graph.
pub const ORDER: u64 = 10_000_000;

/// Entries of a dense matrix that the file does not pay for with its own length: a result, or a
/// sparse matrix that has to be filled in.
pub const DENSE_ENTRIES: u64 = 1 << 27;

/// Bytes in the header of an `.npy` file. NumPy itself stops at this length.
pub const NPY_HEADER_BYTES: usize = 10_000;
