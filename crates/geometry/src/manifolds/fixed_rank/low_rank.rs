//! A matrix that is kept in factors.

use alloc::{vec, vec::Vec};

use tangentia_linalg::{Matrix, Scalar};

use crate::Error;
use crate::checks::check_matrix;
use crate::manifolds::hermitian::weigh;

/// The m×n matrix U diag(σ) Vᴴ, kept as U (m×r), the r real numbers σ, and V (n×r).
///
/// In a point that [`FixedRank`](crate::FixedRank) returns, these are a singular value
/// decomposition: U and V have orthonormal columns, and σ is positive and descends. In a velocity,
/// and in what users hand in, they may be any factors.
#[derive(Debug, PartialEq)]
pub struct LowRank<T: Scalar> {
    /// U and V.
    pub(super) factors: [Matrix<T>; 2],
    pub(super) values: Vec<T::Real>,
}

impl<T: Scalar> LowRank<T> {
    /// The matrix `left` · diag(`values`) · `right`ᴴ.
    ///
    /// # Errors
    ///
    /// A factor does not have one column for each value, or a number is not finite.
    pub fn new(left: Matrix<T>, values: Vec<T::Real>, right: Matrix<T>) -> Result<Self, Error> {
        for factor in [&left, &right] {
            check_matrix(factor, (factor.rows(), values.len()))?;
        }
        if !values.iter().all(|value| value.is_finite()) {
            return Err(Error::NotFinite);
        }
        let factors = [left, right];
        Ok(Self { factors, values })
    }

    /// The matrix `left` · `right`ᴴ.
    ///
    /// # Errors
    ///
    /// The factors differ in their number of columns, or an entry is not finite.
    pub fn from_factors(left: Matrix<T>, right: Matrix<T>) -> Result<Self, Error> {
        let ones = vec![T::Real::ONE; left.columns()];
        Self::new(left, ones, right)
    }

    pub(super) fn zeros(sizes: [usize; 2], width: usize) -> Self {
        Self {
            factors: sizes.map(|size| Matrix::zeros(size, width)),
            values: vec![T::Real::ONE; width],
        }
    }

    /// U.
    pub fn left(&self) -> &Matrix<T> {
        &self.factors[0]
    }

    /// σ.
    pub fn values(&self) -> &[T::Real] {
        &self.values
    }

    /// V.
    pub fn right(&self) -> &Matrix<T> {
        &self.factors[1]
    }

    /// The numbers of rows and of columns of the matrix.
    pub fn shape(&self) -> (usize, usize) {
        (self.left().rows(), self.right().rows())
    }

    /// One entry of the matrix, in O(r) operations.
    ///
    /// # Panics
    ///
    /// If an index is out of range.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> T {
        let [u, v] = &self.factors;
        let term = |(l, &value)| u[(row, l)].scale(value) * v[(column, l)].conj();
        self.values.iter().enumerate().map(term).sum()
    }

    /// Forms all m×n entries.
    pub fn to_matrix(&self) -> Matrix<T> {
        let mut scaled = self.left().clone();
        weigh(&mut scaled, |_, j| self.values[j]);
        &scaled * self.right().adjoint()
    }
}

impl<T: Scalar> Clone for LowRank<T> {
    fn clone(&self) -> Self {
        Self {
            factors: self.factors.clone(),
            values: self.values.clone(),
        }
    }

    /// Reuses the storage of `self`.
    fn clone_from(&mut self, source: &Self) {
        self.factors.clone_from_slice(&source.factors);
        self.values.clone_from(&source.values);
    }
}
