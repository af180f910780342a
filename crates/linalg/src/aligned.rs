//! Working space whose columns start on cache lines, so that no vector straddles two.

/// The entries of a cache line, and of the widest vector.
pub(crate) const fn line<T>() -> usize {
    64 / size_of::<T>()
}

/// A number of rows, rounded up to whole lines.
pub(crate) const fn padded<T>(rows: usize) -> usize {
    rows.next_multiple_of(line::<T>())
}

/// `length` entries from the first line of `space`, which must have a line to spare.
#[inline]
pub(crate) fn aligned<T>(space: &mut [T], length: usize) -> &mut [T] {
    let slack = space.as_ptr().align_offset(64).min(line::<T>());
    &mut space[slack..][..length]
}
