//! Data that ndarray or nalgebra owns, used without a copy.
//!
//! This package is outside the workspace, so that neither crate enters the library's lock file.

use std::error::Error;

use nalgebra::DMatrix;
use ndarray::{Array3, Axis};
use tangentia::prelude::*;

fn main() -> Result<(), Box<dyn Error>> {
    mean_of_an_ndarray_stack()?;
    singular_values_of_a_nalgebra_matrix()
}

/// ndarray is row-major by default.
fn mean_of_an_ndarray_stack() -> Result<(), Box<dyn Error>> {
    let stack = Array3::from(vec![[[4.0, 1.0], [1.0, 3.0]], [[2.0, -1.0], [-1.0, 5.0]]]);
    let mut views = Vec::new();
    for matrix in stack.axis_iter(Axis(0)) {
        let entries = matrix.to_slice().ok_or("the stack is not contiguous")?;
        views.push(MatrixRef::<f64>::from_row_major(
            matrix.nrows(),
            matrix.ncols(),
            entries,
        ));
    }
    let mean = karcher_mean(views)?.matrix;
    println!("{mean}");

    // The mean's determinant is the geometric mean of the determinants, 11 and 9.
    let determinant = mean[(0, 0)] * mean[(1, 1)] - mean[(0, 1)] * mean[(1, 0)];
    assert!((determinant - f64::sqrt(99.0)).abs() < 1e-9);
    Ok(())
}

/// nalgebra is column-major, as Tangentia is.
fn singular_values_of_a_nalgebra_matrix() -> Result<(), Box<dyn Error>> {
    let a = DMatrix::from_fn(6, 4, |i, j| 1.0 / (1 + i + 2 * j) as f64);
    let view = MatrixRef::from_column_major(a.nrows(), a.ncols(), a.as_slice());
    let svd = tangentia::linalg::Svd::new(view)?;
    println!("{:?}", svd.values());

    let expected = a.singular_values();
    assert_eq!(svd.values().len(), expected.len());
    for (ours, theirs) in svd.values().iter().zip(&expected) {
        assert!((ours - theirs).abs() < 1e-13);
    }
    Ok(())
}
