//! One coefficient of a Sylvester equation, in Schur form.

use alloc::vec::Vec;

use crate::{Complex, Error, HermitianEigen, Matrix, MatrixRef, Scalar, Schur};

/// Working space for either route to a Schur form.
#[derive(Clone, Debug)]
pub struct Reducer<T: Scalar> {
    schur: Schur<T>,
    eigen: HermitianEigen<T>,
}

impl<T: Scalar> Reducer<T> {
    pub fn with_size(size: usize) -> Self {
        Self {
            schur: Schur::with_size(size),
            eigen: HermitianEigen::with_size(size),
        }
    }
}

/// The matrix QTQᴴ, with its eigenvalues.
#[derive(Clone, Debug)]
pub struct Side<T: Scalar> {
    pub q: Matrix<T>,
    pub t: Matrix<T>,
    pub values: Vec<Complex<T::Real>>,
}

impl<T: Scalar> Side<T> {
    /// The identity matrix.
    pub fn with_size(size: usize) -> Self {
        Self {
            q: Matrix::identity(size, size),
            t: Matrix::identity(size, size),
            values: alloc::vec![Complex::new(T::Real::ONE, T::Real::ZERO); size],
        }
    }

    pub fn set(
        &mut self,
        a: MatrixRef<'_, T>,
        hermitian: bool,
        Reducer { schur, eigen }: &mut Reducer<T>,
    ) -> Result<(), Error> {
        if hermitian {
            eigen.compute(a)?;
            self.q.clone_from(eigen.vectors());
            self.t.resize(a.rows(), a.rows());
            self.t.fill(T::ZERO);
            self.values.clear();
            for (i, &value) in eigen.values().iter().enumerate() {
                self.t[(i, i)] = T::from_real(value);
                self.values.push(Complex::new(value, T::Real::ZERO));
            }
        } else {
            schur.compute(a)?;
            self.q.clone_from(schur.q());
            self.t.clone_from(schur.t());
            self.values.clear();
            self.values.extend(schur.values());
        }
        Ok(())
    }

    /// Reversing the order of the Schur vectors makes Tᴴ upper triangular again.
    pub fn set_adjoint_of(&mut self, other: &Self) {
        let n = other.values.len();
        self.q.resize(n, n);
        self.t.resize(n, n);
        self.values.clear();
        for (j, mirror) in (0..n).rev().enumerate() {
            self.q.column_mut(j).copy_from_slice(other.q.column(mirror));
            (0..n).for_each(|i| self.t[(i, j)] = other.t[(mirror, n - 1 - i)].conj());
            let value = other.values[mirror];
            self.values.push(Complex::new(value.re, -value.im));
        }
    }
}
