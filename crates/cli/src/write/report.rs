//! What a run found, for a person and for a program.

use std::fmt;
use std::io::{self, Write};

use serde_json::Value;
use tangentia_solvers::{Solution, Status};

use super::point::{Point, decimal};
use crate::watch::Timeline;

/// The result of a command, and the facts of its run.
pub struct Report {
    pub point: Point,
    /// What was read, such as "3 matrices of 13×13".
    pub subject: String,
    /// The choices made in reading, each with the name of its file.
    pub remarks: Vec<String>,
    pub solution: Solution<()>,
    pub timeline: Timeline,
    /// The fields that only this command has.
    pub findings: Vec<(&'static str, Finding)>,
}

/// The value of a field that only one command has.
pub enum Finding {
    /// It may have overflowed, which JSON cannot say but the summary can.
    Number(f64),
    Other(Value),
}

impl Finding {
    fn to_json(&self) -> Value {
        match self {
            Self::Number(number) => (*number).into(),
            Self::Other(value) => value.clone(),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(&decimal(*number)),
            Self::Other(value) => value.fmt(f),
        }
    }
}

impl Report {
    /// One object with one field to a line. A number that is not finite is `null`.
    pub fn write_json(&self, file: &str, with_point: bool, out: &mut dyn Write) -> io::Result<()> {
        let solution = &self.solution;
        let common: [(_, Value); 9] = [
            ("file", file.into()),
            ("status", solution.status.name().into()),
            ("converged", solution.is_converged().into()),
            ("cost", solution.cost.into()),
            ("gradient_norm", solution.gradient_norm.into()),
            ("iterations", solution.iterations.into()),
            ("cost_evaluations", solution.counts.cost_evaluations.into()),
            (
                "gradient_evaluations",
                solution.counts.gradient_evaluations.into(),
            ),
            ("seconds", self.timeline.seconds.into()),
        ];
        let remarks = ("remarks", self.remarks.as_slice().into());
        let point = with_point.then(|| ("point", self.point.to_json()));
        let mut opening = "{";
        let findings = self
            .findings
            .iter()
            .map(|(name, finding)| (*name, finding.to_json()));
        for (name, value) in common
            .into_iter()
            .chain(findings)
            .chain([remarks])
            .chain(point)
        {
            write!(out, "{opening}\n  \"{name}\": {value}")?;
            opening = ",";
        }
        writeln!(out, "\n}}")
    }

    pub fn write_summary(&self, command: &str, out: &mut dyn Write) -> io::Result<()> {
        let solution = &self.solution;
        // The library's own words for these two speak to a programmer.
        let reason = match solution.status {
            Status::Stopped => "stopped short: interrupted".to_owned(),
            Status::Stalled => {
                "stopped short: no step lowers the cost; try another --solver".to_owned()
            }
            status => status.to_string(),
        };
        self.remarks
            .iter()
            .try_for_each(|remark| writeln!(out, "note: {remark}"))?;
        writeln!(out, "{command} of {}: {reason}", self.subject)?;
        writeln!(out, "  cost           {}", decimal(solution.cost))?;
        writeln!(out, "  gradient norm  {:.2e}", solution.gradient_norm)?;
        writeln!(
            out,
            "  iterations     {} in {:.3} s",
            solution.iterations, self.timeline.seconds
        )?;
        self.findings
            .iter()
            .try_for_each(|(name, value)| writeln!(out, "  {:<14} {value}", name.replace('_', " ")))
    }
}
