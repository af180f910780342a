//! Euclidean gradients of functions of a matrix too large to form, and their conversion.

use alloc::boxed::Box;
use core::any::Any;
use core::fmt;

use tangentia_linalg::{LinearOperator, Matrix, MatrixMut, MatrixRef, Real, Scalar, Sparse};

use super::site::Scratch;
use super::{FixedRank, FixedRankSite, FixedRankTangent, LowRank};
use crate::manifolds::hermitian::weigh;
use crate::{EuclideanGradient, EuclideanHessian, Manifold, RandomSource, Seeded, Vector};

/// An m×n Euclidean gradient, or product with a Euclidean Hessian, on [`FixedRank`].
///
/// It starts as zero, without storage. A cost asks for the form that suits it, dense, sparse or an
/// operator, and overwrites that. The first request allocates, and later ones for the same form
/// return what the last call left.
///
/// # Panics
///
/// A conversion panics if a sparse matrix or an operator does not have the manifold's shape.
pub struct FixedRankGradient<T: Scalar> {
    shape: (usize, usize),
    stored: Option<Box<dyn Stored<T>>>,
}

trait Stored<T: Scalar>: LinearOperator<T> + Any + Send {
    fn duplicate(&self) -> Box<dyn Stored<T>>;
}

impl<T: Scalar, O: LinearOperator<T> + Clone + Send + 'static> Stored<T> for O {
    fn duplicate(&self) -> Box<dyn Stored<T>> {
        Box::new(self.clone())
    }
}

fn holds<O: Any>(stored: &dyn Any) -> bool {
    stored.is::<O>()
}

impl<T: Scalar> FixedRankGradient<T> {
    /// The gradient as a dense matrix, which at first is zero.
    pub fn dense_mut(&mut self) -> &mut Matrix<T> {
        let (rows, columns) = self.shape;
        self.operator_mut(|| Matrix::zeros(rows, columns))
    }

    /// The gradient as a sparse matrix, which at first is a copy of `pattern`.
    pub fn sparse_mut(&mut self, pattern: &Sparse<T>) -> &mut Sparse<T> {
        self.operator_mut(|| pattern.clone())
    }

    /// The gradient as an operator of any type, which at first is what `make` returns. The operator
    /// can share large data through an `Arc`.
    pub fn operator_mut<O>(&mut self, make: impl FnOnce() -> O) -> &mut O
    where
        O: LinearOperator<T> + Clone + Send + 'static,
    {
        self.stored.take_if(|stored| !holds::<O>(&**stored));
        let stored: &mut dyn Any = &mut **self.stored.get_or_insert_with(|| Box::new(make()));
        stored
            .downcast_mut()
            .expect("an operator of any other type was just dropped")
    }

    /// Writes GX for side 0, and GᴴX for side 1.
    fn multiply(&self, side: usize, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
        match &self.stored {
            None => y.fill(T::ZERO),
            Some(operator) if side == 0 => operator.apply(x, y),
            Some(operator) => operator.apply_adjoint(x, y),
        }
    }

    /// ‖G‖, or if the entries are not at hand, ‖Gz‖ for fixed signs z, whose mean square over all
    /// such z is ‖G‖². Hutchinson (1989).
    fn size(&self, [image, probe]: &mut [Matrix<T>; 2]) -> T::Real {
        match self.stored.as_deref() {
            Some(g) if holds::<Matrix<T>>(g) || holds::<Sparse<T>>(g) => g.norm(),
            _ => {
                let mut signs = Seeded::new(0);
                let sign = || {
                    if signs.next_u64() & 1 == 0 {
                        T::ONE
                    } else {
                        -T::ONE
                    }
                };
                probe.column_mut(0).fill_with(sign);
                let (rows, columns) = self.shape;
                self.multiply(
                    0,
                    probe.block(0, 0, columns, 1),
                    image.block_mut(0, 0, rows, 1),
                );
                image.block(0, 0, rows, 1).norm()
            }
        }
    }
}

impl<T: Scalar> Clone for FixedRankGradient<T> {
    fn clone(&self) -> Self {
        Self {
            shape: self.shape,
            stored: self.stored.as_deref().map(Stored::duplicate),
        }
    }
}

impl<T: Scalar> fmt::Debug for FixedRankGradient<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FixedRankGradient")
            .field("shape", &self.shape)
            .finish_non_exhaustive()
    }
}

impl<T: Scalar> FixedRankSite<T> {
    /// Writes the orthogonal projection of an m×n matrix onto the tangent space, without allocating.
    ///
    /// The projection of a Euclidean gradient is the Riemannian gradient. So a cost whose operator
    /// borrows its data, which a [`FixedRankGradient`] cannot hold, can give that instead.
    ///
    /// # Panics
    ///
    /// If the matrix or the vector belongs to a manifold of another shape.
    pub fn project_matrix(&self, matrix: &dyn LinearOperator<T>, vector: &mut FixedRankTangent<T>) {
        let [left, right] = &mut vector.sides;
        matrix.apply(self.factor(1).view(), left.view_mut());
        matrix.apply_adjoint(self.factor(0).view(), right.view_mut());
        self.project_products(vector);
    }

    fn project_gradient(&self, g: &FixedRankGradient<T>, out: &mut FixedRankTangent<T>) {
        match g.stored.as_deref() {
            Some(matrix) => self.project_matrix(matrix, out),
            None => out.set_zero(),
        }
    }
}

impl<T: Scalar> EuclideanGradient for FixedRank<T> {
    type Gradient = FixedRankGradient<T>;

    fn zero_gradient(&self) -> Self::Gradient {
        FixedRankGradient {
            shape: (self.rows(), self.columns()),
            stored: None,
        }
    }

    fn riemannian_gradient(
        &self,
        x: &Self::Site,
        g: &Self::Gradient,
        out: &mut Self::Tangent,
    ) -> T::Real {
        x.project_gradient(g, out);
        g.size(&mut x.scratch.borrow_mut().tall).max(out.norm())
    }
}

impl<T: Scalar> EuclideanHessian for FixedRank<T> {
    fn zero_velocity(&self) -> LowRank<T> {
        LowRank::zeros(self.sizes, 2 * self.rank)
    }

    /// The factors \[UM + Uₚ, U\] and \[V, Vₚ\], of 2k columns.
    fn velocity(&self, x: &Self::Site, vector: &Self::Tangent, velocity: &mut LowRank<T>) {
        let [left, right] = &mut velocity.factors;
        super::join(left, vector.left(), x.factor(0));
        let mut first = left.block_mut(0, 0, self.rows(), self.rank);
        first.add_product(T::Real::ONE, x.factor(0), &vector.core);
        super::join(right, x.factor(1), vector.right());
        velocity.values.fill(T::Real::ONE);
    }

    /// The curvature adds to Uₚ and Vₚ the parts of GVₚΣ⁻¹ and GᴴUₚΣ⁻¹ that are orthogonal to U and
    /// V. Vandereycken (2013).
    fn riemannian_hessian(
        &self,
        x: &Self::Site,
        gradient: &Self::Gradient,
        product: &Self::Gradient,
        vector: &Self::Tangent,
        riemannian: &mut Self::Tangent,
    ) {
        x.project_gradient(product, riemannian);
        {
            let Scratch { tall, .. } = &mut *x.scratch.borrow_mut();
            for (side, term) in tall.iter_mut().enumerate() {
                gradient.multiply(side, vector.sides[1 - side].view(), term.view_mut());
                weigh(term, |_, j| T::Real::ONE / x.point.values[j]);
                riemannian.sides[side].add_scaled(T::Real::ONE, &*term);
            }
        }
        self.project(x, riemannian);
    }
}
