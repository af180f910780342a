//! What a run tells of itself.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use core::ops::AddAssign;

use tangentia_linesearch::Acceptance;

/// The end of a run: the best point that it met, and why it stopped.
///
/// Best means of lowest cost. Where costs tie at rounding level, or are not evaluated, it means of
/// lowest gradient norm.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution<P, E = Infallible> {
    /// The best point.
    pub point: P,
    /// Its cost; NaN if the solver evaluates none.
    pub cost: f64,
    /// The norm of its Riemannian gradient.
    pub gradient_norm: f64,
    /// Why the run stopped.
    pub status: Status,
    /// How many iterations it took.
    pub iterations: usize,
    /// How much work it did.
    pub counts: Counts,
    /// The start and each iteration, if the solver was asked to record them.
    pub history: Vec<Record>,
    /// The objective's own error, if the status is [`Status::ObjectiveFailed`].
    pub error: Option<E>,
}

impl<P, E> Solution<P, E> {
    /// Whether the gradient met the tolerance, or is zero to rounding.
    pub fn is_converged(&self) -> bool {
        self.status.is_converged()
    }

    /// The same report about another form of the point.
    pub fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> Solution<Q, E> {
        Solution {
            point: convert(self.point),
            cost: self.cost,
            gradient_norm: self.gradient_norm,
            status: self.status,
            iterations: self.iterations,
            counts: self.counts,
            history: self.history,
            error: self.error,
        }
    }
}

/// A summary in two lines, without the point.
impl<P, E> fmt::Display for Solution<P, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.status)?;
        if !self.cost.is_nan() {
            write!(f, "cost {:.12e}, ", self.cost)?;
        }
        write!(
            f,
            "gradient norm {:.2e}, after {} iterations ({} costs, {} gradients",
            self.gradient_norm,
            self.iterations,
            self.counts.cost_evaluations,
            self.counts.gradient_evaluations
        )?;
        match self.counts.hessian_products {
            0 => f.write_str(")"),
            products => write!(f, ", {products} Hessian products)"),
        }
    }
}

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The gradient norm met the tolerance.
    Converged,
    /// The gradient is zero to rounding, so no tolerance below it can be met. This is convergence.
    RoundingLevel,
    /// The budget of iterations ran out.
    IterationLimit,
    /// The budget of evaluations ran out.
    EvaluationLimit,
    /// The observer or the caller ended the run.
    Stopped,
    /// No step makes progress, though the gradient is not zero to rounding.
    Stalled,
    /// The cost is −∞, or kept falling until the point or the gradient left the range of its
    /// numbers, or until the point reached an edge of the manifold.
    Unbounded,
    /// The objective returned an error, which is in [`Solution::error`].
    ObjectiveFailed,
}

impl Status {
    /// Whether this is [`Converged`](Self::Converged) or [`RoundingLevel`](Self::RoundingLevel).
    pub fn is_converged(self) -> bool {
        matches!(self, Self::Converged | Self::RoundingLevel)
    }

    /// A fixed name for programs to read, such as `rounding-level`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::RoundingLevel => "rounding-level",
            Self::IterationLimit => "iteration-limit",
            Self::EvaluationLimit => "evaluation-limit",
            Self::Stopped => "stopped",
            Self::Stalled => "stalled",
            Self::Unbounded => "unbounded",
            Self::ObjectiveFailed => "objective-failed",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Converged => "converged: the gradient meets the tolerance",
            Self::RoundingLevel => "converged: the gradient is zero to rounding",
            Self::IterationLimit => "stopped short: the budget of iterations ran out",
            Self::EvaluationLimit => "stopped short: the budget of evaluations ran out",
            Self::Stopped => "stopped short on request",
            Self::Stalled => {
                "stalled: no step lowers the cost; test the gradient with `check_gradient`"
            }
            Self::Unbounded => "stopped short: the cost appears to be unbounded below",
            Self::ObjectiveFailed => "stopped short: the objective returned an error",
        })
    }
}

/// How much work a run has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Costs.
    pub cost_evaluations: usize,
    /// Gradients, with those that stood in for a Hessian.
    pub gradient_evaluations: usize,
    /// Products with the Hessian, exact or by differences.
    pub hessian_products: usize,
    /// Retractions.
    pub retractions: usize,
    /// Vectors transported, forward or back.
    pub transports: usize,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.cost_evaluations += other.cost_evaluations;
        self.gradient_evaluations += other.gradient_evaluations;
        self.hessian_products += other.hessian_products;
        self.retractions += other.retractions;
        self.transports += other.transports;
    }
}

/// One iterate, and the step that led to it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record {
    /// The number of the iteration; 0 for the start.
    pub iteration: usize,
    /// The cost; NaN if the solver evaluates none.
    pub cost: f64,
    /// The norm of the Riemannian gradient.
    pub gradient_norm: f64,
    /// The multiple of the search direction that was taken; 1 for a trust region's step.
    pub step_size: f64,
    /// The length of the step; 0 where the point did not move.
    pub step_length: f64,
    /// The derivative of the cost along the search direction, where the step began.
    pub slope: f64,
    /// The test that accepted the step.
    pub verdict: Verdict,
    /// The work done so far.
    pub counts: Counts,
}

/// How an iterate came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It is the start.
    Start,
    /// This test of the line search accepted it.
    Search(Acceptance),
    /// The cost fell by enough of what the trust region's model predicted.
    Decrease,
    /// As [`Decrease`](Self::Decrease), with the fall computed from the slopes at both ends of the
    /// step, because the costs tie at rounding level.
    Slopes,
    /// The step was rejected, and the point stayed: a trust region shrank, or a line search failed
    /// and the method starts afresh.
    Rejected,
}
