//! The cost that rewards the diagonals.

use alloc::vec::Vec;
use core::convert::Infallible;

use tangentia_linalg::{Matrix, MatrixMut, MatrixRef, Scalar};
use tangentia_solvers::{EuclideanCost, HessianProduct};

use super::forms::add_images;
use super::moments::Moments;
use super::packed::Input;
use super::stack::{Part, Stack, add_up, write_images};
use crate::Error;
use crate::validate::{Precision, views};

/// f(X) = −Σ ‖diag XᴴCᵢX‖² for N Hermitian n×n matrices, on the n×p Stiefel manifold.
///
/// Huang, Absil and Gallivan (2016), section 5.1. For a column x, with M = Σ (xᴴCᵢx) Cᵢ, the
/// Euclidean gradient is −4Mx, and the Hessian is v ↦ −4Mv − 8 Σ Re(vᴴCᵢx) Cᵢx.
///
/// An evaluation is one product with the stacked matrices: 2Nn²p operations. Where N is at least
/// d = n(n + 1)/2, or n² for complex data, their second moments are formed once instead, and an
/// evaluation takes 2d²p.
#[derive(Clone, Debug)]
pub struct DiagonalCost<T: Scalar>(Form<T>);

#[derive(Clone, Debug)]
enum Form<T: Scalar> {
    Moments(Moments<T>),
    Stack(Stack<T>),
}

/// What is known at one point. Each form of the cost leaves the other's fields empty.
#[derive(Clone, Debug, Default)]
pub struct Diagonals<T: Scalar> {
    squares: T::Real,
    /// From the moments: the packed M of each column.
    sums: Matrix<T::Real>,
    /// From the stack: the forms are the xₖᴴCᵢxₖ.
    parts: Vec<Part<T>>,
}

impl<T: Scalar> DiagonalCost<T> {
    /// The cost of these matrices, for points with so many `columns`. Asymmetry at the level of
    /// rounding is averaged away.
    ///
    /// # Errors
    ///
    /// There are no matrices; they are not square and of one size; one is not finite or not
    /// Hermitian; `columns` is not from 1 to their size.
    pub fn new<'a>(
        matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
        columns: usize,
    ) -> Result<Self, Error> {
        Self::of(&Input::new(&views(matrices), columns, Precision::NATIVE)?)
    }

    pub(super) fn of(input: &Input<'_, T>) -> Result<Self, Error> {
        Ok(Self(if Moments::pay_for(input) {
            Form::Moments(Moments::new(input)?)
        } else {
            Form::Stack(Stack::new(input, 1)?)
        }))
    }
}

/// Overwrites `forms` with Re(vₖᴴCᵢxₖ), given the `images` Cᵢxₖ.
fn write_forms<T: Scalar>(images: &Matrix<T>, v: &Matrix<T>, forms: &mut Matrix<T>) {
    let (n, g) = (v.rows(), images.columns() / v.columns());
    for (k, forms) in forms.as_mut_slice().chunks_exact_mut(g).enumerate() {
        let own = images.block(0, k * g, n, g);
        MatrixMut::from_column_major(g, 1, forms).set_product(own.adjoint(), v.block(0, k, n, 1));
        forms
            .iter_mut()
            .for_each(|form| *form = T::from_real(form.re()));
    }
}

/// Adds `factor` Σᵢ formsᵢₖ imagesᵢₖ to each column k of `sum`.
fn combine<T: Scalar>(factor: f64, images: &Matrix<T>, forms: &Matrix<T>, sum: &mut Matrix<T>) {
    let (n, g) = (sum.rows(), images.columns() / sum.columns());
    for (k, forms) in forms.as_slice().chunks_exact(g).enumerate() {
        let (own, forms) = (
            images.block(0, k * g, n, g),
            MatrixRef::from_column_major(g, 1, forms),
        );
        sum.block_mut(0, k, n, 1)
            .add_product(Scalar::from_f64(factor), own, forms);
    }
}

impl<T: Scalar> EuclideanCost for DiagonalCost<T> {
    euclidean_types!(Matrix<T>, Diagonals<T>);

    fn state(&self, _: &Matrix<T>) -> Diagonals<T> {
        match &self.0 {
            Form::Moments(moments) => Diagonals {
                sums: moments.state(),
                ..Diagonals::default()
            },
            Form::Stack(stack) => Diagonals {
                parts: stack.parts(1),
                ..Diagonals::default()
            },
        }
    }

    fn prepare(&mut self, x: &Matrix<T>, state: &mut Diagonals<T>) -> Result<(), Infallible> {
        state.squares = match &mut self.0 {
            Form::Moments(moments) => moments.prepare(x, &mut state.sums),
            Form::Stack(stack) => {
                stack.for_each(x.rows(), &mut state.parts, |group, part, _| {
                    write_images(group, x, &mut part.images);
                    write_forms(&part.images, x, &mut part.forms);
                    // The images are in the cache now, and may not be when the gradient is asked for.
                    part.sum.fill(T::ZERO);
                    combine(1.0, &part.images, &part.forms, &mut part.sum);
                });
                state
                    .parts
                    .iter()
                    .map(|part| part.forms.dot(&part.forms))
                    .sum()
            }
        };
        Ok(())
    }

    fn cost(&mut self, _: &Matrix<T>, state: &mut Diagonals<T>) -> Result<T::Real, Infallible> {
        Ok(-state.squares)
    }

    fn gradient(
        &mut self,
        x: &Matrix<T>,
        state: &mut Diagonals<T>,
        gradient: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        let factor = T::Real::from_f64(-4.0);
        add_up(&state.parts, factor, gradient);
        if let Form::Moments(_) = self.0 {
            add_images(&state.sums, factor, x, gradient);
        }
        Ok(())
    }
}

impl<T: Scalar> HessianProduct for DiagonalCost<T> {
    fn hessian(
        &mut self,
        x: &Matrix<T>,
        state: &mut Diagonals<T>,
        v: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        let factor = T::Real::from_f64(-4.0);
        match &mut self.0 {
            Form::Moments(moments) => {
                product.fill(T::ZERO);
                add_images(&state.sums, factor, v, product);
                moments.add_changes(x, v, factor, product);
            }
            Form::Stack(stack) => {
                stack.for_each(x.rows(), &mut state.parts, |group, part, space| {
                    write_images(group, v, &mut space.images);
                    write_forms(&part.images, v, &mut space.forms);
                    part.sum.fill(T::ZERO);
                    combine(1.0, &space.images, &part.forms, &mut part.sum);
                    combine(2.0, &part.images, &space.forms, &mut part.sum);
                });
                add_up(&state.parts, factor, product);
            }
        }
        Ok(())
    }
}
