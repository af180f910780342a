//! `tangentia subspace`.

use tangentia_linalg::{LinearOperator, Matrix, Scalar};
use tangentia_problems::{End, extreme_eigenvectors_with};

use super::{Answer, Job, check_columns, stack_subject};
use crate::failure::Failure;
use crate::input::{Input, Operator};
use crate::read::Expected;
use crate::write::Point;

pub fn run(job: &mut Job<'_>) -> Result<Answer, Failure> {
    let input = job.read(job.file, Expected::Square)?;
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
    let (matrix, source) = input.into_operator::<T>()?;
    let operator: &dyn LinearOperator<T> = match &matrix {
        Operator::Dense(matrix) => matrix,
        Operator::Sparse(matrix) => matrix,
    };
    let count = job.flag("count").expect("the count is required");
    check_columns("--count", count, &source)?;
    let end = if job.arguments.get_flag("smallest") {
        End::Smallest
    } else {
        End::Largest
    };
    let pairs = job.solve(&source, Some(count), |options| {
        extreme_eigenvectors_with(operator, count, end, options)
    })?;
    Ok(Answer {
        point: point(pairs.vectors),
        subject: stack_subject(1, source.rows),
        solution: pairs.report,
        findings: vec![("eigenvalues", pairs.values.into())],
    })
}
