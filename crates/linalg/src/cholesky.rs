//! The Cholesky factorisation.

use core::array;

use crate::product::{self, Update};
use crate::scaling::check_finite;
use crate::simd::{Factor, Grid, OneLane, Vector, is_tiny};
use crate::tuning::CHOLESKY_COLUMNS;
use crate::{Error, Matrix, MatrixMut, MatrixRef, Real, Scalar, Triangular, compiled};

/// A = LLᴴ for a Hermitian positive definite A, where L is lower triangular with a positive diagonal.
///
/// The lower triangle of A defines it. Golub and Van Loan (2013), section 4.2.
///
/// # Panics
/// If A is not square, or a right-hand side has the wrong number of rows.
#[derive(Clone, Debug)]
pub struct Cholesky<T> {
    factor: Matrix<T>,
}

impl<T: Scalar> Cholesky<T> {
    /// Factors `a`.
    ///
    /// # Errors
    /// [`Error::NotFinite`] or [`Error::NotPositiveDefinite`].
    pub fn new<'a>(a: impl Into<MatrixRef<'a, T>>) -> Result<Self, Error> {
        let mut cholesky = Self {
            factor: Matrix::default(),
        };
        cholesky.compute(a)?;
        Ok(cholesky)
    }

    /// Room for matrices of up to `size` rows. It starts as the factorisation of the identity.
    pub fn with_size(size: usize) -> Self {
        Self {
            factor: Matrix::identity(size, size),
        }
    }

    /// Factors `a`, and allocates only if it is larger than there is room for.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The factor is then unspecified.
    pub fn compute<'a>(&mut self, a: impl Into<MatrixRef<'a, T>>) -> Result<(), Error> {
        compiled::cholesky(self, a.into())
    }

    /// L, with zeros above its diagonal.
    pub fn factor(&self) -> &Matrix<T> {
        &self.factor
    }

    /// L, ready for solves and products.
    pub fn lower(&self) -> Triangular<'_, T> {
        Triangular::lower(&self.factor)
    }

    /// A⁻¹B.
    ///
    /// # Errors
    /// [`Error::NotFinite`] if B or the solution is not finite.
    pub fn solve<'a>(&self, b: impl Into<MatrixRef<'a, T>>) -> Result<Matrix<T>, Error> {
        let mut x = b.into().to_matrix();
        self.solve_in_place(&mut x);
        check_finite(x.as_slice()).map(|()| x)
    }

    /// B ← A⁻¹B, without allocating and without a check that the result is finite.
    pub fn solve_in_place<'a>(&self, b: impl Into<MatrixMut<'a, T>>) {
        let mut b = b.into();
        self.lower().solve_left(&mut b);
        self.lower().adjoint().solve_left(b);
    }

    /// A⁻¹, which is exactly Hermitian.
    ///
    /// # Errors
    /// [`Error::NotFinite`] if it overflows.
    pub fn inverse(&self) -> Result<Matrix<T>, Error> {
        let mut inverse = self.factor.clone();
        self.write_inverse(&mut inverse);
        check_finite(inverse.as_slice()).map(|()| inverse)
    }

    /// Writes A⁻¹, which is exactly Hermitian, without allocating and without a check that it is finite.
    pub fn write_inverse<'a>(&self, inverse: impl Into<MatrixMut<'a, T>>) {
        let mut inverse = inverse.into();
        inverse.set_identity();
        self.lower().solve_right(&mut inverse);
        self.lower().adjoint().solve_left(&mut inverse);
        inverse.make_hermitian();
    }

    /// ln det A = 2 Σ ln lᵢᵢ.
    pub fn log_determinant(&self) -> T::Real {
        let diagonal = (0..self.factor.rows()).map(|i| self.factor[(i, i)].re());
        let half = diagonal.fold(T::Real::ZERO, |sum, l| sum + l.ln());
        half + half
    }
}

pub(crate) fn compute<T: Scalar>(
    cholesky: &mut Cholesky<T>,
    a: MatrixRef<'_, T>,
) -> Result<(), Error> {
    let size = a.rows();
    assert!(size == a.columns(), "the matrix is not square");
    cholesky.factor.resize(size, size);
    if const { T::COMPONENTS == 1 } {
        match size {
            2 => return unrolled::<T, 2>(cholesky, a),
            3 => return unrolled::<T, 3>(cholesky, a),
            4 => return unrolled::<T, 4>(cholesky, a),
            _ => {}
        }
    }
    if !a.is_finite() {
        return Err(Error::NotFinite);
    }
    cholesky.factor.copy_from(a);
    factor_columns(cholesky.factor.view_mut(), 0)
}

/// A real matrix of `N` rows, whose arithmetic is less than the upkeep of loops would be.
#[inline(never)]
fn unrolled<T: Scalar, const N: usize>(
    cholesky: &mut Cholesky<T>,
    a: MatrixRef<'_, T>,
) -> Result<(), Error> {
    let a = Grid::new(a);
    let mut entries: [[T; N]; N] = array::from_fn(|j| array::from_fn(|i| a.get(i, j)));
    let entries = entries.as_flattened_mut();
    if !entries.iter().all(|entry| entry.is_finite()) {
        return Err(Error::NotFinite);
    }
    panel::<T, OneLane<T>>(&mut MatrixMut::from_column_major(N, N, entries), 0)?;
    cholesky.factor.as_mut_slice().copy_from_slice(entries);
    Ok(())
}

/// Finishes whole columns of L, from column `first`, that have had the updates of all before them.
/// Halving the columns leaves nearly all the work to products: Gustavson (1997).
fn factor_columns<T: Scalar>(mut a: MatrixMut<'_, T>, first: usize) -> Result<(), Error> {
    let (size, columns) = a.shape();
    if const { T::COMPONENTS == 1 } && is_tiny::<T>(size) {
        return panel::<T, OneLane<T>>(&mut a, first);
    }
    if columns <= CHOLESKY_COLUMNS {
        return compiled::cholesky_panel(&mut a, first);
    }
    let half = (columns / 2).next_multiple_of(8);
    let (mut left, mut right) = a.split_at_column(half);
    factor_columns(left.view_mut(), first)?;
    let (top, rest) = (first + half, columns - half);
    let l = left.block(top, 0, size - top, half);
    let trailing = right.block_mut(top, 0, size - top, rest);
    let update = Update::add(-T::Real::ONE).lower();
    product::multiply(trailing, l, l.block(0, 0, rest, half).adjoint(), update);
    factor_columns(right, top)
}

/// The same for a few columns: lⱼ = (aⱼ − Σₖ l̄ⱼₖ lₖ)/lⱼⱼ, where lⱼⱼ² = aⱼⱼ − Σₖ |lⱼₖ|².
///
/// Each column waits for the one before, and a store is quick to read back only if it is a whole
/// vector at the same place. So vectors are counted from the last row, which leaves a corner at the
/// top to be taken entry by entry.
#[inline(always)]
pub(crate) fn panel<T: Scalar, V: Vector<T>>(
    a: &mut MatrixMut<'_, T>,
    first: usize,
) -> Result<(), Error> {
    let ((size, columns), stride) = (a.shape(), a.layout.column_stride);
    let corner = size % V::LANES;
    for j in 0..columns {
        let row = first + j;
        let (done, rest) = a.data.split_at_mut(j * stride);
        let (column, earlier) = (&mut rest[..size], |k: usize| &done[k * stride..][..size]);
        let mut pivot = column[row].re();
        for k in 0..j {
            pivot -= done[k * stride + row].abs_squared();
        }
        if pivot <= T::Real::ZERO || !pivot.is_finite() {
            return Err(Error::NotPositiveDefinite { pivot: row, size });
        }
        let root = pivot.sqrt();
        let (top, vectors) = column.split_at_mut(corner);
        for (i, entries) in (corner..)
            .step_by(V::LANES)
            .zip(vectors.chunks_exact_mut(V::LANES))
        {
            let mut rest = V::zero();
            if i + V::LANES > row {
                rest = V::load(entries);
                for l in (0..j).map(earlier) {
                    let weight = Factor::new(l[row].conj());
                    rest = weight.subtract_from(rest, V::load(&l[i..i + V::LANES]));
                }
                rest = rest / V::splat(root);
                if i <= row {
                    rest = with_diagonal::<T, V>(rest, row - i, root);
                }
            }
            rest.store(entries);
        }
        for (i, entry) in top.iter_mut().enumerate() {
            *entry = if i > row {
                let terms = (0..j).map(earlier).map(|l| l[row].conj() * l[i]);
                let rest = terms.fold(*entry, |rest, term| rest - term);
                T::from_parts(rest.re() / root, rest.im() / root)
            } else {
                T::from_real(if i == row { root } else { T::Real::ZERO })
            };
        }
    }
    Ok(())
}

/// `entries` with `root` in this `lane`, and zeros before it.
#[inline(always)]
fn with_diagonal<T: Scalar, V: Vector<T>>(entries: V, lane: usize, root: T::Real) -> V {
    let root = if const { T::COMPONENTS == 1 } {
        V::splat(root)
    } else {
        V::alternate(root, T::Real::ZERO)
    };
    let lane = V::splat(T::Real::from_usize(lane));
    lane.if_less(V::ramp(), entries, V::ramp().if_less(lane, V::zero(), root))
}
