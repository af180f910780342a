//! Small square matrices that are given by their eigenvectors or singular vectors.

use tangentia_linalg::{Matrix, Scalar, vector};

use super::hermitian::weigh;

/// Multiplies column j by `factor(j)`.
pub(crate) fn scale_columns<T: Scalar>(a: &mut Matrix<T>, factor: impl Fn(usize) -> T::Real) {
    (0..a.columns()).for_each(|j| vector::scale(a.column_mut(j), factor(j)));
}

/// result ← U diag(`value`) Vᴴ.
pub(crate) fn compose<T: Scalar>(
    (u, v): (&Matrix<T>, &Matrix<T>),
    value: impl Fn(usize) -> T::Real,
    scratch: &mut Matrix<T>,
    result: &mut Matrix<T>,
) {
    scratch.copy_from(u);
    scale_columns(scratch, value);
    result.set_product(&*scratch, v.adjoint());
}

/// Replaces C by the skew-Hermitian Ω with ΩP + PΩ = C − Cᴴ, where P = V diag(λ) Vᴴ. In the basis
/// V this divides each entry by λᵢ + λⱼ; where that is at most `floor`, the entry is left out.
pub(crate) fn solve_skew<T: Scalar>(
    (v, values): (&Matrix<T>, &[T::Real]),
    floor: T::Real,
    scratch: &mut Matrix<T>,
    c: &mut Matrix<T>,
) {
    scratch.set_product(&*c, v);
    c.set_product(v.adjoint(), &*scratch);
    c.make_skew_hermitian();
    weigh(c, |i, j| {
        let sum = values[i] + values[j];
        if sum > floor {
            T::Real::from_f64(2.0) / sum
        } else {
            T::Real::ZERO
        }
    });
    scratch.set_product(v, &*c);
    c.set_product(&*scratch, v.adjoint());
}
