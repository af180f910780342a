//! The read-only view.

use core::ops::Index;

use super::{Layout, Matrix, MatrixMut};
use crate::{Real, Scalar, compiled, scaling, vector};

/// A borrowed matrix with any strides, perhaps conjugated. It is as cheap to copy as a slice.
///
/// Read an entry with [`get`](Self::get). Only real views have `view[(i, j)]` as well, since the
/// entries of a complex adjoint are nowhere in memory.
///
/// # Panics
/// Every method and operator panics on an index out of range, or on shapes that do not match. A
/// constructor panics on a slice that does not fit the shape.
#[derive(Clone, Copy)]
pub struct MatrixRef<'a, T> {
    pub(crate) data: &'a [T],
    pub(crate) layout: Layout,
    /// Never set for a real type.
    pub(crate) conjugate: bool,
}

impl<'a, T: Scalar> MatrixRef<'a, T> {
    /// Views `rows * columns` entries that are stored column by column.
    #[inline]
    #[track_caller]
    pub fn from_column_major(rows: usize, columns: usize, data: &'a [T]) -> Self {
        Self {
            data,
            layout: Layout::packed(rows, columns, data.len()),
            conjugate: false,
        }
    }

    /// Views `rows * columns` entries that are stored row by row.
    #[inline]
    #[track_caller]
    pub fn from_row_major(rows: usize, columns: usize, data: &'a [T]) -> Self {
        Self::from_column_major(columns, rows, data).transpose()
    }

    /// Views the matrix whose entry (i, j) is `data[i * row_stride + j * column_stride]`.
    #[track_caller]
    pub fn from_strided(
        rows: usize,
        columns: usize,
        row_stride: usize,
        column_stride: usize,
        data: &'a [T],
    ) -> Self {
        let layout = Layout::strided((rows, columns), (row_stride, column_stride), data.len());
        Self {
            data,
            layout,
            conjugate: false,
        }
    }

    /// The number of rows.
    #[inline]
    pub fn rows(self) -> usize {
        self.layout.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(self) -> usize {
        self.layout.columns
    }

    /// The numbers of rows and of columns.
    #[inline]
    pub fn shape(self) -> (usize, usize) {
        (self.rows(), self.columns())
    }

    /// One entry.
    #[inline]
    #[track_caller]
    pub fn get(self, row: usize, column: usize) -> T {
        let entry = self.data[self.layout.offset(row, column)];
        if self.conjugate { entry.conj() } else { entry }
    }

    /// The entries, if they lie in memory column by column, with no gaps and not conjugated.
    #[inline]
    pub fn as_slice(self) -> Option<&'a [T]> {
        (self.layout.is_packed() && !self.conjugate)
            .then(|| &self.data[..self.rows() * self.columns()])
    }

    /// One column.
    ///
    /// # Panics
    /// If the column is not a slice in memory, as in a row-major view or an adjoint.
    #[inline]
    #[track_caller]
    pub fn column(self, column: usize) -> &'a [T] {
        assert!(
            !self.conjugate,
            "the columns of a conjugated view are not slices"
        );
        &self.data[self.layout.column(column)]
    }

    /// The view itself.
    #[inline]
    pub fn view(self) -> Self {
        self
    }

    /// The `rows`×`columns` block whose first entry is (`row`, `column`).
    #[inline]
    #[track_caller]
    pub fn block(self, row: usize, column: usize, rows: usize, columns: usize) -> Self {
        let (offset, layout) = self.layout.block(row, column, rows, columns);
        Self {
            data: &self.data[offset..],
            layout,
            ..self
        }
    }

    /// Aᵀ, without a copy.
    #[inline]
    pub fn transpose(self) -> Self {
        Self {
            layout: self.layout.transpose(),
            ..self
        }
    }

    /// The complex conjugate of each entry, without a copy.
    #[inline]
    pub fn conjugate(self) -> Self {
        Self {
            conjugate: T::COMPONENTS == 2 && !self.conjugate,
            ..self
        }
    }

    /// Aᴴ, the conjugate transpose, without a copy.
    #[inline]
    pub fn adjoint(self) -> Self {
        self.transpose().conjugate()
    }

    /// Copies the entries into a new matrix.
    pub fn to_matrix(self) -> Matrix<T> {
        let mut matrix = Matrix::zeros(self.rows(), self.columns());
        matrix.copy_from(self);
        matrix
    }

    /// The real inner product Re tr(AᴴB).
    #[inline]
    #[track_caller]
    pub fn dot<'b>(self, other: impl Into<MatrixRef<'b, T>>) -> T::Real {
        let other = other.into();
        assert_same_shape(self.shape(), other.shape());
        match (self.as_slice(), other.as_slice()) {
            (Some(x), Some(y)) => vector::dot(x, y),
            _ => compiled::strided_dot(self, other),
        }
    }

    /// The Frobenius norm, free of needless overflow and underflow.
    #[inline]
    pub fn norm(self) -> T::Real {
        let squares = self.dot(self);
        if scaling::is_safe(squares) {
            squares.sqrt()
        } else {
            compiled::rescaled_norm(self, squares)
        }
    }

    /// The sum of the diagonal.
    pub fn trace(self) -> T {
        (0..self.rows().min(self.columns())).fold(T::ZERO, |sum, i| sum + self.get(i, i))
    }

    /// Whether no entry is NaN or infinite.
    pub fn is_finite(self) -> bool {
        // A finite sum of squares settles it at the speed of the vector kernels.
        self.dot(self).is_finite() || self.entries().all(Scalar::is_finite)
    }

    /// Whether [`column`](Self::column) works.
    #[inline]
    pub(crate) fn has_column_slices(self) -> bool {
        self.layout.has_contiguous_columns() && !self.conjugate
    }

    /// The entries, column by column.
    pub(crate) fn entries(self) -> impl Iterator<Item = T> + Clone {
        (0..self.columns()).flat_map(move |j| (0..self.rows()).map(move |i| self.get(i, j)))
    }
}

#[inline]
#[track_caller]
pub(super) fn assert_same_shape(left: (usize, usize), right: (usize, usize)) {
    assert!(left == right, "the shapes {left:?} and {right:?} differ");
}

impl<R: Real> Index<(usize, usize)> for MatrixRef<'_, R> {
    type Output = R;

    #[inline]
    #[track_caller]
    fn index(&self, (row, column): (usize, usize)) -> &R {
        &self.data[self.layout.offset(row, column)]
    }
}

impl<T: Scalar> PartialEq for MatrixRef<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.shape() == other.shape() && self.entries().eq(other.entries())
    }
}

impl<'a, T: Scalar> From<&'a Matrix<T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &'a Matrix<T>) -> Self {
        matrix.view()
    }
}

impl<'a, T: Scalar> From<&'a mut Matrix<T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &'a mut Matrix<T>) -> Self {
        Matrix::view(matrix)
    }
}

impl<'a, T: Scalar> From<&'a MatrixMut<'_, T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &'a MatrixMut<'_, T>) -> Self {
        matrix.view()
    }
}

impl<'a, T: Scalar> From<&MatrixRef<'a, T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &MatrixRef<'a, T>) -> Self {
        *matrix
    }
}

impl<'a, T: Scalar> From<&&'a Matrix<T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &&'a Matrix<T>) -> Self {
        Matrix::view(matrix)
    }
}

impl<'a, T: Scalar> From<&'a &mut Matrix<T>> for MatrixRef<'a, T> {
    #[inline]
    fn from(matrix: &'a &mut Matrix<T>) -> Self {
        Matrix::view(matrix)
    }
}
