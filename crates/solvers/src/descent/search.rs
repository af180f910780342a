//! A line search, with the source of the slope h′(t) that it sees.

use tangentia_geometry::{DifferentiatedRetraction, Locking, Manifold, Transport, Vector};
use tangentia_linalg::Real;
use tangentia_linesearch::LineSearch;

use crate::driver::{Context, Taken};

/// A line search for a solver on the geometry `G`.
///
/// Any [`LineSearch`] is one. Along the step tη it then sees the slope ⟨grad f, F(η)⟩, where F is
/// the geometry's transport: Sakai and Iiduka (2023), equation (9). [`DifferentiatedSlope`] and
/// [`LockedSlope`] give it the exact derivative instead.
pub trait Search<G: Manifold>: Sloped<G> {}

impl<G: Manifold, S: Sloped<G>> Search<G> for S {}

/// The working part of [`Search`], which cannot be named outside the crate.
pub trait Sloped<G: Manifold> {
    #[doc(hidden)]
    type Line: LineSearch;

    #[doc(hidden)]
    fn line(&self) -> &Self::Line;

    #[doc(hidden)]
    const SLOPE: EndSlope<G>;
}

/// Gives t h′(t) at the trial point, which has its gradient. The vector is working space.
pub type EndSlope<G> = fn(&mut Context<'_, G>, &mut <G as Manifold>::Tangent) -> f64;

impl<G: Transport, S: LineSearch> Sloped<G> for S {
    type Line = S;

    fn line(&self) -> &S {
        self
    }

    const SLOPE: EndSlope<G> = |context, _| context.taken().end_slope();
}

/// A line search that sees the exact slope ⟨grad f, T_R η⟩, by the differentiated retraction T_R.
///
/// Huang, Absil and Gallivan (2016), section 4.
#[derive(Clone, Copy, Debug)]
pub struct DifferentiatedSlope<S>(pub S);

impl<G: DifferentiatedRetraction + Transport, S: LineSearch> Sloped<G> for DifferentiatedSlope<S> {
    type Line = S;

    fn line(&self) -> &S {
        &self.0
    }

    const SLOPE: EndSlope<G> = |context, velocity| {
        let (geometry, work) = (context.geometry, &*context.work);
        velocity.copy_from(&work.step);
        geometry.differentiate(work.trial_step(), velocity);
        work.count_transports(1);
        geometry
            .inner(&work.trial.site, &work.trial.gradient, velocity)
            .to_f64()
    };
}

/// A line search that sees the exact slope ⟨grad f, T η⟩ / β, by a transport T that locks.
///
/// Huang, Absil and Gallivan (2016), equation (9).
#[derive(Clone, Copy, Debug)]
pub struct LockedSlope<S>(pub S);

impl<G: Locking, S: LineSearch> Sloped<G> for LockedSlope<S> {
    type Line = S;

    fn line(&self) -> &S {
        &self.0
    }

    const SLOPE: EndSlope<G> = |context, _| {
        let taken = context.taken();
        taken.end_slope() / locking_beta(&taken)
    };
}

/// β of a step under a transport that locks.
pub fn locking_beta<G: Locking>(taken: &Taken<'_, G>) -> f64 {
    taken.geometry.beta(taken.step).to_f64()
}
