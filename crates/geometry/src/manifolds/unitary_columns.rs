//! Matrices with orthonormal columns, as points or as parts of points.

use tangentia_linalg::{Matrix, Qr, Real, Scalar, Svd};

use super::hermitian::shift;
use crate::entries;
use crate::{Error, RandomSource, gaussian_matrix};

/// ‖XᴴX − I‖/√p, which is infinite if it overflows.
pub(super) fn defect<T: Scalar>(x: &Matrix<T>) -> T::Real {
    let mut excess = x.adjoint() * x;
    shift(&mut excess, -1.0);
    (excess.norm() / T::Real::from_usize(x.columns()).sqrt()).min(T::Real::INFINITY)
}

/// The polar factor: QUVᴴ, where A = QR and R = UΣVᴴ.
pub(super) fn nearest<T: Scalar>(a: &Matrix<T>) -> Result<Matrix<T>, Error> {
    let mut a = a.clone();
    entries::scale_to_unit_range(a.as_mut_slice());
    let qr = Qr::new(&a)?;
    let svd = Svd::new(qr.r())?;
    let values = svd.values();
    if values[values.len() - 1] <= T::Real::from_f64(4.0) * T::Real::EPSILON * values[0] {
        return Err(Error::Undefined {
            reason: "the columns are linearly dependent, so no orthonormal ones are nearest",
        });
    }
    Ok(qr.q() * (svd.u() * svd.v().adjoint()))
}

/// Uniformly distributed: the Q factor of a normal matrix.
pub(super) fn random<T: Scalar>(
    rows: usize,
    columns: usize,
    source: &mut dyn RandomSource,
) -> Matrix<T> {
    // Only a source whose `gaussian` is not finite can make the factorisation fail.
    Qr::new(&gaussian_matrix(rows, columns, source))
        .map_or_else(|_| Matrix::identity(rows, columns), |qr| qr.q())
}
