//! Tables in Markdown, and the numbers in them.

use std::fmt;

pub struct Table {
    /// The name of its block on the manual's page.
    pub name: &'static str,
    caption: String,
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<'a>(
        name: &'static str,
        caption: String,
        header: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        Self {
            name,
            caption,
            header: header.into_iter().map(str::to_owned).collect(),
            rows: Vec::new(),
        }
    }

    pub fn row(&mut self, labels: &[&str], cells: impl IntoIterator<Item = String>) {
        let labels = labels.iter().map(|&label| label.to_owned());
        let row: Vec<_> = labels.chain(cells).collect();
        assert_eq!(row.len(), self.header.len(), "a row of `{}`", self.name);
        self.rows.push(row);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.caption)?;
        let rule = vec!["---".to_owned(); self.header.len()];
        let mut lines = [&self.header, &rule].into_iter().chain(&self.rows);
        lines.try_for_each(|cells| writeln!(f, "| {} |", cells.join(" | ")))
    }
}

/// A mean or median of counts: whole from 100, and below that with a decimal unless it is zero.
pub fn number(value: f64) -> String {
    match value {
        _ if !value.is_finite() => "–".to_owned(),
        100.0.. => format!("{value:.0}"),
        _ => format!("{value:.1}").trim_end_matches(".0").to_owned(),
    }
}

/// A ratio of times.
pub fn ratio(value: f64) -> String {
    match value {
        _ if !value.is_finite() => "–".to_owned(),
        10.0.. => format!("{value:.0}"),
        _ => format!("{value:.2}"),
    }
}

/// Our figure, with the published one in brackets.
pub fn beside(format: fn(f64) -> String, ours: f64, published: f64) -> String {
    format!("{} ({})", format(ours), format(published))
}
