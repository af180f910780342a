//! The tests that accept a step, as predicates. The searches use these very functions.
//!
//! `value` is h(t) and `slope` is h′(t) at the trial step t. NaN fails every test. Equation
//! numbers without an author are those of Huang, Absil and Gallivan (2016).

use crate::Origin;

/// Sufficient decrease: h(t) − h(0) ≤ c₁ t h′(0). Equations (5) and (7).
pub fn armijo(origin: &Origin, step: f64, value: f64, c1: f64) -> bool {
    nonmonotone(origin, step, value, c1, origin.value())
}

/// Sufficient decrease from `reference`, the largest recent value: h(t) − reference ≤ c₁ t h′(0).
/// Iannazzo and Porcelli (2018), Algorithm 1, step 2.
pub fn nonmonotone(origin: &Origin, step: f64, value: f64, c1: f64, reference: f64) -> bool {
    falls_by(value - reference, c1 * (step * origin.slope()))
}

/// The curvature condition: h′(t) ≥ c₂ h′(0). Equation (6).
pub fn curvature(origin: &Origin, slope: f64, c2: f64) -> bool {
    slope >= c2 * origin.slope()
}

/// The strong curvature condition: |h′(t)| ≤ c₂ |h′(0)|.
pub fn strong_curvature(origin: &Origin, slope: f64, c2: f64) -> bool {
    slope.abs() <= c2 * origin.slope().abs()
}

/// The Wolfe conditions: [`armijo`] and [`curvature`].
pub fn wolfe(origin: &Origin, step: f64, value: f64, slope: f64, c1: f64, c2: f64) -> bool {
    armijo(origin, step, value, c1) && curvature(origin, slope, c2)
}

/// The strong Wolfe conditions: [`armijo`] and [`strong_curvature`].
pub fn strong_wolfe(origin: &Origin, step: f64, value: f64, slope: f64, c1: f64, c2: f64) -> bool {
    armijo(origin, step, value, c1) && strong_curvature(origin, slope, c2)
}

/// The first weak condition: h(t) − h(0) ≤ −χ₁ h′(0)² / ‖η‖². Equation (1).
pub fn weak_first(origin: &Origin, value: f64, chi1: f64) -> bool {
    let unit_slope = origin.slope() / origin.direction_norm();
    falls_by(value - origin.value(), -(chi1 * unit_slope) * unit_slope)
}

/// The second weak condition: h(t) − h(0) ≤ χ₂ h′(0). Equation (2).
pub fn weak_second(origin: &Origin, value: f64, chi2: f64) -> bool {
    falls_by(value - origin.value(), chi2 * origin.slope())
}

/// Whether |h(t) − h(0)| is within the origin's noise, so that the value cannot judge the step.
pub fn within_noise(origin: &Origin, value: f64) -> bool {
    (value - origin.value()).abs() <= origin.noise()
}

/// Sufficient decrease judged by the slope: h′(t) ≤ (2c₁ − 1) h′(0).
///
/// This is [`armijo`] with the trapezium rule t (h′(0) + h′(t))/2 for h(t) − h(0), which is exact
/// for a quadratic. With [`curvature`] it makes Hager and Zhang's approximate Wolfe conditions.
pub fn rounding_slope(origin: &Origin, slope: f64, c1: f64) -> bool {
    slope <= (2.0 * c1 - 1.0) * origin.slope()
}

/// [`nonmonotone`] judged by the slope, for a reference that lies `allowance` above h(0):
/// t (h′(0) + h′(t))/2 − allowance ≤ c₁ t h′(0).
pub fn nonmonotone_slope(origin: &Origin, step: f64, slope: f64, c1: f64, allowance: f64) -> bool {
    rounding_slope(origin, slope - 2.0 * (allowance / step), c1)
}

/// A bound that has underflowed to zero still asks for a decrease.
fn falls_by(change: f64, bound: f64) -> bool {
    change <= bound && change < 0.0
}
