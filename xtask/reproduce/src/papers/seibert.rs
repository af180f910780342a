//! Seibert, Kleinsteuber and Hüper (2013): the three places in which BFGS can compute its update.
//!
//! The paper has no experiment. These are the problems of Qi, Gallivan and Absil (2010).

use std::convert::Infallible;

use tangentia_geometry::transport::Parallel;
use tangentia_geometry::{
    Frames, InverseTransport, Random, Seeded, Sphere, Stiefel, TransportBetween,
};
use tangentia_solvers::{Bfgs, Objective, Solver, Stopping};

use super::Effort;
use crate::measure::{Instance, Sample, Trial, compare};
use crate::output::{Check, Report, Table, number, ratio};
use crate::{Result, data};

const METHODS: [&str; 5] = [
    "New space (Algorithm 2)",
    "Old space (Algorithm 3)",
    "At the start (Algorithm 4)",
    "At the minimiser",
    "Defaults",
];

const BUDGET: usize = 1000;

/// Iterates are compared over so many steps, before rounding errors have grown.
const EARLY_STEPS: usize = 20;

/// The samples of each method.
fn run<G, O>(
    geometry: &G,
    instances: u64,
    cost: fn(&mut Seeded) -> Result<O>,
) -> Result<Vec<Sample>>
where
    G: InverseTransport + TransportBetween + Frames + Random,
    O: Objective<G, Error = Infallible>,
{
    let stopping = Stopping::new().relative_tolerance(1e-6);
    let stopping = stopping.max_iterations(BUDGET).record_history();
    let paper = || Bfgs::qi().stopping(stopping);
    compare(instances, &mut |random| {
        let mut instance = Instance {
            cost: cost(random)?,
            start: geometry.random_point(random),
        };
        let start = instance.start.clone();
        // The best anchor for the last steps, though it cannot be known in practice.
        let minimizer = paper()
            .minimize(geometry, &mut instance.cost, start.clone())?
            .point;
        Ok(vec![
            instance.solve(geometry, &paper())?,
            instance.solve(geometry, &paper().in_old_space())?,
            instance.solve(geometry, &paper().at_anchor(start))?,
            instance.solve(geometry, &paper().at_anchor(minimizer))?,
            instance.solve(geometry, &Bfgs::new().stopping(stopping))?,
        ])
    })
}

/// The greatest relative difference between the early gradient norms of Algorithms 2 and 3.
fn discrepancy(samples: &[Sample]) -> f64 {
    let pairs = samples[0].0.iter().zip(&samples[1].0);
    let records = pairs.flat_map(|(new, old)| {
        let records = new.report.history.iter().zip(&old.report.history);
        records.take(EARLY_STEPS + 1)
    });
    let differences = records.map(|(new, old)| (new.gradient_norm / old.gradient_norm - 1.0).abs());
    differences.max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

pub fn reproduce(effort: Effort) -> Result<Report> {
    let instances = effort.choose(5, 50);
    let (sphere, stiefel) = (Sphere::<f64>::new(100)?, Stiefel::<f64>::new(12, 7)?);
    let rayleigh = |random: &mut Seeded| data::rayleigh(100, random);
    let procrustes = |random: &mut Seeded| data::procrustes(12, 7, random);
    let projected = run(&sphere, instances, rayleigh)?;
    let parallel = run(&sphere.with_transport(Parallel), instances, rayleigh)?;
    let orthonormal = run(&stiefel, instances, procrustes)?;

    let caption = format!(
        "Medians of {instances} instances. Times are multiples of that of Algorithm 2, and a run \
         fails after {BUDGET} iterations."
    );
    let header = ["", ""].into_iter().chain(METHODS);
    let mut table = Table::new("seibert-table", caption, header);
    for (name, samples) in [
        ("Rayleigh, n = 100", &projected),
        ("Procrustes, 12×7", &orthonormal),
    ] {
        let (each, unit) = (samples.iter(), samples[0].median(Trial::seconds));
        let iterations = each.clone().map(|s| number(s.median(Trial::iterations)));
        table.row(&[name, "iterations"], iterations);
        let costs = each.clone().map(|s| number(s.median(Trial::costs)));
        table.row(&["", "costs"], costs);
        let times = each.clone().map(|s| ratio(s.median(Trial::seconds) / unit));
        table.row(&["", "time"], times);
        table.row(&["", "failures"], each.map(|s| s.failures().to_string()));
    }

    let (isometric, otherwise) = (discrepancy(&parallel), discrepancy(&projected));
    let tolerance = f64::EPSILON.sqrt();
    let check = Check::new(
        "Algorithms 2 and 3 coincide under parallel transport, and not under projection",
        isometric <= tolerance && otherwise > tolerance,
        format!(
            "over {EARLY_STEPS} steps their gradient norms differ by {isometric:.0e} and \
             {otherwise:.0e}, relatively"
        ),
    );
    Ok(Report {
        tables: vec![table],
        figures: Vec::new(),
        checks: vec![check],
    })
}
