//! A point of the Grassmann manifold, and its tangent space.

use core::cell::RefCell;

use tangentia_linalg::{Matrix, Scalar, Svd};

use super::super::basis::{self, Basis, Scratch};
use super::geodesic::Geodesic;
use crate::manifolds::embedded::Kind;
use crate::manifolds::lazy::Lazy;
use crate::{Error, Site};

/// A point of the Grassmann manifold.
#[derive(Clone, Debug)]
pub struct GrassmannSite<T: Scalar> {
    pub(super) basis: Basis<T>,
    /// Working space.
    pub(super) svd: RefCell<Svd<T>>,
    /// The decomposition of XᴴY for the step that led here, and whether it succeeded.
    pub(super) overlap: Lazy<(Svd<T>, bool)>,
    /// The step that led here, on a geometry whose retraction is the exponential.
    pub(super) geodesic: Option<Geodesic<T>>,
}

impl<T: Scalar> Site for GrassmannSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.basis.point
    }
}

impl<T: Scalar> GrassmannSite<T> {
    pub(super) fn new(point: Matrix<T>, retraction: Kind, _transport: Kind) -> Self {
        let (n, p) = point.shape();
        Self {
            basis: Basis::new(point),
            svd: RefCell::new(Svd::with_shape(p, p)),
            overlap: Lazy::new((Svd::with_shape(p, p), false)),
            geodesic: (retraction == Kind::Exponential).then(|| Geodesic::new(n, p)),
        }
    }

    pub(super) fn dimension((n, p): (usize, usize)) -> usize {
        (n - p) * p * T::COMPONENTS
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

    /// ξ ← ξ − XXᴴξ.
    pub(super) fn project(&self, vector: &mut Matrix<T>) {
        self.basis.subtract(vector, |_| {});
    }

    pub(super) fn gradient(&self, euclidean: &Matrix<T>, riemannian: &mut Matrix<T>) -> T::Real {
        riemannian.copy_from(euclidean);
        self.project(riemannian);
        euclidean.norm()
    }

    /// Replaces the Euclidean product H by P(H − ξXᴴG). For a cost of the span alone, XᴴG is
    /// Hermitian.
    pub(super) fn hessian(
        &self,
        gradient: &Matrix<T>,
        vector: &Matrix<T>,
        product: &mut Matrix<T>,
    ) {
        self.basis.subtract_curvature(gradient, vector, product);
        self.project(product);
    }

    pub(super) fn coordinates(&self, vector: &Matrix<T>, coordinates: &mut [T::Real]) {
        self.basis.normal_coordinates(vector, coordinates);
    }

    pub(super) fn combine(&self, coordinates: &[T::Real], vector: &mut Matrix<T>) {
        self.basis.normal_combine(coordinates, vector);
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
            Kind::Polar => self.basis.polar(&from.basis, step, self.svd.get_mut()),
            Kind::Exponential => self.exp(from, step),
            _ => self.basis.qf(&from.basis, step),
        }
    }

    pub(super) fn transport_from(&self, from: &Self, vector: &mut Matrix<T>) {
        {
            let Scratch {
                tall,
                squares: [m, ..],
            } = &mut *self.basis.scratch.borrow_mut();
            m.set_product(from.point().adjoint(), self.point());
            tall.copy_from(&*vector);
            vector.set_product(&*tall, &*m);
        }
        self.project(vector);
    }

    /// Transports along the step that led here.
    #[inline]
    pub(super) fn transport(
        &self,
        retraction: Kind,
        transport: Kind,
        from: &Self,
        _step: &Matrix<T>,
        vector: &mut Matrix<T>,
    ) {
        match (transport, retraction) {
            (Kind::Projection, _) => {}
            (Kind::Parallel, Kind::Exponential) => self.along_geodesic(from, vector),
            (Kind::Parallel, _) => self.rotate(from, true, vector),
            (_, Kind::Exponential) => {
                self.spread(vector);
                self.along_geodesic(from, vector);
            }
            // The span of X + η + tξ is that of Y + tξF.
            _ => self.basis.multiply_by_inverse(vector),
        }
        self.project(vector);
    }

    #[inline]
    pub(super) fn transport_back(
        &self,
        retraction: Kind,
        transport: Kind,
        from: &Self,
        _step: &Matrix<T>,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        match (transport, retraction) {
            (Kind::Parallel, Kind::Exponential) => self.back_along_geodesic(from, vector),
            (Kind::Parallel, _) => self.rotate(from, false, vector),
            _ => self.invert_projection(from, vector)?,
        }
        from.project(vector);
        Ok(())
    }
}
