//! Products of reflectors.

use crate::product::{self, Update};
use crate::simd::{scratch_capacity, with_scratch};
use crate::tuning::{REFLECTOR_BLOCK, UNBLOCKED_COLUMNS, UNBLOCKED_SIDE};
use crate::{MatrixMut, MatrixRef, Real, Scalar, Triangular, compiled};

/// Q = H₁H₂⋯Hₖ, where the vector of Hⱼ is column j of a matrix with ones on its diagonal and
/// zeros above. Those must be stored, and the columns must be slices.
#[derive(Clone, Copy)]
pub struct Reflectors<'a, T> {
    vectors: MatrixRef<'a, T>,
    taus: &'a [T],
}

/// How a product of reflectors is applied.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Plain,
    Adjoint,
    /// Plain, to a diagonal matrix, where Hⱼ leaves the columns before j alone.
    ToDiagonal,
}

impl<'a, T: Scalar> Reflectors<'a, T> {
    /// One reflector for each τ. Further columns of `vectors` are ignored.
    pub(crate) fn new(vectors: MatrixRef<'a, T>, taus: &'a [T]) -> Self {
        Self { vectors, taus }
    }

    /// B ← QB.
    pub(crate) fn apply(self, b: MatrixMut<'_, T>) {
        compiled::apply_reflectors(self, b, Mode::Plain);
    }

    /// B ← QᴴB.
    pub(crate) fn apply_adjoint(self, b: MatrixMut<'_, T>) {
        compiled::apply_reflectors(self, b, Mode::Adjoint);
    }

    /// B ← QB, for a diagonal B.
    pub(crate) fn apply_to_diagonal(self, b: MatrixMut<'_, T>) {
        compiled::apply_reflectors(self, b, Mode::ToDiagonal);
    }
}

/// Whether a matrix of this shape is best reflected by one reflector at a time.
pub(crate) fn is_small(rows: usize, columns: usize) -> bool {
    columns <= UNBLOCKED_COLUMNS || rows * columns <= UNBLOCKED_SIDE * UNBLOCKED_SIDE
}

pub(crate) fn apply<T: Scalar>(q: Reflectors<'_, T>, mut b: MatrixMut<'_, T>, mode: Mode) {
    let (m, n) = b.shape();
    assert!(m == q.vectors.rows(), "the numbers of rows differ");
    let count = if mode == Mode::ToDiagonal {
        q.taus.len().min(n)
    } else {
        q.taus.len()
    };
    let singly = is_small(m, n) && b.layout.has_contiguous_columns();
    let (size, blocks) = if singly {
        (1, count)
    } else {
        (REFLECTOR_BLOCK, count.div_ceil(REFLECTOR_BLOCK))
    };
    for step in 0..blocks {
        let j = size
            * if mode == Mode::Adjoint {
                step
            } else {
                blocks - 1 - step
            };
        let first = if mode == Mode::ToDiagonal { j } else { 0 };
        let b = b.block_mut(j, first, m - j, n - first);
        if singly {
            let tau = if mode == Mode::Adjoint {
                q.taus[j].conj()
            } else {
                q.taus[j]
            };
            super::apply_left(tau, &q.vectors.column(j)[j + 1..], b);
        } else {
            let size = size.min(count - j);
            apply_block(
                q.vectors.block(j, j, m - j, size),
                &q.taus[j..j + size],
                b,
                mode,
            );
        }
    }
}

/// H₁⋯Hₖ = I − VS⁻¹Vᴴ, where S is the upper triangle of VᴴV with the diagonal 1/τⱼ:
/// Puglisi (1992); Joffrain, Low, Quintana-Ortí, van de Geijn and Van Zee (2006).
fn apply_block<T: Scalar>(v: MatrixRef<'_, T>, taus: &[T], mut b: MatrixMut<'_, T>, mode: Mode) {
    let ((m, n), k) = (b.shape(), taus.len());
    let width = const { scratch_capacity::<T>() / REFLECTOR_BLOCK - REFLECTOR_BLOCK };
    with_scratch(k * (k + width.min(n)), &mut |space| {
        let (triangle, space) = space.split_at_mut(k * k);
        let mut s_adjoint = MatrixMut::from_column_major(k, k, triangle);
        product::multiply(s_adjoint.view_mut(), v.adjoint(), v, Update::set().lower());
        for (j, &tau) in taus.iter().enumerate() {
            // Dividing by infinity drops a reflector that is the identity.
            s_adjoint[(j, j)] = if tau == T::ZERO {
                T::from_real(T::Real::INFINITY)
            } else {
                T::ONE / tau.conj()
            };
        }
        let s_adjoint = Triangular::lower(&s_adjoint);
        let divisor = if mode == Mode::Adjoint {
            s_adjoint.adjoint()
        } else {
            s_adjoint
        };
        for j in (0..n).step_by(width) {
            let columns = width.min(n - j);
            let mut b = b.block_mut(0, j, m, columns);
            let mut w_adjoint = MatrixMut::from_column_major(columns, k, &mut space[..columns * k]);
            w_adjoint.set_product(b.adjoint(), v);
            divisor.solve_right(&mut w_adjoint);
            b.add_product(-T::Real::ONE, v, w_adjoint.adjoint());
        }
    });
}
