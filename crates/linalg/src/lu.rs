//! The LU factorisation.

use alloc::vec::Vec;

use crate::scaling::{check_finite, size};
use crate::triangular::divide;
use crate::tuning::LU_PANEL;
use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, Triangular, compiled, vector};

/// PA = LU for a square A, by Gaussian elimination with partial pivoting: P is a permutation, L is
/// lower triangular with a unit diagonal, and U is upper triangular.
///
/// The recursive form of Toledo (1997), which does most of its work in matrix products.
///
/// # Panics
/// If A is not square, or a right-hand side has the wrong number of rows.
#[derive(Clone, Debug)]
pub struct Lu<T> {
    factors: Matrix<T>,
    /// Step k exchanged rows k and `swaps[k]`.
    swaps: Vec<usize>,
    work: Matrix<T>,
}

impl<T: Scalar> Lu<T> {
    /// Factors `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`], or [`Error::Singular`] if a pivot is zero or no more than the rounding
    /// error of the sum that formed it.
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let a = a.into();
        let mut lu = Self::with_size(a.rows());
        lu.compute(a)?;
        Ok(lu)
    }

    /// Room for matrices of up to `size` rows. It starts as the factorisation of the identity.
    pub fn with_size(size: usize) -> Self {
        let half = if size > LU_PANEL { size.div_ceil(2) } else { 0 };
        Self {
            factors: Matrix::identity(size, size),
            swaps: (0..size).collect(),
            work: Matrix::zeros(half, half),
        }
    }

    /// Factors `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). After [`Error::Singular`] the factors and the determinant are
    /// still right, but solves are meaningless.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::lu(self, a.into())
    }

    /// L.
    pub fn l(&self) -> Matrix<T> {
        let n = self.swaps.len();
        let unit = |i, j| if i == j { T::ONE } else { T::ZERO };
        Matrix::from_fn(n, n, |i, j| {
            if i > j {
                self.factors[(i, j)]
            } else {
                unit(i, j)
            }
        })
    }

    /// U.
    pub fn u(&self) -> Matrix<T> {
        let n = self.swaps.len();
        Matrix::from_fn(n, n, |i, j| {
            if i <= j {
                self.factors[(i, j)]
            } else {
                T::ZERO
            }
        })
    }

    /// P: row i of LU is row `permutation()[i]` of A.
    pub fn permutation(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.swaps.len()).collect();
        (self.swaps.iter().enumerate()).for_each(|(k, &other)| rows.swap(k, other));
        rows
    }

    /// A⁻¹B.
    ///
    /// # Errors
    /// [`Error::NotFinite`] if B or the result is not finite.
    pub fn solve<'a>(&self, b: impl Into<MatrixRef<'a, T>>) -> Result<Matrix<T>, Error> {
        let mut x = b.into().to_matrix();
        self.solve_in_place(&mut x);
        check_finite(x.as_slice()).map(|()| x)
    }

    /// B ← A⁻¹B, without allocating and without a check that the result is finite.
    pub fn solve_in_place<'a>(&self, b: impl Into<MatrixMut<'a, T>>) {
        let mut b = b.into();
        assert!(b.rows() == self.swaps.len(), "the numbers of rows differ");
        swap_rows(b.view_mut(), &self.swaps);
        Triangular::lower(&self.factors)
            .unit_diagonal()
            .solve_left(&mut b);
        Triangular::upper(&self.factors).solve_left(b);
    }

    /// A⁻¹.
    ///
    /// # Errors
    /// [`Error::NotFinite`] if it overflows.
    pub fn inverse(&self) -> Result<Matrix<T>, Error> {
        self.solve(&Matrix::identity(self.swaps.len(), self.swaps.len()))
    }

    /// Writes A⁻¹, without allocating and without a check that it is finite.
    pub fn write_inverse<'a>(&self, inverse: impl Into<MatrixMut<'a, T>>) {
        let mut inverse = inverse.into();
        inverse.set_identity();
        self.solve_in_place(inverse);
    }

    /// The pair (s, l) with det A = s·eˡ and |s| = 1. It neither overflows nor underflows.
    /// A zero pivot gives (0, −∞).
    pub fn log_determinant(&self) -> (T, T::Real) {
        let (mut sign, mut logarithm) = (T::ONE, T::Real::ZERO);
        for (k, &other) in self.swaps.iter().enumerate() {
            let pivot = self.factors[(k, k)];
            if pivot == T::ZERO {
                return (T::ZERO, -T::Real::INFINITY);
            }
            // The modulus of a complex pivot can overflow, so its larger part is taken out first.
            let rest = divide(pivot, T::from_real(size(pivot)));
            let phase = divide(rest, T::from_real(rest.abs()));
            sign *= if other == k { phase } else { -phase };
            logarithm += size(pivot).ln() + rest.abs().ln();
        }
        (divide(sign, T::from_real(sign.abs())), logarithm)
    }

    pub(crate) fn decompose(&mut self, a: MatrixRef<'_, T>) -> Result<(), Error> {
        let n = a.rows();
        assert!(n == a.columns(), "the matrix is not square");
        self.factors.resize(n, n);
        self.factors.copy_from(a);
        self.swaps.clear();
        self.swaps.extend(0..n);
        check_finite(self.factors.as_slice())?;
        eliminate(self.factors.view_mut(), &mut self.swaps, &mut self.work);
        check_finite(self.factors.as_slice())?;

        // The pivot uⱼⱼ is aⱼⱼ − Σ lⱼₖuₖⱼ.
        let f = &self.factors;
        let vanishes = |&j: &usize| {
            let terms = (0..j).map(|k| T::Real::EPSILON * size(f[(j, k)] * f[(k, j)]));
            size(f[(j, j)]) <= terms.sum()
        };
        (0..n)
            .find(vanishes)
            .map_or(Ok(()), |pivot| Err(Error::Singular { pivot }))
    }
}

/// Factors a tall or square block in place, by halves.
fn eliminate<T: Scalar>(mut a: MatrixMut<'_, T>, swaps: &mut [usize], work: &mut Matrix<T>) {
    let (m, n) = a.shape();
    if n <= LU_PANEL {
        return eliminate_panel(a, swaps);
    }
    let half = n / 2;
    let (mut left, mut right) = a.view_mut().split_at_column(half);
    let (first, second) = swaps.split_at_mut(half);
    eliminate(left.view_mut(), first, work);
    swap_rows(right.view_mut(), first);

    let mut top = right.block_mut(0, 0, half, n - half);
    let l = Triangular::lower(left.block(0, 0, half, half)).unit_diagonal();
    l.solve_left(&mut top);
    work.resize(half, n - half);
    work.copy_from(&top);
    let below = left.into_block(half, 0, m - half, half);
    let mut rest = right.into_block(half, 0, m - half, n - half);
    rest.add_product(-T::Real::ONE, &below, &*work);

    eliminate(rest, second, work);
    swap_rows(below, second);
    second.iter_mut().for_each(|row| *row += half);
}

/// Golub and Van Loan (2013), Algorithm 3.4.1.
fn eliminate_panel<T: Scalar>(mut a: MatrixMut<'_, T>, swaps: &mut [usize]) {
    let (m, n) = a.shape();
    for (k, swap) in swaps.iter_mut().enumerate() {
        let column = a.column(k);
        let larger = |best: usize, i: usize| {
            if size(column[i]) > size(column[best]) {
                i
            } else {
                best
            }
        };
        *swap = (k..m).fold(k, larger);
        (0..n).for_each(|j| a.column_mut(j).swap(k, *swap));
        let pivot = a[(k, k)];
        if pivot == T::ZERO {
            continue;
        }
        let (done, mut rest) = a.view_mut().split_at_column(k + 1);
        let multipliers = &mut done.into_column(k)[k + 1..];
        multipliers.iter_mut().for_each(|x| *x = divide(*x, pivot));
        for j in 0..rest.columns() {
            let (above, below) = rest.column_mut(j).split_at_mut(k + 1);
            vector::add_multiple(below, -above[k], multipliers);
        }
    }
}

fn swap_rows<T: Scalar>(mut a: MatrixMut<'_, T>, swaps: &[usize]) {
    for j in 0..a.columns() {
        for (k, &other) in swaps.iter().enumerate() {
            (a[(k, j)], a[(other, j)]) = (a[(other, j)], a[(k, j)]);
        }
    }
}
