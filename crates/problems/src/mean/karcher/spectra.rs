//! One round of eigendecompositions for a group of matrices.
//!
//! With X = LLᴴ, the matrices are Mᵢ = L⁻¹AᵢL⁻ᴴ = Uᵢ diag(λ) Uᵢᴴ. Iannazzo and Porcelli (2018),
//! section 5.1.

use alloc::{vec, vec::Vec};

use tangentia_linalg::{HermitianEigenBatch, Matrix, MatrixRef, Real, Scalar, Svd};

use super::data::Group;
use crate::workers;

/// Forming M = BBᴴ costs its least eigenvalue cond(M) roundings. Above this condition, or above
/// 1/√ε, the singular values of B are used, which lose only the root of that.
const LARGEST_DIRECT_CONDITION: f64 = 1e5;

/// Working space for one thread.
#[derive(Clone, Debug)]
pub struct Space<T: Scalar> {
    pub stack: Matrix<T>,
    pub square: Matrix<T>,
    eigen: HermitianEigenBatch<T>,
    svd: Svd<T>,
}

impl<T: Scalar> Space<T> {
    /// Room for groups no larger than this one.
    pub fn new(group: &Group<T>) -> Self {
        let (n, columns) = group.factors.shape();
        Self {
            stack: Matrix::zeros(n, columns),
            square: Matrix::zeros(n, n),
            eigen: HermitianEigenBatch::with_size(n),
            svd: Svd::with_shape(n, n),
        }
    }
}

/// The eigendecompositions of a group at one point.
#[derive(Clone, Debug)]
pub struct Spectra<T: Scalar> {
    /// The Uᵢ, side by side.
    pub vectors: Matrix<T>,
    /// The λ of each matrix, up to a factor of its own.
    pub values: Vec<T::Real>,
    /// ln λ, less the member's offset. The offsets cancel in the gradient, so it is spared them.
    pub logs: Vec<T::Real>,
    /// The group's part of the cost; NaN if a decomposition failed.
    pub cost: T::Real,
    /// Σ (wᵢeᵢ)², where εeᵢ is about the rounding error of log Mᵢ.
    pub variance: T::Real,
}

impl<T: Scalar> Spectra<T> {
    pub fn new(group: &Group<T>) -> Self {
        let (n, columns) = group.factors.shape();
        Self {
            vectors: workers::reserved(n, columns),
            values: vec![T::Real::ONE; columns],
            logs: vec![T::Real::ZERO; columns],
            cost: T::Real::NAN,
            variance: T::Real::ZERO,
        }
    }

    /// Decomposes each Mᵢ = e^`drift` BᵢBᵢᴴ, where Bᵢ = `whitener` Rᵢ.
    pub fn decompose(
        &mut self,
        group: &Group<T>,
        whitener: &Matrix<T>,
        drift: T::Real,
        space: &mut Space<T>,
    ) {
        let Space {
            stack, eigen, svd, ..
        } = space;
        let n = whitener.rows();
        stack.resize(n, group.factors.columns());
        self.vectors.resize(n, group.factors.columns());
        stack.set_product(whitener, &group.factors);
        let factor = |i: usize| stack.block(0, i * n, n, n);
        for i in 0..group.members.len() {
            let mut square = self.vectors.block_mut(0, i * n, n, n);
            square.set_hermitian_from_product(factor(i), factor(i).adjoint());
        }
        // The squares may overflow where their factors do not.
        let is_found = eigen.compute(&mut self.vectors, &mut self.values).is_ok();
        (self.cost, self.variance) = (T::Real::ZERO, T::Real::ZERO);
        for (i, member) in group.members.iter().enumerate() {
            let direct = if is_found { self.take_logs(i) } else { None };
            let error = direct.unwrap_or_else(|| self.decompose_factor(i, factor(i), svd));
            self.variance += (member.weight * error).abs_squared();
            let logs = &mut self.logs[i * n..][..n];
            logs.iter_mut().for_each(|log| *log += drift);
            let squares: T::Real = logs
                .iter()
                .map(|&log| (log + member.offset).abs_squared())
                .sum();
            self.cost += member.weight * squares * T::Real::from_f64(0.5);
        }
    }

    /// Takes the logarithms of the eigenvalues of matrix `i` and returns their rounding error in
    /// units of ε, unless they are too widely spread to be accurate.
    fn take_logs(&mut self, i: usize) -> Option<T::Real> {
        let n = self.vectors.rows();
        let values = &self.values[i * n..][..n];
        let largest = values.iter().copied().fold(T::Real::ZERO, Real::max);
        let ratio = T::Real::from_f64(1.0 / LARGEST_DIRECT_CONDITION).max(T::Real::EPSILON.sqrt());
        let floor = (ratio * largest).max(T::Real::MIN_POSITIVE / T::Real::EPSILON);
        if !(values.iter().all(|&value| value > floor) && (largest + largest).is_finite()) {
            return None;
        }
        self.logs[i * n..]
            .iter_mut()
            .zip(values)
            .for_each(|(log, value)| *log = value.ln());
        Some(
            values
                .iter()
                .map(|&value| (largest / value).abs_squared())
                .sum::<T::Real>()
                .sqrt(),
        )
    }

    /// Decomposes matrix `i` through the singular values of its factor `b`, and returns the rounding
    /// error of the logarithms in units of ε.
    fn decompose_factor(&mut self, i: usize, b: MatrixRef<'_, T>, svd: &mut Svd<T>) -> T::Real {
        let n = b.rows();
        let (values, logs) = (&mut self.values[i * n..][..n], &mut self.logs[i * n..][..n]);
        if svd.compute(b).is_err() {
            logs.fill(T::Real::NAN);
            return T::Real::NAN;
        }
        self.vectors.block_mut(0, i * n, n, n).copy_from(svd.u());
        let (largest, least) = (svd.values()[0], svd.values()[n - 1]);
        let (mut squares, two) = (T::Real::ZERO, T::Real::from_f64(2.0));
        for ((value, log), &sigma) in values.iter_mut().zip(logs).zip(svd.values()) {
            (*value, *log) = ((sigma / largest) * (sigma / least), two * sigma.ln());
            squares += (largest / sigma).abs_squared();
        }
        // Beyond this the spread comes from the scales of rows, which cost no digits; the cap keeps
        // a gradient from passing as rounding error for that reason.
        (two * squares.sqrt()).min(T::Real::ONE / T::Real::EPSILON.sqrt())
    }
}
