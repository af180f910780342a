//! When a run ends, and whether it keeps its history.

use tangentia_linesearch::InvalidOption;

use crate::error::{require, require_nonnegative};

/// Writes the builder methods of [`Stopping`], for a type that has one at `$place`.
macro_rules! stopping_builders {
    (|$this:ident| $place:expr) => {
        /// Converge at a gradient norm of `tolerance` times the first. With neither tolerance set,
        /// this one is √ε. With 0 the run goes on until the gradient is zero to rounding.
        #[must_use]
        pub fn relative_tolerance(self, tolerance: f64) -> Self {
            let mut $this = self;
            $place.relative = Some(tolerance);
            $this
        }

        /// Converge at a gradient norm of `tolerance`. With both tolerances set, either is enough.
        #[must_use]
        pub fn absolute_tolerance(self, tolerance: f64) -> Self {
            let mut $this = self;
            $place.absolute = Some(tolerance);
            $this
        }

        /// Stop after this many iterations. The default is 10,000.
        #[must_use]
        pub fn max_iterations(self, count: usize) -> Self {
            let mut $this = self;
            $place.iterations = count;
            $this
        }

        /// Evaluate at most this many costs, this many gradients and this many Hessian products.
        /// By default there is no limit.
        #[must_use]
        pub fn max_evaluations(self, count: usize) -> Self {
            let mut $this = self;
            $place.evaluations = count;
            $this
        }

        /// Keep a [`Record`](crate::Record) of each iteration in the solution. Room for the budget
        /// of iterations, up to 10,000, is set aside at the start; beyond that the history grows.
        #[must_use]
        pub fn record_history(self) -> Self {
            let mut $this = self;
            $place.history = true;
            $this
        }
    };
}

/// Writes the builder methods of a solver that has a field `stopping`.
macro_rules! stopping_options {
    () => {
        $crate::stopping::stopping_builders!(|solver| solver.stopping);

        /// Replaces the tolerances, the budgets and the choice of a history at once.
        #[must_use]
        pub fn stopping(mut self, stopping: $crate::Stopping) -> Self {
            self.stopping = stopping;
            self
        }
    };
}
pub(crate) use {stopping_builders, stopping_options};

/// The default budget of iterations.
const ITERATIONS: usize = 10_000;

/// Tolerances and budgets, to share among solvers. Each solver has the same methods.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stopping {
    pub(crate) relative: Option<f64>,
    pub(crate) absolute: Option<f64>,
    pub(crate) iterations: usize,
    pub(crate) evaluations: usize,
    pub(crate) history: bool,
}

impl Stopping {
    /// A gradient norm of √ε times the first, within 10,000 iterations.
    pub fn new() -> Self {
        Self {
            relative: None,
            absolute: None,
            iterations: ITERATIONS,
            evaluations: usize::MAX,
            history: false,
        }
    }

    stopping_builders!(|stopping| stopping);

    pub(crate) fn validate(&self) -> Result<(), InvalidOption> {
        require_nonnegative("relative_tolerance", self.relative.unwrap_or(0.0))?;
        require_nonnegative("absolute_tolerance", self.absolute.unwrap_or(0.0))?;
        require("max_evaluations", 0.0, self.evaluations > 0, "at least 1")
    }

    /// The gradient norm at which a run has converged, given its `first` one.
    pub(crate) fn target(&self, first: f64, root_epsilon: f64) -> f64 {
        match (self.relative, self.absolute) {
            (None, None) => root_epsilon * first,
            (relative, absolute) => (relative.unwrap_or(0.0) * first).max(absolute.unwrap_or(0.0)),
        }
    }

    /// How many records to make room for.
    pub(crate) fn history_capacity(&self) -> usize {
        if self.history {
            self.iterations.min(ITERATIONS) + 1
        } else {
            0
        }
    }
}

impl Default for Stopping {
    fn default() -> Self {
        Self::new()
    }
}
