//! The best point of a run, and whether the run is still getting anywhere.

use alloc::boxed::Box;
use core::mem::swap;

use tangentia_geometry::Manifold;

use super::workspace::{Iterate, Workspace};

pub struct Progress<G: Manifold> {
    /// The best point if `has_left_best`, and otherwise a spare buffer.
    kept: Box<Iterate<G>>,
    has_left_best: bool,
    lowest_gradient_norm: f64,
    /// The best cost when it last fell by more than noise.
    cost_mark: f64,
    /// Iterations since the last new low of the cost or of the gradient norm.
    pub idle: usize,
    /// Iterations among those in which no step was found.
    pub stalls: usize,
    /// The sum of the latest changes of cost that were each within noise. Noise cancels in it; the
    /// climb that a wrong gradient leads to does not.
    pub creep: f64,
}

impl<G: Manifold> Progress<G> {
    pub fn new(geometry: &G, start: &Iterate<G>) -> Self {
        Self {
            kept: Iterate::new(geometry, &start.site),
            has_left_best: false,
            lowest_gradient_norm: start.gradient_norm,
            cost_mark: start.cost,
            idle: 0,
            stalls: 0,
            creep: 0.0,
        }
    }

    pub fn best<'a>(&'a self, work: &'a Workspace<G>) -> &'a Iterate<G> {
        if self.has_left_best {
            &self.kept
        } else {
            &work.current
        }
    }

    /// Makes the trial point current, and keeps the best one. Buffers change places; none is copied.
    pub fn advance(&mut self, work: &mut Workspace<G>) {
        let noise = work.rounding.cost_noise(&work.current);
        let (best, new) = (self.best(work), &work.trial);
        let is_best = if (new.cost - best.cost).abs() > noise {
            new.cost < best.cost
        } else {
            new.gradient_norm <= best.gradient_norm
        };

        let change = new.cost - work.current.cost;
        self.creep = if change.abs() <= noise {
            (self.creep + change).max(0.0)
        } else {
            0.0
        };
        let has_fallen = new.cost < self.cost_mark - noise;
        if has_fallen || new.gradient_norm < self.lowest_gradient_norm {
            (self.idle, self.stalls) = (0, 0);
        }
        if has_fallen {
            // Lows of the gradient on a plateau that the run has left say nothing of this place.
            (self.cost_mark, self.lowest_gradient_norm) = (new.cost, new.gradient_norm);
        }
        self.lowest_gradient_norm = self.lowest_gradient_norm.min(new.gradient_norm);

        swap(&mut work.current, &mut work.trial);
        if !is_best && !self.has_left_best {
            swap(&mut self.kept, &mut work.trial);
        }
        self.has_left_best = !is_best;
    }

    /// Makes the best point current.
    pub fn return_to_best(&mut self, work: &mut Workspace<G>) {
        if self.has_left_best {
            swap(&mut self.kept, &mut work.current);
            self.has_left_best = false;
        }
    }
}
