//! The sizes at which a routine changes its method. The property tests straddle each of them.

macro_rules! thresholds {
    ($($(#[$doc:meta])* $name:ident = $size:expr;)*) => {
        $($(#[$doc])* pub(crate) const $name: usize = $size;)*

        /// Every threshold, for tests. Not part of the stable interface.
        #[doc(hidden)]
        pub const THRESHOLDS: &[usize] = &[$($name),*];
    };
}

thresholds! {
    /// LU eliminates this many columns one by one, and halves wider blocks.
    LU_PANEL = 16;
    /// A Schur sweep delays its work on distant columns by this many steps.
    SCHUR_WINDOW = 32;
}
