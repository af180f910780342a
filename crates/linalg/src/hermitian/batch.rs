//! Many small eigendecompositions at once.

use alloc::{vec, vec::Vec};

use super::driver::{order_rows, sort_indices};
use super::{HermitianEigen, lanes};
use crate::aligned::{aligned, line};
use crate::simd::{Grid, MAX_LANES, Vector};
use crate::tuning::BATCH_SIDE;
use crate::{Error, MatrixMut, MatrixRef, Scalar, compiled, scaling};

/// Working space for the eigendecompositions of many Hermitian matrices of one size.
///
/// A small decomposition mostly waits for square roots and divisions. So real matrices of up to 48
/// rows are decomposed side by side, one to a lane of the vector registers, which is several times
/// faster; up to 16 go together. Others go through [`HermitianEigen`], whose method this shares.
/// The result for a matrix does not depend on the others.
#[derive(Clone, Debug)]
pub struct HermitianEigenBatch<T: Scalar> {
    size: usize,
    single: HermitianEigen<T>,
    space: Vec<T>,
    /// For each lane, the order in which it holds the rows of its matrix.
    row_orders: Vec<usize>,
}

const fn fits_lanes<T: Scalar>(size: usize) -> bool {
    T::COMPONENTS == 1 && size <= BATCH_SIDE
}

impl<T: Scalar> HermitianEigenBatch<T> {
    /// Room for any number of matrices of `size` rows.
    pub fn with_size(size: usize) -> Self {
        let (lanes, cells) = if fits_lanes::<T>(size) {
            (line::<T>(), lanes::cells(size))
        } else {
            (0, 0)
        };
        Self {
            size,
            single: HermitianEigen::with_size(size),
            space: vec![T::ZERO; lanes * (cells + 1)],
            row_orders: vec![0; lanes * size],
        }
    }

    /// Replaces each square matrix of `stack` = [A₁ A₂ …] by its eigenvectors, without allocating.
    /// Its eigenvalues, ascending, go to the entries of `values` that match its columns. The lower
    /// triangle of each matrix defines it.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NoConvergence`]. All results are then unspecified.
    ///
    /// # Panics
    /// Unless `stack` is made of matrices of the given size, and `values` has an entry for each of
    /// its columns.
    pub fn compute<'a>(
        &mut self,
        stack: impl Into<MatrixMut<'a, T>>,
        values: &mut [T::Real],
    ) -> Result<(), Error> {
        compiled::hermitian_eigen_batch(self, stack.into(), values)
    }

    fn one_by_one(
        &mut self,
        mut stack: MatrixMut<'_, T>,
        values: &mut [T::Real],
    ) -> Result<(), Error> {
        let n = self.size;
        for (k, values) in values.chunks_mut(n).enumerate() {
            let mut matrix = stack.block_mut(0, k * n, n, n);
            self.single.compute(&matrix)?;
            matrix.copy_from(self.single.vectors());
            values.copy_from_slice(self.single.values());
        }
        Ok(())
    }
}

#[inline(always)]
pub(crate) fn decompose<T: Scalar, V: Vector<T>>(
    batch: &mut HermitianEigenBatch<T>,
    stack: MatrixMut<'_, T>,
    values: &mut [T::Real],
) -> Result<(), Error> {
    let n = batch.size;
    assert!(
        stack.shape() == (n, values.len()) && values.len().is_multiple_of(n),
        "the stack and the values do not fit matrices of {n} rows"
    );
    if values.is_empty() {
        Ok(())
    } else if const { T::COMPONENTS == 1 } && fits_lanes::<T>(n) {
        side_by_side(batch, stack, values, V::LANES, lanes::decompose::<T, V>)
    } else {
        batch.one_by_one(stack, values)
    }
}

/// Moves `width` matrices at a time into the lanes, runs `kernel`, and moves the results out.
#[inline(never)]
fn side_by_side<T: Scalar>(
    batch: &mut HermitianEigenBatch<T>,
    mut stack: MatrixMut<'_, T>,
    values: &mut [T::Real],
    width: usize,
    kernel: fn(&mut [T], usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let n = batch.size;
    let HermitianEigen {
        values: keys,
        value_order,
        ..
    } = &mut batch.single;
    let space = aligned(&mut batch.space, width * lanes::cells(n));
    let mut factors = [T::Real::ONE; MAX_LANES];
    for (group, values) in values.chunks_mut(width * n).enumerate() {
        let mut stack = stack.block_mut(0, group * width * n, n, values.len());
        if !stack.is_finite() {
            return Err(Error::NotFinite);
        }
        let count = values.len() / n;
        if count < width {
            space[..width * n * n].fill(T::ZERO);
        }
        for (lane, order) in batch.row_orders.chunks_mut(n).take(count).enumerate() {
            let a = stack.block(0, lane * n, n, n);
            order_rows(order, a, keys);
            factors[lane] = gather(&mut space[lane..], width, a, order);
        }
        kernel(space, n)?;
        let (vectors, found) = space[width * n * n..].split_at(width * n * n);
        for (lane, (values, order)) in values
            .chunks_mut(n)
            .zip(batch.row_orders.chunks(n))
            .enumerate()
        {
            let unit = T::Real::ONE / factors[lane];
            keys.iter_mut()
                .enumerate()
                .for_each(|(j, key)| *key = found[j * width + lane].re());
            sort_indices(value_order, keys);
            let target = stack.block_mut(0, lane * n, n, n);
            let (down, across) = (target.layout.row_stride, target.layout.column_stride);
            for (j, &source) in value_order.iter().enumerate() {
                values[j] = keys[source] * unit;
                let (from, to) = (
                    &vectors[source * n * width + lane..],
                    &mut target.data[j * across..],
                );
                order
                    .iter()
                    .enumerate()
                    .for_each(|(i, &row)| to[row * down] = from[i * width]);
            }
            if !(values[0].is_finite() && values[n - 1].is_finite()) {
                return Err(Error::NotFinite);
            }
        }
    }
    Ok(())
}

/// Writes the lower triangle of A[order, order], scaled, to every `width`th entry of `lane`.
/// Returns the factor.
fn gather<T: Scalar>(
    lane: &mut [T],
    width: usize,
    a: MatrixRef<'_, T>,
    order: &[usize],
) -> T::Real {
    let (n, stored) = (order.len(), Grid::new(a));
    let factor = scaling::factor(a.norm());
    for (j, &q) in order.iter().enumerate() {
        for (i, &p) in order.iter().enumerate().skip(j) {
            lane[(i + j * n) * width] = stored.get(p.max(q), p.min(q)).scale(factor);
        }
    }
    factor
}
