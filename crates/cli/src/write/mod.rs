//! From a report to files and the standard streams.

mod destination;
mod history;
mod point;
mod report;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use self::destination::{Destination, Render, stream};
pub use self::point::{Entry, Point};
pub use self::report::{Finding, Report};
use crate::failure::Failure;
use crate::paths::{self, extension, is_standard};
use crate::read::printable;

/// Where a run's results go.
pub struct Outputs {
    point: Option<Destination>,
    trace: Option<Destination>,
    plot: Option<Destination>,
    json: bool,
}

impl Outputs {
    /// Finds, before any work, each path that could not be written or should not be.
    pub fn check(arguments: &ArgMatches) -> Result<Self, Failure> {
        let existing =
            |flag, role| Some((paths::given(arguments, flag)?.canonicalize().ok()?, role));
        let mut taken = Taken::new();
        taken.extend(existing("file", "the input"));
        taken.extend(existing("weights", "--weights"));
        let point = paths::given(arguments, "output").filter(|path| !is_standard(path));
        let point = claim(point, "--output", &["npy", "csv"], &mut taken)?;
        // The result alone may replace the start, which is how a run is continued.
        taken.extend(existing("start", "--start"));
        let [trace, plot] = ["trace", "plot"].map(|flag| paths::given(arguments, flag));
        Ok(Self {
            point,
            trace: claim(trace, "--trace", &["csv"], &mut taken)?,
            plot: claim(plot, "--plot", &["svg"], &mut taken)?,
            json: arguments.get_flag("json"),
        })
    }

    pub fn need_history(&self) -> bool {
        self.trace.is_some() || self.plot.is_some()
    }

    /// Writes every file in full before any takes its place, and then the standard streams.
    pub fn write(&self, command: &str, input: &Path, report: &Report) -> Result<(), Failure> {
        let history = &report.timeline.history;
        let is_npy = self
            .point
            .as_ref()
            .is_some_and(|point| extension(&point.path) == "npy");
        let point = |out: &mut dyn Write| {
            if is_npy {
                report.point.write_npy(out)
            } else {
                report.point.write_csv(out)
            }
        };
        let title = format!(
            "tangentia {command} {}",
            printable(&input.file_name().unwrap_or_default().to_string_lossy())
        );
        let files: [(_, Render<'_>); 3] = [
            (&self.point, &point),
            (&self.trace, &|out| history::write_trace(history, out)),
            (&self.plot, &|out| history::write_plot(history, &title, out)),
        ];
        let staged = files
            .iter()
            .filter_map(|(destination, render)| Some(destination.as_ref()?.stage(render)));
        staged
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .try_for_each(|file| file.commit())?;

        let standard = |out: &mut dyn Write| match (self.json, self.point.is_none()) {
            (true, with_point) => report.write_json(&input.to_string_lossy(), with_point, out),
            (false, true) => report.point.write_csv(out),
            (false, false) => Ok(()),
        };
        stream(io::stdout().lock(), &standard).map_err(|error| {
            Failure::new(format_args!("cannot write to standard output: {error}"))
        })?;
        if !self.json {
            // The result is out, and there is nowhere left to complain.
            let _ = stream(io::stderr().lock(), &|out| {
                report.write_summary(command, out)
            });
        }
        Ok(())
    }
}

/// The files that no output may replace, each with its role.
type Taken = Vec<(PathBuf, &'static str)>;

/// Checks the path of an output, if there is one, and adds its file to those that are taken.
fn claim(
    path: Option<&Path>,
    flag: &'static str,
    extensions: &[&str],
    taken: &mut Taken,
) -> Result<Option<Destination>, Failure> {
    let Some(path) = path else {
        return Ok(None);
    };
    let destination = Destination::check(path)?;
    if let Some(target) = &destination.target {
        if !extensions.contains(&extension(path).as_str()) {
            // `Failure::of_file` would call `-` standard input.
            return Err(Failure::new(format_args!(
                "{}: {flag} needs a name that ends in .{}",
                path.display(),
                extensions.join(" or .")
            )));
        }
        if let Some((_, role)) = taken.iter().find(|(other, _)| other == target) {
            let cause = format!("{flag} would replace {role}; name another file");
            return Err(Failure::of_file(path, cause));
        }
        taken.push((target.clone(), flag));
    }
    Ok(Some(destination))
}
