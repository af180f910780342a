//! The standard form of a 2×2 diagonal block [a, b; c, d] of a real Schur factor.

use crate::givens::Givens;
use crate::{Matrix, Real, Scalar, scaling};

/// Makes the block at row `i` triangular if its eigenvalues are real, and equalises its diagonal
/// if not. Golub and Van Loan (2013), section 7.4.
pub fn standardize<T: Scalar>(t: &mut Matrix<T>, q: &mut Matrix<T>, i: usize) {
    let (zero, half) = (T::Real::ZERO, T::Real::from_f64(0.5));
    let [p, b, c] = shape(t, i);
    let discriminant = p * p + b * c;
    if discriminant >= zero {
        // (z, c) is an eigenvector, and z is free of cancellation.
        rotate(t, q, i, p + discriminant.sqrt().copysign(p), c);
        t[(i + 1, i)] = T::ZERO;
        return;
    }
    if p != zero {
        // The angle has tan 2θ = −p/m, so tan θ = −p/(m ± √(m² + p²)).
        let m = (b + c) * half;
        rotate(t, q, i, m + m.hypot(p).copysign(m), -p);
    }
    let mean = t[(i, i)].scale(half) + t[(i + 1, i + 1)].scale(half);
    (t[(i, i)], t[(i + 1, i + 1)]) = (mean, mean);
    repair(t, q, i);
}

/// Splits a block with an equal diagonal if rounding has left it without bc < 0.
pub fn repair<T: Scalar>(t: &mut Matrix<T>, q: &mut Matrix<T>, i: usize) {
    let (zero, b, c) = (T::Real::ZERO, t[(i, i + 1)].re(), t[(i + 1, i)].re());
    if c != zero && (b == zero || (b < zero) == (c < zero)) {
        rotate(t, q, i, b.abs().sqrt(), c.abs().sqrt());
        t[(i + 1, i)] = T::ZERO;
    }
}

/// (a − d)/2, b and c, divided by the largest of them. The block must not be triangular.
fn shape<T: Scalar>(t: &Matrix<T>, i: usize) -> [T::Real; 3] {
    let p = (t[(i, i)] - t[(i + 1, i + 1)]).re() * T::Real::from_f64(0.5);
    let entries = [p, t[(i, i + 1)].re(), t[(i + 1, i)].re()];
    let largest = scaling::largest(&entries);
    entries.map(|x| x / largest)
}

/// The similarity whose first column lies along (x, y).
fn rotate<T: Scalar>(t: &mut Matrix<T>, q: &mut Matrix<T>, i: usize, x: T::Real, y: T::Real) {
    let n = t.rows();
    let rotation = Givens::new(T::from_real(x), T::from_real(y)).0;
    rotation.rotate_rows(t.block_mut(0, i, n, n - i), i, i + 1);
    rotation.rotate_columns(t.block_mut(0, 0, i + 2, n), i, i + 1);
    rotation.rotate_columns(q.view_mut(), i, i + 1);
}
