//! `tangentia maxcut`.

use tangentia_problems::max_cut_with;

use super::{Answer, Job, check_columns};
use crate::failure::Failure;
use crate::read::Expected;
use crate::write::Point;

pub fn run(job: &mut Job<'_>) -> Result<Answer, Failure> {
    let (weights, source) = job.read(job.file, Expected::Square)?.into_sparse()?;
    let rank = job.flag("rank");
    if let Some(rank) = rank {
        check_columns("--rank", rank, &source)?;
    }
    let cut = job.solve(&source, rank, |options| {
        max_cut_with(&weights, rank, options)
    })?;
    Ok(Answer {
        point: Point::Signs(cut.sides),
        subject: format!("a graph of order {}", source.rows),
        solution: cut.report,
        findings: vec![
            ("cut", cut.cut.into()),
            ("relaxation", cut.relaxation.into()),
            ("upper_bound", cut.upper_bound.into()),
            ("certified", cut.certified.into()),
            ("rank", cut.embedding.columns().into()),
        ],
    })
}
