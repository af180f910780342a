//! The solvers, by name.

use core::fmt;
use core::str::FromStr;

use crate::Error;

/// A solver of `tangentia-solvers`, with the settings that suit the problem at hand.
///
/// It parses from, and displays as, its [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Steepest descent.
    SteepestDescent,
    /// Nonlinear conjugate gradients.
    ConjugateGradient,
    /// BFGS with a dense matrix, which refuses a dimension for which that would not fit.
    Bfgs,
    /// Limited-memory BFGS.
    Lbfgs,
    /// The memoryless Broyden family.
    MemorylessBroyden,
    /// Barzilai and Borwein's method, with a nonmonotone search.
    BarzilaiBorwein,
    /// Trust regions. For the Karcher mean this is Newton's method with conjugate gradients.
    TrustRegion,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Self] = &[
        Self::SteepestDescent,
        Self::ConjugateGradient,
        Self::Bfgs,
        Self::Lbfgs,
        Self::MemorylessBroyden,
        Self::BarzilaiBorwein,
        Self::TrustRegion,
    ];

    /// The name on the command line, such as `trust-region`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::SteepestDescent => "steepest-descent",
            Self::ConjugateGradient => "conjugate-gradient",
            Self::Bfgs => "bfgs",
            Self::Lbfgs => "lbfgs",
            Self::MemorylessBroyden => "memoryless-broyden",
            Self::BarzilaiBorwein => "barzilai-borwein",
            Self::TrustRegion => "trust-region",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|method| method.name() == name);
        known.copied().ok_or(Error::UnknownMethod)
    }
}
