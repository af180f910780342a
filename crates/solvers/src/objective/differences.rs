//! A gradient by finite differences, for a cost that has none written.

use alloc::vec;
use alloc::vec::Vec;
use core::convert::Infallible;

use tangentia_geometry::{Frames, Retraction, Site};
use tangentia_linalg::{Real, Scalar};

use super::Objective;
use crate::space::epsilon;

/// The objective of a closure that returns only the cost.
///
/// The gradient is a central difference along each vector of an orthonormal frame. In dimension d
/// that takes 2d costs, which [`Counts`](crate::Counts) shows as one gradient, and it keeps about
/// two thirds of the digits. The closure is called only at points of the manifold.
pub fn from_cost<G: Frames + Retraction>(
    cost: impl FnMut(&G::Point) -> G::Real,
) -> impl Objective<G, Error = Infallible, State = Stencil<G>> {
    Differenced(cost)
}

struct Differenced<F>(F);

pub struct Stencil<G: Frames> {
    cost: G::Real,
    neighbor: G::Site,
    offset: Vec<G::Real>,
    slopes: Vec<G::Real>,
}

impl<G: Frames + Retraction> Stencil<G> {
    /// The truncation error (h/L)² and the rounding error εm/h meet at h = ∛(εmL²), where m is the
    /// point's magnitude and L the length over which things change.
    ///
    /// L is m in a linear space. Where a short move changes m itself, the point is not large but
    /// sensitive, as an ill-conditioned matrix is, and L is 1.
    fn spacing(&mut self, geometry: &G, x: &G::Site, step: &mut G::Tangent) -> f64 {
        let cube_root = |value| Real::powf(value, 1.0 / 3.0);
        let (fraction, m) = (
            cube_root(epsilon::<G>()),
            geometry.magnitude(x).to_f64().max(1.0),
        );
        let share = fraction * m / Real::sqrt(self.slopes.len() as f64);
        self.slopes.fill(G::Real::from_f64(share));
        geometry.combine(x, &self.slopes, step);
        let is_large = geometry.retract(x, step, &mut self.neighbor).is_ok()
            && (geometry.magnitude(&self.neighbor).to_f64() - m).abs() <= 8.0 * fraction * m;
        fraction * if is_large { m } else { cube_root(m) }
    }
}

impl<G: Frames + Retraction, F: FnMut(&G::Point) -> G::Real> Objective<G> for Differenced<F> {
    type Error = Infallible;
    type State = Stencil<G>;

    fn state(&self, geometry: &G, x: &G::Site) -> Stencil<G> {
        let zeros = vec![G::Real::ZERO; geometry.dimension()];
        Stencil {
            cost: G::Real::NAN,
            neighbor: x.clone(),
            offset: zeros.clone(),
            slopes: zeros,
        }
    }

    fn prepare(&mut self, _: &G, x: &G::Site, state: &mut Stencil<G>) -> Result<(), Infallible> {
        state.cost = self.0(x.point());
        Ok(())
    }

    fn cost(&mut self, _: &G, _: &G::Site, state: &mut Stencil<G>) -> Result<G::Real, Infallible> {
        Ok(state.cost)
    }

    fn gradient(
        &mut self,
        geometry: &G,
        x: &G::Site,
        state: &mut Stencil<G>,
        gradient: &mut G::Tangent,
    ) -> Result<G::Real, Infallible> {
        let h = G::Real::from_f64(state.spacing(geometry, x, gradient));
        for i in 0..state.slopes.len() {
            let [ahead, behind] = [h, -h].map(|offset| {
                state.offset[i] = offset;
                geometry.combine(x, &state.offset, gradient);
                let is_placed = geometry.retract(x, gradient, &mut state.neighbor).is_ok();
                if is_placed {
                    self.0(state.neighbor.point())
                } else {
                    G::Real::NAN
                }
            });
            state.offset[i] = G::Real::ZERO;
            // At the edge of the cost's domain only one side has a value.
            state.slopes[i] = match (ahead.is_finite(), behind.is_finite()) {
                (true, true) => (ahead - behind) / (h + h),
                (true, false) => (ahead - state.cost) / h,
                (false, _) => (state.cost - behind) / h,
            };
        }
        geometry.combine(x, &state.slopes, gradient);
        let spread = G::Real::from_usize(state.slopes.len()).sqrt();
        Ok(state.cost.abs() * spread / (G::Real::from_f64(4.0) * h))
    }
}
