//! A positive definite matrix with its logarithm, and the derivatives of the exponential there.

use alloc::vec::Vec;
use core::cell::RefCell;

use tangentia_linalg::{Cholesky, HermitianEigen, Matrix, Real, Scalar};

use super::differences;
use crate::checks::check_finite;
use crate::manifolds::hermitian::{Symmetry::Hermitian, weigh};
use crate::manifolds::positive_definite::{cone::Scratch, spectrum::Spectrum};
use crate::{Error, Site};

/// A point X of [`LogEuclidean`](crate::LogEuclidean), with log X = UΛUᴴ.
#[derive(Clone, Debug)]
pub struct LogEuclideanSite<T: Scalar> {
    point: Matrix<T>,
    log: Matrix<T>,
    /// U.
    vectors: Matrix<T>,
    /// The diagonal of Λ, in no order.
    values: Vec<T::Real>,
    /// exp[λᵢ, λⱼ].
    slopes: Matrix<T::Real>,
    pub(super) sensitivity: T::Real,
    eigen: HermitianEigen<T>,
    cholesky: Cholesky<T>,
    pub(super) scratch: RefCell<Scratch<T>>,
    sum: RefCell<Matrix<T>>,
}

impl<T: Scalar> LogEuclideanSite<T> {
    pub(super) fn new(mut point: Matrix<T>) -> Result<Self, Error> {
        let n = point.rows();
        point.make_hermitian();
        let cholesky = Cholesky::new(&point)?;
        let mut scratch = Scratch::new(n);
        let sensitivity = scratch.sensitivity(&point, cholesky.factor())?;
        let mut spectrum = Spectrum::new(n);
        spectrum.vectors.copy_from(cholesky.factor());
        spectrum.compute(None)?;
        let mut log = Matrix::zeros(n, n);
        spectrum.write_log(&mut log, &mut scratch.a);
        let values = spectrum
            .roots
            .iter()
            .map(|&root| T::Real::from_f64(2.0) * root.ln());
        let mut site = Self {
            point,
            log,
            values: values.collect(),
            vectors: spectrum.vectors,
            slopes: Matrix::zeros(n, n),
            sensitivity,
            eigen: HermitianEigen::with_size(n),
            cholesky,
            scratch: RefCell::new(scratch),
            sum: RefCell::new(Matrix::zeros(n, n)),
        };
        site.tabulate_slopes();
        Ok(site)
    }

    /// log X, exactly Hermitian.
    pub fn log(&self) -> &Matrix<T> {
        &self.log
    }

    fn tabulate_slopes(&mut self) {
        for (j, &a) in self.values.iter().enumerate() {
            for (i, &b) in self.values.iter().enumerate().skip(j) {
                let slope = differences::first(a, b);
                (self.slopes[(i, j)], self.slopes[(j, i)]) = (slope, slope);
            }
        }
    }

    /// Moves to exp(log X + S).
    pub(super) fn arrive(&mut self, from: &Self, s: &Matrix<T>) -> Result<(), Error> {
        self.log.copy_from(&from.log);
        self.log.add_scaled(T::Real::ONE, s);
        self.log.make_hermitian();
        check_finite(&self.log)?;
        self.eigen.compute(&self.log)?;
        self.eigen.write_function(&mut self.point, Real::exp);
        self.vectors.copy_from(self.eigen.vectors());
        self.values.copy_from_slice(self.eigen.values());
        self.tabulate_slopes();
        // The matrix that users get must be a member too, after its rounding.
        check_finite(&self.point)?;
        self.cholesky.compute(&self.point)?;
        self.sensitivity = self
            .scratch
            .get_mut()
            .sensitivity(&self.point, self.cholesky.factor())?;
        Ok(())
    }

    /// Writes the Hermitian part of D exp(log X)\[E\] = U (exp\[λᵢ, λⱼ\] ∘ UᴴEU) Uᴴ, and returns the
    /// norm of the whole. Daleckii and Krein's formula: Higham (2008).
    pub(super) fn derivative(&self, e: &Matrix<T>, out: &mut Matrix<T>) -> T::Real {
        let work = &mut self.scratch.borrow_mut().a;
        work.set_product(self.vectors.adjoint(), e);
        out.set_product(&*work, &self.vectors);
        weigh(out, |i, j| self.slopes[(i, j)]);
        let size = out.norm();
        Hermitian.congruence(self.vectors.view(), out, work);
        size
    }

    /// Adds D² exp(log X)\[sym G, S\], whose entries in the basis U are
    /// Σₖ exp\[λᵢ, λₖ, λⱼ\] (GᵢₖSₖⱼ + SᵢₖGₖⱼ).
    pub(super) fn add_second_derivative(&self, g: &Matrix<T>, s: &Matrix<T>, out: &mut Matrix<T>) {
        let Scratch { a, b, .. } = &mut *self.scratch.borrow_mut();
        let sum = &mut *self.sum.borrow_mut();
        for (turned, given) in [(&mut *a, g), (&mut *b, s)] {
            turned.copy_from(given);
            Hermitian.congruence(self.vectors.adjoint(), turned, sum);
        }
        let n = self.values.len();
        for j in 0..n {
            for i in j..n {
                let term = |k: usize| {
                    let weight =
                        differences::second(&self.values, |p, q| self.slopes[(p, q)], [i, k, j]);
                    (a[(k, i)].conj() * b[(k, j)] + b[(k, i)].conj() * a[(k, j)]).scale(weight)
                };
                let entry: T = (0..n).map(term).sum();
                (sum[(i, j)], sum[(j, i)]) = (entry, entry.conj());
            }
        }
        Hermitian.congruence(self.vectors.view(), sum, a);
        out.add_scaled(T::Real::ONE, &*sum);
    }
}

impl<T: Scalar> Site for LogEuclideanSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.point
    }
}
