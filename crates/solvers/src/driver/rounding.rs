//! What rounding does to points, costs and gradients.

use tangentia_geometry::Manifold;
use tangentia_linalg::Real;

use super::workspace::Iterate;
use crate::space::epsilon;

/// A gradient of at most this many ε times its scale is zero to rounding.
const GRADIENT_ROUNDING: f64 = 8.0;

/// Costs that differ by less than this many ε times their scale tie.
const COST_ROUNDING: f64 = 100.0;

/// Noise is taken to be this many times the largest sample of it.
pub const SAMPLE_MARGIN: f64 = 4.0;

/// The longest step, in units of the point's rounding, along which curvature cannot show in a cost.
pub const LONGEST_PROBE: f64 = 1024.0;

/// The scales of rounding errors near the current point.
pub struct Rounding {
    epsilon: f64,
    first_magnitude: f64,
    magnitude: f64,
    largest_magnitude: f64,
    /// Noise that the cost has shown, as when large terms cancel in it.
    measured_noise: f64,
}

impl Rounding {
    pub fn new<G: Manifold>(geometry: &G, start: &G::Site) -> Self {
        let magnitude = geometry.magnitude(start).to_f64();
        Self {
            epsilon: epsilon::<G>(),
            first_magnitude: magnitude,
            magnitude,
            largest_magnitude: magnitude,
            measured_noise: 0.0,
        }
    }

    /// Follows the run to a new point.
    pub fn move_to<G: Manifold>(&mut self, geometry: &G, site: &G::Site) {
        self.magnitude = geometry.magnitude(site).to_f64();
        self.largest_magnitude = self.largest_magnitude.max(self.magnitude);
    }

    /// The size of the current point.
    pub fn magnitude(&self) -> f64 {
        self.magnitude
    }

    /// The length of a step that rounding can undo. It has a floor, so that a run toward the origin
    /// of a linear space ends too.
    pub fn grain(&self) -> f64 {
        self.epsilon * self.magnitude.max(self.epsilon * self.largest_magnitude)
    }

    /// The length of a step that changes half the digits of the point.
    pub fn short_length(&self) -> f64 {
        self.grain() / Real::sqrt(self.epsilon)
    }

    /// The length of a step over which to difference gradients, inside a trust region of `radius`.
    ///
    /// The errors of rounding and of truncation meet at the geometric mean of the grain and of the
    /// length over which the Hessian changes. That is at most the point's size, and about the radius
    /// where the point is only sensitive, as an ill-conditioned matrix is. Near the origin of a
    /// linear space, the points that the run has met give the size instead.
    pub fn difference_length(&self, radius: f64) -> f64 {
        let size = if self.largest_magnitude > 0.0 {
            self.largest_magnitude.min(1.0)
        } else {
            1.0
        };
        Real::sqrt(self.grain() * radius.max(1.0))
            .min(self.short_length())
            .max(Real::sqrt(self.epsilon) * radius.min(size))
    }

    /// A length for a first step: 1, unless rounding would swallow much of that.
    pub fn opening_length(&self) -> f64 {
        self.short_length().max(1.0)
    }

    /// A run that gets this far from its start is on a cost without a lower bound.
    pub fn horizon(&self) -> f64 {
        (self.first_magnitude.max(1.0) / (self.epsilon * self.epsilon)).min(f64::MAX)
    }

    pub fn is_beyond_horizon(&self) -> bool {
        self.magnitude >= self.horizon()
    }

    /// The error in a difference of costs: that of the cost itself, and that of rounding the point.
    pub fn cost_noise<G: Manifold>(&self, at: &Iterate<G>) -> f64 {
        let slope = at.scale.max(at.gradient_norm);
        let expected = self.epsilon * at.cost.abs() + self.epsilon * slope * self.magnitude;
        (COST_ROUNDING * expected)
            .max(self.measured_noise)
            .min(f64::MAX)
    }

    /// The gradient norm that is zero to rounding by the objective's own account.
    pub fn gradient_noise<G: Manifold>(&self, at: &Iterate<G>) -> f64 {
        GRADIENT_ROUNDING * self.epsilon * at.scale
    }

    /// Learns from the `cost` at the end of a step of this `length`, if that is tiny.
    pub fn note_trial<G: Manifold>(&mut self, from: &Iterate<G>, cost: f64, length: f64) {
        if length <= LONGEST_PROBE * self.grain() {
            self.note_change(from, cost, length * from.gradient_norm);
        }
    }

    /// Learns from a short step whose gradients at both ends are known.
    pub fn note_step<G: Manifold>(&mut self, from: &Iterate<G>, to: &Iterate<G>, length: f64) {
        if length <= 16.0 * self.short_length() {
            self.note_change(
                from,
                to.cost,
                length * (from.gradient_norm + to.gradient_norm),
            );
        }
    }

    /// A change of cost well beyond the `bound` that the gradients set on it is noise.
    fn note_change<G: Manifold>(&mut self, from: &Iterate<G>, cost: f64, bound: f64) {
        let unexplained = (cost - from.cost).abs() - 2.0 * bound;
        if unexplained.is_finite() && SAMPLE_MARGIN * unexplained > self.cost_noise(from) {
            self.measured_noise = SAMPLE_MARGIN * unexplained;
        }
    }
}
