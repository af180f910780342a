//! Divided differences of the exponential function, accurate at close arguments.

use tangentia_linalg::Real;

/// Arguments within this of each other go to the Taylor series.
const CLOSE: f64 = 0.25;

/// The first term left out is below 2·10⁻¹⁷ of the sum.
const TERMS: usize = 12;

/// exp[a, b] = (eᵇ − eᵃ)/(b − a).
pub(super) fn first<R: Real>(a: R, b: R) -> R {
    let gap = -(a - b).abs();
    let ratio = if gap < R::ZERO {
        gap.exp_m1() / gap
    } else {
        R::ONE
    };
    a.max(b).exp() * ratio
}

/// exp[a, b, c] for the `arguments` with these `indices`, given their `first` differences.
pub(super) fn second<R: Real>(
    arguments: &[R],
    first: impl Fn(usize, usize) -> R,
    mut indices: [usize; 3],
) -> R {
    for (p, q) in [(0, 1), (1, 2), (0, 1)] {
        if arguments[indices[p]] > arguments[indices[q]] {
            indices.swap(p, q);
        }
    }
    let [a, b, c] = indices;
    let (p, q) = (arguments[b] - arguments[a], arguments[c] - arguments[a]);
    if q > R::from_f64(CLOSE) {
        return (first(b, c) - first(a, b)) / q;
    }
    // eᵃ Σ hₖ/(k + 2)!, where hₖ = pᵏ + pᵏ⁻¹q + … + qᵏ.
    let (mut power, mut h, mut factorial, mut sum) = (R::ONE, R::ONE, R::from_f64(2.0), R::ZERO);
    for k in 0..TERMS {
        sum += h / factorial;
        power *= p;
        h = h * q + power;
        factorial *= R::from_usize(k + 3);
    }
    first(a, a) * sum
}
