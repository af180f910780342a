//! The reusable forms do not allocate: not at first use, not in a clone, not for a smaller matrix.

use tangentia_linalg::{
    Cholesky, Complex, Error, Exponential, HermitianEigen, HermitianEigenBatch, Hessenberg,
    LinearOperator, Logarithm, Lu, Lyapunov, Matrix, PolarDecomposition, Qr, Scalar, Schur, Sparse,
    SquareRoot, Svd, Sylvester,
};

use crate::properties::inputs::{Case, threshold_sizes};

type Work<T, W> = fn(&mut W, &Matrix<T>, &mut Matrix<T>) -> Result<(), Error>;

/// Runs `work` on a clone of `room`, with a positive definite matrix of the full size and smaller
/// ones, and a second matrix to overwrite.
#[track_caller]
fn assert_free<T: Scalar, W: Clone>(n: usize, room: &W, work: Work<T, W>) {
    let mut room = room.clone();
    for size in [n, n / 2, 1] {
        let mut b: Matrix<T> = Case::draw([0; 3], 1).random(size, size);
        let a = &b * b.adjoint() * T::from_f64(1.0 / size as f64) + Matrix::identity(size, size);
        let counts = allocation_counter::measure(|| work(&mut room, &a, &mut b).unwrap());
        assert_eq!(counts.count_total, 0, "at size {size} of {n}");
    }
}

fn assert_all_free<T: Scalar>(n: usize) {
    assert_free::<T, _>(n, &Qr::with_shape(n, n), |qr, a, b| {
        qr.compute(a)?;
        qr.write_q(&mut *b);
        qr.apply_q(&mut *b);
        qr.apply_q_adjoint(b);
        Ok(())
    });
    assert_free::<T, _>(n, &Lu::with_size(n), |lu, a, b| {
        lu.compute(a).map(|()| lu.write_inverse(b))
    });
    assert_free::<T, _>(n, &Cholesky::with_size(n), |cholesky, a, b| {
        cholesky.compute(a).map(|()| cholesky.write_inverse(b))
    });
    assert_free::<T, _>(n, &HermitianEigen::with_size(n), |eigen, a, b| {
        eigen.compute_values(a)?;
        eigen.compute(a).map(|()| eigen.write_function(b, |x| x))
    });
    assert_free::<T, _>(n, &Svd::with_shape(n, n), |svd, a, _| {
        svd.compute_values(a)?;
        svd.compute(a.block(0, 0, a.rows(), a.rows() / 3))?;
        svd.compute_full(a.block(0, 0, a.rows() / 3, a.rows()))?;
        svd.compute(a)
    });
    assert_free::<T, _>(
        n,
        &PolarDecomposition::with_shape(n, n / 3),
        |polar, a, _| polar.compute(a.block(0, 0, a.rows(), a.rows() / 3)),
    );
    assert_free::<T, _>(n, &Hessenberg::with_size(n), |form, a, _| form.compute(a));
    assert_free::<T, _>(n, &Schur::with_size(n), |schur, _, b| schur.compute(b));
    assert_free::<T, _>(n, &Exponential::with_size(n), |exp, a, _| exp.compute(a));
    assert_free::<T, _>(n, &Logarithm::with_size(n), |log, a, _| log.compute(a));
    assert_free::<T, _>(n, &SquareRoot::with_size(n), |root, a, _| root.compute(a));
    assert_free::<T, _>(n, &Sylvester::with_shape(n, n), |equation, a, b| {
        equation.compute(a, a)?;
        equation.solve_in_place(b)
    });
    assert_free::<T, _>(n, &Lyapunov::with_size(n), |equation, a, b| {
        equation.compute_hermitian(a)?;
        equation.solve_in_place(b)
    });
    assert_free::<T, _>(n, &(), |(), a, b| {
        b.set_product(a, a.adjoint());
        b.set_product_with_hermitian(a, a);
        b.set_gram(a);
        Ok(())
    });
}

#[test]
fn reusable_forms_do_not_allocate() {
    assert_all_free::<f64>(5);
    assert_all_free::<f64>(*threshold_sizes().last().unwrap());
    assert_all_free::<Complex<f64>>(37);
}

#[test]
fn a_batch_of_eigendecompositions_does_not_allocate() {
    let mut stack: Matrix<f64> = Case::draw([0; 3], 1).random(5, 100);
    let (mut batch, mut values) = (HermitianEigenBatch::with_size(5), [0.0; 100]);
    let counts = allocation_counter::measure(|| batch.compute(&mut stack, &mut values).unwrap());
    assert_eq!(counts.count_total, 0);
}

#[test]
fn sparse_products_and_copies_do_not_allocate() {
    let a = Sparse::from_triplets(9, 9, (0..9).map(|i| (i, 8 - i, 1.0))).unwrap();
    let (mut copy, x, mut y) = (a.clone(), Matrix::identity(9, 15), Matrix::zeros(9, 15));
    let counts = allocation_counter::measure(|| {
        copy.clone_from(&a);
        copy.apply(x.view(), y.view_mut());
        copy.apply_adjoint(x.view(), y.view_mut());
    });
    assert_eq!(counts.count_total, 0);
}
