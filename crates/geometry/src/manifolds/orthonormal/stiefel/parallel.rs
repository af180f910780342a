//! Parallel transport along a geodesic.
//!
//! It solves w′ = −Y sym(Y′ᴴw): Qi, Gallivan and Absil (2010), equation (12). Only the part of w in
//! the span of [X Q] changes. Writing that part as [X Q] exp(tΩ) [a; b] exp(−tA), in the frame that
//! moves with the geodesic, makes the coefficients constant:
//!
//! a′ = skew(3aA + Bᴴb),  b′ = bA − Ba.
//!
//! This system is integrated by its Taylor series, summed to rounding level on each substep.

use tangentia_linalg::{Matrix, Real, Scalar};

use super::super::qf::TOO_LONG;
use super::geodesic::block;
use super::site::StiefelSite;
use crate::manifolds::embedded::{NOT_A_STEP, TangentSpace};
use crate::{Error, Site};

/// The work grows with the step's length, so that is bounded.
const LONGEST_STEP: f64 = 1e4;

/// The norm of the system times the length of a substep. No term of the series exceeds twice the sum.
const SUBSTEP_NORM: f64 = 2.0;

/// 2²⁵/25! is below the rounding level of `f64`.
const MOST_TERMS: usize = 25;

#[derive(Clone, Debug)]
pub(super) struct Integrator<T> {
    a: Matrix<T>,
    b: Matrix<T>,
    substeps: usize,
    /// The coefficients of the vector in the basis [X Q], before the transport.
    start: Matrix<T>,
    state: Matrix<T>,
    term: Matrix<T>,
    next: Matrix<T>,
}

impl<T: Scalar> Integrator<T> {
    pub(super) fn new(p: usize) -> Self {
        let [a, b] = [(); 2].map(|()| Matrix::zeros(p, p));
        let [start, state, term, next] = [(); 4].map(|()| Matrix::zeros(2 * p, p));
        Self {
            a,
            b,
            substeps: 1,
            start,
            state,
            term,
            next,
        }
    }

    /// Takes the step from the first block column [A; B] of `generator`.
    pub(super) fn prepare(&mut self, generator: &Matrix<T>) -> Result<(), Error> {
        let p = self.a.rows();
        self.a.copy_from(block(generator, p, 0, 0));
        self.b.copy_from(block(generator, p, 1, 0));
        let (a, b) = (self.a.norm(), self.b.norm());
        let norm = 3.0 * a.to_f64() + b.to_f64();
        self.substeps = (norm / SUBSTEP_NORM + 1.0) as usize;
        (a.hypot(b).to_f64() <= LONGEST_STEP)
            .then_some(())
            .ok_or(TOO_LONG)
    }

    /// Advances the state by `time`.
    fn integrate(&mut self, time: T::Real) {
        let Self {
            a,
            b,
            state,
            term,
            next,
            ..
        } = self;
        let (p, one) = (a.rows(), T::Real::ONE);
        let negligible = T::Real::from_f64(0.25) * T::Real::EPSILON * state.norm();
        for _ in 0..self.substeps {
            term.copy_from(&*state);
            for order in 1..=MOST_TERMS {
                next.set_product(&*term, &*a);
                let mut upper = next.block_mut(0, 0, p, p);
                upper.scale(T::Real::from_f64(3.0));
                upper.add_product(one, b.adjoint(), block(term, p, 1, 0));
                upper.make_skew_hermitian();
                next.block_mut(p, 0, p, p)
                    .add_product(-one, &*b, block(term, p, 0, 0));
                next.scale(time / T::Real::from_usize(self.substeps * order));
                core::mem::swap(term, next);
                state.add_scaled(one, &*term);
                if term.norm() <= negligible {
                    break;
                }
            }
        }
    }
}

impl<T: Scalar> StiefelSite<T> {
    /// Transports along the exponential step that led here for a `time` of 1, and back for −1.
    pub(super) fn parallel(&self, from: &Self, time: T::Real, vector: &mut Matrix<T>) {
        let (p, one) = (vector.columns(), T::Real::ONE);
        let chosen = &mut *self.chosen.borrow_mut();
        let flow = chosen.integrator.as_mut().expect(NOT_A_STEP);
        let (left, right) = (self.geodesic.left.matrix(), self.geodesic.right.matrix());
        let bases = [from.point(), self.directions()];
        for (half, basis) in bases.into_iter().enumerate() {
            flow.start
                .block_mut(half * p, 0, p, p)
                .set_product(basis.adjoint(), &*vector);
        }
        let forwards = time > T::Real::ZERO;
        if forwards {
            flow.state.copy_from(&flow.start);
            flow.integrate(time);
            flow.term.set_product(left, &flow.state);
            flow.state.set_product(&flow.term, right);
        } else {
            flow.term.set_product(left.adjoint(), &flow.start);
            flow.state.set_product(&flow.term, right.adjoint());
            flow.integrate(time);
        }
        flow.state.add_scaled(-one, &flow.start);
        for (half, basis) in bases.into_iter().enumerate() {
            vector.add_product(one, basis, block(&flow.state, p, half, 0));
        }
        (if forwards { self } else { from }).project(vector);
    }
}
