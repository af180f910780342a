//! A matrix of unit columns: the sphere's formulas, a column at a time.

use alloc::{vec, vec::Vec};
use core::cell::Ref;
use core::slice::{ChunksExact, ChunksExactMut};

use tangentia_linalg::vector::norm;
use tangentia_linalg::{Matrix, Real, Scalar};

use super::formulas::{self, Reflection};
use super::short::{add_scaled, dot};
use super::turn::Turn;
use crate::entries::is_safe_square;
use crate::manifolds::complement::reflection_phase;
use crate::manifolds::embedded::{Kind, Route, TangentSpace};
use crate::manifolds::lazy::Lazy;
use crate::{Error, RandomSource, Site, gaussian_matrix};

/// A point of the sphere or of the oblique manifold.
#[derive(Clone, Debug)]
pub struct UnitSite<T: Scalar> {
    point: Matrix<T>,
    /// The sign of each column's reflection.
    signs: Vec<T::Real>,
    /// How the step that led here turned each column.
    turns: Lazy<Vec<Turn<T::Real>>>,
}

impl<T: Scalar> Site for UnitSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.point
    }
}

fn columns<T: Scalar>(matrix: &Matrix<T>) -> ChunksExact<'_, T> {
    matrix.as_slice().chunks_exact(matrix.rows())
}

fn columns_mut<T: Scalar>(matrix: &mut Matrix<T>) -> ChunksExactMut<'_, T> {
    let rows = matrix.rows();
    matrix.as_mut_slice().chunks_exact_mut(rows)
}

fn reflection_sign<T: Scalar>(x: &[T], last: T::Real) -> T::Real {
    reflection_phase(x[0].re(), last)
}

impl<T: Scalar> UnitSite<T> {
    pub(super) fn new(point: Matrix<T>) -> Self {
        Self {
            signs: columns(&point)
                .map(|x| reflection_sign(x, T::Real::ZERO))
                .collect(),
            turns: Lazy::new(vec![Turn::default(); point.columns()]),
            point,
        }
    }

    pub(super) fn dimension((rows, columns): (usize, usize)) -> usize {
        (rows * T::COMPONENTS - 1) * columns
    }

    pub(super) fn defect(point: &Matrix<T>) -> T::Real {
        let defects = columns(point).map(|x| (norm(x) - T::Real::ONE).abs());
        defects.fold(T::Real::ZERO, Real::max)
    }

    pub(super) fn nearest(point: &Matrix<T>) -> Result<Matrix<T>, Error> {
        let mut point = point.clone();
        columns_mut(&mut point).try_for_each(|x| formulas::normalize(x, dot(x, x)))?;
        Ok(point)
    }

    pub(super) fn random(rows: usize, count: usize, source: &mut dyn RandomSource) -> Matrix<T> {
        let mut point = gaussian_matrix(rows, count, source);
        for x in columns_mut(&mut point) {
            // Only a broken source gives a zero or a NaN.
            if formulas::normalize(x, dot(x, x)).is_err() {
                x.fill(T::ZERO);
                x[0] = T::ONE;
            }
        }
        point
    }

    /// Replaces the Euclidean product h by P(h − ⟨x, g⟩ ξ), the projected derivative of the
    /// gradient field g − ⟨x, g⟩ x along ξ.
    pub(super) fn hessian(
        &self,
        gradient: &Matrix<T>,
        vector: &Matrix<T>,
        product: &mut Matrix<T>,
    ) {
        let inputs = columns(&self.point)
            .zip(columns(gradient))
            .zip(columns(vector));
        for (((x, gradient), vector), product) in inputs.zip(columns_mut(product)) {
            add_scaled(product, -dot(x, gradient), vector);
            formulas::project(x, product);
        }
    }

    /// Each column's reflection, and the place of its coordinates.
    fn reflections(&self) -> impl Iterator<Item = (Reflection<'_, T>, core::ops::Range<usize>)> {
        let count = Self::dimension((self.point.rows(), 1));
        let all = columns(&self.point).zip(&self.signs).enumerate();
        all.map(move |(j, (x, &sign))| (Reflection { x, sign }, j * count..(j + 1) * count))
    }

    pub(super) fn coordinates(&self, vector: &Matrix<T>, coordinates: &mut [T::Real]) {
        for ((reflection, place), vector) in self.reflections().zip(columns(vector)) {
            reflection.coordinates(vector, &mut coordinates[place]);
        }
    }

    pub(super) fn combine(&self, coordinates: &[T::Real], vector: &mut Matrix<T>) {
        for ((reflection, place), vector) in self.reflections().zip(columns_mut(vector)) {
            reflection.combine(&coordinates[place], vector);
        }
    }

    pub(super) fn retract(
        &mut self,
        kind: Kind,
        from: &Self,
        step: &Matrix<T>,
    ) -> Result<(), Error> {
        self.turns.reset();
        let inputs = columns(&from.point).zip(columns(step)).zip(&from.signs);
        let outputs = columns_mut(&mut self.point).zip(&mut self.signs);
        for (((x, step), &last), (y, sign)) in inputs.zip(outputs) {
            match kind {
                Kind::Exponential => formulas::exp(x, step, y)?,
                _ => formulas::add_and_normalize(x, step, y)?,
            }
            *sign = reflection_sign(y, last);
        }
        Ok(())
    }

    pub(super) fn inverse_retract(
        &self,
        kind: Kind,
        to: &Self,
        step: &mut Matrix<T>,
    ) -> Result<(), Error> {
        let ends = columns(&self.point).zip(columns(&to.point));
        ends.zip(columns_mut(step))
            .try_for_each(|((x, y), step)| formulas::inverse_retract(kind, x, y, step))
    }

    pub(super) fn distance(&self, other: &Self) -> Result<T::Real, Error> {
        let ends = columns(&self.point).zip(columns(&other.point));
        Ok(ends
            .map(|(x, y)| formulas::angle(x, y))
            .fold(T::Real::ZERO, Real::hypot))
    }

    fn turns(&self, retraction: Kind, step: &Matrix<T>) -> Ref<'_, Vec<Turn<T::Real>>> {
        self.turns.get(|turns| {
            for (turn, step) in turns.iter_mut().zip(columns(step)) {
                *turn = Turn::new(retraction, step);
            }
        })
    }

    /// Transports along the step that led here.
    pub(super) fn transport(&self, route: Route<'_, Self>, vector: &mut Matrix<T>) {
        let Route {
            retraction,
            transport,
            from,
            step,
        } = route;
        if transport != Kind::Projection {
            let turns = self.turns(retraction, step);
            let planes = columns(&from.point).zip(columns(step));
            for ((turn, plane), vector) in turns.iter().zip(planes).zip(columns_mut(vector)) {
                turn.transport((retraction, transport), plane, vector);
            }
        }
        // After any other transport, this keeps a normal part from growing out of rounding errors.
        self.project(vector);
    }

    pub(super) fn inverse_transport(
        &self,
        route: Route<'_, Self>,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        let Route {
            retraction,
            transport,
            from,
            step,
        } = route;
        let turns = self.turns(retraction, step);
        let planes = columns(&from.point).zip(columns(step));
        for ((turn, plane), vector) in turns.iter().zip(planes).zip(columns_mut(vector)) {
            turn.inverse_transport((retraction, transport), plane, vector)?;
        }
        from.project(vector);
        Ok(())
    }
}

impl<T: Scalar> TangentSpace<T> for UnitSite<T> {
    fn project(&self, vector: &mut Matrix<T>) {
        for (x, vector) in columns(&self.point).zip(columns_mut(vector)) {
            formulas::project(x, vector);
        }
    }

    fn gradient(&self, euclidean: &Matrix<T>, riemannian: &mut Matrix<T>) -> T::Real {
        let inputs = columns(&self.point).zip(columns(euclidean));
        let all = inputs.zip(columns_mut(riemannian));
        let squares: T::Real = all.map(|((x, g), r)| formulas::gradient(x, g, r)).sum();
        if is_safe_square(squares) {
            squares.sqrt()
        } else {
            euclidean.norm()
        }
    }
}
