//! From options to a run of a solver, and from its solution to a report in the user's units.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::ControlFlow;

use tangentia_geometry::{Seeded, Site, Transport};
use tangentia_linalg::Real;
use tangentia_solvers::{
    BarzilaiBorwein, Bfgs, ConjugateGradient, Counts, Lbfgs, MemorylessBroyden, Objective, Record,
    Solution, Solver, Status, SteepestDescent, Stopping, TrustRegion,
};

use crate::erased::{AnyGeometry, AnyObjective, AnySite, Boxing, Coordinates};
use crate::options::{Observer, Settings};
use crate::scaling::times_power_of_two;
use crate::validate::{Precision, require};
use crate::{Error, Method, Options};

/// What the solver says of a run: its status, cost, gradient norm, counts and history.
///
/// Costs and gradient norms are in the units of the data as it was given, so they may overflow
/// where the result does not. Counts and iterations are summed over the stages of a solve.
pub type Report = Solution<()>;

/// The gradient norm at which a run has converged.
#[derive(Clone, Copy)]
pub enum Tolerance {
    /// This multiple of the first gradient norm of the first stage.
    Relative(f64),
    Absolute(f64),
}

/// What a problem chooses where the user has not.
pub struct Defaults {
    pub method: Method,
    pub tolerance: Tolerance,
    pub trust_region: TrustRegion,
}

impl Defaults {
    /// This method, to √ε times the first gradient norm.
    pub fn new<R: Real>(method: Method) -> Self {
        let tolerance = Tolerance::Relative(R::EPSILON.sqrt().to_f64());
        Self {
            method,
            tolerance,
            trust_region: TrustRegion::new(),
        }
    }

    /// This method, to ε^⅔ times the first gradient norm: for results that are judged by their
    /// distance from the minimiser.
    pub fn precise<R: Real>(method: Method) -> Self {
        let tolerance = Tolerance::Relative(Real::powf(R::EPSILON.to_f64(), 2.0 / 3.0));
        Self {
            tolerance,
            ..Self::new::<R>(method)
        }
    }
}

/// Runs the stages of one solve under one budget, one observer and one history.
pub struct Runner<'a> {
    pub method: Method,
    pub random: Seeded,
    pub precision: Precision,
    /// The user's cost is 2 to this power times the one that is minimised.
    pub cost_exponent: i32,
    /// The user's lengths are 2 to this power times those on the manifold.
    pub length_exponent: i32,
    /// The multiple of the gradient that Barzilai–Borwein begins with, if the problem knows one.
    pub first_step: Option<f64>,
    /// The next stage may end at this fraction of its own first gradient norm.
    pub slack: f64,
    /// Unless the user chose the method, a stage ends after this many iterations of it.
    pub patience: usize,
    tolerance: Tolerance,
    trust_region: TrustRegion,
    settings: Settings,
    observer: Option<Observer<'a>>,
    /// Whether the observer has asked to stop.
    is_stopped: bool,
    history: Vec<Record>,
    /// The iterations and the work of the stages so far.
    spent: Option<(usize, Counts)>,
}

impl<'a> Runner<'a> {
    /// Checks the options, and returns the user's start with the runner.
    pub fn new<P>(options: Options<'a, P>, defaults: Defaults) -> Result<(Self, Option<P>), Error> {
        let Options {
            start,
            settings,
            observer,
        } = options;
        let given = settings.tolerance.unwrap_or(0.0);
        require(
            "the tolerance",
            given,
            (0.0..=f64::MAX).contains(&given),
            "finite and not negative",
        )?;
        let tolerance = match (defaults.tolerance, settings.tolerance) {
            (default, None) => default,
            (Tolerance::Relative(_), Some(value)) => Tolerance::Relative(value),
            (Tolerance::Absolute(_), Some(value)) => Tolerance::Absolute(value),
        };
        let runner = Self {
            method: settings.method.unwrap_or(defaults.method),
            random: Seeded::new(settings.seed),
            precision: Precision::stored_with(settings.storage_epsilon)?,
            cost_exponent: 0,
            length_exponent: 0,
            first_step: None,
            slack: 0.0,
            patience: usize::MAX,
            tolerance,
            trust_region: defaults.trust_region,
            settings,
            observer,
            is_stopped: false,
            history: Vec::new(),
            spent: None,
        };
        Ok((runner, start))
    }

    /// Runs a stage with the chosen method.
    pub fn minimize<R: Real, G: Coordinates<R>>(
        &mut self,
        geometry: &G,
        objective: impl Objective<G, Error = Infallible, State: 'static>,
        start: G::Point,
    ) -> Result<Solution<G::Point>, Error> {
        let start = geometry
            .locate(start)
            .map_err(tangentia_solvers::Error::InvalidStart)?;
        let objective = &mut Boxing {
            geometry,
            objective,
        };
        let mut stopping = self.stopping();
        if self.settings.method.is_none() {
            stopping = stopping.max_iterations(self.patience.min(self.budget()));
        }
        let solution = self.dispatch(
            stopping,
            &AnyGeometry(geometry),
            objective,
            AnySite::new(start),
        )?;
        Ok(solution.map(|site| site.get::<G::Site>().point().clone()))
    }

    /// Whether a stage that ended with this status has used up the patience. The method then becomes
    /// trust regions.
    pub fn hands_over(&mut self, status: Status) -> bool {
        let is_due =
            self.settings.method.is_none() && status == Status::IterationLimit && self.budget() > 0;
        if is_due {
            (self.method, self.patience) = (Method::TrustRegion, usize::MAX);
        }
        is_due
    }

    fn dispatch<'g, R: Real>(
        &mut self,
        stopping: Stopping,
        geometry: &AnyGeometry<'g, R>,
        objective: AnyObjective<'_, 'g, R>,
        start: AnySite,
    ) -> Result<Solution<AnySite>, Error> {
        macro_rules! run {
            ($solver:expr) => {
                self.run(&$solver.stopping(stopping), geometry, objective, start)
            };
        }
        match (self.method, self.first_step) {
            (Method::SteepestDescent, _) => run!(SteepestDescent::new()),
            (Method::ConjugateGradient, _) => run!(ConjugateGradient::new()),
            (Method::Bfgs, _) => run!(Bfgs::new()),
            (Method::Lbfgs, _) => run!(Lbfgs::new()),
            (Method::MemorylessBroyden, _) => run!(MemorylessBroyden::new()),
            (Method::BarzilaiBorwein, None) => run!(BarzilaiBorwein::new()),
            (Method::BarzilaiBorwein, Some(step)) => {
                run!(BarzilaiBorwein::new().initial_step(step))
            }
            (Method::TrustRegion, _) => run!(self.trust_region.clone()),
        }
    }

    /// The iterations that are left.
    fn budget(&self) -> usize {
        self.settings.max_iterations - self.spent.unwrap_or_default().0
    }

    /// The tolerance and the budget of the next stage.
    pub fn stopping(&self) -> Stopping {
        let stopping = Stopping::new().max_iterations(self.budget());
        match self.tolerance {
            Tolerance::Relative(value) => stopping.relative_tolerance(value.max(self.slack)),
            Tolerance::Absolute(value) => stopping
                .absolute_tolerance(value)
                .relative_tolerance(self.slack),
        }
    }

    /// Runs a stage with `solver`. The solution is in the units of `objective`.
    pub fn run<G: Transport, O: Objective<G, Error = Infallible>>(
        &mut self,
        solver: &impl Solver<G>,
        geometry: &G,
        objective: O,
        start: G::Point,
    ) -> Result<Solution<G::Point>, Error> {
        let solution = solver.minimize_observed(geometry, objective, start, |_, record| {
            self.is_stopped |= self.observe(*record).is_break();
            if self.is_stopped {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        let (iterations, counts) = self.spent.get_or_insert_default();
        *iterations += solution.iterations;
        *counts += solution.counts;
        Ok(solution)
    }

    fn observe(&mut self, mut record: Record) -> ControlFlow<()> {
        if let Tolerance::Relative(value) = self.tolerance {
            self.tolerance = Tolerance::Absolute((value * record.gradient_norm).min(f64::MAX));
        }
        let is_watched = self.settings.history || self.observer.is_some();
        // The start of a later stage is no iteration of its own.
        if !is_watched || (self.spent.is_some() && record.iteration == 0) {
            return ControlFlow::Continue(());
        }
        let (iterations, counts) = self.spent.unwrap_or_default();
        record.iteration += iterations;
        record.counts += counts;
        record.cost = times_power_of_two(record.cost, self.cost_exponent);
        record.slope = times_power_of_two(record.slope, self.cost_exponent);
        record.gradient_norm = self.gradient_norm(record.gradient_norm);
        record.step_length = times_power_of_two(record.step_length, self.length_exponent);
        if self.settings.history {
            self.history.push(record);
        }
        self.observer
            .as_mut()
            .map_or(ControlFlow::Continue(()), |observer| observer(&record))
    }

    /// A gradient norm in the user's units.
    fn gradient_norm(&self, scaled: f64) -> f64 {
        times_power_of_two(scaled, self.cost_exponent - self.length_exponent)
    }

    /// Whether a stage that ended with this status leaves no room for another.
    ///
    /// A request to stop at the very end of a stage makes the next one end where it starts.
    pub fn is_interrupted(status: Status) -> bool {
        matches!(status, Status::Stopped | Status::IterationLimit)
    }

    /// The point of the `last` stage, and the report of the whole solve.
    pub fn finish<P>(self, last: Solution<P>) -> (P, Report) {
        let mut point = None;
        let mut report = last.map(|best| point = Some(best));
        (report.iterations, report.counts) = self.spent.unwrap_or_default();
        report.cost = times_power_of_two(report.cost, self.cost_exponent);
        report.gradient_norm = self.gradient_norm(report.gradient_norm);
        report.history = self.history;
        (point.expect("`map` calls its closure"), report)
    }

    /// Solves a problem that has one stage.
    pub fn solve<R: Real, G: Coordinates<R>>(
        mut self,
        geometry: &G,
        objective: impl Objective<G, Error = Infallible, State: 'static>,
        start: G::Point,
    ) -> Result<(G::Point, Report), Error> {
        let solution = self.minimize(geometry, objective, start)?;
        Ok(self.finish(solution))
    }
}
