//! Transport of the step by the inverse of the retraction.

use tangentia_linalg::{Real, Scalar};

use super::forward::{base_step, forward_all_but_transport};
use crate::{InverseRetraction, Manifold, Step, Transport, Vector};

/// A geometry that carries a step η from x to y as −R_y⁻¹(x), the reverse of the step that leads
/// back. Zhu and Sato (2020), as used by Sakai and Iiduka (2023), section 2.
///
/// That moves only the step itself. Other vectors go by the transport of the base, so the two
/// together are not linear, and this is only a [`Transport`].
///
/// The step goes by the base's transport too where no step leads back, and where it is shorter than
/// √ε times the [magnitude](Manifold::magnitude) of x. There the two maps differ by less than the
/// digits that subtracting the points would lose.
#[derive(Clone, Copy, Debug)]
pub struct ByInverseRetraction<G> {
    base: G,
}

impl<G> ByInverseRetraction<G> {
    /// Transports the steps of `base` by its inverse retraction.
    pub fn new(base: G) -> Self
    where
        G: Transport + InverseRetraction,
    {
        Self { base }
    }
}

forward_all_but_transport!(ByInverseRetraction);

impl<G: Transport + InverseRetraction> Transport for ByInverseRetraction<G> {
    fn transport(&self, step: Step<'_, Self>, vector: &mut G::Tangent) {
        self.base.transport(base_step(step), vector);
    }

    fn transport_step(&self, step: Step<'_, Self>, image: &mut G::Tangent) {
        let shortest = G::Real::EPSILON.sqrt() * self.magnitude(step.from);
        if self.norm(step.from, step.vector) > shortest
            && self.inverse_retract(step.to, step.from, image).is_ok()
        {
            image.scale(-G::Real::ONE);
        } else {
            self.base.transport_step(base_step(step), image);
        }
    }
}
