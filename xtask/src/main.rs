//! The project's own tools, run as `cargo xtask`.
//!
//! The exit status is 0 if a task's checks passed, 1 if one failed, and 2 if it could not be run.

// Reports need not be the same to the last bit on every target.
#![allow(clippy::disallowed_methods)]

use std::process::ExitCode;

use clap::{ArgMatches, Command};

/// Whether a task's checks passed, or why it could not be run.
type Outcome = Result<bool, Box<dyn std::error::Error>>;

/// A module's description of its command line, and the function that carries it out.
type Task = (fn() -> Command, fn(&ArgMatches) -> Outcome);

const TASKS: &[Task] = &[(xtask_verify::command, xtask_verify::run)];

fn main() -> ExitCode {
    let matches = Command::new("xtask")
        .bin_name("cargo xtask")
        .about("The tools of the Tangentia project")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(TASKS.iter().map(|(command, _)| command()))
        .get_matches();
    let outcome = TASKS.iter().find_map(|(command, run)| {
        let arguments = matches.subcommand_matches(command().get_name());
        arguments.map(run)
    });
    match outcome.expect("a subcommand is required") {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
