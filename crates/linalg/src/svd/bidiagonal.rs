//! Householder bidiagonalisation. Golub and Van Loan (2013), Algorithm 5.4.2.

use alloc::{vec, vec::Vec};

use crate::{Error, Matrix, MatrixMut, MatrixRef, Scalar, householder, reflector_product, scaling};

/// A = unit·QBPᴴ for a tall or square A, where B is real and upper bidiagonal.
#[derive(Clone, Debug)]
pub struct Bidiagonal<T: Scalar> {
    pub diagonal: Vec<T::Real>,
    /// The superdiagonal, and a zero after it.
    pub above: Vec<T::Real>,
    /// The reflectors of Q, below the diagonal.
    left: Matrix<T>,
    /// The reflectors of P, below the subdiagonal.
    right: Matrix<T>,
    /// The τ of Q's reflectors, then of P's, then working space.
    scalars: Vec<T>,
}

impl<T: Scalar> Bidiagonal<T> {
    pub fn with_shape(m: usize, n: usize) -> Self {
        Self {
            diagonal: vec![T::Real::ZERO; n],
            above: vec![T::Real::ZERO; n],
            left: Matrix::zeros(m, n),
            right: Matrix::zeros(n, n),
            scalars: vec![T::ZERO; 2 * n + m],
        }
    }

    /// Reduces `a`, and returns the unit.
    pub fn compute(&mut self, a: MatrixRef<'_, T>) -> Result<T::Real, Error> {
        let (m, n) = a.shape();
        let unit = scaling::load(&mut self.left, a)?;
        self.diagonal.resize(n, T::Real::ZERO);
        self.above.resize(n, T::Real::ZERO);
        self.right.resize(n, n);
        self.scalars.resize(2 * n + m, T::ZERO);
        let (taus, work) = self.scalars.split_at_mut(2 * n);
        for k in 0..n {
            let (column, mut rest) = self.left.block_mut(k, k, m - k, n - k).split_at_column(1);
            let column = column.into_column(0);
            (taus[k], self.diagonal[k]) = householder::make(column);
            self.above[k] = T::Real::ZERO;
            if k + 1 < n {
                householder::apply_left(taus[k].conj(), &column[1..], rest.view_mut());
                let row = &mut self.right.column_mut(k)[k + 1..];
                for (j, entry) in row.iter_mut().enumerate() {
                    *entry = rest[(0, j)].conj();
                }
                (taus[n + k], self.above[k]) = householder::make(row);
                let below = rest.into_block(1, 0, m - k - 1, n - k - 1);
                householder::apply_right(taus[n + k], &row[1..], below, work);
            }
        }
        Ok(unit)
    }

    /// Writes the leading columns of Q, and P.
    pub fn write_factors(&self, q: MatrixMut<'_, T>, p: MatrixMut<'_, T>) {
        let n = self.diagonal.len();
        let (left, right) = self.scalars.split_at(n);
        reflector_product::form(self.left.view(), left, 0, q);
        reflector_product::form(self.right.view(), &right[..n.saturating_sub(1)], 1, p);
    }
}
