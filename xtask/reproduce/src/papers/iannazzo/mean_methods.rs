//! The six methods for the Karcher mean of section 6.1, and the errors of their iterates.
//!
//! The paper's cost is 2m times [`KarcherCost`], so its step of 1 is one of 2m here.

use std::ops::ControlFlow;

use tangentia_geometry::{Manifold, PositiveDefinite, PositiveDefiniteSite, Retraction, Site};
use tangentia_linalg::{Matrix, Svd, Triangular};
use tangentia_linesearch::{Armijo, FirstStep, FixedStep};
use tangentia_problems::{KarcherCost, MeanIteration, Options, karcher_mean_with};
use tangentia_solvers::{
    BarzilaiBorwein, Conjugacy, ConjugateGradient, Objective, Solver, SteepestDescent, Stopping,
};

use crate::Result;

/// The paper's six, with Barzilai–Borwein first, and then `karcher_mean`.
pub const METHODS: [&str; 7] = [
    "RBB",
    "Richardson",
    "MM",
    "SD",
    "CG",
    "Euclidean BB",
    "Default (Newton–CG)",
];

pub const BUDGET: usize = 200;

/// A run ends at this error, which is near that of the reference.
pub const FLOOR: f64 = 1e-14;

/// The paper's Armijo search halves the step at most so many times.
const HALVINGS: i32 = 10;

/// A set of matrices and its mean.
pub struct MeanProblem {
    matrices: Vec<Matrix<f64>>,
    pub cost: KarcherCost<f64>,
    geometry: PositiveDefinite<f64>,
    /// From Newton's method, run to rounding level.
    reference: Matrix<f64>,
    reference_norm: f64,
}

impl MeanProblem {
    pub fn new(matrices: Vec<Matrix<f64>>) -> Result<Self> {
        let cost = KarcherCost::new(&matrices, None)?;
        let mean = karcher_mean_with(&matrices, None, Options::new().tolerance(0.0))?;
        if !mean.report.is_converged() {
            return Err(format!("no reference mean: {}", mean.report).into());
        }
        Ok(Self {
            geometry: PositiveDefinite::new(cost.size())?,
            reference_norm: spectral_norm(&mean.matrix),
            reference: mean.matrix,
            matrices,
            cost,
        })
    }

    /// For each of the [`METHODS`], the error of the start and of each iterate.
    pub fn errors(&self, start: &Matrix<f64>) -> Result<[Vec<f64>; 7]> {
        let stopping = Stopping::new()
            .relative_tolerance(0.0)
            .max_iterations(BUDGET);
        let plain = || self.cost.clone();
        let theta = plain().richardson_step(start)?;
        let rbb = BarzilaiBorwein::iannazzo_porcelli().without_line_search();
        let rbb = rbb.initial_step(theta).stopping(stopping);

        let fixed = SteepestDescent::new().line_search(FixedStep::constant(1.0));
        let fixed = fixed.initial_step(1.0).stopping(stopping);
        let iterate =
            |iteration| self.follow(&fixed, plain().with_iteration(iteration), start, 0.0);

        let unit = 2.0 * self.matrices.len() as f64;
        let (first, least) = (FirstStep::constant(unit), unit * 0.5f64.powi(HALVINGS));
        let armijo = Armijo::new().sufficient_decrease(0.5).backtracking(0.5);
        let sd = SteepestDescent::new().line_search(armijo);
        let sd = sd.initial_step(unit).first_step(first).stopping(stopping);
        let cg = ConjugateGradient::new().conjugacy(Conjugacy::FletcherReeves);
        let cg = cg.line_search(armijo).initial_step(unit).first_step(first);

        Ok([
            self.follow(&rbb, plain(), start, 0.0)?,
            iterate(MeanIteration::Richardson)?,
            iterate(MeanIteration::MajorizationMinimization)?,
            self.follow(&sd, plain(), start, least)?,
            self.follow(&cg.stopping(stopping), plain(), start, least)?,
            self.euclidean_barzilai_borwein(start, theta)?,
            self.default_method(start)?,
        ])
    }

    /// ‖X − K‖₂ / ‖K‖₂.
    fn error(&self, point: &Matrix<f64>) -> f64 {
        spectral_norm(&(point - &self.reference)) / self.reference_norm
    }

    /// The errors of a run, which ends if it needs a step below `least_step`.
    fn follow(
        &self,
        solver: &impl Solver<PositiveDefinite<f64>>,
        mut cost: KarcherCost<f64>,
        start: &Matrix<f64>,
        least_step: f64,
    ) -> Result<Vec<f64>> {
        let mut errors = Vec::<f64>::new();
        solver.minimize_observed(&self.geometry, &mut cost, start.clone(), |point, record| {
            if record.iteration > 0 && record.step_size < least_step {
                return ControlFlow::Break(());
            }
            errors.push(self.error(point));
            if is_over(&errors) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        Ok(errors)
    }

    /// The one-call function shows no iterates, so it runs anew with each budget.
    fn default_method(&self, start: &Matrix<f64>) -> Result<Vec<f64>> {
        let mut errors = vec![self.error(start)];
        while !is_over(&errors) {
            let options = Options::new().start(start.clone()).tolerance(0.0);
            let options = options.max_iterations(errors.len());
            let mean = karcher_mean_with(&self.matrices, None, options)?;
            errors.push(self.error(&mean.matrix));
            if mean.report.is_converged() {
                break;
            }
        }
        Ok(errors)
    }

    /// The paper's BB NoRiem: X₊ = X exp(−αX⁻¹g) for the Euclidean gradient g, and equation (4.4)
    /// with s = −αg and y = g₊ − g. It ends where the retraction overflows.
    ///
    /// The paper leaves two things open. The first step is as long as the Riemannian method's, which
    /// is `theta` times its gradient, and α stays as it is where ⟨s, y⟩ is not positive.
    fn euclidean_barzilai_borwein(&self, start: &Matrix<f64>, theta: f64) -> Result<Vec<f64>> {
        let (geometry, mut cost) = (&self.geometry, self.cost.clone());
        let mut here = geometry.locate(start.clone())?;
        let (mut there, mut state) = (here.clone(), cost.state(geometry, &here));
        // The Euclidean gradient is L⁻ᵀGL⁻¹, where G is the Riemannian one as the geometry stores it.
        let mut gradient = |x: &PositiveDefiniteSite<f64>| {
            let mut g = geometry.zero_tangent();
            let Ok(()) = cost.prepare(geometry, x, &mut state);
            let Ok(_) = cost.gradient(geometry, x, &mut state, &mut g);
            let riemannian_norm = g.norm();
            Triangular::lower(x.factor()).adjoint().solve_left(&mut g);
            Triangular::lower(x.factor()).solve_right(&mut g);
            g.make_hermitian();
            (g, riemannian_norm)
        };
        let stored = |x: &PositiveDefiniteSite<f64>, mut vector: Matrix<f64>| {
            x.whiten(&mut vector);
            vector
        };

        let (mut g, riemannian_norm) = gradient(&here);
        let mut alpha = theta * riemannian_norm / stored(&here, g.clone()).norm();
        let mut errors = vec![self.error(start)];
        while !is_over(&errors) {
            let s = -alpha * g.clone();
            let step = stored(&here, s.clone());
            if geometry.retract(&here, &step, &mut there).is_err() {
                break;
            }
            std::mem::swap(&mut here, &mut there);
            errors.push(self.error(here.point()));
            let (next, _) = gradient(&here);
            let sy = s.dot(&(&next - &g));
            if sy > 0.0 {
                alpha = s.dot(&s) / sy;
            }
            g = next;
        }
        Ok(errors)
    }
}

fn is_over(errors: &[f64]) -> bool {
    errors.len() > BUDGET || errors.last().is_some_and(|&error| error <= FLOOR)
}

/// +∞ for a matrix that has overflowed.
fn spectral_norm(matrix: &Matrix<f64>) -> f64 {
    let mut svd = Svd::with_shape(matrix.rows(), matrix.columns());
    let outcome = svd.compute_values(matrix);
    outcome.map_or(f64::INFINITY, |()| svd.values()[0])
}
