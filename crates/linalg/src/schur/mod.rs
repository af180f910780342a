//! The Schur form, and the eigenvalues of a general matrix.

mod block;
mod iteration;
mod sweep;

use alloc::{vec, vec::Vec};
use core::iter;

use crate::{Complex, Error, Hessenberg, Matrix, MatrixRef, Real, Scalar, compiled, scaling};

/// A = QTQᴴ for a square A, where Q is unitary and T is upper triangular.
///
/// For a real A both factors are real, and each pair of eigenvalues a ± i√(−bc) is a diagonal block
/// [a, b; c, a] of T with bc < 0. All other entries below the diagonal are exactly zero.
///
/// The implicit QR iteration of Francis (1961) on the [`Hessenberg`] form. A is not balanced first.
///
/// # Panics
/// If A is not square.
#[derive(Clone, Debug)]
pub struct Schur<T: Scalar> {
    /// Its H becomes T.
    form: Hessenberg<T>,
    values: Vec<Complex<T::Real>>,
    has_factors: bool,
}

impl<T: Scalar> Schur<T> {
    /// Decomposes `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut schur = Self::with_size(a.rows());
        schur.compute(a)?;
        Ok(schur)
    }

    /// Room for matrices of up to `size` rows. It starts as the decomposition of zero.
    pub fn with_size(size: usize) -> Self {
        Self {
            form: Hessenberg::with_size(size),
            values: vec![Complex::default(); size],
            has_factors: true,
        }
    }

    /// Decomposes `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The values and factors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::schur(self, a.into(), true)
    }

    /// Like [`compute`](Self::compute), but finds the eigenvalues alone, which is faster.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn compute_values<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::schur(self, a.into(), false)
    }

    /// The eigenvalues, in the order of T's diagonal. In a real matrix's conjugate pair, the one
    /// with the positive imaginary part comes first.
    pub fn values(&self) -> &[Complex<T::Real>] {
        &self.values
    }

    /// Q.
    ///
    /// # Panics
    /// After [`compute_values`](Self::compute_values).
    pub fn q(&self) -> &Matrix<T> {
        assert!(self.has_factors, "only the eigenvalues were computed");
        &self.form.q
    }

    /// T.
    ///
    /// # Panics
    /// After [`compute_values`](Self::compute_values).
    pub fn t(&self) -> &Matrix<T> {
        assert!(self.has_factors, "only the eigenvalues were computed");
        &self.form.h
    }

    pub(crate) fn decompose(
        &mut self,
        a: MatrixRef<'_, T>,
        with_factors: bool,
    ) -> Result<(), Error> {
        let unit = self.form.reduce(a, with_factors)?;
        self.has_factors = with_factors;
        let (t, q) = (&mut self.form.h, &mut self.form.q);
        iteration::triangularize(t, q, &mut self.form.scalars)?;
        t.scale(unit);
        scaling::check_finite(t.as_slice())?;
        // Scaling back may flush one corner of a block to zero.
        (1..t.rows()).for_each(|i| block::repair(t, q, i - 1));
        self.values.clear();
        self.values.extend(eigenvalues(t.view()));
        Ok(())
    }
}

impl<T: Scalar> Matrix<T> {
    /// The eigenvalues of a square matrix, in no particular order: see [`Schur`].
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NoConvergence`].
    pub fn eigenvalues(&self) -> Result<Vec<Complex<T::Real>>, Error> {
        let mut schur = Schur::with_size(0);
        schur.compute_values(self)?;
        Ok(schur.values)
    }
}

/// The first row and the size, 1 or 2, of each diagonal block of a Schur factor.
pub(crate) fn blocks<T: Scalar>(t: MatrixRef<'_, T>) -> impl Iterator<Item = (usize, usize)> {
    let block = move |i: usize| {
        let pair = i + 1 < t.rows() && t.get(i + 1, i) != T::ZERO;
        (i < t.rows()).then_some((i, 1 + usize::from(pair)))
    };
    iter::successors(block(0), move |&(i, size)| block(i + size))
}

/// The eigenvalues of a Schur factor.
fn eigenvalues<T: Scalar>(t: MatrixRef<'_, T>) -> impl Iterator<Item = Complex<T::Real>> {
    blocks(t).flat_map(move |(i, size)| {
        let (re, mut im) = (t.get(i, i).re(), t.get(i, i).im());
        if size == 2 {
            im = t.get(i, i + 1).abs().sqrt() * t.get(i + 1, i).abs().sqrt();
        }
        [Complex::new(re, im), Complex::new(re, -im)]
            .into_iter()
            .take(size)
    })
}
