//! Views, operators, text, and the promise not to allocate.

use std::string::ToString;
use std::vec;

use super::*;
use crate::{Cholesky, Complex, HermitianEigen, HermitianEigenBatch, Qr, vector};

#[test]
fn views_index_a_slice_by_rows_by_columns_and_by_strides() {
    let mut data = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    let expected = Matrix::from_rows(&[[1.0, 3.0, 5.0], [2.0, 4.0, 6.0]]);
    assert_eq!(MatrixRef::from_column_major(2, 3, &data), expected.view());
    assert_eq!(MatrixRef::from_row_major(3, 2, &data), expected.transpose());
    assert_eq!(
        MatrixRef::from_strided(1, 3, 9, 2, &data),
        expected.block(0, 0, 1, 3)
    );
    MatrixMut::from_row_major(2, 3, &mut data)
        .block_mut(0, 1, 2, 2)
        .set_identity();
    assert_eq!(data, [1.0, 1.0, 0.0, 4.0, 0.0, 1.0]);
}

#[test]
#[should_panic(expected = "beyond the slice")]
fn a_view_cannot_reach_beyond_its_slice() {
    MatrixRef::from_strided(2, 2, 1, usize::MAX, &[0.0; 4]);
}

#[test]
#[should_panic(expected = "do not overlap")]
fn the_columns_of_a_writable_view_cannot_overlap() {
    MatrixMut::from_strided(2, 2, 1, 1, &mut [0.0; 4]);
}

#[test]
#[should_panic(expected = "is not the product of the shapes (2, 3) and (2, 3)")]
fn a_product_names_the_shapes_that_do_not_match() {
    let _ = Matrix::<f64>::zeros(2, 3) * Matrix::zeros(2, 3);
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args)]
fn operators_take_owned_and_borrowed_operands() {
    let a = Matrix::from_rows(&[[1.0, 2.0], [3.0, 4.0]]);
    let x: &Matrix<f64> = &Matrix::from_rows(&[[1.0], [-2.0]]);
    assert_eq!(2.0 * (&a * x), Matrix::from_rows(&[[-6.0], [-10.0]]));
    let skew = Matrix::from_rows(&[[0.0, -0.5], [0.5, 0.0]]);
    assert_eq!((&a - a.transpose()) / 2.0, skew);
    let mut b = -a.view() + a.clone() * 2.0;
    b.make_skew_hermitian();
    assert_eq!(b, skew);
    let gradient = &mut b;
    assert_eq!(a.dot(&gradient) + x.dot(&x), 5.5);
}

#[test]
fn the_larger_and_the_smaller_of_equal_zeros_is_the_first_and_nan_is_ignored() {
    assert!(
        Real::max(-0.0f64, 0.0).is_sign_negative() && Real::min(0.0f64, -0.0).is_sign_positive()
    );
    assert_eq!(
        [Real::max(f64::NAN, 1.0), Real::min(1.0, f64::NAN)],
        [1.0; 2]
    );
}

#[test]
fn division_by_a_complex_number_does_not_square_it() {
    let z = Complex::new(1e300, 1e300);
    assert_eq!(Matrix::from_diagonal(&[z]) / z, Matrix::identity(1, 1));
}

#[test]
fn norms_survive_entries_whose_squares_do_not() {
    for unit in [1e300f64, 1e-300, 5e-324] {
        assert!((vector::norm(&[3.0 * unit, -4.0 * unit]) / (5.0 * unit) - 1.0).abs() < 3e-16);
    }
    assert_eq!(vector::norm(&[1.0, f64::INFINITY]), f64::INFINITY);
    assert!(vector::norm(&[0.0, f64::NAN]).is_nan() && vector::norm(&[1e300, f64::NAN]).is_nan());
}

#[test]
fn display_aligns_columns_and_honours_a_precision() {
    let a = Matrix::from_rows(&[[1.0, -2.5e-20], [-30.25, 0.0]]);
    assert_eq!(a.to_string(), "[     1  -2.5e-20]\n[-30.25         0]");
    let z = Matrix::from_diagonal(&[Complex::new(0.5, 2.0)]);
    assert_eq!(format!("{:.2}", z.adjoint()), "[0.50-2.00i]");
}

#[cfg(feature = "approx")]
#[test]
fn approximate_comparisons_see_shapes_and_imaginary_parts() {
    let with = |im: f64| Matrix::from_diagonal(&[Complex::new(1.0, im)]);
    approx::assert_abs_diff_eq!(with(0.0), with(1e-9), epsilon = 1e-8);
    approx::assert_relative_ne!(with(1.0), with(1.0 + 1e-9));
    approx::assert_ulps_eq!(with(0.1 + 0.2).view(), with(0.3).view());
    approx::assert_abs_diff_ne!(Matrix::<f32>::zeros(1, 2), Matrix::zeros(2, 1));
}

#[test]
fn clones_of_the_reusable_forms_and_products_never_allocate() {
    let mut random = Random(16);
    for n in [3, 20, 130] {
        let (a, mut b, mut values) = (random.definite::<f64>(n), Matrix::zeros(n, n), vec![0.0; n]);
        let (mut qr, mut cholesky) = (Qr::with_shape(n, n).clone(), Cholesky::with_size(n).clone());
        let mut eigen = HermitianEigen::with_size(n).clone();
        let mut batch = HermitianEigenBatch::with_size(n).clone();
        let allocations = allocation_counter::measure(|| {
            for size in [n - 2, n] {
                let (a, mut b) = (a.block(0, 0, size, size), b.block_mut(0, 0, size, size));
                qr.compute(a).unwrap();
                qr.write_q(&mut b);
                qr.apply_q_adjoint(&mut b);
                cholesky.compute(a).unwrap();
                cholesky.write_inverse(&mut b);
                eigen.compute(a).unwrap();
                eigen.write_function(&mut b, Real::ln);
                b.set_product_with_hermitian(a, a);
                b.set_gram(a);
            }
            batch.compute(&mut b, &mut values).unwrap();
        });
        assert_eq!(allocations.count_total, 0, "{n} rows");
    }
}
