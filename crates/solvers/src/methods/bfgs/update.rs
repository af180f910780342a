//! The Broyden family's update of a dense matrix.

use tangentia_linalg::{Matrix, Real, Scalar};

use crate::error::is_positive;

/// Space for the update of a matrix M, after which M maps `source` to `target`.
///
/// With M = H, these are y and s. With M = B they are s and y, and the same formula gives the direct
/// update of the [`dual`] member. M need not be symmetric.
pub struct Update<R> {
    pub source: Matrix<R>,
    pub target: Matrix<R>,
    /// M times the source.
    u: Matrix<R>,
    left: Matrix<R>,
    right: Matrix<R>,
    /// Whether M is symmetric, which spares a product with it.
    is_symmetric: bool,
}

impl<R: Real> Update<R> {
    pub fn new(order: usize, is_symmetric: bool) -> Self {
        let [source, target, u, left, right] = [1, 1, 1, 2, 2].map(|k| Matrix::zeros(order, k));
        Self {
            source,
            target,
            u,
            left,
            right,
            is_symmetric,
        }
    }

    /// Sakai and Iiduka (2023), equation (14), where τ has been multiplied into y. With u = Hy and
    /// v = Hᵀy it is
    ///
    /// H₊ = H − uvᵀ/⟨y,u⟩ + ssᵀ/⟨s,y⟩ + φ ⟨y,u⟩ (s/⟨s,y⟩ − u/⟨y,u⟩)(s/⟨s,y⟩ − v/⟨y,u⟩)ᵀ,
    ///
    /// applied as H + a sᵀ + b vᵀ. For φ = 1 this is equation (11) of Seibert, Kleinsteuber and
    /// Hüper (2013), and for the direct form with φ = 0 it is equation (3) of Qi et al. (2010).
    ///
    /// `phi` gives φ from ⟨y, u⟩. Returns `false`, and leaves the matrix, where that is not positive.
    pub fn apply(&mut self, matrix: &mut Matrix<R>, phi: impl FnOnce(f64) -> f64) -> bool {
        let (y, s, u) = (&self.source, &self.target, &mut self.u);
        u.set_product(&*matrix, y);
        let (sy, yu) = (s.dot(y).to_f64(), y.dot(&*u).to_f64());
        let phi = phi(yu);
        if !(is_positive(sy) && is_positive(yu) && phi.is_finite()) {
            return false;
        }
        self.right.block_mut(0, 0, s.rows(), 1).copy_from(s);
        let mut v = self.right.block_mut(0, 1, s.rows(), 1);
        if self.is_symmetric {
            v.copy_from(&*u);
        } else {
            v.set_product(matrix.transpose(), y);
        }
        let weights = [
            ((phi * yu / sy + 1.0) / sy, -phi / sy),
            (-phi / sy, (phi - 1.0) / yu),
        ];
        for (k, (of_s, of_u)) in weights.into_iter().enumerate() {
            let mut column = self.left.block_mut(0, k, s.rows(), 1);
            column.copy_from(s);
            column.scale(Scalar::from_f64(of_s));
            column.add_scaled(Scalar::from_f64(of_u), &*u);
        }
        matrix.add_product(R::ONE, &self.left, self.right.transpose());
        if self.is_symmetric {
            // The two terms are symmetric only together, and they cancel by up to φ. Taking v = u
            // would never correct the asymmetry that their rounding leaves.
            matrix.make_hermitian();
        }
        true
    }
}

/// The φ with which the formula, applied to B = H⁻¹ with s and y exchanged, gives the inverse of
/// what it gives with `phi` applied to H. Here μ = ⟨s, Bs⟩⟨y, Hy⟩/⟨s, y⟩².
pub fn dual(phi: f64, mu: f64) -> f64 {
    (1.0 - phi) / (1.0 - phi + phi * mu)
}
