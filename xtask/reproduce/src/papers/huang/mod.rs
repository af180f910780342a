//! Huang, Absil and Gallivan (2016), Table 1: cautious BFGS for joint diagonalisation on St(8, 12).

mod frames;

use tangentia_geometry::{Intrinsic, Locked, Random, Stiefel};
use tangentia_linesearch::Armijo;
use tangentia_problems::DiagonalCost;
use tangentia_solvers::{Bfgs, Stopping, WithGradient};

use self::frames::PlainFrames;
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
    ("costs", Trial::costs),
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

/// The samples of RV1 with plain frames, of RV1 and of RV2: each under its searches, and then under
/// our defaults.
fn run(matrix_count: usize, runs: u64) -> Result<Vec<Sample>> {
    let stiefel = Stiefel::<f64>::new(ROWS, COLUMNS)?;
    let (rv1, rv2) = (
        Intrinsic::new(stiefel),
        Locked::new(Intrinsic::new(stiefel)),
    );
    let plain = Intrinsic::new(PlainFrames(stiefel));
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
            cost: WithGradient(DiagonalCost::new(&matrices.collect::<Vec<_>>(), COLUMNS)?),
            start: stiefel.random_point(random),
        };
        let mut trials = Vec::new();
        trials.extend(armijo.iter().map(|solver| instance.solve(&plain, solver)));
        trials.push(instance.solve(&plain, &defaults));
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

/// The mean of each sample, as a multiple of `unit`.
fn ours(samples: &[Sample], measure: Measure, unit: f64) -> Vec<f64> {
    samples.iter().map(|s| s.mean(measure) / unit).collect()
}

fn theirs(row: &[u16], unit: f64) -> Vec<f64> {
    row.iter().map(|&figure| f64::from(figure) / unit).collect()
}

/// Adds the five rows of a transport. `units` are our time and the published one.
fn tabulate(
    table: &mut Table,
    mut label: &str,
    samples: &[Sample],
    published: Published,
    units: (f64, f64),
) {
    for ((count, measure), row) in COUNTS.into_iter().zip(published) {
        let cells = cells(number, &ours(samples, measure, 1.0), &theirs(row, 1.0));
        table.row(&[std::mem::take(&mut label), count], cells);
    }
    let times = ours(samples, Trial::seconds, units.0);
    table.row(
        &["", "time"],
        cells(ratio, &times, &theirs(published[4], units.1)),
    );
}

pub fn reproduce(effort: Effort) -> Result<Report> {
    let runs = effort.choose(100, 1000);
    let caption = format!(
        "Table 1: means of {runs} runs, ours (published). For each N, times are multiples of that \
         of RV1 with ϱ₁ = 1/16."
    );
    let header = ["", ""].into_iter().chain(SEARCHES).chain(["Defaults"]);
    let mut table = Table::new("huang-table", caption, header);
    // Our iterations with the published ones, for RV1 with plain frames, RV1 and RV2.
    let mut pairs = [const { Vec::<(f64, f64)>::new() }; 3];
    let (mut locking, mut with_plain, mut with_ours) = (Vec::new(), Vec::new(), Vec::new());

    for (matrix_count, [first, second]) in MATRIX_COUNTS.into_iter().zip(PUBLISHED) {
        let samples = run(matrix_count, runs)?;
        let (plain, rest) = samples.split_at(FRACTIONS.len() + 1);
        let (rv1, rv2) = rest.split_at(FRACTIONS.len() + 1);
        let iterations = [plain, rv1, rv2].map(|samples| ours(samples, Trial::iterations, 1.0));
        let published = [first, first, second].map(|rows| theirs(rows[0], 1.0));
        let unit = rv1[UNIT_SEARCH].mean(Trial::seconds);
        let units = (unit, f64::from(first[4][UNIT_SEARCH]));

        tabulate(
            &mut table,
            &format!("RV1, N = {matrix_count}"),
            rv1,
            first,
            units,
        );
        let plain_cells = cells(number, &iterations[0], &published[0]);
        table.row(&["", "iterations, plain frames"], plain_cells);
        tabulate(
            &mut table,
            &format!("RV2, N = {matrix_count}"),
            rv2,
            second,
            units,
        );

        locking.extend((0..FRACTIONS.len()).map(|i| (iterations[2][i], iterations[1][i])));
        for ((pairs, ours), published) in pairs.iter_mut().zip(iterations).zip(published) {
            pairs.extend(ours.into_iter().zip(published));
        }
        with_plain.extend_from_slice(plain);
        with_ours.extend_from_slice(rest);
    }

    let [plain, rv1, rv2] = pairs;
    Ok(Report {
        tables: vec![table],
        figures: Vec::new(),
        checks: vec![
            Check::agreement("RV2's mean iterations", rv2),
            Check::agreement("RV1's mean iterations with plain frames", plain),
            Check::agreement("those with the library's frames", rv1).known_difference(),
            Check::below(
                "RV2 takes fewer iterations than RV1 under each search",
                locking,
            ),
            Check::convergence("every run with the library's frames converges", &with_ours),
            Check::convergence("so does every run with plain frames", &with_plain)
                .known_difference(),
        ],
    })
}
