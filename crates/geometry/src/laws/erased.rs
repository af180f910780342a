//! A geometry with its types erased, so that each law is compiled once and not once per geometry.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

use tangentia_linalg::{Matrix, Real};

use super::embedding::{Embedding, narrow, widen};
use crate::{Error, EuclideanGradient, Random, RandomSource, Retraction, Site, Vector};

/// A point, site, tangent vector or gradient of the geometry.
pub(super) type Value = Box<dyn Any>;

/// A column of numbers: those of a tangent vector, or the image of a point.
pub(super) type Array = Matrix<f64>;

pub(super) fn array(numbers: Vec<f64>) -> Array {
    Matrix::from_column_major(numbers.len(), 1, numbers)
}

const OWN_TYPE: &str = "a subject is handed only the values that it made";

// These helpers stay out of line, so that geometries with the same sites and vectors share them.

#[inline(never)]
pub(super) fn cast<T: Any>(value: &dyn Any) -> &T {
    value.downcast_ref().expect(OWN_TYPE)
}

#[inline(never)]
pub(super) fn cast_mut<T: Any>(value: &mut dyn Any) -> &mut T {
    value.downcast_mut().expect(OWN_TYPE)
}

#[inline(never)]
pub(super) fn erase<T: Any>(value: T) -> Value {
    Box::new(value)
}

#[inline(never)]
fn erase_result<T: Any>(result: Result<T, Error>) -> Result<Value, Error> {
    result.map(erase)
}

#[inline(never)]
pub(super) fn widen_result<R: Real>(result: Result<R, Error>) -> Result<f64, Error> {
    result.map(R::to_f64)
}

#[inline(never)]
fn copy<T: Any + Clone>(value: &dyn Any) -> T {
    cast::<T>(value).clone()
}

/// What every subject can do. Each method is that of the same name in the geometry's traits.
pub(super) trait Geometry: Any {
    fn dimension(&self) -> usize;
    fn defect(&self, point: &dyn Any) -> Result<f64, Error>;
    fn nearest(&self, point: &dyn Any) -> Result<Value, Error>;
    fn locate(&self, point: &dyn Any) -> Result<Value, Error>;
    fn point<'a>(&self, x: &'a dyn Any) -> &'a dyn Any;
    fn clone_site(&self, x: &dyn Any) -> Value;
    fn magnitude(&self, x: &dyn Any) -> f64;
    fn project(&self, x: &dyn Any, v: &mut dyn Any);
    fn inner(&self, x: &dyn Any, u: &dyn Any, v: &dyn Any) -> f64;
    fn norm(&self, x: &dyn Any, v: &dyn Any) -> f64;
    fn random_point(&self, source: &mut dyn RandomSource) -> Value;
    fn random_tangent(&self, x: &dyn Any, source: &mut dyn RandomSource) -> Value;
    fn retract(&self, x: &dyn Any, v: &dyn Any, y: &mut dyn Any) -> Result<(), Error>;
    fn riemannian_gradient(&self, x: &dyn Any, euclidean: &dyn Any, v: &mut dyn Any) -> f64;
}

pub(super) struct Erased<G>(pub(super) G);

impl<G: Retraction + Random + EuclideanGradient + 'static> Geometry for Erased<G> {
    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn defect(&self, point: &dyn Any) -> Result<f64, Error> {
        widen_result(self.0.defect(cast(point)))
    }

    fn nearest(&self, point: &dyn Any) -> Result<Value, Error> {
        erase_result(self.0.nearest(cast(point)))
    }

    fn locate(&self, point: &dyn Any) -> Result<Value, Error> {
        erase_result(self.0.locate(copy(point)))
    }

    fn point<'a>(&self, x: &'a dyn Any) -> &'a dyn Any {
        cast::<G::Site>(x).point()
    }

    fn clone_site(&self, x: &dyn Any) -> Value {
        erase(copy::<G::Site>(x))
    }

    fn magnitude(&self, x: &dyn Any) -> f64 {
        self.0.magnitude(cast(x)).to_f64()
    }

    fn project(&self, x: &dyn Any, v: &mut dyn Any) {
        self.0.project(cast(x), cast_mut(v));
    }

    fn inner(&self, x: &dyn Any, u: &dyn Any, v: &dyn Any) -> f64 {
        self.0.inner(cast(x), cast(u), cast(v)).to_f64()
    }

    fn norm(&self, x: &dyn Any, v: &dyn Any) -> f64 {
        self.0.norm(cast(x), cast(v)).to_f64()
    }

    fn random_point(&self, source: &mut dyn RandomSource) -> Value {
        erase(self.0.random_point(source))
    }

    fn random_tangent(&self, x: &dyn Any, source: &mut dyn RandomSource) -> Value {
        erase(self.0.random_tangent(cast(x), source))
    }

    fn retract(&self, x: &dyn Any, v: &dyn Any, y: &mut dyn Any) -> Result<(), Error> {
        self.0.retract(cast(x), cast(v), cast_mut(y))
    }

    fn riemannian_gradient(&self, x: &dyn Any, euclidean: &dyn Any, v: &mut dyn Any) -> f64 {
        let size = self
            .0
            .riemannian_gradient(cast(x), cast(euclidean), cast_mut(v));
        size.to_f64()
    }
}

/// Conversion of tangent vectors from and to arrays. `self` is the zero vector.
pub(super) trait Tangents {
    fn count(&self) -> usize;
    fn load(&self, numbers: &Array) -> Value;
    fn store(&self, vector: &dyn Any) -> Array;
}

impl<V: Vector + 'static> Tangents for V {
    fn count(&self) -> usize {
        self.real_count()
    }

    fn load(&self, numbers: &Array) -> Value {
        let mut vector = self.clone();
        narrow(numbers.as_slice(), &mut vector);
        erase(vector)
    }

    fn store(&self, vector: &dyn Any) -> Array {
        array(widen(cast::<V>(vector)))
    }
}

/// An [`Embedding`], method for method.
pub(super) trait View {
    fn image(&self, point: &dyn Any) -> Array;
    fn image_rate(&self, point: &dyn Any, velocity: &dyn Any) -> Array;
    fn gradient(&self, point: &dyn Any, weights: &Array) -> Value;
    fn gradient_rate(&self, point: [&dyn Any; 2], weights: [&Array; 2]) -> Value;
    fn displace(&self, point: &dyn Any, fraction: f64, source: &mut dyn RandomSource) -> Value;
    fn condition(&self, point: &dyn Any) -> f64;
}

pub(super) struct Viewer<P, G> {
    pub(super) embedding: Box<dyn Embedding<P, G>>,
    pub(super) zero_gradient: G,
}

impl<P: Clone + 'static, G: Clone + 'static> View for Viewer<P, G> {
    fn image(&self, point: &dyn Any) -> Array {
        array(self.embedding.image(cast(point)))
    }

    fn image_rate(&self, point: &dyn Any, velocity: &dyn Any) -> Array {
        array(self.embedding.image_rate(cast(point), cast(velocity)))
    }

    fn gradient(&self, point: &dyn Any, weights: &Array) -> Value {
        let mut gradient = self.zero_gradient.clone();
        self.embedding
            .gradient(cast(point), weights.as_slice(), &mut gradient);
        erase(gradient)
    }

    fn gradient_rate(&self, [x, rate]: [&dyn Any; 2], weights: [&Array; 2]) -> Value {
        let mut product = self.zero_gradient.clone();
        let weights = weights.map(Array::as_slice);
        self.embedding
            .gradient_rate([cast(x), cast(rate)], weights, &mut product);
        erase(product)
    }

    fn displace(&self, point: &dyn Any, fraction: f64, source: &mut dyn RandomSource) -> Value {
        let mut point = cast::<P>(point).clone();
        self.embedding.displace(&mut point, fraction, source);
        erase(point)
    }

    fn condition(&self, point: &dyn Any) -> f64 {
        self.embedding.condition(cast(point))
    }
}
