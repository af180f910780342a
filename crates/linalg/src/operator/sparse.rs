//! The sparse matrix.

use alloc::{vec, vec::Vec};

use super::{LinearOperator, assert_product, check_mirrored, check_square};
use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, compiled, vector};

/// A sparse matrix in compressed rows. Its pattern is fixed; its values may be overwritten.
///
/// ```
/// use tangentia_linalg::Sparse;
///
/// let a = Sparse::from_triplets(2, 3, [(1, 2, 4.0), (0, 0, 1.0), (1, 2, 0.5)])?;
/// assert!(a.entries().eq([(0, 0, 1.0), (1, 2, 4.5)]));
/// # Ok::<(), tangentia_linalg::Error>(())
/// ```
///
/// # Panics
/// Every method but the constructor panics on an index out of range.
#[derive(Debug, PartialEq)]
pub struct Sparse<T> {
    columns: usize,
    /// Row i occupies `starts[i]..starts[i + 1]` of `indices` and `values`.
    starts: Vec<usize>,
    indices: Vec<usize>,
    values: Vec<T>,
}

impl<T: Scalar> Sparse<T> {
    /// The matrix with the entries `(row, column, value)`, in any order. Repeated entries are
    /// summed, and zeros stay in the pattern.
    ///
    /// # Errors
    /// [`Error::OutOfRange`], [`Error::NotFinite`], or [`Error::TooLarge`] if memory cannot hold
    /// an index for each row.
    pub fn from_triplets(
        rows: usize,
        columns: usize,
        triplets: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self, Error> {
        compiled::compress(rows, columns, triplets.into_iter().collect())
    }

    pub(crate) fn compress(
        rows: usize,
        columns: usize,
        mut triplets: Vec<(usize, usize, T)>,
    ) -> Result<Self, Error> {
        if let Some(&(row, column, _)) = triplets.iter().find(|t| t.0 >= rows || t.1 >= columns) {
            return Err(Error::OutOfRange { row, column });
        }
        let mut starts = vec![];
        starts
            .try_reserve_exact(rows.saturating_add(1))
            .map_err(|_| Error::TooLarge)?;
        starts.resize(rows + 1, 0);

        // A stable sort, so that repeated entries are summed in the order given.
        triplets.sort_by_key(|&(row, column, _)| (row, column));
        triplets.dedup_by(|next, kept| {
            let repeated = (next.0, next.1) == (kept.0, kept.1);
            if repeated {
                kept.2 += next.2;
            }
            repeated
        });
        if !triplets.iter().all(|t| t.2.is_finite()) {
            return Err(Error::NotFinite);
        }
        triplets.iter().for_each(|t| starts[t.0 + 1] += 1);
        (0..rows).for_each(|i| starts[i + 1] += starts[i]);
        Ok(Self {
            columns,
            starts,
            indices: triplets.iter().map(|t| t.1).collect(),
            values: triplets.iter().map(|t| t.2).collect(),
        })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows(), self.columns)
    }

    /// One entry, which is zero outside the pattern.
    pub fn get(&self, row: usize, column: usize) -> T {
        assert!(column < self.columns, "the matrix has no such column");
        let (indices, values) = self.row(row);
        indices
            .binary_search(&column)
            .map_or(T::ZERO, |k| values[k])
    }

    /// The columns of the entries in one row, ascending, and their values.
    #[inline]
    pub fn row(&self, row: usize) -> (&[usize], &[T]) {
        let range = self.starts[row]..self.starts[row + 1];
        (&self.indices[range.clone()], &self.values[range])
    }

    /// The columns of the entries in one row, ascending, and their values for writing.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> (&[usize], &mut [T]) {
        let range = self.starts[row]..self.starts[row + 1];
        (&self.indices[range.clone()], &mut self.values[range])
    }

    /// The entries `(row, column, value)` of the pattern, row by row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, T)> + Clone {
        (0..self.rows()).flat_map(|i| {
            let (indices, values) = self.row(i);
            indices.iter().zip(values).map(move |(&j, &x)| (i, j, x))
        })
    }

    /// The values, in the order of [`entries`](Self::entries).
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// The values for writing, in the order of [`entries`](Self::entries).
    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    /// The same matrix, dense.
    pub fn to_matrix(&self) -> Matrix<T> {
        let mut dense = Matrix::zeros(self.rows(), self.columns);
        self.entries().for_each(|(i, j, x)| dense[(i, j)] = x);
        dense
    }
}

impl<T: Clone> Clone for Sparse<T> {
    fn clone(&self) -> Self {
        Self {
            columns: self.columns,
            starts: self.starts.clone(),
            indices: self.indices.clone(),
            values: self.values.clone(),
        }
    }

    /// Reuses the storage of `self` where it is large enough.
    fn clone_from(&mut self, source: &Self) {
        self.columns = source.columns;
        self.starts.clone_from(&source.starts);
        self.indices.clone_from(&source.indices);
        self.values.clone_from(&source.values);
    }
}

impl<T: Scalar> LinearOperator<T> for Sparse<T> {
    fn shape(&self) -> (usize, usize) {
        self.shape()
    }

    fn apply(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
        assert_product(self.shape(), x.shape(), y.shape());
        compiled::multiply_sparse(self, false, x, y);
    }

    fn apply_adjoint(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
        assert_product((self.columns, self.rows()), x.shape(), y.shape());
        compiled::multiply_sparse(self, true, x, y);
    }

    fn norm(&self) -> T::Real {
        vector::norm(&self.values)
    }

    fn check_hermitian(&self, tolerance: T::Real) -> Result<(), Error> {
        check_square(self.shape())?;
        self.check_finite()?;
        let pairs = self.entries().map(|(i, j, x)| (i, j, x, self.get(j, i)));
        check_mirrored(pairs, tolerance, || {
            let moduli = self.values.iter().map(|x| x.abs());
            moduli.fold(T::Real::ZERO, Real::max)
        })
    }
}
