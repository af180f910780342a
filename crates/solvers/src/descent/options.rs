//! The options that all line-search methods have.

use tangentia_linesearch::{FirstStep, InvalidOption};

use crate::error::require_positive;

/// The first trial of a run.
#[derive(Clone, Copy, Debug)]
pub enum Opening {
    /// A step of length 1, or longer where rounding would swallow that.
    Automatic,
    /// A step of this length.
    Length(f64),
    /// This multiple of the direction.
    Step(f64),
}

/// How each line search begins.
#[derive(Clone, Copy, Debug)]
pub struct Trials {
    pub opening: Opening,
    pub later: FirstStep,
}

impl Trials {
    /// Free of scale, with this rule after the first search.
    pub const fn new(later: FirstStep) -> Self {
        Self {
            opening: Opening::Automatic,
            later,
        }
    }

    /// Every search begins at a step of 1, as in most papers.
    pub const UNIT: Self = Self {
        opening: Opening::Step(1.0),
        later: FirstStep::unit(),
    };

    pub fn is_scale_free(&self) -> bool {
        !matches!(self.opening, Opening::Step(_))
    }

    pub fn validate(&self) -> Result<(), InvalidOption> {
        match self.opening {
            Opening::Automatic => {}
            Opening::Length(length) => require_positive("initial_length", length)?,
            Opening::Step(step) => require_positive("initial_step", step)?,
        }
        self.later.validate()
    }
}

/// Writes the builder methods of a solver with the fields `options`, `search`, `trials` and
/// `stopping`. Its type parameters after the line search's are listed.
macro_rules! descent_options {
    ($solver:ident $(, $parameter:ident)*) => {
        /// Replaces the line search: see [`Search`](crate::Search).
        #[must_use]
        pub fn line_search<L>(self, search: L) -> $solver<L $(, $parameter)*> {
            $solver { options: self.options, search, trials: self.trials, stopping: self.stopping }
        }

        /// Sets the rule for the first trial of each line search after the run's first.
        #[must_use]
        pub fn first_step(mut self, rule: tangentia_linesearch::FirstStep) -> Self {
            self.trials.later = rule;
            self
        }

        /// Begins the run with a trial step of this length. The default is 1.
        #[must_use]
        pub fn initial_length(mut self, length: f64) -> Self {
            self.trials.opening = $crate::descent::Opening::Length(length);
            self
        }

        /// Begins the run with this multiple of the first direction, as papers do. The iterates
        /// then depend on the scale of the cost.
        ///
        /// It also turns off the doubling of steps that follows a restart, a skipped update or a
        /// conjugate-gradient step that was far too short.
        #[must_use]
        pub fn initial_step(mut self, step: f64) -> Self {
            self.trials.opening = $crate::descent::Opening::Step(step);
            self
        }

        $crate::stopping::stopping_options!();
    };
}

/// Writes the items of [`Build`](crate::driver::Build) for such a solver, whose options have a
/// method `rule` that builds a `$rule`.
macro_rules! build_descent {
    ($rule:ty) => {
        type Method = $crate::descent::Descent<G, $rule, S::Line>;

        fn limits(&self) -> $crate::Stopping {
            self.stopping
        }

        fn build<E>(
            &self,
            geometry: &G,
            start: &G::Site,
        ) -> Result<Self::Method, $crate::Error<E>> {
            let rule = self.options.rule(geometry, start)?;
            Ok($crate::descent::Descent::new(
                geometry,
                rule,
                &self.search,
                self.trials,
            )?)
        }
    };
}
pub(crate) use {build_descent, descent_options};
