//! What quasi-Newton methods share: the secant pair, its safeguards, and the Broyden family.

mod family;
mod safeguard;

pub use family::{Broyden, SpectralScaling};
pub use safeguard::{Guard, Safeguard};

use tangentia_geometry::{Manifold, Transport, Vector};

use crate::driver::Taken;
use crate::error::is_positive;
use crate::space::Space;

/// A step s and the change y of the gradient along it, in one tangent space.
pub struct Pair<G: Manifold> {
    pub s: G::Tangent,
    pub y: G::Tangent,
}

impl<G: Transport> Pair<G> {
    pub fn new(geometry: &G) -> Self {
        Self {
            s: geometry.zero_tangent(),
            y: geometry.zero_tangent(),
        }
    }

    /// s = T(αη) and y = grad f(x₊)/β − T(grad f(x)), at the end of the step.
    /// Huang, Absil and Gallivan (2016), below equation (3).
    pub fn measure(&mut self, taken: &Taken<'_, G>, beta: f64) {
        self.s.copy_from(taken.image());
        taken.gradient_change(beta, &mut self.y);
    }

    pub fn products(&self, space: &Space<'_, G>) -> Products {
        let (s, y) = (space.norm(&self.s), space.norm(&self.y));
        Products {
            ss: s * s,
            sy: space.inner(&self.s, &self.y),
            yy: y * y,
        }
    }
}

/// The inner products of a secant pair.
#[derive(Clone, Copy, Debug)]
pub struct Products {
    pub ss: f64,
    pub sy: f64,
    pub yy: f64,
}

impl Products {
    /// Whether the pair shows positive curvature, and each product can be divided by.
    pub fn are_positive(&self) -> bool {
        is_positive(self.ss) && is_positive(self.sy) && is_positive(self.yy)
    }

    /// ‖y‖/‖s‖: the size of the curvature, whatever its sign.
    pub fn curvature(&self) -> f64 {
        tangentia_linalg::Real::sqrt(self.yy) / tangentia_linalg::Real::sqrt(self.ss)
    }

    /// ⟨s, y⟩/⟨y, y⟩: the multiple of the identity that best maps y to s.
    pub fn inverse_curvature(&self) -> f64 {
        self.sy / self.yy
    }
}

/// The curvature against which the absolute constants of a paper are measured.
#[derive(Clone, Copy, Debug)]
pub struct Reference(Option<f64>);

impl Reference {
    /// With `absolute`, 1, as in the papers. Otherwise that of the first step which shows any, so
    /// that the scale of the cost does not matter.
    pub fn new(absolute: bool) -> Self {
        Self(absolute.then_some(1.0))
    }

    /// The reference, which `products` set if there is none yet.
    pub fn curvature(&mut self, products: &Products) -> Option<f64> {
        self.0 = self
            .0
            .or_else(|| Some(products.curvature()).filter(|&c| is_positive(c)));
        self.0
    }
}
