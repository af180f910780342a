//! A point of a group, the retractions that lead to it, and their derivatives.

use alloc::boxed::Box;
use core::cell::RefCell;

use tangentia_linalg::{Exponential, Lu, Matrix, Qr, Real, Scalar, Schur, Triangular};

use super::space::{self, Three};
use crate::manifolds::hermitian::{Symmetry::Skew, shift};
use crate::{Error, Site};

/// The most by which rounding a step may change its angles, in radians.
const LARGEST_ANGLE_ERROR: f64 = 1e-3;

/// Newton–Schulz squares the defect, which starts near [`LARGEST_ANGLE_ERROR`] at worst.
const MOST_CORRECTIONS: usize = 8;

/// A point of [`Rotations`](crate::Rotations) or [`Unitary`](crate::Unitary), with the factors of the
/// last step.
#[derive(Clone, Debug)]
pub struct GroupSite<T: Scalar> {
    pub(super) point: Matrix<T>,
    /// exp(Ω/2), (I − Ω/2)⁻¹ or the R of X(I + Ω), as the retraction was.
    factor: Matrix<T>,
    /// Boxed, so that an array of sites stays compact.
    pub(super) scratch: Box<RefCell<Scratch<T>>>,
}

#[derive(Clone, Debug)]
pub(super) struct Scratch<T: Scalar> {
    pub squares: [Matrix<T>; 3],
    exponential: Exponential<T>,
    qr: Qr<T>,
    pub lu: Lu<T>,
    pub schur: Schur<T>,
}

/// Refuses a length that is not finite, or whose rounding error is a sizeable angle.
#[inline]
pub(super) fn check_length<R: Real>(length: R) -> Result<R, Error> {
    if length * R::EPSILON <= R::from_f64(LARGEST_ANGLE_ERROR) {
        Ok(length)
    } else if length.is_finite() {
        Err(Error::Undefined {
            reason: "the step is so long that its angles are lost in rounding",
        })
    } else {
        Err(Error::NotFinite)
    }
}

/// Makes a nearly unitary matrix unitary to rounding, by X ← X − X(XᴴX − I)/2. Higham (2008).
fn restore<T: Scalar>(x: &mut Matrix<T>, excess: &mut Matrix<T>, correction: &mut Matrix<T>) {
    for _ in 0..MOST_CORRECTIONS {
        excess.set_gram(&*x);
        shift(excess, -1.0);
        correction.set_product(&*x, &*excess);
        x.add_scaled(T::Real::from_f64(-0.5), &*correction);
        if excess.dot(&*excess) <= T::Real::EPSILON {
            break;
        }
    }
}

impl<T: Scalar> GroupSite<T> {
    pub(super) fn new(point: Matrix<T>) -> Self {
        let n = point.rows();
        Self {
            point,
            factor: Matrix::identity(n, n),
            scratch: Box::new(RefCell::new(Scratch {
                squares: [(); 3].map(|()| Matrix::zeros(n, n)),
                exponential: Exponential::with_size(n),
                qr: Qr::with_shape(n, n),
                lu: Lu::with_size(n),
                schur: Schur::with_size(n),
            })),
        }
    }

    /// The skew part of XᴴG.
    pub(super) fn gradient(&self, g: &Matrix<T>, omega: &mut Matrix<T>) {
        assert_eq!(
            g.shape(),
            self.point.shape(),
            "the gradient has the wrong shape"
        );
        if space::applies(&self.point) {
            let relative = Three::read(&self.point).transpose_times(Three::read(g));
            Three::cross(relative.axis()).write(omega);
        } else {
            omega.set_product(self.point.adjoint(), g);
            omega.make_skew_hermitian();
        }
    }

    /// A geodesic has the acceleration XΩ², which adds −skew(Ω sym(XᴴG)) to the converted product.
    pub(super) fn hessian(
        &self,
        g: &Matrix<T>,
        product: &Matrix<T>,
        omega: &Matrix<T>,
        out: &mut Matrix<T>,
    ) {
        let normal = &mut self.scratch.borrow_mut().squares[0];
        normal.set_product(self.point.adjoint(), g);
        normal.make_hermitian();
        out.set_product(self.point.adjoint(), product);
        out.add_product(-T::Real::ONE, omega, &*normal);
        out.make_skew_hermitian();
    }

    #[inline]
    fn arrive_in_space(&mut self, from: &Self, (turn, factor): (Three<T::Real>, Three<T::Real>)) {
        Three::read(&from.point).turned(turn).write(&mut self.point);
        factor.write(&mut self.factor);
    }

    pub(super) fn arrive_by_exponential(
        &mut self,
        from: &Self,
        omega: &Matrix<T>,
    ) -> Result<(), Error> {
        let length = check_length(omega.norm())?;
        if space::applies(omega) {
            self.arrive_in_space(from, Three::exponential(Three::read(omega).axis()));
            return Ok(());
        }
        let Scratch {
            squares: [a, b, _],
            exponential,
            ..
        } = (*self.scratch).get_mut();
        a.copy_from(omega);
        a.scale(T::Real::from_f64(0.5));
        exponential.compute(&*a)?;
        self.factor.copy_from(exponential.matrix());
        // Scaling and squaring loses orthogonality in proportion to the length.
        if length > T::Real::ONE {
            restore(&mut self.factor, a, b);
        }
        a.set_product(&from.point, &self.factor);
        self.point.set_product(&*a, &self.factor);
        restore(&mut self.point, a, b);
        Ok(())
    }

    /// With B = (I − Ω/2)⁻¹, the Cayley transform is 2B − I.
    pub(super) fn arrive_by_cayley(&mut self, from: &Self, omega: &Matrix<T>) -> Result<(), Error> {
        check_length(omega.norm())?;
        if space::applies(omega) {
            self.arrive_in_space(from, Three::cayley(Three::read(omega).axis()));
            return Ok(());
        }
        let Scratch {
            squares: [a, b, _],
            lu,
            ..
        } = (*self.scratch).get_mut();
        a.set_identity();
        a.add_scaled(T::Real::from_f64(-0.5), omega);
        lu.compute(&*a)?;
        lu.write_inverse(&mut self.factor);
        a.copy_from(&self.factor);
        a.scale(T::Real::from_f64(2.0));
        shift(a, -1.0);
        self.point.set_product(&from.point, &*a);
        restore(&mut self.point, a, b);
        Ok(())
    }

    /// det(I + Ω) is positive for a real Ω, so a rotation stays one.
    pub(super) fn arrive_by_qf(&mut self, from: &Self, omega: &Matrix<T>) -> Result<(), Error> {
        check_length(omega.norm())?;
        let Scratch {
            squares: [a, ..],
            qr,
            ..
        } = (*self.scratch).get_mut();
        a.copy_from(&from.point);
        a.add_product(T::Real::ONE, &from.point, omega);
        qr.compute(&*a)?;
        qr.write_q(&mut self.point);
        self.factor.copy_from(qr.r());
        Ok(())
    }

    /// Replaces ξ by FᴴξF, or by FξFᴴ if `back`, for the kept factor F. The former is parallel
    /// transport after the exponential, and the derivative after the Cayley transform.
    pub(super) fn conjugate(&self, back: bool, xi: &mut Matrix<T>) {
        let f = if back {
            self.factor.view()
        } else {
            self.factor.adjoint()
        };
        Skew.congruence(f, xi, &mut self.scratch.borrow_mut().squares[0]);
    }

    /// φ(Ω)ξ = ∫₀¹ exp(−tΩ) ξ exp(tΩ) dt. For A = Ω/2ˢ this is the series Σ (−ad A)ᵏ ξ/(k + 1)!, and
    /// φ(2A)ξ is the mean of φ(A)ξ and its conjugate by exp A.
    pub(super) fn differentiate_exponential(&self, omega: &Matrix<T>, xi: &mut Matrix<T>) {
        let Scratch {
            squares: [a, term, work],
            exponential,
            ..
        } = &mut *self.scratch.borrow_mut();
        let (half, length) = (T::Real::from_f64(0.5), omega.norm());
        let (mut scale, mut halvings) = (T::Real::ONE, 0);
        while length * scale > half && scale > T::Real::EPSILON {
            (scale, halvings) = (scale * half, halvings + 1);
        }
        a.copy_from(omega);
        a.scale(scale);
        term.copy_from(&*xi);
        let mut bound = T::Real::ONE;
        // ‖ad A‖ ≤ 1, and 1/19! is below ε.
        for k in 2..20 {
            let weight = T::Real::from_f64(2.0) / T::Real::from_usize(k);
            work.set_product(&*a, &*term);
            work.make_skew_hermitian();
            work.scale(-weight);
            core::mem::swap(term, work);
            xi.add_scaled(T::Real::ONE, &*term);
            bound *= weight * length * scale;
            if bound <= T::Real::EPSILON {
                break;
            }
        }
        if halvings > 0 && exponential.compute(&*a).is_ok() {
            a.copy_from(exponential.matrix());
            for _ in 0..halvings {
                term.copy_from(&*xi);
                Skew.congruence(a.adjoint(), term, work);
                xi.add_scaled(T::Real::ONE, &*term);
                xi.scale(half);
                work.set_product(&*a, &*a);
                core::mem::swap(a, work);
            }
        }
    }

    /// The skew-Hermitian matrix with the lower triangle of X₊ᴴXξR⁻¹. Absil, Mahony and Sepulchre
    /// (2008).
    pub(super) fn differentiate_qf(&self, from: &Self, xi: &mut Matrix<T>) {
        let moved = &mut self.scratch.borrow_mut().squares[0];
        moved.set_product(&from.point, &*xi);
        xi.set_product(self.point.adjoint(), &*moved);
        Triangular::upper(self.factor.view()).solve_right(&mut *xi);
        for j in 0..xi.columns() {
            xi[(j, j)] = T::from_parts(T::Real::ZERO, xi[(j, j)].im());
            (0..j).for_each(|i| xi[(i, j)] = -xi[(j, i)].conj());
        }
    }
}

impl<T: Scalar> Site for GroupSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.point
    }
}
