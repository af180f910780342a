//! A point of the Stiefel manifold, and its tangent space.

use core::cell::RefCell;

use tangentia_linalg::{Lyapunov, Matrix, Scalar, Svd};

use super::super::basis::Basis;
use super::cayley::CayleySpace;
use super::derivatives::VariationSpace;
use super::geodesic::Geodesic;
use super::inverses::Overlap;
use super::parallel::Integrator;
use crate::manifolds::embedded::{Kind, Route, TangentSpace};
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

/// What only some retractions and transports need.
#[derive(Clone, Debug, Default)]
pub(super) struct Chosen<T: Scalar> {
    polar: Option<(Svd<T>, Lyapunov<T>)>,
    cayley: Option<CayleySpace<T>>,
    pub(super) variation: Option<VariationSpace<T>>,
    pub(super) integrator: Option<Integrator<T>>,
}

impl<T: Scalar> Chosen<T> {
    /// The decomposition of a polar step's triangular factor, and working space for the inverse.
    pub(super) fn polar(&mut self, p: usize) -> &mut (Svd<T>, Lyapunov<T>) {
        self.polar
            .get_or_insert_with(|| (Svd::with_shape(p, p), Lyapunov::with_size(p)))
    }

    pub(super) fn cayley(&mut self, p: usize) -> &mut CayleySpace<T> {
        self.cayley.get_or_insert_with(|| CayleySpace::new(p))
    }
}

impl<T: Scalar> Site for StiefelSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.basis.point
    }
}

impl<T: Scalar> StiefelSite<T> {
    pub(super) fn new(point: Matrix<T>) -> Self {
        Self {
            geodesic: Geodesic::new(point.columns()),
            basis: Basis::new(point),
            overlap: Lazy::new(Overlap::default()),
            chosen: RefCell::default(),
        }
    }

    pub(super) fn dimension((n, p): (usize, usize)) -> usize {
        Symmetry::Skew.dimension::<T>(p) + (n - p) * p * T::COMPONENTS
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
                let (svd, _) = self.chosen.get_mut().polar(step.columns());
                self.basis.polar(&from.basis, step, svd)
            }
            Kind::Cayley => self.cayley(from, step),
            Kind::Exponential => self.exp(from, step),
            _ => self.basis.qf(&from.basis, step),
        }
    }

    /// Transports along the step that led here.
    #[inline]
    pub(super) fn transport(&self, route: Route<'_, Self>, vector: &mut Matrix<T>) {
        let from = route.from;
        match (route.transport, route.retraction) {
            (Kind::Projection, _) => self.project(vector),
            (Kind::Parallel, _) => self.parallel(from, T::Real::ONE, vector),
            (_, Kind::Polar) => self.differentiate_polar(vector),
            (_, Kind::Cayley) => self.differentiate_cayley(from, route.step, vector),
            (_, Kind::Exponential) => self.differentiate_exp(from, vector),
            _ => self.differentiate_qf(vector),
        }
    }

    #[inline]
    pub(super) fn inverse_transport(
        &self,
        route: Route<'_, Self>,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        match route.transport {
            Kind::Parallel => self.parallel(route.from, -T::Real::ONE, vector),
            transport => self.add_normal_part(transport, route.from, vector)?,
        }
        Ok(())
    }
}

impl<T: Scalar> TangentSpace<T> for StiefelSite<T> {
    /// ξ ← ξ − X sym(Xᴴξ). Qi, Gallivan and Absil (2010), section 4.3.
    fn project(&self, vector: &mut Matrix<T>) {
        self.basis.subtract(vector, Matrix::make_hermitian);
    }

    #[inline]
    fn reserve(&mut self, retraction: Kind, transport: Kind) {
        let ((n, p), chosen) = (self.basis.point.shape(), self.chosen.get_mut());
        match retraction {
            Kind::Polar => _ = chosen.polar(p),
            Kind::Cayley => _ = chosen.cayley(p),
            Kind::Exponential => {
                chosen
                    .variation
                    .get_or_insert_with(|| VariationSpace::new(p));
                self.geodesic
                    .directions
                    .get_or_insert_with(|| Matrix::zeros(n, p));
            }
            _ => {}
        }
        let overlap = self.overlap.reset();
        match transport {
            Kind::Projection => {
                _ = overlap
                    .lyapunov
                    .get_or_insert_with(|| Lyapunov::with_size(p))
            }
            Kind::Parallel => _ = chosen.integrator.get_or_insert_with(|| Integrator::new(p)),
            _ => _ = overlap.triangles.get_or_insert_with(|| Matrix::zeros(p, p)),
        }
    }
}
