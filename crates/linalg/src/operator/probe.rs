//! What a few products reveal about an operator.

use super::{LinearOperator, check_square};
use crate::{Error, Matrix, Real, Scalar};

const PROBES: usize = 4;

/// X and AX, for a fixed X whose entries behave as if independent, with mean 0 and variance 1.
fn probe<T: Scalar>(a: &(impl LinearOperator<T> + ?Sized)) -> (Matrix<T>, Matrix<T>) {
    let (rows, columns) = a.shape();
    // A linear congruential sequence, scaled to [−w, w], whose variance is w²/3.
    let width = Real::sqrt(3.0 / T::COMPONENTS as f64);
    let mut state = 1_u64;
    let mut next = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        T::Real::from_f64(width * (state as i64 as f64) / i64::MAX as f64)
    };
    let x = Matrix::from_fn(columns, PROBES, |_, _| T::from_parts(next(), next()));
    let mut y = Matrix::zeros(rows, PROBES);
    a.apply(x.view(), y.view_mut());
    (x, y)
}

/// Uses E‖Ax‖² = ‖A‖² for such a column x.
pub fn norm<T: Scalar>(a: &(impl LinearOperator<T> + ?Sized)) -> T::Real {
    probe(a).1.norm() / T::Real::from_usize(PROBES).sqrt()
}

/// An entry of Xᴴ(A − Aᴴ)X is about ‖A − Aᴴ‖, and one of XᴴAX about ‖A‖.
pub fn check_hermitian<T: Scalar>(
    a: &(impl LinearOperator<T> + ?Sized),
    tolerance: T::Real,
) -> Result<(), Error> {
    check_square(a.shape())?;
    let (x, y) = probe(a);
    let mut defect = x.adjoint() * &y;
    if !defect.is_finite() {
        return Err(Error::NotFinite);
    }
    defect.make_skew_hermitian();
    let rounding = T::Real::from_usize(16 * (x.rows() + 1)).sqrt() * T::Real::EPSILON;
    if defect.norm() <= (tolerance + rounding) * T::Real::from_usize(PROBES) * y.norm() {
        Ok(())
    } else {
        Err(Error::NotHermitian { entry: None })
    }
}
