//! Cheaper means, which serve as starts.

use alloc::vec::Vec;

use tangentia_linalg::{
    HermitianEigen, Matrix, MatrixRef, Qr, Real, Scalar, Svd, Triangular, vector,
};

use super::KarcherCost;
use super::data::Data;
use super::iterations::Midpoint;
use crate::Error;
use crate::scaling::shift;

/// The Cheap iteration converges cubically where it converges.
const MOST_CHEAP_ROUNDS: usize = 30;

impl<T: Scalar> KarcherCost<T> {
    /// Σ wᵢAᵢ.
    pub fn arithmetic_mean(&self) -> Matrix<T> {
        let n = self.size();
        let (mut mean, mut scaled) = (Matrix::zeros(n, n), Matrix::zeros(n, n));
        for (member, factor) in self.data.members() {
            scaled.copy_from(factor);
            shift(scaled.as_mut_slice(), member.exponent);
            scaled.scale(member.weight.sqrt());
            mean.add_product(T::Real::ONE, &scaled, scaled.adjoint());
        }
        mean.make_hermitian();
        mean
    }

    /// exp Σ wᵢ log Aᵢ, which is the Karcher mean if the matrices commute. It costs a round of
    /// eigendecompositions. Arsigny, Fillard, Pennec and Ayache (2007).
    ///
    /// # Errors
    ///
    /// A decomposition failed.
    pub fn log_euclidean_mean(&self) -> Result<Matrix<T>, Error> {
        let identity = Matrix::identity(self.size(), self.size());
        let members = self
            .data
            .members()
            .map(|(member, factor)| (member.weight, factor));
        Ok(self.data.restore(&step_toward(identity.view(), members)?.0))
    }

    /// The Cheap mean of Bini and Iannazzo (2011): every Aᵢ is replaced at once by
    /// Aᵢ exp Σ wₗ log(Aᵢ⁻¹Aₗ), until they coincide. It is close to the Karcher mean, but each of
    /// its rounds costs m² decompositions.
    ///
    /// # Errors
    ///
    /// The iteration did not converge, as may happen for widely spread matrices.
    pub fn cheap_mean(&self) -> Result<Matrix<T>, Error> {
        let weights: Vec<_> = self
            .data
            .members()
            .map(|(member, _)| member.weight)
            .collect();
        let mut factors: Vec<_> = self
            .data
            .members()
            .map(|(_, factor)| factor.to_matrix())
            .collect();
        // The round after one whose steps are this short leaves a spread at rounding level.
        let short = T::Real::EPSILON.powf(T::Real::from_f64(1.0 / 3.0));
        for _ in 0..MOST_CHEAP_ROUNDS {
            let (mut next, mut longest) = (Vec::with_capacity(factors.len()), T::Real::ZERO);
            for factor in &factors {
                let others = weights
                    .iter()
                    .copied()
                    .zip(factors.iter().map(Matrix::view));
                let (moved, length) = step_toward(factor.view(), others)?;
                next.push(Qr::new(moved.adjoint())?.r().adjoint().to_matrix());
                longest = longest.max(length);
            }
            factors = next;
            if longest <= short {
                return Ok(self.data.restore(&factors[0]));
            }
        }
        Err(tangentia_linalg::Error::NoConvergence.into())
    }
}

impl<T: Scalar> Data<T> {
    /// The closed form for one or two matrices, and otherwise a mean that costs one decomposition.
    pub fn default_start(&self) -> Result<Matrix<T>, Error> {
        let mut members = self.members();
        match (members.next(), members.next(), members.next()) {
            (Some((_, only)), None, _) => Ok(self.restore(&only.to_matrix())),
            // A #ₜ B = A (A⁻¹B)ᵗ. Iannazzo and Porcelli (2018), section 5.
            (Some((_, a)), Some((member, b)), None) => {
                Ok(self.restore(&step_toward(a, core::iter::once((member.weight, b)))?.0))
            }
            _ => Ok(self.arithmetic_harmonic_mean()),
        }
    }

    /// The midpoint of the arithmetic and the harmonic mean, whose errors of second order cancel,
    /// scaled to the determinant that the Karcher mean is known to have.
    fn arithmetic_harmonic_mean(&self) -> Matrix<T> {
        let (mut mean, mut midpoint) = (self.sums.inverses.clone(), Midpoint::new(self.size));
        let (n, half) = (T::Real::from_usize(self.size), T::Real::from_f64(0.5));
        let mut log_size = self
            .members()
            .map(|(member, _)| member.weight * member.log_size)
            .sum();
        log_size += self.drift;
        // The harmonic mean is below the arithmetic one, so no eigenvalue is truly below 1.
        let is_found = midpoint.compute(&mut mean, &self.sums.matrices).is_ok();
        let values = midpoint.eigen.values();
        if is_found && values[0] > half.max(T::Real::EPSILON.sqrt() * values[self.size - 1]) {
            let logs: T::Real = values.iter().map(|value| value.ln()).sum();
            log_size -= (midpoint.cholesky.log_determinant() - half * logs) / n;
        } else {
            mean.copy_from(&self.sums.matrices);
        }
        mean.scale(Real::exp(log_size));
        shift(mean.as_mut_slice(), 2 * self.exponent);
        mean
    }

    /// FFᴴ in the units of the data, for a mean FFᴴ of the RᵢRᵢᴴ.
    fn restore(&self, factor: &Matrix<T>) -> Matrix<T> {
        let mut mean = Matrix::zeros(self.size, self.size);
        mean.set_hermitian_from_product(factor, factor.adjoint());
        mean.scale(self.drift.exp());
        shift(mean.as_mut_slice(), 2 * self.exponent);
        mean
    }
}

/// A factor of L exp(S) Lᴴ, and the length of S = Σ w log(L⁻¹RRᴴL⁻ᴴ), for a lower triangular L and
/// these weights and factors R.
fn step_toward<'a, T: Scalar>(
    l: MatrixRef<'_, T>,
    others: impl Iterator<Item = (T::Real, MatrixRef<'a, T>)>,
) -> Result<(Matrix<T>, T::Real), Error> {
    let n = l.rows();
    let (mut s, mut b, mut svd) = (
        Matrix::zeros(n, n),
        Matrix::zeros(n, n),
        Svd::with_shape(n, n),
    );
    for (weight, factor) in others {
        b.copy_from(factor);
        Triangular::lower(l).solve_left(&mut b);
        svd.compute(&b)?;
        b.copy_from(svd.u());
        for (j, sigma) in svd.values().iter().enumerate() {
            vector::scale(b.column_mut(j), (weight + weight) * sigma.ln());
        }
        s.add_product(T::Real::ONE, &b, svd.u().adjoint());
    }
    let eigen = HermitianEigen::new(&s)?;
    b.set_product(l, eigen.vectors());
    for (j, &value) in eigen.values().iter().enumerate() {
        vector::scale(b.column_mut(j), (value * T::Real::from_f64(0.5)).exp());
    }
    Ok((b, s.norm()))
}
