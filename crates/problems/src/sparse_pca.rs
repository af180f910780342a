//! Sparse principal components.

use alloc::{vec, vec::Vec};
use core::convert::Infallible;

use tangentia_geometry::{Intrinsic, Stiefel};
use tangentia_linalg::{LinearOperator, Matrix, Qr, Real, Scalar, vector};
use tangentia_solvers::{EuclideanCost, HessianProduct, WithHessian};

use crate::operator::Checked;
use crate::runner::{Defaults, Runner};
use crate::scaling::times_power_of_two;
use crate::validate::{check_count, check_room, require};
use crate::{Error, Method, Options, Report};

/// The norms of an operator's columns come from products with this many unit vectors at a time.
const BLOCK: usize = 32;

/// The result of [`sparse_pca`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SparseComponents<T: Scalar> {
    /// A column for each component, with a row for each variable. It has unit length and exact
    /// zeros, or is all zero if no variable passes the threshold.
    pub loadings: Matrix<T>,
    /// The minimiser X: an orthonormal column for each component, with a row for each sample.
    pub scores: Matrix<T>,
    /// The run, on [`SparsePcaCost`].
    pub report: Report,
}

/// Principal components of `data` that each use few variables.
///
/// A row of `data` is a sample and a column is a variable; centre the columns first. A variable
/// enters a component where its column's product with the component's score exceeds `threshold`,
/// and 0 gives a basis of the ordinary principal subspace. It minimises [`SparsePcaCost`] by L-BFGS,
/// from long and independent columns of the data. The cost can have several local minima.
///
/// # Errors
///
/// As for [`SparsePcaCost::new`]; `components` is not from 1 to the lesser size of the data; no
/// column is longer than the threshold.
pub fn sparse_pca<T: Scalar>(
    data: impl LinearOperator<T>,
    components: usize,
    threshold: T::Real,
) -> Result<SparseComponents<T>, Error> {
    sparse_pca_with(data, components, threshold, Options::new())
}

/// As [`sparse_pca`], with options. A start has the shape of the scores.
///
/// # Errors
///
/// As for [`sparse_pca`], or the options are refused.
pub fn sparse_pca_with<T: Scalar>(
    data: impl LinearOperator<T>,
    components: usize,
    threshold: T::Real,
    options: Options<'_, Matrix<T>>,
) -> Result<SparseComponents<T>, Error> {
    let (mut runner, start) = Runner::new(options, Defaults::new::<T::Real>(Method::Lbfgs))?;
    let (samples, variables) = data.shape();
    check_room::<T>(
        samples.max(variables),
        components.min(samples.min(variables)).max(BLOCK),
    )?;
    let mut cost = SparsePcaCost::new(&data as &dyn LinearOperator<T>, threshold)?;
    check_count(
        "the number of components",
        components,
        1,
        samples.min(variables),
    )?;
    cost.data = cost.data.in_units_of(data.norm());
    cost.threshold = times_power_of_two(threshold, -cost.data.exponent);
    runner.cost_exponent = 2 * cost.data.exponent;

    let start = match start {
        Some(start) => start,
        None => {
            let squares = cost.column_squares();
            let is_passed = squares.iter().any(|square| square.sqrt() > cost.threshold);
            require(
                "the threshold",
                threshold.to_f64(),
                is_passed,
                "below the norm of some column of the data",
            )?;
            cost.pivot_columns(components, squares)?
        }
    };
    let geometry = Intrinsic::new(Stiefel::new(samples, components)?);
    let (scores, report) = runner.solve(&geometry, WithHessian(cost.clone()), start)?;
    let mut state = cost.state(&scores);
    let Ok(()) = cost.prepare(&scores, &mut state);
    let [_, mut loadings] = state;
    for k in 0..components {
        let length = vector::norm(loadings.column(k)).max(T::Real::MIN_POSITIVE);
        vector::scale(loadings.column_mut(k), T::Real::ONE / length);
    }
    Ok(SparseComponents {
        loadings,
        scores,
        report,
    })
}

/// So many consecutive columns of the identity, from column `first`. Beyond its last they are zero.
fn unit_vectors<T: Scalar>(rows: usize, first: usize, count: usize) -> Matrix<T> {
    Matrix::from_fn(
        rows,
        count,
        |i, k| if i == first + k { T::ONE } else { T::ZERO },
    )
}

/// f(X) = −½‖max(0, |AᴴX| − γ)‖², entry by entry, for a p×n operator A, on the p×m Stiefel manifold.
///
/// It is the block form with an ℓ₁ penalty of Journée, Nesterov, Richtárik and Sepulchre (2010), as
/// in Iannazzo and Porcelli (2018), Table 6.1. The Euclidean gradient is −AS, where S is AᴴX with
/// each entry moved toward zero by γ. The Hessian exists wherever no entry has the modulus γ. The
/// cost takes a product with Aᴴ, and the gradient one with A.
///
/// # Panics
///
/// A run panics on points whose rows do not match those of A.
#[derive(Clone, Debug)]
pub struct SparsePcaCost<T: Scalar, O> {
    data: Checked<O>,
    threshold: T::Real,
}

impl<T: Scalar, O: LinearOperator<T>> SparsePcaCost<T, O> {
    /// The cost of the `data` A and the `threshold` γ.
    ///
    /// # Errors
    ///
    /// The data is empty or not finite, or the threshold is negative or not finite.
    pub fn new(data: O, threshold: T::Real) -> Result<Self, Error> {
        let value = threshold.to_f64();
        require(
            "the threshold",
            value,
            (0.0..=f64::MAX).contains(&value),
            "finite and not negative",
        )?;
        Ok(Self {
            data: Checked::general(data)?,
            threshold,
        })
    }

    /// The squared norm of each column.
    fn column_squares(&self) -> Vec<T::Real> {
        let (samples, variables) = self.data.shape();
        let mut squares = vec![T::Real::ZERO; variables];
        let mut rows = Matrix::zeros(variables, BLOCK);
        for first in (0..samples).step_by(BLOCK) {
            self.data
                .apply_adjoint(unit_vectors(samples, first, BLOCK).view(), rows.view_mut());
            for row in rows.as_slice().chunks_exact(variables) {
                squares
                    .iter_mut()
                    .zip(row)
                    .for_each(|(sum, entry)| *sum += entry.abs_squared());
            }
        }
        squares
    }

    /// An orthonormal basis of columns that are each the farthest from the span of those before.
    ///
    /// At a random point every product may be below the threshold, and the gradient zero. Here each
    /// component starts on a strong variable of its own. The columns have the norms √`squares`.
    fn pivot_columns(&self, count: usize, mut squares: Vec<T::Real>) -> Result<Matrix<T>, Error> {
        let (samples, variables) = self.data.shape();
        let (mut basis, mut products) =
            (Matrix::zeros(samples, count), Matrix::zeros(variables, 1));
        let mut along = Matrix::zeros(count, 1);
        for k in 0..count {
            let pivot = (0..variables).fold(
                0,
                |best, j| if squares[j] > squares[best] { j } else { best },
            );
            let mut column = Matrix::zeros(samples, 1);
            self.data
                .apply(unit_vectors(variables, pivot, 1).view(), column.view_mut());
            along.set_product(basis.adjoint(), &column);
            column.add_product(-T::Real::ONE, &basis, &along);
            column.scale(T::Real::ONE / column.norm().max(T::Real::MIN_POSITIVE));
            self.data.apply_adjoint(column.view(), products.view_mut());
            squares
                .iter_mut()
                .zip(products.as_slice())
                .for_each(|(rest, z)| *rest -= z.abs_squared());
            basis.column_mut(k).copy_from_slice(column.as_slice());
        }
        // This also completes the basis where the data has too little rank.
        Ok(Qr::new(&basis)?.q())
    }

    /// Writes −AS.
    fn pull_back(&self, s: &Matrix<T>, result: &mut Matrix<T>) {
        self.data.apply(s.view(), result.view_mut());
        result.scale(-T::Real::ONE);
    }
}

impl<T: Scalar, O: LinearOperator<T>> EuclideanCost for SparsePcaCost<T, O> {
    // Z = AᴴX; then S, and once the gradient is known, its rate of change.
    euclidean_types!(Matrix<T>, [Matrix<T>; 2]);

    fn state(&self, zero: &Matrix<T>) -> Self::State {
        [(); 2].map(|()| Matrix::zeros(self.data.shape().1, zero.columns()))
    }

    fn prepare(&mut self, x: &Matrix<T>, [z, s]: &mut Self::State) -> Result<(), Infallible> {
        self.data.apply_adjoint(x.view(), z.view_mut());
        for (s, &z) in s.as_mut_slice().iter_mut().zip(z.as_slice()) {
            let size = z.abs();
            *s = if size <= self.threshold {
                T::ZERO
            } else {
                z.scale((size - self.threshold) / size)
            };
        }
        Ok(())
    }

    fn cost(&mut self, _: &Matrix<T>, [_, s]: &mut Self::State) -> Result<T::Real, Infallible> {
        Ok(s.dot(&*s) * T::Real::from_f64(-0.5))
    }

    fn gradient(
        &mut self,
        _: &Matrix<T>,
        [_, s]: &mut Self::State,
        gradient: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        self.pull_back(s, gradient);
        Ok(())
    }
}

impl<T: Scalar, O: LinearOperator<T>> HessianProduct for SparsePcaCost<T, O> {
    /// Beyond the threshold, Ṡ is Ż less γ/|z| times its part across z. A real entry has no such part.
    fn hessian(
        &mut self,
        _: &Matrix<T>,
        [z, rate]: &mut Self::State,
        velocity: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        self.data.apply_adjoint(velocity.view(), rate.view_mut());
        for (rate, &z) in rate.as_mut_slice().iter_mut().zip(z.as_slice()) {
            let size = z.abs();
            if size <= self.threshold {
                *rate = T::ZERO;
            } else {
                let phase = T::from_parts(z.re() / size, z.im() / size);
                let across = *rate - phase.scale((phase.conj() * *rate).re());
                *rate -= across.scale(self.threshold / size);
            }
        }
        self.pull_back(rate, product);
        Ok(())
    }
}
