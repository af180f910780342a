//! The stages of the decomposition, and the working space between them.

use super::HermitianEigen;
use super::reduction::{Reduction, SPARE_COLUMNS};
use crate::aligned::{aligned, line, padded};
use crate::householder::Reflectors;
use crate::simd::Grid;
use crate::tuning::PROMPT_ROWS;
use crate::{Error, MatrixMut, MatrixRef, Real, Scalar, compiled, scaling, vector};

/// The rows of the working matrices: whole cache lines, but no multiple of 16 of them, as a row
/// would then fall into few sets of the cache.
fn stride<T>(n: usize) -> usize {
    let rows = padded::<T>(n);
    if rows.is_multiple_of(16 * line::<T>()) {
        rows + line::<T>()
    } else {
        rows
    }
}

/// The size for which rotations must be able to wait.
pub(super) fn pending_for<T>(n: usize) -> usize {
    if stride::<T>(n) > PROMPT_ROWS { n } else { 0 }
}

/// The entries of the working space: the reduction's, the eigenvectors, and slack to align them.
pub(super) fn space_for<T>(n: usize) -> usize {
    stride::<T>(n)
        .saturating_mul(SPARE_COLUMNS + 2 * n)
        .saturating_add(line::<T>())
}

pub(crate) fn decompose<T: Scalar>(
    eigen: &mut HermitianEigen<T>,
    a: MatrixRef<'_, T>,
    with_vectors: bool,
) -> Result<(), Error> {
    let n = eigen.prepare(a, with_vectors)?;
    if n == 0 {
        return Ok(());
    }
    let HermitianEigen {
        values,
        vectors,
        space,
        off_diagonal,
        taus,
        row_order,
        value_order,
        pending,
        ..
    } = eigen;
    let (rows, columns) = (stride::<T>(n), SPARE_COLUMNS + 2 * n);
    let space = MatrixMut::from_column_major(rows, columns, aligned(space, rows * columns));
    let (mut space, mut u) = space.split_at_column(SPARE_COLUMNS + n);

    space.fill(T::ZERO);
    let mut work = space.block_mut(0, SPARE_COLUMNS, rows, n);
    permute(work.view_mut(), a, row_order);
    let factor = scaling::factor(work.norm());
    work.scale(factor);
    compiled::tridiagonalize(Reduction {
        space: space.view_mut(),
        diagonal: values,
        off_diagonal,
        taus,
    });

    if with_vectors {
        u.set_identity();
        let reflectors =
            Reflectors::new(space.block(1, SPARE_COLUMNS, n - 1, n - 1), &taus[..n - 1]);
        reflectors.apply_to_diagonal(u.block_mut(1, 1, n - 1, n - 1));
    }
    let wanted = if with_vectors { rows } else { 0 };
    compiled::diagonalize(
        values,
        off_diagonal,
        u.block_mut(0, 0, wanted, n),
        pending,
        space.data,
    )?;

    sort_indices(value_order, values);
    off_diagonal.copy_from_slice(values);
    for (j, &found) in value_order.iter().enumerate() {
        values[j] = off_diagonal[found];
        if with_vectors {
            let column = vectors.column_mut(j);
            row_order
                .iter()
                .zip(u.column(found))
                .for_each(|(&i, &entry)| column[i] = entry);
        }
    }
    vector::scale(values, T::Real::ONE / factor);
    if values[0].is_finite() && values[n - 1].is_finite() {
        Ok(())
    } else {
        Err(Error::NotFinite)
    }
}

impl<T: Scalar> HermitianEigen<T> {
    /// Checks `a`, sizes the storage for it and orders its rows. Returns their number.
    fn prepare(&mut self, a: MatrixRef<'_, T>, with_vectors: bool) -> Result<usize, Error> {
        let n = a.rows();
        assert!(n == a.columns(), "the matrix is not square");
        self.has_vectors = with_vectors;
        self.values.resize(n, T::Real::ZERO);
        self.vectors.resize(n, n);
        self.space.resize(space_for::<T>(n), T::ZERO);
        self.off_diagonal.resize(n, T::Real::ZERO);
        self.pending.reset(pending_for::<T>(n));
        self.taus.resize(n, T::ZERO);
        self.row_order.resize(n, 0);
        self.value_order.resize(n, 0);
        if !a.is_finite() {
            return Err(Error::NotFinite);
        }
        order_rows(&mut self.row_order, a, &mut self.off_diagonal);
        Ok(n)
    }
}

/// Orders the rows of `a` by descending magnitude of their diagonal entries.
pub(super) fn order_rows<T: Scalar>(
    order: &mut [usize],
    a: MatrixRef<'_, T>,
    keys: &mut [T::Real],
) {
    keys.iter_mut()
        .enumerate()
        .for_each(|(i, key)| *key = -a.get(i, i).re().abs());
    sort_indices(order, keys);
}

/// Lists the indices of `keys` in ascending order, and equal keys by index. Counting has no branch
/// to mispredict, and its n² steps are few beside those of the decomposition.
pub(super) fn sort_indices<R: Real>(order: &mut [usize], keys: &[R]) {
    for (i, &key) in keys.iter().enumerate() {
        let before = keys[..i].iter().filter(|&&other| other <= key).count();
        let after = keys[i..].iter().filter(|&&other| other < key).count();
        order[before + after] = i;
    }
}

/// Writes both triangles of the matrix with entries A[order[i], order[j]], from the lower one of A.
fn permute<T: Scalar>(mut target: MatrixMut<'_, T>, a: MatrixRef<'_, T>, order: &[usize]) {
    let stored = Grid::new(a);
    for (j, &q) in order.iter().enumerate() {
        let column = target.column_mut(j);
        for (entry, &p) in column.iter_mut().zip(order) {
            let lower = stored.get(p.max(q), p.min(q));
            *entry = if (p < q) == a.conjugate {
                lower
            } else {
                lower.conj()
            };
        }
        column[j] = T::from_real(column[j].re());
    }
}
