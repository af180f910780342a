//! The commands, and the flags that they share.

mod jointdiag;
mod maxcut;
mod mean;
mod memory;
mod subspace;

use std::path::Path;

use clap::ArgMatches;
use num_complex::Complex64;
use tangentia_geometry::Error::OffManifold;
use tangentia_linalg::{Matrix, Scalar};
use tangentia_problems::{Error, Method, Options};
use tangentia_solvers::{Error as SolverError, Record, Solution};

use self::memory::Footprint;
use crate::failure::Failure;
use crate::input::Input;
use crate::paths::{self, is_standard, name};
use crate::read::{Expected, limits};
use crate::source::Source;
use crate::watch::{Timeline, Watch};
use crate::write::{Finding, Point, Report};

/// One run of a command.
pub struct Job<'a> {
    pub file: &'a Path,
    arguments: &'a ArgMatches,
    keep_history: bool,
    remarks: Vec<String>,
    timeline: Timeline,
}

/// What a command adds to the report.
struct Answer {
    point: Point,
    subject: String,
    solution: Solution<()>,
    findings: Vec<(&'static str, Finding)>,
}

/// A command, in one type of entry.
type Command = fn(&mut Job<'_>, Input<'_>) -> Result<Answer, Failure>;

impl<'a> Job<'a> {
    pub fn new(arguments: &'a ArgMatches, keep_history: bool) -> Result<Self, Failure> {
        let file = paths::given(arguments, "file").expect("the file is required");
        let job = Self {
            file,
            arguments,
            keep_history,
            remarks: Vec::new(),
            timeline: Timeline::default(),
        };
        let inputs = ["file", "weights", "start"].map(|flag| job.path(flag));
        if inputs
            .into_iter()
            .flatten()
            .filter(|path| is_standard(path))
            .count()
            > 1
        {
            return Err(Failure::new(
                "standard input can be read only once; put one of the inputs in a file",
            ));
        }
        if let Some(threads) = job.flag("threads") {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build_global();
            pool.map_err(|error| {
                Failure::new(format_args!("cannot start {threads} threads: {error}"))
            })?;
        }
        Ok(job)
    }

    pub fn run(mut self, command: &str) -> Result<Report, Failure> {
        let (expected, real, complex): (_, Command, Command) = match command {
            "mean" => (Expected::Stack, mean::run::<f64>, mean::run::<Complex64>),
            "jointdiag" => (
                Expected::Stack,
                jointdiag::run::<f64>,
                jointdiag::run::<Complex64>,
            ),
            "subspace" => (
                Expected::Square,
                subspace::run::<f64>,
                subspace::run::<Complex64>,
            ),
            "maxcut" => (Expected::Square, maxcut::run, maxcut::run),
            _ => unreachable!("`{command}` is not among the arguments' commands"),
        };
        let input = self.read(self.file, expected)?;
        let run = if input.is_complex() { complex } else { real };
        let Answer {
            point,
            subject,
            solution,
            findings,
        } = run(&mut self, input)?;
        Ok(Report {
            point,
            subject,
            solution,
            findings,
            remarks: self.remarks,
            timeline: self.timeline,
        })
    }

    fn flag<T: Copy + Send + Sync + 'static>(&self, flag: &str) -> Option<T> {
        self.arguments.get_one(flag).copied()
    }

    fn path(&self, flag: &str) -> Option<&'a Path> {
        paths::given(self.arguments, flag)
    }

    fn read(&mut self, path: &'a Path, expected: Expected) -> Result<Input<'a>, Failure> {
        let input = Input::read(path, expected)?;
        self.remarks.extend(
            input
                .remarks()
                .iter()
                .map(|remark| format!("{}: {remark}", name(path))),
        );
        Ok(input)
    }

    /// Reads the start, which has so many columns if they are known, checks that there is memory
    /// for the `footprint`, and hands every shared flag to `solve`.
    fn solve<T: Scalar<Real = f64>, R>(
        &mut self,
        source: &Source<'_>,
        columns: Option<usize>,
        mut footprint: Footprint,
        solve: impl FnOnce(Options<'_, Matrix<T>>) -> Result<R, Error>,
    ) -> Result<R, Failure> {
        let mut watch;
        let mut options = Options::new().storage_epsilon(source.epsilon);
        if let Some(path) = self.path("start") {
            let expected = Expected::Matrix(source.rows, columns);
            let (start, file) = self.read(path, expected)?.into_matrix()?;
            check_columns("the number of columns", start.columns(), &file)?;
            footprint.columns = start.columns();
            options = options.start(start);
        }
        let method = self.flag::<Method>("solver");
        footprint
            .check::<T>(source.rows, method)
            .map_err(|cause| Failure::of_file(source.path, cause))?;
        if let Some(method) = method {
            options = options.solver(method);
        }
        if let Some(tolerance) = self.flag("tolerance") {
            options = options.tolerance(tolerance);
        }
        if let Some(iterations) = self.flag("max-iterations") {
            options = options.max_iterations(iterations);
        }
        if let Some(seed) = self.flag("seed") {
            options = options.seed(seed);
        }
        watch = Watch::start(self.keep_history);
        let result = solve(options.observer(|record: &Record| watch.observe(record)));
        self.timeline = watch.finish();
        result.map_err(|error| self.blame(&error, source))
    }

    /// Lays an error of the library at the file or the flag that caused it.
    fn blame(&self, error: &Error, source: &Source<'_>) -> Failure {
        match (error, self.path("start"), self.path("weights")) {
            // The library's own remedy for this one speaks to a programmer.
            (
                Error::Solver(SolverError::InvalidStart(OffManifold { defect, .. })),
                Some(path),
                _,
            ) => {
                let cause = format!(
                    "the start is off the manifold by {defect:.1e}; `--help` says what it must be"
                );
                Failure::of_file(path, cause)
            }
            (Error::Solver(SolverError::InvalidStart(_)), Some(path), _)
            | (Error::InvalidWeight { .. } | Error::ZeroWeights, _, Some(path)) => {
                Failure::of_file(path, error)
            }
            (Error::Solver(SolverError::TooLarge { .. }), ..) => {
                Failure::new(format_args!("{error}: --solver lbfgs"))
            }
            _ => source.blame(error),
        }
    }
}

/// Refuses a number of columns that the matrix does not have, or for which the result would pass
/// the limit.
fn check_columns(what: &str, columns: usize, source: &Source<'_>) -> Result<(), Failure> {
    let (rows, limit) = (source.rows, limits::DENSE_ENTRIES);
    let cause = if columns > rows {
        format!("{what} is {columns}, but can be at most {rows}, the order of the input")
    } else if rows as u64 * columns as u64 > limit {
        format!(
            "{what} is {columns}, which needs a {rows}×{columns} matrix, beyond the limit of {limit} entries"
        )
    } else {
        return Ok(());
    };
    Err(Failure::of_file(source.path, cause))
}

/// "3 matrices of 13×13".
fn stack_subject(count: usize, order: usize) -> String {
    format!(
        "{count} {} of {order}×{order}",
        if count == 1 { "matrix" } else { "matrices" }
    )
}
