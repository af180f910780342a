//! `tangentia mean`.

use tangentia_problems::{karcher_mean_with, shrink};

use super::{Answer, Footprint, Job, stack_subject};
use crate::failure::Failure;
use crate::input::Input;
use crate::read::Expected;
use crate::write::{Entry, Finding};

pub fn run<T: Entry>(job: &mut Job<'_>, input: Input<'_>) -> Result<Answer, Failure> {
    let (mut matrices, source) = input.into_matrices::<T>()?;
    let weights = match job.path("weights") {
        Some(path) => Some(
            job.read(path, Expected::Vector(matrices.len()))?
                .into_matrix::<f64>()?
                .0
                .into_vec(),
        ),
        None => None,
    };
    let amount = job.flag::<f64>("shrink");
    let kept = |weights: &Vec<f64>| weights.iter().filter(|&&weight| weight != 0.0).count();
    let footprint = Footprint {
        columns: source.rows,
        iterates: 70,
        squares: 0,
        copies: 4 * weights.as_ref().map_or(matrices.len(), kept),
        remedy: "use fewer or smaller matrices",
    };
    let mean = job.solve(&source, Some(source.rows), footprint, |options| {
        if let Some(amount) = amount {
            matrices = shrink(&matrices, amount)?;
        }
        karcher_mean_with(&matrices, weights.as_deref(), options)
    })?;
    Ok(Answer {
        point: T::point(mean.matrix),
        subject: stack_subject(matrices.len(), source.rows),
        solution: mean.report,
        findings: vec![("distance_bound", Finding::Number(mean.distance_bound))],
    })
}
