//! The rotation groups and the unitary groups.

mod inverses;
mod site;
mod space;
mod steps;

use core::marker::PhantomData;

use tangentia_linalg::{Complex, Lu, Matrix, Real, Scalar, Svd, vector};

use self::site::GroupSite;
use super::common::offers;
use super::hermitian::{Symmetry::Skew, frames_by_symmetry};
use super::unitary_columns;
use crate::checks::{check_matrix, check_size};
use crate::retraction::{Cayley, Exponential, Qf};
use crate::traits::LARGEST_ROUNDING_DEFECT;
use crate::transport::{Parallel, Parallelization};
use crate::{Error, EuclideanGradient, EuclideanHessian, Manifold, Random, RandomSource};

/// SO(n): the real orthogonal n×n matrices of determinant 1, with the Frobenius inner product.
///
/// A point is the matrix X. The tangent vector XΩ is stored as the skew-symmetric Ω, so a turn by θ
/// in one plane has the length √2 θ. [`MatrixGroup`] lists the retractions and transports. For
/// n = 3, the exponential, the Cayley transform and the logarithm have closed forms, which are used.
///
/// ```
/// use tangentia_geometry::{Distance, Manifold, Rotations};
/// use tangentia_linalg::Matrix;
///
/// let plane = Rotations::new(2)?;
/// let identity = plane.locate(Matrix::<f64>::identity(2, 2))?;
/// let half_turn = plane.locate(Matrix::from_diagonal(&[-1.0, -1.0]))?;
/// let angle = plane.distance(&identity, &half_turn)? / f64::sqrt(2.0);
/// assert!((angle - core::f64::consts::PI).abs() < 1e-14);
/// # Ok::<(), tangentia_geometry::Error>(())
/// ```
pub type Rotations<T = f64, R = Exponential, V = Parallelization> = MatrixGroup<T, R, V, false>;

/// U(n): the complex unitary n×n matrices, with the Frobenius inner product.
///
/// A point is the matrix X. The tangent vector XΩ is stored as the skew-Hermitian Ω.
/// [`MatrixGroup`] lists the retractions and transports.
pub type Unitary<T = Complex<f64>, R = Exponential, V = Parallelization> =
    MatrixGroup<T, R, V, true>;

/// What [`Rotations`] and [`Unitary`] share; write one of those names.
///
/// A point is the matrix X, and the tangent vector XΩ is stored as Ω = −Ωᴴ, in the Lie algebra. The
/// metric is the Frobenius inner product, which is invariant on both sides.
///
/// | `R` | X₊ | Order |
/// |---|---|---|
/// | [`Exponential`] | X exp Ω | exact |
/// | [`Cayley`] | X (I − Ω/2)⁻¹(I + Ω/2) | second |
/// | [`Qf`] | the Q factor of X(I + Ω) | first |
///
/// Absil, Mahony and Sepulchre (2008). Each has a derivative and an inverse. A step
/// longer than 10⁻³/ε is refused, since rounding leaves little of its angles.
///
/// | `V` | ξ becomes | Properties |
/// |---|---|---|
/// | [`Parallelization`] | ξ: the identity in the Lie algebra | isometric; free; locks with the exponential |
/// | [`Parallel`] | exp(−Ω/2) ξ exp(Ω/2) | isometric; locks; with the exponential only. Edelman, Arias and Smith (1998) |
///
/// The transport between two arbitrary points is the identity in the Lie algebra. Where several
/// shortest geodesics exist, as for a half-turn, the logarithm picks one; so does
/// [`nearest`](Manifold::nearest) among several nearest members. An orthogonal matrix of determinant
/// −1 is not a rotation, and has the defect 2/√n.
#[derive(Clone, Copy, Debug)]
pub struct MatrixGroup<T, R, V, const COMPLEX: bool> {
    size: usize,
    choices: PhantomData<(T, R, V)>,
}

offers! {
    retractions: [Exponential, Cayley, Qf],
    transports: [Parallelization, Parallel],
}

impl<T: Real> Rotations<T> {
    /// The rotations of a space of `size` dimensions.
    ///
    /// # Errors
    ///
    /// The size is 0, or too large to store.
    pub fn new(size: usize) -> Result<Self, Error> {
        check_size(size, size).map(|()| Self::of_size(size))
    }
}

impl<T: Real> Unitary<Complex<T>> {
    /// The unitary matrices with `size` rows and columns.
    ///
    /// # Errors
    ///
    /// The size is 0, or too large to store.
    pub fn new(size: usize) -> Result<Self, Error> {
        check_size(size, size).map(|()| Self::of_size(size))
    }
}

impl<T, R, V, const C: bool> MatrixGroup<T, R, V, C> {
    fn of_size(size: usize) -> Self {
        let choices = PhantomData;
        Self { size, choices }
    }

    /// The same manifold and transport, with another retraction.
    #[must_use]
    pub fn with_retraction<S: Retracts>(self, _retraction: S) -> MatrixGroup<T, S, V, C> {
        MatrixGroup::of_size(self.size)
    }

    /// The same manifold and retraction, with another transport.
    #[must_use]
    pub fn with_transport<W: Transports>(self, _transport: W) -> MatrixGroup<T, R, W, C> {
        MatrixGroup::of_size(self.size)
    }

    /// The number of rows, and of columns, of a point.
    pub fn size(&self) -> usize {
        self.size
    }
}

/// Whether `x` is real with a negative determinant.
fn reflects<T: Scalar>(x: &Matrix<T>) -> bool {
    T::COMPONENTS == 1 && Lu::new(x).is_ok_and(|lu| lu.log_determinant().0.re() < T::Real::ZERO)
}

/// Negates the last column of `x` if `condition` holds.
fn flipped_if<T: Scalar>(condition: bool, mut x: Matrix<T>) -> Matrix<T> {
    if condition {
        let last = x.columns() - 1;
        vector::scale(x.column_mut(last), -T::Real::ONE);
    }
    x
}

fn defect<T: Scalar>(size: usize, x: &Matrix<T>) -> Result<T::Real, Error> {
    check_matrix(x, (size, size))?;
    let reflection = T::Real::from_f64(if reflects(x) { 2.0 } else { 0.0 });
    Ok(unitary_columns::defect(x).max(reflection / T::Real::from_usize(size).sqrt()))
}

/// As on any manifold, but a reflection, which a QR factorisation gives half the time, is named.
fn locate<T: Scalar>(size: usize, x: Matrix<T>) -> Result<GroupSite<T>, Error> {
    match defect(size, &x)?.to_f64() {
        defect if defect <= 8.0 * T::Real::EPSILON.to_f64() => Ok(GroupSite::new(x)),
        defect if defect <= LARGEST_ROUNDING_DEFECT => nearest(size, &x).map(GroupSite::new),
        _ if unitary_columns::defect(&x).to_f64() <= LARGEST_ROUNDING_DEFECT => {
            Err(Error::Undefined {
                reason: "the matrix has the determinant −1, so it is a reflection and not a \
                         rotation; negate one of its columns",
            })
        }
        defect => Err(Error::OffManifold { defect }),
    }
}

/// UVᴴ, with the vector of the least singular value negated if that makes it a rotation. Kabsch (1978).
fn nearest<T: Scalar>(size: usize, x: &Matrix<T>) -> Result<Matrix<T>, Error> {
    check_matrix(x, (size, size))?;
    let svd = Svd::new(x)?;
    let u = flipped_if(reflects(svd.u()) != reflects(svd.v()), svd.u().clone());
    Ok(&u * svd.v().adjoint())
}

impl<T: Scalar, R, V, const C: bool> Manifold for MatrixGroup<T, R, V, C> {
    type Real = T::Real;
    type Point = Matrix<T>;
    type Site = GroupSite<T>;
    type Tangent = Matrix<T>;

    fn dimension(&self) -> usize {
        Skew.dimension::<T>(self.size)
    }

    fn defect(&self, point: &Matrix<T>) -> Result<T::Real, Error> {
        defect(self.size, point)
    }

    fn nearest(&self, point: &Matrix<T>) -> Result<Matrix<T>, Error> {
        nearest(self.size, point)
    }

    fn locate(&self, point: Matrix<T>) -> Result<Self::Site, Error> {
        locate(self.size, point)
    }

    fn site(&self, point: Matrix<T>) -> Result<Self::Site, Error> {
        check_matrix(&point, (self.size, self.size))?;
        Ok(GroupSite::new(point))
    }

    fn zero_tangent(&self) -> Matrix<T> {
        Matrix::zeros(self.size, self.size)
    }

    fn project(&self, _: &Self::Site, vector: &mut Matrix<T>) {
        vector.make_skew_hermitian();
    }

    fn magnitude(&self, _: &Self::Site) -> T::Real {
        T::Real::from_usize(self.size).sqrt()
    }
}

frames_by_symmetry!([T: Scalar, R, V, const C: bool] MatrixGroup<T, R, V, C>, Skew);

impl<T: Scalar, R, V, const C: bool> Random for MatrixGroup<T, R, V, C> {
    fn random_point(&self, source: &mut dyn RandomSource) -> Matrix<T> {
        let q = unitary_columns::random(self.size, self.size, source);
        flipped_if(reflects(&q), q)
    }
}

impl<T: Scalar, R, V, const C: bool> EuclideanGradient for MatrixGroup<T, R, V, C> {
    type Gradient = Matrix<T>;

    fn zero_gradient(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    fn riemannian_gradient(&self, x: &Self::Site, g: &Matrix<T>, omega: &mut Matrix<T>) -> T::Real {
        x.gradient(g, omega);
        g.norm()
    }
}

impl<T: Scalar, R, V, const C: bool> EuclideanHessian for MatrixGroup<T, R, V, C> {
    fn zero_velocity(&self) -> Matrix<T> {
        self.zero_tangent()
    }

    fn velocity(&self, x: &Self::Site, omega: &Matrix<T>, velocity: &mut Matrix<T>) {
        velocity.set_product(&x.point, omega);
    }

    fn riemannian_hessian(
        &self,
        x: &Self::Site,
        gradient: &Matrix<T>,
        product: &Matrix<T>,
        omega: &Matrix<T>,
        out: &mut Matrix<T>,
    ) {
        x.hessian(gradient, product, omega, out);
    }
}
