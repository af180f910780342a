//! What every search offers, and what it returns.

use core::fmt;

use crate::{Failure, InvalidOption, LineFunction, Origin};

/// A rule that chooses a step along a line.
///
/// A search with a memory keeps it in `self`: clone an unused one for each run of a solver.
pub trait LineSearch: Clone {
    /// Checks the options. [`search`](Self::search) does so too, before it evaluates anything.
    fn validate(&self) -> Result<(), InvalidOption>;

    /// Whether the search evaluates the function. If not, the origin's value may be NaN.
    fn uses_values(&self) -> bool {
        true
    }

    /// Whether none of its options has units, so that rescaling h, or t together with the origin's
    /// steps, only rescales the trials. A solver may then rescale a cost that is out of range.
    fn is_scale_free(&self) -> bool {
        false
    }

    /// Finds a step, which is also the last one at which it evaluates `function`.
    fn search<F: LineFunction + ?Sized>(
        &mut self,
        function: &mut F,
        origin: &Origin,
    ) -> Result<Accepted, Failure<F::Error>>;
}

/// The step that a search chose.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Accepted {
    /// The step t, positive and finite.
    pub step: f64,
    /// h(t), or NaN from a search that uses no values.
    pub value: f64,
    /// The test that the step passed.
    pub test: Acceptance,
}

impl Accepted {
    /// The result of a search of your own.
    pub const fn new(step: f64, value: f64, test: Acceptance) -> Self {
        Self { step, value, test }
    }
}

/// The test that accepted a step. Each is a predicate in [`conditions`](crate::conditions).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Acceptance {
    /// Sufficient decrease. From a Wolfe search: no step met the curvature condition as well.
    Armijo,
    /// Sufficient decrease from the largest recent value, though not from the origin's.
    Nonmonotone,
    /// Sufficient decrease and the curvature condition.
    Wolfe,
    /// Sufficient decrease and the strong curvature condition.
    StrongWolfe,
    /// Condition (1) of Huang, Absil and Gallivan (2016).
    WeakFirst,
    /// Condition (2) of Huang, Absil and Gallivan (2016).
    WeakSecond,
    /// The change in value was rounding noise, and the slope showed the decrease.
    RoundingSlope,
    /// The change in value was rounding noise, and the slope showed a decrease from the largest
    /// recent value, though not from the origin's.
    NonmonotoneSlope,
    /// No test: the step was fixed.
    Unconditional,
    /// A test that is not one of this crate's.
    Custom,
}

impl fmt::Display for Acceptance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Armijo => "Armijo",
            Self::Nonmonotone => "nonmonotone",
            Self::Wolfe => "Wolfe",
            Self::StrongWolfe => "strong Wolfe",
            Self::WeakFirst => "weak condition (1)",
            Self::WeakSecond => "weak condition (2)",
            Self::RoundingSlope => "slope at rounding level",
            Self::NonmonotoneSlope => "nonmonotone slope at rounding level",
            Self::Unconditional => "unconditional",
            Self::Custom => "custom",
        })
    }
}
