//! The Rayleigh quotient and its relatives.

use alloc::vec::Vec;
use core::convert::Infallible;

use tangentia_linalg::{LinearOperator, Matrix, Real, Scalar, vector};
use tangentia_solvers::{EuclideanCost, HessianProduct};

use crate::Error;
use crate::operator::Checked;
use crate::validate::{Precision, check_count, require};

/// f(X) = tr(XᴴAXD) for a Hermitian operator A and a real diagonal D. The Euclidean gradient is 2AXD.
///
/// | Constructor | D | Manifold | Minimiser |
/// |---|---|---|---|
/// | [`rayleigh`](Self::rayleigh) | I | Sphere, Grassmann | Spans the eigenvectors of the least eigenvalues |
/// | [`dominant`](Self::dominant) | −I | Sphere, Grassmann | Spans those of the greatest |
/// | [`brockett`](Self::brockett) | Given | Stiefel | Eigenvectors, with the least eigenvalue at the greatest weight |
///
/// Absil, Mahony and Sepulchre (2008), chapter 4. An evaluation is one product with
/// A, which reads only half of a dense matrix.
///
/// # Panics
///
/// A run panics on points whose rows do not match A, or whose columns do not match the weights.
#[derive(Clone, Debug)]
pub struct TraceCost<T: Scalar, O> {
    operator: Checked<O>,
    /// D, or the one number on its diagonal.
    weights: Vec<T::Real>,
}

/// 2AXD, and a spare matrix of its shape.
#[derive(Clone, Debug)]
pub struct Image<T>([Matrix<T>; 2]);

impl<T: Scalar, O: LinearOperator<T>> TraceCost<T, O> {
    /// tr(XᴴAX). Asymmetry at the level of rounding is averaged away.
    ///
    /// # Errors
    ///
    /// The operator is empty, not square, not finite or not Hermitian.
    pub fn rayleigh(operator: O) -> Result<Self, Error> {
        Self::brockett(operator, &[T::Real::ONE])
    }

    /// −tr(XᴴAX).
    ///
    /// # Errors
    ///
    /// As for [`rayleigh`](Self::rayleigh).
    pub fn dominant(operator: O) -> Result<Self, Error> {
        Self::brockett(operator, &[-T::Real::ONE])
    }

    /// tr(XᴴAXD), where D has one of the `weights` for each column. A single weight serves them all.
    ///
    /// # Errors
    ///
    /// As for [`rayleigh`](Self::rayleigh); a weight is not finite; there are none, or more than A
    /// has rows.
    pub fn brockett(operator: O, weights: &[T::Real]) -> Result<Self, Error> {
        let operator = Checked::hermitian(operator, Precision::NATIVE)?;
        check_count(
            "the number of weights",
            weights.len(),
            1,
            operator.shape().0,
        )?;
        weights
            .iter()
            .try_for_each(|w| require("a weight", w.to_f64(), w.is_finite(), "finite"))?;
        Ok(Self::of(operator, weights))
    }

    pub(super) fn of(operator: Checked<O>, weights: &[T::Real]) -> Self {
        Self {
            operator,
            weights: weights.to_vec(),
        }
    }

    /// Writes 2AXD.
    fn multiply(&self, x: &Matrix<T>, image: &mut Matrix<T>, spare: &mut Matrix<T>) {
        self.operator
            .apply_symmetric(x.view(), image.view_mut(), spare.view_mut());

        if let [weight] = self.weights[..] {
            return image.scale(weight + weight);
        }
        assert_eq!(
            self.weights.len(),
            x.columns(),
            "there is not one weight to each column"
        );
        for (k, &weight) in self.weights.iter().enumerate() {
            vector::scale(image.column_mut(k), weight + weight);
        }
    }
}

impl<T: Scalar, O: LinearOperator<T>> EuclideanCost for TraceCost<T, O> {
    euclidean_types!(Matrix<T>, Image<T>);

    fn state(&self, zero: &Matrix<T>) -> Image<T> {
        Image([zero.clone(), zero.clone()])
    }

    fn prepare(
        &mut self,
        x: &Matrix<T>,
        Image([image, spare]): &mut Image<T>,
    ) -> Result<(), Infallible> {
        self.multiply(x, image, spare);
        Ok(())
    }

    fn cost(
        &mut self,
        x: &Matrix<T>,
        Image([image, _]): &mut Image<T>,
    ) -> Result<T::Real, Infallible> {
        Ok(x.dot(&*image) * T::Real::from_f64(0.5))
    }

    fn gradient(
        &mut self,
        _: &Matrix<T>,
        Image([image, _]): &mut Image<T>,
        gradient: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        gradient.copy_from(&*image);
        Ok(())
    }
}

impl<T: Scalar, O: LinearOperator<T>> HessianProduct for TraceCost<T, O> {
    fn hessian(
        &mut self,
        _: &Matrix<T>,
        Image([_, spare]): &mut Image<T>,
        velocity: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        self.multiply(velocity, product, spare);
        Ok(())
    }
}
