//! The matrix exponential. Al-Mohy and Higham (2009), with norms computed exactly.

use alloc::{vec, vec::Vec};
use core::{array, mem};

use super::{complex, is_upper_triangular, one_norm, power_of_two, root_norm, shift};
use crate::scaling::check_finite;
use crate::triangular::divide;
use crate::{Error, Lu, Matrix, MatrixRef, Real, Scalar};

/// Each degree m of Padé approximant, with the norm θₘ up to which its backward error is below 2⁻⁵³.
const DEGREES: [(usize, f64); 4] = [
    (3, 1.495_585_217_958_292e-2),
    (5, 2.539_398_330_063_23e-1),
    (7, 9.504_178_996_162_932e-1),
    (9, 2.097_847_961_257_068),
];
const THETA_13: f64 = 4.25;

/// The exponential of a square matrix, by scaling and squaring: eᴬ = r(A/2ˢ)^(2ˢ), where r is a
/// Padé approximant.
///
/// The norms of powers of A choose s, so a matrix far from normal is not overscaled.
/// Al-Mohy and Higham (2009).
///
/// # Panics
/// If A is not square.
#[derive(Clone, Debug)]
pub struct Exponential<T> {
    pub(super) result: Matrix<T>,
    scaled: Matrix<T>,
    /// The powers 2, 4, 6 and 8 of `scaled`.
    powers: [Matrix<T>; 4],
    work: Matrix<T>,
    lu: Lu<T>,
    sums: Vec<f64>,
}

impl<T: Scalar> Exponential<T> {
    /// Room for matrices of up to `size` rows. It starts as the exponential of zero.
    pub fn with_size(size: usize) -> Self {
        Self {
            result: Matrix::identity(size, size),
            scaled: Matrix::zeros(size, size),
            powers: array::from_fn(|_| Matrix::zeros(size, size)),
            work: Matrix::zeros(size, size),
            lu: Lu::with_size(size),
            sums: vec![0.0; 2 * size],
        }
    }

    pub(crate) fn evaluate(&mut self, a: MatrixRef<'_, T>) -> Result<(), Error> {
        let n = a.rows();
        let others = [&mut self.result, &mut self.scaled, &mut self.work];
        (self.powers.iter_mut().chain(others)).for_each(|matrix| matrix.resize(n, n));
        self.sums.resize(2 * n, 0.0);

        // The exponential commutes with transposition, so one kind of triangle is enough.
        let upper = is_upper_triangular(a);
        let lower = !upper && is_upper_triangular(a.transpose());
        let a = if lower { a.transpose() } else { a };
        self.scaled.copy_from(a);
        let (degree, squarings) = self.choose()?;
        self.approximate(degree)?;
        for remaining in (0..=squarings).rev() {
            if upper || lower {
                set_exact_band(&mut self.result, a, power_of_two(-remaining));
            }
            if remaining > 0 {
                self.work.set_product(&self.result, &self.result);
                mem::swap(&mut self.result, &mut self.work);
                check_finite(self.result.as_slice())?;
            }
        }
        if lower {
            self.work.copy_from(self.result.transpose());
            mem::swap(&mut self.result, &mut self.work);
        }
        check_finite(self.result.as_slice())
    }

    /// Sets `powers[k]` from those before it.
    fn raise(&mut self, k: usize) {
        match self.powers.split_at_mut(k) {
            ([], rest) => rest[0].set_product(&self.scaled, &self.scaled),
            (lower, rest) => rest[0].set_product(&lower[(k - 1) / 2], &lower[k / 2]),
        }
    }

    /// Returns the degree and the number of squarings, and leaves A/2ˢ and its powers ready.
    fn choose(&mut self) -> Result<(usize, i32), Error> {
        let norm = one_norm(&self.scaled);
        if !norm.is_finite() {
            return Err(Error::NotFinite);
        }
        // A bound on dₚ and dₚ₊₂ bounds the truncation error as ‖A‖ would: Theorem 4.2.
        let mut d = [norm; 4];
        for (k, (degree, theta)) in DEGREES.into_iter().enumerate() {
            self.raise(k);
            if norm <= theta {
                return Ok((degree, 0));
            }
            d[k] = root_norm(&self.powers[k], 2 * k as u8 + 2).min(norm);
            let eta = if k < 2 { d[0] } else { d[k - 1].max(d[k]) };
            if eta <= theta && self.further_squarings(degree, norm, 0) == 0 {
                return Ok((degree, 0));
            }
        }
        let mut eta = d[2].max(d[3]);
        if eta > THETA_13 && d[2] > d[3] {
            self.work.set_product(&self.powers[1], &self.powers[2]);
            eta = eta.min(d[3].max(root_norm(&self.work, 10)));
        }
        let mut squarings = libm::ceil(libm::log2(eta / THETA_13)).max(0.0) as i32;
        squarings += self.further_squarings(13, norm, squarings);
        if squarings > 0 {
            let factor = power_of_two(-squarings);
            self.scaled.scale(factor);
            for k in 0..3 {
                if self.powers[k].is_finite() {
                    (0..2 * k + 2).for_each(|_| self.powers[k].scale(factor));
                } else {
                    self.raise(k);
                }
            }
        }
        Ok((13, squarings))
    }

    /// ℓ(A/2ˢ, m) of equation (5.1): the further halvings after which the leading term of the
    /// error, c‖|A|²ᵐ⁺¹‖₁/‖A‖₁, is below 2⁻⁵³ even without cancellation.
    fn further_squarings(&mut self, m: usize, norm: f64, s: i32) -> i32 {
        // c = (m!)² / ((2m)! (2m + 1)!).
        let ratio: f64 = (m + 1..=2 * m).map(|k| k as f64).product();
        let allowed = libm::log2(ratio * ratio * (2 * m + 1) as f64) - 53.0;
        let halvings = |log_term: f64| {
            let needed = libm::ceil((log_term - allowed) / (2 * m) as f64);
            (needed - f64::from(s)).max(0.0) as i32
        };
        if halvings((2 * m) as f64 * libm::log2(norm)) == 0 {
            return 0;
        }
        // The column sums of |A|ᵏ, divided by the largest of them.
        let (sums, next) = self.sums.split_at_mut(self.scaled.rows());
        sums.fill(1.0);
        let mut log_term = -libm::log2(norm);
        for _ in 0..=2 * m {
            for (j, next) in next.iter_mut().enumerate() {
                let column = self.scaled.column(j).iter().zip(&*sums);
                *next = column.map(|(a, sum)| a.abs().to_f64() * sum).sum();
            }
            let largest = next.iter().copied().fold(0.0, f64::max);
            if largest == 0.0 {
                return 0;
            }
            (sums.iter_mut().zip(&*next)).for_each(|(sum, next)| *sum = next / largest);
            log_term += libm::log2(largest);
        }
        halvings(log_term)
    }

    /// Sets the result to r = I + 2(V − U)⁻¹U, where U and V are the odd and even parts of the
    /// numerator. Equations (3.4) and (3.5).
    fn approximate(&mut self, degree: usize) -> Result<(), Error> {
        let b = numerator(degree);
        self.sum_alternate_terms(&b[1..=degree]);
        self.result.set_product(&self.scaled, &self.work);
        self.sum_alternate_terms(&b[..degree]);
        self.work -= &self.result;
        // The denominator is invertible by the choice of s, unless its entries overflow.
        self.lu.compute(&self.work).map_err(|_| Error::NotFinite)?;
        self.lu.solve_in_place(&mut self.result);
        self.result.scale(T::Real::from_f64(2.0));
        shift(&mut self.result, 1.0);
        Ok(())
    }

    /// Sets `work` to b₀I + b₂A² + b₄A⁴ + ⋯. Terms beyond A⁸ take a factor A⁶ out, and A⁸'s storage.
    fn sum_alternate_terms(&mut self, b: &[f64]) {
        let add = |sum: &mut Matrix<T>, b: &[f64], powers: &[Matrix<T>]| {
            for (&b, power) in b.iter().step_by(2).zip(powers) {
                sum.add_scaled(T::Real::from_f64(b), power);
            }
        };
        if b.len() == 13 {
            let (powers, spare) = self.powers.split_at_mut(3);
            spare[0].fill(T::ZERO);
            add(&mut spare[0], &b[8..], powers);
            self.work.set_product(&powers[2], &spare[0]);
            add(&mut self.work, &b[2..], powers);
        } else {
            self.work.fill(T::ZERO);
            add(&mut self.work, &b[2..], &self.powers);
        }
        shift(&mut self.work, b[0]);
    }
}

/// The integers bⱼ = (2m − j)!/(j!(m − j)!), divided by a power of two that brings b₀ near 1.
fn numerator(m: usize) -> [f64; 14] {
    let mut b = [1_u64; 14];
    for j in (1..=m).rev() {
        b[j - 1] = b[j] * (j * (2 * m - j + 1)) as u64 / (m - j + 1) as u64;
    }
    let unit = b[0].next_power_of_two() as f64;
    b.map(|b| b as f64 / unit)
}

/// Sets the diagonal and superdiagonal of exp(tA) for an upper triangular A. Code Fragment 2.1.
fn set_exact_band<T: Scalar>(result: &mut Matrix<T>, a: MatrixRef<'_, T>, t: T::Real) {
    for j in 0..a.rows() {
        let y = a.get(j, j).scale(t);
        result[(j, j)] = complex::exp(y);
        if j > 0 {
            // The divided difference (eˣ − eʸ)/(x − y), with the larger exponential taken out.
            let x = a.get(j - 1, j - 1).scale(t);
            let (larger, gap) = if x.re() > y.re() {
                (j - 1, y - x)
            } else {
                (j, x - y)
            };
            let ratio = if gap == T::ZERO {
                T::ONE
            } else {
                divide(complex::exp_m1(gap), gap)
            };
            result[(j - 1, j)] = a.get(j - 1, j).scale(t) * ratio * result[(larger, larger)];
        }
    }
}
