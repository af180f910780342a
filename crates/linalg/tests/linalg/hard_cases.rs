//! Small inputs on which other libraries have failed. Degenerate and extremely scaled matrices are
//! among the kinds on which the properties run.

use std::f64::consts::{PI, TAU};

use tangentia_linalg::{
    Cholesky, Complex, Error, HermitianEigen, Hessenberg, Lu, Lyapunov, Matrix, PolarDecomposition,
    Qr, Scalar, Schur, Svd, Sylvester,
};

type C = Complex<f64>;

fn complex(a: &Matrix<f64>) -> Matrix<C> {
    Matrix::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)].into())
}

#[track_caller]
fn assert_near<T: Scalar<Real = f64>>(computed: &Matrix<T>, expected: &Matrix<T>, tolerance: f64) {
    let error = (computed - expected).norm();
    assert!(
        error <= tolerance * expected.norm(),
        "{computed} is not\n{expected}"
    );
}

/// Checks the real and the complex iteration against distinct eigenvalues.
#[track_caller]
fn assert_spectrum(a: &Matrix<f64>, expected: &[C], tolerance: f64) {
    let (real, complex) = (Schur::new(a).unwrap(), Schur::new(&complex(a)).unwrap());
    for values in [real.values(), complex.values()] {
        assert_eq!(values.len(), expected.len());
        for value in expected {
            let found = values.iter().any(|x| (x - value).abs() <= tolerance);
            assert!(found, "{value} is not among {values:?}");
        }
    }
}

fn assert_refused<T: Scalar>(bad: T) {
    for n in [1, 3, 40] {
        let good = Matrix::<T>::identity(n, n);
        for place in [(0, 0), (n - 1, 0), (0, n - 1), (n - 1, n - 1)] {
            let mut a = good.clone();
            a[place] = bad;
            let errors = [
                Qr::new(&a).err(),
                Lu::new(&a).err(),
                Cholesky::new(&a).err(),
                HermitianEigen::new(&a).err(),
                Svd::new(&a).err(),
                Svd::full(&a).err(),
                Svd::with_shape(n, n).compute_values(&a).err(),
                PolarDecomposition::new(&a).err(),
                Hessenberg::new(&a).err(),
                Schur::new(&a).err(),
                a.eigenvalues().err(),
                a.exp().err(),
                a.log().err(),
                a.sqrt().err(),
                Sylvester::new(&a, &good).err(),
                Sylvester::new(&good, &a).err(),
                Lyapunov::new(&a).err(),
                Lyapunov::with_size(n).compute_hermitian(&a).err(),
                Lyapunov::new(&good).unwrap().solve(&a).err(),
                Lu::new(&good).unwrap().solve(&a).err(),
                Qr::new(&good).unwrap().solve(&a).err(),
            ];
            assert_eq!(errors, [Some(Error::NotFinite); 21], "{bad} at {place:?}");
        }
    }
}

#[test]
fn nan_or_infinity_anywhere_is_an_error() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        assert_refused(bad);
        assert_refused(bad as f32);
        assert_refused(C::new(1.0, bad));
        assert_refused(Complex::new(bad as f32, 0.0));
    }
}

#[test]
fn the_matrix_of_ones_has_one_singular_value() {
    let a = Matrix::from_fn(3, 5, |_, _| 1.0);
    let mut alone = Svd::with_shape(3, 5);
    alone.compute_values(&a).unwrap();
    for svd in [Svd::new(&a).unwrap(), Svd::full(&a).unwrap(), alone] {
        let values = Matrix::from_column_major(1, 3, svd.values().to_vec());
        assert_near(
            &values,
            &Matrix::from_rows(&[[15f64.sqrt(), 0.0, 0.0]]),
            1e-15,
        );
    }
}

#[test]
fn schur_finds_the_gauss_legendre_nodes() {
    let a = Matrix::from_fn(4, 4, |i, j| {
        let k = i.max(j) as f64;
        if i.abs_diff(j) == 1 {
            k / (4.0 * k * k - 1.0).sqrt()
        } else {
            0.0
        }
    });
    let nodes = [0.8611363116, -0.8611363116, 0.3399810436, -0.3399810436];
    assert_spectrum(&a, &nodes.map(C::from), 1e-10);
}

#[test]
fn schur_converges_on_cyclic_shifts() {
    for n in 2..=24 {
        for corner in [1.77, 1.0] {
            let mut a = Matrix::from_fn(n, n, |i, j| f64::from(i == j + 1));
            a[(0, n - 1)] = corner;
            let radius = f64::powf(corner, 1.0 / n as f64);
            let angles = (0..n).map(|k| TAU * k as f64 / n as f64);
            let roots: Vec<C> = angles.map(|t| C::new(t.cos(), t.sin()) * radius).collect();
            assert_spectrum(&a, &roots, 1e-14);
        }
    }
}

/// Day (1996): two exchanges, weakly coupled, on which the double shift stagnates.
#[test]
fn schur_converges_on_weakly_coupled_exchanges() {
    for exponent in 2..16 {
        let h = 0.1f64.powi(exponent);
        let a = Matrix::from_rows(&[
            [0.0, 1.0, 0.0, 0.0],
            [1.0, 0.0, h, 0.0],
            [0.0, -h, 0.0, 1.0],
            [0.0, 0.0, 1.0, 0.0],
        ]);
        // The roots of λ⁴ − (2 − h²)λ² + 1.
        let (x, y) = ((1.0 - h * h / 4.0).sqrt(), h / 2.0);
        let roots = [C::new(x, y), C::new(x, -y), C::new(-x, y), C::new(-x, -y)];
        assert_spectrum(&a, &roots, 1e-14);
    }
}

#[test]
fn cholesky_refuses_a_negative_complex_pivot() {
    let error = Cholesky::new(&Matrix::from_rows(&[[C::new(-4.0, 0.0)]])).err();
    assert!(matches!(
        error,
        Some(Error::NotPositiveDefinite {
            pivot: 0,
            size: 1,
            ..
        })
    ));
}

#[test]
fn an_exponential_that_underflows_is_zero_and_one_that_overflows_is_an_error() {
    let a = Matrix::from_rows(&[[-3.3, 1.2], [0.5, -4.0]]);
    for factor in [800.0, 1e100, 1e300] {
        assert_eq!((&a * factor).exp(), Ok(Matrix::zeros(2, 2)));
        assert_eq!((&a * -factor).exp(), Err(Error::NotFinite));
    }
}

/// A² = I, so eᴬ = cosh(1)·I + sinh(1)·A. The permutation hides the triangle.
#[test]
fn the_exponential_does_not_overscale_a_matrix_that_is_not_triangular() {
    let a = Matrix::from_rows(&[[1.0, 0.0, 0.0], [1e12, -1.0, 1e12], [0.0, 0.0, 1.0]]);
    let expected = Matrix::identity(3, 3) * 1f64.cosh() + &a * 1f64.sinh();
    assert_near(&a.exp().unwrap(), &expected, 1e-15);
}

#[test]
fn a_negative_eigenvalue_has_a_complex_logarithm_and_root_but_no_real_one() {
    let a = Matrix::from_diagonal(&[-1.0, 2.0]);
    assert_eq!(a.log(), Err(Error::NoPrincipalLogarithm));
    assert_eq!(a.sqrt(), Err(Error::NoPrincipalSquareRoot));
    let log = Matrix::from_diagonal(&[C::new(0.0, PI), 2f64.ln().into()]);
    let root = Matrix::from_diagonal(&[C::i(), 2f64.sqrt().into()]);
    // Negating leaves −0 as the imaginary part, which must not choose the other branch.
    let a = -complex(&-a);
    assert_near(&a.log().unwrap(), &log, 1e-15);
    assert_near(&a.sqrt().unwrap(), &root, 1e-15);
}

#[test]
fn singular_matrices_have_no_logarithm_and_only_some_a_root() {
    let nilpotent = Matrix::from_rows(&[[0.0, 1.0], [0.0, 0.0]]);
    let projector = Matrix::from_rows(&[[0.0, 1.0], [0.0, 1.0]]);
    assert_eq!(nilpotent.sqrt(), Err(Error::NoPrincipalSquareRoot));
    for n in 2..8 {
        let ones = Matrix::from_fn(n, n, |_, _| C::ONE);
        assert_eq!(ones.log(), Err(Error::NoPrincipalLogarithm));
    }
    for a in [projector, Matrix::zeros(3, 3)] {
        assert_eq!(a.log(), Err(Error::NoPrincipalLogarithm));
        assert_eq!(a.sqrt().unwrap(), a);
    }
}

#[test]
fn a_shared_eigenvalue_is_an_error() {
    let a = Matrix::from_rows(&[[2.0, 1.0], [1.0, 2.0]]);
    let b = Matrix::from_rows(&[[-3.0, 5.0], [0.0, 7.0]]);
    assert_eq!(Sylvester::new(&a, &b).err(), Some(Error::SharedEigenvalue));
    let skew = Matrix::from_rows(&[[0.0, 1.0], [-1.0, 0.0]]);
    assert_eq!(Lyapunov::new(&skew).err(), Some(Error::SharedEigenvalue));

    // The characteristic polynomial is (λ − 3)³, and rounding moves its roots by about ∛ε.
    let defective = Matrix::from_rows(&[[0.0, 0.0, 27.0], [1.0, 0.0, -27.0], [0.0, 1.0, 9.0]]);
    let c = Matrix::from_fn(3, 2, |_, _| 1.0);
    let solution = Sylvester::new(&defective, &b).and_then(|equation| equation.solve(&c));
    assert_eq!(solution, Err(Error::SharedEigenvalue));
}

#[test]
fn lu_names_the_pivot_that_vanishes_but_accepts_bad_scaling() {
    let a = Matrix::from_rows(&[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0], [7.0, 8.0, 9.0]]);
    assert!(matches!(Lu::new(&a), Err(Error::Singular { pivot: 2, .. })));
    let scaled = Matrix::from_rows(&[[1e200_f64, 1.0], [1.0, 2e-200]]);
    assert!(Lu::new(&scaled).unwrap().log_determinant().1.abs() < 1e-12);

    let mut lu = Lu::with_size(2);
    let outcome = lu.compute(&Matrix::zeros(2, 2));
    assert!(matches!(outcome, Err(Error::Singular { pivot: 0, .. })));
    assert_eq!(lu.log_determinant(), (0.0, f64::NEG_INFINITY));
}

#[test]
fn the_log_determinant_keeps_its_phase_where_the_determinant_overflows() {
    // The determinant is −(3 + 4i)·2e600.
    let (zero, first) = (C::from(0.0), C::new(3e300, 4e300));
    let a = Matrix::from_rows(&[[zero, first], [2e300.into(), zero]]);
    let (sign, logarithm) = Lu::new(&a).unwrap().log_determinant();
    assert!((sign - C::new(-0.6, -0.8)).abs() < 1e-15);
    assert!((logarithm - 601.0 * 10f64.ln()).abs() < 1e-12);

    // Both parts of this pivot are finite, and its modulus, 2e308, is not.
    let a = Matrix::from_diagonal(&[C::new(1.2e308, 1.6e308)]);
    let (sign, logarithm) = Lu::new(&a).unwrap().log_determinant();
    assert!((sign - C::new(0.6, 0.8)).abs() < 1e-15);
    assert!((logarithm - 2f64.ln() - 308.0 * 10f64.ln()).abs() < 1e-12);
}

#[test]
fn a_refused_matrix_leaves_no_exchanges_of_a_larger_one_behind() {
    let reversal = Matrix::from_fn(3, 3, |i, j| f64::from(i + j == 2));
    let mut lu = Lu::new(&reversal).unwrap();
    let outcome = lu.compute(&Matrix::from_diagonal(&[f64::NAN]));
    assert_eq!(outcome, Err(Error::NotFinite));
    assert_eq!(lu.permutation(), [0]);
}

/// [3, 0; 4, 5] has the singular values √45 and √5, and the eigenvalues 3 and 5.
#[test]
fn subnormal_and_nearly_overflowing_matrices_are_decomposed() {
    for (unit, tolerance) in [(f32::MIN_POSITIVE / 4096.0, 1e-3), (f32::MAX / 7.0, 1e-5)] {
        let a = Matrix::from_rows(&[[3.0, 0.0], [4.0, 5.0]]) * unit;
        let near = |x: f32, expected: f32| (x / unit - expected).abs() < tolerance;
        let svd = Svd::new(&a).unwrap();
        assert!(near(svd.values()[0], 45f32.sqrt()) && near(svd.values()[1], 5f32.sqrt()));
        let values = a.eigenvalues().unwrap();
        let (x, y) = (values[0].re, values[1].re);
        assert!(near(x.min(y), 3.0) && near(x.max(y), 5.0));
    }
    let overflowing = Matrix::from_fn(2, 2, |_, _| f32::MAX);
    assert_eq!(Svd::new(&overflowing).err(), Some(Error::NotFinite));
    assert_eq!(overflowing.eigenvalues(), Err(Error::NotFinite));
}
