//! Table 6.2 and Figure 6.4: four methods on eight problems.

use super::problems::METHODS;
use super::published::{Outcome, TABLE};
use crate::Result;
use crate::measure::{Measure, Sample, Trial, compare};
use crate::output::{Check, Figure, Report, Table, beside, number, ratio};
use crate::papers::Effort;
use crate::profile::Profile;

/// So many of the [`METHODS`] are the paper's.
const IN_PAPER: usize = 4;

/// The mean iterations, and after F the failures if there are any.
fn outcome(iterations: f64, failures: usize) -> String {
    match failures {
        0 => number(iterations),
        _ if iterations.is_nan() => format!("F{failures}"),
        _ => format!("{} F{failures}", number(iterations)),
    }
}

fn iteration_cells(samples: &[Sample], published: &[Outcome]) -> Vec<String> {
    let cell = |(method, sample): (usize, &Sample)| {
        let ours = outcome(sample.mean(Trial::iterations), sample.failures());
        match published.get(method) {
            Some(&(iterations, _, failures)) => {
                format!("{ours} ({})", outcome(iterations, failures))
            }
            None => ours,
        }
    };
    samples.iter().enumerate().map(cell).collect()
}

/// Leaves out the first method, whose time is the unit.
fn time_cells(samples: &[Sample], published: &[Outcome]) -> Vec<String> {
    let cell = |(method, sample): (usize, &Sample)| {
        let ours = sample.mean(Trial::seconds) / samples[0].mean(Trial::seconds);
        match published.get(method) {
            Some(&(_, seconds, _)) => beside(ratio, ours, seconds / published[0].1),
            None => ratio(ours),
        }
    };
    samples.iter().enumerate().skip(1).map(cell).collect()
}

/// The profiles of the paper's methods over all runs.
fn figure(pooled: &[Sample]) -> Figure {
    let measures: [(_, Measure); 2] = [
        ("Time", Trial::seconds),
        ("Gradients and Hessian products", |trial| {
            let counts = trial.report.counts;
            (counts.gradient_evaluations + counts.hessian_products) as f64
        }),
    ];
    let panel =
        |(title, measure): (&str, _)| Profile::new(pooled, measure).panel(title.into(), 6.0);
    Figure {
        name: "iannazzo-profile",
        legend: METHODS[..IN_PAPER]
            .iter()
            .map(|&name| name.into())
            .collect(),
        panels: measures.map(panel).into(),
    }
}

pub fn reproduce(effort: Effort) -> Result<Report> {
    let (sizes, runs) = effort.choose((1, 3), (3, 10));
    let caption = format!(
        "Table 6.2: mean iterations of the runs that converged, ours (published). After F come the \
         failures in our {runs} runs (their 10)."
    );
    let header = |skipped| {
        ["", "Size"]
            .into_iter()
            .chain(METHODS.into_iter().skip(skipped))
    };
    let mut iterations = Table::new("iannazzo-iterations", caption, header(0));
    let caption = "Table 6.2: mean times as multiples of that of TR, ours (published).".to_owned();
    let mut times = Table::new("iannazzo-times", caption, header(1));
    let mut pooled = vec![Sample::default(); METHODS.len()];
    let mut published_failures = [0; IN_PAPER];

    for (mut name, problem, rows) in TABLE {
        for (size, published) in rows.into_iter().take(sizes) {
            let samples = compare(runs, &mut |random| problem(size, random))?;
            let size: Vec<_> = size.iter().map(usize::to_string).collect();
            let labels = [std::mem::take(&mut name), &size.join(", ")];
            iterations.row(&labels, iteration_cells(&samples, &published));
            times.row(&labels, time_cells(&samples, &published));
            for (pool, sample) in pooled.iter_mut().zip(samples) {
                pool.0.extend(sample.0);
            }
            for (total, (_, _, failures)) in published_failures.iter_mut().zip(published) {
                *total += failures;
            }
        }
    }

    let total = |(method, pool): (usize, &Sample)| match published_failures.get(method) {
        Some(published) => format!("{} ({published})", pool.failures()),
        None => pool.failures().to_string(),
    };
    iterations.row(&["All failures", ""], pooled.iter().enumerate().map(total));
    let profile = Profile::new(&pooled[..IN_PAPER], Trial::seconds);
    let share = |method| format!("{:.0}%", 100.0 * profile.share(method, 1.0));
    let mut shares: Vec<_> = (1..IN_PAPER).map(share).collect();
    shares.resize(METHODS.len() - 1, String::new());
    times.row(
        &["Fastest of the four", &format!("TR: {}", share(0))],
        shares,
    );

    Ok(Report {
        tables: vec![iterations, times],
        figures: vec![figure(&pooled[..IN_PAPER])],
        checks: vec![Check::convergence(
            "trust regions solve every instance of Table 6.1, as published",
            &pooled[..1],
        )],
    })
}
