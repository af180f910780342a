//! An interval that holds an acceptable step, and the choice of the next trial in it.
//!
//! Let ψ(t) = h(t) − h(0) − c₁ t h′(0). The lower end has ψ ≤ 0 and ψ′ < 0; the upper end has a
//! larger ψ, or ψ′ > 0. So ψ has a minimiser between them, and there the strong Wolfe conditions
//! hold for every c₂ ≥ c₁. The argument, the four cases of interpolation and the bisection that
//! safeguards them follow Moré and Thuente (1994).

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

/// Two steps, or two slopes, are alike if they differ by at most this fraction of the first.
const LIKENESS: f64 = 1.0 / 8.0;

/// After this many intervals in a row whose slopes contradict their values, the search gives up.
const CONTRADICTIONS: usize = 4;

/// What a search does next.
pub(crate) enum Next {
    Try(f64),
    /// The longest step allowed is too short.
    AtLimit,
    /// The interval has collapsed, its trials are spent, or its slopes are not those of its values.
    Exhausted,
}

pub(crate) struct Bracket<'a> {
    origin: &'a Origin,
    c1: f64,
    /// Whether a quadratic's minimiser near an end gives way to the midpoint, or is moved inward.
    bisects: bool,
    lower: Trial,
    upper: Option<Trial>,
    /// The width after each of the last two trials, older first.
    widths: [f64; 2],
    extensions: usize,
    refinements: usize,
    contradictions: usize,
}

impl<'a> Bracket<'a> {
    pub fn new(origin: &'a Origin, c1: f64) -> Self {
        let lower = Trial::at_origin(origin);
        let widths = [f64::INFINITY; 2];
        Self {
            origin,
            c1,
            bisects: false,
            lower,
            upper: None,
            widths,
            extensions: 0,
            refinements: 0,
            contradictions: 0,
        }
    }

    pub fn bisecting(self, bisects: bool) -> Self {
        Self { bisects, ..self }
    }

    pub fn is_closed(&self) -> bool {
        self.upper.is_some()
    }

    /// Makes a trial that was not accepted one of the ends, and chooses the next.
    pub fn advance(&mut self, trial: Trial) -> Next {
        let step = if self.has_decrease(&trial) && trial.slope < 0.0 && !self.has_risen(&trial) {
            let replaced = core::mem::replace(&mut self.lower, trial);
            match self.upper {
                Some(upper) => self.interpolate(&trial, Some(&replaced), &upper),
                None => return self.extend(&replaced),
            }
        } else {
            let replaced = self.upper.replace(trial);
            self.interpolate(&trial, replaced.as_ref(), &self.lower)
        };
        self.contradictions = if self.is_contradictory() {
            self.contradictions + 1
        } else {
            0
        };
        if self.contradictions >= CONTRADICTIONS {
            return Next::Exhausted;
        }
        self.safeguard(step)
    }

    /// Whether the value rises across a narrow interval whose ends fall alike. With true slopes a
    /// whole wave of h lies between them, and the next trials find it. A slope that only approximates
    /// h′ stays steep however narrow the interval becomes, and each further trial is wasted.
    fn is_contradictory(&self) -> bool {
        let are_alike = |a: f64, b: f64| (a - b).abs() <= LIKENESS * a.abs();
        self.upper.is_some_and(|upper| {
            self.has_risen(&upper)
                && are_alike(self.lower.step, upper.step)
                && are_alike(self.lower.slope, upper.slope)
        })
    }

    /// Whether the values show that `trial` is above the lower end.
    fn has_risen(&self, trial: &Trial) -> bool {
        trial.value - self.lower.value > self.noise() && !(trial.by_slope && self.lower.by_slope)
    }

    fn has_decrease(&self, trial: &Trial) -> bool {
        trial.decrease(self.origin, self.c1).is_some()
    }

    /// The noise of values near the lower end's, which may be far larger than the origin's.
    fn noise(&self) -> f64 {
        let local = Origin::new(self.lower.value, self.lower.slope);
        self.origin.noise().max(local.noise())
    }

    /// Goes on from the lower end, to the farther of the cubic's and the secant's minimisers.
    fn extend(&mut self, replaced: &Trial) -> Next {
        let lower = &self.lower;
        if lower.step >= self.origin.longest_trial() {
            return Next::AtLimit;
        }
        self.extensions += 1;
        let span = Span::new(replaced, lower, 0.0, self.noise());
        let fraction = span.cubic().max(span.secant());
        let step = between(replaced, lower, beyond(fraction));
        // The model is trusted twice; after that each trial at least doubles, which bounds the loop.
        let least = if self.extensions <= 2 { 1.1 } else { 2.0 };
        Next::Try(step.max(least * lower.step).min(GROWTH * lower.step))
    }

    /// The step that polynomials suggest, or NaN. `latest` has just taken the place of `replaced`
    /// as one end, and `other` is the other end.
    fn interpolate(&self, latest: &Trial, replaced: Option<&Trial>, other: &Trial) -> f64 {
        let upper = if latest.step > other.step {
            latest
        } else {
            other
        };
        // An upper end that is low, but not low enough, may be h's own minimiser: aim at ψ's.
        let is_shallow = upper.change <= self.lower.change && !self.has_decrease(upper);
        let tilt = if is_shallow {
            self.c1 * self.origin.slope()
        } else {
            0.0
        };
        let span = |a, b| Span::new(a, b, tilt, self.noise());
        let inside = |a, b, fraction: f64| between(a, b, fraction.clamp(MARGIN, 1.0 - MARGIN));

        if upper.slope.is_nan() {
            let fraction = span(&self.lower, upper).quadratic();
            let inward = fraction.clamp(0.1, 0.9);
            let is_refused = self.bisects && inward != fraction;
            return between(&self.lower, upper, if is_refused { 0.5 } else { inward });
        }
        let across = span(other, latest);
        if !across.falls() {
            // The latest trial is the higher end. A cubic overshoots where h rises like a wall.
            let (cubic, quadratic) = (across.cubic(), across.quadratic());
            return inside(other, latest, cubic.min(0.5 * (cubic + quadratic)));
        }
        match replaced.filter(|replaced| span(other, replaced).falls()) {
            // The best trial has crossed the valley.
            None => inside(other, latest, across.cubic().min(across.secant())),
            // The two best trials are on one side, and know more of the valley than the far end.
            Some(replaced) if span(replaced, latest).flattens() => {
                let along = span(replaced, latest);
                let step = between(replaced, latest, beyond(along.cubic()).min(along.secant()));
                let fraction = (step - latest.step) / (other.step - latest.step);
                inside(latest, other, fraction.min(SHRINKAGE))
            }
            Some(_) => inside(latest, other, span(latest, other).cubic()),
        }
    }

    /// Replaces the suggested step by a bisection if there is none, or progress is slow.
    fn safeguard(&mut self, suggested: f64) -> Next {
        let (low, high) = (
            self.lower.step,
            self.upper.map_or(f64::INFINITY, |upper| upper.step),
        );
        let width = high - low;
        let is_wide = high > WIDE * low;
        self.refinements += usize::from(!is_wide);
        let is_slow = width > SHRINKAGE * self.widths[0];
        self.widths = [self.widths[1], width];

        let is_inside = |step| low < step && step < high;
        let step = if !is_slow && is_inside(suggested) {
            suggested
        } else if low == 0.0 {
            high / GROWTH
        } else if is_wide {
            low * libm::sqrt((high / low).min(f64::MAX))
        } else {
            low + 0.5 * width
        };
        let step = step.max(self.origin.shortest_trial());
        if is_inside(step) && self.refinements <= REFINEMENTS {
            Next::Try(step)
        } else {
            Next::Exhausted
        }
    }
}

fn between(a: &Trial, b: &Trial, fraction: f64) -> f64 {
    a.step + fraction * (b.step - a.step)
}

/// A minimiser that is not beyond the second trial says nothing of how far to go.
fn beyond(fraction: f64) -> f64 {
    if fraction > 1.0 {
        fraction
    } else {
        f64::INFINITY
    }
}
