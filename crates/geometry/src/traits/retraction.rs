//! Moving from a point along a tangent vector.

use crate::{Error, Manifold};

/// A map R from the tangent vectors at x to the manifold, with R(0) = x and DR(0) = id.
///
/// Qi, Gallivan and Absil (2010), Definition 1.
pub trait Retraction: Manifold {
    /// Overwrites the site `to` with R(`vector`), and leaves in it what the transports along this
    /// [`Step`] can reuse. The result is on the manifold to rounding level, however many steps
    /// came before.
    ///
    /// # Errors
    ///
    /// The vector is not finite, or is so long that the result is not a member. Then `to` is good
    /// only for being overwritten.
    fn retract(
        &self,
        from: &Self::Site,
        vector: &Self::Tangent,
        to: &mut Self::Site,
    ) -> Result<(), Error>;
}

/// The three arguments of a call of [`Retraction::retract`] that succeeded.
///
/// The maps along a step reuse the factors that the retraction left in `to`. With any other three
/// values their results are meaningless.
#[non_exhaustive]
pub struct Step<'a, M: Manifold + ?Sized> {
    /// Where the step began.
    pub from: &'a M::Site,
    /// The tangent vector at `from` that was retracted.
    pub vector: &'a M::Tangent,
    /// Where the step ended.
    pub to: &'a M::Site,
}

impl<'a, M: Manifold + ?Sized> Step<'a, M> {
    /// The step that `retract(from, vector, to)` took.
    pub fn new(from: &'a M::Site, vector: &'a M::Tangent, to: &'a M::Site) -> Self {
        Self { from, vector, to }
    }
}

impl<M: Manifold + ?Sized> Clone for Step<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M: Manifold + ?Sized> Copy for Step<'_, M> {}

/// The retraction agrees with the exponential map to second order: t ↦ R(tv) has no acceleration
/// along the manifold at t = 0.
#[diagnostic::on_unimplemented(
    message = "the retraction of `{Self}` is not of second order",
    note = "choose another with `.with_retraction(..)`: the manifold's page gives the order of each"
)]
pub trait SecondOrder: Retraction {}

/// The derivative of the retraction, T_R. Huang, Absil and Gallivan (2016), section 2.
#[diagnostic::on_unimplemented(
    message = "the retraction of `{Self}` has no derivative here",
    note = "choose another with `.with_retraction(..)`: the manifold's page lists those that have one"
)]
pub trait DifferentiatedRetraction: Retraction {
    /// Replaces ξ, tangent where the step η began, by d/dt R(η + tξ) at t = 0.
    fn differentiate(&self, step: Step<'_, Self>, vector: &mut Self::Tangent);
}

/// The inverse of the retraction.
#[diagnostic::on_unimplemented(
    message = "the retraction of `{Self}` has no inverse here",
    note = "choose another with `.with_retraction(..)`: the manifold's page lists those that have one"
)]
pub trait InverseRetraction: Retraction {
    /// Writes the tangent vector at `from` that retracts to `to`, which may be any site.
    ///
    /// # Errors
    ///
    /// The retraction does not reach `to` from `from`.
    fn inverse_retract(
        &self,
        from: &Self::Site,
        to: &Self::Site,
        vector: &mut Self::Tangent,
    ) -> Result<(), Error>;
}
