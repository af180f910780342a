//! Orthonormal frames of the fixed-rank manifold, in O((m + n)k²) operations.
//!
//! Singular vectors turn fast where singular values are close, so they make a poor frame. Each side
//! keeps another basis UG of their span, which a step moves by the least rotation. With U₁ the first
//! k rows of U, U₂ the rest, E the first k columns of I and N = (Gᴴ + U₁)⁻¹, the unitary matrix
//! H = I − (UG + E) Nᴴ (U + EGᴴ)ᴴ takes E to −UG. Its other columns are the basis of the complement.

use tangentia_linalg::{Matrix, MatrixRef, Real, Scalar};

use super::FixedRank;
use super::site::Scratch;
use super::tangent::{read_parts, write_parts};
use crate::{Error, Frames};

/// H is smooth in UG while N exists. The basis is chosen anew, so that ‖N‖₂ ≤ 1, when the root mean
/// square of the singular values of N passes this.
const LARGEST_INVERSE: f64 = 4.0;

/// The frame of one side.
#[derive(Clone, Debug)]
pub(super) struct Gauge<T> {
    /// G.
    rotation: Matrix<T>,
    /// N.
    inverse: Matrix<T>,
}

/// The first k rows of an m×k matrix, and the rest.
fn split<T: Scalar>(a: &Matrix<T>) -> (MatrixRef<'_, T>, MatrixRef<'_, T>) {
    let (m, k) = a.shape();
    (a.block(0, 0, k, k), a.block(k, 0, m - k, k))
}

impl<T: Scalar> Gauge<T> {
    pub fn new(u: &Matrix<T>, scratch: &mut Scratch<T>) -> Result<Self, Error> {
        let k = u.columns();
        let mut gauge = Self {
            rotation: Matrix::zeros(k, k),
            inverse: Matrix::zeros(k, k),
        };
        gauge.reset(u, scratch)?;
        Ok(gauge)
    }

    /// Makes U₁G positive semidefinite.
    fn reset(&mut self, u: &Matrix<T>, scratch: &mut Scratch<T>) -> Result<(), Error> {
        self.rotation.copy_from(split(u).0.adjoint());
        self.settle(u, scratch)
    }

    /// Takes the basis of the span of `u` that is nearest to the old one.
    pub fn follow(
        &mut self,
        old: &Self,
        overlap: &Matrix<T>,
        u: &Matrix<T>,
        scratch: &mut Scratch<T>,
    ) -> Result<(), Error> {
        self.rotation.set_product(overlap.adjoint(), &old.rotation);
        let limit = T::Real::from_f64(LARGEST_INVERSE) * T::Real::from_usize(u.columns()).sqrt();
        if self.settle(u, scratch).is_ok() && self.inverse.norm() <= limit {
            Ok(())
        } else {
            self.reset(u, scratch)
        }
    }

    /// Replaces G by its unitary polar factor, and computes N.
    fn settle(
        &mut self,
        u: &Matrix<T>,
        Scratch { svd, lu, .. }: &mut Scratch<T>,
    ) -> Result<(), Error> {
        svd.compute(&self.rotation)?;
        self.rotation.set_product(svd.u(), svd.v().adjoint());
        self.inverse.copy_from(self.rotation.adjoint());
        self.inverse.add_scaled(T::Real::ONE, split(u).0);
        lu.compute(&self.inverse)?;
        lu.write_inverse(&mut self.inverse);
        Ok(())
    }
}

impl<T: Scalar> Frames for FixedRank<T> {
    /// Gᴴ M G′, then for each side P the last rows of HᴴPG′, which are (P₂ − U₂NP₁) G′. Here G′
    /// belongs to the other side.
    fn coordinates(&self, x: &Self::Site, vector: &Self::Tangent, coordinates: &mut [T::Real]) {
        let Scratch {
            reduced,
            small: [a, b, _],
            ..
        } = &mut *x.scratch.borrow_mut();
        for (side, out) in reduced.iter_mut().enumerate() {
            let (top, rest) = split(&vector.sides[side]);
            let other = &x.gauges[1 - side].rotation;
            a.set_product(top, other);
            b.set_product(&x.gauges[side].inverse, &*a);
            out.set_product(rest, other);
            out.add_product(-T::Real::ONE, split(x.factor(side)).1, &*b);
        }
        a.set_product(&vector.core, &x.gauges[1].rotation);
        b.set_product(x.gauges[0].rotation.adjoint(), &*a);
        write_parts([b, &reduced[0], &reduced[1]], coordinates);
    }

    fn combine(&self, x: &Self::Site, coordinates: &[T::Real], vector: &mut Self::Tangent) {
        let Scratch {
            reduced: [left, right],
            small: [a, b, _],
            ..
        } = &mut *x.scratch.borrow_mut();
        read_parts([b, left, right], coordinates);
        a.set_product(&x.gauges[0].rotation, &*b);
        vector.core.set_product(&*a, x.gauges[1].rotation.adjoint());
        let k = self.rank;
        for (side, reduced) in [&*left, &*right].into_iter().enumerate() {
            let (out, gauge) = (&mut vector.sides[side], &x.gauges[side]);
            let mut rest = out.block_mut(k, 0, reduced.rows(), k);
            rest.set_product(reduced, x.gauges[1 - side].rotation.adjoint());
            a.set_product(split(x.factor(side)).1.adjoint(), &rest);
            b.set_product(gauge.inverse.adjoint(), &*a);
            b.scale(-T::Real::ONE);
            out.block_mut(0, 0, k, k).copy_from(&*b);
            a.set_product(&gauge.rotation, &*b);
            out.add_product(T::Real::ONE, x.factor(side), &*a);
        }
    }
}
