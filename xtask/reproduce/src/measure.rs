//! Timed runs of solvers, and their statistics.

use std::convert::Infallible;

use cpu_time::ThreadTime;
use tangentia_geometry::{Seeded, Transport};
use tangentia_solvers::{Objective, Solution, Solver};

use crate::Result;

/// One run of one method.
#[derive(Clone)]
pub struct Trial {
    pub report: Solution<()>,
    /// The CPU time of this thread, which leaves out the time that other programs take.
    pub seconds: f64,
}

impl Trial {
    pub fn iterations(&self) -> f64 {
        self.report.iterations as f64
    }

    pub fn costs(&self) -> f64 {
        self.report.counts.cost_evaluations as f64
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The measure of a run that converged, and +∞ for one that did not.
    pub fn effort(&self, measure: Measure) -> f64 {
        if self.report.is_converged() {
            measure(self)
        } else {
            f64::INFINITY
        }
    }
}

pub type Measure = fn(&Trial) -> f64;

/// A cost with the point from which every method starts.
pub struct Instance<O, P> {
    pub cost: O,
    pub start: P,
}

impl<O, P: Clone> Instance<O, P> {
    pub fn solve<G>(&mut self, geometry: &G, solver: &impl Solver<G>) -> Result<Trial>
    where
        G: Transport<Point = P>,
        O: Objective<G, Error = Infallible>,
    {
        let start = self.start.clone();
        let clock = ThreadTime::try_now()?;
        let solution = solver.minimize(geometry, &mut self.cost, start)?;
        Ok(Trial {
            seconds: clock.try_elapsed()?.as_secs_f64(),
            report: solution.map(drop),
        })
    }
}

/// The runs of one method, one to each instance.
#[derive(Clone, Default)]
pub struct Sample(pub Vec<Trial>);

impl Sample {
    /// The mean over the runs that converged; NaN if none did.
    pub fn mean(&self, measure: Measure) -> f64 {
        let solved = self.0.iter().filter(|trial| trial.report.is_converged());
        solved.clone().map(measure).sum::<f64>() / solved.count() as f64
    }

    /// The median, in which a run that did not converge counts as +∞.
    pub fn median(&self, measure: Measure) -> f64 {
        median(self.efforts(measure))
    }

    pub fn efforts(&self, measure: Measure) -> Vec<f64> {
        self.0.iter().map(|trial| trial.effort(measure)).collect()
    }

    pub fn failures(&self) -> usize {
        let has_failed = |trial: &&Trial| !trial.report.is_converged();
        self.0.iter().filter(has_failed).count()
    }
}

/// Lets `methods` draw an instance from each of the seeds 0, 1, … and run every method on it.
/// Returns a sample for each method.
///
/// The methods thus take turns, and a change in the machine's speed meets them all alike.
pub fn compare(
    instances: u64,
    methods: &mut dyn FnMut(&mut Seeded) -> Result<Vec<Trial>>,
) -> Result<Vec<Sample>> {
    let mut samples = Vec::<Sample>::new();
    for seed in 0..instances {
        let trials = methods(&mut Seeded::new(seed))?;
        samples.resize_with(trials.len(), Sample::default);
        for (sample, trial) in samples.iter_mut().zip(trials) {
            sample.0.push(trial);
        }
    }
    Ok(samples)
}

/// The median of at least one value.
pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

#[test]
fn the_median_is_the_middle_value_or_the_mean_of_the_middle_two() {
    assert_eq!(median(vec![f64::INFINITY, 1.0, 4.0]), 4.0);
    assert_eq!(median(vec![9.0, 1.0, 4.0, 2.0]), 3.0);
}
