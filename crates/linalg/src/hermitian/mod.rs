//! The eigendecomposition of a Hermitian matrix.

mod functions;
mod implicit_qr;

use alloc::{vec, vec::Vec};

use crate::{Error, Matrix, MatrixRef, Real, Scalar, householder, vector};

/// A = UΛUᴴ for a Hermitian A, where U is unitary and Λ is real and ascending.
///
/// The lower triangle of A defines it.
///
/// # Panics
/// If A is not square.
#[derive(Clone, Debug)]
pub struct HermitianEigen<T: Scalar> {
    values: Vec<T::Real>,
    vectors: Matrix<T>,
    has_vectors: bool,
    work: Matrix<T>,
    off_diagonal: Vec<T::Real>,
    taus: Vec<T>,
    column: Vec<T>,
    order: Vec<usize>,
}

impl<T: Scalar> HermitianEigen<T> {
    /// Decomposes `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut eigen = Self::with_size(a.rows());
        eigen.compute(a)?;
        Ok(eigen)
    }

    /// Room for matrices of up to `size` rows. It starts as the decomposition of zero.
    pub fn with_size(size: usize) -> Self {
        Self {
            values: vec![T::Real::ZERO; size],
            vectors: Matrix::identity(size, size),
            has_vectors: true,
            work: Matrix::zeros(size, size),
            off_diagonal: vec![T::Real::ZERO; size],
            taus: vec![T::ZERO; size],
            column: vec![T::ZERO; size],
            order: vec![0; size],
        }
    }

    /// Decomposes `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The values and vectors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        self.decompose(a.into(), true)
    }

    /// Like [`compute`](Self::compute), but finds the eigenvalues alone, which is faster.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn compute_values<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        self.decompose(a.into(), false)
    }

    /// The eigenvalues, in ascending order.
    pub fn values(&self) -> &[T::Real] {
        &self.values
    }

    /// U, whose columns are the eigenvectors in the order of the values.
    ///
    /// # Panics
    /// After [`compute_values`](Self::compute_values).
    pub fn vectors(&self) -> &Matrix<T> {
        assert!(self.has_vectors, "only the eigenvalues were computed");
        &self.vectors
    }

    fn decompose(&mut self, a: MatrixRef<'_, T>, with_vectors: bool) -> Result<(), Error> {
        let n = a.rows();
        assert!(n == a.columns(), "the matrix is not square");
        if !a.is_finite() {
            return Err(Error::NotFinite);
        }
        let Self {
            values,
            vectors,
            work,
            off_diagonal,
            taus,
            column,
            order,
            ..
        } = self;
        self.has_vectors = with_vectors;
        values.resize(n, T::Real::ZERO);
        off_diagonal.resize(n, T::Real::ZERO);
        taus.resize(n, T::ZERO);
        column.resize(n, T::ZERO);
        work.resize(n, n);
        vectors.resize(n, n);
        order.clear();
        order.extend(0..n);
        let key = |i: usize| a.get(i, i).re().abs().to_f64();
        order.sort_unstable_by(|&i, &j| key(j).total_cmp(&key(i)).then(i.cmp(&j)));
        let largest = a
            .entries()
            .fold(T::Real::ZERO, |m, x| m.max(x.re().abs()).max(x.im().abs()));
        let exponent = libm::frexp(largest.max(T::Real::MIN_POSITIVE).to_f64()).1;
        let unit = T::Real::from_f64(libm::ldexp(1.0, exponent - 1));
        for j in 0..n {
            for i in 0..n {
                let (p, q) = (order[i], order[j]);
                let entry = if p >= q {
                    a.get(p, q)
                } else {
                    a.get(q, p).conj()
                };
                let entry = if p == q {
                    T::from_real(entry.re())
                } else {
                    entry
                };
                work[(i, j)] = entry.scale(T::Real::ONE / unit);
            }
        }
        for j in 0..n {
            values[j] = work[(j, j)].re();
            if j + 1 < n {
                let (v, mut rest) = work
                    .block_mut(j + 1, j, n - j - 1, n - j)
                    .split_at_column(1);
                let v = v.into_column(0);
                (taus[j], off_diagonal[j]) = householder::make(v);
                v[0] = T::ONE;
                let w = &mut column[..v.len()];
                (0..v.len()).for_each(|i| w[i] = taus[j] * vector::inner(rest.column(i), v));
                let half = (taus[j] * vector::inner(w, v)).scale(T::Real::from_f64(-0.5));
                vector::add_multiple(w, half, v);
                for k in 0..v.len() {
                    for (i, entry) in rest.column_mut(k).iter_mut().enumerate() {
                        *entry -= v[i] * w[k].conj() + w[i] * v[k].conj();
                    }
                }
            }
        }
        let rows = if with_vectors { n } else { 0 };
        vectors.set_identity();
        for j in (1..rows).rev() {
            let tail = &work.column(j - 1)[j + 1..];
            householder::apply_left(taus[j - 1], tail, vectors.block_mut(j, j, n - j, n - j));
        }
        implicit_qr::diagonalize(values, off_diagonal, vectors.block_mut(0, 0, rows, n))?;
        for j in 0..n {
            let least = (j..n).fold(j, |m, k| if values[k] < values[m] { k } else { m });
            values.swap(j, least);
            (0..rows).for_each(|i| vectors.as_mut_slice().swap(j * n + i, least * n + i));
        }
        for j in 0..rows {
            column.copy_from_slice(vectors.column(j));
            (0..n).for_each(|i| vectors[(order[i], j)] = column[i]);
        }
        vector::scale(values, unit);
        if values.iter().all(|x| x.is_finite()) {
            Ok(())
        } else {
            Err(Error::NotFinite)
        }
    }
}
