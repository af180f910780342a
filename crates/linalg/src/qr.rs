//! The QR factorisation, and least squares.

use alloc::{vec, vec::Vec};

use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, Triangular, householder, vector};

/// A = QR for any m×n matrix, by Householder reflections: Q is unitary, and R is upper triangular
/// with a real, nonnegative diagonal.
///
/// Q is kept as k = min(m, n) reflectors, so applying it to a column costs O(mk).
/// Golub and Van Loan (2013), section 5.2.
///
/// # Panics
/// If an argument does not have m rows.
#[derive(Clone, Debug)]
pub struct Qr<T> {
    /// The tails of the reflectors, below the diagonal.
    reflectors: Matrix<T>,
    taus: Vec<T>,
    /// Q = H₁⋯HₖD, where D negates these columns.
    negated: Vec<bool>,
    r: Matrix<T>,
}

impl<T: Scalar> Qr<T> {
    /// Factors `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut qr = Self::with_shape(a.rows(), a.columns());
        qr.compute(a)?;
        Ok(qr)
    }

    /// Room for matrices of up to this shape. It starts as the factorisation of zero, with Q = I.
    pub fn with_shape(rows: usize, columns: usize) -> Self {
        let k = rows.min(columns);
        Self {
            reflectors: Matrix::zeros(rows, columns),
            taus: vec![T::ZERO; k],
            negated: vec![false; k],
            r: Matrix::zeros(k, columns),
        }
    }

    /// Factors `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The factors are then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        let a = a.into();
        let (m, n) = a.shape();
        let k = m.min(n);
        if !a.is_finite() {
            return Err(Error::NotFinite);
        }
        self.reflectors.resize(m, n);
        self.reflectors.copy_from(a);
        self.taus.resize(k, T::ZERO);
        self.negated.resize(k, false);
        self.r.resize(k, n);
        self.r.fill(T::ZERO);
        for j in 0..k {
            let (column, rest) = self
                .reflectors
                .block_mut(j, j, m - j, n - j)
                .split_at_column(1);
            let column = column.into_column(0);
            let (tau, beta) = householder::make(column);
            householder::apply_left(tau.conj(), &column[1..], rest);
            (self.taus[j], self.negated[j]) = (tau, beta < T::Real::ZERO);
            for l in j..n {
                let entry = self.reflectors[(j, l)];
                self.r[(j, l)] = if self.negated[j] { -entry } else { entry };
            }
        }
        if self.r.is_finite() {
            Ok(())
        } else {
            Err(Error::NotFinite)
        }
    }

    /// The k×n factor R, with zeros below its diagonal.
    pub fn r(&self) -> MatrixRef<'_, T> {
        self.r.view()
    }

    /// The thin factor: the first k columns of Q.
    pub fn q(&self) -> Matrix<T> {
        let mut q = Matrix::zeros(self.reflectors.rows(), self.taus.len());
        self.write_q(&mut q);
        q
    }

    /// The full m×m factor Q.
    pub fn full_q(&self) -> Matrix<T> {
        let mut q = Matrix::zeros(self.reflectors.rows(), self.reflectors.rows());
        self.write_q(&mut q);
        q
    }

    /// Writes as many leading columns of Q as `q` has, without allocating.
    pub fn write_q<'a>(&self, q: impl Into<MatrixMut<'a, T>>) {
        let mut q = q.into();
        q.set_identity();
        self.apply_q(q);
    }

    /// B ← QB for the full Q, without forming it or allocating.
    pub fn apply_q<'a>(&self, b: impl Into<MatrixMut<'a, T>>) {
        let mut b = b.into();
        self.negate_rows(&mut b);
        (0..self.taus.len())
            .rev()
            .for_each(|j| self.reflect(j, self.taus[j], &mut b));
    }

    /// B ← QᴴB for the full Q, without forming it or allocating.
    pub fn apply_q_adjoint<'a>(&self, b: impl Into<MatrixMut<'a, T>>) {
        let mut b = b.into();
        (0..self.taus.len()).for_each(|j| self.reflect(j, self.taus[j].conj(), &mut b));
        self.negate_rows(&mut b);
    }

    /// The X that minimises ‖AX − B‖, and for a wide A the solution of least norm.
    ///
    /// # Errors
    /// [`Error::Singular`] if A lacks full rank to working precision; [`Error::NotFinite`].
    pub fn solve<'a>(&self, b: impl Into<MatrixRef<'a, T>>) -> Result<Matrix<T>, Error> {
        let (m, n) = self.reflectors.shape();
        let mut c = b.into().to_matrix();
        self.apply_q_adjoint(&mut c);
        let mut x = Matrix::zeros(n, c.columns());
        let mut top = x.block_mut(0, 0, m.min(n), c.columns());
        top.copy_from(c.block(0, 0, m.min(n), c.columns()));
        if m >= n {
            self.invertible_r()?.solve_left(top);
        } else {
            // With Rᴴ = ZS, the least solution of RX = C is Z S⁻ᴴ C.
            let second = Self::new(self.r.adjoint())?;
            second.invertible_r()?.adjoint().solve_left(top);
            second.apply_q(&mut x);
        }
        if x.is_finite() {
            Ok(x)
        } else {
            Err(Error::NotFinite)
        }
    }

    /// A square R, unless some column of A lies in the span of those before it, to rounding.
    fn invertible_r(&self) -> Result<Triangular<'_, T>, Error> {
        let rounding = T::Real::EPSILON * T::Real::from_usize(self.reflectors.rows());
        let vanishes =
            |&j: &usize| self.r[(j, j)].re() <= rounding * vector::norm(self.r.column(j));
        match (0..self.r.columns()).find(vanishes) {
            Some(pivot) => Err(Error::Singular { pivot }),
            None => Ok(Triangular::upper(&self.r)),
        }
    }

    fn reflect(&self, j: usize, tau: T, b: &mut MatrixMut<'_, T>) {
        let block = b.block_mut(j, 0, b.rows() - j, b.columns());
        householder::apply_left(tau, &self.reflectors.column(j)[j + 1..], block);
    }

    fn negate_rows(&self, b: &mut MatrixMut<'_, T>) {
        assert!(
            b.rows() == self.reflectors.rows(),
            "the numbers of rows differ"
        );
        for i in (0..self.negated.len()).filter(|&i| self.negated[i]) {
            (0..b.columns()).for_each(|j| b[(i, j)] = -b[(i, j)]);
        }
    }
}
