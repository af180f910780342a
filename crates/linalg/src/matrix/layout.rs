//! Where the entries of a view lie in its slice.

use core::ops::Range;

/// Entry (i, j) lies at `i * row_stride + j * column_stride`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub rows: usize,
    pub columns: usize,
    pub row_stride: usize,
    pub column_stride: usize,
}

impl Layout {
    /// The layout of a slice of `length` entries that holds one column after another.
    #[inline]
    #[track_caller]
    pub fn packed(rows: usize, columns: usize, length: usize) -> Self {
        assert!(
            rows.checked_mul(columns) == Some(length),
            "the number of entries is not rows × columns"
        );
        Self {
            rows,
            columns,
            row_stride: 1,
            column_stride: rows,
        }
    }

    /// Any layout that fits a slice of `length` entries.
    #[track_caller]
    pub fn strided(shape: (usize, usize), strides: (usize, usize), length: usize) -> Self {
        let (rows, columns) = shape;
        if rows == 0 || columns == 0 {
            return Self::packed(rows, columns, 0);
        }
        let down = (rows - 1).saturating_mul(strides.0);
        let across = (columns - 1).saturating_mul(strides.1);
        assert!(
            down.saturating_add(across) < length,
            "the strides reach beyond the slice"
        );
        // The stride along a side of length 1 is never used, so it takes its packed value.
        Self {
            rows,
            columns,
            row_stride: if rows == 1 { 1 } else { strides.0 },
            column_stride: if columns == 1 { rows } else { strides.1 },
        }
    }

    #[inline]
    pub fn transpose(self) -> Self {
        Self {
            rows: self.columns,
            columns: self.rows,
            row_stride: self.column_stride,
            column_stride: self.row_stride,
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.rows == 0 || self.columns == 0
    }

    /// Whether each column is a slice.
    #[inline]
    pub fn has_contiguous_columns(self) -> bool {
        self.row_stride == 1 || self.rows <= 1
    }

    /// Whether the columns are slices that follow each other with no gap.
    #[inline]
    pub fn is_packed(self) -> bool {
        self.has_contiguous_columns() && (self.column_stride == self.rows || self.columns <= 1)
    }

    #[inline]
    #[track_caller]
    pub fn offset(self, row: usize, column: usize) -> usize {
        if row >= self.rows || column >= self.columns {
            outside(row, column, self.rows, self.columns);
        }
        row * self.row_stride + column * self.column_stride
    }

    #[inline]
    #[track_caller]
    pub fn column(self, column: usize) -> Range<usize> {
        assert!(column < self.columns, "the matrix has no such column");
        assert!(
            self.has_contiguous_columns(),
            "the columns of this view are not slices"
        );
        let start = if self.rows == 0 {
            0
        } else {
            column * self.column_stride
        };
        start..start + self.rows
    }

    /// The offset and layout of a block.
    #[inline]
    #[track_caller]
    pub fn block(self, row: usize, column: usize, rows: usize, columns: usize) -> (usize, Self) {
        assert!(
            rows <= self.rows
                && row <= self.rows - rows
                && columns <= self.columns
                && column <= self.columns - columns,
            "the block reaches outside the matrix"
        );
        let block = Self {
            rows,
            columns,
            ..self
        };
        let offset = row * self.row_stride + column * self.column_stride;
        (if block.is_empty() { 0 } else { offset }, block)
    }
}

#[cold]
#[track_caller]
fn outside(row: usize, column: usize, rows: usize, columns: usize) -> ! {
    panic!("entry ({row}, {column}) is outside a {rows}×{columns} matrix")
}
