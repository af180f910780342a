//! The retraction by metric projection, the transport by orthogonal projection, and their inverses.
//!
//! The projection of a matrix A at Y = U₊Σ₊V₊ᴴ depends only on the products AV₊ and AᴴU₊. Each formula
//! is given for the first; the second has the sides exchanged.

use tangentia_linalg::{Matrix, Real, Scalar};

use super::site::{Scratch, write_overlaps};
use super::{FixedRank, FixedRankSite, FixedRankTangent};
use crate::manifolds::hermitian::weigh;
use crate::{
    DifferentiatedRetraction, Error, InverseRetraction, InverseTransport, LinearTransport,
    Retraction, SecondOrder, Step, Transport, TransportBetween, Vector,
};

impl<T: Scalar> FixedRankSite<T> {
    /// Projects ξ, tangent here, at `y`: ξV₊ = U (M VᴴV₊ + VₚᴴV₊) + Uₚ VᴴV₊.
    fn project_at(&self, y: &Self, overlaps: &[Matrix<T>; 2], xi: &mut FixedRankTangent<T>) {
        let Scratch {
            tall,
            small: [a, ..],
            ..
        } = &mut *self.scratch.borrow_mut();
        for (side, product) in tall.iter_mut().enumerate() {
            let other = 1 - side;
            a.set_product(xi.core_of(side), &overlaps[other]);
            a.add_product(T::Real::ONE, xi.sides[other].adjoint(), y.factor(other));
            product.set_product(self.factor(side), &*a);
            product.add_product(T::Real::ONE, &xi.sides[side], &overlaps[other]);
        }
        core::mem::swap(tall, &mut xi.sides);
        y.project_products(xi);
    }

    /// Finds the ξ tangent here whose products with the factors of `y` are those that its sides
    /// hold: Uₚ = (I − UUᴴ) ξV₊ (VᴴV₊)⁻¹ and M = (UᴴξV₊ − VₚᴴV₊)(VᴴV₊)⁻¹.
    fn recover(
        &self,
        y: &Self,
        overlaps: &[Matrix<T>; 2],
        xi: &mut FixedRankTangent<T>,
    ) -> Result<(), Error> {
        const ORTHOGONAL: Error = Error::Undefined {
            reason: "a singular vector of one point is orthogonal to all those of the other, so \
                     the projection between their tangent spaces has no inverse",
        };
        let Scratch {
            tall,
            small: [a, inverse, _],
            lu,
            ..
        } = &mut *self.scratch.borrow_mut();
        // Side 0 comes last, and leaves what M needs.
        for side in [1, 0] {
            lu.compute(&overlaps[1 - side]).map_err(|_| ORTHOGONAL)?;
            lu.write_inverse(&mut *inverse);
            if !(inverse.is_finite() && inverse.norm() * T::Real::EPSILON < T::Real::from_f64(0.1))
            {
                return Err(ORTHOGONAL);
            }
            a.set_product(self.factor(side).adjoint(), &xi.sides[side]);
            xi.sides[side].add_product(-T::Real::ONE, self.factor(side), &*a);
            tall[side].set_product(&xi.sides[side], &*inverse);
        }
        core::mem::swap(tall, &mut xi.sides);
        a.add_product(-T::Real::ONE, xi.right().adjoint(), y.factor(1));
        xi.core.set_product(&*a, &*inverse);
        xi.norm().is_finite().then_some(()).ok_or(Error::NotFinite)
    }

    /// Adds to the projection of ξ the turn of the kept singular vectors i towards the discarded
    /// ones j. With ρ = σⱼ/σᵢ, a = uⱼᴴξvᵢ and b = vⱼᴴξᴴuᵢ, column i of Uₚ gains uⱼ ρ(ρa + b)/(1 − ρ²).
    fn add_turn(&self, xi: &mut FixedRankTangent<T>) {
        let Scratch {
            small: [a, b, turn],
            ..
        } = &mut *self.scratch.borrow_mut();
        a.set_product(self.discarded.left().adjoint(), xi.left());
        b.set_product(self.discarded.right().adjoint(), xi.right());
        let ratio = |j: usize, i: usize| self.discarded.values[j] / self.point.values[i];
        for (side, (own, other)) in [(&*a, &*b), (&*b, &*a)].into_iter().enumerate() {
            turn.copy_from(own);
            weigh(turn, ratio);
            turn.add_scaled(T::Real::ONE, other);
            // At a tie there is no derivative; the gap is then taken to be one rounding error.
            let gap = |rho: T::Real| (T::Real::ONE - rho * rho).max(T::Real::EPSILON);
            weigh(turn, |j, i| ratio(j, i) / gap(ratio(j, i)));
            xi.sides[side].add_product(T::Real::ONE, &self.discarded.factors[side], &*turn);
        }
    }

    /// X + ξ − Y must be normal at Y, so ξ has the products of Y − X. Y is then the truncation of
    /// X + ξ if that normal part is smaller than the last singular value of Y.
    fn reach(&self, y: &Self, xi: &mut FixedRankTangent<T>) -> Result<(), Error> {
        let overlaps = &mut *self.other_overlaps.borrow_mut();
        write_overlaps(&self.point, &y.point, overlaps);
        for (side, product) in xi.sides.iter_mut().enumerate() {
            xi.core.copy_from(&overlaps[1 - side]);
            weigh(&mut xi.core, |i, _| self.point.values[i]);
            product.copy_from(y.factor(side));
            weigh(product, |_, j| y.point.values[j]);
            product.add_product(-T::Real::ONE, self.factor(side), &xi.core);
        }
        self.recover(y, overlaps, xi)?;
        let (truncation, k) = (&mut *self.truncation.borrow_mut(), y.point.values.len());
        let values = self.decompose_sum(xi, truncation)?;
        let last = y.point.values[k - 1];
        let margin = T::Real::EPSILON.sqrt() * last + T::Real::EPSILON * values[0];
        match values.get(k) {
            Some(&next) if next + margin >= last => Err(Error::Undefined {
                reason: "the points are too far apart for one to be the truncation of a step from the other",
            }),
            _ => Ok(()),
        }
    }
}

impl<T: Scalar> Retraction for FixedRank<T> {
    fn retract(
        &self,
        from: &Self::Site,
        vector: &Self::Tangent,
        to: &mut Self::Site,
    ) -> Result<(), Error> {
        to.arrive(from, vector)
    }
}

impl<T: Scalar> SecondOrder for FixedRank<T> {}

impl<T: Scalar> DifferentiatedRetraction for FixedRank<T> {
    fn differentiate(&self, step: Step<'_, Self>, vector: &mut Self::Tangent) {
        self.transport(step, vector);
        step.to.add_turn(vector);
    }
}

impl<T: Scalar> InverseRetraction for FixedRank<T> {
    fn inverse_retract(
        &self,
        x: &Self::Site,
        y: &Self::Site,
        vector: &mut Self::Tangent,
    ) -> Result<(), Error> {
        x.reach(y, vector)
    }
}

impl<T: Scalar> Transport for FixedRank<T> {
    fn transport(&self, step: Step<'_, Self>, vector: &mut Self::Tangent) {
        step.from.project_at(step.to, &step.to.overlaps, vector);
    }
}

impl<T: Scalar> LinearTransport for FixedRank<T> {}

impl<T: Scalar> InverseTransport for FixedRank<T> {
    fn inverse_transport(
        &self,
        step: Step<'_, Self>,
        vector: &mut Self::Tangent,
    ) -> Result<(), Error> {
        let FixedRankTangent {
            core,
            sides: [left, right],
        } = vector;
        left.add_product(T::Real::ONE, step.to.factor(0), &*core);
        right.add_product(T::Real::ONE, step.to.factor(1), core.adjoint());
        step.from.recover(step.to, &step.to.overlaps, vector)
    }
}

/// Orthogonal projection.
impl<T: Scalar> TransportBetween for FixedRank<T> {
    fn transport_between(&self, from: &Self::Site, to: &Self::Site, vector: &mut Self::Tangent) {
        let overlaps = &mut *from.other_overlaps.borrow_mut();
        write_overlaps(&from.point, &to.point, overlaps);
        from.project_at(to, overlaps, vector);
    }
}
