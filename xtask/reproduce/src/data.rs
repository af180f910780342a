//! Random data that several papers use.

use tangentia_geometry::{Seeded, gaussian_matrix};
use tangentia_linalg::Matrix;
use tangentia_problems::{ProcrustesCost, TraceCost};
use tangentia_solvers::WithHessian;

use crate::Result;

pub type Trace = WithHessian<TraceCost<f64, Matrix<f64>>>;
pub type Procrustes = WithHessian<ProcrustesCost<f64, Matrix<f64>>>;

pub fn gaussian(rows: usize, columns: usize, random: &mut Seeded) -> Matrix<f64> {
    gaussian_matrix(rows, columns, random)
}

/// (B + Bᵀ)/2 for a Gaussian B.
pub fn symmetric(size: usize, random: &mut Seeded) -> Matrix<f64> {
    let mut matrix = gaussian(size, size, random);
    matrix.make_hermitian();
    matrix
}

/// xᵀAx for a [`symmetric`] A.
pub fn rayleigh(size: usize, random: &mut Seeded) -> Result<Trace> {
    Ok(WithHessian(TraceCost::rayleigh(symmetric(size, random))?))
}

/// ½‖AX − XB‖² for Gaussian A and B, and an n×p matrix X.
pub fn procrustes(n: usize, p: usize, random: &mut Seeded) -> Result<Procrustes> {
    let (a, b) = (gaussian(n, n, random), gaussian(p, p, random));
    Ok(WithHessian(ProcrustesCost::new(a, &b)?))
}
