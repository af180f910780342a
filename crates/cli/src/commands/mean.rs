//! `tangentia mean`.

use tangentia_linalg::{Matrix, Scalar};
use tangentia_problems::{karcher_mean_with, shrink};

use super::{Answer, Job, stack_subject};
use crate::failure::Failure;
use crate::input::Input;
use crate::read::Expected;
use crate::write::Point;

pub fn run(job: &mut Job<'_>) -> Result<Answer, Failure> {
    let input = job.read(job.file, Expected::Stack)?;
    if input.is_complex() {
        solve(job, input, Point::Complex)
    } else {
        solve(job, input, Point::Real)
    }
}

fn solve<T: Scalar<Real = f64>>(
    job: &mut Job<'_>,
    input: Input<'_>,
    point: fn(Matrix<T>) -> Point,
) -> Result<Answer, Failure> {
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
    let mean = job.solve(&source, Some(source.rows), |options| {
        if let Some(amount) = amount {
            matrices = shrink(&matrices, amount)?;
        }
        karcher_mean_with(&matrices, weights.as_deref(), options)
    })?;
    Ok(Answer {
        point: point(mean.matrix),
        subject: stack_subject(matrices.len(), source.rows),
        solution: mean.report,
        findings: vec![("distance_bound", mean.distance_bound.into())],
    })
}
