//! A point of the fixed-rank manifold, and the retraction that leads to it.

use core::cell::RefCell;

use tangentia_linalg::{Lu, Matrix, Real, Scalar, Svd, vector};

use super::frames::Gauge;
use super::truncation::{Truncation, check_rank};
use super::{FixedRankTangent, LowRank, join};
use crate::{Error, Site, Vector};

/// A point of [`FixedRank`](crate::FixedRank), with its frame and the factors of the last step.
#[derive(Clone, Debug)]
pub struct FixedRankSite<T: Scalar> {
    pub(super) point: LowRank<T>,
    pub(super) gauges: [Gauge<T>; 2],
    /// What the last step's truncation cut off.
    pub(super) discarded: LowRank<T>,
    /// UᴴU₊ and VᴴV₊ for the last step.
    pub(super) overlaps: [Matrix<T>; 2],
    pub(super) scratch: RefCell<Scratch<T>>,
    pub(super) truncation: RefCell<Truncation<T>>,
    /// The overlaps with any other site.
    pub(super) other_overlaps: RefCell<[Matrix<T>; 2]>,
}

#[derive(Clone, Debug)]
pub(super) struct Scratch<T: Scalar> {
    /// m×k and n×k.
    pub tall: [Matrix<T>; 2],
    /// (m − k)×k and (n − k)×k.
    pub reduced: [Matrix<T>; 2],
    /// k×k.
    pub small: [Matrix<T>; 3],
    pub svd: Svd<T>,
    pub lu: Lu<T>,
}

impl<T: Scalar> FixedRankSite<T> {
    pub(super) fn new(point: LowRank<T>) -> Result<Self, Error> {
        check_rank(&point.values)?;
        let (sizes, k) = (point.shape().into(), point.values.len());
        let squares = [(); 2].map(|()| Matrix::identity(k, k));
        let mut scratch = Scratch {
            tall: point.factors.clone(),
            reduced: point
                .factors
                .each_ref()
                .map(|factor| Matrix::zeros(factor.rows() - k, k)),
            small: [(); 3].map(|()| Matrix::zeros(k, k)),
            svd: Svd::with_shape(k, k),
            lu: Lu::with_size(k),
        };
        Ok(Self {
            gauges: [
                Gauge::new(point.left(), &mut scratch)?,
                Gauge::new(point.right(), &mut scratch)?,
            ],
            point,
            discarded: LowRank::zeros(sizes, k),
            overlaps: squares.clone(),
            scratch: RefCell::new(scratch),
            truncation: RefCell::new(Truncation::new(sizes, 2 * k)),
            other_overlaps: RefCell::new(squares),
        })
    }

    /// U for side 0, and V for side 1.
    pub(super) fn factor(&self, side: usize) -> &Matrix<T> {
        &self.point.factors[side]
    }

    /// Turns the products AV and AᴴU, which the sides of `vector` hold, into the projection of A.
    pub(super) fn project_products(&self, vector: &mut FixedRankTangent<T>) {
        let FixedRankTangent {
            core,
            sides: [left, right],
        } = vector;
        core.set_product(self.factor(0).adjoint(), &*left);
        left.add_product(-T::Real::ONE, self.factor(0), &*core);
        right.add_product(-T::Real::ONE, self.factor(1), core.adjoint());
    }

    /// Decomposes X + ξ = \[U, Uₚ\] \[\[Σ + M, I\], \[I, 0\]\] \[V, Vₚ\]ᴴ, and returns its singular values.
    pub(super) fn decompose_sum<'a>(
        &self,
        xi: &FixedRankTangent<T>,
        truncation: &'a mut Truncation<T>,
    ) -> Result<&'a [T::Real], Error> {
        if !xi.norm().is_finite() {
            return Err(Error::NotFinite);
        }
        for (side, outer) in truncation.outer.iter_mut().enumerate() {
            join(outer, self.factor(side), &xi.sides[side]);
        }
        let (middle, k) = (&mut truncation.middle, xi.core.rows());
        middle.block_mut(0, 0, k, k).copy_from(&xi.core);
        for (i, &value) in self.point.values.iter().enumerate() {
            middle[(i, i)] += T::from_real(value);
            (middle[(i, k + i)], middle[(k + i, i)]) = (T::ONE, T::ONE);
        }
        truncation.compute()
    }

    /// Moves to the best approximation of X + ξ that has rank k.
    pub(super) fn arrive(&mut self, from: &Self, xi: &FixedRankTangent<T>) -> Result<(), Error> {
        let (truncation, k) = (self.truncation.get_mut(), xi.core.rows());
        check_rank(&from.decompose_sum(xi, truncation)?[..k])?;
        truncation.write(0, &mut self.point);
        truncation.write(k, &mut self.discarded);
        align_phases(&from.point, &mut self.point);
        write_overlaps(&from.point, &self.point, &mut self.overlaps);
        for (side, gauge) in self.gauges.iter_mut().enumerate() {
            let (basis, overlap) = (&self.point.factors[side], &self.overlaps[side]);
            gauge.follow(&from.gauges[side], overlap, basis, self.scratch.get_mut())?;
        }
        Ok(())
    }
}

/// Writes UᴴU₊ and VᴴV₊.
pub(super) fn write_overlaps<T: Scalar>(x: &LowRank<T>, y: &LowRank<T>, out: &mut [Matrix<T>; 2]) {
    for (side, overlap) in out.iter_mut().enumerate() {
        overlap.set_product(x.factors[side].adjoint(), &y.factors[side]);
    }
}

/// Gives each pair of singular vectors the sign, or phase, that brings it closest to the old pair.
fn align_phases<T: Scalar>(old: &LowRank<T>, new: &mut LowRank<T>) {
    for j in 0..old.values.len() {
        let inner =
            |side: usize| vector::inner(new.factors[side].column(j), old.factors[side].column(j));
        let agreement = inner(0) + inner(1);
        let modulus = agreement.abs();
        if modulus > T::Real::EPSILON {
            let phase = T::from_parts(agreement.re() / modulus, agreement.im() / modulus);
            for factor in &mut new.factors {
                factor
                    .column_mut(j)
                    .iter_mut()
                    .for_each(|entry| *entry *= phase);
            }
        }
    }
}

impl<T: Scalar> Site for FixedRankSite<T> {
    type Point = LowRank<T>;

    fn point(&self) -> &LowRank<T> {
        &self.point
    }
}
