//! Maps between two positive definite matrices X = LLᴴ and Y = MMᴴ.
//!
//! Each is a function of L⁻¹YL⁻ᴴ = BBᴴ, where B = L⁻¹M.

use tangentia_linalg::{HermitianEigen, Matrix, Real, Scalar};

use super::{PositiveDefinite, PositiveDefiniteSite};
use crate::checks::check_finite;
use crate::manifolds::hermitian::Symmetry::Hermitian;
use crate::manifolds::positive_definite::{cone::Scratch, spectrum::Spectrum};
use crate::{Distance, Error, Exp, Log, TransportBetween};

/// The decompositions that compare a site with another.
#[derive(Clone, Debug)]
pub(super) struct Comparison<T: Scalar> {
    near: HermitianEigen<T>,
    far: Spectrum<T>,
    work: Matrix<T>,
}

impl<T: Scalar> Comparison<T> {
    pub fn new(size: usize) -> Self {
        Self {
            near: HermitianEigen::with_size(size),
            far: Spectrum::new(size),
            work: Matrix::zeros(size, size),
        }
    }
}

impl<T: Scalar> PositiveDefiniteSite<T> {
    fn write_quotient(&self, y: &Self, b: &mut Matrix<T>) {
        b.copy_from(&y.factor);
        self.lower().solve_left(b);
    }

    /// Writes log BBᴴ. Iannazzo and Porcelli (2018), equations (5.2) and (5.4).
    pub(super) fn log(&self, y: &Self, log: &mut Matrix<T>) -> Result<(), Error> {
        let Comparison { near, far, work } = &mut *self.comparison.borrow_mut();
        let d = &mut far.vectors;
        // With D = B − I = L⁻¹(M − L), BBᴴ − I = D + Dᴴ + DDᴴ has no cancellation for close points.
        d.copy_from(&y.factor);
        d.add_scaled(-T::Real::ONE, &self.factor);
        self.lower().solve_left(&mut *d);
        if d.is_finite() && d.norm() <= T::Real::from_f64(0.5) {
            log.set_product(&*d, d.adjoint());
            log.add_scaled(T::Real::from_f64(2.0), &*d);
            log.make_hermitian();
            near.compute(&*log)?;
            near.write_function(log, Real::ln_1p);
        } else {
            self.write_quotient(y, &mut far.vectors);
            far.compute(None)?;
            far.write_log(log, work);
        }
        Ok(())
    }

    fn distance(&self, y: &Self) -> Result<T::Real, Error> {
        let log = &mut self.scratch.borrow_mut().a;
        self.log(y, log)?;
        Ok(log.norm())
    }

    /// Solves I + S + S²/2 = BBᴴ for the S with no eigenvalue below −1.
    pub(super) fn invert_quadratic(&self, y: &Self, s: &mut Matrix<T>) -> Result<(), Error> {
        self.log(y, s)?;
        let eigen = &mut self.comparison.borrow_mut().near;
        eigen.compute(&*s)?;
        let (one, two) = (T::Real::ONE, T::Real::from_f64(2.0));
        if two * eigen.values()[0].exp_m1() < -one {
            return Err(Error::Undefined {
                reason: "the quadratic retraction at X reaches only the points above X/2",
            });
        }
        eigen.write_function(&mut *s, |log| {
            let excess = two * log.exp_m1();
            excess / (one + (one + excess).sqrt())
        });
        check_finite(s)
    }

    /// With B = UΣVᴴ, √(BBᴴ) = BQ for Q = VUᴴ, and parallel transport takes S to QSQᴴ.
    fn carry(&self, y: &Self, s: &mut Matrix<T>) {
        let far = &mut self.comparison.borrow_mut().far;
        let Scratch { a, b, .. } = &mut *self.scratch.borrow_mut();
        self.write_quotient(y, &mut far.vectors);
        if far.compute(Some(a)).is_ok() {
            b.set_product(&*a, far.vectors.adjoint());
            Hermitian.congruence(b.view(), s, a);
        }
    }
}

impl<T: Scalar, R, V> Exp for PositiveDefinite<T, R, V> {
    fn exp(&self, from: &Self::Site, vector: &Matrix<T>, to: &mut Self::Site) -> Result<(), Error> {
        to.arrive_by_exponential(from, vector, false)
    }
}

impl<T: Scalar, R, V> Log for PositiveDefinite<T, R, V> {
    fn log(&self, from: &Self::Site, to: &Self::Site, vector: &mut Matrix<T>) -> Result<(), Error> {
        from.log(to, vector)
    }
}

impl<T: Scalar, R, V> Distance for PositiveDefinite<T, R, V> {
    fn distance(&self, x: &Self::Site, y: &Self::Site) -> Result<T::Real, Error> {
        x.distance(y)
    }
}

/// Parallel transport along the geodesic, or parallelisation between points so far apart that the
/// quotient of their factors overflows.
impl<T: Scalar, R, V> TransportBetween for PositiveDefinite<T, R, V> {
    fn transport_between(&self, from: &Self::Site, to: &Self::Site, vector: &mut Matrix<T>) {
        from.carry(to, vector);
    }
}
