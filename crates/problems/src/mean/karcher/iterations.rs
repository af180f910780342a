//! Two fixed-point iterations for the mean, as directions for steepest descent.

use tangentia_geometry::{Manifold, PositiveDefinite};
use tangentia_linalg::{self as linalg, Cholesky, HermitianEigen, Matrix, Real, Scalar};
use tangentia_solvers::Error as Refusal;

use super::KarcherCost;
use super::cost::Round;
use super::data::Member;
use crate::Error;

/// A fixed-point iteration for the Karcher mean. See [`KarcherCost::with_iteration`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MeanIteration {
    /// X₊ = X − θ grad f(X), for [Richardson's step](KarcherCost::richardson_step) θ. Bini and
    /// Iannazzo (2013). Where that is not positive definite, the same vector goes along a geodesic.
    Richardson,
    /// X₊ = P⁻¹ # Q, which minimises a majorant of the cost. Zhang (2013).
    ///
    /// With r = √(ln²λ + 1), P is Σ wᵢ Uᵢ diag(r − ln λ) Uᵢᴴ and Q is Σ wᵢ Uᵢ diag(r + ln λ) Uᵢᴴ.
    MajorizationMinimization,
}

/// An iteration with its working space.
#[derive(Clone, Debug)]
pub struct Stepper<T: Scalar> {
    iteration: MeanIteration,
    p: Matrix<T>,
    midpoint: Midpoint<T>,
}

/// Working space for the geometric mean of two matrices.
#[derive(Clone, Debug)]
pub struct Midpoint<T: Scalar> {
    pub cholesky: Cholesky<T>,
    pub eigen: HermitianEigen<T>,
}

impl<T: Scalar> Midpoint<T> {
    pub fn new(size: usize) -> Self {
        Self {
            cholesky: Cholesky::with_size(size),
            eigen: HermitianEigen::with_size(size),
        }
    }

    /// Replaces P by P⁻¹ # Q = L (LᴴPL)^−½ Lᴴ, where Q = LLᴴ. Keeps L and the eigenvalues of LᴴPL.
    pub fn compute(&mut self, p: &mut Matrix<T>, q: &Matrix<T>) -> Result<(), linalg::Error> {
        self.cholesky.compute(q)?;
        let l = self.cholesky.lower();
        l.adjoint().multiply_left(&mut *p);
        l.multiply_right(&mut *p);
        self.eigen.compute(&*p)?;
        self.eigen
            .write_function(&mut *p, |value| T::Real::ONE / value.sqrt());
        l.multiply_left(&mut *p);
        l.adjoint().multiply_right(&mut *p);
        p.make_hermitian();
        Ok(())
    }
}

impl<T: Scalar> KarcherCost<T> {
    /// Makes the preconditioned gradient the negative of the step that `iteration` takes.
    ///
    /// Under the exponential retraction, the solver
    /// `SteepestDescent::new().line_search(FixedStep::constant(1.0)).initial_step(1.0)` then is that
    /// iteration. The map is not linear, so it suits no other solver.
    #[must_use]
    pub fn with_iteration(mut self, iteration: MeanIteration) -> Self {
        let n = self.size();
        self.stepper = Some(Stepper {
            iteration,
            p: Matrix::zeros(n, n),
            midpoint: Midpoint::new(n),
        });
        self
    }

    /// θ = 2 / Σ wᵢ (cᵢ + 1)/(cᵢ − 1) ln cᵢ, where cᵢ is the condition of X⁻¹Aᵢ.
    ///
    /// It is the multiple of the gradient that Bini and Iannazzo (2013) derive from bounds on the
    /// Hessian, and the first step of Barzilai–Borwein in Iannazzo and Porcelli (2018), section 6.1.
    /// It costs a round of eigendecompositions.
    ///
    /// # Errors
    ///
    /// `point` is not a positive definite matrix of the data's size, or is so far from the data that
    /// the cost overflows.
    pub fn richardson_step(&mut self, point: &Matrix<T>) -> Result<f64, Error> {
        let site = PositiveDefinite::new(self.size())?.locate(point.clone());
        let step = self.look_ahead(&site.map_err(Refusal::InvalidStart)?);
        if step > T::Real::ZERO {
            Ok(step.to_f64())
        } else {
            Err(Refusal::CostNotFinite.into())
        }
    }

    /// With d = ½ ln c, each term is 2d/tanh d, which tends to 2 as c tends to 1.
    pub(super) fn richardson(&self, round: &Round<T>) -> T::Real {
        let spectra = round
            .spectra
            .iter()
            .flat_map(|spectra| spectra.logs.chunks_exact(self.size()));
        let terms = self.data.members().zip(spectra).map(|((member, _), logs)| {
            let extreme = |pick: fn(_, _) -> _| logs.iter().copied().fold(logs[0], pick);
            let d = (extreme(Real::max) - extreme(Real::min)) * T::Real::from_f64(0.5);
            member.weight
                * if d == T::Real::ZERO {
                    T::Real::ONE
                } else {
                    d / d.tanh()
                }
        });
        T::Real::ONE / terms.sum()
    }

    /// Writes −log(L⁻¹X₊L⁻ᴴ), and returns whether there is such a next point X₊.
    pub(super) fn write_iteration(
        &mut self,
        round: &Round<T>,
        gradient: &Matrix<T>,
        result: &mut Matrix<T>,
    ) -> bool {
        let Some(mut stepper) = self.stepper.take() else {
            return false;
        };
        let outcome = match stepper.iteration {
            MeanIteration::Richardson => write_richardson(
                self.richardson(round),
                gradient,
                &mut stepper.midpoint.eigen,
                result,
            ),
            MeanIteration::MajorizationMinimization => {
                self.write_majorant(round, &mut stepper, result)
            }
        };
        self.stepper = Some(stepper);
        outcome.is_ok() && result.is_finite()
    }

    fn write_majorant(
        &mut self,
        round: &Round<T>,
        Stepper { p, midpoint, .. }: &mut Stepper<T>,
        result: &mut Matrix<T>,
    ) -> Result<(), linalg::Error> {
        // r + ln λ = exp asinh ln λ, in which nothing cancels.
        let bend = |member: &Member<T::Real>, log: T::Real| (log + member.offset).asinh();
        self.sum_function(round, p, |member, log| (-bend(member, log)).exp());
        self.sum_function(round, result, |member, log| bend(member, log).exp());
        midpoint.compute(p, result)?;
        midpoint.eigen.compute(&*p)?;
        midpoint.eigen.write_function(result, |value| -value.ln());
        Ok(())
    }
}

/// Writes −log(I − θG) for the gradient G, or θG if there is no such logarithm.
fn write_richardson<T: Scalar>(
    theta: T::Real,
    gradient: &Matrix<T>,
    eigen: &mut HermitianEigen<T>,
    result: &mut Matrix<T>,
) -> Result<(), linalg::Error> {
    eigen.compute(gradient)?;
    let is_inside = eigen
        .values()
        .iter()
        .all(|&value| theta * value < T::Real::ONE);
    eigen.write_function(result, |value| {
        if is_inside {
            -(-theta * value).ln_1p()
        } else {
            theta * value
        }
    });
    Ok(())
}
