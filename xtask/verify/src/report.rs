//! The outcomes, as a table or as JSON.

use std::fmt;

use serde_json::{Value, json};

use super::catalogue::runner::{Outcome, Row, Verdict};

pub struct Report {
    pub rows: Vec<(Row, Outcome)>,
    /// `None` if one case was replayed.
    pub seed: Option<u64>,
}

impl Report {
    pub fn passed(&self) -> bool {
        self.complaints().next().is_none()
    }

    fn complaints(&self) -> impl Iterator<Item = String> {
        let bad = self.rows.iter().filter(|(_, o)| !o.verdict.is_good());
        bad.map(|(row, outcome)| row.complaint(outcome))
    }

    pub fn json(&self) -> Value {
        let row = |(row, outcome): &(Row, Outcome)| {
            let (error, tolerance) = outcome.measured.as_ref().ok().copied().unzip();
            json!({
                "geometry": row.geometry,
                "law": row.law,
                "cases": outcome.cases,
                "worst_error": error,
                "tolerance": tolerance,
                "breakdown": outcome.measured.as_ref().err(),
                "verdict": outcome.verdict.name().to_lowercase(),
                "command": row.command(outcome),
            })
        };
        let rows: Vec<_> = self.rows.iter().map(row).collect();
        json!({ "passed": self.passed(), "seed": self.seed, "rows": rows })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widest = |name: fn(&Row) -> &str| {
            let widths = self.rows.iter().map(|(row, _)| name(row).chars().count());
            widths.fold("geometry".len(), usize::max)
        };
        let (a, b) = (widest(|row| &row.geometry), widest(|row| row.law));
        let mut line = |[geometry, law, cases, error, tolerance, verdict]: [&str; 6]| {
            write!(f, "{geometry:<a$}  {law:<b$}  ")?;
            writeln!(f, "{cases:>5}  {error:>11}  {tolerance:>9}  {verdict}")
        };
        line([
            "geometry",
            "law",
            "cases",
            "worst error",
            "tolerance",
            "verdict",
        ])?;
        for (row, outcome) in &self.rows {
            let [error, tolerance] = match outcome.measured {
                Ok((error, tolerance)) => [error, tolerance].map(|x| format!("{x:.1e}")),
                Err(_) => ["-", "-"].map(String::from),
            };
            let (cases, verdict) = (outcome.cases.to_string(), outcome.verdict.name());
            line([&row.geometry, row.law, &cases, &error, &tolerance, verdict])?;
        }

        writeln!(f)?;
        for complaint in self.complaints() {
            writeln!(f, "{complaint}")?;
        }
        let count = |verdict| {
            self.rows
                .iter()
                .filter(|(_, o)| o.verdict == verdict)
                .count()
        };
        let cases: u64 = self.rows.iter().map(|(_, o)| u64::from(o.cases)).sum();
        let [passed, failed, caught, missed] = [
            Verdict::Pass,
            Verdict::Fail,
            Verdict::Caught,
            Verdict::Missed,
        ]
        .map(count);
        write!(f, "rows: {passed} passed, {failed} failed; ")?;
        write!(f, "controls: {caught} caught, {missed} missed; ")?;
        match self.seed {
            Some(seed) => writeln!(f, "cases: {cases}; seed: {seed}"),
            None => writeln!(f, "one case replayed"),
        }
    }
}
