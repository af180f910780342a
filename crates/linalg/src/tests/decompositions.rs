//! QR, Cholesky and the Hermitian eigendecomposition.

use std::vec::Vec;

use super::*;
use crate::tuning::BATCH_SIDE;
use crate::{Cholesky, Error, HermitianEigen, HermitianEigenBatch, Qr};

for_every_scalar!(
    qr_reconstructs_with_a_unitary_q_and_a_nonnegative_diagonal,
    least_squares_finds_the_shortest_minimiser_or_names_the_dependent_column,
    cholesky_reconstructs_and_inverts,
    cholesky_names_the_first_pivot_that_is_not_positive,
    eigenvectors_are_orthonormal_and_reconstruct,
    a_batch_decomposes_each_matrix_as_if_it_were_alone,
    a_batch_keeps_the_small_eigenvalues_of_graded_matrices,
    functions_of_a_definite_matrix_undo_each_other,
    small_eigenvalues_of_a_graded_matrix_keep_their_digits_in_any_order,
    a_nan_or_an_infinity_anywhere_is_refused,
);

/// `a`, and variants with a structure or a scale that has defeated other codes.
fn hard_variants<T: Scalar>(a: &Matrix<T>) -> Vec<Matrix<T>> {
    let (m, n) = a.shape();
    let with = |entry: &dyn Fn(usize, usize) -> T| Matrix::from_fn(m, n, entry);
    let scaled = |factor: T::Real| with(&|i, j| a[(i, j)].scale(factor));
    let unit = |i, j| if i == j { T::ONE } else { T::ZERO };
    let grade = |i: usize| T::Real::MIN_POSITIVE.powf(real::<T>(0.5 * (i * 7 % 11) as f64 / 10.0));
    std::vec![
        a.clone(),
        Matrix::zeros(m, n),
        with(&|_, _| T::ONE),
        with(&|i, j| a[(i, j)] * unit(i, j)),
        with(&|i, j| unit(i, j) + a[(i, j)].scale(real::<T>(1e-21))),
        with(&|i, j| if i % 3 == 1 || j % 3 == 1 {
            T::ZERO
        } else {
            a[(i, j)]
        }),
        with(&|i, j| if i.abs_diff(j) == 1 {
            a[(i, j)]
        } else {
            T::ZERO
        }),
        with(&|i, j| if i.abs_diff(j) == 1 {
            T::from_real(grade(i.min(j)))
        } else {
            T::ZERO
        }),
        with(&|i, j| a[(i, j)].scale(grade(i) * grade(j))),
        scaled(T::Real::MAX * real::<T>(1e-4)),
        scaled(T::Real::MIN_POSITIVE * real::<T>(1e4)),
    ]
}

#[track_caller]
fn assert_orthonormal<T: Scalar>(q: &Matrix<T>, case: &str) {
    let n = q.columns();
    assert_close(
        &(q.adjoint() * q),
        &Matrix::identity(n, n),
        8 + q.rows() / 2,
        case,
    );
}

fn qr_reconstructs_with_a_unitary_q_and_a_nonnegative_diagonal<T: Scalar>() {
    let mut random = Random(7);
    let mut qr = Qr::with_shape(0, 0);
    for (m, n) in [
        (0, 0),
        (0, 2),
        (2, 0),
        (1, 1),
        (3, 3),
        (12, 8),
        (5, 19),
        (33, 17),
        (70, 67),
        (250, 19),
        (40, 150),
    ] {
        for (variant, a) in hard_variants(&random.matrix::<T>(m, n)).iter().enumerate() {
            on_every_level(|level| {
                let case = describe::<T>(level, (m, n, variant));
                qr.compute(a).unwrap();
                let (q, r) = (qr.q(), qr.r());
                assert_orthonormal(&q, &case);
                assert_close(&(&q * r), a, 8 + m / 2, &case);
                for j in 0..m.min(n) {
                    assert!(r.get(j, j) == T::from_real(r.get(j, j).abs()), "{case}");
                    assert!(r.column(j)[j + 1..].iter().all(|&x| x == T::ZERO), "{case}");
                }
                if variant == 0 {
                    let full = qr.full_q();
                    assert_orthonormal(&full, &case);
                    for storage in Storage::WRITABLE {
                        let mut b = Stored::new(a, storage);
                        qr.apply_q_adjoint(b.view_mut());
                        assert_close(&b.result(), &(full.adjoint() * a), 16, &case);
                        qr.apply_q(b.view_mut());
                        assert_close(&b.result(), a, 16, &case);
                    }
                }
            });
        }
    }
}

fn least_squares_finds_the_shortest_minimiser_or_names_the_dependent_column<T: Scalar>() {
    let mut random = Random(8);
    let (mut a, b) = (random.matrix::<T>(30, 5), random.matrix(30, 2));
    let normal = Cholesky::new(&(a.adjoint() * &a)).unwrap();
    let x = Qr::new(&a).unwrap().solve(&b).unwrap();
    assert_close(&x, &normal.solve(&(a.adjoint() * &b)).unwrap(), 32, "tall");
    let shortest = Qr::new(a.adjoint()).unwrap().solve(&x).unwrap();
    assert_close(&shortest, &(&a * normal.solve(&x).unwrap()), 32, "wide");
    (0..30).for_each(|i| a[(i, 3)] = a[(i, 0)] - a[(i, 2)]);
    assert_eq!(
        Qr::new(&a).unwrap().solve(&b),
        Err(Error::Singular { pivot: 3 })
    );
}

fn cholesky_reconstructs_and_inverts<T: Scalar>() {
    let mut random = Random(9);
    for n in (0..=26).chain([67, 130]) {
        let a = random.definite::<T>(n);
        on_every_level(|level| {
            let case = describe::<T>(level, n);
            for scale in [
                T::Real::ONE,
                T::Real::MAX * real::<T>(1e-4),
                T::Real::MIN_POSITIVE * real::<T>(1e4),
            ] {
                let a = &a * T::from_real(scale);
                let cholesky = Cholesky::new(&a).unwrap();
                assert_close(
                    &(cholesky.factor() * cholesky.factor().adjoint()),
                    &a,
                    8,
                    &case,
                );
            }
            let inverse = Cholesky::new(&a).unwrap().inverse().unwrap();
            assert_close(&(&inverse * &a), &Matrix::identity(n, n), 16, &case);
            assert!(inverse.view() == inverse.adjoint(), "{case}");
        });
    }
}

fn cholesky_names_the_first_pivot_that_is_not_positive<T: Scalar>() {
    for (size, pivot) in [(1, 0), (3, 2), (6, 5), (9, 4), (40, 0), (40, 23), (40, 39)] {
        let mut a = Random(10).definite::<T>(size);
        a[(pivot, pivot)] = T::from_f64(-4.0);
        on_every_level(|_| {
            assert_eq!(
                Cholesky::new(&a).unwrap_err(),
                Error::NotPositiveDefinite { pivot, size }
            );
        });
    }
}

#[track_caller]
fn assert_decomposes<T: Scalar>(values: &[T::Real], u: &Matrix<T>, a: &Matrix<T>, case: &str) {
    assert!(values.is_sorted(), "{case}");
    assert_orthonormal(u, case);
    let scaled = Matrix::from_fn(u.rows(), u.rows(), |i, j| u[(i, j)].scale(values[j]));
    assert_close(&(scaled * u.adjoint()), a, 16 + a.rows(), case);
}

/// The eigenvalues and eigenvectors of each matrix, from one batch.
fn in_one_batch<T: Scalar>(
    matrices: &[Matrix<T>],
    storage: Storage,
) -> Vec<(Vec<T::Real>, Matrix<T>)> {
    let (n, count) = (matrices[0].rows(), matrices.len());
    let stack = Matrix::from_fn(n, n * count, |i, j| matrices[j / n][(i, j % n)]);
    let (mut stack, mut values) = (
        Stored::new(&stack, storage),
        std::vec![T::Real::NAN; n * count],
    );
    HermitianEigenBatch::with_size(n)
        .compute(stack.view_mut(), &mut values)
        .unwrap();
    let vectors = stack.result();
    let each = |k| {
        (
            values[k * n..][..n].to_vec(),
            vectors.block(0, k * n, n, n).to_matrix(),
        )
    };
    (0..count).map(each).collect()
}

fn a_batch_decomposes_each_matrix_as_if_it_were_alone<T: Scalar>() {
    let mut random = Random(14);
    for n in [0, 1, 2, 3, 10, 21, BATCH_SIDE, BATCH_SIDE + 1] {
        let mut matrices = hard_variants(&random.hermitian::<T>(n));
        matrices.extend((0..if n < 20 { 8 } else { 0 }).map(|_| random.definite(n)));
        on_every_level(|level| {
            let together = in_one_batch(&matrices, Storage::WRITABLE[n % 3]);
            for (k, (values, vectors)) in together.iter().enumerate() {
                let case = describe::<T>(level, (n, k));
                assert_decomposes(values, vectors, &matrices[k], &case);
                if n < 20 {
                    assert!(
                        in_one_batch(&matrices[k..=k], Storage::Packed)[0] == together[k],
                        "{case}"
                    );
                }
            }
        });
    }
}

fn a_batch_keeps_the_small_eigenvalues_of_graded_matrices<T: Scalar>() {
    let mut random = Random(15);
    for n in [3, 10, 32] {
        let matrices = [(); 5].map(|()| graded::<T>(&mut random, n));
        on_every_level(|level| {
            for ((values, _), a) in in_one_batch(&matrices, Storage::Packed)
                .iter()
                .zip(&matrices)
            {
                assert_determinant(values, a, &describe::<T>(level, n));
            }
        });
    }
}

fn eigenvectors_are_orthonormal_and_reconstruct<T: Scalar>() {
    let mut random = Random(11);
    let mut eigen = HermitianEigen::with_size(0);
    for n in [0, 1, 2, 3, 4, 7, 8, 9, 16, 17, 33, 70, 5, 125] {
        for (variant, a) in hard_variants(&random.hermitian::<T>(n)).iter().enumerate() {
            on_every_level(|level| {
                let case = describe::<T>(level, (n, variant));
                eigen.compute_values(a).expect(&case);
                let alone = eigen.values().to_vec();
                eigen
                    .compute(Stored::new(a, Storage::ALL[variant % 6]).view())
                    .expect(&case);
                assert_eq!(eigen.values(), alone, "{case}");
                assert_decomposes(eigen.values(), eigen.vectors(), a, &case);
            });
        }
    }
}

fn functions_of_a_definite_matrix_undo_each_other<T: Scalar>() {
    let a = Random(12).definite::<T>(9);
    let mut eigen = HermitianEigen::new(&a).unwrap();
    let (root, log) = (eigen.sqrt().unwrap(), eigen.log().unwrap());
    assert_close(&(&root * &root), &a, 32, "square root");
    assert_close(
        &(&a * eigen.inverse_sqrt().unwrap()),
        &root,
        32,
        "inverse square root",
    );
    assert_close(
        &eigen.power(real::<T>(1.5)).unwrap(),
        &(&a * &root),
        32,
        "power",
    );
    assert_close(
        &HermitianEigen::new(&log).unwrap().exp(),
        &a,
        64,
        "logarithm",
    );
    let difference = log.trace().re() - Cholesky::new(&a).unwrap().log_determinant();
    assert!(difference.abs() <= real::<T>(16.0) * T::Real::EPSILON * log.trace().re());
    let mut written = root;
    eigen.write_function(&mut written, Real::ln);
    assert!(written == log && written.view() == written.adjoint());

    let semidefinite = HermitianEigen::new(&Matrix::from_diagonal(&[T::ONE, T::ZERO])).unwrap();
    assert!(semidefinite.sqrt().is_ok() && semidefinite.log().is_err());
    let negative = HermitianEigen::new(&-a).unwrap();
    assert_eq!(
        negative.sqrt(),
        Err(Error::NotPositiveDefinite { pivot: 0, size: 9 })
    );
}

/// DAD for a well-conditioned A, with a diagonal that spans 24 decades in no order.
fn graded<T: Scalar>(random: &mut Random, n: usize) -> Matrix<T> {
    let a = random.definite::<T>(n);
    let grade =
        |i: usize| real::<T>(10.0).powf(real::<T>(6.0 - 12.0 * (i * 7 % n) as f64 / n as f64));
    Matrix::from_fn(n, n, |i, j| a[(i, j)].scale(grade(i) * grade(j)))
}

/// Cholesky's determinant is insensitive to the grading, and every eigenvalue weighs alike in it.
///
/// The bound is the worst relative error of LAPACK's `dsyev` on 100 such matrices of 10 rows, given
/// in its best order, with the diagonal descending. In other orders it keeps no digit.
#[track_caller]
fn assert_determinant<T: Scalar>(values: &[T::Real], a: &Matrix<T>, case: &str) {
    let cholesky = Cholesky::new(a).unwrap();
    let ln = |x: T::Real| Real::ln(x.to_f64());
    let pivots: f64 = (0..a.rows())
        .map(|i| 2.0 * ln(cholesky.factor()[(i, i)].re()))
        .sum();
    let error = (values.iter().map(|&x| ln(x)).sum::<f64>() - pivots).abs();
    assert!(
        error <= 2.4e4 * T::Real::EPSILON.to_f64(),
        "{case}: {error:e}"
    );
}

fn small_eigenvalues_of_a_graded_matrix_keep_their_digits_in_any_order<T: Scalar>() {
    for n in [3, 10, 32] {
        let a = graded::<T>(&mut Random(13), n);
        on_every_level(|level| {
            assert_determinant(
                HermitianEigen::new(&a).unwrap().values(),
                &a,
                &describe::<T>(level, n),
            );
        });
    }
}

fn a_nan_or_an_infinity_anywhere_is_refused<T: Scalar>() {
    let places = (2..=5).flat_map(|n| (0..n * n).map(move |place| (n, place)));
    for ((n, place), bad) in places.flat_map(|at| [(at, T::Real::NAN), (at, -T::Real::INFINITY)]) {
        let mut a = Matrix::<T>::identity(n, n);
        a.as_mut_slice()[place] = T::from_real(bad);
        assert_eq!(Qr::new(&a).unwrap_err(), Error::NotFinite);
        assert_eq!(Cholesky::new(&a).unwrap_err(), Error::NotFinite);
        assert_eq!(HermitianEigen::new(&a).unwrap_err(), Error::NotFinite);
        assert_eq!(Cholesky::with_size(n).solve(&a), Err(Error::NotFinite));
        let mut batch = HermitianEigenBatch::with_size(n);
        assert_eq!(
            batch.compute(&mut a, &mut [T::Real::ZERO; 5][..n]),
            Err(Error::NotFinite)
        );
    }
    let mut overflowing = Matrix::from_fn(3, 3, |_, _| T::from_real(T::Real::MAX));
    assert_eq!(Qr::new(&overflowing).unwrap_err(), Error::NotFinite);
    assert_eq!(
        HermitianEigen::new(&overflowing).unwrap_err(),
        Error::NotFinite
    );
    let mut batch = HermitianEigenBatch::with_size(3);
    assert_eq!(
        batch.compute(&mut overflowing, &mut [T::Real::ZERO; 3]),
        Err(Error::NotFinite)
    );
}
