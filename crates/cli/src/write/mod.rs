//! From a report to files and the standard streams.

mod destination;
mod history;
mod point;
mod report;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use self::destination::{Destination, Render, stream};
pub use self::point::Point;
pub use self::report::Report;
use crate::failure::{Failure, extension, is_standard};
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
        let path = |flag: &str| arguments.try_get_one::<PathBuf>(flag).ok().flatten();
        // The start may be replaced, which is how a run is continued.
        let inputs = [("file", "the input"), ("weights", "--weights")];
        let mut taken: Vec<_> = inputs
            .iter()
            .filter_map(|&(flag, role)| Some((path(flag)?.canonicalize().ok()?, role)))
            .collect();

        let mut check = |flag: &'static str, extensions: &[&str]| {
            let Some(path) =
                path(&flag[2..]).filter(|path| flag != "--output" || !is_standard(path))
            else {
                return Ok(None);
            };
            let destination = Destination::check(path)?;
            if let Some(target) = &destination.target {
                if !extensions.contains(&extension(path).as_str()) {
                    let cause = format!(
                        "{flag} needs a name that ends in .{}",
                        extensions.join(" or .")
                    );
                    return Err(Failure::new(format_args!("{}: {cause}", path.display())));
                }
                if let Some((_, role)) = taken.iter().find(|(other, _)| other == target) {
                    return Err(Failure::of_file(
                        path,
                        format_args!("{flag} would replace {role}; name another file"),
                    ));
                }
                taken.push((target.clone(), flag));
            }
            Ok(Some(destination))
        };
        Ok(Self {
            point: check("--output", &["npy", "csv"])?,
            trace: check("--trace", &["csv"])?,
            plot: check("--plot", &["svg"])?,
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
