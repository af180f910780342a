//! The exponential map, its derivative, and parallel transport along it.
//!
//! With η = UΣVᴴ, the step turns each column of XV towards that of U, by its singular value.

use alloc::{vec, vec::Vec};

use tangentia_linalg::{Matrix, Real, Scalar};

use super::super::basis::Scratch;
use super::super::qf::TOO_LONG;
use super::site::GrassmannSite;
use super::square::{compose, scale_columns};
use crate::checks::check_finite;
use crate::entries::sinc;
use crate::manifolds::embedded::NOT_A_STEP;
use crate::{Error, Site};

/// The singular value decomposition of a step.
#[derive(Clone, Debug)]
pub(super) struct Geodesic<T: Scalar> {
    u: Matrix<T>,
    angles: Vec<T::Real>,
    v: Matrix<T>,
}

impl<T: Scalar> Geodesic<T> {
    pub(super) fn new(n: usize, p: usize) -> Self {
        Self {
            u: Matrix::zeros(n, p),
            angles: vec![T::Real::ZERO; p],
            v: Matrix::zeros(p, p),
        }
    }
}

/// cos t − 1, without cancellation.
fn cos_m1<R: Real>(t: R) -> R {
    R::from_f64(-2.0) * (t * R::from_f64(0.5)).sin().abs_squared()
}

/// result ← diag(`factor`) A.
fn scale_rows<T: Scalar>(a: &Matrix<T>, factor: impl Fn(usize) -> T::Real, result: &mut Matrix<T>) {
    for i in 0..a.rows() {
        let factor = factor(i);
        (0..a.columns()).for_each(|j| result[(i, j)] = a[(i, j)].scale(factor));
    }
}

impl<T: Scalar> GrassmannSite<T> {
    /// Y = X + XV(cos Σ − I)Vᴴ + U sin Σ Vᴴ. The decomposition comes from η = QR, since ηᴴη would
    /// lose the small singular values of a long step.
    pub(super) fn exp(&mut self, from: &Self, step: &Matrix<T>) -> Result<(), Error> {
        check_finite(step)?;
        let (p, one) = (step.columns(), T::Real::ONE);
        let (qr, svd) = (&mut self.basis.factors.householder, self.svd.get_mut());
        qr.compute(step)?;
        svd.compute(qr.r())?;
        let (u, angles, v) = (&mut self.basis.point, svd.values(), svd.v());
        if angles[0] * T::Real::EPSILON >= one {
            return Err(TOO_LONG);
        }
        u.fill(T::ZERO);
        u.block_mut(0, 0, p, p).copy_from(svd.u());
        qr.apply_q(&mut *u);

        let Scratch {
            tall: y,
            squares: [a, b, _],
        } = self.basis.scratch.get_mut();
        y.copy_from(from.point());
        compose((v, v), |j| cos_m1(angles[j]), a, b);
        y.add_product(one, from.point(), &*b);
        a.copy_from(v);
        scale_columns(a, |j| angles[j].sin());
        y.add_product(one, &*u, a.adjoint());
        if let Some(kept) = &mut self.geodesic {
            kept.u.copy_from(&*u);
            kept.angles.copy_from_slice(angles);
            kept.v.copy_from(v);
        }
        self.basis.settle()
    }

    fn geodesic(&self) -> &Geodesic<T> {
        self.geodesic.as_ref().expect(NOT_A_STEP)
    }

    /// ξ ← ξ + (U(cos Σ − I) − XV sin Σ)Uᴴξ.
    pub(super) fn along_geodesic(&self, from: &Self, vector: &mut Matrix<T>) {
        let Geodesic { u, angles, v } = self.geodesic();
        let [c, a, b] = &mut self.basis.scratch.borrow_mut().squares;
        c.set_product(u.adjoint(), &*vector);
        scale_rows(c, |i| cos_m1(angles[i]), a);
        vector.add_product(T::Real::ONE, u, &*a);
        scale_rows(c, |i| angles[i].sin(), a);
        b.set_product(v, &*a);
        vector.add_product(-T::Real::ONE, from.point(), &*b);
    }

    /// The adjoint, but for a part in the span of X: ζ ← ζ + U((cos Σ − I)Uᴴ − sin Σ VᴴXᴴ)ζ.
    pub(super) fn back_along_geodesic(&self, from: &Self, vector: &mut Matrix<T>) {
        let Geodesic { u, angles, v } = self.geodesic();
        let [c, a, b] = &mut self.basis.scratch.borrow_mut().squares;
        a.set_product(from.point().adjoint(), &*vector);
        c.set_product(v.adjoint(), &*a);
        scale_rows(c, |i| angles[i].sin(), b);
        c.set_product(u.adjoint(), &*vector);
        scale_rows(c, |i| cos_m1(angles[i]), a);
        a.add_scaled(-T::Real::ONE, &*b);
        vector.add_product(T::Real::ONE, u, &*a);
    }

    /// Replaces ξ by the Jacobi field that it starts, moved back to X. With C = UᴴξV, the curvature
    /// scales the Hermitian part of C by sinc(σᵢ − σⱼ), its skew part by sinc(σᵢ + σⱼ), and what is
    /// orthogonal to U by sinc σⱼ.
    pub(super) fn spread(&self, vector: &mut Matrix<T>) {
        let Geodesic { u, angles, v } = self.geodesic();
        let Scratch {
            tall,
            squares: [c, scaled, _],
        } = &mut *self.basis.scratch.borrow_mut();
        tall.set_product(&*vector, v);
        c.set_product(u.adjoint(), &*tall);
        tall.add_product(-T::Real::ONE, u, &*c);
        scale_columns(tall, |j| sinc(angles[j]));
        for (j, &right) in angles.iter().enumerate() {
            for (i, &left) in angles.iter().enumerate() {
                let (entry, mirror) = (c[(i, j)], c[(j, i)].conj());
                scaled[(i, j)] = (entry + mirror).scale(sinc(left - right))
                    + (entry - mirror).scale(sinc(left + right));
            }
        }
        tall.add_product(T::Real::from_f64(0.5), u, &*scaled);
        vector.set_product(&*tall, v.adjoint());
    }
}
