//! Huang, Absil and Gallivan (2016), Table 1: cautious BFGS for joint diagonalisation on St(8, 12).

use tangentia_geometry::{Intrinsic, Locked, Random, Stiefel};
use tangentia_linesearch::Armijo;
use tangentia_problems::DiagonalCost;
use tangentia_solvers::{Bfgs, Stopping, WithHessian};

use super::Effort;
use crate::measure::{Instance, Measure, Sample, Trial, compare};
use crate::output::{Check, Report, Table, beside, number, ratio};
use crate::{Result, data};

const ROWS: usize = 12;
const COLUMNS: usize = 8;
const MATRIX_COUNTS: [usize; 2] = [128, 512];

/// ϱ₁ of each Armijo–Goldstein search. Its ϱ₂, and the c₂ of each Wolfe search, is 1 − ϱ₁.
const FRACTIONS: [f64; 4] = [1.0 / 2.0, 1.0 / 4.0, 1.0 / 16.0, 1.0 / 64.0];

const SEARCHES: [&str; 8] = [
    "Armijo ϱ₁ = 1/2",
    "1/4",
    "1/16",
    "1/64",
    "Wolfe c₂ = 1/2",
    "3/4",
    "15/16",
    "63/64",
];

/// Times are given as multiples of RV1's under this search.
const UNIT_SEARCH: usize = 2;

const COUNTS: [(&str, Measure); 4] = [
    ("iterations", Trial::iterations),
    ("costs", |trial| trial.report.counts.cost_evaluations as f64),
    ("gradients", |trial| {
        trial.report.counts.gradient_evaluations as f64
    }),
    ("transports", |trial| trial.report.counts.transports as f64),
];

/// The rows iter, nf, ng, nV and 10⁴t, with a column for each search.
type Published = [&'static [u16]; 5];

/// RV1 and RV2, for each number of matrices.
const PUBLISHED: [[Published; 2]; 2] = [
    [
        [
            &[239, 194, 191, 191],
            &[306, 213, 206, 206],
            &[240, 195, 192, 192],
            &[477, 389, 381, 381],
            &[318, 263, 258, 261],
        ],
        [
            &[146, 164, 167, 147, 123, 132, 136, 142],
            &[170, 197, 203, 168, 186, 184, 168, 165],
            &[147, 165, 168, 148, 167, 162, 150, 147],
            &[293, 327, 335, 294, 413, 422, 420, 426],
            &[264, 289, 294, 264, 280, 276, 260, 256],
        ],
    ],
    [
        [
            &[196, 191, 191, 191],
            &[215, 208, 208, 207],
            &[197, 192, 192, 192],
            &[392, 382, 383, 383],
            &[932, 896, 888, 892],
        ],
        [
            &[149, 149, 153, 148, 131, 138, 140, 151],
            &[169, 169, 175, 166, 197, 189, 171, 180],
            &[150, 150, 154, 149, 176, 166, 153, 156],
            &[298, 299, 305, 296, 434, 436, 431, 449],
            &[782, 776, 789, 775, 892, 847, 791, 800],
        ],
    ],
];

/// The samples of RV1 under four searches and our defaults, then of RV2 under eight and our defaults.
fn run(matrix_count: usize, runs: u64) -> Result<Vec<Sample>> {
    let stiefel = Stiefel::<f64>::new(ROWS, COLUMNS)?;
    let (rv1, rv2) = (
        Intrinsic::new(stiefel),
        Locked::new(Intrinsic::new(stiefel)),
    );
    let stopping = Stopping::new().relative_tolerance(1e-6);
    let armijo = FRACTIONS.map(|rho| {
        let search = Armijo::new().sufficient_decrease(1e-4);
        let search = search.interpolating(rho, 1.0 - rho);
        Bfgs::huang().line_search(search).stopping(stopping)
    });
    let wolfe = FRACTIONS.map(|rho| Bfgs::huang_wolfe(1.0 - rho).stopping(stopping));
    let defaults = Bfgs::new().stopping(stopping);

    compare(runs, &mut |random| {
        // Cᵢ = Rᵢ + Rᵢᵀ.
        let matrices = (0..matrix_count).map(|_| 2.0 * data::symmetric(ROWS, random));
        let mut instance = Instance {
            cost: WithHessian(DiagonalCost::new(&matrices.collect::<Vec<_>>(), COLUMNS)?),
            start: stiefel.random_point(random),
        };
        let mut trials = Vec::new();
        trials.extend(armijo.iter().map(|solver| instance.solve(&rv1, solver)));
        trials.push(instance.solve(&rv1, &defaults));
        trials.extend(armijo.iter().map(|solver| instance.solve(&rv2, solver)));
        trials.extend(wolfe.iter().map(|solver| instance.solve(&rv2, solver)));
        trials.push(instance.solve(&rv2, &defaults));
        trials.into_iter().collect()
    })
}

/// The cells of a row: each search, blanks for those that RV1 lacks, and the defaults.
fn cells(format: fn(f64) -> String, ours: &[f64], published: &[f64]) -> Vec<String> {
    let pairs = ours.iter().zip(published);
    let mut cells: Vec<_> = pairs.map(|(&a, &b)| beside(format, a, b)).collect();
    cells.resize(SEARCHES.len(), String::new());
    cells.push(format(ours[published.len()]));
    cells
}

pub fn reproduce(effort: Effort) -> Result<Report> {
    let runs = effort.choose(100, 1000);
    let caption = format!(
        "Table 1: means of {runs} runs, ours (published). For each N, times are multiples of that \
         of RV1 with ϱ₁ = 1/16."
    );
    let header = ["", ""].into_iter().chain(SEARCHES).chain(["Defaults"]);
    let mut table = Table::new("huang-table", caption, header);
    let (mut agreement, mut locking, mut all) = (Vec::new(), Vec::new(), Vec::new());

    for (matrix_count, published) in MATRIX_COUNTS.into_iter().zip(PUBLISHED) {
        let samples = run(matrix_count, runs)?;
        let (rv1, rv2) = samples.split_at(FRACTIONS.len() + 1);
        let units = (
            rv1[UNIT_SEARCH].mean(Trial::seconds),
            f64::from(published[0][4][UNIT_SEARCH]),
        );
        for (name, samples, published) in [("RV1", rv1, published[0]), ("RV2", rv2, published[1])] {
            let ours = |measure, unit: f64| -> Vec<f64> {
                samples.iter().map(|s| s.mean(measure) / unit).collect()
            };
            let theirs = |row: usize, unit: f64| -> Vec<f64> {
                let figures = published[row].iter();
                figures.map(|&figure| f64::from(figure) / unit).collect()
            };
            let mut label = format!("{name}, N = {matrix_count}");
            for (row, (count, measure)) in COUNTS.into_iter().enumerate() {
                let cells = cells(number, &ours(measure, 1.0), &theirs(row, 1.0));
                table.row(&[&std::mem::take(&mut label), count], cells);
            }
            let times = cells(ratio, &ours(Trial::seconds, units.0), &theirs(4, units.1));
            table.row(&["", "time"], times);
            agreement.extend(ours(Trial::iterations, 1.0).into_iter().zip(theirs(0, 1.0)));
        }
        let iterations = |sample: &Sample| sample.mean(Trial::iterations);
        locking.extend((0..FRACTIONS.len()).map(|i| (iterations(&rv2[i]), iterations(&rv1[i]))));
        all.extend(samples);
    }

    Ok(Report {
        tables: vec![table],
        figures: Vec::new(),
        checks: vec![
            Check::agreement("the mean iterations", agreement),
            Check::below(
                "RV2 takes fewer iterations than RV1 under each search",
                locking,
            ),
            Check::convergence("every run converges", &all),
        ],
    })
}
