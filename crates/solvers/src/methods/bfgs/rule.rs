//! The directions of dense BFGS: the approximation, taken along its route.

use tangentia_geometry::{LinearTransport, Manifold, Vector};

use super::approximation::Approximation;
use super::operator::Operator;
use super::place::{Place, Route};
use super::solver::{Initial, Options};
use super::storage::Storage;
use crate::Error;
use crate::descent::{Rule, Units};
use crate::driver::{Context, Halt, Move, Taken};
use crate::secant::Pair;
use crate::space::{Combine, Space};

pub struct Dense<G: Manifold> {
    pub(super) approximation: Approximation<G>,
    route: Route<G>,
    pub(super) pair: Pair<G>,
    is_absolute: bool,
}

impl<P, A> Options<P, A> {
    pub(super) fn rule<G: LinearTransport, E>(
        &self,
        geometry: &G,
        start: &G::Site,
    ) -> Result<Dense<G>, Error<E>>
    where
        P: Place<G>,
        A: Storage<G>,
    {
        let columns = A::columns(geometry);
        let (order, limit) = (columns.order, self.settings.max_bytes);
        if order
            .saturating_mul(order)
            .saturating_mul(size_of::<G::Real>())
            > limit
        {
            return Err(Error::TooLarge { order, limit });
        }
        let route = self.place.route(geometry).map_err(Error::InvalidAnchor)?;
        let inverts = matches!(route, Route::NewSpace(_) | Route::OldSpace(_));
        let operator = Operator::new(geometry, columns, self.settings.is_direct, inverts);
        let home = if let Route::Anchor(anchor, _) = &route {
            &**anchor
        } else {
            start
        };
        let approximation = Approximation::new(geometry, home, &self.settings, operator)?;
        Ok(Dense {
            approximation,
            route,
            pair: Pair::new(geometry),
            is_absolute: self.settings.absolute
                || !matches!(self.settings.initial, Initial::Scaled),
        })
    }
}

impl<G: LinearTransport> Dense<G> {
    /// Takes the approximation to the end of the step.
    fn carry(&mut self, taken: &Taken<'_, G>) {
        let approximation = &mut self.approximation;
        if G::IS_IDENTITY || approximation.is_identity {
            return;
        }
        match self.route {
            Route::Congruent { .. } => approximation.operator.carry_by_congruence(taken),
            Route::NewSpace(back) | Route::OldSpace(back) => {
                if !approximation.operator.carry_by_similarity(taken, back) {
                    approximation.reset();
                }
            }
            Route::Anchor(..) => {}
        }
    }
}

impl<G: LinearTransport> Rule<G> for Dense<G> {
    fn direction(
        &mut self,
        context: &mut Context<'_, G>,
        out: &mut G::Tangent,
    ) -> Result<(), Halt> {
        let here = context.space();
        out.assign(-1.0, context.gradient());
        match &self.route {
            // A restart must be along the gradient, which the way there and back would bend.
            Route::Anchor(anchor, between) if !self.approximation.is_identity => {
                let geometry = here.geometry;
                between(geometry, here.site, anchor, out);
                self.approximation.apply_inverse(
                    &Space {
                        geometry,
                        site: anchor,
                    },
                    out,
                );
                between(geometry, anchor, here.site, out);
                context.work.count_transports(2);
            }
            _ => self.approximation.apply_inverse(&here, out),
        }
        Ok(())
    }

    fn learn(&mut self, taken: &Taken<'_, G>, accepted: Move) -> bool {
        let (geometry, step) = (taken.geometry, taken.step);
        let (before, after) = (taken.before(), taken.after());
        let updates_first = matches!(self.route, Route::OldSpace(_));
        if !updates_first {
            self.carry(taken);
        }

        let pair = &mut self.pair;
        let site = match &self.route {
            Route::Congruent { beta } => {
                pair.measure(taken, beta(taken));
                step.to
            }
            Route::NewSpace(_) => {
                pair.measure(taken, 1.0);
                step.to
            }
            // Seibert, Kleinsteuber and Hüper (2013), equation (12).
            Route::OldSpace(back) => {
                pair.s.copy_from(step.vector);
                pair.y.copy_from(&after.gradient);
                taken.work.count_transports(1);
                if back(geometry, step, &mut pair.y).is_err() {
                    self.approximation.reset();
                    return false;
                }
                pair.y.plus(-1.0, &before.gradient);
                step.from
            }
            // Their equation (13).
            Route::Anchor(anchor, between) => {
                pair.s.copy_from(&before.gradient);
                between(geometry, step.from, anchor, &mut pair.s);
                pair.y.copy_from(&after.gradient);
                between(geometry, step.to, anchor, &mut pair.y);
                pair.y.plus(-1.0, &pair.s);
                pair.s.copy_from(step.vector);
                between(geometry, step.from, anchor, &mut pair.s);
                taken.work.count_transports(3);
                &**anchor
            }
        };
        // The direction solved Bη = −g, and s = αη.
        let sbs = -accepted.size * accepted.size * accepted.slope;
        let space = Space { geometry, site };
        let is_updated = self
            .approximation
            .learn(&space, pair, before.gradient_norm, sbs);

        if updates_first {
            self.carry(taken);
        }
        is_updated && !self.approximation.is_identity
    }

    fn forget(&mut self) {
        self.approximation.reset();
    }

    fn units(&self) -> Units {
        Units::Length.unless(self.is_absolute)
    }
}
