//! Sparse and matrix-free operators act as the dense matrices that they stand for.

use tangentia_linalg::{
    Complex, Error, FnOperator, HermitianOperator, LinearOperator, Matrix, MatrixMut, Sparse,
};

use crate::properties::inputs::Case;

type C = Complex<f64>;

fn random(rows: usize, columns: usize) -> Matrix<C> {
    Case::draw([0; 3], (100 * rows + columns) as u64).random(rows, columns)
}

fn sparse(a: &Matrix<C>) -> Result<Sparse<C>, Error> {
    let places = (0..a.columns()).flat_map(|j| (0..a.rows()).map(move |i| (i, j)));
    let entries = places.map(|(i, j)| (i, j, a[(i, j)]));
    Sparse::from_triplets(a.rows(), a.columns(), entries.filter(|e| e.2 != C::ZERO))
}

fn closure(a: &Matrix<C>) -> impl LinearOperator<C> {
    FnOperator::new(
        a.rows(),
        a.columns(),
        |x, y| a.apply(x, y),
        |x, y| a.apply_adjoint(x, y),
    )
}

/// Tries every width of block, in both layouts, on outputs that start as NaN.
fn assert_acts_as(operator: &dyn LinearOperator<C>, a: &Matrix<C>) {
    assert_eq!(operator.shape(), a.shape());
    for width in 0..20 {
        for (adjoint, a) in [(false, a.view()), (true, a.adjoint())] {
            let x = random(a.columns(), width);
            let (expected, stored) = (a * &x, x.adjoint().to_matrix());
            for (x, row_major) in [(x.view(), false), (stored.adjoint(), true)] {
                let mut entries = vec![C::from(f64::NAN); a.rows() * width];
                let mut y = match row_major {
                    true => MatrixMut::from_row_major(a.rows(), width, &mut entries),
                    false => MatrixMut::from_column_major(a.rows(), width, &mut entries),
                };
                match adjoint {
                    true => operator.apply_adjoint(x, y.view_mut()),
                    false => operator.apply(x, y.view_mut()),
                }
                assert!((&y - &expected).norm() <= 1e-14 * expected.norm());
            }
        }
    }
}

#[test]
fn every_operator_multiplies_as_its_matrix() {
    for (m, n) in [(0, 0), (0, 3), (3, 0), (1, 1), (7, 12), (12, 7)] {
        let full = random(m, n);
        let kept = |i, j| {
            if (i * j + i) % 3 == 1 {
                full[(i, j)]
            } else {
                C::ZERO
            }
        };
        for a in [Matrix::from_fn(m, n, kept), full] {
            assert_acts_as(&sparse(&a).unwrap(), &a);
            assert_acts_as(&closure(&a), &a);
            assert_acts_as(&Box::new(a.view()), &a);
        }
    }
    let mut a = random(9, 9);
    a.make_hermitian();
    let (x, mut y) = (random(9, 2), Matrix::zeros(9, 2));
    a.apply_hermitian(x.view(), y.view_mut());
    assert!((&a * &x - &y).norm() <= 1e-14 * y.norm());
    assert_acts_as(&HermitianOperator::new(&a), &a);
    assert_acts_as(&FnOperator::hermitian(9, |x, y| a.apply(x, y)), &a);
}

#[test]
fn repeated_triplets_are_summed_and_zeros_stay_in_the_pattern() {
    let triplets = [
        (2, 1, 1.0),
        (0, 2, 5.0),
        (2, 1, -1.0),
        (2, 0, 3.0),
        (0, 2, 2.0),
    ];
    let mut a = Sparse::from_triplets(3, 3, triplets).unwrap();
    assert!(a.entries().eq([(0, 2, 7.0), (2, 0, 3.0), (2, 1, 0.0)]));
    a.values_mut()[2] = 4.0;
    a.row_mut(0).1[0] = 6.0;
    let expected = Matrix::from_rows(&[[0.0, 0.0, 6.0], [0.0; 3], [3.0, 4.0, 0.0]]);
    assert_eq!(a.to_matrix(), expected);
}

#[test]
fn bad_triplets_are_refused() {
    let error = |rows, triplets: &[_]| Sparse::from_triplets(rows, 2, triplets.to_vec()).err();
    for (i, j) in [(2, 0), (0, 2)] {
        let Some(Error::OutOfRange { row, column, .. }) = error(2, &[(i, j, 1.0)]) else {
            panic!("({i}, {j}) is not found out of range");
        };
        assert_eq!((row, column), (i, j));
    }
    assert_eq!(error(2, &[(0, 0, f64::NAN)]), Some(Error::NotFinite));
    assert_eq!(error(2, &[(0, 0, f64::MAX); 2]), Some(Error::NotFinite));
    assert_eq!(error(usize::MAX, &[]), Some(Error::TooLarge));
}

#[test]
fn the_hermitian_check_allows_its_tolerance_and_names_the_entry() {
    let mut a = random(40, 40);
    a.make_hermitian();
    let verdicts = |a: &Matrix<C>, tolerance| {
        let dense = a.check_hermitian(tolerance);
        assert_eq!(HermitianOperator::new(a).check_hermitian(tolerance), dense);
        let sparse = sparse(a).and_then(|a| a.check_hermitian(tolerance));
        [dense, sparse, closure(a).check_hermitian(tolerance)].map(Result::err)
    };
    assert_eq!(verdicts(&a, 0.0), [None; 3]);
    a[(37, 20)] += 1e-6;
    assert_eq!(verdicts(&a, 1e-5), [None; 3]);
    let named = [Some((37, 20)), Some((20, 37)), None];
    assert_eq!(
        verdicts(&a, 1e-10),
        named.map(|entry| Some(Error::not_hermitian(entry)))
    );
    a.make_hermitian();
    a[(5, 5)] = f64::INFINITY.into();
    assert_eq!(verdicts(&a, 1e-10), [Some(Error::NotFinite); 3]);
    assert_eq!(closure(&a).check_finite(), Err(Error::NotFinite));
    let wide = Error::not_square(2, 3);
    assert_eq!(verdicts(&random(2, 3), 0.0), [Some(wide); 3]);
}

#[test]
fn probing_estimates_the_norm_of_a_closure() {
    let a = random(30, 50);
    assert!((closure(&a).norm() / a.norm() - 1.0).abs() < 0.3);
}
