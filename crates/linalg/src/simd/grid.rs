//! Reading a matrix in an inner loop.

use core::ops::Range;

use crate::matrix::Layout;
use crate::{MatrixRef, Scalar};

/// The stored entries of a view, never conjugated.
///
/// Its extent is checked once. After that an access checks only its row and column, which the
/// compiler can prove or move out of a loop, as it cannot for an offset.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a, T> {
    /// Holds the offset of every entry of `layout`.
    data: &'a [T],
    layout: Layout,
}

impl<'a, T: Scalar> Grid<'a, T> {
    /// Panics if the matrix is empty.
    #[inline(always)]
    pub fn new(matrix: MatrixRef<'a, T>) -> Self {
        let MatrixRef { data, layout, .. } = matrix;
        assert!(layout.rows > 0 && layout.columns > 0);
        let down = (layout.rows - 1).saturating_mul(layout.row_stride);
        let across = (layout.columns - 1).saturating_mul(layout.column_stride);
        assert!(down.saturating_add(across) < data.len());
        Self { data, layout }
    }

    #[inline(always)]
    pub fn rows(self) -> usize {
        self.layout.rows
    }

    #[inline(always)]
    pub fn columns(self) -> usize {
        self.layout.columns
    }

    #[inline(always)]
    pub fn transpose(self) -> Self {
        // The offsets are the same, so they are still in `data`.
        Self {
            layout: self.layout.transpose(),
            ..self
        }
    }

    #[inline(always)]
    pub fn has_column_slices(self) -> bool {
        self.layout.has_contiguous_columns()
    }

    #[inline(always)]
    pub fn get(self, row: usize, column: usize) -> T {
        let Layout {
            rows,
            columns,
            row_stride,
            column_stride,
        } = self.layout;
        assert!(row < rows && column < columns);
        let offset = row * row_stride + column * column_stride;
        #[cfg(feature = "simd")]
        // SAFETY: the offset is at most that of the last entry, which `new` found to be in `data`.
        return unsafe { *self.data.get_unchecked(offset) };
        #[cfg(not(feature = "simd"))]
        self.data[offset]
    }

    /// These `rows` of the `N` columns from `first`.
    #[inline(always)]
    pub fn slices<const N: usize>(self, first: usize, rows: Range<usize>) -> [&'a [T]; N] {
        let mut slices = [&[] as &[T]; N];
        for (j, slice) in slices.iter_mut().enumerate() {
            *slice = &self.column(first + j)[rows.clone()];
        }
        slices
    }

    /// Panics unless the columns are slices.
    #[inline(always)]
    pub fn column(self, column: usize) -> &'a [T] {
        let Layout {
            rows,
            columns,
            row_stride,
            column_stride,
        } = self.layout;
        assert!(column < columns && (row_stride == 1 || rows == 1));
        let range = column * column_stride..column * column_stride + rows;
        #[cfg(feature = "simd")]
        // SAFETY: the range ends with entry (rows − 1, column). Its offset is at most that of the
        // last entry, which `new` found to be in `data`.
        return unsafe { self.data.get_unchecked(range) };
        #[cfg(not(feature = "simd"))]
        &self.data[range]
    }
}
