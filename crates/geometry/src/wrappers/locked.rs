//! An isometric transport, corrected so that it locks with its retraction.

use core::cell::{Ref, RefCell};

use tangentia_linalg::{Real, Scalar};

use super::forward::{Layer, base_step, forward_all_but_transport};
use crate::{
    DifferentiatedRetraction, Error, InverseTransport, Isometric, LinearTransport, Locking,
    Manifold, Site, Step, Transport, Vector,
};

/// The sum of two unit vectors that is shorter than this has lost too many digits to be a mirror.
const SHORTEST_BISECTOR: f64 = 0.125;

/// A geometry whose isometric transport T is followed by two reflections, so that it meets the
/// [locking condition](Locking).
///
/// For a step η let s = Tη and w = β T_R η, which have the same length. Reflecting along s and then
/// along s + w maps s to w, and tends to the identity with the step. Where w is nearly −s, one
/// reflection along s − w does it instead. On the Stiefel manifold,
/// `Locked::new(Intrinsic::new(..))` is RV2 of Huang, Absil and Gallivan (2016), section 5.2.
///
/// The mirrors are computed once for a step, when it first transports something. So a trial that a
/// line search rejects costs only its retraction.
#[derive(Clone, Copy, Debug)]
pub struct Locked<G> {
    base: G,
}

impl<G> Locked<G> {
    /// Locks the transport of `base` with its retraction.
    pub fn new(base: G) -> Self
    where
        G: Isometric + DifferentiatedRetraction,
    {
        Self { base }
    }
}

/// The base's site, and the reflections of the step that led to it.
#[derive(Clone, Debug)]
pub struct LockedSite<S, V: Vector> {
    base: S,
    lock: RefCell<Lock<V>>,
}

#[derive(Clone, Debug)]
struct Lock<V: Vector> {
    /// Unit normals of the mirrors, in the order in which they are applied.
    normals: [V; 2],
    /// How many of them are in use, or `None` until the step needs them.
    count: Option<usize>,
    beta: V::Real,
}

impl<V: Vector> Lock<V> {
    fn normals(&self) -> &[V] {
        &self.normals[..self.count.unwrap_or(0)]
    }
}

impl<S: Site, V: Vector> Site for LockedSite<S, V> {
    type Point = S::Point;

    fn point(&self) -> &S::Point {
        self.base.point()
    }

    fn copy_point(&self, point: &mut S::Point) {
        self.base.copy_point(point);
    }
}

impl<G: Manifold> Layer for Locked<G> {
    fn wrap_site(&self, base: G::Site) -> Self::Site {
        let lock = RefCell::new(Lock {
            normals: [self.zero_tangent(), self.zero_tangent()],
            count: None,
            beta: G::Real::ONE,
        });
        LockedSite { base, lock }
    }

    fn vacate(site: &mut Self::Site) -> &mut G::Site {
        site.lock.get_mut().count = None;
        &mut site.base
    }
}

forward_all_but_transport!(Locked, LockedSite<G::Site, G::Tangent>, |x| &x.base);

impl<G: Isometric + DifferentiatedRetraction> Locked<G> {
    fn lock<'a>(&self, step: Step<'a, Self>) -> Ref<'a, Lock<G::Tangent>> {
        let lock = &step.to.lock;
        if lock.borrow().count.is_none() {
            let Lock {
                normals,
                count,
                beta,
            } = &mut *lock.borrow_mut();
            let found = self.find_mirrors(base_step(step), normals);
            let (mirrors, ratio) = found.unwrap_or((0, G::Real::ONE));
            (*count, *beta) = (Some(mirrors), ratio);
        }
        lock.borrow()
    }

    /// Returns the number of mirrors and β, or `None` if the step or its image has no direction.
    fn find_mirrors(
        &self,
        step: Step<'_, G>,
        [s, w]: &mut [G::Tangent; 2],
    ) -> Option<(usize, G::Real)> {
        let one = G::Real::ONE;
        s.copy_from(step.vector);
        self.normalize(step.from, s)?;
        w.copy_from(s);
        self.base.transport(step, s);
        self.base.differentiate(step, w);
        self.normalize(step.to, s)?;
        let beta = one / self.normalize(step.to, w)?;

        w.add_scaled(one, s);
        if self.base.norm(step.to, w).to_f64() >= SHORTEST_BISECTOR {
            self.normalize(step.to, w)?;
            Some((2, beta))
        } else {
            // s − w = 2s − (s + w)
            s.scale(one + one);
            s.add_scaled(-one, w);
            self.normalize(step.to, s)?;
            Some((1, beta))
        }
    }

    /// Scales `vector` to length 1, and returns the length that it had.
    fn normalize(&self, x: &G::Site, vector: &mut G::Tangent) -> Option<G::Real> {
        let length = self.base.norm(x, vector);
        (length >= G::Real::MIN_POSITIVE && length.is_finite()).then(|| {
            vector.scale(G::Real::ONE / length);
            length
        })
    }

    fn reflect(&self, x: &G::Site, normal: &G::Tangent, vector: &mut G::Tangent) {
        let height = self.base.inner(x, normal, vector);
        vector.add_scaled(-(height + height), normal);
    }
}

impl<G: Isometric + DifferentiatedRetraction> Transport for Locked<G> {
    fn transport(&self, step: Step<'_, Self>, vector: &mut G::Tangent) {
        self.base.transport(base_step(step), vector);
        for normal in self.lock(step).normals() {
            self.reflect(&step.to.base, normal, vector);
        }
    }
}

impl<G: Isometric + DifferentiatedRetraction> LinearTransport for Locked<G> {}

impl<G: Isometric + DifferentiatedRetraction> Isometric for Locked<G> {}

impl<G: Isometric + DifferentiatedRetraction> Locking for Locked<G> {
    fn beta(&self, step: Step<'_, Self>) -> G::Real {
        self.lock(step).beta
    }
}

impl<G: Isometric + DifferentiatedRetraction + InverseTransport> InverseTransport for Locked<G> {
    fn inverse_transport(
        &self,
        step: Step<'_, Self>,
        vector: &mut G::Tangent,
    ) -> Result<(), Error> {
        for normal in self.lock(step).normals().iter().rev() {
            self.reflect(&step.to.base, normal, vector);
        }
        self.base.inverse_transport(base_step(step), vector)
    }
}
