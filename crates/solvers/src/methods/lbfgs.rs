//! Limited-memory BFGS.

use alloc::vec::Vec;
use core::mem::swap;

use tangentia_geometry::{LinearTransport, Manifold, Vector};
use tangentia_linesearch::{FirstStep, Wolfe};

use crate::descent::{Rule, Search, Trials, Units, build_descent, descent_options};
use crate::driver::{Build, Context, Halt, Move, Taken};
use crate::error::require;
use crate::secant::{Guard, Pair, Products};
use crate::space::Combine;
use crate::{Error, Safeguard, Stopping};

/// More pairs than this is a slip: they would cost more than any evaluation that they save.
const MOST_PAIRS: usize = 1024;

/// BFGS from the last few secant pairs, without a matrix. Try this method first.
///
/// The pairs are kept by the cautious rule of Huang, Absil and Gallivan (2016), equation (4), and
/// applied by the two-loop recursion (Nocedal and Wright, 2006) to a multiple of the preconditioner, or of
/// the identity. Each iteration transports all of them, unless the transport is the identity.
#[derive(Clone, Debug)]
pub struct Lbfgs<S = Wolfe> {
    options: Options,
    search: S,
    trials: Trials,
    stopping: Stopping,
}

#[derive(Clone, Copy, Debug)]
struct Options {
    memory: usize,
    safeguard: Safeguard,
}

impl Lbfgs {
    /// The method with its defaults: 8 pairs, and a weak Wolfe search from a step of 1.
    pub fn new() -> Self {
        // Mean evaluations over nine problems: 64. With 4 pairs 67; with 16 pairs 60, at twice the
        // work a step; with c₂ = 0.5, 68. Armijo ties, but cannot lengthen a step.
        Self {
            options: Options {
                memory: 8,
                safeguard: Safeguard::CAUTIOUS,
            },
            search: Wolfe::weak(),
            trials: Trials::new(FirstStep::unit()),
            stopping: Stopping::new(),
        }
    }
}

impl Default for Lbfgs {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> Lbfgs<S> {
    /// Keeps this many pairs of tangent vectors, from 1 to 1024.
    #[must_use]
    pub fn memory(mut self, pairs: usize) -> Self {
        self.options.memory = pairs;
        self
    }

    /// Chooses what is done with a pair that shows too little curvature.
    #[must_use]
    pub fn safeguard(mut self, safeguard: Safeguard) -> Self {
        self.options.safeguard = safeguard;
        self
    }

    descent_options!(Lbfgs);
}

impl<G: LinearTransport, S: Search<G>> Build<G> for Lbfgs<S> {
    build_descent!(Recent<G>);
}

impl Options {
    fn rule<G: LinearTransport, E>(self, geometry: &G, _: &G::Site) -> Result<Recent<G>, Error<E>> {
        let is_valid = (1..=MOST_PAIRS).contains(&self.memory);
        require("memory", self.memory as f64, is_valid, "from 1 to 1024")?;
        let guard = Guard::new(self.safeguard, false)?;
        let entry = |_| Entry {
            pair: Pair::new(geometry),
            products: Products {
                ss: 1.0,
                sy: 1.0,
                yy: 1.0,
            },
            coefficient: 0.0,
        };
        let entries = (0..self.memory).map(entry).collect();
        Ok(Recent {
            guard,
            entries,
            count: 0,
            spare: Pair::new(geometry),
        })
    }
}

struct Entry<G: Manifold> {
    pair: Pair<G>,
    /// The products when the pair was measured. A transport that is not isometric changes the true
    /// ones, but any positive ⟨s, y⟩ keeps the approximation positive definite.
    products: Products,
    /// What the first loop hands to the second.
    coefficient: f64,
}

/// The latest pairs, newest first.
pub struct Recent<G: Manifold> {
    guard: Guard,
    entries: Vec<Entry<G>>,
    count: usize,
    spare: Pair<G>,
}

impl<G: LinearTransport> Rule<G> for Recent<G> {
    fn direction(
        &mut self,
        context: &mut Context<'_, G>,
        out: &mut G::Tangent,
    ) -> Result<(), Halt> {
        let entries = &mut self.entries[..self.count];
        out.copy_from(context.gradient());
        for entry in entries.iter_mut() {
            entry.coefficient = context.space().inner(&entry.pair.s, out) / entry.products.sy;
            out.plus(-entry.coefficient, &entry.pair.y);
        }

        // H₀ = γP, with γ = ⟨s, y⟩/⟨y, Py⟩ from the newest pair.
        let spare = &mut self.spare.s;
        let is_preconditioned = context.precondition(Some(out), spare)?;
        if is_preconditioned {
            swap(out, spare);
        }
        let gamma = match entries.first() {
            Some(Entry { pair, products, .. }) => {
                if is_preconditioned && context.precondition(Some(&pair.y), spare)? {
                    products.sy / context.space().inner(&pair.y, spare)
                } else {
                    products.inverse_curvature()
                }
            }
            None => 1.0,
        };

        // The direction's minus sign enters here, where it takes no pass of its own.
        out.times(-gamma);
        for entry in entries.iter().rev() {
            let correction = context.space().inner(&entry.pair.y, out) / entry.products.sy;
            out.plus(-entry.coefficient - correction, &entry.pair.s);
        }
        Ok(())
    }

    fn learn(&mut self, taken: &Taken<'_, G>, _: Move) -> bool {
        self.spare.measure(taken, 1.0);
        let gradient_norm = taken.before().gradient_norm;
        let admitted = self
            .guard
            .admit(&mut self.spare, &taken.space(), gradient_norm);
        if let Some((products, _)) = admitted {
            self.count = (self.count + 1).min(self.entries.len());
            self.entries[..self.count].rotate_right(1);
            swap(&mut self.entries[0].pair, &mut self.spare);
            self.entries[0].products = products;
        }
        if !G::IS_IDENTITY {
            for entry in &mut self.entries[usize::from(admitted.is_some())..self.count] {
                taken.transport(&mut entry.pair.s);
                taken.transport(&mut entry.pair.y);
            }
        }
        admitted.is_some()
    }

    fn forget(&mut self) {
        self.count = 0;
    }

    fn units(&self) -> Units {
        Units::Length
    }
}
