//! The project's own tools, run as `cargo xtask`.
//!
//! The exit status is 0 if a task's checks passed, 1 if one failed, and 2 if it could not be run.

mod compare;
mod embedded;
mod process;

use std::process::ExitCode;

use clap::{ArgMatches, Command, arg};

/// Whether a task's checks passed, or why it could not be run.
type Outcome = Result<bool, Box<dyn std::error::Error>>;

/// Tasks that compile much of the library. Each is a package, built only when it is asked for.
const PACKAGES: [(&str, &str); 2] = [
    (
        "verify",
        "Checks every geometry and factorisation against its laws",
    ),
    ("reproduce", "Reruns the experiments of the five papers"),
];

fn main() -> ExitCode {
    let rest = arg!([ARGUMENTS]...)
        .allow_hyphen_values(true)
        .trailing_var_arg(true);
    let package = |(name, about)| {
        Command::new(name)
            .about(about)
            .disable_help_flag(true)
            .arg(&rest)
    };
    let matches = Command::new("xtask")
        .bin_name("cargo xtask")
        .about("The tools of the Tangentia project")
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(PACKAGES.map(package))
        .subcommands([compare::command(), embedded::command()])
        .get_matches();
    let outcome = match matches.subcommand().expect("a subcommand is required") {
        ("compare", arguments) => compare::run(arguments),
        ("embedded", _) => embedded::run(),
        (name, arguments) => run_package(name, arguments),
    };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run_package(name: &str, arguments: &ArgMatches) -> Outcome {
    let mut cargo = process::cargo();
    cargo.args([
        "run",
        "--release",
        "--package",
        &format!("xtask-{name}"),
        "--",
    ]);
    process::verdict(
        cargo.args(
            arguments
                .get_many::<String>("ARGUMENTS")
                .into_iter()
                .flatten(),
        ),
    )
}
