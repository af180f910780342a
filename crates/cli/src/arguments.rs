//! The commands and their flags.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Arg, ArgAction, Command, value_parser};
use tangentia_problems::Method;

const EXIT_STATUS: &str =
    "Exit status: 0 converged; 1 stopped short, with the best point written; 2 bad input or usage.";

const STACK: &str =
    "An (m, n, n) .npy array, or a table of m·n rows and n columns; - for standard input";
const SQUARE: &str =
    "A Matrix Market file, a Gset edge list, an .npy array or a table; - for standard input";

const MOST_THREADS: u64 = 1024;

pub fn command() -> Command {
    let mean = Command::new("mean")
        .about("The Karcher mean of positive definite matrices, real or Hermitian")
        .arg(path(
            "weights",
            "FILE",
            "One weight to a matrix, in a row or a column [default: equal]",
        ))
        .arg(
            option(
                "shrink",
                "A",
                "Replace each matrix C by (1 - A) C + A (tr C / n) I, for singular covariances",
            )
            .value_parser(|text: &str| number(text, 1.0, "a number from 0 to 1")),
        );
    let jointdiag = Command::new("jointdiag")
        .about(
            "The n×P matrix that brings symmetric or Hermitian matrices nearest to diagonal form",
        )
        .arg(count("columns", "P", "The number of columns of the diagonaliser").required(true))
        .arg(switch(
            "oblique",
            "Minimise the off-diagonal cost over unit columns that need not be orthogonal",
        ));
    let subspace = Command::new("subspace")
        .about(
            "Eigenvectors of the largest or smallest eigenvalues of a symmetric or Hermitian \
                matrix",
        )
        .arg(count("count", "P", "The number of eigenvectors").required(true))
        .arg(switch(
            "smallest",
            "Find the smallest eigenvalues, not the largest",
        ));
    let maxcut = Command::new("maxcut")
        .about("A large cut of a weighted graph, and an upper bound on every cut")
        .arg(count(
            "rank",
            "R",
            "The rank of the relaxation [default: grown until the bound is tight]",
        ));

    let relative = "Stop at a gradient norm of T times the first [default: 1.5e-8]";
    let absolute = "Stop at a gradient norm of T, which bounds the distance from the true mean \
                    [default: 1e-10]";
    let commands = [
        (
            mean,
            STACK,
            "Start from this positive definite matrix",
            absolute,
            "tangentia mean covariances.npy --shrink 0.01 --output mean.npy",
        ),
        (
            jointdiag,
            STACK,
            "Start from P orthonormal columns, or with --oblique P unit columns",
            relative,
            "tangentia jointdiag covariances.csv --columns 4 --output basis.csv",
        ),
        (
            subspace,
            SQUARE,
            "Start from P orthonormal columns",
            relative,
            "tangentia subspace laplacian.mtx --count 3 --smallest --json",
        ),
        (
            maxcut,
            SQUARE,
            "Start from one row of unit length to a vertex",
            relative,
            "tangentia maxcut graph.mtx --output sides.csv --plot history.svg",
        ),
    ];
    let examples: String = commands
        .iter()
        .map(|(.., example)| format!("  {example}\n"))
        .collect();
    Command::new("tangentia")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help(format!("Examples:\n{examples}\n{EXIT_STATUS}"))
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(commands.map(|(command, input, start, tolerance, example)| {
            command
                .arg(
                    Arg::new("file")
                        .value_name("FILE")
                        .help(input)
                        .required(true)
                        .value_parser(value_parser!(PathBuf)),
                )
                .next_help_heading("Solver")
                .args(solver_flags(start, tolerance))
                .next_help_heading("Output")
                .args(output_flags())
                .after_help(format!("Example:\n  {example}\n\n{EXIT_STATUS}"))
        }))
}

fn solver_flags(start: &'static str, tolerance: &'static str) -> [Arg; 6] {
    [
        option(
            "solver",
            "NAME",
            "The method [default: the fastest for this command]",
        )
        .value_parser(
            PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name()))
                .try_map(|name| name.parse::<Method>()),
        ),
        option("tolerance", "T", tolerance).value_parser(|text: &str| {
            number(text, f64::MAX, "a finite number, 0 or more, such as 1e-8")
        }),
        option(
            "max-iterations",
            "N",
            "Stop short after N iterations [default: 10000]",
        )
        .value_parser(value_parser!(usize)),
        option("seed", "N", "The seed of every random choice [default: 0]")
            .value_parser(value_parser!(u64)),
        path("start", "FILE", start),
        option(
            "threads",
            "N",
            "The number of threads for sums over many matrices [default: one to a core]",
        )
        .value_parser(RangedU64ValueParser::<usize>::new().range(1..=MOST_THREADS)),
    ]
}

fn output_flags() -> [Arg; 4] {
    [
        path(
            "output",
            "FILE",
            "Write the result as .npy or .csv [default: CSV on standard output]",
        ),
        switch(
            "json",
            "Write the report to standard output as JSON, with the result unless --output takes it",
        ),
        path("trace", "FILE.csv", "Write the history as a table"),
        path("plot", "FILE.svg", "Draw the history as a convergence plot"),
    ]
}

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .help(help)
        .action(ArgAction::SetTrue)
}

fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    // A negative value is then refused for what it is, not as an unknown flag.
    Arg::new(name)
        .long(name)
        .value_name(value)
        .help(help)
        .allow_hyphen_values(true)
}

fn path(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    option(name, value, help)
        .allow_hyphen_values(false)
        .value_parser(value_parser!(PathBuf))
}

fn count(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    let parse = |text: &str| {
        text.parse()
            .ok()
            .filter(|&count: &usize| count > 0)
            .ok_or("expected 1 or more")
    };
    option(name, value, help).value_parser(parse)
}

fn number(text: &str, most: f64, wanted: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=most).contains(value))
        .ok_or_else(|| format!("expected {wanted}"))
}
