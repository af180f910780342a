//! Arithmetic on tangent vectors with coefficients in `f64`.
//!
//! The methods keep every scalar in `f64`, whatever the type of the vectors. So a product of two
//! inner products cannot leave the range of `f32`, and the line searches need only one type.

use tangentia_geometry::{Manifold, Vector};
use tangentia_linalg::{Real, Scalar};

/// The tangent space at one site.
pub struct Space<'a, G: Manifold> {
    pub geometry: &'a G,
    pub site: &'a G::Site,
}

impl<G: Manifold> Space<'_, G> {
    pub fn inner(&self, u: &G::Tangent, v: &G::Tangent) -> f64 {
        self.geometry.inner(self.site, u, v).to_f64()
    }

    pub fn norm(&self, v: &G::Tangent) -> f64 {
        self.geometry.norm(self.site, v).to_f64()
    }

    pub fn project(&self, v: &mut G::Tangent) {
        self.geometry.project(self.site, v);
    }
}

/// Linear combinations, in place.
pub trait Combine: Vector {
    /// v ← a v.
    fn times(&mut self, a: f64) {
        if a != 1.0 {
            self.scale(Scalar::from_f64(a));
        }
    }

    /// v ← v + a u.
    fn plus(&mut self, a: f64, u: &Self) {
        self.add_scaled(Scalar::from_f64(a), u);
    }

    /// v ← a u.
    fn assign(&mut self, a: f64, u: &Self) {
        self.copy_from(u);
        self.times(a);
    }
}

impl<V: Vector> Combine for V {}

/// The spacing of the numbers that `G` works in, at 1.
pub fn epsilon<G: Manifold>() -> f64 {
    G::Real::EPSILON.to_f64()
}

/// The square root of [`epsilon`].
pub fn root_epsilon<G: Manifold>() -> f64 {
    Real::sqrt(epsilon::<G>())
}
