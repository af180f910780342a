//! The `tangentia` command: files and flags in, a solution out.

#![forbid(unsafe_code)]
// The platform's logarithms and powers serve only plots and estimates here, never a result.
#![allow(clippy::disallowed_methods)]

mod arguments;
mod commands;
mod failure;
mod input;
mod paths;
mod read;
mod source;
mod watch;
mod write;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::ArgMatches;

use crate::commands::Job;
use crate::failure::Failure;
use crate::write::Outputs;

const STOPPED_SHORT: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let matches = arguments::command().get_matches();
    let (command, arguments) = matches.subcommand().expect("a command is required");
    match run(command, arguments) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(STOPPED_SHORT),
        Err(failure) => {
            // Unlike `eprintln!`, this does not panic on a closed pipe.
            let _ = writeln!(io::stderr(), "error: {}", failure.line());
            ExitCode::from(BAD_INPUT)
        }
    }
}

/// Whether the run converged.
fn run(command: &str, arguments: &ArgMatches) -> Result<bool, Failure> {
    let outputs = Outputs::check(arguments)?;
    let job = Job::new(arguments, outputs.need_history())?;
    let file = job.file;
    let report = job.run(command)?;
    outputs.write(command, file, &report)?;
    Ok(report.solution.is_converged())
}
