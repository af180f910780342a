//! The inverses that come from the equation MS + SᴴMᴴ = C, where M = XᴴY.
//!
//! Each seeks a tangent vector at X of the form Z + YS, which asks for C = −2 sym(XᴴZ).
//!
//! | Inverse of | Z | S |
//! |---|---|---|
//! | Projection | ζ | Hermitian |
//! | The polar retraction | −X | Hermitian positive definite |
//! | Differentiated qf | ζR | Upper triangular with a real diagonal |
//! | The qf retraction | −X | Upper triangular with a positive diagonal |
//!
//! The first is in Qi, Gallivan and Absil (2010), section 4.3.

use tangentia_linalg::{Lyapunov, Matrix, Real, Scalar};

use super::super::basis::Scratch;
use super::site::StiefelSite;
use crate::checks::check_finite;
use crate::manifolds::embedded::{
    Kind, NOT_A_STEP, OUT_OF_REACH, SINGULAR_TRANSPORT, TangentSpace,
};
use crate::manifolds::triangles::{factor_triangles, solve_qf, solve_triangular};
use crate::{Error, Site};

/// M, factored for the inverse of one transport.
#[derive(Clone, Debug, Default)]
pub(super) struct Overlap<T: Scalar> {
    /// For a Hermitian S.
    pub(super) lyapunov: Option<Lyapunov<T>>,
    /// For a triangular S.
    pub(super) triangles: Option<Matrix<T>>,
    solvable: bool,
}

impl<T: Scalar> StiefelSite<T> {
    /// Inverts projection or differentiated qf along the step that led here.
    pub(super) fn add_normal_part(
        &self,
        transport: Kind,
        from: &Self,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        let (x, hermitian) = (from.point(), transport == Kind::Projection);
        {
            let Scratch {
                tall,
                squares: [c, ..],
            } = &mut *self.basis.scratch.borrow_mut();
            let overlap = &mut *self.overlap.get_mut(|overlap| {
                overlap.solvable = if hermitian {
                    c.set_product(x.adjoint(), self.point());
                    overlap
                        .lyapunov
                        .as_mut()
                        .expect(NOT_A_STEP)
                        .compute(&*c)
                        .is_ok()
                } else {
                    let triangles = overlap.triangles.as_mut().expect(NOT_A_STEP);
                    triangles.set_product(x.adjoint(), self.point());
                    factor_triangles(triangles)
                };
            });
            if !overlap.solvable {
                return Err(SINGULAR_TRANSPORT);
            }
            if !hermitian {
                tall.copy_from(&*vector);
                vector.set_product(&*tall, &self.basis.factors.triangle);
            }
            c.set_product(x.adjoint(), &*vector);
            c.make_hermitian();
            if hermitian {
                let lyapunov = overlap.lyapunov.as_mut().expect(NOT_A_STEP);
                solve_hermitian(lyapunov, c, vector.norm()).ok_or(SINGULAR_TRANSPORT)?;
            } else {
                solve_triangular(overlap.triangles.as_ref().expect(NOT_A_STEP), c);
            }
            vector.add_product(T::Real::from_f64(-2.0), self.point(), &*c);
        }
        from.project(vector);
        Ok(())
    }

    #[inline]
    pub(super) fn inverse_retract(
        &self,
        kind: Kind,
        to: &Self,
        step: &mut Matrix<T>,
    ) -> Result<(), Error> {
        match kind {
            Kind::Cayley => self.invert_cayley(to, step)?,
            _ => self.invert_sum(kind, to, step)?,
        }
        self.project(step);
        check_finite(step)
    }

    /// Inverts qf or the polar retraction.
    fn invert_sum(&self, kind: Kind, to: &Self, step: &mut Matrix<T>) -> Result<(), Error> {
        let [m, s, _] = &mut self.basis.scratch.borrow_mut().squares;
        m.set_product(self.point().adjoint(), to.point());
        if kind == Kind::Polar {
            s.set_identity();
            s.scale(T::Real::from_f64(2.0));
            let chosen = &mut *self.chosen.borrow_mut();
            let (_, lyapunov) = chosen.polar(m.rows());
            lyapunov.compute(&*m).map_err(|_| OUT_OF_REACH)?;
            solve_hermitian(lyapunov, s, T::Real::ONE).ok_or(OUT_OF_REACH)?;
            // A Hermitian matrix is positive definite just if its pivots are positive.
            m.copy_from(&*s);
            factor_triangles(m).then_some(()).ok_or(OUT_OF_REACH)?;
        } else {
            solve_qf(m, s).then_some(()).ok_or(OUT_OF_REACH)?;
        }
        step.set_product(to.point(), &*s);
        step.add_scaled(-T::Real::ONE, self.point());
        Ok(())
    }
}

/// Replaces C by the Hermitian S, unless that exceeds `scale`/ε. The entries of M have errors of ε
/// however small they are, so such a solution has no right digit.
fn solve_hermitian<T: Scalar>(
    lyapunov: &mut Lyapunov<T>,
    c: &mut Matrix<T>,
    scale: T::Real,
) -> Option<()> {
    lyapunov.solve_in_place(&mut *c).ok()?;
    c.make_hermitian();
    (T::Real::from_f64(8.0) * T::Real::EPSILON * c.norm() <= scale).then_some(())
}
