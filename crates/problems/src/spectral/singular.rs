//! The truncated singular value decomposition.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use tangentia_geometry::{Grassmann, Manifold, Site};
use tangentia_linalg::{
    self as linalg, LinearOperator, Matrix, MatrixMut, MatrixRef, Qr, Real, Scalar, Svd,
};
use tangentia_solvers::{EuclideanCost, HessianProduct};

use super::eigen::{End, eigen_defaults, solve_eigenpairs};
use crate::operator::Checked;
use crate::runner::Runner;
use crate::validate::{check_count, check_room};
use crate::{Error, Options, Report};

/// The left and the right factor.
type Pair<T> = (Matrix<T>, Matrix<T>);

/// The result of [`truncated_svd`]: A ≈ U diag(σ) Vᴴ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TruncatedSvd<T: Scalar> {
    /// U, with orthonormal columns.
    pub left: Matrix<T>,
    /// The greatest singular values, in descending order.
    pub values: Vec<T::Real>,
    /// V, with orthonormal columns.
    pub right: Matrix<T>,
    /// The run. Its cost tends to −Σσ.
    pub report: Report,
}

/// The `rank` greatest singular values of an operator, with their vectors. The operator may be
/// dense, sparse or a closure.
///
/// They are the [`extreme_eigenvectors`](crate::extreme_eigenvectors) of \[0, A; Aᴴ, 0\]. That cost
/// is linear in the singular values, so it resolves small ones that the squares in [`SingularCost`]
/// would hide below the tolerance.
///
/// # Errors
///
/// The operator is empty or not finite, or `rank` is not from 1 to the lesser of its sizes.
pub fn truncated_svd<T: Scalar>(
    operator: impl LinearOperator<T>,
    rank: usize,
) -> Result<TruncatedSvd<T>, Error> {
    truncated_svd_with(operator, rank, Options::new())
}

/// As [`truncated_svd`], with options. A start is U and V, each with orthonormal columns.
///
/// # Errors
///
/// As for [`truncated_svd`], or the options are refused.
pub fn truncated_svd_with<T: Scalar>(
    operator: impl LinearOperator<T>,
    rank: usize,
    options: Options<'_, (Matrix<T>, Matrix<T>)>,
) -> Result<TruncatedSvd<T>, Error> {
    solve(&operator, rank, options)
}

fn solve<T: Scalar>(
    operator: &dyn LinearOperator<T>,
    rank: usize,
    options: Options<'_, Pair<T>>,
) -> Result<TruncatedSvd<T>, Error> {
    let (m, n) = operator.shape();
    let (runner, start) = Runner::new(options, eigen_defaults::<T::Real>(m.saturating_add(n)))?;
    check_room::<T>(m.saturating_add(n), 1)?;
    Checked::general(operator)?;
    check_count("the rank", rank, 1, m.min(n))?;
    let project = |u: &Matrix<T>, v: &Matrix<T>| {
        let mut image = Matrix::zeros(m, rank);
        operator.apply(v.view(), image.view_mut());
        let svd = Svd::new(&(u.adjoint() * image))?;
        Ok::<_, Error>((u * svd.u(), svd.values().to_vec(), v * svd.v()))
    };
    let join = |(u, v): Pair<T>| {
        let [u, v] = [(m, u), (n, v)].map(|(rows, x)| Grassmann::<T>::new(rows, rank)?.locate(x));
        let refused = tangentia_solvers::Error::InvalidStart;
        let (u, _, v) = project(u.map_err(refused)?.point(), v.map_err(refused)?.point())?;
        let half = T::Real::from_f64(0.5).sqrt();
        let entry = |i, k| if i < m { u[(i, k)] } else { v[(i - m, k)] }.scale(half);
        Ok::<_, Error>(Matrix::from_fn(m + n, rank, entry))
    };
    let start = start.map(join).transpose()?;
    let pairs = solve_eigenpairs(&Dilation(operator), rank, End::Largest, runner, start)?;
    // Where σ is 0 the halves of an eigenvector have any lengths, and the factorisation fills them.
    let basis = |first, rows| Qr::new(pairs.vectors.block(first, 0, rows, rank)).map(|qr| qr.q());
    let (left, values, right) = project(&basis(0, m)?, &basis(m, n)?)?;
    Ok(TruncatedSvd {
        left,
        values,
        right,
        report: pairs.report,
    })
}

/// \[0, A; Aᴴ, 0\], whose eigenvalues are ±σ and zeros.
struct Dilation<'a, T>(&'a dyn LinearOperator<T>);

impl<T: Scalar> LinearOperator<T> for Dilation<'_, T> {
    fn shape(&self) -> (usize, usize) {
        let (m, n) = self.0.shape();
        (m + n, m + n)
    }

    fn apply(&self, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
        let ((m, n), p) = (self.0.shape(), x.columns());
        self.0.apply(x.block(m, 0, n, p), y.block_mut(0, 0, m, p));
        self.0
            .apply_adjoint(x.block(0, 0, m, p), y.block_mut(m, 0, n, p));
    }

    fn apply_adjoint(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
        self.apply(x, y);
    }

    fn check_hermitian(&self, _: T::Real) -> Result<(), linalg::Error> {
        Ok(())
    }
}

/// f(U, V) = −½‖UᴴAV‖² for an m×n operator A, on the pair of Grassmann manifolds m×p and n×p.
///
/// Iannazzo and Porcelli (2018), Table 6.1. Its minimum is −½ Σσ² over the p greatest singular
/// values. With B = UᴴAV, the Euclidean gradient is −(AVBᴴ, AᴴUB). The cost takes a product with A,
/// and the gradient one with Aᴴ.
///
/// # Panics
///
/// A run panics on points whose rows do not match A.
#[derive(Clone, Debug)]
pub struct SingularCost<T, O> {
    operator: Checked<O>,
    scalar: PhantomData<T>,
}

/// AV, AᴴU and UᴴAV.
#[derive(Clone, Debug)]
pub struct Products<T> {
    av: Matrix<T>,
    ahu: Matrix<T>,
    b: Matrix<T>,
}

impl<T: Scalar, O: LinearOperator<T>> SingularCost<T, O> {
    /// The cost of this operator.
    ///
    /// # Errors
    ///
    /// The operator is empty or not finite.
    pub fn new(operator: O) -> Result<Self, Error> {
        Ok(Self {
            operator: Checked::general(operator)?,
            scalar: PhantomData,
        })
    }
}

/// Subtracts (AVBᴴ, AᴴUB) from `sum`, with the products from `outer` and B from `inner`.
fn subtract<T: Scalar>(outer: &Products<T>, inner: &Products<T>, sum: &mut Pair<T>) {
    sum.0
        .add_product(-T::Real::ONE, &outer.av, inner.b.adjoint());
    sum.1.add_product(-T::Real::ONE, &outer.ahu, &inner.b);
}

impl<T: Scalar, O: LinearOperator<T>> EuclideanCost for SingularCost<T, O> {
    // The products at the point, and their rates of change.
    euclidean_types!(Pair<T>, [Products<T>; 2]);

    fn state(&self, (u, v): &Pair<T>) -> Self::State {
        [(); 2].map(|()| Products {
            av: Matrix::zeros(u.rows(), v.columns()),
            ahu: Matrix::zeros(v.rows(), u.columns()),
            b: Matrix::zeros(u.columns(), v.columns()),
        })
    }

    fn prepare(&mut self, (u, v): &Pair<T>, [at, _]: &mut Self::State) -> Result<(), Infallible> {
        self.operator.apply(v.view(), at.av.view_mut());
        at.b.set_product(u.adjoint(), &at.av);
        Ok(())
    }

    fn cost(&mut self, _: &Pair<T>, [at, _]: &mut Self::State) -> Result<T::Real, Infallible> {
        Ok(at.b.dot(&at.b) * T::Real::from_f64(-0.5))
    }

    fn gradient(
        &mut self,
        (u, _): &Pair<T>,
        [at, _]: &mut Self::State,
        gradient: &mut Pair<T>,
    ) -> Result<(), Infallible> {
        self.operator.apply_adjoint(u.view(), at.ahu.view_mut());
        tangentia_geometry::Vector::set_zero(gradient);
        subtract(at, at, gradient);
        Ok(())
    }
}

impl<T: Scalar, O: LinearOperator<T>> HessianProduct for SingularCost<T, O> {
    fn hessian(
        &mut self,
        (u, _): &Pair<T>,
        [at, rate]: &mut Self::State,
        (du, dv): &Pair<T>,
        product: &mut Pair<T>,
    ) -> Result<(), Infallible> {
        self.operator.apply(dv.view(), rate.av.view_mut());
        self.operator.apply_adjoint(du.view(), rate.ahu.view_mut());
        rate.b.set_product(du.adjoint(), &at.av);
        rate.b.add_product(T::Real::ONE, u.adjoint(), &rate.av);
        tangentia_geometry::Vector::set_zero(product);
        subtract(rate, at, product);
        subtract(at, rate, product);
        Ok(())
    }
}
