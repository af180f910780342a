//! `tangentia maxcut`.

use tangentia_problems::max_cut_with;

use super::{Answer, Footprint, Job, check_columns};
use crate::failure::Failure;
use crate::input::Input;
use crate::write::{Finding, Point};

/// The rank at which the library starts on a large graph.
const FIRST_RANK: usize = 24;

pub fn run(job: &mut Job<'_>, input: Input<'_>) -> Result<Answer, Failure> {
    let (weights, source) = input.into_sparse()?;
    let rank = job.flag("rank");
    if let Some(rank) = rank {
        check_columns("--rank", rank, &source)?;
    }
    let footprint = Footprint {
        columns: rank.unwrap_or(FIRST_RANK),
        iterates: 28,
        squares: 0,
        copies: 0,
        remedy: "check the number of vertices that the file declares, or set a low --rank",
    };
    let cut = job.solve(&source, rank, footprint, |options| {
        max_cut_with(&weights, rank, options)
    })?;
    Ok(Answer {
        point: Point::Signs(cut.sides),
        subject: format!("a graph of order {}", source.rows),
        solution: cut.report,
        findings: vec![
            ("cut", Finding::Number(cut.cut)),
            ("relaxation", Finding::Number(cut.relaxation)),
            ("upper_bound", Finding::Number(cut.upper_bound)),
            ("certified", Finding::Other(cut.certified.into())),
            ("rank", Finding::Other(cut.embedding.columns().into())),
        ],
    })
}
