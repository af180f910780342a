//! The equation MS + SᴴMᴴ = C for an upper triangular S with a real diagonal.
//!
//! With M = XᴴY it inverts the qf retraction from X to Y, and its derivative.

use tangentia_linalg::{Matrix, Real, Scalar, Triangular};

/// Overwrites M with L and U, where M = LU without pivoting, and says whether every pivot has a
/// positive real part. That holds just if qf reaches Y, for then MR is I plus a skew-Hermitian matrix.
pub(super) fn factor_triangles<T: Scalar>(m: &mut Matrix<T>) -> bool {
    let p = m.rows();
    (0..p).all(|k| {
        let pivot = m[(k, k)];
        for i in k + 1..p {
            let multiplier = m[(i, k)] / pivot;
            m[(i, k)] = multiplier;
            for j in k + 1..p {
                let product = multiplier * m[(k, j)];
                m[(i, j)] -= product;
            }
        }
        pivot.re() > T::Real::EPSILON
    })
}

/// Replaces C by the upper triangular S with a real diagonal. T = USL⁻ᴴ is upper triangular, its
/// diagonal has the phases of U's, and T + Tᴴ = L⁻¹CL⁻ᴴ.
pub(super) fn solve_triangular<T: Scalar>(triangles: &Matrix<T>, c: &mut Matrix<T>) {
    let lower = Triangular::lower(triangles).unit_diagonal();
    lower.solve_left(&mut *c);
    lower.adjoint().solve_right(&mut *c);
    for j in 0..c.columns() {
        let pivot = triangles[(j, j)];
        c[(j, j)] = pivot.scale(c[(j, j)].re() / (pivot.re() + pivot.re()));
        c.column_mut(j)[j + 1..].fill(T::ZERO);
    }
    lower.adjoint().multiply_right(&mut *c);
    Triangular::upper(triangles).solve_left(c);
}

/// Writes the S for which YS − X is the step that qf takes from X to Y, and says whether there is
/// one. It spoils M.
pub(super) fn solve_qf<T: Scalar>(m: &mut Matrix<T>, s: &mut Matrix<T>) -> bool {
    let reaches = factor_triangles(m);
    if reaches {
        s.set_identity();
        s.scale(T::Real::from_f64(2.0));
        solve_triangular(m, s);
    }
    reaches
}
