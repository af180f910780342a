//! The writable view.

use core::ops::{Index, IndexMut};

use super::{Layout, Matrix, MatrixRef};
use crate::Scalar;

/// A matrix borrowed for writing. Either its columns or its rows are slices.
///
/// # Panics
/// Every method and operator panics on an index out of range, or on shapes that do not match. A
/// constructor panics on a slice that does not fit the shape.
pub struct MatrixMut<'a, T> {
    pub(crate) data: &'a mut [T],
    pub(crate) layout: Layout,
}

impl<'a, T: Scalar> MatrixMut<'a, T> {
    /// Views `rows * columns` entries that are stored column by column.
    #[inline]
    #[track_caller]
    pub fn from_column_major(rows: usize, columns: usize, data: &'a mut [T]) -> Self {
        Self {
            layout: Layout::packed(rows, columns, data.len()),
            data,
        }
    }

    /// Views `rows * columns` entries that are stored row by row.
    #[inline]
    #[track_caller]
    pub fn from_row_major(rows: usize, columns: usize, data: &'a mut [T]) -> Self {
        Self::from_column_major(columns, rows, data).into_transpose()
    }

    /// Views the matrix whose entry (i, j) is `data[i * row_stride + j * column_stride]`.
    ///
    /// # Panics
    /// Unless the columns, or the rows, are slices of `data` that do not overlap.
    #[track_caller]
    pub fn from_strided(
        rows: usize,
        columns: usize,
        row_stride: usize,
        column_stride: usize,
        data: &'a mut [T],
    ) -> Self {
        let layout = Layout::strided((rows, columns), (row_stride, column_stride), data.len());
        let sliced = |l: Layout| l.has_contiguous_columns() && l.column_stride >= l.rows;
        assert!(
            sliced(layout) || sliced(layout.transpose()),
            "a writable view needs columns, or rows, that are slices and do not overlap"
        );
        Self { data, layout }
    }

    /// Borrows the whole matrix.
    #[inline]
    pub fn view(&self) -> MatrixRef<'_, T> {
        MatrixRef {
            data: self.data,
            layout: self.layout,
            conjugate: false,
        }
    }

    /// Borrows the whole matrix for writing, for a shorter time.
    #[inline]
    pub fn view_mut(&mut self) -> MatrixMut<'_, T> {
        MatrixMut {
            data: self.data,
            layout: self.layout,
        }
    }

    /// The entries, if they lie in memory column by column with no gaps.
    #[inline]
    pub fn as_mut_slice(&mut self) -> Option<&mut [T]> {
        let length = self.rows() * self.columns();
        self.layout.is_packed().then(|| &mut self.data[..length])
    }

    /// Aᵀ, without a copy.
    #[inline]
    pub fn into_transpose(self) -> Self {
        Self {
            layout: self.layout.transpose(),
            data: self.data,
        }
    }

    /// The `rows`×`columns` block whose first entry is (`row`, `column`).
    #[inline]
    #[track_caller]
    pub fn into_block(self, row: usize, column: usize, rows: usize, columns: usize) -> Self {
        let (offset, layout) = self.layout.block(row, column, rows, columns);
        Self {
            data: &mut self.data[offset..],
            layout,
        }
    }

    #[inline]
    #[track_caller]
    pub(crate) fn into_column(self, column: usize) -> &'a mut [T] {
        &mut self.data[self.layout.column(column)]
    }

    /// The columns before `column`, and the rest.
    ///
    /// # Panics
    /// If the view is row-major.
    #[inline]
    #[track_caller]
    pub fn split_at_column(self, column: usize) -> (Self, Self) {
        assert!(
            self.layout.has_contiguous_columns(),
            "the columns of this view are not slices"
        );
        let (_, left) = self.layout.block(0, 0, self.rows(), column);
        let (offset, right) = self
            .layout
            .block(0, column, self.rows(), self.columns() - column);
        let middle = if right.is_empty() {
            self.data.len()
        } else {
            offset
        };
        let (before, after) = self.data.split_at_mut(middle);
        (
            Self {
                data: before,
                layout: left,
            },
            Self {
                data: after,
                layout: right,
            },
        )
    }

    /// The first `N` columns, of a view whose columns are slices.
    #[inline(always)]
    pub(crate) fn into_columns<const N: usize>(self) -> [&'a mut [T]; N] {
        let Layout {
            rows,
            columns,
            column_stride,
            ..
        } = self.layout;
        assert!(N <= columns && rows > 0 && self.layout.has_contiguous_columns());
        let mut slices = [(); N].map(|()| <&mut [T]>::default());
        let mut rest = self.data;
        for slice in &mut slices[..N - 1] {
            let (column, after) = rest.split_at_mut(column_stride);
            (*slice, rest) = (&mut column[..rows], after);
        }
        slices[N - 1] = &mut rest[..rows];
        slices
    }

    /// Calls `action` on slices that hold every entry once.
    #[inline]
    pub(crate) fn for_each_slice(mut self, action: impl Fn(&mut [T])) {
        if !self.layout.has_contiguous_columns() {
            self = self.into_transpose();
        }
        match self.as_mut_slice() {
            Some(all) => action(all),
            None => (0..self.columns()).for_each(|j| action(self.column_mut(j))),
        }
    }
}

impl<T> Index<(usize, usize)> for MatrixMut<'_, T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.data[self.layout.offset(row, column)]
    }
}

impl<T> IndexMut<(usize, usize)> for MatrixMut<'_, T> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.data[self.layout.offset(row, column)]
    }
}

impl<'a, T: Scalar> From<&'a mut Matrix<T>> for MatrixMut<'a, T> {
    #[inline]
    fn from(matrix: &'a mut Matrix<T>) -> Self {
        matrix.view_mut()
    }
}

impl<'a, T: Scalar> From<&'a mut MatrixMut<'_, T>> for MatrixMut<'a, T> {
    #[inline]
    fn from(matrix: &'a mut MatrixMut<'_, T>) -> Self {
        matrix.view_mut()
    }
}
