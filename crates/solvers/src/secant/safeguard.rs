//! What is done with a secant pair that shows too little curvature.

use tangentia_geometry::Transport;
use tangentia_linalg::Real;
use tangentia_linesearch::InvalidOption;

use super::{Pair, Products, Reference};
use crate::error::{require, require_nonnegative, require_positive};
use crate::space::{Combine, Space};

/// Keeps a quasi-Newton approximation positive definite under any line search.
///
/// Below, s is the step, y the change of the gradient, and c the curvature ‖y‖/‖s‖ of the run's
/// first step. In a paper's named constructor c is 1, as it is in the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Safeguard {
    /// Skips the update only where ⟨s, y⟩ is not positive.
    Plain,
    /// Skips it unless ⟨s, y⟩ ≥ ν ‖grad f‖ ⟨s, s⟩, for this ν; 10⁻⁴ is usual. Huang, Absil and
    /// Gallivan (2016), equation (4).
    ///
    /// Outside their constructors the bound is divided by ‖s‖ where that exceeds 1, or it would
    /// refuse every pair of a problem whose points are large.
    Cautious(f64),
    /// Where ⟨s, y⟩ < ν c ⟨s, s⟩, adds to y a multiple of s that restores this; 10⁻⁶ is usual. Li
    /// and Fukushima's regularisation: Sakai and Iiduka (2023), equations (17) and (18).
    LiFukushima(f64),
    /// Where ⟨s, y⟩ < ν c ⟨s, s⟩, blends y with c s to restore this; 0.1 is usual. Powell's
    /// damping: Sakai and Iiduka (2023), equations (19) and (20).
    Powell(f64),
}

impl Safeguard {
    /// The default of the quasi-Newton methods.
    pub(crate) const CAUTIOUS: Self = Self::Cautious(1e-4);
}

/// A safeguard at work.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    safeguard: Safeguard,
    absolute: bool,
    reference: Reference,
}

impl Guard {
    pub fn new(safeguard: Safeguard, absolute: bool) -> Result<Self, InvalidOption> {
        match safeguard {
            Safeguard::Plain => {}
            Safeguard::Cautious(nu) => require_nonnegative("the cautious threshold", nu)?,
            Safeguard::LiFukushima(nu) => require_positive("the Li–Fukushima threshold", nu)?,
            Safeguard::Powell(nu) => {
                require(
                    "Powell's threshold",
                    nu,
                    nu > 0.0 && nu < 1.0,
                    "between 0 and 1",
                )?;
            }
        }
        Ok(Self {
            safeguard,
            absolute,
            reference: Reference::new(absolute),
        })
    }

    /// Mends the pair if the safeguard does that. Unless it is to be skipped, returns its products
    /// and the reference curvature. `gradient_norm` is that at the beginning of the step.
    pub fn admit<G: Transport>(
        &mut self,
        pair: &mut Pair<G>,
        space: &Space<'_, G>,
        gradient_norm: f64,
    ) -> Option<(Products, f64)> {
        let mut products = pair.products(space);
        let c = self.reference.curvature(&products)?;
        let Products { ss, sy, .. } = products;
        match self.safeguard {
            Safeguard::Cautious(nu) => {
                let length = if self.absolute {
                    1.0
                } else {
                    Real::sqrt(ss).max(1.0)
                };
                if sy < nu * gradient_norm * (ss / length) {
                    return None;
                }
            }
            Safeguard::LiFukushima(nu) if sy < nu * c * ss => {
                pair.y.plus((-sy / ss).max(0.0) + nu * c, &pair.s);
                products = pair.products(space);
            }
            Safeguard::Powell(nu) if sy < nu * c * ss => {
                let weight = (1.0 - nu) * c * ss / (c * ss - sy);
                pair.y.times(weight);
                pair.y.plus((1.0 - weight) * c, &pair.s);
                products = pair.products(space);
            }
            _ => {}
        }
        products.are_positive().then_some((products, c))
    }
}
