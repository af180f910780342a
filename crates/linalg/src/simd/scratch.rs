//! Bounded working space on the stack.

use crate::Scalar;

/// Whether this build may assume the stack and the caches of a desktop processor. It is false
/// without `simd`, so that portable builds block, and hence round, alike on every target.
pub(crate) const ROOMY: bool = cfg!(all(feature = "simd", feature = "std"));

const ROOMY_BYTES: usize = 32 * 1024;
const SMALL_ENTRIES: usize = 256;

/// The most entries that [`with_scratch`] provides.
pub(crate) const fn scratch_capacity<T>() -> usize {
    if ROOMY {
        ROOMY_BYTES / size_of::<T>()
    } else {
        SMALL_ENTRIES
    }
}

/// Calls `body` with `length` zeros. Only those are written, so a short request is cheap.
#[cfg(all(feature = "simd", feature = "std"))]
#[inline(never)]
pub(crate) fn with_scratch<T: Scalar>(length: usize, body: &mut dyn FnMut(&mut [T])) {
    #[repr(align(64))]
    struct CacheLines(core::mem::MaybeUninit<[u8; ROOMY_BYTES]>);

    assert!(length <= scratch_capacity::<T>());
    let mut space = CacheLines(core::mem::MaybeUninit::uninit());
    let start = space.0.as_mut_ptr().cast::<T>();
    // SAFETY: `space` is aligned for `T`, has room for `length` of them, outlives the call and is
    // not otherwise used. Each scalar type is made of floats, for which zero bytes are valid.
    body(unsafe {
        start.write_bytes(0, length);
        core::slice::from_raw_parts_mut(start, length)
    });
}

/// Calls `body` with `length` zeros.
#[cfg(not(all(feature = "simd", feature = "std")))]
#[inline(never)]
pub(crate) fn with_scratch<T: Scalar>(length: usize, body: &mut dyn FnMut(&mut [T])) {
    body(&mut [T::ZERO; SMALL_ENTRIES][..length]);
}
