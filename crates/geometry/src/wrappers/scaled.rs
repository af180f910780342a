//! A transport that never lengthens a vector.

use tangentia_linalg::Real;

use super::forward::{base_step, forward_all_but_transport};
use crate::{Manifold, Step, Transport, Vector};

/// A geometry whose transport T is scaled down wherever it would lengthen a vector:
/// ξ ↦ min(1, ‖ξ‖ / ‖Tξ‖) Tξ.
///
/// This is the largest factor σ that the convergence proofs of conjugate gradients allow: Sakai and
/// Iiduka (2023), section 2, after Sato. The map is not linear, so it is only a [`Transport`].
#[derive(Clone, Copy, Debug)]
pub struct Scaled<G> {
    base: G,
}

impl<G> Scaled<G> {
    /// Scales the transport of `base`.
    pub fn new(base: G) -> Self
    where
        G: Transport,
    {
        Self { base }
    }
}

forward_all_but_transport!(Scaled);

impl<G: Transport> Transport for Scaled<G> {
    fn transport(&self, step: Step<'_, Self>, vector: &mut G::Tangent) {
        let before = self.norm(step.from, vector);
        self.base.transport(base_step(step), vector);
        shorten(self.norm(step.to, vector), before, vector);
    }

    fn transport_step(&self, step: Step<'_, Self>, image: &mut G::Tangent) {
        let before = self.norm(step.from, step.vector);
        self.base.transport_step(base_step(step), image);
        shorten(self.norm(step.to, image), before, image);
    }
}

fn shorten<R: Real>(length: R, limit: R, vector: &mut impl Vector<Real = R>) {
    if length > limit {
        vector.scale(limit / length);
    }
}
