//! The inverses of the retractions of a group. Each is a function of W = XᴴY.

use tangentia_linalg::{Matrix, Real, Scalar, Schur, vector};

use super::site::{GroupSite, Scratch, check_length};
use super::space::{self, Three};
use crate::Error;
use crate::manifolds::embedded::OUT_OF_REACH;
use crate::manifolds::hermitian::{Symmetry::Skew, shift};
use crate::manifolds::triangles::solve_qf;

/// Writes log(I + T) for the Schur form T of W − I. As W is unitary, T is block diagonal but for
/// rounding, and each block is read as an angle.
fn write_angles<T: Scalar>(t: &Matrix<T>, log: &mut Matrix<T>) {
    let (n, half) = (t.rows(), T::Real::from_f64(0.5));
    log.fill(T::ZERO);
    if T::COMPONENTS == 2 {
        for i in 0..n {
            let angle = t[(i, i)].im().atan2(T::Real::ONE + t[(i, i)].re());
            log[(i, i)] = T::from_parts(T::Real::ZERO, angle);
        }
        return;
    }
    let mut turn = |i: usize, j: usize, angle: T::Real| {
        (log[(j, i)], log[(i, j)]) = (T::from_real(angle), T::from_real(-angle));
    };
    let (mut i, mut unpaired) = (0, None);
    while i < n {
        if i + 1 < n && t[(i + 1, i)] != T::ZERO {
            let sin = (t[(i + 1, i)] - t[(i, i + 1)]).re() * half;
            let cos = T::Real::ONE + (t[(i, i)] + t[(i + 1, i + 1)]).re() * half;
            turn(i, i + 1, sin.atan2(cos));
            i += 1;
        } else if t[(i, i)].re() < -T::Real::ONE {
            // A rotation has an even number of eigenvalues −1, and any two make a half-turn.
            match unpaired.take() {
                Some(first) => turn(first, i, T::Real::PI),
                None => unpaired = Some(i),
            }
        }
        i += 1;
    }
}

impl<T: Scalar> GroupSite<T> {
    /// The rotation vector of W.
    fn log_in_space(&self, y: &Self) -> [T::Real; 3] {
        Three::read(&self.point)
            .transpose_times(Three::read(&y.point))
            .log()
    }

    /// Writes the logarithm of W in the basis of its Schur vectors.
    fn log_in_basis(
        &self,
        y: &Self,
        schur: &mut Schur<T>,
        work: &mut Matrix<T>,
        log: &mut Matrix<T>,
    ) -> Result<(), Error> {
        work.copy_from(&y.point);
        work.add_scaled(-T::Real::ONE, &self.point);
        log.set_product(self.point.adjoint(), &*work);
        schur.compute(&*log)?;
        write_angles(schur.t(), log);
        Ok(())
    }

    pub(super) fn log(&self, y: &Self, omega: &mut Matrix<T>) -> Result<(), Error> {
        if space::applies(&self.point) {
            Three::cross(self.log_in_space(y)).write(omega);
        } else {
            let Scratch {
                squares: [work, ..],
                schur,
                ..
            } = &mut *self.scratch.borrow_mut();
            self.log_in_basis(y, schur, work, omega)?;
            Skew.congruence(schur.q().view(), omega, work);
        }
        Ok(())
    }

    pub(super) fn distance(&self, y: &Self) -> Result<T::Real, Error> {
        if space::applies(&self.point) {
            return Ok(vector::norm(&self.log_in_space(y)) * T::Real::from_f64(2.0).sqrt());
        }
        let Scratch {
            squares: [work, log, _],
            schur,
            ..
        } = &mut *self.scratch.borrow_mut();
        self.log_in_basis(y, schur, work, log)?;
        Ok(log.norm())
    }

    /// Ω = 2I − 4(I + W)⁻¹.
    pub(super) fn invert_cayley(&self, y: &Self, omega: &mut Matrix<T>) -> Result<(), Error> {
        const HALF_TURN: Error = Error::Undefined {
            reason: "the Cayley retraction does not reach a half-turn",
        };
        let lu = &mut self.scratch.borrow_mut().lu;
        omega.set_product(self.point.adjoint(), &y.point);
        shift(omega, 1.0);
        lu.compute(&*omega).map_err(|_| HALF_TURN)?;
        lu.write_inverse(&mut *omega);
        omega.scale(T::Real::from_f64(-4.0));
        check_length(omega.norm()).map_err(|_| HALF_TURN)?;
        omega.make_skew_hermitian();
        Ok(())
    }

    /// Ω = WR − I, for the upper triangular R that makes it skew-Hermitian.
    pub(super) fn invert_qf(&self, y: &Self, omega: &mut Matrix<T>) -> Result<(), Error> {
        let [w, triangles, r] = &mut self.scratch.borrow_mut().squares;
        w.set_product(self.point.adjoint(), &y.point);
        triangles.copy_from(&*w);
        solve_qf(triangles, r).then_some(()).ok_or(OUT_OF_REACH)?;
        omega.set_product(&*w, &*r);
        omega.make_skew_hermitian();
        check_length(omega.norm()).map_err(|_| OUT_OF_REACH)?;
        Ok(())
    }
}
