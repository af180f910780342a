//! Positive definite matrices with the affine-invariant metric.

mod geodesics;
mod site;
mod steps;

use core::marker::PhantomData;

use tangentia_linalg::{Matrix, Scalar};

pub use self::site::PositiveDefiniteSite;
use super::cone;
use crate::checks::check_size;
use crate::manifolds::common::offers;
use crate::manifolds::hermitian::{Symmetry::Hermitian, frames_by_symmetry};
use crate::retraction::{Exponential, Quadratic};
use crate::transport::{Parallel, Parallelization};
use crate::{Error, EuclideanGradient, EuclideanHessian, Manifold, Random, RandomSource};

/// Real symmetric or complex Hermitian positive definite n×n matrices, with the affine-invariant
/// metric ⟨V, W⟩ = tr(X⁻¹VX⁻¹W). Iannazzo and Porcelli (2018), equation (5.1).
///
/// A point is the matrix X, exactly Hermitian. Its site keeps the Cholesky factor L, and a tangent
/// vector V is stored as the Hermitian matrix S = L⁻¹VL⁻ᴴ, so that the metric is the Frobenius inner
/// product. [`PositiveDefiniteSite`] converts between V and S.
///
/// | `R` | X₊ = LPLᴴ, where P is | Order | Source |
/// |---|---|---|---|
/// | [`Exponential`] | exp S | exact | Iannazzo and Porcelli (2018), equation (5.5) |
/// | [`Quadratic`] | I + S + S²/2 | second | Jeuris, Vandebril and Vandereycken (2012) |
///
/// Both have a derivative and an inverse. The quadratic one folds back where an eigenvalue of S is
/// −1: it reaches only the points above X/2, and its inverse loses digits near that edge.
///
/// With √P = CQ, for C lower triangular and Q unitary, the new factor is LC. So X₊ is never
/// factored, and a step loses only the square root of its condition.
///
/// | `V` | S becomes | Properties |
/// |---|---|---|
/// | [`Parallel`] | QSQᴴ | isometric; locks with the exponential. Iannazzo and Porcelli (2018), section 5 |
/// | [`Parallelization`] | S | isometric; free, and spares the quadratic retraction an eigendecomposition |
///
/// Membership is judged on X scaled to a unit diagonal, H, so rows may have any scales. A matrix
/// with 8ε tr H⁻¹ ≥ 1 is singular to working precision: it is refused as a point and as the end of a
/// step. [`nearest`](Manifold::nearest) returns the Hermitian part if that is a member, and otherwise
/// raises its eigenvalues to max(√ε, 32nε) times the largest modulus. A random point is
/// (I + GGᴴ/n)/2 for a standard normal G.
///
/// ```
/// use tangentia_geometry::{Distance, Manifold, PositiveDefinite};
/// use tangentia_linalg::Matrix;
///
/// let cone = PositiveDefinite::new(2)?;
/// let x = cone.locate(Matrix::from_diagonal(&[1e-20_f64, 1e20]))?;
/// let y = cone.locate(Matrix::from_diagonal(&[2e-20, 1e20]))?;
/// assert!(f64::abs(cone.distance(&x, &y)? - core::f64::consts::LN_2) < 1e-14);
/// # Ok::<(), tangentia_geometry::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PositiveDefinite<T = f64, R = Exponential, V = Parallel> {
    size: usize,
    choices: PhantomData<(T, R, V)>,
}

offers! {
    retractions: [Exponential, Quadratic],
    transports: [Parallel, Parallelization],
}

impl<T: Scalar> PositiveDefinite<T> {
    /// The matrices with `size` rows and columns.
    ///
    /// # Errors
    ///
    /// The size is 0, or too large to store.
    pub fn new(size: usize) -> Result<Self, Error> {
        check_size(size, size)?;
        let choices = PhantomData;
        Ok(Self { size, choices })
    }
}

impl<T: Scalar, R, V> PositiveDefinite<T, R, V> {
    /// The same manifold and transport, with another retraction.
    #[must_use]
    pub fn with_retraction<S: Retracts>(self, _retraction: S) -> PositiveDefinite<T, S, V> {
        self.with_choices()
    }

    /// The same manifold and retraction, with another transport.
    #[must_use]
    pub fn with_transport<W: Transports>(self, _transport: W) -> PositiveDefinite<T, R, W> {
        self.with_choices()
    }

    fn with_choices<S, W>(self) -> PositiveDefinite<T, S, W> {
        PositiveDefinite {
            size: self.size,
            choices: PhantomData,
        }
    }

    /// The number of rows, and of columns, of a point.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The member nearest to `matrix`, in the Frobenius norm, that has no eigenvalue below `floor`.
    ///
    /// # Errors
    ///
    /// The matrix has the wrong shape or is not finite; the floor is not positive, or is so far
    /// below the largest eigenvalue that the result is singular to working precision.
    pub fn nearest_with_floor(
        &self,
        matrix: &Matrix<T>,
        floor: T::Real,
    ) -> Result<Matrix<T>, Error> {
        cone::nearest_with_floor(self.size, matrix, floor)
    }
}

impl<T: Scalar, R, V> Manifold for PositiveDefinite<T, R, V> {
    type Real = T::Real;
    type Point = Matrix<T>;
    type Site = PositiveDefiniteSite<T>;
    type Tangent = Matrix<T>;

    cone::membership!();

    /// √n for a diagonal matrix, and of the order of the condition of H in general.
    fn magnitude(&self, x: &Self::Site) -> T::Real {
        x.magnitude
    }
}

frames_by_symmetry!([T: Scalar, R, V] PositiveDefinite<T, R, V>, Hermitian);

impl<T: Scalar, R, V> Random for PositiveDefinite<T, R, V> {
    fn random_point(&self, source: &mut dyn RandomSource) -> Matrix<T> {
        cone::random_point(self.size, source)
    }
}

impl<T: Scalar, R, V> EuclideanGradient for PositiveDefinite<T, R, V> {
    type Gradient = Matrix<T>;

    fn zero_gradient(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    fn riemannian_gradient(&self, x: &Self::Site, g: &Matrix<T>, out: &mut Matrix<T>) -> T::Real {
        x.gradient(g, out)
    }
}

impl<T: Scalar, R, V> EuclideanHessian for PositiveDefinite<T, R, V> {
    fn zero_velocity(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    fn velocity(&self, x: &Self::Site, vector: &Matrix<T>, velocity: &mut Matrix<T>) {
        velocity.copy_from(vector);
        x.unwhiten(velocity);
    }

    fn riemannian_hessian(
        &self,
        x: &Self::Site,
        gradient: &Matrix<T>,
        product: &Matrix<T>,
        vector: &Matrix<T>,
        riemannian: &mut Matrix<T>,
    ) {
        x.hessian(gradient, product, vector, riemannian);
    }
}
