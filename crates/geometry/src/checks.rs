//! The checks of sizes and of matrices that all manifolds share.

use tangentia_linalg::{Complex, Matrix, Scalar};

use crate::Error;

/// Refuses an empty matrix, and one too large to address in the widest scalar type.
pub(crate) fn check_size(rows: usize, columns: usize) -> Result<(), Error> {
    let bytes = rows
        .checked_mul(columns)
        .and_then(|entries| entries.checked_mul(size_of::<Complex<f64>>()));
    let requirement = match bytes {
        Some(0) => "every size must be at least 1",
        Some(bytes) if isize::try_from(bytes).is_ok() => return Ok(()),
        _ => "a point must fit in the address space",
    };
    Err(Error::InvalidSize { requirement })
}

/// Refuses a matrix of another shape, or with an entry that is not finite.
pub(crate) fn check_matrix<T: Scalar>(
    matrix: &Matrix<T>,
    expected: (usize, usize),
) -> Result<(), Error> {
    let found = matrix.shape();
    if found != expected {
        return Err(Error::WrongShape { expected, found });
    }
    check_finite(matrix)
}

/// Refuses a matrix with an entry that is not finite.
pub(crate) fn check_finite<T: Scalar>(matrix: &Matrix<T>) -> Result<(), Error> {
    matrix.is_finite().then_some(()).ok_or(Error::NotFinite)
}
