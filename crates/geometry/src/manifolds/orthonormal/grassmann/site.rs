//! A point of the Grassmann manifold, and its tangent space.

use core::cell::RefCell;

use tangentia_linalg::{Matrix, Scalar, Svd};

use super::super::basis::{Basis, Scratch};
use super::geodesic::Geodesic;
use crate::manifolds::embedded::{Kind, Route, TangentSpace};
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
    pub(super) fn new(point: Matrix<T>) -> Self {
        let p = point.columns();
        Self {
            basis: Basis::new(point),
            svd: RefCell::new(Svd::with_shape(p, p)),
            overlap: Lazy::new((Svd::with_shape(p, p), false)),
            geodesic: None,
        }
    }

    pub(super) fn dimension((n, p): (usize, usize)) -> usize {
        (n - p) * p * T::COMPONENTS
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

    /// Transports along the step that led here.
    #[inline]
    pub(super) fn transport(&self, route: Route<'_, Self>, vector: &mut Matrix<T>) {
        let from = route.from;
        match (route.transport, route.retraction) {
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
    pub(super) fn inverse_transport(
        &self,
        route: Route<'_, Self>,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        let from = route.from;
        match (route.transport, route.retraction) {
            (Kind::Parallel, Kind::Exponential) => self.back_along_geodesic(from, vector),
            (Kind::Parallel, _) => self.rotate(from, false, vector),
            _ => self.invert_projection(from, vector)?,
        }
        from.project(vector);
        Ok(())
    }
}

impl<T: Scalar> TangentSpace<T> for GrassmannSite<T> {
    /// ξ ← ξ − XXᴴξ.
    fn project(&self, vector: &mut Matrix<T>) {
        self.basis.subtract(vector, |_| {});
    }

    fn transport_from(&self, from: &Self, vector: &mut Matrix<T>) {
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

    fn reserve(&mut self, retraction: Kind, _transport: Kind) {
        if retraction == Kind::Exponential {
            let (n, p) = self.basis.point.shape();
            self.geodesic.get_or_insert_with(|| Geodesic::new(n, p));
        }
    }
}
