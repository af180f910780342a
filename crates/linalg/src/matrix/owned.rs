//! The matrix that owns its entries.

use alloc::{vec, vec::Vec};
use core::ops::{Index, IndexMut};

use super::{Layout, MatrixMut, MatrixRef};
use crate::Scalar;

/// A dense matrix, stored column by column.
///
/// ```
/// use tangentia_linalg::Matrix;
///
/// let a = Matrix::from_rows(&[[1.0, 2.0], [3.0, 4.0]]);
/// let gram = a.adjoint() * &a;
/// assert_eq!(gram[(0, 1)], 14.0);
/// ```
///
/// # Panics
/// Every method and operator panics on an index out of range, or on shapes that do not match. As
/// with a `Vec`, a size whose bytes overflow `isize` panics too.
#[derive(Debug, PartialEq)]
pub struct Matrix<T> {
    data: Vec<T>,
    rows: usize,
    columns: usize,
}

impl<T: Scalar> Matrix<T> {
    /// The matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self::from_column_major(rows, columns, vec![T::ZERO; rows.saturating_mul(columns)])
    }

    /// The matrix with ones on its diagonal and zeros elsewhere.
    pub fn identity(rows: usize, columns: usize) -> Self {
        let mut matrix = Self::zeros(rows, columns);
        matrix.set_identity();
        matrix
    }

    /// The matrix whose entries are `entry(row, column)`, called column by column.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut data = Vec::with_capacity(rows.saturating_mul(columns));
        for j in 0..columns {
            data.extend((0..rows).map(|i| entry(i, j)));
        }
        Self::from_column_major(rows, columns, data)
    }

    /// The matrix with these rows.
    pub fn from_rows<const M: usize, const N: usize>(rows: &[[T; N]; M]) -> Self {
        MatrixRef::from_row_major(M, N, rows.as_flattened()).to_matrix()
    }

    /// Takes over `rows * columns` entries that are stored column by column.
    #[track_caller]
    pub fn from_column_major(rows: usize, columns: usize, data: Vec<T>) -> Self {
        let Layout { rows, columns, .. } = Layout::packed(rows, columns, data.len());
        Self {
            data,
            rows,
            columns,
        }
    }

    /// The square matrix with this diagonal and zeros elsewhere.
    pub fn from_diagonal(diagonal: &[T]) -> Self {
        let n = diagonal.len();
        Self::from_fn(n, n, |i, j| if i == j { diagonal[i] } else { T::ZERO })
    }

    /// Changes the shape, and allocates only to grow beyond every earlier size. The entries are
    /// unspecified afterwards, unless the shape stays the same.
    pub fn resize(&mut self, rows: usize, columns: usize) {
        self.data.resize(rows.saturating_mul(columns), T::ZERO);
        (self.rows, self.columns) = (rows, columns);
    }

    /// The entries, column by column.
    #[inline]
    pub fn as_slice(&self) -> &[T] {
        &self.data
    }

    /// The entries, column by column.
    #[inline]
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.data
    }

    /// Gives up the entries, column by column.
    pub fn into_vec(self) -> Vec<T> {
        self.data
    }

    /// Borrows the whole matrix.
    #[inline]
    pub fn view(&self) -> MatrixRef<'_, T> {
        MatrixRef {
            layout: self.layout(),
            data: &self.data,
            conjugate: false,
        }
    }

    /// Borrows the whole matrix for writing.
    #[inline]
    pub fn view_mut(&mut self) -> MatrixMut<'_, T> {
        MatrixMut {
            layout: self.layout(),
            data: &mut self.data,
        }
    }
}

impl<T> Matrix<T> {
    #[inline]
    fn layout(&self) -> Layout {
        Layout {
            rows: self.rows,
            columns: self.columns,
            row_stride: 1,
            column_stride: self.rows,
        }
    }
}

impl<T: Clone> Clone for Matrix<T> {
    fn clone(&self) -> Self {
        Self {
            data: self.data.clone(),
            ..*self
        }
    }

    /// Reuses the storage of `self` where it is large enough.
    fn clone_from(&mut self, source: &Self) {
        self.data.clone_from(&source.data);
        (self.rows, self.columns) = (source.rows, source.columns);
    }
}

/// The 0×0 matrix, which allocates nothing.
impl<T> Default for Matrix<T> {
    fn default() -> Self {
        Self {
            data: Vec::new(),
            rows: 0,
            columns: 0,
        }
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.data[self.layout().offset(row, column)]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        let offset = self.layout().offset(row, column);
        &mut self.data[offset]
    }
}
