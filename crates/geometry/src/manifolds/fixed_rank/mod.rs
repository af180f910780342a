//! Matrices of fixed rank, kept in factors.

mod frames;
mod gradient;
mod low_rank;
mod site;
mod steps;
mod tangent;
mod truncation;

use alloc::vec::Vec;
use core::marker::PhantomData;

use tangentia_linalg::{Matrix, Real, Scalar, vector};

pub use self::gradient::FixedRankGradient;
pub use self::low_rank::LowRank;
pub use self::site::FixedRankSite;
pub use self::tangent::FixedRankTangent;
use self::truncation::{RANK_LOST, Truncation, check_rank};
use super::unitary_columns;
use crate::checks::{check_matrix, check_size};
use crate::{DotMetric, Error, Manifold, Random, RandomSource};

/// Real or complex m×n matrices of rank k, with the Frobenius inner product. Vandereycken (2013).
///
/// A point is a [`LowRank`] that holds the singular value decomposition UΣVᴴ, and a tangent vector is
/// a [`FixedRankTangent`]. No m×n matrix is formed: every map takes O((m + n)k²) operations and
/// O((m + n)k) memory. A cost gives its Euclidean gradient as a [`FixedRankGradient`], which is
/// dense, sparse or an operator.
///
/// | Map | Formula | Properties |
/// |---|---|---|
/// | Retraction: metric projection | the singular value decomposition of X + ξ, cut to rank k | second order, by Absil and Malick (2012); inverse; derivative |
/// | Transport: projection | the orthogonal projection onto the new tangent space | linear; inverse; not isometric |
///
/// [`locate`](Manifold::locate) takes any factors of k columns, and decomposes them anew unless
/// their [`defect`](Manifold::defect), their distance from orthonormal columns, is at rounding level.
/// [`nearest`](Manifold::nearest) also takes wider factors, and truncates them. A matrix with
/// σₖ ≤ 4εσ₁ has lost rank: it is refused as a point and as the end of a step. A random point has
/// uniform singular vectors, and singular values uniform between 1 and 2.
#[derive(Clone, Copy, Debug)]
pub struct FixedRank<T = f64> {
    sizes: [usize; 2],
    rank: usize,
    scalar: PhantomData<T>,
}

/// Writes two matrices of the same shape side by side.
fn join<T: Scalar>(out: &mut Matrix<T>, first: &Matrix<T>, second: &Matrix<T>) {
    let (head, tail) = out.as_mut_slice().split_at_mut(first.as_slice().len());
    head.copy_from_slice(first.as_slice());
    tail.copy_from_slice(second.as_slice());
}

impl<T: Scalar> FixedRank<T> {
    /// The matrices of this shape and rank.
    ///
    /// # Errors
    ///
    /// A size is 0, the rank exceeds the number of rows or of columns, or the factors are too large
    /// to store.
    pub fn new(rows: usize, columns: usize, rank: usize) -> Result<Self, Error> {
        for size in [rows, columns] {
            check_size(size, rank.saturating_mul(2))?;
        }
        if rank > rows.min(columns) {
            return Err(Error::InvalidSize {
                requirement: "the rank may not exceed the number of rows or of columns",
            });
        }
        Ok(Self {
            sizes: [rows, columns],
            rank,
            scalar: PhantomData,
        })
    }

    /// The number of rows, m.
    pub fn rows(&self) -> usize {
        self.sizes[0]
    }

    /// The number of columns, n.
    pub fn columns(&self) -> usize {
        self.sizes[1]
    }

    /// The rank, k.
    pub fn rank(&self) -> usize {
        self.rank
    }

    fn check(&self, point: &LowRank<T>, width: usize) -> Result<(), Error> {
        let (expected, found) = (self.sizes.into(), point.shape());
        if found != expected {
            return Err(Error::WrongShape { expected, found });
        }
        check_matrix(point.left(), (self.rows(), width))
    }
}

impl<T: Scalar> Manifold for FixedRank<T> {
    type Real = T::Real;
    type Point = LowRank<T>;
    type Site = FixedRankSite<T>;
    type Tangent = FixedRankTangent<T>;

    fn dimension(&self) -> usize {
        (self.rows() + self.columns() - self.rank) * self.rank * T::COMPONENTS
    }

    /// The distance of the factors from orthonormal, and at least 1 unless the values are positive
    /// and descend.
    fn defect(&self, point: &LowRank<T>) -> Result<T::Real, Error> {
        self.check(point, self.rank)?;
        let ordered =
            point.values.is_sorted_by(|a, b| a >= b) && point.values[self.rank - 1] > T::Real::ZERO;
        let least = if ordered { T::Real::ZERO } else { T::Real::ONE };
        Ok(point
            .factors
            .iter()
            .map(unitary_columns::defect)
            .fold(least, Real::max))
    }

    fn nearest(&self, point: &LowRank<T>) -> Result<LowRank<T>, Error> {
        let width = point.values.len();
        self.check(point, width)?;
        if width < self.rank {
            return Err(RANK_LOST);
        }
        let mut truncation = Truncation::new(self.sizes, width);
        truncation.outer.clone_from_slice(&point.factors);
        for (i, &value) in point.values.iter().enumerate() {
            truncation.middle[(i, i)] = T::from_real(value);
        }
        check_rank(&truncation.compute()?[..self.rank])?;
        let mut member = LowRank::zeros(self.sizes, self.rank);
        truncation.write(0, &mut member);
        Ok(member)
    }

    fn locate(&self, point: LowRank<T>) -> Result<Self::Site, Error> {
        if self.defect(&point)? <= T::Real::from_f64(16.0) * T::Real::EPSILON {
            self.site(point)
        } else {
            self.site(self.nearest(&point)?)
        }
    }

    fn site(&self, point: LowRank<T>) -> Result<Self::Site, Error> {
        self.check(&point, self.rank)?;
        FixedRankSite::new(point)
    }

    fn zero_tangent(&self) -> Self::Tangent {
        FixedRankTangent::zeros(self.sizes, self.rank)
    }

    fn project(&self, x: &Self::Site, vector: &mut Self::Tangent) {
        let along = &mut x.scratch.borrow_mut().small[0];
        for (side, part) in vector.sides.iter_mut().enumerate() {
            along.set_product(x.factor(side).adjoint(), &*part);
            part.add_product(-T::Real::ONE, x.factor(side), &*along);
        }
    }

    fn magnitude(&self, x: &Self::Site) -> T::Real {
        vector::norm(&x.point.values)
    }
}

impl<T: Scalar> DotMetric for FixedRank<T> {}

impl<T: Scalar> Random for FixedRank<T> {
    fn random_point(&self, source: &mut dyn RandomSource) -> LowRank<T> {
        let factors = self
            .sizes
            .map(|size| unitary_columns::random(size, self.rank, source));
        let mut draws: Vec<f64> = (0..self.rank).map(|_| 1.0 + source.uniform()).collect();
        draws.sort_unstable_by(|a, b| b.total_cmp(a));
        let values = draws.into_iter().map(T::Real::from_f64).collect();
        LowRank { factors, values }
    }
}
