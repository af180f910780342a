//! The Barzilai–Borwein method.

use tangentia_geometry::{LinearTransport, Manifold, Vector};
use tangentia_linesearch::{FirstStep, FixedStep, Nonmonotone};

use crate::descent::{Rule, Search, Trials, Units, build_descent, descent_options};
use crate::driver::{Build, Context, Halt, Move, Taken};
use crate::error::{is_positive, require, require_positive};
use crate::secant::{Pair, Reference};
use crate::space::Combine;
use crate::{Error, Stopping};

/// Steps against the gradient, by a length that fits the last secant pair.
///
/// Iannazzo and Porcelli (2018), Algorithm 1. It keeps two vectors and transports one, and its cost
/// may rise on the way. The defaults alternate the two step lengths, under a search against the
/// last 30 costs. Where a step shows no positive curvature, the next multiple of the gradient is
/// ‖s‖/‖y‖.
#[derive(Clone, Debug)]
pub struct BarzilaiBorwein<S = Nonmonotone> {
    options: Options,
    search: S,
    trials: Trials,
    stopping: Stopping,
}

/// The multiple of the gradient that [`BarzilaiBorwein`] takes, from the step s and the change y of
/// the gradient.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepRule {
    /// ⟨s, s⟩/⟨s, y⟩. Iannazzo and Porcelli (2018), equation (4.7).
    Long,
    /// ⟨s, y⟩/⟨y, y⟩. Their equation (4.8).
    Short,
    /// The two in turn. Their Remark 4.1.
    Alternating,
}

#[derive(Clone, Copy, Debug)]
struct Options {
    length: StepRule,
    bounds: (f64, f64),
    absolute: bool,
}

impl BarzilaiBorwein {
    /// The method with its defaults.
    pub fn new() -> Self {
        // Mean evaluations over nine problems: 98. With the long step 115, and the short one 109;
        // against 10 costs, 103.
        Self {
            options: Options {
                length: StepRule::Alternating,
                bounds: (1e-30, 1e30),
                absolute: false,
            },
            search: Nonmonotone::new().memory(30),
            trials: Trials::new(FirstStep::unit()),
            stopping: Stopping::new(),
        }
    }

    /// Algorithm 1 of Iannazzo and Porcelli (2018) with the settings of their section 6.2: the long
    /// step within [10⁻³, 10³], the upper bound without positive curvature, and halving against the
    /// last 10 costs.
    pub fn iannazzo_porcelli() -> Self {
        Self {
            options: Options {
                length: StepRule::Long,
                bounds: (1e-3, 1e3),
                absolute: true,
            },
            search: Nonmonotone::new()
                .memory(10)
                .sufficient_decrease(1e-4)
                .backtracking(0.5),
            ..Self::new()
        }
    }
}

impl Default for BarzilaiBorwein {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> BarzilaiBorwein<S> {
    /// Chooses the formula for the multiple of the gradient.
    #[must_use]
    pub fn step_rule(mut self, rule: StepRule) -> Self {
        self.options.length = rule;
        self
    }

    /// Keeps the multiple of the gradient within these bounds: by default 10⁻³⁰ and 10³⁰, in units
    /// of the first step's ‖s‖/‖y‖. In the paper's constructor they are absolute.
    #[must_use]
    pub fn step_bounds(mut self, least: f64, greatest: f64) -> Self {
        self.options.bounds = (least, greatest);
        self
    }

    /// Takes every step unchecked, and evaluates no cost. Nothing then guarantees convergence.
    #[must_use]
    pub fn without_line_search(self) -> BarzilaiBorwein<FixedStep> {
        self.line_search(FixedStep::new())
    }

    descent_options!(BarzilaiBorwein);
}

impl<G: LinearTransport, S: Search<G>> Build<G> for BarzilaiBorwein<S> {
    build_descent!(Spectral<G>);
}

impl Options {
    fn rule<G: LinearTransport, E>(
        self,
        geometry: &G,
        _: &G::Site,
    ) -> Result<Spectral<G>, Error<E>> {
        let (least, greatest) = self.bounds;
        require_positive("the least step", least)?;
        require_positive("the greatest step", greatest)?;
        require(
            "the greatest step",
            greatest,
            greatest >= least,
            "at least the least step",
        )?;
        Ok(Spectral {
            options: self,
            reference: Reference::new(self.absolute),
            pair: Pair::new(geometry),
            multiple: 1.0,
            is_long_turn: true,
        })
    }
}

pub struct Spectral<G: Manifold> {
    options: Options,
    reference: Reference,
    pair: Pair<G>,
    /// The direction is minus this times the gradient.
    multiple: f64,
    is_long_turn: bool,
}

impl<G: LinearTransport> Rule<G> for Spectral<G> {
    fn direction(
        &mut self,
        context: &mut Context<'_, G>,
        out: &mut G::Tangent,
    ) -> Result<(), Halt> {
        out.assign(-self.multiple, context.gradient());
        Ok(())
    }

    fn learn(&mut self, taken: &Taken<'_, G>, accepted: Move) -> bool {
        // Equations (4.5) and (4.6): the step was −α g, so y = g₊ + s/α needs no second transport.
        let alpha = accepted.size * self.multiple;
        self.pair.s.copy_from(taken.image());
        self.pair.y.copy_from(&taken.after().gradient);
        self.pair.y.plus(1.0 / alpha, taken.image());
        let products = self.pair.products(&taken.space());
        let Some(reference) = self.reference.curvature(&products) else {
            return false;
        };

        let (least, greatest) = self.options.bounds;
        let is_long = match self.options.length {
            StepRule::Long => true,
            StepRule::Short => false,
            StepRule::Alternating => self.is_long_turn,
        };
        self.is_long_turn = !self.is_long_turn;
        let multiple = match (products.are_positive(), is_long) {
            (true, true) => products.ss / products.sy,
            (true, false) => products.inverse_curvature(),
            (false, _) if self.options.absolute => greatest,
            (false, _) => 1.0 / products.curvature(),
        };
        if is_positive(multiple) {
            self.multiple = multiple.max(least / reference).min(greatest / reference);
        }
        is_positive(multiple)
    }

    fn forget(&mut self) {
        self.multiple = 1.0;
    }

    fn units(&self) -> Units {
        Units::Length.unless(self.options.absolute)
    }
}
