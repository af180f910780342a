//! The sizes at which a routine changes its method. The property tests straddle each of them.

use crate::simd::ROOMY;

macro_rules! thresholds {
    ($($(#[$doc:meta])* $name:ident = $size:expr;)*) => {
        $($(#[$doc])* pub(crate) const $name: usize = $size;)*

        /// Every threshold, for tests. Not part of the stable interface.
        #[doc(hidden)]
        pub const THRESHOLDS: &[usize] = &[$($name),*];
    };
}

thresholds! {
    /// The longest columns that are handled one entry at a time.
    TINY_ROWS = 6;
    /// The same for a sum or a multiple of vectors, which passes over them only once. With
    /// AVX-512, a dot and an update take 16 ns on 13 to 15 entries, for the masks, and 9 ns on 16.
    SHORT_VECTOR = 15;
    /// A product copies a panel of A to the stack if that serves at least this many columns of B.
    PACKING_COLUMNS = 48;
    /// The columns of a large A that a product reads in place at once, each a stream to prefetch.
    STREAMING_DEPTH = 24;
    /// The columns of A that a thin Hermitian product works on at once.
    THIN_BLOCK = 48;
    /// The side of the square blocks that are copied to the stack.
    STACK_BLOCK = if ROOMY { 32 } else { 16 };
    /// The widest triangle that substitution handles without products.
    SUBSTITUTION_COLUMNS = 16;
    /// The widest panel that the Cholesky factorisation handles without products.
    CHOLESKY_COLUMNS = 12;
    /// The reflectors that are applied together, as products.
    REFLECTOR_BLOCK = if ROOMY { 16 } else { 8 };
    /// Reflectors are applied one at a time to a matrix no larger than a square of this side.
    UNBLOCKED_SIDE = 48;
    /// The columns of a matrix up to which reflectors are applied one at a time.
    UNBLOCKED_COLUMNS = 8;
    /// The rows of the eigenvectors that are rotated at once. The others wait for several sweeps.
    PROMPT_ROWS = 64;
    /// The largest matrices that a batch decomposes side by side.
    BATCH_SIDE = 48;
    /// LU eliminates this many columns one by one, and halves wider blocks.
    LU_PANEL = 16;
    /// The most sweeps whose rotations are saved up before they are applied.
    PENDING_SWEEPS = 48;
    /// The columns that a Schur sweep brings up to date together.
    SCHUR_WINDOW = 8;
}

// These are too large for square test matrices. The tests of the kernels cross them with thin ones.

/// The columns of B that a product keeps in the second-level cache.
pub(crate) const PRODUCT_COLUMNS: usize = 512;
/// The most terms that a tile of a product sums in one visit.
pub(crate) const PRODUCT_DEPTH: usize = 256;
/// The entries above which the left factor of a product counts as large.
pub(crate) const STREAMING_ENTRIES: usize = 32 * 1024;
/// The most terms that a tile of inner products sums in one visit.
pub(crate) const INNER_PRODUCT_DEPTH: usize = 512;
/// The span of memory, in entries, above which the left factor of a product is worth packing.
pub(crate) const PACKING_ENTRIES: usize = 120 * 120;
