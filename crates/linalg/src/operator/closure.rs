//! Operators given by closures.

use core::fmt;

use super::{LinearOperator, assert_product};
use crate::{MatrixMut, MatrixRef, Scalar};

/// An operator given by closures `|x, y|` that overwrite Y with a product.
///
/// ```
/// use tangentia_linalg::{FnOperator, LinearOperator, MatrixRef};
///
/// let diagonal = FnOperator::hermitian(1000, |x: MatrixRef<f64>, mut y| {
///     for j in 0..x.columns() {
///         for i in 0..x.rows() {
///             y[(i, j)] = i as f64 * x.get(i, j);
///         }
///     }
/// });
/// assert!(diagonal.check_hermitian(0.0).is_ok());
/// ```
#[derive(Clone, Copy)]
pub struct FnOperator<F, G = F> {
    shape: (usize, usize),
    apply: F,
    /// `None` for a Hermitian operator.
    apply_adjoint: Option<G>,
}

impl<F, G> FnOperator<F, G> {
    /// The operator for which `apply` writes AX and `apply_adjoint` writes AᴴX.
    pub fn new<T: Scalar>(rows: usize, columns: usize, apply: F, apply_adjoint: G) -> Self
    where
        F: Fn(MatrixRef<'_, T>, MatrixMut<'_, T>),
        G: Fn(MatrixRef<'_, T>, MatrixMut<'_, T>),
    {
        Self {
            shape: (rows, columns),
            apply,
            apply_adjoint: Some(apply_adjoint),
        }
    }
}

impl<F> FnOperator<F> {
    /// The Hermitian operator for which `apply` writes AX.
    pub fn hermitian<T: Scalar>(size: usize, apply: F) -> Self
    where
        F: Fn(MatrixRef<'_, T>, MatrixMut<'_, T>),
    {
        Self {
            shape: (size, size),
            apply,
            apply_adjoint: None,
        }
    }
}

impl<T: Scalar, F, G> LinearOperator<T> for FnOperator<F, G>
where
    F: Fn(MatrixRef<'_, T>, MatrixMut<'_, T>),
    G: Fn(MatrixRef<'_, T>, MatrixMut<'_, T>),
{
    fn shape(&self) -> (usize, usize) {
        self.shape
    }

    fn apply(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
        assert_product(self.shape, x.shape(), y.shape());
        (self.apply)(x, y);
    }

    fn apply_adjoint(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
        assert_product((self.shape.1, self.shape.0), x.shape(), y.shape());
        match &self.apply_adjoint {
            Some(apply_adjoint) => apply_adjoint(x, y),
            None => (self.apply)(x, y),
        }
    }
}

impl<F, G> fmt::Debug for FnOperator<F, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnOperator")
            .field("shape", &self.shape)
            .finish_non_exhaustive()
    }
}
