//! Counts the evaluations that each default solver needs, and each setting near it.
//!
//! An argument keeps only the rows whose names contain it.

#![allow(clippy::disallowed_methods)]

mod instances;

use tangentia::geometry::{Frames, LinearTransport, TransportBetween};
use tangentia::linesearch::{Armijo, FirstStep, Nonmonotone, Wolfe};
use tangentia::prelude::*;
use tangentia::solvers::{
    Broyden, Conjugacy, Safeguard, Sizing, SpectralScaling, StepRule, Stopping,
};

const INSTANCES: u64 = 12;

/// Declares an enum of solvers that runs whichever it holds.
macro_rules! settings {
    ($($name:ident($solver:ty)),*) => {
        enum Setting {
            $($name(Box<$solver>)),*
        }

        $(impl From<$solver> for Setting {
            fn from(solver: $solver) -> Self {
                Self::$name(Box::new(solver))
            }
        })*

        impl Setting {
            /// The points evaluated plus the Hessian products, and whether the run converged.
            fn count<G, O>(&self, geometry: &G, objective: O, start: G::Point) -> (usize, bool)
            where
                G: LinearTransport + Frames + TransportBetween,
                O: Objective<G, Error: std::fmt::Debug>,
            {
                let stopping = Stopping::new().relative_tolerance(1e-6).max_iterations(3000);
                let outcome = match self {
                    $(Self::$name(solver) => {
                        solver.clone().stopping(stopping).minimize(geometry, objective, start)
                    })*
                };
                let solution = outcome.expect("the instance is valid");
                let counts = solution.counts;
                (1 + counts.retractions + counts.hessian_products, solution.is_converged())
            }
        }
    };
}

settings! {
    Limited(Lbfgs), Backtracking(Lbfgs<Armijo>), Dense(Bfgs), Memoryless(MemorylessBroyden),
    Conjugate(ConjugateGradient), Spectral(BarzilaiBorwein), Region(TrustRegion), Steepest(SteepestDescent)
}

#[rustfmt::skip]
fn rows() -> Vec<(&'static str, Setting)> {
    let (lbfgs, broyden, cg) = (Lbfgs::new, MemorylessBroyden::new, ConjugateGradient::new);
    let (bb, region) = (BarzilaiBorwein::new, TrustRegion::new);
    let (weak, strong) = (|c2| Wolfe::weak().constants(1e-4, c2), |c2| Wolfe::strong().constants(1e-4, c2));
    vec![
        ("Lbfgs", lbfgs().into()),
        ("Lbfgs, 4 pairs", lbfgs().memory(4).into()),
        ("Lbfgs, 16 pairs", lbfgs().memory(16).into()),
        ("Lbfgs, Armijo", lbfgs().line_search(Armijo::new()).into()),
        ("Lbfgs, c2 = 0.5", lbfgs().line_search(weak(0.5)).into()),
        ("Lbfgs, Powell", lbfgs().safeguard(Safeguard::Powell(0.1)).into()),
        ("Bfgs", Bfgs::new().into()),
        ("Memoryless", broyden().into()),
        ("Memoryless, xi = 0.8", broyden().modification(0.8).into()),
        ("Memoryless, xi = 0.1", broyden().modification(0.1).into()),
        ("Memoryless, preconvex", broyden().member(Broyden::Preconvex).into()),
        ("Memoryless, bounded", broyden().sizing(Sizing::Bounded).spectral_scaling(SpectralScaling::Bounded).into()),
        ("Memoryless, Powell", broyden().safeguard(Safeguard::Powell(0.1)).into()),
        ("Conjugate", cg().into()),
        ("Conjugate, PRP", cg().conjugacy(Conjugacy::PolakRibiere).into()),
        ("Conjugate, HZ", cg().conjugacy(Conjugacy::HagerZhang).into()),
        ("Conjugate, c2 = 0.1", cg().line_search(strong(0.1)).into()),
        ("Conjugate, c2 = 0.7", cg().line_search(strong(0.7)).into()),
        ("Conjugate, interpolated", cg().first_step(FirstStep::interpolated()).into()),
        ("Conjugate, restarts", cg().restart_on_overlap(0.2).into()),
        ("Barzilai", bb().into()),
        ("Barzilai, long", bb().step_rule(StepRule::Long).into()),
        ("Barzilai, short", bb().step_rule(StepRule::Short).into()),
        ("Barzilai, 10 costs", bb().line_search(Nonmonotone::new().memory(10)).into()),
        ("Trust", region().into()),
        ("Trust, theta = 1", region().forcing(0.1, 1.0).into()),
        ("Trust, kappa = 0.01", region().forcing(0.01, 0.5).into()),
        ("Trust, radius 0.3", region().initial_radius(0.3).into()),
        ("Trust, radius 3", region().initial_radius(3.0).into()),
        ("Steepest", SteepestDescent::new().into()),
    ]
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let names = instances::ALL.map(|(name, _)| format!("{name:>11}"));
    println!("{:24}{}    All Failed", "", names.concat());
    for (name, setting) in rows().iter().filter(|(name, _)| name.contains(&filter)) {
        let mut failed = 0;
        let means = instances::ALL.map(|(_, instance)| {
            let runs = (0..INSTANCES).map(|seed| instance(setting, &mut Seeded::new(seed)));
            let counts = runs.map(|(count, is_converged)| {
                failed += usize::from(!is_converged);
                count as f64
            });
            geometric_mean(&counts.collect::<Vec<_>>())
        });
        let cells = means.map(|mean| format!("{mean:11.0}")).concat();
        println!("{name:24}{cells}{:7.0}{failed:7}", geometric_mean(&means));
    }
}
