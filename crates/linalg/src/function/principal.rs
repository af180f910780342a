//! What the principal logarithm and square root share: a Schur form, and its diagonal blocks.

use crate::schur::blocks;
use crate::{Matrix, Real, Scalar, Schur};

/// Copies the Schur factor into `t`, and says whether the principal branch covers its nonzero
/// eigenvalues.
///
/// An eigenvalue within rounding of the negative real axis counts as on it. A real matrix then
/// has no real principal value; in a complex one, the eigenvalue is given the argument π.
pub fn load<T: Scalar>(t: &mut Matrix<T>, schur: &Schur<T>) -> bool {
    t.clone_from(schur.t());
    let rounding = T::Real::from_usize(4 * t.rows()) * T::Real::EPSILON;
    for (i, value) in schur.values().iter().enumerate() {
        if value.re < T::Real::ZERO && value.im.abs() <= -rounding * value.re {
            if T::COMPONENTS == 1 {
                return false;
            }
            t[(i, i)] = T::from_real(value.re);
        }
    }
    true
}

/// A function of a complex number, from and to its real and imaginary parts.
type OnParts<R> = fn(R, R) -> (R, R);

/// Writes f of each diagonal block of the Schur factor `t` into the same block of `result`.
pub fn map_blocks<T: Scalar>(result: &mut Matrix<T>, t: &Matrix<T>, f: OnParts<T::Real>) {
    for (i, size) in blocks(t.view()) {
        let a = t[(i, i)];
        if size == 1 {
            let (re, im) = f(a.re(), a.im());
            result[(i, i)] = T::from_parts(re, im);
        } else {
            // The block is aI + μJ with J² = −I, so it behaves as the number a + iμ.
            let (b, c) = (t[(i, i + 1)].re(), t[(i + 1, i)].re());
            let mu = b.abs().sqrt() * c.abs().sqrt();
            let (re, im) = f(a.re(), mu);
            result[(i, i)] = T::from_real(re);
            result[(i + 1, i + 1)] = T::from_real(re);
            result[(i, i + 1)] = T::from_real(b / mu * im);
            result[(i + 1, i)] = T::from_real(c / mu * im);
        }
    }
}

/// F ← QFQᴴ.
pub fn transform_back<T: Scalar>(f: &mut Matrix<T>, q: &Matrix<T>, work: &mut Matrix<T>) {
    work.resize(f.rows(), f.rows());
    work.set_product(q, &*f);
    f.set_product(&*work, q.adjoint());
}
