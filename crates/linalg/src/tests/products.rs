//! Products, copies and operations on slices.

use super::*;
use crate::compiled::is_exactly_hermitian;
use crate::tuning::*;
use crate::vector;

for_every_scalar!(
    products_of_integers_are_exact_in_every_tile,
    products_of_integers_are_exact_in_every_layout,
    vector_kernels_agree_with_the_portable_one_to_rounding,
    hermitian_products_read_only_the_lower_triangle,
    one_wrong_entry_anywhere_spoils_exact_symmetry,
    gram_matrices_are_exact_and_hermitian,
    slices_of_every_length_give_exact_sums,
    entrywise_operations_work_in_every_layout,
);

/// Checks C ← AB over NaN, and then C ← C − 3AB.
fn check_product<T: Scalar>((m, k, n): (usize, usize, usize), storages: &[[Storage; 3]]) {
    let mut random = Random((m + 100 * k + 10_000 * n) as u64);
    let (a, b) = (random.integers::<T>(m, k), random.integers(k, n));
    let expected = plain_product(&a, &b);
    let after_update = Matrix::from_fn(m, n, |i, j| expected[(i, j)].scale(real::<T>(-2.0)));
    for storage in storages {
        let (a, b) = (Stored::new(&a, storage[0]), Stored::new(&b, storage[1]));
        on_every_level(|level| {
            let mut c = Stored::new(&Matrix::from_fn(m, n, |_, _| nan()), storage[2]);
            c.view_mut().set_product(a.view(), b.view());
            assert!(
                c.result() == expected,
                "{}",
                describe::<T>(level, (m, k, n, storage))
            );
            c.view_mut()
                .add_product(real::<T>(-3.0), a.view(), b.view());
            assert!(
                c.result() == after_update,
                "{}",
                describe::<T>(level, (m, k, n, storage))
            );
        });
    }
}

fn products_of_integers_are_exact_in_every_tile<T: Scalar>() {
    for m in 0..=66 {
        for n in 0..=7 {
            check_product::<T>((m, 3, n), &[[Storage::Block; 3]]);
        }
    }
    for k in 0..=48 {
        check_product::<T>(
            (7, k, 7),
            &[[Storage::Adjoint, Storage::Packed, Storage::Block]],
        );
    }
}

fn products_of_integers_are_exact_in_every_layout<T: Scalar>() {
    let pairs = Storage::ALL
        .iter()
        .flat_map(|&a| Storage::ALL.map(|b| (a, b)));
    let all: std::vec::Vec<_> = pairs
        .flat_map(|(a, b)| Storage::WRITABLE.map(|c| [a, b, c]))
        .collect();
    for shape in [
        (1, 1, 1),
        (2, 4, 3),
        (3, 3, 3),
        (4, 1, 4),
        (1, 9, 5),
        (5, 9, 1),
        (6, 1, 4),
        (3, 0, 2),
        (17, 11, 13),
        (5, 37, 3),
    ] {
        check_product::<T>(shape, &all);
    }
    let some = [Storage::Packed, Storage::Adjoint, Storage::Conjugate]
        .map(|a| [a, Storage::Block, Storage::Block]);
    for shape in [
        (
            PACKING_ENTRIES / PRODUCT_DEPTH + 11,
            PRODUCT_DEPTH + 3,
            PACKING_COLUMNS + 1,
        ),
        (9, 5, PRODUCT_COLUMNS + 7),
        (STREAMING_ENTRIES / 100 + 1, 101, 2),
        (5, 2 * INNER_PRODUCT_DEPTH + 5, 7),
    ] {
        check_product::<T>(shape, &some);
    }
}

fn vector_kernels_agree_with_the_portable_one_to_rounding<T: Scalar>() {
    let mut random = Random(1);
    for (m, k, n) in [
        (3, 3, 3),
        (12, 12, 8),
        (33, 31, 29),
        (5, 301, 5),
        (101, 99, 53),
    ] {
        let (a, b) = (random.matrix::<T>(m, k), random.matrix(k, n));
        for storage in [Storage::Packed, Storage::Adjoint] {
            let a = Stored::new(&a, storage);
            let portable = with_level(Level::Portable, || a.view() * &b);
            on_every_level(|level| {
                assert_close(
                    &(a.view() * &b),
                    &portable,
                    8,
                    &describe::<T>(level, (m, k, n)),
                );
            });
        }
    }
}

fn hermitian_products_read_only_the_lower_triangle<T: Scalar>() {
    let mut random = Random(2);
    for n in (0..=22).chain([32, 63, 2 * THIN_BLOCK.max(STACK_BLOCK) + 3]) {
        let half = random.integers::<T>(n, n);
        let a = &half + half.adjoint();
        let lower = Matrix::from_fn(n, n, |i, j| if i >= j { a[(i, j)] } else { nan() });
        for p in 0..=7 {
            let b = random.integers(n, p);
            let expected = plain_product(&a, &b);
            for (of_a, of_c) in [
                (Storage::Block, Storage::Block),
                (Storage::Adjoint, Storage::RowMajor),
            ] {
                on_every_level(|level| {
                    let mut c = Stored::new(&b, of_c);
                    c.view_mut()
                        .set_product_with_hermitian(Stored::new(&lower, of_a).view(), &b);
                    assert!(
                        c.result() == expected,
                        "{}",
                        describe::<T>(level, (n, p, of_a))
                    );
                });
            }
        }
    }
}

fn one_wrong_entry_anywhere_spoils_exact_symmetry<T: Scalar>() {
    let n = 37;
    let mut a = Random(17).hermitian::<T>(n);
    on_every_level(|level| {
        assert!(
            Storage::ALL
                .iter()
                .all(|&storage| is_exactly_hermitian(Stored::new(&a, storage).view()))
        );
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            let right = a[(i, j)];
            a[(i, j)] = if i == j { nan() } else { -right };
            assert!(
                !is_exactly_hermitian(a.view()),
                "{}",
                describe::<T>(level, (i, j))
            );
            a[(i, j)] = right;
        }
    });
}

fn gram_matrices_are_exact_and_hermitian<T: Scalar>() {
    let mut random = Random(3);
    for (k, n) in [
        (0, 2),
        (2, 0),
        (1, 1),
        (9, 7),
        (70, 11),
        (5, 33),
        (20, 83),
        (2, PRODUCT_COLUMNS + 9),
    ] {
        let a = random.integers::<T>(k, n);
        let expected = plain_product(&entrywise(a.adjoint()), &a);
        for (of_a, of_c) in [Storage::Packed, Storage::Adjoint, Storage::Block]
            .into_iter()
            .zip(Storage::WRITABLE)
        {
            on_every_level(|level| {
                let mut c = Stored::new(&Matrix::from_fn(n, n, |_, _| nan()), of_c);
                c.view_mut().set_gram(Stored::new(&a, of_a).view());
                assert!(
                    c.result() == expected,
                    "{}",
                    describe::<T>(level, (k, n, of_a))
                );
            });
        }
    }
}

fn slices_of_every_length_give_exact_sums<T: Scalar>() {
    let mut random = Random(4);
    let alpha = T::from_parts(real::<T>(2.0), real::<T>(-3.0));
    for n in 0..=140 {
        let (x, y) = (random.integers::<T>(n, 1), random.integers(n, 1));
        let inner = plain_product(&entrywise(x.adjoint()), &y)[(0, 0)];
        let expected =
            |i, _| (y[(i, 0)] + alpha * x[(i, 0)] + x[(i, 0)].scale(alpha.re())).scale(alpha.re());
        on_every_level(|level| {
            let case = describe::<T>(level, n);
            assert_eq!(vector::inner(x.as_slice(), y.as_slice()), inner, "{case}");
            assert_eq!(
                vector::dot(x.as_slice(), y.as_slice()),
                inner.re(),
                "{case}"
            );
            let mut z = y.clone();
            vector::add_multiple(z.as_mut_slice(), alpha, x.as_slice());
            vector::add_scaled(z.as_mut_slice(), alpha.re(), x.as_slice());
            vector::scale(z.as_mut_slice(), alpha.re());
            assert_eq!(z, Matrix::from_fn(n, 1, expected), "{case}");
        });
    }
}

fn entrywise_operations_work_in_every_layout<T: Scalar>() {
    let mut random = Random(5);
    for (m, n) in [(0, 3), (3, 0), (1, 5), (5, 1), (8, 16), (19, 35)] {
        let a = random.integers::<T>(m, n);
        let squares = a
            .as_slice()
            .iter()
            .fold(T::Real::ZERO, |sum, x| sum + x.abs_squared());
        for (from, to) in Storage::ALL
            .iter()
            .flat_map(|&from| Storage::WRITABLE.map(|to| (from, to)))
        {
            on_every_level(|level| {
                let case = describe::<T>(level, (m, n, from, to));
                let (source, mut target) =
                    (Stored::new(&a, from), Stored::new(&Matrix::zeros(m, n), to));
                target.view_mut().copy_from(source.view());
                assert_eq!(target.result(), a, "{case}");
                assert_eq!(source.view().dot(target.view()), squares, "{case}");
                assert_eq!(source.view().norm(), squares.sqrt(), "{case}");
                target.view_mut().add_scaled(real::<T>(3.0), source.view());
                target.view_mut().scale(real::<T>(0.25));
                assert_eq!(target.result(), a, "{case}");
            });
        }
    }
}
