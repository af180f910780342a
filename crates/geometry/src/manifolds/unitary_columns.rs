//! Matrices with orthonormal columns, as parts of other points.

use tangentia_linalg::{Matrix, Qr, Real, Scalar};

use super::hermitian::shift;
use crate::{RandomSource, gaussian_matrix};

/// ‖XᴴX − I‖/√p, which is infinite if it overflows.
pub(super) fn defect<T: Scalar>(x: &Matrix<T>) -> T::Real {
    let mut excess = x.adjoint() * x;
    shift(&mut excess, -1.0);
    (excess.norm() / T::Real::from_usize(x.columns()).sqrt()).min(T::Real::INFINITY)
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
