//! The retractions X₊ = LPLᴴ for a function P of the step S, and the maps along them.

use tangentia_linalg::{Cholesky, HermitianEigen, Matrix, Qr, Real, Scalar, Triangular, vector};

use super::{PositiveDefinite, PositiveDefiniteSite};
use crate::checks::check_finite;
use crate::manifolds::common::{locks_along_geodesics, transports_by_identity};
use crate::manifolds::hermitian::{Symmetry::Hermitian, shift, weigh};
use crate::manifolds::positive_definite::cone::Scratch;
use crate::retraction::{Exponential, Quadratic};
use crate::transport::{Parallel, Parallelization};
use crate::{
    DifferentiatedRetraction, Error, InverseRetraction, InverseTransport, Isometric,
    LinearTransport, Retraction, SecondOrder, Step, Transport,
};

/// Up to this length of S, I + S + S²/2 has a condition below 26, and is formed and factored.
const LONGEST_DIRECT_STEP: f64 = 4.0;

/// The factors of a step: √P = CQ.
#[derive(Clone, Debug)]
pub(super) struct Increment<T: Scalar> {
    /// −S = UΛUᴴ, which puts the largest eigenvalue of S first.
    eigen: HermitianEigen<T>,
    /// Uᴴ√P = ZCᴴ.
    qr: Qr<T>,
    cholesky: Cholesky<T>,
    /// C.
    lower: Matrix<T>,
    /// Q = ZᴴUᴴ, where the transport needs it.
    rotation: Matrix<T>,
}

impl<T: Scalar> Increment<T> {
    pub fn new(size: usize) -> Self {
        Self {
            eigen: HermitianEigen::with_size(size),
            qr: Qr::with_shape(size, size),
            cholesky: Cholesky::with_size(size),
            lower: Matrix::identity(size, size),
            rotation: Matrix::identity(size, size),
        }
    }

    /// Factors √P = `root`(S) without forming it: the rows of Uᴴ√P keep their relative accuracy
    /// where a sum of them would not.
    fn factor(
        &mut self,
        s: &Matrix<T>,
        root: fn(T::Real) -> T::Real,
        rotate: bool,
    ) -> Result<(), Error> {
        let work = &mut self.lower;
        work.copy_from(s);
        work.scale(-T::Real::ONE);
        self.eigen.compute(&*work)?;
        work.copy_from(self.eigen.vectors());
        for (j, &value) in self.eigen.values().iter().enumerate() {
            vector::scale(work.column_mut(j), root(-value));
        }
        check_finite(work)?;
        self.qr.compute(work.adjoint())?;
        self.lower.copy_from(self.qr.r().adjoint());
        if rotate {
            self.rotation.copy_from(self.eigen.vectors().adjoint());
            self.qr.apply_q_adjoint(&mut self.rotation);
        }
        Ok(())
    }
}

impl<T: Scalar> PositiveDefiniteSite<T> {
    /// Moves to the point whose factor is LC.
    fn arrive(&mut self, from: &Self) -> Result<(), Error> {
        self.factor.copy_from(&self.increment.lower);
        from.lower().multiply_left(&mut self.factor);
        self.point
            .set_hermitian_from_product(&self.factor, self.factor.adjoint());
        self.magnitude = self
            .scratch
            .get_mut()
            .sensitivity(&self.point, &self.factor)?;
        Ok(())
    }

    pub(super) fn arrive_by_exponential(
        &mut self,
        from: &Self,
        s: &Matrix<T>,
        rotate: bool,
    ) -> Result<(), Error> {
        check_finite(s)?;
        let root = |value: T::Real| (value * T::Real::from_f64(0.5)).exp();
        self.increment.factor(s, root, rotate)?;
        self.arrive(from)
    }

    fn arrive_by_quadratic(
        &mut self,
        from: &Self,
        s: &Matrix<T>,
        rotate: bool,
    ) -> Result<(), Error> {
        check_finite(s)?;
        if rotate || s.norm() > T::Real::from_f64(LONGEST_DIRECT_STEP) {
            let root = |value: T::Real| {
                T::Real::ONE.hypot(T::Real::ONE + value) * T::Real::from_f64(0.5).sqrt()
            };
            self.increment.factor(s, root, rotate)?;
        } else {
            let Increment {
                lower, cholesky, ..
            } = &mut self.increment;
            lower.copy_from(s);
            lower.add_product(T::Real::from_f64(0.5), s, s);
            shift(lower, 1.0);
            cholesky.compute(&*lower)?;
            lower.copy_from(cholesky.factor());
        }
        self.arrive(from)
    }

    /// In the eigenvectors of S, the entry (i, j) grows by sinh d / d, where d = (λᵢ − λⱼ)/2. Then
    /// the vector is transported in parallel.
    fn differentiate_exponential(&self, xi: &mut Matrix<T>) {
        let Increment { eigen, qr, .. } = &self.increment;
        let Scratch { a, b, .. } = &mut *self.scratch.borrow_mut();
        Hermitian.congruence(eigen.vectors().adjoint(), xi, a);
        weigh(xi, |i, j| {
            let d = (eigen.values()[i] - eigen.values()[j]) * T::Real::from_f64(0.5);
            if d == T::Real::ZERO {
                T::Real::ONE
            } else {
                d.sinh() / d
            }
        });
        qr.write_q(&mut *b);
        Hermitian.congruence(b.adjoint(), xi, a);
    }

    /// C⁻¹(ξ + sym(Sξ))C⁻ᴴ.
    fn differentiate_quadratic(&self, s: &Matrix<T>, xi: &mut Matrix<T>) {
        let product = &mut self.scratch.borrow_mut().a;
        product.set_product(s, &*xi);
        xi.add_scaled(T::Real::ONE, &*product);
        let c = Triangular::lower(self.increment.lower.view());
        c.solve_left(&mut *xi);
        c.adjoint().solve_right(&mut *xi);
        xi.make_hermitian();
    }

    fn rotate(&self, back: bool, s: &mut Matrix<T>) {
        let q = &self.increment.rotation;
        let q = if back { q.adjoint() } else { q.view() };
        Hermitian.congruence(q, s, &mut self.scratch.borrow_mut().a);
    }
}

/// A transport of positive definite matrices.
pub trait Choice {
    /// Whether the retraction must leave Q for it.
    const ROTATES: bool;
}

impl Choice for Parallel {
    const ROTATES: bool = true;
}

impl Choice for Parallelization {
    const ROTATES: bool = false;
}

impl<T: Scalar, V: Choice> Retraction for PositiveDefinite<T, Exponential, V> {
    fn retract(&self, from: &Self::Site, s: &Matrix<T>, to: &mut Self::Site) -> Result<(), Error> {
        to.arrive_by_exponential(from, s, V::ROTATES)
    }
}

impl<T: Scalar, V: Choice> Retraction for PositiveDefinite<T, Quadratic, V> {
    fn retract(&self, from: &Self::Site, s: &Matrix<T>, to: &mut Self::Site) -> Result<(), Error> {
        to.arrive_by_quadratic(from, s, V::ROTATES)
    }
}

impl<T: Scalar, R, V> SecondOrder for PositiveDefinite<T, R, V> where Self: Retraction {}

impl<T: Scalar, V: Choice> DifferentiatedRetraction for PositiveDefinite<T, Exponential, V> {
    fn differentiate(&self, step: Step<'_, Self>, vector: &mut Matrix<T>) {
        step.to.differentiate_exponential(vector);
    }
}

impl<T: Scalar, V: Choice> DifferentiatedRetraction for PositiveDefinite<T, Quadratic, V> {
    fn differentiate(&self, step: Step<'_, Self>, vector: &mut Matrix<T>) {
        step.to.differentiate_quadratic(step.vector, vector);
    }
}

impl<T: Scalar, V: Choice> InverseRetraction for PositiveDefinite<T, Exponential, V> {
    fn inverse_retract(
        &self,
        x: &Self::Site,
        y: &Self::Site,
        s: &mut Matrix<T>,
    ) -> Result<(), Error> {
        x.log(y, s)
    }
}

impl<T: Scalar, V: Choice> InverseRetraction for PositiveDefinite<T, Quadratic, V> {
    fn inverse_retract(
        &self,
        x: &Self::Site,
        y: &Self::Site,
        s: &mut Matrix<T>,
    ) -> Result<(), Error> {
        x.invert_quadratic(y, s)
    }
}

/// Either retraction's curve lies in a flat, so transport along it is that along the geodesic.
impl<T: Scalar, R> Transport for PositiveDefinite<T, R, Parallel>
where
    Self: Retraction<Site = PositiveDefiniteSite<T>, Tangent = Matrix<T>>,
{
    fn transport(&self, step: Step<'_, Self>, vector: &mut Matrix<T>) {
        step.to.rotate(false, vector);
    }
}

impl<T: Scalar, R> LinearTransport for PositiveDefinite<T, R, Parallel> where Self: Transport {}

impl<T: Scalar, R> Isometric for PositiveDefinite<T, R, Parallel> where Self: Transport {}

impl<T: Scalar, R> InverseTransport for PositiveDefinite<T, R, Parallel>
where
    Self: Transport<Site = PositiveDefiniteSite<T>, Tangent = Matrix<T>>,
{
    fn inverse_transport(&self, step: Step<'_, Self>, vector: &mut Matrix<T>) -> Result<(), Error> {
        step.to.rotate(true, vector);
        Ok(())
    }
}

locks_along_geodesics!([T: Scalar] PositiveDefinite<T, Exponential, Parallel>);
transports_by_identity!([T: Scalar, R] PositiveDefinite<T, R, Parallelization>);
