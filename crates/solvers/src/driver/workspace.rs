//! The points of a run, and its accounts.

use alloc::boxed::Box;
use core::cell::Cell;

use tangentia_geometry::{Manifold, Step};

use super::evaluator::Slot;
use super::rounding::Rounding;
use crate::Counts;

/// A point and what is known there. Costs and gradients are in the run's [unit](Workspace::unit).
pub struct Iterate<G: Manifold> {
    pub site: G::Site,
    pub cost: f64,
    pub gradient: G::Tangent,
    pub gradient_norm: f64,
    /// The size of the terms that cancel in the gradient.
    pub scale: f64,
}

impl<G: Manifold> Iterate<G> {
    /// A site can take kilobytes. Boxed, it spares a small stack, and changes places as a pointer.
    #[inline(never)]
    pub fn new(geometry: &G, site: &G::Site) -> Box<Self> {
        let (site, gradient) = (site.clone(), geometry.zero_tangent());
        Box::new(Self {
            site,
            cost: f64::NAN,
            gradient,
            gradient_norm: f64::NAN,
            scale: 0.0,
        })
    }
}

/// The points of a run, and its accounts.
pub struct Workspace<G: Manifold> {
    pub current: Box<Iterate<G>>,
    pub trial: Box<Iterate<G>>,
    /// The vector that retracts from the current point to the trial point.
    pub step: G::Tangent,
    pub step_length: f64,
    /// The transport of `step` along itself, if `has_image`.
    pub(super) image: G::Tangent,
    pub(super) has_image: bool,
    pub(super) has_gradient: bool,
    /// Whether a retraction has failed since the driver last cleared this.
    pub is_blocked: bool,
    /// A power of two that multiplies the cost, to keep squares of gradients in range.
    pub unit: f64,
    /// The gradient norm at the start.
    pub first_gradient_norm: f64,
    /// The gradient norm that meets the tolerance.
    pub target: f64,
    pub rounding: Rounding,
    pub(super) counts: Counts,
    transports: Cell<usize>,
    pub(super) max_evaluations: usize,
}

impl<G: Manifold> Workspace<G> {
    pub fn new(geometry: &G, start: &G::Site, max_evaluations: usize) -> Self {
        Self {
            rounding: Rounding::new(geometry, start),
            trial: Iterate::new(geometry, start),
            current: Iterate::new(geometry, start),
            step: geometry.zero_tangent(),
            step_length: 0.0,
            image: geometry.zero_tangent(),
            has_image: false,
            has_gradient: false,
            is_blocked: false,
            unit: 1.0,
            first_gradient_norm: 0.0,
            target: 0.0,
            counts: Counts::default(),
            transports: Cell::new(0),
            max_evaluations,
        }
    }

    pub fn counts(&self) -> Counts {
        Counts {
            transports: self.transports.get(),
            ..self.counts
        }
    }

    /// The step from the current point to the trial point.
    pub fn trial_step(&self) -> Step<'_, G> {
        Step::new(&self.current.site, &self.step, &self.trial.site)
    }

    /// Counts `count` transports.
    pub fn count_transports(&self, count: usize) {
        self.transports.set(self.transports.get() + count);
    }

    pub(super) fn at(&mut self, slot: Slot) -> &mut Iterate<G> {
        match slot {
            Slot::Current => &mut self.current,
            Slot::Trial => &mut self.trial,
        }
    }
}
