//! Adding a preconditioner to any objective.

use tangentia_geometry::{Manifold, Site};

use super::{Objective, forward_objective};

/// Gives `objective` the preconditioner `apply(point, vector, result)`, which overwrites `result`.
///
/// See [`Objective::precondition`] for what it should be, and which solvers use it.
pub fn preconditioned<G: Manifold, O: Objective<G>>(
    objective: O,
    apply: impl FnMut(&G::Point, &G::Tangent, &mut G::Tangent),
) -> impl Objective<G, Error = O::Error, State = O::State> {
    Preconditioned { objective, apply }
}

struct Preconditioned<O, F> {
    objective: O,
    apply: F,
}

impl<G, O, F> Objective<G> for Preconditioned<O, F>
where
    G: Manifold,
    O: Objective<G>,
    F: FnMut(&G::Point, &G::Tangent, &mut G::Tangent),
{
    forward_objective!(O, |this| this.objective);

    fn precondition(
        &mut self,
        _: &G,
        x: &G::Site,
        _: &mut Self::State,
        vector: &G::Tangent,
        result: &mut G::Tangent,
    ) -> Result<bool, Self::Error> {
        (self.apply)(x.point(), vector, result);
        Ok(true)
    }
}
