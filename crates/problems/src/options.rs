//! The options that every one-call function takes.

use alloc::boxed::Box;
use core::fmt;
use core::ops::ControlFlow;

use tangentia_solvers::Record;

use crate::Method;

pub(crate) type Observer<'a> = Box<dyn FnMut(&Record) -> ControlFlow<()> + 'a>;

/// The options of a one-call function whose start has the type `P`.
///
/// They are checked by the function that gets them.
#[must_use]
pub struct Options<'a, P> {
    pub(crate) start: Option<P>,
    pub(crate) settings: Settings,
    pub(crate) observer: Option<Observer<'a>>,
}

/// The options that are plain values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub method: Option<Method>,
    pub tolerance: Option<f64>,
    pub max_iterations: usize,
    pub seed: u64,
    pub history: bool,
    pub storage_epsilon: f64,
}

impl<'a, P> Options<'a, P> {
    /// The defaults, which are those of the plain calls.
    pub fn new() -> Self {
        let settings = Settings {
            method: None,
            tolerance: None,
            max_iterations: 10_000,
            seed: 0,
            history: false,
            storage_epsilon: 0.0,
        };
        Self {
            start: None,
            settings,
            observer: None,
        }
    }

    /// Chooses the solver. The default is the fastest that was measured on the problem.
    pub fn solver(mut self, method: Method) -> Self {
        self.settings.method = Some(method);
        self
    }

    /// Converges at a gradient norm of `tolerance` times the first, but for the Karcher mean at a
    /// gradient norm of `tolerance` itself.
    ///
    /// The default is √ε, unless the function's page says otherwise. With 0 the run goes on until the
    /// gradient is zero to rounding.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.settings.tolerance = Some(tolerance);
        self
    }

    /// Stops after this many iterations, over all stages. The default is 10,000.
    pub fn max_iterations(mut self, count: usize) -> Self {
        self.settings.max_iterations = count;
        self
    }

    /// Starts from `point`, which may be off the manifold by rounding.
    pub fn start(mut self, point: P) -> Self {
        self.start = Some(point);
        self
    }

    /// Seeds every random choice. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Keeps the record of each iteration in the report.
    pub fn record_history(mut self) -> Self {
        self.settings.history = true;
        self
    }

    /// Shows `observer` the record of the start and of each iteration. It ends the run by returning
    /// `ControlFlow::Break(())`, and the result is then made from the best point so far.
    pub fn observer(mut self, observer: impl FnMut(&Record) -> ControlFlow<()> + 'a) -> Self {
        self.observer = Some(Box::new(observer));
        self
    }

    /// Says that the data was rounded to this relative precision before it got its present type:
    /// `f32::EPSILON` for `f64` numbers that were read from a file of `f32`.
    ///
    /// Asymmetry that this rounding explains is accepted, and a matrix that it could have made
    /// positive definite is refused.
    pub fn storage_epsilon(mut self, epsilon: f64) -> Self {
        self.settings.storage_epsilon = epsilon;
        self
    }
}

impl<P> Default for Options<'_, P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<P> fmt::Debug for Options<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("settings", &self.settings)
            .field("has_start", &self.start.is_some())
            .field("has_observer", &self.observer.is_some())
            .finish()
    }
}
