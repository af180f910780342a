//! The principal logarithm.

use core::mem;

use super::sqrt::triangular_root;
use super::{complex, one_norm, power_of_two, principal, root_norm, shift};
use crate::scaling::check_finite;
use crate::{Error, Lu, Matrix, MatrixRef, Real, Scalar, Schur};

/// The nonnegative nodes of the 7-point Gauss–Legendre rule on [−1, 1], with their weights.
const RULE: [(f64, f64); 4] = [
    (0.0, 0.417_959_183_673_469_4),
    (0.405_845_151_377_397_2, 0.381_830_050_505_118_9),
    (0.741_531_185_599_394_5, 0.279_705_391_489_276_64),
    (0.949_107_912_342_758_5, 0.129_484_966_168_869_7),
];
/// Up to this norm of X, the rule gives log(I + X) to 2⁻⁵³. Higham (2008).
const THETA: f64 = 0.264;
/// Each root halves the logarithm, so this many bring any finite one below `THETA`.
const MOST_ROOTS: i32 = 1100;

/// The principal logarithm of a square matrix: the one whose eigenvalues have imaginary parts in
/// (−π, π].
///
/// Inverse scaling and squaring on the Schur form: log T = 2ˢ log T^(1/2ˢ), with a Padé approximant
/// for the last factor. Al-Mohy and Higham (2012). A real matrix stays in real arithmetic, and
/// must have no negative eigenvalue. No eigenvalue may be zero.
///
/// # Panics
/// If A is not square.
#[derive(Clone, Debug)]
pub struct Logarithm<T: Scalar> {
    pub(super) result: Matrix<T>,
    schur: Schur<T>,
    root: Matrix<T>,
    /// The X of log(I + X).
    x: Matrix<T>,
    work: Matrix<T>,
    lu: Lu<T>,
}

impl<T: Scalar> Logarithm<T> {
    /// Room for matrices of up to `size` rows. It starts as the logarithm of the identity.
    pub fn with_size(size: usize) -> Self {
        Self {
            result: Matrix::zeros(size, size),
            schur: Schur::with_size(size),
            root: Matrix::zeros(size, size),
            x: Matrix::zeros(size, size),
            work: Matrix::zeros(size, size),
            lu: Lu::with_size(size),
        }
    }

    pub(crate) fn evaluate(&mut self, a: MatrixRef<'_, T>) -> Result<(), Error> {
        for matrix in [&mut self.result, &mut self.x, &mut self.work] {
            matrix.resize(a.rows(), a.rows());
        }
        // Near I, the rounding errors of a Schur form would swamp the small result.
        self.x.copy_from(a);
        shift(&mut self.x, -1.0);
        if one_norm(&self.x) <= THETA {
            return self.approximate();
        }

        // Rounding hides a zero eigenvalue more often than a zero pivot.
        if let Err(Error::Singular { .. }) = self.lu.compute(a) {
            return Err(Error::NoPrincipalLogarithm);
        }
        self.schur.compute(a)?;
        let zero = T::Real::ZERO;
        let singular = (self.schur.values().iter()).any(|z| z.re == zero && z.im == zero);
        if singular || !principal::load(&mut self.root, &self.schur) {
            return Err(Error::NoPrincipalLogarithm);
        }
        let roots = self.take_roots()?;
        self.approximate()?;
        self.result.scale(power_of_two(roots));
        // Subtracting I cancelled digits of the diagonal blocks, so they are found directly.
        principal::load(&mut self.root, &self.schur);
        principal::map_blocks(&mut self.result, &self.root, complex::ln);
        principal::transform_back(&mut self.result, self.schur.q(), &mut self.work);
        check_finite(self.result.as_slice())
    }

    /// Takes square roots until X = root − I is small, and counts them.
    fn take_roots(&mut self) -> Result<i32, Error> {
        for roots in 0..MOST_ROOTS {
            check_finite(self.root.as_slice())?;
            self.x.copy_from(&self.root);
            shift(&mut self.x, -1.0);
            if self.is_small() {
                return Ok(roots);
            }
            triangular_root(&mut self.work, &self.root);
            mem::swap(&mut self.root, &mut self.work);
        }
        Err(Error::NoConvergence)
    }

    /// Whether max(d₃, d₄) ≤ θ, which bounds the error as ‖X‖ would without overscaling a matrix
    /// far from normal. The diagonal bounds it from below, and ‖X‖ from above.
    fn is_small(&mut self) -> bool {
        let Self {
            x, work, result, ..
        } = self;
        if (0..x.rows()).any(|i| x[(i, i)].abs().to_f64() > THETA) {
            return false;
        }
        if one_norm(x) <= THETA {
            return true;
        }
        work.set_product(&*x, &*x);
        [(&*x, 3), (&*work, 4)].into_iter().all(|(factor, p)| {
            result.set_product(&*work, factor);
            root_norm(result, p) <= THETA
        })
    }

    /// Applies the rule to log(I + X) = ∫₀¹ (I + tX)⁻¹X dt, which gives the Padé approximant of
    /// degree 7. Higham (2008).
    fn approximate(&mut self) -> Result<(), Error> {
        self.result.fill(T::ZERO);
        let mirrored = RULE[1..].iter().map(|&(node, weight)| (-node, weight));
        for (node, weight) in mirrored.chain(RULE) {
            self.work.copy_from(&self.x);
            self.work.scale(T::Real::from_f64(0.5 + 0.5 * node));
            shift(&mut self.work, 1.0);
            self.lu.compute(&self.work)?;
            self.work.copy_from(&self.x);
            self.lu.solve_in_place(&mut self.work);
            self.result
                .add_scaled(T::Real::from_f64(0.5 * weight), &self.work);
        }
        Ok(())
    }
}
