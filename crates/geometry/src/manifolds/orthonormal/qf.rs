//! Making the columns of a tall matrix orthonormal.

use tangentia_linalg::{Cholesky, Matrix, Qr, Real, Scalar, Triangular, vector};

use crate::Error;
use crate::entries::is_safe_square;

/// The largest bound on κ(A)² for which the Gram matrix is used. Q then departs from orthonormality
/// by κ(A)² times the rounding error of that matrix, so that at most four bits are at stake.
const LARGEST_GRAM_CONDITION: f64 = 16.0;

/// The failure of a step in which rounding errors have drowned the point.
pub(super) const TOO_LONG: Error = Error::Undefined {
    reason: "the step is too long to be taken accurately; take a shorter one",
};

/// The factorisation A = QR in which R has a positive diagonal.
#[derive(Clone, Debug)]
pub(super) struct Orthonormalizer<T> {
    /// R.
    pub(super) triangle: Matrix<T>,
    /// The F with Q = AF, which is R⁻¹ until a retraction rotates Q.
    pub(super) inverse: Matrix<T>,
    /// Free for other use between factorisations.
    pub(super) householder: Qr<T>,
    cholesky: Cholesky<T>,
}

impl<T: Scalar> Orthonormalizer<T> {
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        Self {
            triangle: Matrix::identity(columns, columns),
            inverse: Matrix::identity(columns, columns),
            householder: Qr::with_shape(rows, columns),
            cholesky: Cholesky::with_size(columns),
        }
    }

    /// Writes Q. For A = X + η the Gram matrix is I + ηᴴη, so all but long steps take the fast way.
    pub(super) fn compute(&mut self, a: &Matrix<T>, q: &mut Matrix<T>) -> Result<(), Error> {
        if self.factor_gram(a) {
            q.set_product(a, &self.inverse);
            return Ok(());
        }
        self.householder.compute(a).map_err(|_| Error::NotFinite)?;
        self.triangle.copy_from(self.householder.r());
        let rounding = T::Real::from_f64(8.0) * T::Real::EPSILON;
        let r = &self.triangle;
        let full_rank =
            (0..r.columns()).all(|j| r[(j, j)].re() > rounding * vector::norm(r.column(j)));
        self.invert();
        if !(full_rank && self.inverse.is_finite()) {
            return Err(TOO_LONG);
        }
        self.householder.write_q(q);
        Ok(())
    }

    /// Takes R from the Cholesky factor of G = AᴴA, and says whether that is accurate:
    /// κ(A)² = ‖G‖₂ ‖R⁻¹‖₂² ≤ ‖G‖₁ ‖R⁻¹‖₁ ‖R⁻¹‖∞.
    fn factor_gram(&mut self, a: &Matrix<T>) -> bool {
        self.triangle.set_gram(a);
        let largest = column_norm(&self.triangle);
        if !is_safe_square(largest) || self.cholesky.compute(&self.triangle).is_err() {
            return false;
        }
        self.triangle.copy_from(self.cholesky.factor().adjoint());
        self.invert();
        let condition = largest * column_norm(&self.inverse) * row_norm(&self.inverse);
        condition <= T::Real::from_f64(LARGEST_GRAM_CONDITION)
    }

    fn invert(&mut self) {
        self.inverse.set_identity();
        Triangular::upper(&self.triangle).solve_right(&mut self.inverse);
    }
}

/// A bound on the modulus that needs no square root.
fn size<T: Scalar>(entry: &T) -> T::Real {
    entry.re().abs() + entry.im().abs()
}

/// The largest of these sums, or NaN if one is.
fn largest<R: Real>(sums: impl Iterator<Item = R>) -> R {
    sums.fold(R::ZERO, |most, sum| {
        if sum > most || !sum.is_finite() {
            sum
        } else {
            most
        }
    })
}

fn column_norm<T: Scalar>(a: &Matrix<T>) -> T::Real {
    largest(
        a.as_slice()
            .chunks_exact(a.rows())
            .map(|column| column.iter().map(size).sum()),
    )
}

/// For an upper triangular matrix.
fn row_norm<T: Scalar>(a: &Matrix<T>) -> T::Real {
    let n = a.rows();
    largest((0..n).map(|i| {
        a.as_slice()[i * (n + 1)..]
            .iter()
            .step_by(n)
            .map(size)
            .sum()
    }))
}
