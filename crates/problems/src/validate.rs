//! The checks of data that problems share.

use alloc::vec::Vec;

use tangentia_linalg::{LinearOperator, MatrixMut, MatrixRef, Real, Scalar, Sparse};
use tangentia_linesearch::InvalidOption;

use crate::Error;

/// The relative precision that data had before it got its present type.
#[derive(Clone, Copy, Debug)]
pub struct Precision(f64);

impl Precision {
    /// That of the present type.
    pub const NATIVE: Self = Self(0.0);

    pub fn stored_with(epsilon: f64) -> Result<Self, Error> {
        require(
            "the storage epsilon",
            epsilon,
            (0.0..1.0).contains(&epsilon),
            "in [0, 1)",
        )?;
        Ok(Self(epsilon))
    }

    /// The coarser of the stored precision and that of `R`.
    pub fn epsilon<R: Real>(self) -> R {
        R::from_f64(self.0).max(R::EPSILON)
    }

    /// The relative asymmetry that rounding explains. Data of any type may once have gone through
    /// a few products in `f32`.
    pub fn asymmetry<R: Real>(self) -> R {
        R::from_f64((4.0 * self.0).max(256.0 * f64::from(f32::EPSILON)))
    }
}

/// Refuses the parameter `name` unless `holds`. Write `holds` so that it is false for NaN.
pub fn require(
    name: &'static str,
    value: f64,
    holds: bool,
    requirement: &'static str,
) -> Result<(), Error> {
    if holds {
        Ok(())
    } else {
        Err(Error::InvalidOption(InvalidOption::new(
            name,
            value,
            requirement,
        )))
    }
}

pub fn check_count(
    name: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::InvalidCount {
            name,
            value,
            least,
            most,
        })
    }
}

/// Refuses sizes for which the allocator has no `rows`×`columns` matrix.
pub fn check_room<T>(rows: usize, columns: usize) -> Result<(), Error> {
    let count = rows.checked_mul(columns).ok_or(Error::TooLarge)?;
    let mut trial = Vec::<T>::new();
    trial
        .try_reserve_exact(count)
        .map_err(|_| Error::TooLarge)?;
    core::hint::black_box(&trial);
    Ok(())
}

pub fn views<'a, T: Scalar>(
    matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
) -> Vec<MatrixRef<'a, T>> {
    matrices.into_iter().map(Into::into).collect()
}

/// The shape that all the matrices have. Each comes with its index.
pub fn common_shape<'a, T: Scalar>(
    mut matrices: impl Iterator<Item = (usize, MatrixRef<'a, T>)>,
) -> Result<(usize, usize), Error> {
    let expected = matrices
        .next()
        .ok_or(Error::Empty { what: "matrices" })?
        .1
        .shape();
    match matrices.find(|(_, matrix)| matrix.shape() != expected) {
        Some((matrix, other)) => Err(Error::WrongShape {
            matrix,
            expected,
            found: other.shape(),
        }),
        None => check_filled(expected).map(|()| expected),
    }
}

/// The number of rows and of columns that all the matrices have. Each comes with its index.
pub fn common_size<'a, T: Scalar>(
    matrices: impl Iterator<Item = (usize, MatrixRef<'a, T>)> + Clone,
) -> Result<usize, Error> {
    if let Some((index, first)) = matrices.clone().next() {
        check_square(Some(index), first.shape())?;
    }
    Ok(common_shape(matrices)?.0)
}

pub fn check_filled((rows, columns): (usize, usize)) -> Result<(), Error> {
    if rows == 0 || columns == 0 {
        Err(Error::Empty {
            what: "entries in the matrix",
        })
    } else {
        Ok(())
    }
}

pub fn check_square(matrix: Option<usize>, (rows, columns): (usize, usize)) -> Result<(), Error> {
    if rows == columns {
        Ok(())
    } else {
        Err(Error::NotSquare {
            matrix,
            rows,
            columns,
        })
    }
}

/// Names the first entry, in reading order, that is NaN or infinite.
pub fn check_finite<T: Scalar>(matrix: Option<usize>, a: MatrixRef<'_, T>) -> Result<(), Error> {
    if a.is_finite() {
        return Ok(());
    }
    let mut entries = (0..a.rows()).flat_map(|i| (0..a.columns()).map(move |j| (i, j)));
    Err(Error::NotFinite {
        matrix,
        entry: entries.find(|&(i, j)| !a.get(i, j).is_finite()),
    })
}

/// Names the first stored entry that is NaN or infinite.
pub fn check_stored<T: Scalar>(a: &Sparse<T>) -> Result<(), Error> {
    match a.entries().find(|(_, _, entry)| !entry.is_finite()) {
        Some((row, column, _)) => Err(Error::NotFinite {
            matrix: None,
            entry: Some((row, column)),
        }),
        None => Ok(()),
    }
}

/// Refuses data so near the end of its type's range that the result has overflowed.
pub fn check_result<T: Scalar>(entries: &[T]) -> Result<(), Error> {
    if entries.iter().all(|entry| entry.is_finite()) {
        Ok(())
    } else {
        Err(Error::NotFinite {
            matrix: None,
            entry: None,
        })
    }
}

/// Whether the square `a` is finite and equals its adjoint.
pub fn is_exactly_hermitian<T: Scalar>(a: MatrixRef<'_, T>) -> bool {
    // The whole check is fast only where it passes, and the first column usually tells.
    (0..a.rows()).all(|i| a.get(i, 0) == a.get(0, i).conj())
        && a.check_hermitian(T::Real::ZERO).is_ok()
}

/// Overwrites the n² entries of `part` with the Hermitian part of `a`, which is matrix `index` of
/// the data. Entry (i, j) may differ from its mirror image by `allowed(i, j)`.
pub fn read_hermitian<T: Scalar>(
    index: usize,
    a: MatrixRef<'_, T>,
    part: &mut [T],
    allowed: impl Fn(usize, usize) -> T::Real,
) -> Result<(), Error> {
    let n = a.rows();
    MatrixMut::from_column_major(n, n, part).copy_from(a);
    if is_exactly_hermitian(a) {
        return Ok(());
    }
    for j in 0..n {
        for i in j..n {
            let (entry, mirror) = (part[i + n * j], part[j + n * i].conj());
            let gap = mirror - entry;
            if gap == T::ZERO {
                continue;
            }
            if !(gap.is_finite() && gap.abs() <= allowed(i, j)) {
                check_finite(Some(index), a)?;
                return Err(Error::NotHermitian {
                    matrix: Some(index),
                    entry: Some((i, j)),
                });
            }
            let middle = entry + gap.scale(T::Real::from_f64(0.5));
            (part[i + n * j], part[j + n * i]) = (middle, middle.conj());
        }
    }
    Ok(())
}

/// The index and the weight of each of `count` items whose weight is not zero. They sum to 1.
pub fn normalized_weights<R: Real>(
    count: usize,
    weights: Option<&[R]>,
) -> Result<Vec<(usize, f64)>, Error> {
    let Some(weights) = weights else {
        return Ok((0..count)
            .map(|index| (index, 1.0 / count as f64))
            .collect());
    };
    if weights.len() != count {
        return Err(Error::WeightCount {
            expected: count,
            found: weights.len(),
        });
    }
    let weights = weights.iter().map(|weight| weight.to_f64()).enumerate();
    if let Some((index, value)) = weights.clone().find(|(_, w)| !(0.0..=f64::MAX).contains(w)) {
        return Err(Error::InvalidWeight { index, value });
    }
    let largest = weights
        .clone()
        .fold(0.0, |most: f64, (_, weight)| most.max(weight));
    if largest == 0.0 && count > 0 {
        return Err(Error::ZeroWeights);
    }
    let kept = weights.filter(|&(_, weight)| weight > 0.0);
    let total: f64 = kept.clone().map(|(_, weight)| weight / largest).sum();
    Ok(kept
        .map(|(index, weight)| (index, weight / largest / total))
        .collect())
}
