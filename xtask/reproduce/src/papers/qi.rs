//! Qi, Gallivan and Absil (2010), Table 1 and Figure 2: vector transport against parallel transport.

use tangentia_geometry::retraction::Exponential;
use tangentia_geometry::transport::Parallel;
use tangentia_geometry::{Intrinsic, Random, Sphere, Stiefel};
use tangentia_solvers::{Bfgs, Stopping};

use super::Effort;
use crate::measure::{Instance, Sample, Trial, compare};
use crate::output::{Axes, Check, Figure, Panel, Report, Table, beside, number, ratio};
use crate::{Result, data};

const METHODS: [&str; 3] = ["Vector transport", "Parallel transport", "Defaults"];

/// Each problem, with its iterations and its seconds under vector and parallel transport.
const PUBLISHED: [(&str, [f64; 2], [f64; 2]); 2] = [
    ("Rayleigh, n = 300", [97.0, 95.0], [4.0, 4.2]),
    ("Procrustes, 12×7", [83.0, 175.0], [24.0, 304.0]),
];

/// The samples of each method on each problem.
fn run(instances: u64) -> Result<[Vec<Sample>; 2]> {
    let stopping = Stopping::new().relative_tolerance(1e-6).record_history();
    // The paper reports the inverse update in its Approach 1.
    let paper = Bfgs::qi().ambient().stopping(stopping);
    let defaults = Bfgs::new().stopping(stopping);

    let sphere = Sphere::<f64>::new(300)?;
    let rayleigh = compare(instances, &mut |random| {
        let mut instance = Instance {
            cost: data::rayleigh(sphere.rows(), random)?,
            start: sphere.random_point(random),
        };
        Ok(vec![
            instance.solve(&sphere, &paper)?,
            instance.solve(&sphere.with_transport(Parallel), &paper)?,
            instance.solve(&Intrinsic::new(sphere), &defaults)?,
        ])
    })?;

    let stiefel = Stiefel::<f64>::new(12, 7)?;
    let geodesic = stiefel.with_retraction(Exponential);
    let procrustes = compare(instances, &mut |random| {
        let mut instance = Instance {
            cost: data::procrustes(stiefel.rows(), stiefel.columns(), random)?,
            start: stiefel.random_point(random),
        };
        Ok(vec![
            instance.solve(&stiefel, &paper)?,
            instance.solve(&geodesic.with_transport(Parallel), &paper)?,
            instance.solve(&Intrinsic::new(stiefel), &defaults)?,
        ])
    })?;
    Ok([rayleigh, procrustes])
}

/// The gradient norms on the first instance.
fn panel(title: &str, samples: &[Sample]) -> Panel {
    let curve = |sample: &Sample| {
        let history = &sample.0[0].report.history;
        let first = history[0].gradient_norm;
        Panel::history(history.iter().map(|record| record.gradient_norm / first))
    };
    Panel {
        title: title.to_owned(),
        axes: Axes::Convergence {
            quantity: "relative gradient norm",
            powers: (-7.0, 1.0),
        },
        curves: samples.iter().map(curve).collect(),
    }
}

pub fn reproduce(effort: Effort) -> Result<Report> {
    let instances = effort.choose(5, 50);
    let problems = run(instances)?;
    let caption = format!(
        "Table 1: medians of {instances} instances, ours (published). Times are multiples of that \
         of vector transport."
    );
    let mut table = Table::new("qi-table", caption, ["", ""].into_iter().chain(METHODS));
    let mut panels = Vec::new();
    for ((name, iterations, seconds), samples) in PUBLISHED.into_iter().zip(&problems) {
        let cells = |format, ours: [f64; 3], published: [f64; 2]| {
            let [vector, parallel] = [0, 1].map(|i| beside(format, ours[i], published[i]));
            [vector, parallel, format(ours[2])]
        };
        let medians = |measure| [0, 1, 2].map(|i| samples[i].median(measure));
        let counts = medians(Trial::iterations);
        table.row(&[name, "iterations"], cells(number, counts, iterations));
        table.row(&["", "costs"], medians(Trial::costs).map(number));
        let times = medians(Trial::seconds);
        let (times, seconds) = (times.map(|t| t / times[0]), seconds.map(|t| t / seconds[0]));
        table.row(&["", "time"], cells(ratio, times, seconds));
        panels.push(panel(name, samples));
    }
    Ok(Report {
        tables: vec![table],
        figures: vec![Figure {
            name: "qi-convergence",
            legend: METHODS.map(str::to_owned).into(),
            panels,
        }],
        checks: vec![Check::convergence(
            "every run converges",
            problems.iter().flatten(),
        )],
    })
}
