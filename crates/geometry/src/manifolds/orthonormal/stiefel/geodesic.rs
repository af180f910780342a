//! The exponential map.
//!
//! Write the step as η = XA + QB, where A = Xᴴη and QB is the QR factorisation of the rest. The
//! matrices that rotate X act on the span of [X Q] alone, so the work is on 2p×2p matrices. Where
//! the rest lacks full rank, Q need not be orthogonal to X; but Q enters each result only through
//! QB, which is.

use tangentia_linalg::{Exponential, Matrix, MatrixRef, Scalar};

use super::super::basis::{Basis, Scratch};
use super::site::StiefelSite;
use crate::checks::check_finite;
use crate::manifolds::embedded::NOT_A_STEP;
use crate::{Error, Site};

/// The factors of an exponential step.
#[derive(Clone, Debug)]
pub(super) struct Geodesic<T: Scalar> {
    /// Ω = [2A, −Bᴴ; B, 0], which is ηXᴴ − Xηᴴ in the basis [X Q].
    pub(super) generator: Matrix<T>,
    /// exp Ω.
    pub(super) left: Exponential<T>,
    /// exp(−A).
    pub(super) right: Exponential<T>,
    /// Q, where maps along the step will want it.
    pub(super) directions: Option<Matrix<T>>,
}

impl<T: Scalar> Geodesic<T> {
    pub(super) fn new(p: usize) -> Self {
        Self {
            generator: Matrix::zeros(2 * p, 2 * p),
            left: Exponential::with_size(2 * p),
            right: Exponential::with_size(p),
            directions: None,
        }
    }
}

/// The p×p block in this block row and block column.
pub(super) fn block<T: Scalar>(
    a: &Matrix<T>,
    p: usize,
    row: usize,
    column: usize,
) -> MatrixRef<'_, T> {
    a.block(row * p, column * p, p, p)
}

/// Writes [A, −Bᴴ; B, 0] to `generator`, and leaves Q in place of the point of `to`.
pub(super) fn split_step<T: Scalar>(
    x: &Matrix<T>,
    step: &Matrix<T>,
    to: &mut Basis<T>,
    generator: &mut Matrix<T>,
) -> Result<(), Error> {
    check_finite(step)?;
    let p = x.columns();
    let Scratch {
        tall: rest,
        squares: [a, ..],
    } = to.scratch.get_mut();
    a.set_product(x.adjoint(), step);
    rest.copy_from(step);
    rest.add_product(-T::Real::ONE, x, &*a);
    a.make_skew_hermitian();
    let qr = &mut to.factors.householder;
    qr.compute(&*rest)?;
    qr.write_q(&mut to.point);
    generator.fill(T::ZERO);
    generator.block_mut(0, 0, p, p).copy_from(&*a);
    generator.block_mut(p, 0, p, p).copy_from(qr.r());
    generator
        .block_mut(0, p, p, p)
        .add_scaled(-T::Real::ONE, qr.r().adjoint());
    Ok(())
}

/// Ends the step at XM + QN, where M and N are the first two scratch squares of `to`.
pub(super) fn join_step<T: Scalar>(x: &Matrix<T>, to: &mut Basis<T>) -> Result<(), Error> {
    let Scratch {
        tall,
        squares: [m, n, _],
    } = to.scratch.get_mut();
    tall.set_product(x, &*m);
    tall.add_product(T::Real::ONE, &to.point, &*n);
    to.settle()
}

impl<T: Scalar> StiefelSite<T> {
    /// Y = [X Q] exp(Ω) [I; 0] exp(−A). It solves the geodesic equation Y″ = −Y(Y′ᴴY′), and both
    /// exponentials are unitary.
    pub(super) fn exp(&mut self, from: &Self, step: &Matrix<T>) -> Result<(), Error> {
        let p = step.columns();
        let Geodesic {
            generator,
            left,
            right,
            directions,
        } = &mut self.geodesic;
        split_step(from.point(), step, &mut self.basis, generator)?;
        if let Some(integrator) = &mut self.chosen.get_mut().integrator {
            integrator.prepare(generator)?;
        }
        if let Some(directions) = directions {
            directions.copy_from(&self.basis.point);
        }
        let [m, n, _] = &mut self.basis.scratch.get_mut().squares;
        m.copy_from(block(generator, p, 0, 0).adjoint());
        right.compute(&*m)?;
        generator
            .block_mut(0, 0, p, p)
            .scale(T::Real::from_f64(2.0));
        left.compute(&*generator)?;
        m.set_product(block(left.matrix(), p, 0, 0), right.matrix());
        n.set_product(block(left.matrix(), p, 1, 0), right.matrix());
        join_step(from.point(), &mut self.basis)
    }

    /// The Q of the exponential step that led here.
    pub(super) fn directions(&self) -> &Matrix<T> {
        self.geodesic.directions.as_ref().expect(NOT_A_STEP)
    }
}
