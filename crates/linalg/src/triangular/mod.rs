//! Solves and products with a triangular matrix.

pub(crate) mod blocked;
pub(crate) mod kernel;

use crate::{MatrixMut, MatrixRef, Scalar, compiled, scaling};

/// Whether a triangular matrix or its inverse is applied.
#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Solve,
    Multiply,
}

/// One triangle of a square matrix. The other triangle is never read.
///
/// The solves do not look for a zero on the diagonal: as in a division, it gives infinities or NaNs.
///
/// # Panics
/// Every method panics on shapes that do not match.
#[derive(Clone, Copy, Debug)]
pub struct Triangular<'a, T> {
    matrix: MatrixRef<'a, T>,
    lower: bool,
    unit: bool,
}

impl<'a, T: Scalar> Triangular<'a, T> {
    /// The diagonal of `matrix` and what lies below it.
    #[track_caller]
    pub fn lower(matrix: impl Into<MatrixRef<'a, T>>) -> Self {
        let matrix = matrix.into();
        assert!(
            matrix.rows() == matrix.columns(),
            "a triangular matrix must be square"
        );
        Self {
            matrix,
            lower: true,
            unit: false,
        }
    }

    /// The diagonal of `matrix` and what lies above it.
    #[track_caller]
    pub fn upper(matrix: impl Into<MatrixRef<'a, T>>) -> Self {
        Self {
            lower: false,
            ..Self::lower(matrix)
        }
    }

    /// Takes the diagonal to be ones, whatever is stored there.
    pub fn unit_diagonal(self) -> Self {
        Self { unit: true, ..self }
    }

    /// Tᵀ, without a copy.
    pub fn transpose(self) -> Self {
        Self {
            matrix: self.matrix.transpose(),
            lower: !self.lower,
            ..self
        }
    }

    /// Tᴴ, without a copy.
    pub fn adjoint(self) -> Self {
        Self {
            matrix: self.matrix.conjugate(),
            ..self
        }
        .transpose()
    }

    /// B ← T⁻¹B.
    pub fn solve_left<'b>(self, b: impl Into<MatrixMut<'b, T>>) {
        self.transpose().solve_right(b.into().into_transpose());
    }

    /// B ← BT⁻¹.
    pub fn solve_right<'b>(self, b: impl Into<MatrixMut<'b, T>>) {
        compiled::apply_triangular(self, b.into(), Operation::Solve);
    }

    /// B ← TB.
    pub fn multiply_left<'b>(self, b: impl Into<MatrixMut<'b, T>>) {
        self.transpose().multiply_right(b.into().into_transpose());
    }

    /// B ← BT.
    pub fn multiply_right<'b>(self, b: impl Into<MatrixMut<'b, T>>) {
        compiled::apply_triangular(self, b.into(), Operation::Multiply);
    }

    /// The triangle on `size` entries of the diagonal, from `first`.
    fn diagonal_block(self, first: usize, size: usize) -> Self {
        Self {
            matrix: self.matrix.block(first, first, size, size),
            ..self
        }
    }
}

/// x/d, without squaring d's modulus, which may overflow or underflow.
#[inline]
pub(crate) fn divide<T: Scalar>(x: T, d: T) -> T {
    let over = |x: T, d: T::Real| T::from_parts(x.re() / d, x.im() / d);
    if T::COMPONENTS == 1 || d.im() == T::Real::ZERO {
        return over(x, d.re());
    }
    let size = scaling::size(d);
    over(x, size) / over(d, size)
}
