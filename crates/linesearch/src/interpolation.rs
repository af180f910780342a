//! Minimisers of the polynomials that fit two trials.
//!
//! Each is a fraction θ of the way from the first trial to the second, or NaN if there is none.
//! Only ratios of slopes enter, so θ has no scale and no square overflows.

use crate::probe::Trial;

/// Two trials, as the slopes at both and the mean slope between them, over the largest of these.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    start: f64,
    end: f64,
    mean: f64,
}

impl Span {
    /// The span of h(t) − `tilt` · t from `a` to `b`, in either direction.
    ///
    /// If the values differ by no more than `noise`, the mean slope is that of a quadratic with
    /// the two slopes, and every minimiser below is the secant step.
    pub fn new(a: &Trial, b: &Trial, tilt: f64, noise: f64) -> Self {
        let rise = b.value - a.value;
        let is_noise = rise.abs() <= noise || (a.by_slope && b.by_slope);
        let mean = if is_noise && !b.slope.is_nan() {
            0.5 * a.slope + 0.5 * b.slope
        } else {
            rise / (b.step - a.step)
        };
        let scale = a.slope.abs().max(b.slope.abs()).max(mean.abs());
        let scale = scale.copysign(b.step - a.step);
        let [start, end, mean] = [a.slope, b.slope, mean].map(|s| s / scale - tilt / scale);
        Self { start, end, mean }
    }

    /// Whether the second trial is lower than the first.
    pub fn falls(&self) -> bool {
        self.mean < 0.0
    }

    /// Whether the function falls at both trials, and less steeply at the second.
    pub fn flattens(&self) -> bool {
        self.start < self.end && self.end < 0.0
    }

    /// From both values and the first slope.
    pub fn quadratic(&self) -> f64 {
        minimizer(self.start, self.mean - self.start, 0.0)
    }

    /// From both slopes.
    pub fn secant(&self) -> f64 {
        minimizer(self.start, 0.5 * (self.end - self.start), 0.0)
    }

    /// From both values and both slopes.
    pub fn cubic(&self) -> f64 {
        let Self { start, end, mean } = *self;
        minimizer(
            start,
            3.0 * mean - 2.0 * start - end,
            start + end - 2.0 * mean,
        )
    }
}

/// The local minimiser of aθ + bθ² + cθ³ with a < 0, in the form that does not cancel.
fn minimizer(a: f64, b: f64, c: f64) -> f64 {
    let root = libm::sqrt(b * b - 3.0 * a * c);
    if b > 0.0 {
        -a / (b + root)
    } else if c > 0.0 {
        (root - b) / (3.0 * c)
    } else {
        f64::NAN
    }
}
