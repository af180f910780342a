//! A positive definite matrix with its Cholesky factor, and the conversions that the factor gives.

use core::cell::RefCell;

use tangentia_linalg::{Cholesky, Matrix, Scalar, Triangular};

use super::geodesics::Comparison;
use super::steps::Increment;
use crate::manifolds::positive_definite::cone::Scratch;
use crate::{Error, Site};

/// A point X = LLᴴ of [`PositiveDefinite`](crate::PositiveDefinite), with its Cholesky factor.
///
/// A cost that knows its Riemannian gradient should compute it from L. For half the squared
/// distance to A, it is −log(L⁻¹AL⁻ᴴ).
#[derive(Clone, Debug)]
pub struct PositiveDefiniteSite<T: Scalar> {
    pub(super) point: Matrix<T>,
    pub(super) factor: Matrix<T>,
    pub(super) magnitude: T::Real,
    pub(super) increment: Increment<T>,
    pub(super) scratch: RefCell<Scratch<T>>,
    pub(super) comparison: RefCell<Comparison<T>>,
}

impl<T: Scalar> PositiveDefiniteSite<T> {
    pub(super) fn new(mut point: Matrix<T>) -> Result<Self, Error> {
        let size = point.rows();
        point.make_hermitian();
        let factor = Cholesky::new(&point)?.factor().clone();
        let mut scratch = Scratch::new(size);
        Ok(Self {
            magnitude: scratch.sensitivity(&point, &factor)?,
            point,
            factor,
            increment: Increment::new(size),
            scratch: RefCell::new(scratch),
            comparison: RefCell::new(Comparison::new(size)),
        })
    }

    /// L: lower triangular, with a positive diagonal and zeros above it.
    pub fn factor(&self) -> &Matrix<T> {
        &self.factor
    }

    /// Replaces a Hermitian matrix V by S = L⁻¹VL⁻ᴴ, the form in which tangent vectors are stored.
    ///
    /// # Panics
    ///
    /// If the matrix does not have the shape of the point.
    pub fn whiten(&self, matrix: &mut Matrix<T>) {
        self.lower().solve_left(&mut *matrix);
        self.lower().adjoint().solve_right(&mut *matrix);
        matrix.make_hermitian();
    }

    /// Replaces a stored tangent vector S by V = LSLᴴ.
    ///
    /// # Panics
    ///
    /// If the matrix does not have the shape of the point.
    pub fn unwhiten(&self, matrix: &mut Matrix<T>) {
        self.lower().multiply_left(&mut *matrix);
        self.lower().adjoint().multiply_right(&mut *matrix);
        matrix.make_hermitian();
    }

    pub(super) fn lower(&self) -> Triangular<'_, T> {
        Triangular::lower(self.factor.view())
    }

    /// The gradient X sym(G) X is stored as sym(LᴴGL). Returns the norm of LᴴGL.
    pub(super) fn gradient(&self, euclidean: &Matrix<T>, out: &mut Matrix<T>) -> T::Real {
        out.copy_from(euclidean);
        self.lower().adjoint().multiply_left(&mut *out);
        self.lower().multiply_right(&mut *out);
        let size = out.norm();
        out.make_hermitian();
        size
    }

    /// A geodesic has the acceleration LS²Lᴴ, which adds sym(S · gradient) to the converted product.
    pub(super) fn hessian(
        &self,
        gradient: &Matrix<T>,
        product: &Matrix<T>,
        s: &Matrix<T>,
        out: &mut Matrix<T>,
    ) {
        let converted = &mut self.scratch.borrow_mut().a;
        self.gradient(gradient, converted);
        self.gradient(product, out);
        out.add_product(T::Real::ONE, s, &*converted);
        out.make_hermitian();
    }
}

impl<T: Scalar> Site for PositiveDefiniteSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.point
    }
}
