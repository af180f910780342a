//! Why an option is refused, and why a search ends without a step.

use core::error::Error;
use core::fmt;

/// An option whose value is outside its range.
#[derive(Clone, Copy, Debug)]
pub struct InvalidOption {
    name: &'static str,
    value: f64,
    requirement: &'static str,
}

impl InvalidOption {
    /// Displays as "`name` is `value`, but must be `requirement`".
    pub const fn new(name: &'static str, value: f64, requirement: &'static str) -> Self {
        Self {
            name,
            value,
            requirement,
        }
    }

    /// The option's name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The value that was refused.
    pub const fn value(&self) -> f64 {
        self.value
    }

    /// What the value must be.
    pub const fn requirement(&self) -> &'static str {
        self.requirement
    }
}

/// Values are compared by their bits, so the refusal of a NaN equals itself.
impl PartialEq for InvalidOption {
    fn eq(&self, other: &Self) -> bool {
        let key = |e: &Self| (e.name, e.value.to_bits(), e.requirement);
        key(self) == key(other)
    }
}

impl fmt::Display for InvalidOption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `Debug` writes very large and very small numbers with an exponent.
        write!(
            f,
            "{} is {:?}, but must be {}",
            self.name, self.value, self.requirement
        )
    }
}

impl Error for InvalidOption {}

/// Refuses the option unless `holds`, which must be written so that NaN makes it false.
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    requirement: &'static str,
) -> Result<(), InvalidOption> {
    if holds {
        Ok(())
    } else {
        Err(InvalidOption::new(name, value, requirement))
    }
}

pub(crate) fn require_positive(name: &'static str, value: f64) -> Result<(), InvalidOption> {
    require(
        value > 0.0 && value.is_finite(),
        name,
        value,
        "positive and finite",
    )
}

pub(crate) fn require_fraction(name: &'static str, value: f64) -> Result<(), InvalidOption> {
    require(
        value > 0.0 && value < 1.0,
        name,
        value,
        "strictly between 0 and 1",
    )
}

/// Why a search returned no step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Failure<E> {
    /// The function failed with this error of its own.
    Function(E),
    /// The search or the origin has an invalid option. Nothing was evaluated.
    InvalidOption(InvalidOption),
    /// The slope at the origin is zero, positive or NaN. Nothing was evaluated.
    NotDescent,
    /// A value was −∞, or the values were still falling steeply at the longest step allowed.
    Unbounded,
    /// No step that was tried passes the search's test, or the slopes contradict the values.
    NoStep,
}

impl<E> From<InvalidOption> for Failure<E> {
    fn from(error: InvalidOption) -> Self {
        Self::InvalidOption(error)
    }
}

impl<E: fmt::Display> fmt::Display for Failure<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Function(error) => error.fmt(f),
            Self::InvalidOption(error) => error.fmt(f),
            Self::NotDescent => f.write_str(
                "the slope at the origin is not negative: search along a direction that descends",
            ),
            Self::Unbounded => f.write_str(
                "the function seems unbounded below: check its sign, or allow a longer step",
            ),
            Self::NoStep => f.write_str(
                "no step gives the decrease asked for: check that the slope is the derivative \
                 of the value, and that the noise of the values is not understated",
            ),
        }
    }
}

impl<E: Error> Error for Failure<E> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Function(error) => error.source(),
            _ => None,
        }
    }
}
