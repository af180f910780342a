//! Each factorisation reconstructs its input from factors of the promised form.

use tangentia_linalg::{
    Cholesky, Error, HermitianEigen, HermitianEigenBatch, Hessenberg, Lu, Matrix,
    PolarDecomposition, Qr, Real, Scalar, Schur, Svd,
};

use super::inputs::Case;
use super::{Outcome, is_zero_below, orthogonality, ratio, require, residual, worst};

/// U diag(values) Vᴴ, from the leading columns of U and V.
fn compose<T: Scalar>(u: &Matrix<T>, values: &[T::Real], v: &Matrix<T>) -> Matrix<T> {
    let k = values.len();
    let scaled = Matrix::from_fn(u.rows(), k, |i, j| u[(i, j)].scale(values[j]));
    &scaled * v.block(0, 0, v.rows(), k).adjoint()
}

/// The distance between two lists of values, relative to n·ε·‖A‖.
fn disagreement<T: Scalar>(x: &[T::Real], y: &[T::Real], a: &Matrix<T>) -> f64 {
    let gaps = Matrix::from_fn(x.len(), 1, |i, _| x[i] - y[i]);
    ratio(gaps.norm(), a.norm(), a.rows().max(a.columns()))
}

pub fn qr<T: Scalar>(case: &mut Case) -> Outcome {
    let a: Matrix<T> = case.rectangular();
    let qr = Qr::new(&a)?;
    let (q, r, full) = (qr.q(), qr.r().to_matrix(), qr.full_q());
    require(is_zero_below(&r, 0), "R is triangular")?;
    let nonnegative = |i| r[(i, i)] == T::from_real(r[(i, i)].re().abs());
    require(
        (0..r.rows()).all(nonnegative),
        "R's diagonal is nonnegative",
    )?;
    let (mut forward, mut back) = (a.clone(), a.clone());
    qr.apply_q(&mut forward);
    qr.apply_q_adjoint(&mut back);
    worst(&[
        residual(&(&q * &r), &a),
        orthogonality(&q),
        orthogonality(&full),
        residual(&(full.adjoint() * &forward), &a),
        residual(&(&full * &back), &a),
    ])
}

pub fn lu<T: Scalar>(case: &mut Case) -> Outcome {
    let a: Matrix<T> = case.square();
    let n = a.rows();
    let mut lu = Lu::with_size(n);
    match lu.compute(&a) {
        Ok(()) | Err(Error::Singular { .. }) => {}
        Err(error) => return Err(error.into()),
    }
    let (l, rows) = (lu.l(), lu.permutation());
    // Pivots are chosen by their larger part, which is within √2 of the modulus.
    let bound = Real::sqrt(T::COMPONENTS as f64) + 1e-6;
    let bounded = l.as_slice().iter().all(|x| x.abs().to_f64() <= bound);
    require(bounded, "pivoting bounds L")?;
    let permuted = Matrix::from_fn(n, n, |i, j| a[(rows[i], j)]);
    Ok(residual(&(&l * &lu.u()), &permuted))
}

pub fn cholesky<T: Scalar>(case: &mut Case) -> Outcome {
    let n = case.rows;
    let root: Matrix<T> = case.unscaled(n, n, true);
    let mut a = &root * root.adjoint();
    a.make_hermitian();
    // Barely enough to keep a singular matrix definite in spite of rounding.
    let lift = T::Real::ONE + T::Real::from_usize(16 * n) * T::Real::EPSILON;
    for i in 0..n {
        a[(i, i)] = if a[(i, i)] == T::ZERO {
            T::ONE
        } else {
            a[(i, i)].scale(lift)
        };
    }
    let a = case.scaled(a);
    let cholesky = Cholesky::new(&a)?;
    let l = cholesky.factor();
    require(
        is_zero_below(&l.adjoint().to_matrix(), 0),
        "L is triangular",
    )?;
    let b = &a * &case.random::<T>(n, case.columns);
    let x = cholesky.solve(&b)?;
    let backward = ratio(
        (&a * &x - &b).norm() / x.norm().max(T::Real::ONE),
        a.norm(),
        n,
    );
    worst(&[residual(&(l * l.adjoint()), &a), backward])
}

pub fn hermitian_eigen<T: Scalar>(case: &mut Case) -> Outcome {
    let mut a: Matrix<T> = case.square();
    a.make_hermitian();
    let mut eigen = HermitianEigen::new(&a)?;
    let (values, u) = (eigen.values().to_vec(), eigen.vectors().clone());
    let recomposed = eigen.function(|x| x);
    require(values.is_sorted(), "the values ascend")?;
    eigen.compute_values(&a)?;
    worst(&[
        residual(&compose(&u, &values, &u), &a),
        residual(&recomposed, &a),
        orthogonality(&u),
        disagreement(&values, eigen.values(), &a),
    ])
}

/// The case's kind alternates with random matrices, so that neighbours differ in scale and speed.
pub fn hermitian_eigen_batch<T: Scalar>(case: &mut Case) -> Outcome {
    let (n, count) = (
        case.rows,
        1 + case.below(if case.rows < 12 { 18 } else { 3 }),
    );
    let mut stack = Matrix::zeros(n, count * n);
    for k in 0..count {
        let mut a: Matrix<T> = if k % 2 == 0 {
            case.square()
        } else {
            case.random(n, n)
        };
        a.make_hermitian();
        stack.block_mut(0, k * n, n, n).copy_from(&a);
    }
    let (mut vectors, mut values) = (stack.clone(), vec![T::Real::ZERO; count * n]);
    HermitianEigenBatch::with_size(n).compute(&mut vectors, &mut values)?;
    let mut errors = vec![];
    for k in 0..count {
        let [a, u] = [&stack, &vectors].map(|all| all.block(0, k * n, n, n).to_matrix());
        let values = &values[k * n..][..n];
        require(values.is_sorted(), "the values ascend")?;
        errors.extend([residual(&compose(&u, values, &u), &a), orthogonality(&u)]);
    }
    worst(&errors)
}

pub fn svd<T: Scalar>(case: &mut Case) -> Outcome {
    let a: Matrix<T> = case.rectangular();
    let ((m, n), k) = (a.shape(), a.rows().min(a.columns()));
    let mut alone = Svd::with_shape(m, n);
    alone.compute_values(&a)?;
    let mut errors = vec![];
    for (svd, widths) in [(Svd::new(&a)?, (k, k)), (Svd::full(&a)?, (m, n))] {
        let (u, values, v) = (svd.u(), svd.values(), svd.v());
        require(
            (u.columns(), v.columns()) == widths,
            "U and V have their widths",
        )?;
        let ordered = values.iter().chain([&T::Real::ZERO]).rev().is_sorted();
        require(ordered, "the values are nonnegative and descend")?;
        errors.extend([
            residual(&compose(u, values, v), &a),
            orthogonality(u),
            orthogonality(v),
            disagreement(values, alone.values(), &a),
        ]);
    }
    worst(&errors)
}

pub fn polar<T: Scalar>(case: &mut Case) -> Outcome {
    let a: Matrix<T> = case.rectangular();
    let polar = PolarDecomposition::new(&a)?;
    let (w, h) = (polar.unitary(), polar.hermitian());
    require(h.view() == h.adjoint(), "H is Hermitian")?;
    let mut eigen = HermitianEigen::with_size(h.rows());
    eigen.compute_values(h)?;
    let negative = eigen
        .values()
        .iter()
        .fold(T::Real::ZERO, |most, &x| most.max(-x));
    let tall = if w.rows() < w.columns() {
        w.adjoint()
    } else {
        w.view()
    };
    worst(&[
        residual(&(w * h), &a),
        orthogonality(&tall.to_matrix()),
        ratio(negative, a.norm(), h.rows()),
    ])
}

pub fn hessenberg<T: Scalar>(case: &mut Case) -> Outcome {
    let a: Matrix<T> = case.square();
    let form = Hessenberg::new(&a)?;
    let (q, h) = (form.q(), form.h());
    require(is_zero_below(h, 1), "H is Hessenberg")?;
    worst(&[residual(&(q * h * q.adjoint()), &a), orthogonality(q)])
}

pub fn schur<T: Scalar>(case: &mut Case) -> Outcome {
    let a: Matrix<T> = case.square();
    let schur = Schur::new(&a)?;
    let (q, t, values) = (schur.q(), schur.t(), schur.values());
    require(
        is_zero_below(t, 2 - T::COMPONENTS),
        "T is triangular but for real blocks",
    )?;
    for (i, value) in values.iter().enumerate() {
        require(
            T::from_parts(value.re, value.im) == t[(i, i)],
            "the values follow the diagonal",
        )?;
        if i > 0 && t[(i, i - 1)] != T::ZERO {
            let (b, c) = (t[(i - 1, i)].re(), t[(i, i - 1)].re());
            let standard = t[(i - 1, i - 1)] == t[(i, i)] && b.copysign(c) == -b;
            let apart = i < 2 || t[(i - 1, i - 2)] == T::ZERO;
            let pair = value.im < T::Real::ZERO && values[i - 1].im == -value.im;
            require(
                standard && apart && pair,
                "each block is a standard conjugate pair",
            )?;
        }
    }
    require(a.eigenvalues()? == values, "the values alone are the same")?;
    worst(&[residual(&(q * t * q.adjoint()), &a), orthogonality(q)])
}
