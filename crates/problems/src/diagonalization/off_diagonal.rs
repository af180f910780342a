//! The cost that penalises what lies off the diagonals.

use alloc::vec::Vec;
use core::convert::Infallible;

use tangentia_linalg::{Matrix, MatrixRef, Scalar};
use tangentia_solvers::{EuclideanCost, HessianProduct};

use super::packed::Input;
use super::stack::{Part, Stack, add_up, write_images};
use crate::Error;
use crate::validate::{Precision, views};

/// A run is taken to need this many evaluations, to weigh their saving against the set-up.
const EVALUATIONS: usize = 200;

/// f(X) = Σ ‖Bᵢ‖², where Bᵢ is XᴴCᵢX without its diagonal, on the n×p oblique manifold.
///
/// Sakai and Iiduka (2023), Problem 5.2. The Euclidean gradient is 4 Σ CᵢXBᵢ.
///
/// An evaluation takes 2Nnp(n + 2p) operations. Where N is well above d = n(n + 1)/2, or n² for
/// complex data, the matrices are first replaced by d that give the same cost.
#[derive(Clone, Debug)]
pub struct OffDiagonalCost<T: Scalar>(Stack<T>);

/// The forms of a group of g matrices are p×gp: column i + gk is column k of Bᵢ.
#[derive(Clone, Debug)]
pub struct OffDiagonals<T: Scalar>(Vec<Part<T>>);

impl<T: Scalar> OffDiagonalCost<T> {
    /// The cost of these matrices, for points with so many `columns`.
    ///
    /// # Errors
    ///
    /// As for [`DiagonalCost::new`](crate::DiagonalCost::new).
    pub fn new<'a>(
        matrices: impl IntoIterator<Item: Into<MatrixRef<'a, T>>>,
        columns: usize,
    ) -> Result<Self, Error> {
        Self::of(&Input::new(&views(matrices), columns, Precision::NATIVE)?)
    }

    pub(super) fn of(input: &Input<'_, T>) -> Result<Self, Error> {
        let (d, p) = (input.dimension(), input.columns);
        let compress = input.matrices.len() / 2 >= d && d <= EVALUATIONS * p.max(4) / 2;
        if compress {
            Stack::compressed(input, p)
        } else {
            Stack::new(input, p)
        }
        .map(Self)
    }
}

fn clear_diagonals<T: Scalar>(forms: &mut Matrix<T>) {
    let g = forms.columns() / forms.rows();
    for k in 0..forms.rows() {
        (k * g..(k + 1) * g).for_each(|column| forms[(k, column)] = T::ZERO);
    }
}

impl<T: Scalar> EuclideanCost for OffDiagonalCost<T> {
    euclidean_types!(Matrix<T>, OffDiagonals<T>);

    fn state(&self, zero: &Matrix<T>) -> OffDiagonals<T> {
        OffDiagonals(self.0.parts(zero.columns()))
    }

    fn prepare(&mut self, x: &Matrix<T>, state: &mut OffDiagonals<T>) -> Result<(), Infallible> {
        self.0.for_each(x.rows(), &mut state.0, |group, part, _| {
            write_images(group, x, &mut part.images);
            part.forms.set_product(x.adjoint(), &part.images);
            clear_diagonals(&mut part.forms);
            // Each Bᵢ is Hermitian, so the adjoint of the forms has the rows that the images need.
            part.sum.set_product(&part.images, part.forms.adjoint());
        });
        Ok(())
    }

    fn cost(&mut self, _: &Matrix<T>, state: &mut OffDiagonals<T>) -> Result<T::Real, Infallible> {
        Ok(state.0.iter().map(|part| part.forms.dot(&part.forms)).sum())
    }

    fn gradient(
        &mut self,
        _: &Matrix<T>,
        state: &mut OffDiagonals<T>,
        gradient: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        add_up(&state.0, T::Real::from_f64(4.0), gradient);
        Ok(())
    }
}

impl<T: Scalar> HessianProduct for OffDiagonalCost<T> {
    /// 4 Σ (CᵢVBᵢ + CᵢXḂᵢ), where Ḃᵢ is XᴴCᵢV + VᴴCᵢX without its diagonal.
    fn hessian(
        &mut self,
        x: &Matrix<T>,
        state: &mut OffDiagonals<T>,
        v: &Matrix<T>,
        product: &mut Matrix<T>,
    ) -> Result<(), Infallible> {
        self.0
            .for_each(x.rows(), &mut state.0, |group, part, space| {
                write_images(group, v, &mut space.images);
                space.forms.set_product(x.adjoint(), &space.images);
                space
                    .forms
                    .add_product(T::Real::ONE, v.adjoint(), &part.images);
                clear_diagonals(&mut space.forms);
                part.sum.set_product(&space.images, part.forms.adjoint());
                part.sum
                    .add_product(T::Real::ONE, &part.images, space.forms.adjoint());
            });
        add_up(&state.0, T::Real::from_f64(4.0), product);
        Ok(())
    }
}
