//! The relaxation of the maximum cut.

use alloc::vec::Vec;
use core::convert::Infallible;

use tangentia_linalg::{LinearOperator, Matrix, Real, Sparse};
use tangentia_solvers::{EuclideanCost, HessianProduct};

use super::graph::Graph;
use crate::Error;
use crate::scaling::times_power_of_two;
use crate::validate::Precision;

/// f(Y) = −¼ Σ Lᵢⱼ⟨yᵢ, yⱼ⟩ for a graph's Laplacian L and a unit vector yᵢ at each of its n vertices.
///
/// For vectors ±1 it is minus the weight of their cut. Burer and Monteiro (2003); Iannazzo and
/// Porcelli (2018), Table 6.1. The vectors are the columns of a point of the r×n oblique manifold,
/// or after [`by_rows`](Self::by_rows) the rows of one of the n×r elliptope. An evaluation is one
/// sparse product.
///
/// # Panics
///
/// A run panics on points that do not have one vector for each vertex.
#[derive(Clone, Debug)]
pub struct CutCost<R> {
    /// −L/2, which is the Euclidean Hessian.
    hessian: Sparse<R>,
    by_rows: bool,
}

impl<R: Real> CutCost<R> {
    /// The cost of a graph with these edge `weights`. Their diagonal is ignored, and asymmetry at
    /// the level of rounding is averaged away.
    ///
    /// # Errors
    ///
    /// The matrix is empty, not square, not finite or not symmetric.
    pub fn new(weights: &Sparse<R>) -> Result<Self, Error> {
        let graph = Graph::new(weights, Precision::NATIVE)?;
        Self::of(&graph, graph.exponent)
    }

    /// The cost of the scaled weights times 2^`exponent`.
    pub(super) fn of(graph: &Graph, exponent: i32) -> Result<Self, Error> {
        let diagonal: Vec<_> = graph.degrees().iter().map(|degree| -degree).collect();
        let hessian = graph.with_diagonal(&diagonal, |w| {
            R::from_f64(times_power_of_two(w, exponent - 1))
        })?;
        Ok(Self {
            hessian,
            by_rows: false,
        })
    }

    /// The same cost for points with a row for each vertex: −¼ tr(YᵀLY).
    #[must_use]
    pub fn by_rows(self) -> Self {
        Self {
            by_rows: true,
            ..self
        }
    }

    fn multiply(&self, y: &Matrix<R>, image: &mut Matrix<R>) {
        if self.by_rows {
            self.hessian.apply(y.view(), image.view_mut());
        } else {
            self.hessian
                .apply(y.transpose(), image.view_mut().into_transpose());
        }
    }
}

impl<T: Real> EuclideanCost for CutCost<T> {
    // The Euclidean gradient.
    euclidean_types!(Matrix<T>, Matrix<T>);

    fn state(&self, zero: &Matrix<T>) -> Matrix<T> {
        zero.clone()
    }

    fn prepare(&mut self, y: &Matrix<T>, image: &mut Matrix<T>) -> Result<(), Infallible> {
        self.multiply(y, image);
        Ok(())
    }

    fn cost(&mut self, y: &Matrix<T>, image: &mut Matrix<T>) -> Result<T, Infallible> {
        Ok(y.dot(&*image) * T::from_f64(0.5))
    }

    fn gradient(
        &mut self,
        _: &Matrix<T>,
        image: &mut Matrix<T>,
        gradient: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        // The gradient at a point is asked for once, so it can be given away.
        core::mem::swap(image, gradient);
        Ok(())
    }
}

impl<T: Real> HessianProduct for CutCost<T> {
    fn hessian(
        &mut self,
        _: &Matrix<T>,
        _: &mut Matrix<T>,
        velocity: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        self.multiply(velocity, product);
        Ok(())
    }
}
