//! The stages of the decomposition, and the working space between them.

use super::bidiagonal::{Reduction, SPARE_COLUMNS};
use super::{Svd, Vectors, implicit_qr};
use crate::aligned::{aligned, line, padded};
use crate::householder::Reflectors;
use crate::rotations::strip_length;
use crate::{Error, Matrix, MatrixMut, MatrixRef, Scalar, compiled, scaling, vector};

impl<T: Scalar> Svd<T> {
    /// Sizes the working space for a tall or square m×n matrix.
    pub(super) fn make_room(&mut self, m: usize, n: usize) {
        // Once U and V have been formed, the reduction's space holds their strips.
        let length = padded::<T>(m)
            .saturating_mul(SPARE_COLUMNS + n)
            .max(strip_length::<T>(n));
        self.space
            .resize(length.saturating_add(line::<T>()), T::ZERO);
        self.values.resize(n, T::Real::ZERO);
        self.above.resize(n.saturating_sub(1), T::Real::ZERO);
        self.right.resize(n, n);
        self.scalars.resize(3 * n, T::ZERO);
        self.pending.reset(n);
    }

    pub(crate) fn decompose(&mut self, a: MatrixRef<'_, T>, vectors: Vectors) -> Result<(), Error> {
        // A wide matrix is decomposed through its adjoint, which exchanges U and V.
        let wide = a.rows() < a.columns();
        let a = if wide { a.adjoint() } else { a };
        let (m, n) = a.shape();
        self.make_room(m, n);
        self.has_vectors = vectors != Vectors::None;
        let Self {
            u,
            v,
            values,
            above,
            space,
            right,
            scalars,
            pending,
            ..
        } = self;
        let (u, v) = if wide { (v, u) } else { (u, v) };
        match vectors {
            Vectors::None => u.resize(0, n),
            Vectors::Thin => u.resize(m, n),
            Vectors::Full => u.resize(m, m),
        }
        v.resize(n.min(u.rows()), n);
        u.set_identity();
        v.set_identity();
        if n == 0 {
            return Ok(());
        }

        let (rows, columns) = (padded::<T>(m), SPARE_COLUMNS + n);
        let entries = aligned(space, rows * columns);
        entries.fill(T::ZERO);
        let stored = &mut entries[rows * SPARE_COLUMNS..];
        MatrixMut::from_column_major(rows, n, stored)
            .block_mut(0, 0, m, n)
            .copy_from(a);
        let unit = scaling::normalize(stored)?;
        let mut left = MatrixMut::from_column_major(rows, columns, entries);
        let (y, taus) = scalars.split_at_mut(n);
        let (left_taus, right_taus) = taus.split_at_mut(n);
        y.fill(T::ZERO);
        right.fill(T::ZERO);
        compiled::bidiagonalize(Reduction {
            space: left.view_mut(),
            rows: m,
            right,
            scalars: [y, left_taus, right_taus],
            diagonal: values,
            above,
        });
        if self.has_vectors {
            Reflectors::new(left.block(0, SPARE_COLUMNS, m, n), left_taus)
                .apply_to_diagonal(u.view_mut());
            Reflectors::new(right.block(1, 1, n - 1, n - 1), &right_taus[..n - 1])
                .apply_to_diagonal(v.block_mut(1, 1, n - 1, n - 1));
        }

        let strip = aligned(space, strip_length::<T>(n));
        implicit_qr::diagonalize(values, above, pending, &mut |pending| {
            pending.flush([u.view_mut(), v.view_mut()], strip)
        })?;
        sort(values, u, v);
        vector::scale(values, unit);
        scaling::check_finite(&values[..1])
    }
}

/// Makes the values nonnegative and descending, and moves their vectors with them.
fn sort<T: Scalar>(values: &mut [T::Real], u: &mut Matrix<T>, v: &mut Matrix<T>) {
    for (j, value) in values.iter_mut().enumerate() {
        if *value < T::Real::ZERO {
            vector::scale(v.column_mut(j), -T::Real::ONE);
        }
        *value = value.abs();
    }
    for j in 0..values.len() {
        let most = (j..values.len()).fold(j, |m, k| if values[k] > values[m] { k } else { m });
        if most != j {
            values.swap(j, most);
            for vectors in [&mut *u, &mut *v] {
                let (left, right) = vectors.view_mut().split_at_column(most);
                left.into_column(j).swap_with_slice(right.into_column(0));
            }
        }
    }
}
