//! The options of dense BFGS.

use core::marker::PhantomData;

use tangentia_geometry::LinearTransport;
use tangentia_linalg::Matrix;
use tangentia_linesearch::{Armijo, DoublingHalving, FirstStep, Wolfe};

use super::place::{Anchor, Congruent, Isometry, LockingBeta, NewSpace, OldSpace, Place};
use super::rule::Dense;
use super::storage::{Ambient, Basis, Storage};
use crate::descent::{Opening, Search, Trials, build_descent, descent_options};
use crate::driver::Build;
use crate::{Broyden, LockedSlope, Safeguard, SpectralScaling, Stopping};

/// The default limit on the matrix: 256 MiB, which is a dimension of 5792 in `f64`.
const MAX_BYTES: usize = 1 << 28;

/// BFGS, and the rest of the Broyden family, with a dense matrix.
///
/// On ill-conditioned problems it needs fewer evaluations than L-BFGS, at O(d²) work a step in
/// dimension d. Each step also transports 2d vectors, unless the transport is the identity. So it
/// is fastest by far on a geometry wrapped in [`Intrinsic`](tangentia_geometry::Intrinsic). With
/// [`Locked`](tangentia_geometry::Locked) around that, a transport is two reflections, and the step
/// is still O(d²).
///
/// `S` is the line search, `P` the place of the update, and `A` the storage of the matrix: see the
/// module [`bfgs`](crate::bfgs).
#[derive(Clone, Debug)]
pub struct Bfgs<S = Wolfe, P = Congruent, A = Basis> {
    options: Options<P, A>,
    search: S,
    trials: Trials,
    stopping: Stopping,
}

#[derive(Clone, Debug)]
pub struct Options<P, A> {
    pub settings: Settings,
    pub place: P,
    storage: PhantomData<A>,
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub is_direct: bool,
    pub initial: Initial,
    pub member: Broyden,
    pub scaling: SpectralScaling,
    pub safeguard: Safeguard,
    pub resets_on_skip: bool,
    pub absolute: bool,
    pub max_bytes: usize,
}

#[derive(Clone, Debug)]
pub enum Initial {
    Scaled,
    Identity,
    Hessian(Matrix<f64>),
}

impl Bfgs {
    /// The method with its defaults: the cautious inverse update, from an identity that the first
    /// step scales, and a weak Wolfe search from a step of 1. It takes any linear transport.
    pub fn new() -> Self {
        // Mean evaluations over nine problems: 66. On joint diagonalisation 62, where the unscaled
        // identity of the paper takes its authors 165 or more.
        let settings = Settings {
            is_direct: false,
            initial: Initial::Scaled,
            member: Broyden::Bfgs,
            scaling: SpectralScaling::NONE,
            safeguard: Safeguard::CAUTIOUS,
            resets_on_skip: false,
            absolute: false,
            max_bytes: MAX_BYTES,
        };
        Self {
            options: Options {
                settings,
                place: Congruent,
                storage: PhantomData,
            },
            search: Wolfe::weak(),
            trials: Trials::new(FirstStep::unit()),
            stopping: Stopping::new(),
        }
    }

    /// Algorithm 1 of Huang, Absil and Gallivan (2016), which needs an isometric transport, as in
    /// their RBFGS-A: B₀ = I, ϑ(t) = 10⁻⁴t, β = 1, and an Armijo–Goldstein search within
    /// [1/16, 15/16] whose first trial is interpolated, and at most 1.
    pub fn huang() -> Bfgs<Armijo, Isometry> {
        let search = Armijo::new()
            .sufficient_decrease(1e-4)
            .interpolating(1.0 / 16.0, 15.0 / 16.0);
        let first_step = FirstStep::interpolated().at_most(1.0);
        Self::published()
            .first_step(first_step)
            .line_search(search)
            .with(Isometry)
    }

    /// Their RBFGS-W, which needs a transport that locks: as [`huang`](Self::huang), with the locking
    /// β and a Wolfe search for which c₁ = 10⁻⁴ and c₂ is `curvature`.
    pub fn huang_wolfe(curvature: f64) -> Bfgs<LockedSlope<Wolfe>, LockingBeta> {
        let search = LockedSlope(Wolfe::weak().constants(1e-4, curvature));
        Self::huang().line_search(search).locking_beta()
    }

    /// Algorithm 1 of Qi, Gallivan and Absil (2010), which needs the transport's inverse: B₀ = I,
    /// no safeguard but a positive ⟨s, y⟩, and their doubling and halving from a step of 1.
    ///
    /// It is also Algorithm 2 of Seibert, Kleinsteuber and Hüper (2013), under their Algorithm 5.
    pub fn qi() -> Bfgs<DoublingHalving, NewSpace> {
        Self::published()
            .safeguard(Safeguard::Plain)
            .line_search(DoublingHalving::new())
            .in_new_space()
    }

    fn published() -> Self {
        let mut solver = Self {
            trials: Trials::UNIT,
            ..Self::new()
        };
        solver.options.settings.initial = Initial::Identity;
        solver.options.settings.absolute = true;
        solver
    }
}

impl Default for Bfgs {
    fn default() -> Self {
        Self::new()
    }
}

impl<S, P, A> Bfgs<S, P, A> {
    /// Keeps B and solves Bη = −g, at O(d³) a step, in place of keeping its inverse. The iterates
    /// are the same but for rounding.
    #[must_use]
    pub fn direct(mut self) -> Self {
        self.options.settings.is_direct = true;
        self
    }

    /// Begins from this symmetric positive definite B₀, with a trial step of 1. Its rows are the
    /// coordinates of the storage at the start, or at the anchor. A restart does not return to it.
    #[must_use]
    pub fn initial_hessian(mut self, hessian: Matrix<f64>) -> Self {
        self.options.settings.initial = Initial::Hessian(hessian);
        self.trials.opening = Opening::Step(1.0);
        self
    }

    /// Chooses the member φ of the Broyden family.
    #[must_use]
    pub fn member(mut self, member: Broyden) -> Self {
        self.options.settings.member = member;
        self
    }

    /// Chooses τ. The default is 1.
    #[must_use]
    pub fn spectral_scaling(mut self, scaling: SpectralScaling) -> Self {
        self.options.settings.scaling = scaling;
        self
    }

    /// Chooses what is done with a pair that shows too little curvature.
    #[must_use]
    pub fn safeguard(mut self, safeguard: Safeguard) -> Self {
        self.options.settings.safeguard = safeguard;
        self
    }

    /// Returns to the identity where an update is skipped. By default the matrix is kept.
    #[must_use]
    pub fn reset_on_skip(mut self) -> Self {
        self.options.settings.resets_on_skip = true;
        self
    }

    /// Refuses a geometry whose matrix would take more than this many bytes: by default 256 MiB.
    /// The direct form and the places that invert the transport keep up to four such matrices.
    #[must_use]
    pub fn max_bytes(mut self, bytes: usize) -> Self {
        self.options.settings.max_bytes = bytes;
        self
    }

    /// Stores the matrix as [`Ambient`].
    #[must_use]
    pub fn ambient(self) -> Bfgs<S, P, Ambient> {
        self.retyped(|place| place)
    }

    /// Updates with the [`LockingBeta`].
    #[must_use]
    pub fn locking_beta(self) -> Bfgs<S, LockingBeta, A> {
        self.with(LockingBeta)
    }

    /// Updates in the [`NewSpace`].
    #[must_use]
    pub fn in_new_space(self) -> Bfgs<S, NewSpace, A> {
        self.with(NewSpace)
    }

    /// Updates in the [`OldSpace`].
    #[must_use]
    pub fn in_old_space(self) -> Bfgs<S, OldSpace, A> {
        self.with(OldSpace)
    }

    /// Updates at an [`Anchor`], this point of the manifold.
    #[must_use]
    pub fn at_anchor<X>(self, point: X) -> Bfgs<S, Anchor<X>, A> {
        self.with(Anchor(point))
    }

    fn with<Q>(self, place: Q) -> Bfgs<S, Q, A> {
        self.retyped(|_| place)
    }

    fn retyped<Q, B>(self, place: impl FnOnce(P) -> Q) -> Bfgs<S, Q, B> {
        let (settings, place) = (self.options.settings, place(self.options.place));
        let options = Options {
            settings,
            place,
            storage: PhantomData,
        };
        Bfgs {
            options,
            search: self.search,
            trials: self.trials,
            stopping: self.stopping,
        }
    }

    descent_options!(Bfgs, P, A);
}

impl<G: LinearTransport, S: Search<G>, P: Place<G>, A: Storage<G>> Build<G> for Bfgs<S, P, A> {
    build_descent!(Dense<G>);
}
