//! A sparse matrix times a block of columns.
//!
//! Each pass over the entries serves up to 16 columns, whose sums stay in registers.

use core::array;

use super::Sparse;
use crate::{MatrixMut, MatrixRef, Scalar};

/// Y ← AX, or Y ← AᴴX if `adjoint`.
pub fn multiply<T: Scalar>(
    a: &Sparse<T>,
    adjoint: bool,
    x: MatrixRef<'_, T>,
    mut y: MatrixMut<'_, T>,
) {
    if adjoint || a.values().is_empty() {
        y.fill(T::ZERO);
    }
    let mut first = 0;
    while first < x.columns() && !a.values().is_empty() {
        let (width, pass): (usize, Pass<T>) = match (x.columns() - first, adjoint) {
            (16.., false) if x.layout.column_stride == 1 => (16, gather::<T, 16>),
            (8.., false) => (8, gather::<T, 8>),
            (4.., false) => (4, gather::<T, 4>),
            (2.., false) => (2, gather::<T, 2>),
            (_, false) => (1, gather::<T, 1>),
            (4.., true) => (4, scatter::<T, 4>),
            (_, true) => (1, scatter::<T, 1>),
        };
        let target = y.block_mut(0, first, y.rows(), width);
        pass(a, x.block(0, first, x.rows(), width), target);
        first += width;
    }
}

type Pass<T> = fn(&Sparse<T>, MatrixRef<'_, T>, MatrixMut<'_, T>);

/// Y ← AX for `W` columns.
fn gather<T: Scalar, const W: usize>(a: &Sparse<T>, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
    let (down, across) = (x.layout.row_stride, x.layout.column_stride);
    // Slices of one length share one bounds check.
    let length = (x.rows() - 1) * down + 1;
    let columns: [&[T]; W] = array::from_fn(|k| &x.data[k * across..][..length]);
    let read = |entry: T| if x.conjugate { entry.conj() } else { entry };
    for i in 0..a.rows() {
        let (indices, values) = a.row(i);
        let mut sums = [T::ZERO; W];
        let entries = indices.iter().zip(values);
        if across == 1 {
            // The rows of X are slices, which load as vectors.
            for (&j, &value) in entries {
                let row = &x.data[j * down..][..W];
                (0..W).for_each(|k| sums[k] += value * read(row[k]));
            }
        } else {
            for (&j, &value) in entries {
                (0..W).for_each(|k| sums[k] += value * read(columns[k][j * down]));
            }
        }
        for (k, sum) in sums.into_iter().enumerate() {
            y[(i, k)] = sum;
        }
    }
}

/// Y ← Y + AᴴX for `W` columns.
fn scatter<T: Scalar, const W: usize>(a: &Sparse<T>, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
    let (down, across) = (y.layout.row_stride, y.layout.column_stride);
    for i in 0..a.rows() {
        let (indices, values) = a.row(i);
        let row: [T; W] = array::from_fn(|k| x.get(i, k));
        for (&j, &value) in indices.iter().zip(values) {
            for (k, entry) in row.into_iter().enumerate() {
                y.data[j * down + k * across] += value.conj() * entry;
            }
        }
    }
}
