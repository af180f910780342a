//! The transports of one sphere.
//!
//! Both retractions turn x by an angle θ in the plane of x and u = η/‖η‖, which takes u to
//! u₊ = u cos θ − x sin θ. Every transport maps u to a multiple of u₊, and scales what is
//! orthogonal to the plane:
//!
//! | Transport | along u | across |
//! |---|---|---|
//! | Projection | cos θ | 1 |
//! | Parallel | 1 | 1 |
//! | Differentiated normalisation | cos² θ | cos θ |
//! | Differentiated exponential | 1 | sin θ / θ |

use tangentia_linalg::vector::norm;
use tangentia_linalg::{Real, Scalar};

use super::short::dot;
use crate::Error;
use crate::manifolds::embedded::{Kind, SINGULAR_TRANSPORT};

/// The length of a step, and the angle by which it turned its point.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turn<R> {
    length: R,
    cos: R,
    sin: R,
}

impl<R: Real> Turn<R> {
    pub(super) fn new<T: Scalar<Real = R>>(retraction: Kind, step: &[T]) -> Self {
        // The floor lets the formulas divide by the length of a zero step.
        let length = norm(step).max(R::MIN_POSITIVE);
        let (cos, sin) = if retraction == Kind::Exponential {
            (length.cos(), length.sin())
        } else {
            let secant = length.hypot(R::ONE);
            (R::ONE / secant, length / secant)
        };
        Self { length, cos, sin }
    }

    /// The factors along and across, as in the table.
    fn factors(self, retraction: Kind, transport: Kind) -> (R, R) {
        match (transport, retraction) {
            (Kind::Projection, _) => (self.cos, R::ONE),
            (Kind::Parallel, _) => (R::ONE, R::ONE),
            (_, Kind::Exponential) => (R::ONE, self.sin / self.length),
            _ => (self.cos * self.cos, self.cos),
        }
    }

    /// ⟨u, ξ⟩.
    fn component<T: Scalar<Real = R>>(self, step: &[T], vector: &[T]) -> R {
        let product = dot(step, vector);
        if product.is_finite() {
            return product / self.length;
        }
        let direction = step.iter().map(|step| step.scale(R::ONE / self.length));
        direction
            .zip(vector)
            .map(|(u, &v)| (u.conj() * v).re())
            .sum()
    }

    /// ξ ← across · (ξ − αu) + along · αu₊, with α = ⟨u, ξ⟩.
    pub(super) fn transport<T: Scalar<Real = R>>(
        self,
        (retraction, transport): (Kind, Kind),
        (x, step): (&[T], &[T]),
        vector: &mut [T],
    ) {
        let (along, across) = self.factors(retraction, transport);
        let alpha = self.component(step, vector);
        let of_step = (along * self.cos - across) / self.length * alpha;
        mix(
            vector,
            across,
            (step, of_step),
            (x, -along * self.sin * alpha),
        );
    }

    /// ξ ← (ξ − αu₊)/across + αu/along, with α = ⟨u₊, ξ⟩. For projection this is equation (11) of
    /// Qi, Gallivan and Absil (2010).
    pub(super) fn inverse_transport<T: Scalar<Real = R>>(
        self,
        (retraction, transport): (Kind, Kind),
        (x, step): (&[T], &[T]),
        vector: &mut [T],
    ) -> Result<(), Error> {
        let (along, across) = self.factors(retraction, transport);
        if along.abs().min(across.abs()) <= R::EPSILON * along.abs().max(across.abs()) {
            return Err(SINGULAR_TRANSPORT);
        }
        let alpha = self.cos * self.component(step, vector) - self.sin * dot(x, vector);
        let of_step = (R::ONE / along - self.cos / across) / self.length * alpha;
        mix(
            vector,
            R::ONE / across,
            (step, of_step),
            (x, self.sin / across * alpha),
        );
        Ok(())
    }
}

/// z ← cz + ax + by.
fn mix<T: Scalar>(z: &mut [T], c: T::Real, (x, a): (&[T], T::Real), (y, b): (&[T], T::Real)) {
    for ((z, x), y) in z.iter_mut().zip(x).zip(y) {
        *z = z.scale(c) + x.scale(a) + y.scale(b);
    }
}
