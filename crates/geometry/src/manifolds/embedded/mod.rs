//! What the manifolds of unit vectors and of orthonormal columns have in common.
//!
//! Their formulas are functions of a site, generic over the scalar type alone. The macros
//! declare the geometry that names a retraction and a transport, and forward its traits to the site.

mod macros;

pub(crate) use macros::{geometry, inverses, transports};
use tangentia_linalg::{Matrix, Scalar};

use crate::retraction::{Cayley, Exponential, Normalization, Polar, Qf};
use crate::transport::{Differentiated, Parallel, Projection};
use crate::{Manifold, Site, Step};

/// A retraction or a transport, as a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Normalization,
    Qf,
    Polar,
    Cayley,
    Exponential,
    Projection,
    Parallel,
    Differentiated,
}

/// A type that names a retraction or a transport.
pub trait Choice: Copy {
    /// Which one it names.
    const KIND: Kind;
}

macro_rules! choices {
    ($($name:ident),*) => {$(
        impl Choice for $name {
            const KIND: Kind = Kind::$name;
        }
    )*};
}

choices!(Normalization, Qf, Polar, Cayley, Exponential);
choices!(Projection, Parallel, Differentiated);

/// A transport along a step, as the site at its end sees it.
pub(crate) struct Route<'a, S: Site> {
    pub(crate) retraction: Kind,
    pub(crate) transport: Kind,
    pub(crate) from: &'a S,
    pub(crate) step: &'a S::Point,
}

impl<'a, S: Site> Route<'a, S> {
    pub(crate) fn new<M>(retraction: Kind, transport: Kind, step: Step<'a, M>) -> Self
    where
        M: Manifold<Site = S, Tangent = S::Point>,
    {
        Self {
            retraction,
            transport,
            from: step.from,
            step: step.vector,
        }
    }
}

/// The maps of a site that most manifolds make from its projection, or do not need.
pub(crate) trait TangentSpace<T: Scalar> {
    /// Projects orthogonally onto the tangent space.
    fn project(&self, vector: &mut Matrix<T>);

    /// Writes the projection of a Euclidean gradient, and returns the norm that it had.
    fn gradient(&self, euclidean: &Matrix<T>, riemannian: &mut Matrix<T>) -> T::Real {
        riemannian.copy_from(euclidean);
        self.project(riemannian);
        euclidean.norm()
    }

    /// Moves a tangent vector here from any other site.
    fn transport_from(&self, _from: &Self, vector: &mut Matrix<T>) {
        self.project(vector);
    }

    /// Adds whatever space this retraction and this transport need and the site lacks.
    fn reserve(&mut self, _retraction: Kind, _transport: Kind) {}
}

/// The bound for [`transports!`] on a manifold where every transport pairs with every retraction.
pub trait AlongAny<R> {}

impl<R, V> AlongAny<R> for V {}

/// What a map along a step panics with, if the site at its end lacks the factors of that step.
pub(crate) const NOT_A_STEP: &str = "the step was not taken by this geometry's `retract`";

/// The failure of an inverse transport.
pub(crate) const SINGULAR_TRANSPORT: crate::Error = crate::Error::Undefined {
    reason: "the transport along this step is singular; take a shorter step",
};

/// The failure of an inverse retraction.
pub(crate) const OUT_OF_REACH: crate::Error = crate::Error::Undefined {
    reason: "no step of this retraction joins the two points; they are too far apart",
};
