//! The derivatives of the qf, polar and exponential retractions.

use tangentia_linalg::{Exponential, Matrix, Real, Scalar};

use super::super::basis::Scratch;
use super::geodesic::block;
use super::site::StiefelSite;
use crate::Site;
use crate::manifolds::embedded::{NOT_A_STEP, TangentSpace};
use crate::manifolds::hermitian::{Symmetry::Skew, weigh};

/// Space for the derivatives of the two exponentials of a geodesic.
#[derive(Clone, Debug)]
pub(super) struct VariationSpace<T: Scalar> {
    left: (Matrix<T>, Exponential<T>),
    right: (Matrix<T>, Exponential<T>),
}

impl<T: Scalar> VariationSpace<T> {
    pub(super) fn new(p: usize) -> Self {
        let space = |size| (Matrix::zeros(size, size), Exponential::with_size(size));
        Self {
            left: space(5 * p),
            right: space(2 * p),
        }
    }
}

impl<T: Scalar> StiefelSite<T> {
    /// With X + η = YR, Z = ξR⁻¹ and C = YᴴZ, the derivative is Z − YU, where U is upper triangular
    /// with a real diagonal, and C − U is skew-Hermitian.
    pub(super) fn differentiate_qf(&self, vector: &mut Matrix<T>) {
        self.basis.multiply_by_inverse(vector);
        self.basis.subtract(vector, |c| {
            for j in 0..c.columns() {
                for i in 0..j {
                    let below = core::mem::replace(&mut c[(j, i)], T::ZERO);
                    c[(i, j)] += below.conj();
                }
                c[(j, j)] = T::from_real(c[(j, j)].re());
            }
        });
    }

    /// With X + η = YP and C = Yᴴξ, the derivative is YΩ + (ξ − YC)P⁻¹, where ΩP + PΩ = C − Cᴴ.
    pub(super) fn differentiate_polar(&self, vector: &mut Matrix<T>) {
        let p = vector.columns();
        let chosen = &mut *self.chosen.borrow_mut();
        let (svd, _) = chosen.polar(p);
        let Scratch {
            tall,
            squares: [c, work, _],
        } = &mut *self.basis.scratch.borrow_mut();
        c.set_product(self.point().adjoint(), &*vector);
        tall.copy_from(&*vector);
        tall.add_product(-T::Real::ONE, self.point(), &*c);
        vector.set_product(&*tall, &self.basis.factors.inverse);
        // In the basis of P's eigenvectors, the equation for Ω separates.
        c.make_skew_hermitian();
        Skew.congruence(svd.v().adjoint(), c, work);
        weigh(c, |i, j| {
            T::Real::from_f64(2.0) / (svd.values()[i] + svd.values()[j])
        });
        Skew.congruence(svd.v().view(), c, work);
        vector.add_product(T::Real::ONE, self.point(), &*c);
    }

    /// The product rule on Y = exp(W) X exp(−A), where W changes by ξXᴴ − Xξᴴ and A by Xᴴξ.
    pub(super) fn differentiate_exp(&self, from: &Self, vector: &mut Matrix<T>) {
        // The exponentials are most accurate when the change is no larger than what is changed.
        let length = vector.norm();
        if length >= T::Real::MIN_POSITIVE {
            vector.scale(T::Real::ONE / length);
            if self.vary(from.point(), vector).is_err() {
                // The exponentials of the step itself exist, so only a vector that is not finite
                // comes here.
                vector.fill(T::from_real(T::Real::NAN));
            }
            self.project(vector);
            vector.scale(length);
        }
    }

    /// The derivative of exp at G along G′ is the lower left block of exp [G, 0; G′, G]. With
    /// ξ = XC₁ + QC₂ + ξ⊥, the first G acts on the basis [X Q], and the second on [X Q ξ⊥].
    fn vary(&self, x: &Matrix<T>, vector: &mut Matrix<T>) -> Result<(), tangentia_linalg::Error> {
        let (p, one) = (x.columns(), T::Real::ONE);
        let chosen = &mut *self.chosen.borrow_mut();
        let space = chosen.variation.as_mut().expect(NOT_A_STEP);
        let ((left, left_exp), (right, right_exp)) = (&mut space.left, &mut space.right);
        let Scratch {
            tall,
            squares: [c1, c2, d],
        } = &mut *self.basis.scratch.borrow_mut();
        let (q, omega) = (self.directions(), &self.geodesic.generator);
        tall.copy_from(&*vector);
        for (basis, c) in [(x, &mut *c1), (q, &mut *c2)] {
            c.set_product(basis.adjoint(), &*tall);
            tall.add_product(-one, basis, &*c);
        }

        left.fill(T::ZERO);
        left.block_mut(0, 0, 2 * p, 2 * p).copy_from(omega);
        left.block_mut(2 * p, 2 * p, 2 * p, 2 * p).copy_from(omega);
        left.block_mut(2 * p, 0, p, p).add_scaled(one + one, &*c1);
        left.block_mut(2 * p, p, p, p)
            .add_scaled(-one, c2.adjoint());
        left.block_mut(3 * p, 0, p, p).copy_from(&*c2);
        left.block_mut(4 * p, 0, p, p).set_identity();
        left_exp.compute(&*left)?;

        right.fill(T::ZERO);
        for corner in [0, p] {
            let mut minus_a = right.block_mut(corner, corner, p, p);
            minus_a.add_scaled(T::Real::from_f64(-0.5), block(omega, p, 0, 0));
        }
        right.block_mut(p, 0, p, p).add_scaled(-one, &*c1);
        right_exp.compute(&*right)?;

        let rotation = self.geodesic.right.matrix();
        d.set_product(rotation.adjoint(), block(right_exp.matrix(), p, 1, 0));
        vector.set_product(self.point(), &*d);
        for (row, basis) in [(2, x), (3, q), (4, &*tall)] {
            d.set_product(block(left_exp.matrix(), p, row, 0), rotation);
            vector.add_product(one, basis, &*d);
        }
        Ok(())
    }
}
