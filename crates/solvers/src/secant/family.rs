//! The parameters φ and τ of the spectral-scaling Broyden family.

use tangentia_linesearch::InvalidOption;

use super::Products;
use crate::error::{require_nonnegative, require_positive};

/// A member of the Broyden family: its φ in Sakai and Iiduka (2023), equations (14) and (21).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Broyden {
    /// φ = 1.
    Bfgs,
    /// φ = 0: Davidon, Fletcher and Powell.
    Dfp,
    /// This φ, which must not be negative.
    Constant(f64),
    /// A φ above 1 that each step chooses, by the formula of their section 5.
    Preconvex,
}

impl Broyden {
    pub(crate) fn validate(self) -> Result<(), InvalidOption> {
        match self {
            Self::Constant(phi) => require_nonnegative("the Broyden parameter", phi),
            _ => Ok(()),
        }
    }

    /// φ, given μ = ⟨s, Bs⟩⟨y, Hy⟩/⟨s, y⟩², which is at least 1 but for rounding.
    pub(crate) fn phi(self, mu: f64) -> f64 {
        match self {
            Self::Bfgs => 1.0,
            Self::Dfp => 0.0,
            Self::Constant(phi) => phi,
            Self::Preconvex => {
                // θ* = max(1/(1 − μ), −10⁵), where the paper misprints the bound as 10⁻⁵.
                let excess = (mu - 1.0).max(0.0);
                let theta = -1.0 / excess.max(1e-5);
                (0.1 * theta - 1.0) / (-0.1 * theta * excess - 1.0)
            }
        }
    }
}

/// The τ of the scaled secant equation H(τy) = s. Sakai and Iiduka (2023), equation (14).
///
/// Below, c is the reference curvature that [`Safeguard`](crate::Safeguard) describes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SpectralScaling {
    /// This τ. With 1 there is no scaling.
    Constant(f64),
    /// τ = c ⟨s, y⟩/⟨y, y⟩, which gives every pair the curvature c.
    Equalizing,
    /// τ = min(1, ⟨y, y⟩/(c ⟨s, y⟩)), as in their section 5.
    Bounded,
}

impl SpectralScaling {
    pub(crate) const NONE: Self = Self::Constant(1.0);

    pub(crate) fn validate(self) -> Result<(), InvalidOption> {
        match self {
            Self::Constant(tau) => require_positive("the spectral scaling", tau),
            _ => Ok(()),
        }
    }

    pub(crate) fn tau(self, products: &Products, reference: f64) -> f64 {
        let ratio = reference * products.inverse_curvature();
        match self {
            Self::Constant(tau) => tau,
            Self::Equalizing => ratio,
            Self::Bounded => (1.0 / ratio).min(1.0),
        }
    }
}
