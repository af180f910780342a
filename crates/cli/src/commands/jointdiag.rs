//! `tangentia jointdiag`.

use tangentia_problems::{joint_diagonalize_oblique_with, joint_diagonalize_with};

use super::{Answer, Job, check_columns, stack_subject};
use crate::failure::Failure;
use crate::read::Expected;
use crate::write::Point;

pub fn run(job: &mut Job<'_>) -> Result<Answer, Failure> {
    let (matrices, source) = job
        .read(job.file, Expected::Stack)?
        .into_matrices::<f64>()?;
    let columns = job.flag("columns").expect("the columns are required");
    check_columns("--columns", columns, &source)?;
    let is_oblique = job.arguments.get_flag("oblique");
    let found = job.solve(&source, Some(columns), |options| match is_oblique {
        true => joint_diagonalize_oblique_with(&matrices, columns, options),
        false => joint_diagonalize_with(&matrices, columns, options),
    })?;
    Ok(Answer {
        point: Point::Real(found.matrix),
        subject: stack_subject(matrices.len(), source.rows),
        solution: found.report,
        findings: Vec::new(),
    })
}
