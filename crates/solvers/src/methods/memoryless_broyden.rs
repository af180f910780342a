//! The modified memoryless spectral-scaling Broyden family.

use tangentia_geometry::{Manifold, Transport};
use tangentia_linesearch::{FirstStep, Wolfe};

use crate::descent::{Rule, Search, Trials, Units, build_descent, descent_options};
use crate::driver::{Build, Context, Halt, Move, Taken};
use crate::error::{require, require_positive};
use crate::secant::{Guard, Pair, Products};
use crate::space::Combine;
use crate::{Broyden, Error, Safeguard, SpectralScaling, Stopping};

/// A quasi-Newton direction from the last secant pair alone.
///
/// Sakai and Iiduka (2023), Algorithm 1. It keeps two vectors, and its transport need not be linear,
/// so a scaled transport or an inverse retraction will do.
#[derive(Clone, Debug)]
pub struct MemorylessBroyden<S = Wolfe> {
    options: Options,
    search: S,
    trials: Trials,
    stopping: Stopping,
}

/// The multiple γ of the identity that [`MemorylessBroyden`] updates.
///
/// Below, c is the reference curvature that [`Safeguard`] describes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sizing {
    /// This number over c.
    Constant(f64),
    /// ⟨s, y⟩/⟨y, y⟩.
    Secant,
    /// max(1/c, ⟨s, y⟩/⟨y, y⟩), as in Sakai and Iiduka (2023), section 5.
    Bounded,
}

#[derive(Clone, Copy, Debug)]
struct Options {
    member: Broyden,
    modification: f64,
    sizing: Sizing,
    scaling: SpectralScaling,
    safeguard: Safeguard,
    absolute: bool,
}

impl MemorylessBroyden {
    /// The method with its defaults: BFGS, ξ = 1, [`Sizing::Secant`], τ = 1, cautious updates and a
    /// weak Wolfe search.
    pub fn new() -> Self {
        // Mean evaluations over nine problems: 81. With ξ = 0.8, 82; with ξ = 0.1, 191; preconvex,
        // 83; with the bounded γ and τ, 107; with Powell's damping, 115.
        let options = Options {
            member: Broyden::Bfgs,
            modification: 1.0,
            sizing: Sizing::Secant,
            scaling: SpectralScaling::NONE,
            safeguard: Safeguard::CAUTIOUS,
            absolute: false,
        };
        let trials = Trials::new(FirstStep::unit());
        Self {
            options,
            search: Wolfe::weak(),
            trials,
            stopping: Stopping::new(),
        }
    }

    /// The settings of Sakai and Iiduka (2023), section 5, with their constants absolute: the
    /// bounded γ and τ, and their Wolfe search from a step of 1. It begins as BFGS with ξ = 1 and
    /// `Safeguard::LiFukushima(1e-6)`; their other variants change these three.
    pub fn sakai_iiduka() -> Self {
        let options = Options {
            sizing: Sizing::Bounded,
            scaling: SpectralScaling::Bounded,
            safeguard: Safeguard::LiFukushima(1e-6),
            absolute: true,
            ..Self::new().options
        };
        Self {
            options,
            search: Wolfe::sakai_iiduka(),
            trials: Trials::UNIT,
            ..Self::new()
        }
    }
}

impl Default for MemorylessBroyden {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> MemorylessBroyden<S> {
    /// Chooses the member φ of the family.
    #[must_use]
    pub fn member(mut self, member: Broyden) -> Self {
        self.options.member = member;
        self
    }

    /// Sets ξ, from 0 to 1: the weight of the direction's term along y. Below 1, and with φ ≤ 1,
    /// every direction descends sufficiently (their Proposition 4.1).
    #[must_use]
    pub fn modification(mut self, weight: f64) -> Self {
        self.options.modification = weight;
        self
    }

    /// Chooses γ.
    #[must_use]
    pub fn sizing(mut self, sizing: Sizing) -> Self {
        self.options.sizing = sizing;
        self
    }

    /// Chooses τ.
    #[must_use]
    pub fn spectral_scaling(mut self, scaling: SpectralScaling) -> Self {
        self.options.scaling = scaling;
        self
    }

    /// Chooses what is done with a pair that shows too little curvature. After one that is skipped,
    /// the direction is along the gradient.
    #[must_use]
    pub fn safeguard(mut self, safeguard: Safeguard) -> Self {
        self.options.safeguard = safeguard;
        self
    }

    descent_options!(MemorylessBroyden);
}

impl<G: Transport, S: Search<G>> Build<G> for MemorylessBroyden<S> {
    build_descent!(Memoryless<G>);
}

impl Options {
    fn rule<G: Transport, E>(self, geometry: &G, _: &G::Site) -> Result<Memoryless<G>, Error<E>> {
        let xi = self.modification;
        require("modification", xi, (0.0..=1.0).contains(&xi), "from 0 to 1")?;
        if let Sizing::Constant(gamma) = self.sizing {
            require_positive("the sizing", gamma)?;
        }
        self.member.validate()?;
        self.scaling.validate()?;
        let guard = Guard::new(self.safeguard, self.absolute)?;
        Ok(Memoryless {
            options: self,
            guard,
            pair: Pair::new(geometry),
            admitted: None,
        })
    }
}

pub struct Memoryless<G: Manifold> {
    options: Options,
    guard: Guard,
    /// The paper's s and z.
    pair: Pair<G>,
    admitted: Option<(Products, f64)>,
}

impl<G: Transport> Rule<G> for Memoryless<G> {
    /// Equation (21).
    fn direction(
        &mut self,
        context: &mut Context<'_, G>,
        out: &mut G::Tangent,
    ) -> Result<(), Halt> {
        let g = context.gradient();
        let Some((products, reference)) = self.admitted else {
            out.assign(-1.0, g);
            return Ok(());
        };
        let (Pair { s, y: z }, Products { ss, sy: sz, yy: zz }) = (&self.pair, products);
        let (sg, zg) = (context.space().inner(s, g), context.space().inner(z, g));
        let gamma = match self.options.sizing {
            Sizing::Constant(gamma) => gamma / reference,
            Sizing::Secant => sz / zz,
            Sizing::Bounded => (sz / zz).max(1.0 / reference),
        };
        let tau = self.options.scaling.tau(&products, reference);
        let phi = self.options.member.phi((ss / sz) * (zz / sz));
        let xi = self.options.modification;

        out.assign(-gamma, g);
        out.plus(
            gamma * (phi * zg / sz - (1.0 / (gamma * tau) + phi * zz / sz) * (sg / sz)),
            s,
        );
        out.plus(gamma * xi * (phi * sg / sz + (1.0 - phi) * zg / zz), z);
        Ok(())
    }

    fn learn(&mut self, taken: &Taken<'_, G>, _: Move) -> bool {
        self.pair.measure(taken, 1.0);
        let gradient_norm = taken.before().gradient_norm;
        self.admitted = self
            .guard
            .admit(&mut self.pair, &taken.space(), gradient_norm);
        self.admitted.is_some()
    }

    fn forget(&mut self) {
        self.admitted = None;
    }

    fn units(&self) -> Units {
        Units::Length.unless(self.options.absolute)
    }
}
