//! Random costs. They give a tangent vector a meaning that does not depend on how it is stored.

use super::Subject;
use super::erased::{Array, Value};
use super::subject::{Place, need};
use super::trial::{Curve, Trial, unit};
use crate::Error;

/// f(y) = ⟨a, d⟩ + ½⟨b, d⟩², where d = E(y) − E(x) for the embedding E and a centre x.
///
/// It is scaled so that its derivatives at x, and its rounding error over ε, are at most about 1.
pub(super) struct TestCost<'a> {
    subject: &'a Subject,
    center: Array,
    a: Array,
    b: Array,
}

impl<'a> TestCost<'a> {
    pub(super) fn random(subject: &'a Subject, trial: &Trial<'_>, x: &Place) -> Self {
        let count = subject.image(x).rows();
        Self::new(subject, x, trial.unit_array(count), trial.unit_array(count))
    }

    /// A cost that rises along a random tangent vector, so that its gradient is not small.
    pub(super) fn steep(subject: &'a Subject, trial: &Trial<'_>) -> Result<Self, Error> {
        let ahead = 0.125 * subject.radius * &trial.tangent();
        let y = trial.follow(Curve::Retraction, &ahead)?;
        let a = unit(&(&subject.image(&y) - &subject.image(&trial.x)));
        let b = trial.unit_array(a.rows());
        Ok(Self::new(subject, &trial.x, a, b))
    }

    fn new(subject: &'a Subject, x: &Place, a: Array, b: Array) -> Self {
        let center = subject.image(x);
        let mut cost = Self {
            subject,
            center,
            a,
            b,
        };
        let size = cost.gradient_and_size(x).1.max(cost.center.norm());
        let shrink = 1.0 / size.max(f64::MIN_POSITIVE);
        cost.a.scale(shrink);
        cost.b.scale(shrink.min(1.0));
        cost
    }

    pub(super) fn value(&self, y: &Place) -> f64 {
        let d = &self.subject.image(y) - &self.center;
        self.a.dot(&d) + 0.5 * self.b.dot(&d) * self.b.dot(&d)
    }

    /// The derivative of f by E(y).
    fn weights(&self, y: &Place) -> Array {
        let d = &self.subject.image(y) - &self.center;
        &self.a + &(self.b.dot(&d) * &self.b)
    }

    fn euclidean_gradient(&self, y: &Place) -> Value {
        let s = self.subject;
        s.view.gradient(s.point(y), &self.weights(y))
    }

    /// The Riemannian gradient, and the size that the geometry gives for the Euclidean one.
    pub(super) fn gradient_and_size(&self, y: &Place) -> (Array, f64) {
        let (s, euclidean) = (self.subject, self.euclidean_gradient(y));
        s.written(|v| s.geometry.riemannian_gradient(&*y.0, &*euclidean, v))
    }

    pub(super) fn gradient(&self, y: &Place) -> Array {
        self.gradient_and_size(y).0
    }

    /// ⟨grad f, v⟩ at `y`.
    pub(super) fn slope(&self, y: &Place, v: &Array) -> f64 {
        self.subject.inner(y, &self.gradient(y), v)
    }

    /// The slope along `v`, from its velocity: neither the metric nor the gradient takes part.
    pub(super) fn slope_by_velocity(&self, y: &Place, v: &Array) -> Result<f64, Error> {
        Ok(self.weights(y).dot(&self.velocity(y, v)?.1))
    }

    /// The rates of change of the point and of its image along `v`.
    fn velocity(&self, y: &Place, v: &Array) -> Result<(Value, Array), Error> {
        let s = self.subject;
        let velocity = need(s.claims.velocity)?(s.this(), &*y.0, &*s.tangents.load(v));
        let rate = s.view.image_rate(s.point(y), &*velocity);
        Ok((velocity, rate))
    }

    /// Hess f [v] at `y`.
    pub(super) fn hessian(&self, y: &Place, v: &Array) -> Result<Array, Error> {
        let (s, (velocity, rate)) = (self.subject, self.velocity(y, v)?);
        let weights = [&self.weights(y), &(self.b.dot(&rate) * &self.b)];
        let product = s.view.gradient_rate([s.point(y), &*velocity], weights);
        let (gradient, v) = (self.euclidean_gradient(y), s.tangents.load(v));
        let (map, arguments) = (need(s.claims.hessian)?, [&*y.0, &*gradient, &*product, &*v]);
        Ok(s.written(|result| map(s.this(), arguments, result)).0)
    }
}
