//! Tangent vectors as coefficients in an orthonormal frame.

use core::cell::RefCell;

use tangentia_linalg::Matrix;

use super::forward::{Layer, forward_points};
use crate::traits::*;
use crate::{Error, RandomSource, Wrapper};

/// A geometry that stores a tangent vector as its d coefficients in an orthonormal frame, a d×1
/// real matrix. Huang, Absil and Gallivan (2016), section 5.1.
///
/// The transport is by parallelisation: a vector keeps its coefficients. That is isometric and
/// costs nothing, and the metric is the dot product. The base's own transport is not used.
#[derive(Clone, Copy, Debug)]
pub struct Intrinsic<G> {
    base: G,
}

impl<G> Intrinsic<G> {
    /// Works in the [frames](Frames) of `base`.
    pub fn new(base: G) -> Self
    where
        G: Frames,
    {
        Self { base }
    }
}

/// The base's site, and room for tangent vectors as the base stores them.
#[derive(Clone, Debug)]
pub struct IntrinsicSite<S, V> {
    base: S,
    /// The vector of the step that led here.
    step: V,
    scratch: RefCell<[V; 2]>,
}

impl<S: Site, V: Clone> Site for IntrinsicSite<S, V> {
    type Point = S::Point;

    fn point(&self) -> &S::Point {
        self.base.point()
    }

    fn copy_point(&self, point: &mut S::Point) {
        self.base.copy_point(point);
    }
}

type Coefficients<G> = Matrix<<G as Manifold>::Real>;
type SiteOf<G> = IntrinsicSite<<G as Manifold>::Site, <G as Manifold>::Tangent>;

impl<G: Frames> Intrinsic<G> {
    /// Lets `write` make a tangent vector of the base at `x`, and takes its coefficients.
    fn produce<R>(
        &self,
        x: &SiteOf<G>,
        vector: &mut Coefficients<G>,
        write: impl FnOnce(&mut G::Tangent) -> R,
    ) -> R {
        let [base, _] = &mut *x.scratch.borrow_mut();
        let result = write(base);
        self.wrap_tangent(x, base, vector);
        result
    }

    /// Applies a map of the base's tangent vectors, from those at `from` to those at `to`.
    fn carry(
        &self,
        (from, to): (&SiteOf<G>, &SiteOf<G>),
        vector: &mut Coefficients<G>,
        map: impl FnOnce(&mut G::Tangent),
    ) {
        let [base, _] = &mut *to.scratch.borrow_mut();
        self.unwrap_tangent(from, vector, base);
        map(base);
        self.wrap_tangent(to, base, vector);
    }
}

impl<G: Frames> Wrapper for Intrinsic<G> {
    type Base = G;

    fn base(&self) -> &G {
        &self.base
    }

    fn base_site(x: &SiteOf<G>) -> &G::Site {
        &x.base
    }

    fn unwrap_tangent(&self, x: &SiteOf<G>, vector: &Coefficients<G>, base: &mut G::Tangent) {
        self.base.combine(&x.base, vector.as_slice(), base);
    }

    fn wrap_tangent(&self, x: &SiteOf<G>, base: &G::Tangent, vector: &mut Coefficients<G>) {
        self.base.coordinates(&x.base, base, vector.as_mut_slice());
    }
}

impl<G: Frames> Layer for Intrinsic<G> {
    fn wrap_site(&self, base: G::Site) -> SiteOf<G> {
        let step = self.base.zero_tangent();
        // Asking for the frame now gives every clone of this site the room for it.
        let mut coefficients = self.zero_tangent();
        self.base
            .coordinates(&base, &step, coefficients.as_mut_slice());
        let scratch = RefCell::new([step.clone(), step.clone()]);
        IntrinsicSite {
            base,
            step,
            scratch,
        }
    }

    fn vacate(site: &mut SiteOf<G>) -> &mut G::Site {
        &mut site.base
    }
}

impl<G: Frames> Manifold for Intrinsic<G> {
    type Site = SiteOf<G>;
    type Tangent = Coefficients<G>;

    forward_points!();

    fn zero_tangent(&self) -> Coefficients<G> {
        Matrix::zeros(self.dimension(), 1)
    }

    fn project(&self, _: &SiteOf<G>, _: &mut Coefficients<G>) {}
}

impl<G: Frames> DotMetric for Intrinsic<G> {}

impl<G: Frames> Frames for Intrinsic<G> {
    fn coordinates(&self, _: &SiteOf<G>, vector: &Coefficients<G>, coordinates: &mut [G::Real]) {
        coordinates.copy_from_slice(vector.as_slice());
    }

    fn combine(&self, _: &SiteOf<G>, coordinates: &[G::Real], vector: &mut Coefficients<G>) {
        vector.as_mut_slice().copy_from_slice(coordinates);
    }
}

impl<G: Frames + Random> Random for Intrinsic<G> {
    fn random_point(&self, source: &mut dyn RandomSource) -> G::Point {
        self.base.random_point(source)
    }
}

impl<G: Frames + Retraction> Retraction for Intrinsic<G> {
    fn retract(&self, x: &SiteOf<G>, v: &Coefficients<G>, to: &mut SiteOf<G>) -> Result<(), Error> {
        self.unwrap_tangent(x, v, &mut to.step);
        self.base.retract(&x.base, &to.step, &mut to.base)
    }
}

impl<G: Frames + SecondOrder> SecondOrder for Intrinsic<G> {}

impl<G: Frames + DifferentiatedRetraction> DifferentiatedRetraction for Intrinsic<G> {
    fn differentiate(&self, step: Step<'_, Self>, vector: &mut Coefficients<G>) {
        let Step { from, to, .. } = step;
        let step = Step::new(&from.base, &to.step, &to.base);
        self.carry((from, to), vector, |v| self.base.differentiate(step, v));
    }
}

impl<G: Frames + InverseRetraction> InverseRetraction for Intrinsic<G> {
    fn inverse_retract(
        &self,
        x: &SiteOf<G>,
        y: &SiteOf<G>,
        v: &mut Coefficients<G>,
    ) -> Result<(), Error> {
        self.produce(x, v, |v| self.base.inverse_retract(&x.base, &y.base, v))
    }
}

impl<G: Frames + Retraction> Transport for Intrinsic<G> {
    fn transport(&self, _: Step<'_, Self>, _: &mut Coefficients<G>) {}
}

impl<G: Frames + Retraction> LinearTransport for Intrinsic<G> {
    const IS_IDENTITY: bool = true;
}

impl<G: Frames + Retraction> Isometric for Intrinsic<G> {}

impl<G: Frames + Retraction> InverseTransport for Intrinsic<G> {
    fn inverse_transport(&self, _: Step<'_, Self>, _: &mut Coefficients<G>) -> Result<(), Error> {
        Ok(())
    }
}

/// The base's map. Keeping the coefficients would not do: a frame may depend on the path that led
/// to its site.
impl<G: Frames + TransportBetween> TransportBetween for Intrinsic<G> {
    fn transport_between(&self, x: &SiteOf<G>, y: &SiteOf<G>, vector: &mut Coefficients<G>) {
        self.carry((x, y), vector, |v| {
            self.base.transport_between(&x.base, &y.base, v);
        });
    }
}

impl<G: Frames + Exp> Exp for Intrinsic<G> {
    fn exp(&self, x: &SiteOf<G>, v: &Coefficients<G>, to: &mut SiteOf<G>) -> Result<(), Error> {
        self.unwrap_tangent(x, v, &mut to.step);
        self.base.exp(&x.base, &to.step, &mut to.base)
    }
}

impl<G: Frames + Log> Log for Intrinsic<G> {
    fn log(&self, x: &SiteOf<G>, y: &SiteOf<G>, v: &mut Coefficients<G>) -> Result<(), Error> {
        self.produce(x, v, |v| self.base.log(&x.base, &y.base, v))
    }
}

impl<G: Frames + Distance> Distance for Intrinsic<G> {
    fn distance(&self, x: &SiteOf<G>, y: &SiteOf<G>) -> Result<G::Real, Error> {
        self.base.distance(&x.base, &y.base)
    }
}

impl<G: Frames + EuclideanGradient> EuclideanGradient for Intrinsic<G> {
    type Gradient = G::Gradient;

    fn zero_gradient(&self) -> G::Gradient {
        self.base.zero_gradient()
    }

    fn riemannian_gradient(
        &self,
        x: &SiteOf<G>,
        euclidean: &G::Gradient,
        riemannian: &mut Coefficients<G>,
    ) -> G::Real {
        self.produce(x, riemannian, |v| {
            self.base.riemannian_gradient(&x.base, euclidean, v)
        })
    }
}

impl<G: Frames + EuclideanHessian> EuclideanHessian for Intrinsic<G> {
    fn zero_velocity(&self) -> G::Point {
        self.base.zero_velocity()
    }

    fn velocity(&self, x: &SiteOf<G>, vector: &Coefficients<G>, velocity: &mut G::Point) {
        let [base, _] = &mut *x.scratch.borrow_mut();
        self.unwrap_tangent(x, vector, base);
        self.base.velocity(&x.base, base, velocity);
    }

    fn riemannian_hessian(
        &self,
        x: &SiteOf<G>,
        gradient: &G::Gradient,
        product: &G::Gradient,
        vector: &Coefficients<G>,
        riemannian: &mut Coefficients<G>,
    ) {
        let [argument, result] = &mut *x.scratch.borrow_mut();
        self.unwrap_tangent(x, vector, argument);
        self.base
            .riemannian_hessian(&x.base, gradient, product, argument, result);
        self.wrap_tangent(x, result, riemannian);
    }
}
