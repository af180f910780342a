//! The set of positive definite matrices, apart from any metric.
//!
//! Membership is judged on H = D⁻¹XD⁻¹, where D makes the diagonal 1. Rounding, and the errors of
//! Cholesky's method, are small relative to H however badly X is scaled. Demmel (1989).

use alloc::{vec, vec::Vec};

use tangentia_linalg::{Cholesky, HermitianEigen, Matrix, Real, Scalar, Triangular, vector};

use crate::checks::{check_finite, check_matrix};
use crate::manifolds::hermitian::weigh;
use crate::traits::LARGEST_ROUNDING_DEFECT;
use crate::{Error, RandomSource, gaussian_matrix};

/// A matrix counts as singular once ε tr H⁻¹ reaches the reciprocal of this, since the least
/// eigenvalue of H may then be no more than the errors of a few roundings.
const ROUNDINGS: f64 = 8.0;

const SINGULAR: Error = Error::Undefined {
    reason: "the matrix is singular to working precision; shrink it toward the identity, or give \
             its eigenvalues a floor with `nearest`",
};

/// Working space: two square matrices, and a real number for each row.
#[derive(Clone, Debug)]
pub(super) struct Scratch<T: Scalar> {
    pub a: Matrix<T>,
    pub b: Matrix<T>,
    pub reals: Vec<T::Real>,
}

impl<T: Scalar> Scratch<T> {
    pub fn new(size: usize) -> Self {
        Self {
            a: Matrix::zeros(size, size),
            b: Matrix::zeros(size, size),
            reals: vec![T::Real::ZERO; size],
        }
    }

    /// How far, in units of ε and in the affine-invariant metric, X = LLᴴ moves if its entries
    /// suffer independent relative errors of size ε: √Σ |Hᵢⱼ|² (H⁻¹)ᵢᵢ (H⁻¹)ⱼⱼ.
    ///
    /// # Errors
    ///
    /// X has overflowed, or rounding could make it singular.
    pub fn sensitivity(&mut self, x: &Matrix<T>, factor: &Matrix<T>) -> Result<T::Real, Error> {
        check_finite(x)?;
        let Self { a, b, reals } = self;
        for (i, scale) in reals.iter_mut().enumerate() {
            if x[(i, i)].re() < T::Real::MIN_POSITIVE {
                return Err(SINGULAR);
            }
            *scale = T::Real::ONE / x[(i, i)].re().sqrt();
        }
        a.copy_from(factor);
        weigh(a, |i, _| reals[i]);
        b.set_identity();
        Triangular::lower(a.view()).solve_left(&mut *b);
        let rounding = T::Real::from_f64(ROUNDINGS) * T::Real::EPSILON * b.dot(&*b);
        if !(rounding.is_finite() && rounding < T::Real::ONE) {
            return Err(SINGULAR);
        }
        a.copy_from(x);
        weigh(a, |i, j| reals[i] * reals[j]);
        for (i, root) in reals.iter_mut().enumerate() {
            *root = vector::norm(b.column(i));
        }
        weigh(a, |i, j| reals[i] * reals[j]);
        Ok(a.norm())
    }
}

/// H and the relative size of its skew-Hermitian part, unless the diagonal has a zero. Either may
/// have overflowed, but the size is not NaN.
fn unit_diagonal<T: Scalar>(x: &Matrix<T>) -> Option<(Matrix<T>, T::Real)> {
    let scale = |i: usize| {
        let size = x[(i, i)].re().abs().max(x[(i, i)].im().abs());
        (size > T::Real::ZERO).then(|| T::Real::ONE / size.sqrt())
    };
    let scales: Vec<_> = (0..x.rows()).map(scale).collect::<Option<_>>()?;
    let mut h = Matrix::from_fn(x.rows(), x.rows(), |i, j| {
        x[(i, j)].scale(scales[i]).scale(scales[j])
    });
    let mut skew = x.clone();
    skew.make_skew_hermitian();
    weigh(&mut skew, |i, _| scales[i]);
    weigh(&mut skew, |_, j| scales[j]);
    h.make_hermitian();
    let asymmetry = skew.norm() / T::Real::from_usize(x.rows()).sqrt();
    Some((h, asymmetry.min(T::Real::INFINITY)))
}

/// The larger of the asymmetry of H and the size of its most negative eigenvalue; at least 1 if
/// there is no finite H.
pub(super) fn defect<T: Scalar>(size: usize, x: &Matrix<T>) -> Result<T::Real, Error> {
    check_matrix(x, (size, size))?;
    match unit_diagonal(x) {
        None => Ok(T::Real::ONE),
        Some((h, asymmetry)) if !h.is_finite() => Ok(asymmetry.max(T::Real::ONE)),
        Some((h, asymmetry)) if Cholesky::new(&h).is_ok() => Ok(asymmetry),
        Some((h, asymmetry)) => Ok(asymmetry.max(-HermitianEigen::new(&h)?.values()[0])),
    }
}

/// Refuses what is not a finite Hermitian matrix to rounding. Whether it is definite is left to the
/// factorisation, which names the pivot.
pub(super) fn check_hermitian<T: Scalar>(size: usize, x: &Matrix<T>) -> Result<(), Error> {
    check_matrix(x, (size, size))?;
    match unit_diagonal(x).map(|(_, asymmetry)| asymmetry.to_f64()) {
        Some(defect) if defect > LARGEST_ROUNDING_DEFECT => Err(Error::OffManifold { defect }),
        _ => Ok(()),
    }
}

fn hermitian_part<T: Scalar>(size: usize, x: &Matrix<T>) -> Result<Matrix<T>, Error> {
    check_matrix(x, (size, size))?;
    let mut part = x.clone();
    part.make_hermitian();
    Ok(part)
}

fn check_member<T: Scalar>(x: &Matrix<T>) -> Result<(), Error> {
    let cholesky = Cholesky::new(x)?;
    Scratch::new(x.rows()).sensitivity(x, cholesky.factor())?;
    Ok(())
}

/// Raises the eigenvalues to the floor that `choose` derives from the largest of their moduli.
fn raise<T: Scalar>(x: Matrix<T>, choose: impl Fn(T::Real) -> T::Real) -> Result<Matrix<T>, Error> {
    let mut eigen = HermitianEigen::new(&x)?;
    let (least, most) = (eigen.values()[0], eigen.values()[x.rows() - 1]);
    let floor = choose(most.max(-least));
    let mut raised = x;
    if least < floor {
        eigen.write_function(&mut raised, |value| value.max(floor));
    }
    match check_member(&raised) {
        Ok(()) => Ok(raised),
        Err(Error::NotFinite) => Err(Error::NotFinite),
        Err(_) => Err(Error::Undefined {
            reason: "the floor of the eigenvalues is lost in rounding; give a larger one to \
                     `nearest_with_floor`",
        }),
    }
}

/// The Hermitian part if that is a member, and otherwise that part with a floor which rounding
/// cannot undo.
pub(super) fn nearest<T: Scalar>(size: usize, x: &Matrix<T>) -> Result<Matrix<T>, Error> {
    let part = hermitian_part(size, x)?;
    if check_member(&part).is_ok() {
        return Ok(part);
    }
    let safe = T::Real::from_f64(4.0 * ROUNDINGS * size as f64) * T::Real::EPSILON;
    raise(part, |largest| largest * safe.max(T::Real::EPSILON.sqrt()))
}

/// The nearest matrix in the Frobenius norm with no eigenvalue below `floor`. Higham (1988).
pub(super) fn nearest_with_floor<T: Scalar>(
    size: usize,
    x: &Matrix<T>,
    floor: T::Real,
) -> Result<Matrix<T>, Error> {
    if !(floor.is_finite() && floor > T::Real::ZERO) {
        return Err(Error::Undefined {
            reason: "the floor of the eigenvalues must be positive and finite",
        });
    }
    raise(hermitian_part(size, x)?, |_| floor)
}

/// (I + GGᴴ/n)/2, for G normal with entries of mean square 1. Its mean is I.
pub(super) fn random_point<T: Scalar>(size: usize, source: &mut dyn RandomSource) -> Matrix<T> {
    let g = gaussian_matrix::<T>(size, size, source);
    let mut x = Matrix::identity(size, size);
    x.add_product(
        T::Real::ONE / T::Real::from_usize(size * T::COMPONENTS),
        &g,
        g.adjoint(),
    );
    x.scale(T::Real::from_f64(0.5));
    x.make_hermitian();
    x
}

/// The methods of `Manifold` that depend on the set alone, for a type with a field `size`, whose
/// site has a `new`, and whose tangent vectors are Hermitian matrices.
macro_rules! membership {
    () => {
        fn dimension(&self) -> usize {
            Hermitian.dimension::<T>(self.size)
        }

        fn defect(&self, point: &Matrix<T>) -> Result<T::Real, Error> {
            cone::defect(self.size, point)
        }

        fn nearest(&self, point: &Matrix<T>) -> Result<Matrix<T>, Error> {
            cone::nearest(self.size, point)
        }

        fn site(&self, point: Matrix<T>) -> Result<Self::Site, Error> {
            $crate::checks::check_matrix(&point, (self.size, self.size))?;
            Self::Site::new(point)
        }

        fn locate(&self, point: Matrix<T>) -> Result<Self::Site, Error> {
            cone::check_hermitian(self.size, &point)?;
            self.site(point)
        }

        fn zero_tangent(&self) -> Matrix<T> {
            Matrix::zeros(self.size, self.size)
        }

        fn project(&self, _: &Self::Site, vector: &mut Matrix<T>) {
            vector.make_hermitian();
        }
    };
}

pub(super) use membership;
