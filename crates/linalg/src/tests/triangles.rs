//! Triangular solves and products.

use super::*;
use crate::Triangular;
use crate::tuning::{STACK_BLOCK, SUBSTITUTION_COLUMNS};

for_every_scalar!(
    products_are_exact_and_solves_undo_them,
    a_diagonal_whose_square_is_out_of_range_divides_correctly,
);

fn products_are_exact_and_solves_undo_them<T: Scalar>() {
    let mut random = Random(6);
    let edge = SUBSTITUTION_COLUMNS;
    let shapes = [
        (0, 2),
        (2, 0),
        (1, 1),
        (5, 1),
        (edge, 9),
        (edge + 1, 18),
        (2 * STACK_BLOCK + 5, 3),
        (3, 261),
    ];
    for ((n, p), variant) in shapes
        .into_iter()
        .flat_map(|shape| (0..8).map(move |v| (shape, v)))
    {
        let (lower, unit, left) = (variant & 1 != 0, variant & 2 != 0, variant & 4 != 0);
        // Multiples of 1/64, so that the triangle is well conditioned.
        let entries = random.integers::<T>(n, n) * T::from_f64(1.0 / 64.0);
        let diagonal = T::from_parts(real::<T>(2.0), real::<T>(1.0));
        let triangle = |on, outside| {
            Matrix::from_fn(n, n, |i, j| match (i == j, (i > j) == lower) {
                (true, _) => on,
                (false, true) => entries[(i, j)],
                (false, false) => outside,
            })
        };
        let dense = triangle(if unit { T::ONE } else { diagonal }, T::ZERO);
        let x = if left {
            random.integers(n, p)
        } else {
            random.integers(p, n)
        };
        let expected = if left {
            plain_product(&dense, &x)
        } else {
            plain_product(&x, &dense)
        };
        for (of_t, of_b) in [Storage::Scattered, Storage::Adjoint, Storage::Packed]
            .into_iter()
            .zip(Storage::WRITABLE)
        {
            let stored = Stored::new(&triangle(if unit { nan() } else { diagonal }, nan()), of_t);
            let t = if lower {
                Triangular::lower(stored.view())
            } else {
                Triangular::upper(stored.view())
            };
            let t = if unit { t.unit_diagonal() } else { t };
            on_every_level(|level| {
                let case = describe::<T>(level, (n, p, variant, of_t, of_b));
                let mut b = Stored::new(&x, of_b);
                if left {
                    t.multiply_left(b.view_mut())
                } else {
                    t.multiply_right(b.view_mut())
                }
                assert!(b.result() == expected, "{case}");
                if left {
                    t.solve_left(b.view_mut())
                } else {
                    t.solve_right(b.view_mut())
                }
                assert_close(&b.result(), &x, 8, &case);
            });
        }
    }
}

fn a_diagonal_whose_square_is_out_of_range_divides_correctly<T: Scalar>() {
    for size in [
        T::Real::MAX * real::<T>(0.125),
        T::Real::MIN_POSITIVE * real::<T>(4.0),
    ] {
        let t = Matrix::from_diagonal(&[T::from_parts(size, -size)]);
        let mut b = t.clone();
        Triangular::lower(&t).solve_left(&mut b);
        assert_close(&b, &Matrix::identity(1, 1), 2, "t/t");
    }
}
