//! `tangentia jointdiag`.

use tangentia_problems::{joint_diagonalize_oblique_with, joint_diagonalize_with};

use super::{Answer, Footprint, Job, check_columns, stack_subject};
use crate::failure::Failure;
use crate::input::Input;
use crate::write::Entry;

pub fn run<T: Entry>(job: &mut Job<'_>, input: Input<'_>) -> Result<Answer, Failure> {
    let (matrices, source) = input.into_matrices::<T>()?;
    let columns = job.flag("columns").expect("the columns are required");
    check_columns("--columns", columns, &source)?;
    let is_oblique = job.arguments.get_flag("oblique");
    let footprint = Footprint {
        columns,
        iterates: 24,
        squares: if is_oblique { 0 } else { 200 },
        copies: matrices.len() / 2,
        remedy: "ask for fewer --columns",
    };
    let found = job.solve(&source, Some(columns), footprint, |options| {
        if is_oblique {
            joint_diagonalize_oblique_with(&matrices, columns, options)
        } else {
            joint_diagonalize_with(&matrices, columns, options)
        }
    })?;
    Ok(Answer {
        point: T::point(found.matrix),
        subject: stack_subject(matrices.len(), source.rows),
        solution: found.report,
        findings: Vec::new(),
    })
}
