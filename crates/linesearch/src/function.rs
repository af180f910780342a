//! The function of one variable that a search sees.

use core::convert::Infallible;
use core::fmt;

/// A function h(t) of a step t > 0, with its derivative.
///
/// A search asks for a slope only at the step of its latest call of [`value`](Self::value), and
/// the step that it accepts is the latest one evaluated. So an implementation can share work
/// between the two methods, and keep only its latest point.
pub trait LineFunction {
    /// The function's own error, which ends the search and comes back intact.
    type Error;

    /// h(step). NaN or +∞ marks a step outside the domain, and −∞ an unbounded function.
    fn value(&mut self, step: f64) -> Result<f64, Self::Error>;

    /// h′(step), or an approximation. A slope that is not finite marks a step outside the domain.
    fn slope(&mut self, step: f64) -> Result<f64, Self::Error>;
}

/// A [`LineFunction`] from a closure that returns (h(t), h′(t)). It runs once for each trial.
pub fn from_fn<F: FnMut(f64) -> (f64, f64)>(closure: F) -> FromFn<F> {
    FromFn {
        closure,
        latest: None,
    }
}

/// The function that [`from_fn`] returns.
#[derive(Clone)]
pub struct FromFn<F> {
    closure: F,
    /// The latest step and its slope.
    latest: Option<(f64, f64)>,
}

impl<F: FnMut(f64) -> (f64, f64)> LineFunction for FromFn<F> {
    type Error = Infallible;

    fn value(&mut self, step: f64) -> Result<f64, Infallible> {
        let (value, slope) = (self.closure)(step);
        self.latest = Some((step, slope));
        Ok(value)
    }

    fn slope(&mut self, step: f64) -> Result<f64, Infallible> {
        Ok(match self.latest {
            Some((latest, slope)) if latest == step => slope,
            _ => (self.closure)(step).1,
        })
    }
}

impl<F> fmt::Debug for FromFn<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromFn").finish_non_exhaustive()
    }
}
