//! The Cayley retraction, with its derivative and its inverse.
//!
//! For η = XA + K it is Y = (2X + K)N − X, where N = (I − A/2 + KᴴK/4)⁻¹ = (I + XᴴY)/2.

use tangentia_linalg::{Lu, Matrix, Real, Scalar};

use super::super::basis::Scratch;
use super::geodesic::{block, join_step, split_step};
use super::site::StiefelSite;
use crate::manifolds::embedded::{OUT_OF_REACH, TangentSpace};
use crate::manifolds::hermitian::shift;
use crate::{Error, Site};

#[derive(Clone, Debug)]
pub(super) struct CayleySpace<T: Scalar> {
    system: Lu<T>,
    /// The solution for the step that led here. Its upper half is N.
    solution: Matrix<T>,
    /// Working space for the inverse.
    overlap: Lu<T>,
}

impl<T: Scalar> CayleySpace<T> {
    pub(super) fn new(p: usize) -> Self {
        Self {
            system: Lu::with_size(2 * p),
            solution: Matrix::zeros(2 * p, p),
            overlap: Lu::with_size(p),
        }
    }
}

impl<T: Scalar> StiefelSite<T> {
    /// Y = [X Q](2Z − [I; 0]), where (I − W/2)Z = [I; 0] in the basis [X Q]. Forming KᴴK instead
    /// would square the condition number.
    pub(super) fn cayley(&mut self, from: &Self, step: &Matrix<T>) -> Result<(), Error> {
        let p = step.columns();
        let space = self.chosen.get_mut().cayley(p);
        let w = &mut self.geodesic.generator;
        split_step(from.point(), step, &mut self.basis, w)?;
        w.scale(T::Real::from_f64(-0.5));
        shift(w, 1.0);
        space.system.compute(&*w)?;
        space.solution.set_identity();
        space.system.solve_in_place(&mut space.solution);
        let squares = &mut self.basis.scratch.get_mut().squares;
        for (half, square) in squares[..2].iter_mut().enumerate() {
            square.copy_from(block(&space.solution, p, half, 0));
            square.scale(T::Real::from_f64(2.0));
        }
        shift(&mut squares[0], -1.0);
        join_step(from.point(), &mut self.basis)
    }

    /// For ξ = XA′ + K′, the derivative is (K′ + (X + Y)D)N, where D = (A′ − sym(ηᴴK′))/2.
    pub(super) fn differentiate_cayley(
        &self,
        from: &Self,
        step: &Matrix<T>,
        vector: &mut Matrix<T>,
    ) {
        let (p, one) = (step.columns(), T::Real::ONE);
        {
            let chosen = &mut *self.chosen.borrow_mut();
            let space = chosen.cayley(p);
            let Scratch {
                tall,
                squares: [d, c, _],
            } = &mut *self.basis.scratch.borrow_mut();
            d.set_product(from.point().adjoint(), &*vector);
            tall.copy_from(&*vector);
            tall.add_product(-one, from.point(), &*d);
            c.set_product(step.adjoint(), &*tall);
            c.make_hermitian();
            d.add_scaled(-one, &*c);
            d.scale(T::Real::from_f64(0.5));
            tall.add_product(one, from.point(), &*d);
            tall.add_product(one, self.point(), &*d);
            vector.set_product(&*tall, block(&space.solution, p, 0, 0));
        }
        self.project(vector);
    }

    /// η = (Y − XXᴴY)N⁻¹ − 2X skew(N⁻¹).
    pub(super) fn invert_cayley(&self, to: &Self, step: &mut Matrix<T>) -> Result<(), Error> {
        let chosen = &mut *self.chosen.borrow_mut();
        let space = chosen.cayley(step.columns());
        let Scratch {
            tall,
            squares: [n, inverse, _],
        } = &mut *self.basis.scratch.borrow_mut();
        n.set_product(self.point().adjoint(), to.point());
        tall.copy_from(to.point());
        tall.add_product(-T::Real::ONE, self.point(), &*n);
        shift(n, 1.0);
        n.scale(T::Real::from_f64(0.5));
        space.overlap.compute(&*n).map_err(|_| OUT_OF_REACH)?;
        space.overlap.write_inverse(&mut *inverse);
        let invertible = inverse.norm() * T::Real::EPSILON < T::Real::from_f64(0.125);
        if !invertible {
            return Err(OUT_OF_REACH);
        }
        step.set_product(&*tall, &*inverse);
        inverse.make_skew_hermitian();
        step.add_product(T::Real::from_f64(-2.0), self.point(), &*inverse);
        Ok(())
    }
}
