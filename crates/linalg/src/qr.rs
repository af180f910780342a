//! The QR factorisation, and least squares.

use alloc::{vec, vec::Vec};

use crate::householder::{self, Reflectors};
use crate::tuning::UNBLOCKED_COLUMNS;
use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, Triangular, compiled, vector};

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
    /// The vectors of the reflectors, in the first k columns.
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
        compiled::qr(self, a.into())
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
        self.assert_rows(q.rows());
        q.set_identity();
        for j in (0..self.negated.len().min(q.columns())).filter(|&j| self.negated[j]) {
            q[(j, j)] = -T::ONE;
        }
        self.reflectors().apply_to_diagonal(q);
    }

    /// B ← QB for the full Q, without forming it or allocating.
    pub fn apply_q<'a>(&self, b: impl Into<MatrixMut<'a, T>>) {
        let mut b = b.into();
        self.negate_rows(&mut b);
        self.reflectors().apply(b);
    }

    /// B ← QᴴB for the full Q, without forming it or allocating.
    pub fn apply_q_adjoint<'a>(&self, b: impl Into<MatrixMut<'a, T>>) {
        let mut b = b.into();
        self.assert_rows(b.rows());
        self.reflectors().apply_adjoint(b.view_mut());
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

    fn reflectors(&self) -> Reflectors<'_, T> {
        Reflectors::new(self.reflectors.view(), &self.taus)
    }

    fn assert_rows(&self, rows: usize) {
        assert!(rows == self.reflectors.rows(), "the numbers of rows differ");
    }

    /// B ← DB.
    fn negate_rows(&self, b: &mut MatrixMut<'_, T>) {
        self.assert_rows(b.rows());
        for (i, &negated) in self.negated.iter().enumerate() {
            let sign = T::Real::from_f64(if negated { -1.0 } else { 1.0 });
            (0..b.columns()).for_each(|j| b[(i, j)] = b[(i, j)].scale(sign));
        }
    }
}

pub(crate) fn compute<T: Scalar>(qr: &mut Qr<T>, a: MatrixRef<'_, T>) -> Result<(), Error> {
    let Qr {
        reflectors,
        taus,
        negated,
        r,
    } = qr;
    let (m, n) = a.shape();
    let k = m.min(n);
    reflectors.resize(m, n);
    reflectors.copy_from(a);
    taus.resize(k, T::ZERO);
    negated.resize(k, false);
    r.resize(k, n);
    if !a.is_finite() {
        return Err(Error::NotFinite);
    }
    let (mut square, mut beyond) = reflectors.view_mut().split_at_column(k);
    factor_columns(square.view_mut(), 0, taus, r);
    if n > k {
        Reflectors::new(square.view(), taus).apply_adjoint(beyond.view_mut());
        r.block_mut(0, k, k, n - k).copy_from(&beyond);
    }
    for (i, negated) in negated.iter_mut().enumerate() {
        *negated = r[(i, i)].re() < T::Real::ZERO;
    }
    for j in 0..n {
        for (entry, &negated) in r.column_mut(j).iter_mut().zip(&*negated).take(j + 1) {
            *entry = if negated { -*entry } else { *entry };
        }
    }
    if r.is_finite() {
        Ok(())
    } else {
        Err(Error::NotFinite)
    }
}

/// Turns whole columns, from column `first`, into the vectors of reflectors, and moves what was on
/// and above the diagonal to R. Splitting the columns leaves most of the work to products:
/// Elmroth and Gustavson (2000).
fn factor_columns<T: Scalar>(
    mut a: MatrixMut<'_, T>,
    first: usize,
    taus: &mut [T],
    r: &mut Matrix<T>,
) {
    let (rows, columns) = (a.rows() - first, a.columns());
    if householder::is_small(rows, columns) {
        panel(a.block_mut(first, 0, rows, columns), &mut taus[first..]);
        for j in 0..columns {
            let (vector, diagonal) = (a.column_mut(j), first + j);
            for (i, (entry, x)) in r.column_mut(diagonal).iter_mut().zip(vector).enumerate() {
                *entry = T::ZERO;
                if i <= diagonal {
                    *entry = core::mem::replace(x, if i == diagonal { T::ONE } else { T::ZERO });
                }
            }
        }
        return;
    }
    let half = (columns / 2).next_multiple_of(UNBLOCKED_COLUMNS);
    let (mut left, mut right) = a.split_at_column(half);
    factor_columns(left.view_mut(), first, taus, r);
    let done = Reflectors::new(left.block(first, 0, rows, half), &taus[first..first + half]);
    done.apply_adjoint(right.block_mut(first, 0, rows, columns - half));
    factor_columns(right, first + half, taus, r);
}

/// Golub and Van Loan (2013), Algorithm 5.2.1, for a matrix that is not wide.
fn panel<T: Scalar>(mut a: MatrixMut<'_, T>, taus: &mut [T]) {
    let (m, n) = a.shape();
    for (j, tau) in taus[..n].iter_mut().enumerate() {
        let (column, rest) = a.block_mut(j, j, m - j, n - j).split_at_column(1);
        let column = column.into_column(0);
        *tau = householder::make(column).0;
        householder::apply_left(tau.conj(), &column[1..], rest);
    }
}
