//! Moving tangent vectors from one tangent space to another, and the laws that this may obey.

use crate::{Error, Manifold, Retraction, Step, Vector};

/// A map of tangent vectors along a step, which is the identity along a zero step.
///
/// It need not be linear: this is the general map F of Sakai and Iiduka (2023), section 2, which is
/// enough for conjugate gradients and the memoryless Broyden family.
pub trait Transport: Retraction {
    /// Replaces a tangent vector where the step began by one where it ended.
    fn transport(&self, step: Step<'_, Self>, vector: &mut Self::Tangent);

    /// Writes the image of the step's own vector.
    fn transport_step(&self, step: Step<'_, Self>, image: &mut Self::Tangent) {
        image.copy_from(step.vector);
        self.transport(step, image);
    }
}

/// The transport is linear: a vector transport. Qi, Gallivan and Absil (2010), Definition 2.
#[diagnostic::on_unimplemented(
    message = "the transport of `{Self}` is not linear",
    note = "use the geometry without its wrapper, or a solver that takes any map: \
            `ConjugateGradient` or `MemorylessBroyden`",
    note = "if it has no wrapper, its transport does not pair with its retraction: the manifold's \
            page lists the pairs"
)]
pub trait LinearTransport: Transport {
    /// Whether the transport changes neither a vector's stored numbers nor its coordinates in a
    /// frame, so that a solver may skip it.
    const IS_IDENTITY: bool = false;
}

/// The transport keeps inner products. Huang, Absil and Gallivan (2016), section 2.
#[diagnostic::on_unimplemented(
    message = "the transport of `{Self}` is not isometric",
    label = "this method needs a transport that keeps inner products",
    note = "wrap the geometry in `Intrinsic::new(..)`, whose transport by parallelisation is isometric"
)]
pub trait Isometric: LinearTransport {}

/// The transport locks with the retraction: it maps the step η to β T_R η, where T_R is the
/// differentiated retraction. Huang, Absil and Gallivan (2016), equation (9).
#[diagnostic::on_unimplemented(
    message = "the transport of `{Self}` does not lock with its retraction",
    label = "this method needs the locking condition",
    note = "wrap the geometry in `Locked::new(..)`; if its transport is not isometric, in \
            `Locked::new(Intrinsic::new(..))`"
)]
pub trait Locking: Isometric {
    /// β = ‖η‖ / ‖T_R η‖, and 1 for a zero step.
    fn beta(&self, step: Step<'_, Self>) -> Self::Real;
}

/// The inverse of the transport.
#[diagnostic::on_unimplemented(
    message = "the transport of `{Self}` has no inverse here",
    note = "choose another with `.with_transport(..)`, or wrap the geometry in `Intrinsic::new(..)`"
)]
pub trait InverseTransport: LinearTransport {
    /// Replaces a tangent vector where the step ended by the one that is transported to it.
    ///
    /// # Errors
    ///
    /// The transport along this step is singular.
    fn inverse_transport(
        &self,
        step: Step<'_, Self>,
        vector: &mut Self::Tangent,
    ) -> Result<(), Error>;
}

/// A linear map between the tangent spaces at any two sites, which is smooth where they are close
/// and the identity where they coincide.
///
/// Seibert, Kleinsteuber and Hüper (2013), Definition 4. It belongs to the manifold, whichever
/// transport was chosen for steps.
pub trait TransportBetween: Manifold {
    /// Replaces a tangent vector at `from` by one at `to`.
    fn transport_between(&self, from: &Self::Site, to: &Self::Site, vector: &mut Self::Tangent);
}
