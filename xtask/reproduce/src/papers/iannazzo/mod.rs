//! Iannazzo and Porcelli (2018): the Barzilai–Borwein method.

mod benchmark;
mod mean_methods;
mod means;
mod problems;
mod published;

use super::Effort;
use crate::Result;
use crate::output::Report;

pub fn reproduce(effort: Effort) -> Result<Report> {
    let mut report = means::reproduce(effort)?;
    let benchmark = benchmark::reproduce(effort)?;
    report.tables.extend(benchmark.tables);
    report.figures.extend(benchmark.figures);
    report.checks.extend(benchmark.checks);
    Ok(report)
}
