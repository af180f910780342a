//! The stages of the decomposition, and the working space between them.

use super::HermitianEigen;
use super::reduction::{Reduction, SPARE_COLUMNS};
use crate::householder::Reflectors;
use crate::simd::Grid;
use crate::{Error, MatrixMut, MatrixRef, Real, Scalar, compiled, scaling, vector};

/// The bytes of a cache line, and of the widest vector.
const LINE: usize = 64;

/// The rows of the working matrices: each column is a whole number of cache lines.
fn padded<T>(n: usize) -> usize {
    n.next_multiple_of(LINE / size_of::<T>())
}

/// The entries of the working space: the reduction's, the eigenvectors, and slack to align them.
pub(super) fn space_for<T>(n: usize) -> usize {
    padded::<T>(n)
        .saturating_mul(SPARE_COLUMNS + 2 * n)
        .saturating_add(LINE / size_of::<T>())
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
        ..
    } = eigen;
    let (rows, columns) = (padded::<T>(n), SPARE_COLUMNS + 2 * n);
    let slack = space.as_ptr().align_offset(LINE).min(LINE / size_of::<T>());
    let space = MatrixMut::from_column_major(rows, columns, &mut space[slack..][..rows * columns]);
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
    compiled::diagonalize(values, off_diagonal, u.block_mut(0, 0, wanted, n))?;

    sort_indices(value_order, |i| values[i]);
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
        self.taus.resize(n, T::ZERO);
        self.row_order.resize(n, 0);
        self.value_order.resize(n, 0);
        if !a.is_finite() {
            return Err(Error::NotFinite);
        }
        let keys = &mut self.off_diagonal;
        keys.iter_mut()
            .enumerate()
            .for_each(|(i, key)| *key = -a.get(i, i).re().abs());
        sort_indices(&mut self.row_order, |i| keys[i]);
        Ok(n)
    }
}

/// Fills `order` with its own indices, by ascending key, and equal keys by index.
fn sort_indices<R: Real>(order: &mut [usize], key: impl Fn(usize) -> R) {
    order
        .iter_mut()
        .enumerate()
        .for_each(|(i, index)| *index = i);
    order.sort_unstable_by(|&i, &j| key(i).to_f64().total_cmp(&key(j).to_f64()).then(i.cmp(&j)));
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
