//! Any geometry and objective behind one type, so that the seven solvers are compiled once for each
//! real type, not once for each problem and scalar.
//!
//! In intrinsic coordinates every tangent vector is a column of reals, the metric is their dot
//! product and the transport is the identity. Only sites and states differ, and those are boxed.

use alloc::boxed::Box;
use core::any::Any;
use core::convert::Infallible;

use tangentia_geometry::{
    DotMetric, Error, Frames, InverseTransport, Isometric, LinearTransport, Manifold, Retraction,
    Site, Step, Transport, TransportBetween,
};
use tangentia_linalg::{Matrix, Real};
use tangentia_solvers::Objective;

const FOREIGN: &str = "a run sees only the sites and states of its own geometry and objective";

/// A geometry that can be erased: one whose vectors are columns of coefficients, which a transport
/// keeps. `Intrinsic` makes it from any that has frames and a transport between points.
pub trait Coordinates<R: Real>:
    Manifold<Real = R, Tangent = Matrix<R>, Site: 'static> + Retraction + TransportBetween + DotMetric
{
}

impl<R: Real, G> Coordinates<R> for G where
    G: Manifold<Real = R, Tangent = Matrix<R>, Site: 'static>
        + Retraction
        + TransportBetween
        + DotMetric
{
}

/// The site of any geometry. It serves as its own point.
pub struct AnySite(Box<dyn Stored>);

trait Stored: Any {
    fn duplicate(&self) -> AnySite;
}

impl<S: Site + 'static> Stored for S {
    fn duplicate(&self) -> AnySite {
        AnySite::new(self.clone())
    }
}

impl AnySite {
    pub fn new(site: impl Site + 'static) -> Self {
        Self(Box::new(site))
    }

    pub fn get<S: 'static>(&self) -> &S {
        (&*self.0 as &dyn Any).downcast_ref().expect(FOREIGN)
    }

    fn get_mut<S: 'static>(&mut self) -> &mut S {
        (&mut *self.0 as &mut dyn Any)
            .downcast_mut()
            .expect(FOREIGN)
    }
}

impl Clone for AnySite {
    fn clone(&self) -> Self {
        self.0.duplicate()
    }
}

impl Site for AnySite {
    type Point = Self;

    fn point(&self) -> &Self {
        self
    }
}

/// What distinguishes one geometry in intrinsic coordinates from another.
pub trait Maps<R> {
    fn coordinate_count(&self) -> usize;
    fn size_of(&self, x: &AnySite) -> R;
    fn step(&self, from: &AnySite, vector: &Matrix<R>, to: &mut AnySite) -> Result<(), Error>;
    fn carry(&self, from: &AnySite, to: &AnySite, vector: &mut Matrix<R>);
}

impl<R: Real, G: Coordinates<R>> Maps<R> for G {
    fn coordinate_count(&self) -> usize {
        self.dimension()
    }

    fn size_of(&self, x: &AnySite) -> R {
        self.magnitude(x.get())
    }

    fn step(&self, from: &AnySite, vector: &Matrix<R>, to: &mut AnySite) -> Result<(), Error> {
        self.retract(from.get(), vector, to.get_mut())
    }

    fn carry(&self, from: &AnySite, to: &AnySite, vector: &mut Matrix<R>) {
        self.transport_between(from.get(), to.get(), vector);
    }
}

/// Any geometry in intrinsic coordinates. Its points are sites that the geometry has already checked.
pub struct AnyGeometry<'a, R>(pub &'a dyn Maps<R>);

impl<R: Real> Manifold for AnyGeometry<'_, R> {
    type Real = R;
    type Point = AnySite;
    type Site = AnySite;
    type Tangent = Matrix<R>;

    fn dimension(&self) -> usize {
        self.0.coordinate_count()
    }

    fn defect(&self, _: &AnySite) -> Result<R, Error> {
        Ok(R::ZERO)
    }

    fn nearest(&self, point: &AnySite) -> Result<AnySite, Error> {
        Ok(point.clone())
    }

    fn site(&self, point: AnySite) -> Result<AnySite, Error> {
        Ok(point)
    }

    fn zero_tangent(&self) -> Matrix<R> {
        Matrix::zeros(self.dimension(), 1)
    }

    fn project(&self, _: &AnySite, _: &mut Matrix<R>) {}

    fn magnitude(&self, x: &AnySite) -> R {
        self.0.size_of(x)
    }
}

impl<R: Real> DotMetric for AnyGeometry<'_, R> {}

impl<R: Real> Frames for AnyGeometry<'_, R> {
    fn coordinates(&self, _: &AnySite, vector: &Matrix<R>, coordinates: &mut [R]) {
        coordinates.copy_from_slice(vector.as_slice());
    }

    fn combine(&self, _: &AnySite, coordinates: &[R], vector: &mut Matrix<R>) {
        vector.as_mut_slice().copy_from_slice(coordinates);
    }
}

impl<R: Real> Retraction for AnyGeometry<'_, R> {
    fn retract(&self, from: &AnySite, vector: &Matrix<R>, to: &mut AnySite) -> Result<(), Error> {
        self.0.step(from, vector, to)
    }
}

impl<R: Real> Transport for AnyGeometry<'_, R> {
    fn transport(&self, _: Step<'_, Self>, _: &mut Matrix<R>) {}
}

impl<R: Real> LinearTransport for AnyGeometry<'_, R> {
    const IS_IDENTITY: bool = true;
}

impl<R: Real> Isometric for AnyGeometry<'_, R> {}

impl<R: Real> InverseTransport for AnyGeometry<'_, R> {
    fn inverse_transport(&self, _: Step<'_, Self>, _: &mut Matrix<R>) -> Result<(), Error> {
        Ok(())
    }
}

impl<R: Real> TransportBetween for AnyGeometry<'_, R> {
    fn transport_between(&self, from: &AnySite, to: &AnySite, vector: &mut Matrix<R>) {
        self.0.carry(from, to, vector);
    }
}

/// Any objective on an [`AnyGeometry`].
pub type AnyObjective<'a, 'g, R> =
    &'a mut dyn Objective<AnyGeometry<'g, R>, Error = Infallible, State = Box<dyn Any>>;

/// An objective with its geometry, which can be lent as an [`AnyObjective`].
pub struct Boxing<'a, G, O> {
    pub geometry: &'a G,
    pub objective: O,
}

/// Writes methods that unbox the site and the state, and pass on the other arguments.
macro_rules! unboxing {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $name(
            &mut self,
            _: &AnyGeometry<'_, R>,
            x: &AnySite,
            state: &mut Box<dyn Any>,
            $($argument: $type),*
        ) -> Result<$result, Infallible> {
            let state = state.downcast_mut().expect(FOREIGN);
            self.objective.$name(self.geometry, x.get(), state, $($argument),*)
        }
    )*};
}

impl<R: Real, G: Coordinates<R>, O> Objective<AnyGeometry<'_, R>> for Boxing<'_, G, O>
where
    O: Objective<G, Error = Infallible, State: 'static>,
{
    type Error = Infallible;
    type State = Box<dyn Any>;

    fn state(&self, _: &AnyGeometry<'_, R>, x: &AnySite) -> Box<dyn Any> {
        Box::new(self.objective.state(self.geometry, x.get()))
    }

    unboxing! {
        prepare() -> ();
        cost() -> R;
        gradient(gradient: &mut Matrix<R>) -> R;
        hessian(vector: &Matrix<R>, product: &mut Matrix<R>) -> bool;
        precondition(vector: &Matrix<R>, result: &mut Matrix<R>) -> bool;
    }
}
