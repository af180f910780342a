//! A tangent vector of the fixed-rank manifold.

use tangentia_linalg::{Matrix, MatrixRef, Real, Scalar};

use crate::Vector;

/// The tangent vector UMVᴴ + UₚVᴴ + UVₚᴴ at the point UΣVᴴ of [`FixedRank`](crate::FixedRank), where
/// UᴴUₚ = 0 and VᴴVₚ = 0. Vandereycken (2013).
#[derive(Clone, Debug, PartialEq)]
pub struct FixedRankTangent<T> {
    pub(super) core: Matrix<T>,
    /// Uₚ and Vₚ.
    pub(super) sides: [Matrix<T>; 2],
}

impl<T: Scalar> FixedRankTangent<T> {
    pub(super) fn zeros(sizes: [usize; 2], rank: usize) -> Self {
        Self {
            core: Matrix::zeros(rank, rank),
            sides: sizes.map(|size| Matrix::zeros(size, rank)),
        }
    }

    /// M, which is k×k.
    pub fn core(&self) -> &Matrix<T> {
        &self.core
    }

    /// Uₚ, which is m×k.
    pub fn left(&self) -> &Matrix<T> {
        &self.sides[0]
    }

    /// Vₚ, which is n×k.
    pub fn right(&self) -> &Matrix<T> {
        &self.sides[1]
    }

    /// M for side 0, and Mᴴ for side 1: the adjoint of a tangent vector has its sides exchanged.
    pub(super) fn core_of(&self, side: usize) -> MatrixRef<'_, T> {
        [self.core.view(), self.core.adjoint()][side]
    }

    fn parts(&self) -> [&Matrix<T>; 3] {
        [&self.core, self.left(), self.right()]
    }

    fn parts_mut(&mut self) -> [&mut Matrix<T>; 3] {
        let [left, right] = &mut self.sides;
        [&mut self.core, left, right]
    }
}

impl<T: Scalar> Vector for FixedRankTangent<T> {
    type Real = T::Real;

    fn set_zero(&mut self) {
        self.parts_mut().into_iter().for_each(Vector::set_zero);
    }

    fn copy_from(&mut self, other: &Self) {
        for (part, source) in self.parts_mut().into_iter().zip(other.parts()) {
            part.copy_from(source);
        }
    }

    fn scale(&mut self, factor: T::Real) {
        self.parts_mut()
            .into_iter()
            .for_each(|part| part.scale(factor));
    }

    fn add_scaled(&mut self, factor: T::Real, other: &Self) {
        for (part, source) in self.parts_mut().into_iter().zip(other.parts()) {
            part.add_scaled(factor, source);
        }
    }

    fn dot(&self, other: &Self) -> T::Real {
        let pairs = self.parts().into_iter().zip(other.parts());
        pairs.map(|(a, b)| a.dot(b)).sum()
    }

    fn norm(&self) -> T::Real {
        self.core
            .norm()
            .hypot(self.left().norm())
            .hypot(self.right().norm())
    }

    fn real_count(&self) -> usize {
        self.parts().into_iter().map(Vector::real_count).sum()
    }

    fn write_reals(&self, reals: &mut [T::Real]) {
        write_parts(self.parts(), reals);
    }

    fn read_reals(&mut self, reals: &[T::Real]) {
        read_parts(self.parts_mut(), reals);
    }
}

/// Lays the numbers of three matrices end to end.
pub(super) fn write_parts<T: Scalar>(parts: [&Matrix<T>; 3], mut reals: &mut [T::Real]) {
    for part in parts {
        let (head, tail) = reals.split_at_mut(part.real_count());
        part.write_reals(head);
        reals = tail;
    }
}

/// Inverts [`write_parts`].
pub(super) fn read_parts<T: Scalar>(parts: [&mut Matrix<T>; 3], mut reals: &[T::Real]) {
    for part in parts {
        let (head, tail) = reals.split_at(part.real_count());
        part.read_reals(head);
        reals = tail;
    }
}
