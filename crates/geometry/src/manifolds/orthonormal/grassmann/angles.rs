//! The maps that come from the principal angles Θ between two subspaces: XᴴY = U cos Θ Vᴴ.

use core::cell::Ref;

use tangentia_linalg::{Matrix, Real, Scalar, Svd, vector};

use super::super::basis::Scratch;
use super::site::GrassmannSite;
use super::square::{compose, scale_columns};
use crate::manifolds::embedded::{Kind, OUT_OF_REACH, SINGULAR_TRANSPORT, TangentSpace};
use crate::{Error, Site};

/// Whether the largest angle is π/2, to rounding.
fn has_right_angle<T: Scalar>(svd: &Svd<T>) -> bool {
    let rounding = T::Real::from_f64(4.0) * T::Real::EPSILON;
    svd.values().iter().any(|&cos| cos <= rounding)
}

impl<T: Scalar> GrassmannSite<T> {
    /// Decomposes XᴴY, and writes (Y − XXᴴY)V to the tall scratch matrix. The lengths of its columns
    /// are sin Θ, from which a small angle is accurate where its cosine is 1.
    fn sines(&self, to: &Self, svd: &mut Svd<T>, scratch: &mut Scratch<T>) -> Result<(), Error> {
        let Scratch {
            tall,
            squares: [m, ..],
        } = scratch;
        m.set_product(self.point().adjoint(), to.point());
        svd.compute(&*m)?;
        tall.set_product(to.point(), svd.v());
        m.set_product(self.point().adjoint(), &*tall);
        tall.add_product(-T::Real::ONE, self.point(), &*m);
        Ok(())
    }

    pub(super) fn distance(&self, to: &Self) -> Result<T::Real, Error> {
        let (svd, scratch) = (
            &mut *self.svd.borrow_mut(),
            &mut *self.basis.scratch.borrow_mut(),
        );
        self.sines(to, svd, scratch)?;
        let cosines = svd.values().iter().enumerate();
        let angles = cosines.map(|(j, &cos)| vector::norm(scratch.tall.column(j)).atan2(cos));
        Ok(angles.fold(T::Real::ZERO, Real::hypot))
    }

    /// η = (Y − XXᴴY)V (f(Θ)/sin Θ) Uᴴ, where f(Θ) is Θ for the exponential, and tan Θ otherwise.
    pub(super) fn inverse_retract(
        &self,
        kind: Kind,
        to: &Self,
        step: &mut Matrix<T>,
    ) -> Result<(), Error> {
        {
            let (svd, scratch) = (
                &mut *self.svd.borrow_mut(),
                &mut *self.basis.scratch.borrow_mut(),
            );
            self.sines(to, svd, scratch)?;
            if kind != Kind::Exponential && has_right_angle(svd) {
                return Err(OUT_OF_REACH);
            }
            for (j, &cos) in svd.values().iter().enumerate() {
                let column = scratch.tall.column_mut(j);
                let sin = vector::norm(column);
                let by_angle = kind == Kind::Exponential && sin > T::Real::EPSILON;
                vector::scale(
                    column,
                    if by_angle {
                        sin.atan2(cos) / sin
                    } else {
                        T::Real::ONE / cos
                    },
                );
            }
            step.set_product(&scratch.tall, svd.u().adjoint());
        }
        self.project(step);
        Ok(())
    }

    /// The decomposition for the step that led here.
    fn overlap(&self, from: &Self) -> Option<Ref<'_, Svd<T>>> {
        let overlap = self.overlap.get(|(svd, computed)| {
            let [m, ..] = &mut self.basis.scratch.borrow_mut().squares;
            m.set_product(from.point().adjoint(), self.point());
            *computed = svd.compute(&*m).is_ok();
        });
        Ref::filter_map(overlap, |(svd, computed)| computed.then_some(svd)).ok()
    }

    /// Parallel transport along the shortest geodesic, ξ ← (ξ − (XU + YV)(I + cos Θ)⁻¹VᴴYᴴξ)UVᴴ.
    /// Backwards, X and U change places with Y and V.
    pub(super) fn rotate(&self, from: &Self, forwards: bool, vector: &mut Matrix<T>) {
        let Some(svd) = self.overlap(from) else {
            return vector.fill(T::from_real(T::Real::NAN));
        };
        let ends = [(from.point(), svd.u()), (self.point(), svd.v())];
        let [(_, u), (y, v)] = if forwards { ends } else { [ends[1], ends[0]] };
        let Scratch {
            tall,
            squares: [a, c, _],
        } = &mut *self.basis.scratch.borrow_mut();
        // The adjoint of (I + cos Θ)⁻¹VᴴYᴴξ.
        a.set_product(vector.adjoint(), y);
        c.set_product(&*a, v);
        scale_columns(c, |j| T::Real::ONE / (T::Real::ONE + svd.values()[j]));
        tall.copy_from(&*vector);
        for (point, vectors) in ends {
            a.set_product(vectors, c.adjoint());
            tall.add_product(-T::Real::ONE, point, &*a);
        }
        a.set_product(u, v.adjoint());
        vector.set_product(&*tall, &*a);
    }

    /// ζ ← ζ − Y(XᴴY)⁻¹Xᴴζ.
    pub(super) fn invert_projection(
        &self,
        from: &Self,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        let svd = self.overlap(from).filter(|svd| !has_right_angle(svd));
        let svd = svd.ok_or(SINGULAR_TRANSPORT)?;
        let [inverse, a, b] = &mut self.basis.scratch.borrow_mut().squares;
        compose(
            (svd.v(), svd.u()),
            |j| T::Real::ONE / svd.values()[j],
            a,
            inverse,
        );
        a.set_product(from.point().adjoint(), &*vector);
        b.set_product(&*inverse, &*a);
        vector.add_product(-T::Real::ONE, self.point(), &*b);
        Ok(())
    }
}
