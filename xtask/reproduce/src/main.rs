//! `cargo xtask reproduce`: the experiments of the five papers, rerun from seeds.
//!
//! The exit status is 0 if every check passed, 1 if one failed, and 2 if it could not be run.

// Reports need not be the same to the last bit on every target.
#![allow(clippy::disallowed_methods)]

mod data;
mod measure;
mod output;
mod papers;
mod profile;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::papers::{Effort, PAPERS};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn command() -> Command {
    let flag = |name| Arg::new(name).long(name).action(ArgAction::SetTrue);
    Command::new("reproduce")
        .bin_name("cargo xtask reproduce")
        .about("Reruns the papers' experiments from seeds, and checks their claims")
        .arg(
            Arg::new("paper")
                .value_parser(PAPERS.map(|(name, _)| name))
                .help("Only the paper of this first author"),
        )
        .arg(flag("quick").help("Fewer instances, and only the smallest of the large problems"))
        .arg(
            Arg::new("output")
                .long("output")
                .value_name("FOLDER")
                .value_parser(value_parser!(PathBuf))
                .help("Where the tables and plots go [default: target/reproduce]"),
        )
        .arg(
            flag("docs")
                .conflicts_with("quick")
                .help("Also rewrite the tables of docs/reproduction.md, and its plots"),
        )
}

/// Returns whether every check passed.
fn run(arguments: &ArgMatches) -> Result<bool> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
    let root = root.ok_or("the package is not inside the workspace")?;
    let folder = arguments.get_one::<PathBuf>("output").cloned();
    let folder = folder.unwrap_or_else(|| root.join("target/reproduce"));
    output::create_folder(&folder)?;
    let effort = if arguments.get_flag("quick") {
        Effort::Quick
    } else {
        Effort::Full
    };
    let chosen = arguments.get_one::<String>("paper");

    let (mut checks, mut failures) = (0, 0);
    for (name, reproduce) in PAPERS {
        if chosen.is_some_and(|chosen| chosen != name) {
            continue;
        }
        let report = reproduce(effort).map_err(|error| format!("{name}: {error}"))?;
        report.print(name)?;
        report.save(name, &folder)?;
        if arguments.get_flag("docs") {
            report.publish(name, &root.join("docs"))?;
        }
        checks += report.checks.len();
        failures += report.checks.iter().filter(|check| check.fails()).count();
    }
    eprintln!(
        "{failures} of {checks} checks failed. The tables and plots are in {}",
        folder.display()
    );
    Ok(failures == 0)
}

fn main() -> ExitCode {
    match run(&command().get_matches()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
