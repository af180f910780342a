//! Products, solvers and matrix functions satisfy their defining equations.

use tangentia_linalg::{
    Error, Lu, Lyapunov, Matrix, MatrixRef, Qr, Real, Scalar, Svd, Sylvester, Triangular,
};

use super::inputs::Case;
use super::{Outcome, ratio, require, residual, worst};

/// A matrix of the case's kind with 2-norm `norm`, unless it is zero.
fn with_norm<T: Scalar>(
    case: &mut Case,
    m: usize,
    n: usize,
    norm: f64,
) -> Result<Matrix<T>, Error> {
    let mut a: Matrix<T> = case.unscaled(m, n, m == n);
    let mut svd = Svd::with_shape(m, n);
    svd.compute_values(&a)?;
    if let Some(&largest) = svd.values().first().filter(|&&x| x > T::Real::ZERO) {
        a.scale(T::Real::from_f64(norm) / largest);
    }
    Ok(a)
}

/// A multiple of a matrix within 0.95 of I: its eigenvalues lie to the right, and its rank is full.
fn regular<T: Scalar>(case: &mut Case, m: usize, n: usize) -> Result<Matrix<T>, Error> {
    let a = with_norm::<T>(case, m, n, 0.95)? + Matrix::identity(m, n);
    Ok(case.scaled(a))
}

/// ‖left − right‖/(n·ε·‖A‖·‖X‖), the backward error of a solution X.
fn backward<T: Scalar>(left: Matrix<T>, right: &Matrix<T>, a: T::Real, x: &Matrix<T>) -> f64 {
    let n = x.rows().max(x.columns()).max(right.rows());
    ratio((left - right).norm(), a * x.norm(), n)
}

pub fn product<T: Scalar>(case: &mut Case) -> Outcome {
    let a: Matrix<T> = case.rectangular();
    let width = [1, 5, case.rows][case.below(3)];
    let b: Matrix<T> = case.random(case.columns, width);
    let sums = Matrix::from_fn(a.rows(), width, |i, j| {
        (0..b.rows()).map(|k| a[(i, k)] * b[(k, j)]).sum()
    });
    let (a_adjoint, b_adjoint) = (a.adjoint().to_matrix(), b.adjoint().to_matrix());
    let products = [&a * &b, a_adjoint.adjoint() * &b, &a * b_adjoint.adjoint()];
    worst(&products.map(|product| backward(product, &sums, a.norm(), &b)))
}

pub fn triangular<T: Scalar>(case: &mut Case) -> Outcome {
    let (n, width) = (case.rows, case.columns);
    let stored: Matrix<T> = regular(case, n, n)?;
    let lower = Matrix::from_fn(n, n, |i, j| if i >= j { stored[(i, j)] } else { T::ZERO });
    let (tall, wide): (Matrix<T>, Matrix<T>) = (case.random(n, width), case.random(width, n));
    let mut errors = vec![];
    let t = Triangular::lower(&stored);
    for (t, full) in [(t, lower.view()), (t.adjoint(), lower.adjoint())] {
        let (mut x, mut y) = (tall.clone(), wide.clone());
        t.multiply_left(&mut x);
        t.multiply_right(&mut y);
        errors.push(backward(full * &tall, &x, full.norm(), &tall));
        errors.push(backward(&wide * full, &y, full.norm(), &wide));
        let (b, c) = (x.clone(), y.clone());
        t.solve_left(&mut x);
        t.solve_right(&mut y);
        errors.push(backward(full * &x, &b, full.norm(), &x));
        errors.push(backward(&y * full, &c, full.norm(), &y));
    }
    worst(&errors)
}

pub fn least_squares<T: Scalar>(case: &mut Case) -> Outcome {
    let (m, n) = (case.rows, case.columns);
    let a: Matrix<T> = regular(case, m, n)?;
    let b: Matrix<T> = case.random(m, 2);
    let b = case.scaled(b);
    let x = Qr::new(&a)?.solve(&b)?;
    let mut unit = a.clone();
    unit.scale(T::Real::ONE / case.scale());
    let normal = unit.adjoint() * &(&a * &x - &b);
    Ok(ratio(
        normal.norm(),
        unit.norm() * (a.norm() * x.norm() + b.norm()),
        m.max(n),
    ))
}

pub fn lu_solve<T: Scalar>(case: &mut Case) -> Outcome {
    let n = case.rows;
    let dominant: Matrix<T> = regular(case, n, n)?;
    // Shifting the rows round forces exchanges.
    let a = Matrix::from_fn(n, n, |i, j| dominant[((i + n / 2) % n, j)]);
    let b: Matrix<T> = case.random(n, case.columns);
    let b = case.scaled(b);
    let lu = Lu::new(&a)?;
    let (x, inverse) = (lu.solve(&b)?, lu.inverse()?);
    worst(&[
        backward(&a * &x, &b, a.norm(), &x),
        backward(&a * &inverse, &Matrix::identity(n, n), a.norm(), &inverse),
    ])
}

fn sylvester_error<T: Scalar>(a: &Matrix<T>, b: MatrixRef<T>, c: &Matrix<T>, x: &Matrix<T>) -> f64 {
    backward(a * x + x * b, c, a.norm() + b.norm(), x)
}

pub fn sylvester<T: Scalar>(case: &mut Case) -> Outcome {
    let (m, n) = (case.rows, case.columns);
    let (mut a, mut b) = (regular::<T>(case, m, m)?, regular::<T>(case, n, n)?);
    let c: Matrix<T> = case.rectangular();
    let mut equation = Sylvester::new(&a, &b)?;
    let general = sylvester_error(&a, b.view(), &c, &equation.solve(&c)?);
    a.make_hermitian();
    b.make_hermitian();
    equation.compute_hermitian(&a, &b)?;
    let mut x = c.clone();
    equation.solve_in_place(&mut x)?;
    worst(&[general, sylvester_error(&a, b.view(), &c, &x)])
}

pub fn lyapunov<T: Scalar>(case: &mut Case) -> Outcome {
    let mut a: Matrix<T> = regular(case, case.rows, case.rows)?;
    let mut c: Matrix<T> = case.square();
    let mut equation = Lyapunov::new(&a)?;
    let general = sylvester_error(&a, a.adjoint(), &c, &equation.solve(&c)?);
    a.make_hermitian();
    c.make_hermitian();
    equation.compute_hermitian(&a)?;
    let mut x = c.clone();
    equation.solve_in_place(&mut x)?;
    require(x.view() == x.adjoint(), "X is Hermitian")?;
    worst(&[general, sylvester_error(&a, a.view(), &c, &x)])
}

/// Norms from 2⁻⁸ to 2⁴ meet every degree of approximant, and squaring. The condition number of the
/// exponential is at least ‖A‖₂, so the error is relative to that too.
pub fn exp<T: Scalar>(case: &mut Case) -> Outcome {
    let (n, doublings) = (case.rows, case.below(13) as i32 - 8);
    let norm = Real::powf(2.0, f64::from(doublings));
    let a: Matrix<T> = with_norm(case, n, n, norm)?;
    let small = &a * T::from_f64(1.0 / norm.max(1.0));
    // 1/19! is below the rounding error.
    let mut series = Matrix::identity(n, n);
    for k in (1..=18).rev() {
        series = Matrix::identity(n, n) + &small * &series * T::from_f64(1.0 / f64::from(k));
    }
    (0..doublings).for_each(|_| series = &series * &series);
    Ok(residual(&a.exp()?, &series) / norm.max(1.0))
}

/// K of 2-norm at most 2.5 < π, which is therefore the principal logarithm of its exponential.
fn generator<T: Scalar>(case: &mut Case) -> Result<Matrix<T>, Error> {
    let norm = [0.01, 0.5, 1.5, 2.5][case.below(4)];
    with_norm(case, case.rows, case.rows, norm)
}

/// The error is absolute: a relative change δ in A moves the logarithm by up to δ‖A‖‖A⁻¹‖₂.
pub fn log<T: Scalar>(case: &mut Case) -> Outcome {
    let (k, n) = (generator::<T>(case)?, case.rows);
    let a = k.exp()?;
    let condition = a.norm()
        * Svd::new(&a)?
            .values()
            .last()
            .map_or(T::Real::ONE, |&x| T::Real::ONE / x);
    let expected = k + Matrix::identity(n, n) * T::from_real(case.scale::<T::Real>().ln());
    let error = (case.scaled(a).log()? - &expected).norm();
    Ok(ratio(error, condition + expected.norm(), n))
}

pub fn sqrt<T: Scalar>(case: &mut Case) -> Outcome {
    let mut half: Matrix<T> = generator(case)?;
    half.scale(T::Real::from_f64(0.5));
    let mut expected = half.exp()?;
    expected.scale(case.scale::<T::Real>().sqrt());
    let a = &expected * &expected;
    let root = a.sqrt()?;
    // Another branch would differ by a whole eigenvalue.
    let near = (&root - &expected).norm().to_f64() <= 1e-3 * expected.norm().to_f64();
    require(near, "the root is the principal one")?;
    Ok(backward(&root * &root, &a, root.norm(), &root))
}
