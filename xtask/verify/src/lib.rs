//! `cargo xtask verify`: every law of every geometry, in one table.
//!
//! It is a package of its own so that it can have its own optimisation level, and so that a change
//! to another task does not compile it again.

#![allow(clippy::disallowed_methods)]

#[path = "../../../crates/geometry/tests/laws/catalogue/mod.rs"]
mod catalogue;
#[allow(dead_code, reason = "the crate's own tests use the rest")]
#[path = "../../../crates/linalg/tests/linalg/properties/mod.rs"]
mod linear_algebra;
mod report;

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use catalogue::runner::{Input, Outcome, Row};
use report::Report;

/// The command line.
pub fn command() -> Command {
    let option =
        |name: &'static str, value: &'static str| Arg::new(name).long(name).value_name(value);
    let flag = |name: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue);
    Command::new("verify")
        .about("Checks every geometry against the laws that it claims")
        .args([
            Arg::new("filter")
                .value_name("FILTER")
                .num_args(0..)
                .help("Keeps the rows whose geometry or law has each of these texts, in any case"),
            flag("exact").help("A filter must be the whole name of the geometry or the law"),
            option("cases", "N")
                .value_parser(value_parser!(u32).range(1..))
                .default_value("32")
                .help("Random cases for each row"),
            option("seed", "N")
                .value_parser(value_parser!(u64))
                .default_value("0")
                .help("The seed of the cases"),
            option("replay", "CASE")
                .value_parser(str::parse::<Input>)
                .conflicts_with_all(["cases", "seed"])
                .help("Runs only this case, as printed for a failure"),
            flag("json").help("Prints JSON instead of the table"),
        ])
}

/// Prints the report, and returns whether every row was as it should be.
pub fn run(arguments: &ArgMatches) -> Result<bool, Box<dyn std::error::Error>> {
    let mut rows = rows();
    for filter in arguments.get_many::<String>("filter").into_iter().flatten() {
        rows.retain(|row| matches(row, filter, arguments.get_flag("exact")));
        if rows.is_empty() {
            return Err(format!("no row is left by the filter `{filter}`").into());
        }
    }
    let cases = *arguments.get_one("cases").expect("it has a default");
    let seed = *arguments.get_one("seed").expect("it has a default");
    let replay = arguments.get_one::<Input>("replay").copied();
    let outcomes = in_parallel(&rows, &|row| match replay {
        Some(input) => row.replay(input),
        None => row.run(cases, seed),
    });

    let report = Report {
        rows: rows.into_iter().zip(outcomes).collect(),
        seed: replay.is_none().then_some(seed),
    };
    let text = if arguments.get_flag("json") {
        format!("{:#}\n", report.json())
    } else {
        report.to_string()
    };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(report.passed()),
    }
}

/// The linear algebra, the geometries that stand on it, and the controls.
fn rows() -> Vec<Row> {
    let row = |(subject, law, property): (String, _, linear_algebra::Property)| {
        Row::new(&subject, law, move |input| {
            property(input.sizes, input.seed)
        })
    };
    let properties = linear_algebra::properties().into_iter();
    properties.map(row).chain(catalogue::rows()).collect()
}

fn matches(row: &Row, filter: &str, exact: bool) -> bool {
    [&row.geometry, row.law].iter().any(|name| match exact {
        true => *name == filter,
        false => name.to_lowercase().contains(&filter.to_lowercase()),
    })
}

fn in_parallel(rows: &[Row], run: &(dyn Fn(&Row) -> Outcome + Sync)) -> Vec<Outcome> {
    let slots: Vec<_> = rows.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        loop {
            let i = next.fetch_add(1, Ordering::Relaxed);
            let Some(row) = rows.get(i) else { break };
            slots[i].get_or_init(|| run(row));
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let outcomes = slots.into_iter().map(OnceLock::into_inner);
    outcomes.map(|slot| slot.expect("every row ran")).collect()
}
