//! Copying between layouts, and between the triangles of a matrix.

use crate::simd::{Grid, MAX_LANES, Vector, for_each_vector};
use crate::{MatrixMut, MatrixRef, Scalar};

/// Whether transposing in registers beats moving entries one by one.
const fn transposes<T: Scalar, V: Vector<T>>() -> bool {
    T::COMPONENTS == 1 && !V::PORTABLE
}

/// The rows of the square block of real numbers at (`row`, `column`), padded with zeros.
///
/// Each round of interleaving rotates the bits of an entry's index by one place, so log₂ of the
/// side of them exchange its row and column.
#[inline(always)]
fn load_rows<T: Scalar, V: Vector<T>>(a: Grid<'_, T>, row: usize, column: usize) -> [V; MAX_LANES] {
    let mut block = [V::zero(); MAX_LANES];
    for (j, vector) in block[..V::LANES].iter_mut().enumerate() {
        if column + j < a.columns() {
            *vector = V::load(&a.column(column + j)[row..]);
        }
    }
    for _ in 0..V::LANES.ilog2() {
        let before = block;
        for j in 0..V::LANES / 2 {
            (block[2 * j], block[2 * j + 1]) = before[j].interleave(before[j + V::LANES / 2]);
        }
    }
    block
}

/// Copies between views of the same shape.
#[inline(always)]
pub(crate) fn copy<T: Scalar, V: Vector<T>>(
    target: &mut MatrixMut<'_, T>,
    source: &MatrixRef<'_, T>,
) {
    let (mut target, mut source) = (target.view_mut(), *source);
    if source.layout.is_empty() {
        return;
    }
    if !target.layout.has_contiguous_columns() {
        (target, source) = (target.into_transpose(), source.transpose());
    }
    let (rows, columns) = source.shape();
    if source.has_column_slices() {
        for j in 0..columns {
            let (to, from) = (target.column_mut(j), source.column(j));
            for_each_vector!(V, lanes in 0, rows => {
                V::load(&from[lanes()]).store(&mut to[lanes()]);
            });
        }
    } else if const { transposes::<T, V>() } && source.transpose().has_column_slices() {
        let stored = Grid::new(source.transpose());
        for i in (0..rows).step_by(V::LANES) {
            for j in (0..columns).step_by(V::LANES) {
                let block = load_rows::<T, V>(stored, j, i);
                for (k, vector) in block[..V::LANES].iter().enumerate() {
                    if j + k < columns {
                        vector.store(&mut target.column_mut(j + k)[i..]);
                    }
                }
            }
        }
    } else {
        let stored = Grid::new(source);
        for j in 0..columns {
            for (i, entry) in target.column_mut(j).iter_mut().enumerate() {
                *entry = if source.conjugate {
                    stored.get(i, j).conj()
                } else {
                    stored.get(i, j)
                };
            }
        }
    }
}

/// Makes a square matrix, whose columns are slices, Hermitian from its lower triangle.
#[inline(always)]
pub(crate) fn mirror<T: Scalar, V: Vector<T>>(a: &mut MatrixMut<'_, T>) {
    let n = a.rows();
    if const { transposes::<T, V>() } {
        for i in (0..n).step_by(V::LANES) {
            for j in (0..=i).step_by(V::LANES) {
                let block = load_rows::<T, V>(Grid::new(a.view()), i, j);
                for (k, vector) in block[..V::LANES].iter().enumerate() {
                    if i + k < n {
                        vector.store(&mut a.column_mut(i + k)[j..i + k]);
                    }
                }
            }
        }
        return;
    }
    for j in 0..n {
        let (before, rest) = a.view_mut().split_at_column(j);
        let column = rest.into_column(0);
        for (i, entry) in column[..j].iter_mut().enumerate() {
            *entry = before[(j, i)].conj();
        }
        column[j] = T::from_real(column[j].re());
    }
}

/// Whether A − Aᴴ is zero for a square A, which it is not if an entry is infinite or NaN.
///
/// Strips of a few columns meet their mirror images a cache line at a time, so that a large matrix
/// is read once.
#[inline(always)]
pub(crate) fn is_exactly_hermitian<T: Scalar, V: Vector<T>>(a: MatrixRef<'_, T>) -> bool {
    const STRIP: usize = 32;
    if a.layout.is_empty() {
        return true;
    }
    let (n, a) = (a.rows(), Grid::new(a));
    let a = if a.has_column_slices() {
        a
    } else {
        a.transpose()
    };
    let (mut equal, mut defect) = (true, V::zero());
    for first in (0..n).step_by(STRIP) {
        let end = n.min(first + STRIP);
        if const { transposes::<T, V>() } && a.has_column_slices() {
            for i in (first..n).step_by(V::LANES) {
                for j in (first..end.min(i + 1)).step_by(V::LANES) {
                    let rows = load_rows::<T, V>(a, i, j);
                    for (k, &row) in rows[..V::LANES].iter().enumerate() {
                        if i + k < n {
                            // Blocks further down the strip, and their mirror images.
                            V::prefetch(a.column(j + k), i + 4 * V::LANES);
                            V::prefetch(a.column((i + k + 2 * V::LANES).min(n - 1)), j);
                            let gap = row - V::load(&a.column(i + k)[j..]);
                            defect = defect + gap.if_less(V::zero(), V::zero() - gap, gap);
                        }
                    }
                }
            }
        } else {
            for i in first..n {
                for j in first..end {
                    equal &= a.get(i, j) - a.get(j, i).conj() == T::ZERO;
                }
            }
        }
        if !equal || defect.sum() != T::Real::ZERO {
            return false;
        }
    }
    true
}
