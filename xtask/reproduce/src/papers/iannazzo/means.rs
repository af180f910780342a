//! Figures 6.1 to 6.3: convergence to the Karcher mean.

use tangentia_geometry::{Random, RandomSource, Seeded, Stiefel};
use tangentia_linalg::Matrix;

use super::mean_methods::{BUDGET, FLOOR, METHODS, MeanProblem};
use crate::Result;
use crate::measure::median;
use crate::output::{Axes, Check, Figure, Panel, Report, Table, number};
use crate::papers::Effort;

/// Methods are compared by the iterations that they take to this relative error.
const TARGET: f64 = 1e-10;

/// A set of Figure 6.3.
struct DataSet {
    name: &'static str,
    count: usize,
    size: usize,
    condition: f64,
    is_clustered: bool,
}

const fn set(name: &'static str, count: usize, size: usize, condition: f64) -> DataSet {
    DataSet {
        name,
        count,
        size,
        condition,
        is_clustered: false,
    }
}

const SETS: [DataSet; 4] = [
    set("100 of 10×10", 100, 10, 1e2),
    set("10 of 100×100", 10, 100, 1e2),
    set("10 of 10×10, condition 1e5", 10, 10, 1e5),
    DataSet {
        is_clustered: true,
        ..set("The same, clustered", 10, 10, 1e5)
    },
];

impl DataSet {
    fn draw(&self, random: &mut Seeded) -> Result<Vec<Matrix<f64>>> {
        let mut draw = || positive_definite(self.size, self.condition, random);
        let center = self.is_clustered.then(&mut draw).transpose()?;
        let place = |matrix: Matrix<f64>| match &center {
            Some(center) => center + &(0.01 * matrix),
            None => matrix,
        };
        (0..self.count).map(|_| draw().map(place)).collect()
    }
}

/// Q diag(λ) Qᵀ for a random orthogonal Q, and λ log-uniform between 1/`condition` and 1.
fn positive_definite(size: usize, condition: f64, random: &mut Seeded) -> Result<Matrix<f64>> {
    let values = (0..size).map(|_| condition.powf(-random.uniform()));
    with_spectrum(&values.collect::<Vec<_>>(), random)
}

fn with_spectrum(values: &[f64], random: &mut Seeded) -> Result<Matrix<f64>> {
    let q = Stiefel::<f64>::new(values.len(), values.len())?.random_point(random);
    let mut matrix = &(&q * &Matrix::from_diagonal(values)) * q.transpose();
    matrix.make_hermitian();
    Ok(matrix)
}

/// The matrices (6.1).
fn three_matrices() -> Vec<Matrix<f64>> {
    vec![
        Matrix::from_rows(&[[1.0, 0.2, -0.6], [0.2, 3.1, -0.7], [-0.6, -0.7, 1.7]]),
        Matrix::from_rows(&[[1.8, 0.05, 0.2], [0.05, 0.5, -0.6], [0.2, -0.6, 1.5]]),
        Matrix::from_rows(&[[0.8, 0.5, -0.5], [0.5, 1.5, 0.2], [-0.5, 0.2, 1.4]]),
    ]
}

/// The first iteration within the target; +∞ if there is none.
fn arrival(errors: &[f64]) -> f64 {
    let first = errors.iter().position(|&error| error <= TARGET);
    first.map_or(f64::INFINITY, |iteration| iteration as f64)
}

/// Shows the first `iterations`.
fn panel(title: &str, errors: &[Vec<f64>], iterations: usize) -> Panel {
    let curve = |errors: &Vec<f64>| Panel::history(errors.iter().copied().take(iterations + 1));
    Panel {
        title: title.to_owned(),
        axes: Axes::Convergence {
            quantity: "relative error",
            powers: (FLOOR.log10(), 2.0),
        },
        curves: errors.iter().map(curve).collect(),
    }
}

/// Figure 6.2, whose first panel is also Figure 6.1.
fn vary_start(table: &mut Table) -> Result<Vec<Panel>> {
    let problem = MeanProblem::new(three_matrices())?;
    let ill_conditioned = with_spectrum(&[1.0, 1e-2, 1e-5], &mut Seeded::new(0))?;
    let mut panels = Vec::new();
    for (name, start) in [
        ("the arithmetic mean", problem.cost.arithmetic_mean()),
        ("the Cheap mean", problem.cost.cheap_mean()?),
        ("A₁", three_matrices().swap_remove(0)),
        ("a matrix of condition 1e5", ill_conditioned),
    ] {
        let (title, errors) = (format!("(6.1) from {name}"), problem.errors(&start)?);
        table.row(&[&title], errors.iter().map(|run| number(arrival(run))));
        panels.push(panel(&title, &errors, 40));
    }
    Ok(panels)
}

/// Figure 6.3, on the first draw of each set. And whether RBB wins on every draw.
fn vary_data(table: &mut Table, draws: u64) -> Result<(Vec<Panel>, Check)> {
    let (mut panels, mut contests) = (Vec::new(), Vec::new());
    for set in SETS {
        let mut arrivals = Vec::new();
        for seed in 0..draws {
            let problem = MeanProblem::new(set.draw(&mut Seeded::new(seed))?)?;
            let errors = problem.errors(&problem.cost.arithmetic_mean())?;
            if seed == 0 {
                panels.push(panel(set.name, &errors, 60));
            }
            let counts = errors.map(|run| arrival(&run));
            let [rbb, rivals @ .., _newton] = counts;
            contests.push((rbb, rivals.into_iter().fold(f64::INFINITY, f64::min)));
            arrivals.push(counts);
        }
        let typical = |method: usize| median(arrivals.iter().map(|draw| draw[method]).collect());
        table.row(&[set.name], (0..METHODS.len()).map(typical).map(number));
    }
    let claim = "RBB takes fewer iterations than any other first-order method on every draw of \
                 the four sets";
    Ok((panels, Check::below(claim, contests)))
}

pub fn reproduce(effort: Effort) -> Result<Report> {
    let draws = effort.choose(1, 5);
    let caption = format!(
        "Iterations to a relative error of {TARGET:e}; for the random sets, the median of {draws}. \
         A dash: not within {BUDGET}."
    );
    let mut table = Table::new("iannazzo-means", caption, [""].into_iter().chain(METHODS));
    let starts = vary_start(&mut table)?;
    let (sets, check) = vary_data(&mut table, draws)?;
    let figure = |name, panels| Figure {
        name,
        legend: METHODS.map(str::to_owned).into(),
        panels,
    };
    Ok(Report {
        tables: vec![table],
        figures: vec![
            figure("iannazzo-starts", starts),
            figure("iannazzo-sets", sets),
        ],
        checks: vec![check],
    })
}
