//! `tangentia subspace`.

use tangentia_linalg::LinearOperator;
use tangentia_problems::{End, extreme_eigenvectors_with};

use super::{Answer, Footprint, Job, check_columns, stack_subject};
use crate::failure::Failure;
use crate::input::{Input, Operator};
use crate::write::{Entry, Finding};

pub fn run<T: Entry>(job: &mut Job<'_>, input: Input<'_>) -> Result<Answer, Failure> {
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
    let footprint = Footprint {
        columns: count,
        iterates: 40,
        squares: 40,
        copies: 0,
        remedy: "check the size that the file declares, or lower --count",
    };
    let pairs = job.solve(&source, Some(count), footprint, |options| {
        extreme_eigenvectors_with(operator, count, end, options)
    })?;
    Ok(Answer {
        point: T::point(pairs.vectors),
        subject: stack_subject(1, source.rows),
        solution: pairs.report,
        findings: vec![("eigenvalues", Finding::Other(pairs.values.into()))],
    })
}
