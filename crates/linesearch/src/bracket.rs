//! An interval that holds an acceptable step, and the choice of the next trial in it.
//!
//! Let ψ(t) = h(t) − h(0) − c₁ t h′(0). The lower end has ψ ≤ 0 and ψ′ < 0; the upper end has a
//! larger ψ, or ψ′ > 0. So ψ has a minimiser between them, and there the strong Wolfe conditions
//! hold for every c₂ ≥ c₁. The argument, and the bisection that safeguards interpolation, are
//! those of Moré and Thuente (1994).

use crate::Origin;
use crate::interpolation::Span;
use crate::probe::Trial;

/// The largest ratio of a trial to the last while there is no upper end.
const GROWTH: f64 = 8.0;

/// An interval whose ends have a larger ratio is bisected in the logarithm.
const WIDE: f64 = 16.0;

/// The trials allowed in an interval that is not wide.
const REFINEMENTS: usize = 30;

/// Two trials must shrink the interval by this factor, or the next one bisects it.
const SHRINKAGE: f64 = 0.66;

/// The least fraction of the interval between a cubic's trial and either end.
const MARGIN: f64 = 1.0 / 65536.0;

/// What a search does next.
pub(crate) enum Next {
    Try(f64),
    /// The longest step allowed is too short.
    AtLimit,
    /// The interval has collapsed, or its trials are spent.
    Exhausted,
}

pub(crate) struct Bracket<'a> {
    origin: &'a Origin,
    c1: f64,
    lower: Trial,
    /// The lower end before this one.
    earlier: Trial,
    upper: Option<Trial>,
    /// The width after each of the last two trials, older first.
    widths: [f64; 2],
    extensions: usize,
    refinements: usize,
}

impl<'a> Bracket<'a> {
    pub fn new(origin: &'a Origin, c1: f64) -> Self {
        let lower = Trial::at_origin(origin);
        let widths = [f64::INFINITY; 2];
        Self {
            origin,
            c1,
            lower,
            earlier: lower,
            upper: None,
            widths,
            extensions: 0,
            refinements: 0,
        }
    }

    pub fn is_closed(&self) -> bool {
        self.upper.is_some()
    }

    /// Makes a trial that was not accepted one of the ends, and chooses the next.
    pub fn advance(&mut self, trial: Trial) -> Next {
        let has_risen = trial.value - self.lower.value > self.noise()
            && !(trial.by_slope && self.lower.by_slope);
        if trial.decrease(self.origin, self.c1).is_some() && trial.slope < 0.0 && !has_risen {
            self.earlier = core::mem::replace(&mut self.lower, trial);
        } else {
            self.upper = Some(trial);
        }
        match self.upper {
            Some(upper) => self.narrow(&upper),
            None => self.extend(),
        }
    }

    /// The noise of values near the lower end's, which may be far larger than the origin's.
    fn noise(&self) -> f64 {
        let local = Origin::new(self.lower.value, self.lower.slope);
        self.origin.noise_level().max(local.noise_level())
    }

    fn extend(&mut self) -> Next {
        let (earlier, lower) = (&self.earlier, &self.lower);
        if lower.step >= self.origin.longest_trial() {
            return Next::AtLimit;
        }
        self.extensions += 1;
        let span = Span::new(earlier, lower, 0.0, self.noise());
        let fraction = span.cubic().max(span.secant());
        let ahead = if fraction > 1.0 {
            fraction
        } else {
            f64::INFINITY
        };
        let step = earlier.step + ahead * (lower.step - earlier.step);
        // The model is trusted twice; after that each trial at least doubles, which bounds the loop.
        let least = if self.extensions <= 2 { 1.1 } else { 2.0 };
        Next::Try(step.max(least * lower.step).min(GROWTH * lower.step))
    }

    fn narrow(&mut self, upper: &Trial) -> Next {
        let (low, high) = (self.lower.step, upper.step);
        let width = high - low;
        let is_wide = high > WIDE * low;
        self.refinements += usize::from(!is_wide);
        let is_slow = width > SHRINKAGE * self.widths[0];
        self.widths = [self.widths[1], width];

        let fraction = self.interpolate(upper);
        let step = if !is_slow && !fraction.is_nan() {
            low + fraction * width
        } else if low == 0.0 {
            high / GROWTH
        } else if is_wide {
            low * libm::sqrt((high / low).min(f64::MAX))
        } else {
            low + 0.5 * width
        };
        let step = step.max(self.origin.shortest_trial());
        if low < step && step < high && self.refinements <= REFINEMENTS {
            Next::Try(step)
        } else {
            Next::Exhausted
        }
    }

    /// The next trial as a fraction of the interval; NaN if no polynomial has a minimiser in it.
    fn interpolate(&self, upper: &Trial) -> f64 {
        // An upper end that is low, but not low enough, may be h's own minimiser: aim at ψ's.
        let is_shallow =
            upper.change <= self.lower.change && upper.decrease(self.origin, self.c1).is_none();
        let tilt = if is_shallow {
            self.c1 * self.origin.slope()
        } else {
            0.0
        };
        let span = Span::new(&self.lower, upper, tilt, self.noise());
        if upper.slope.is_nan() {
            return span.quadratic().clamp(0.1, 0.9);
        }
        let cubic = span.cubic();
        if cubic <= 1.0 {
            cubic.clamp(MARGIN, 1.0 - MARGIN)
        } else {
            f64::NAN
        }
    }
}
