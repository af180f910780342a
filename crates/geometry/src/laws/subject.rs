//! A geometry under test.

use alloc::boxed::Box;
use core::any::Any;
use core::fmt;

use tangentia_linalg::Real;

use super::Embedding;
use super::claims::{Claims, Map, StepMap};
use super::erased::{Array, Erased, Geometry, Tangents, Value, View, Viewer, array};
use crate::{Error, EuclideanGradient, Random, Retraction, Vector};

/// A geometry, with what it claims. [`subject!`](super::subject) makes one.
pub struct Subject {
    pub(super) geometry: Box<dyn Geometry>,
    pub(super) tangents: Box<dyn Tangents>,
    pub(super) view: Box<dyn View>,
    pub(super) claims: Claims,
    pub(super) epsilon: f64,
    pub(super) radius: f64,
    pub(super) longest_step: f64,
}

impl Subject {
    #[doc(hidden)]
    pub fn with_claims<G: Retraction + Random + EuclideanGradient + 'static>(
        geometry: G,
        embedding: impl Embedding<G::Point, G::Gradient> + 'static,
        claims: Claims,
    ) -> Self {
        let (tangent, gradient) = (geometry.zero_tangent(), geometry.zero_gradient());
        Self::new(
            Box::new(Erased(geometry)),
            embedding,
            claims,
            tangent,
            gradient,
        )
    }

    #[inline(never)]
    fn new<P: Clone + 'static, G: Clone + 'static, V: Vector + 'static>(
        geometry: Box<dyn Geometry>,
        embedding: impl Embedding<P, G> + 'static,
        claims: Claims,
        zero_tangent: V,
        zero_gradient: G,
    ) -> Self {
        Self {
            geometry,
            tangents: Box::new(zero_tangent),
            view: Box::new(Viewer {
                embedding: Box::new(embedding),
                zero_gradient,
            }),
            claims,
            epsilon: V::Real::EPSILON.to_f64(),
            radius: 1.0,
            longest_step: 100.0,
        }
    }

    /// Sets the length up to which steps count as short: they stay well inside the injectivity
    /// radius, and the retraction and the transport along them have well-conditioned inverses. The
    /// default is 1.
    #[must_use]
    pub fn radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// Sets the length of the longest step that is tried. The default is 100. Lower it where a step
    /// that long leaves the range or the precision of the real type.
    #[must_use]
    pub fn longest_step(self, longest_step: f64) -> Self {
        Self {
            longest_step,
            ..self
        }
    }
}

impl fmt::Debug for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Subject")
            .field("dimension", &self.geometry.dimension())
            .field("radius", &self.radius)
            .field("longest_step", &self.longest_step)
            .finish_non_exhaustive()
    }
}

/// A site of the geometry.
pub(super) struct Place(pub(super) Value);

/// A step that was taken.
pub(super) struct Stride<'a> {
    pub(super) from: &'a Place,
    pub(super) vector: Array,
    pub(super) to: Place,
}

/// A map that the geometry may lack.
pub(super) fn need<F>(map: Option<F>) -> Result<F, Error> {
    let reason = "the geometry lacks a trait that this law needs";
    map.ok_or(Error::Undefined { reason })
}

/// The maps of the geometry, with tangent vectors as arrays.
impl Subject {
    pub(super) fn this(&self) -> &dyn Any {
        &*self.geometry
    }

    pub(super) fn filled(&self, number: f64) -> Array {
        array(alloc::vec![number; self.tangents.count()])
    }

    /// Lets `map` change a tangent vector.
    pub(super) fn changed(
        &self,
        v: &Array,
        map: impl FnOnce(&mut dyn Any) -> Result<(), Error>,
    ) -> Result<Array, Error> {
        let mut vector = self.tangents.load(v);
        map(&mut *vector)?;
        Ok(self.tangents.store(&*vector))
    }

    /// Lets `map` write a tangent vector over NaN, so that it cannot rely on what was there.
    pub(super) fn written<R>(&self, map: impl FnOnce(&mut dyn Any) -> R) -> (Array, R) {
        let mut vector = self.tangents.load(&self.filled(f64::NAN));
        let result = map(&mut *vector);
        (self.tangents.store(&*vector), result)
    }

    pub(super) fn point<'a>(&self, x: &'a Place) -> &'a dyn Any {
        self.geometry.point(&*x.0)
    }

    pub(super) fn image(&self, x: &Place) -> Array {
        self.view.image(self.point(x))
    }

    /// What the site adds to κ.
    pub(super) fn condition(&self, x: &Place) -> f64 {
        let magnitude = self.geometry.magnitude(&*x.0);
        magnitude.max(self.view.condition(self.point(x)))
    }

    pub(super) fn locate(&self, point: &dyn Any) -> Result<Place, Error> {
        self.geometry.locate(point).map(Place)
    }

    pub(super) fn project(&self, x: &Place, v: &Array) -> Array {
        let mut vector = self.tangents.load(v);
        self.geometry.project(&*x.0, &mut *vector);
        self.tangents.store(&*vector)
    }

    pub(super) fn inner(&self, x: &Place, u: &Array, v: &Array) -> f64 {
        let (u, v) = (self.tangents.load(u), self.tangents.load(v));
        self.geometry.inner(&*x.0, &*u, &*v)
    }

    pub(super) fn norm(&self, x: &Place, v: &Array) -> f64 {
        self.geometry.norm(&*x.0, &*self.tangents.load(v))
    }

    pub(super) fn coordinates(&self, x: &Place, v: &Array) -> Result<Array, Error> {
        let map = need(self.claims.coordinates)?;
        Ok(array(map(self.this(), &*x.0, &*self.tangents.load(v))))
    }

    pub(super) fn combine(&self, x: &Place, coordinates: &Array) -> Result<Array, Error> {
        let map = need(self.claims.combine)?;
        Ok(self
            .written(|v| map(self.this(), &*x.0, coordinates.as_slice(), v))
            .0)
    }

    pub(super) fn distance(&self, x: &Place, y: &Place) -> Result<f64, Error> {
        need(self.claims.distance)?(self.this(), &*x.0, &*y.0)
    }

    /// Applies a transport, or the differentiated retraction, along a step.
    pub(super) fn along(
        &self,
        map: Option<StepMap>,
        step: &Stride<'_>,
        v: &Array,
    ) -> Result<Array, Error> {
        let (map, vector) = (need(map)?, self.tangents.load(&step.vector));
        let step = [&*step.from.0, &*vector, &*step.to.0];
        self.changed(v, |v| map(self.this(), step, v))
    }

    pub(super) fn transport(&self, step: &Stride<'_>, v: &Array) -> Result<Array, Error> {
        self.along(self.claims.transport, step, v)
    }

    pub(super) fn transport_step(&self, step: &Stride<'_>) -> Result<Array, Error> {
        self.along(self.claims.transport_step, step, &self.filled(f64::NAN))
    }

    /// Applies a map from two sites and a tangent vector to a tangent vector.
    pub(super) fn between(
        &self,
        map: Option<Map>,
        [x, y]: [&Place; 2],
        v: &Array,
    ) -> Result<Array, Error> {
        let map = need(map)?;
        self.changed(v, |v| map(self.this(), &*x.0, &*y.0, v))
    }

    /// Applies the logarithm or the inverse retraction.
    pub(super) fn toward(&self, map: Option<Map>, x: &Place, y: &Place) -> Result<Array, Error> {
        self.between(map, [x, y], &self.filled(f64::NAN))
    }
}
