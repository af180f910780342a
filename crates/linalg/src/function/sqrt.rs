//! The principal square root.

use super::{complex, is_upper_triangular, principal};
use crate::scaling::check_finite;
use crate::schur::blocks;
use crate::sylvester::solve_shifted;
use crate::{Error, Matrix, MatrixMut, MatrixRef, Scalar, Schur};

/// The principal square root of a square matrix: the one whose eigenvalues have arguments in
/// (−π/2, π/2].
///
/// The Schur method of Björck and Hammarling (1983), in the real arithmetic of Higham (1987) for a
/// real matrix. A real matrix must have no negative eigenvalue. Zero may be an eigenvalue once, or
/// more often if the Schur form is diagonal. For a semidefinite matrix, whose zero eigenvalues
/// rounding may make negative, use [`HermitianEigen::sqrt`](crate::HermitianEigen::sqrt).
///
/// # Panics
/// If A is not square.
#[derive(Clone, Debug)]
pub struct SquareRoot<T: Scalar> {
    pub(super) result: Matrix<T>,
    schur: Schur<T>,
    work: Matrix<T>,
}

impl<T: Scalar> SquareRoot<T> {
    /// Room for matrices of up to `size` rows. It starts as the square root of zero.
    pub fn with_size(size: usize) -> Self {
        Self {
            result: Matrix::zeros(size, size),
            schur: Schur::with_size(size),
            work: Matrix::zeros(size, size),
        }
    }

    pub(crate) fn evaluate(&mut self, a: MatrixRef<'_, T>) -> Result<(), Error> {
        self.schur.compute(a)?;
        let t = self.schur.t();
        let values = self.schur.values().iter();
        let zeros = values.filter(|z| z.re == T::Real::ZERO && z.im == T::Real::ZERO);
        let diagonal = || is_upper_triangular(t.view()) && is_upper_triangular(t.transpose());
        if !principal::load(&mut self.work, &self.schur) || (zeros.count() > 1 && !diagonal()) {
            return Err(Error::NoPrincipalSquareRoot);
        }
        triangular_root(&mut self.result, &self.work);
        principal::transform_back(&mut self.result, self.schur.q(), &mut self.work);
        check_finite(self.result.as_slice())
    }
}

/// Sets U to the root of the Schur factor T. Above each diagonal block U₂₂, the entries X solve
/// U₁₁X + XU₂₂ = T₁₂. Higham (2008).
pub(super) fn triangular_root<T: Scalar>(u: &mut Matrix<T>, t: &Matrix<T>) {
    u.clone_from(t);
    principal::map_blocks(u, t, complex::sqrt);
    for (j, size) in blocks(t.view()) {
        let (done, rest) = u.view_mut().split_at_column(j);
        let mut corner = [T::ZERO; 4];
        let mut corner = MatrixMut::from_column_major(size, size, &mut corner[..size * size]);
        corner.copy_from(rest.block(j, 0, size, size));
        solve_shifted(
            done.block(0, 0, j, j),
            corner.view(),
            rest.into_block(0, 0, j, size),
        );
    }
}
