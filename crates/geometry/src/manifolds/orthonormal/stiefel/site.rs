//! A point of the Stiefel manifold, and its tangent space.

use core::cell::RefCell;

use tangentia_linalg::{Lyapunov, Matrix, Scalar, Svd};

use super::super::basis::{self, Basis};
use super::cayley::CayleySpace;
use super::derivatives::VariationSpace;
use super::geodesic::Geodesic;
use super::inverses::Overlap;
use super::parallel::Integrator;
use crate::manifolds::embedded::Kind;
use crate::manifolds::hermitian::Symmetry;
use crate::manifolds::lazy::Lazy;
use crate::{Error, Site};

/// A point of the Stiefel manifold.
#[derive(Clone, Debug)]
pub struct StiefelSite<T: Scalar> {
    pub(super) basis: Basis<T>,
    /// Every geometry has the exponential map, whichever retraction it takes.
    pub(super) geodesic: Geodesic<T>,
    /// XᴴY for the step that led here, factored for the inverse transport.
    pub(super) overlap: Lazy<Overlap<T>>,
    pub(super) chosen: RefCell<Chosen<T>>,
}

/// What only some retractions and transports need. A site of another geometry, which lacks a part,
/// gets it at the first use.
#[derive(Clone, Debug, Default)]
pub(super) struct Chosen<T: Scalar> {
    /// The decomposition of a polar step's triangular factor.
    pub(super) svd: Option<Svd<T>>,
    pub(super) lyapunov: Option<Lyapunov<T>>,
    pub(super) cayley: Option<CayleySpace<T>>,
    pub(super) variation: Option<VariationSpace<T>>,
    pub(super) integrator: Option<Integrator<T>>,
}

impl<T: Scalar> Site for StiefelSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.basis.point
    }
}

impl<T: Scalar> StiefelSite<T> {
    #[inline]
    pub(super) fn new(point: Matrix<T>, retraction: Kind, transport: Kind) -> Self {
        let (n, p) = point.shape();
        let (polar, exponential) = (retraction == Kind::Polar, retraction == Kind::Exponential);
        Self {
            basis: Basis::new(point),
            geodesic: Geodesic::new(p, exponential.then_some(n)),
            overlap: Lazy::new(Overlap::new(p, transport)),
            chosen: RefCell::new(Chosen {
                svd: polar.then(|| Svd::with_shape(p, p)),
                lyapunov: polar.then(|| Lyapunov::with_size(p)),
                cayley: (retraction == Kind::Cayley).then(|| CayleySpace::new(p)),
                variation: exponential.then(|| VariationSpace::new(p)),
                integrator: (transport == Kind::Parallel).then(|| Integrator::new(p)),
            }),
        }
    }

    pub(super) fn dimension((n, p): (usize, usize)) -> usize {
        Symmetry::Skew.dimension::<T>(p) + (n - p) * p * T::COMPONENTS
    }

    pub(super) fn defect(point: &Matrix<T>) -> T::Real {
        basis::defect(point)
    }

    pub(super) fn nearest(point: &Matrix<T>) -> Result<Matrix<T>, Error> {
        basis::nearest(point)
    }

    pub(super) fn from_gaussian(point: Matrix<T>) -> Matrix<T> {
        basis::from_gaussian(point)
    }

    /// ξ ← ξ − X sym(Xᴴξ). Qi, Gallivan and Absil (2010), section 4.3.
    pub(super) fn project(&self, vector: &mut Matrix<T>) {
        self.basis.subtract(vector, Matrix::make_hermitian);
    }

    pub(super) fn gradient(&self, euclidean: &Matrix<T>, riemannian: &mut Matrix<T>) -> T::Real {
        riemannian.copy_from(euclidean);
        self.project(riemannian);
        euclidean.norm()
    }

    /// Replaces the Euclidean product H by P(H − ξ sym(XᴴG)), the projected derivative of the
    /// gradient field along ξ.
    pub(super) fn hessian(
        &self,
        gradient: &Matrix<T>,
        vector: &Matrix<T>,
        product: &mut Matrix<T>,
    ) {
        self.basis.subtract_curvature(gradient, vector, product);
        self.project(product);
    }

    /// The coefficients of Ω, then the entries of K, where ξ = XΩ + X⊥K.
    pub(super) fn coordinates(&self, vector: &Matrix<T>, coordinates: &mut [T::Real]) {
        let (skew, normal) =
            coordinates.split_at_mut(Symmetry::Skew.dimension::<T>(vector.columns()));
        self.basis.normal_coordinates(vector, normal);
        let [omega, ..] = &mut self.basis.scratch.borrow_mut().squares;
        omega.set_product(self.point().adjoint(), vector);
        omega.make_skew_hermitian();
        Symmetry::Skew.coordinates(omega, skew);
    }

    pub(super) fn combine(&self, coordinates: &[T::Real], vector: &mut Matrix<T>) {
        let (skew, normal) = coordinates.split_at(Symmetry::Skew.dimension::<T>(vector.columns()));
        self.basis.normal_combine(normal, vector);
        let [omega, ..] = &mut self.basis.scratch.borrow_mut().squares;
        Symmetry::Skew.combine(skew, omega);
        vector.add_product(T::Real::ONE, self.point(), &*omega);
    }

    #[inline]
    pub(super) fn retract(
        &mut self,
        kind: Kind,
        from: &Self,
        step: &Matrix<T>,
    ) -> Result<(), Error> {
        self.overlap.reset();
        self.basis.follow(&from.basis);
        match kind {
            Kind::Polar => {
                let p = step.columns();
                let svd = self
                    .chosen
                    .get_mut()
                    .svd
                    .get_or_insert_with(|| Svd::with_shape(p, p));
                self.basis.polar(&from.basis, step, svd)
            }
            Kind::Cayley => self.cayley(from, step),
            Kind::Exponential => self.exp(from, step),
            _ => self.basis.qf(&from.basis, step),
        }
    }

    pub(super) fn transport_from(&self, _from: &Self, vector: &mut Matrix<T>) {
        self.project(vector);
    }

    /// Transports along the step that led here.
    #[inline]
    pub(super) fn transport(
        &self,
        retraction: Kind,
        transport: Kind,
        from: &Self,
        step: &Matrix<T>,
        vector: &mut Matrix<T>,
    ) {
        match (transport, retraction) {
            (Kind::Projection, _) => self.project(vector),
            (Kind::Parallel, _) => self.parallel(from, T::Real::ONE, vector),
            (_, Kind::Polar) => self.differentiate_polar(vector),
            (_, Kind::Cayley) => self.differentiate_cayley(from, step, vector),
            (_, Kind::Exponential) => self.differentiate_exp(from, vector),
            _ => self.differentiate_qf(vector),
        }
    }

    #[inline]
    pub(super) fn transport_back(
        &self,
        _retraction: Kind,
        transport: Kind,
        from: &Self,
        _step: &Matrix<T>,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        match transport {
            Kind::Parallel => self.parallel(from, -T::Real::ONE, vector),
            _ => self.add_normal_part(transport, from, vector)?,
        }
        Ok(())
    }
}
