//! Sakai and Iiduka (2023), Figures 1 to 4: the memoryless Broyden family and conjugate gradients.

use std::convert::Infallible;

use tangentia_geometry::{Oblique, Random, Seeded, Sphere, Transport};
use tangentia_problems::OffDiagonalCost;
use tangentia_solvers::{
    Broyden, Conjugacy, ConjugateGradient, MemorylessBroyden, Objective, Safeguard, Stopping,
    WithHessian,
};

use super::Effort;
use crate::measure::{Instance, Measure, Sample, Trial, compare};
use crate::output::{Check, Figure, Report, Table, beside, number};
use crate::profile::Profile;
use crate::{Result, data};

const INSTANCES: u64 = 100;

const SAFEGUARDS: [(&str, Safeguard); 2] = [
    ("Li–Fukushima", Safeguard::LiFukushima(1e-6)),
    ("Powell", Safeguard::Powell(0.1)),
];
const MEMBERS: [(&str, Broyden); 2] = [("BFGS", Broyden::Bfgs), ("Preconvex", Broyden::Preconvex)];
const MODIFICATIONS: [f64; 3] = [1.0, 0.8, 0.1];
const CONJUGACIES: [(&str, Conjugacy); 2] = [
    ("CG, Hager–Zhang", Conjugacy::HagerZhang),
    ("CG, Dai–Yuan", Conjugacy::DaiYuan),
];

/// The twelve variants are ordered by safeguard, member and ξ. Conjugate gradients follow.
const VARIANTS: usize = 12;
const METHODS: usize = VARIANTS + CONJUGACIES.len();

/// The median iterations in the result files that the authors published with their program.
const PUBLISHED_RAYLEIGH: [f64; METHODS] = [
    62.0, 63.0, 55.5, 75.0, 72.0, 58.0, 63.5, 65.0, 55.0, 72.5, 71.0, 58.5, 59.0, 86.5,
];
const PUBLISHED_OFF_DIAGONAL: [f64; METHODS] = [
    261.5, 241.5, 249.0, 481.5, 523.5, 270.0, 197.0, 223.0, 246.5, 546.0, 477.0, 254.0, 215.5,
    308.0,
];

/// The samples of the paper's methods, then of our defaults for the two families.
fn run<G, O>(geometry: &G, cost: fn(&mut Seeded) -> Result<O>) -> Result<Vec<Sample>>
where
    G: Transport + Random,
    O: Objective<G, Error = Infallible>,
{
    let stopping = Stopping::new()
        .absolute_tolerance(1e-6)
        .max_iterations(1000);
    compare(INSTANCES, &mut |random| {
        let mut instance = Instance {
            cost: cost(random)?,
            start: geometry.random_point(random),
        };
        let mut trials = Vec::new();
        for (_, safeguard) in SAFEGUARDS {
            for (_, member) in MEMBERS {
                let solver = MemorylessBroyden::sakai_iiduka().stopping(stopping);
                let solver = solver.safeguard(safeguard).member(member);
                for xi in MODIFICATIONS {
                    trials.push(instance.solve(geometry, &solver.clone().modification(xi))?);
                }
            }
        }
        for (_, conjugacy) in CONJUGACIES {
            let solver = ConjugateGradient::sakai_iiduka(conjugacy).stopping(stopping);
            trials.push(instance.solve(geometry, &solver)?);
        }
        trials.push(instance.solve(geometry, &MemorylessBroyden::new().stopping(stopping))?);
        trials.push(instance.solve(geometry, &ConjugateGradient::new().stopping(stopping))?);
        Ok(trials)
    })
}

fn off_diagonal(random: &mut Seeded) -> Result<WithHessian<OffDiagonalCost<f64>>> {
    let matrices: Vec<_> = (0..5).map(|_| data::symmetric(10, random)).collect();
    Ok(WithHessian(OffDiagonalCost::new(&matrices, 5)?))
}

fn tabulate(table: &mut Table, problem: &str, samples: &[Sample], published: [f64; METHODS]) {
    let median = |method: usize| samples[method].median(Trial::iterations);
    let cell = |method| beside(number, median(method), published[method]);
    let (mut methods, mut problem) = (0..METHODS, problem);
    for (safeguard, _) in SAFEGUARDS {
        for (member, _) in MEMBERS {
            let labels = [
                std::mem::take(&mut problem),
                &format!("{member}, {safeguard}"),
            ];
            let cells = methods.by_ref().take(MODIFICATIONS.len()).map(cell);
            table.row(&labels, cells.chain([number(median(METHODS))]));
        }
    }
    for ((name, _), method) in CONJUGACIES.into_iter().zip(methods) {
        let defaults = number(median(METHODS + 1));
        let cells = [cell(method), String::new(), String::new(), defaults];
        table.row(&["", name], cells);
    }
}

/// As in the paper, a profile compares one safeguard's six variants and conjugate gradients.
fn figure(name: &'static str, samples: &[Sample], limit: f64) -> Figure {
    let measures: [(_, Measure); 2] = [("iterations", Trial::iterations), ("time", Trial::seconds)];
    let mut panels = Vec::new();
    for ((safeguard, _), variants) in SAFEGUARDS.into_iter().zip(samples.chunks(VARIANTS / 2)) {
        for (quantity, measure) in measures {
            let profile = Profile::new(variants.iter().chain(&samples[VARIANTS..METHODS]), measure);
            panels.push(profile.panel(format!("{safeguard}: {quantity}"), limit));
        }
    }
    let variants = MEMBERS.map(|(member, _)| MODIFICATIONS.map(|xi| format!("{member}, ξ = {xi}")));
    let others = CONJUGACIES.map(|(name, _)| name.to_owned());
    Figure {
        name,
        legend: variants.into_iter().flatten().chain(others).collect(),
        panels,
    }
}

/// The whole experiment takes seconds, so a quick run is the same.
pub fn reproduce(_: Effort) -> Result<Report> {
    let rayleigh = run(&Sphere::<f64>::new(100)?, |random| {
        data::rayleigh(100, random)
    })?;
    let oblique = run(&Oblique::<f64>::new(10, 5)?, off_diagonal)?;

    let caption = format!("Median iterations over {INSTANCES} instances, ours (the authors').");
    let header = ["", "", "ξ = 1, or CG", "ξ = 0.8", "ξ = 0.1", "Defaults"];
    let mut table = Table::new("sakai-table", caption, header);
    tabulate(&mut table, "Rayleigh", &rayleigh, PUBLISHED_RAYLEIGH);
    tabulate(&mut table, "Off-diagonal", &oblique, PUBLISHED_OFF_DIAGONAL);

    let medians = rayleigh.iter().map(|s| s.median(Trial::iterations));
    Ok(Report {
        tables: vec![table],
        figures: vec![
            figure("sakai-rayleigh", &rayleigh, 3.0),
            figure("sakai-off-diagonal", &oblique, 6.0),
        ],
        checks: vec![Check::agreement(
            "the Rayleigh medians",
            medians.zip(PUBLISHED_RAYLEIGH),
        )],
    })
}
