//! Truncated and mutated files, for every reader: each gives one line of error or an honest report.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::support::{Folder, PAIR, doubles, npy};

/// Pieces that mean something to a reader.
const PIECES: [&str; 24] = [
    "\n",
    "\r",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "#",
    "%",
    "-",
    ".",
    "0",
    "1",
    "9",
    "e308",
    "e-320",
    "nan",
    "j",
    "(",
    ")",
    "\0",
    "\u{feff}",
    "é",
    "99999999999",
];

#[derive(Clone, Debug)]
enum Damage {
    Truncate,
    Remove(usize),
    Overwrite(u8),
    Insert(&'static str),
    Repeat(usize),
}

fn damaged(mut file: Vec<u8>, damages: &[(Index, Damage)]) -> Vec<u8> {
    for (place, damage) in damages {
        let at = place.index(file.len() + 1);
        let span = |length: usize| at..file.len().min(at + length);
        let (removed, inserted) = match *damage {
            Damage::Truncate => (at..file.len(), Vec::new()),
            Damage::Remove(length) => (span(length), Vec::new()),
            Damage::Overwrite(byte) => (span(1), vec![byte]),
            Damage::Insert(piece) => (at..at, piece.into()),
            Damage::Repeat(length) => (at..at, file[span(length)].to_vec()),
        };
        file.splice(removed, inserted);
    }
    file
}

fn check(files: Vec<Vec<u8>>, commands: &'static [&'static str]) {
    let damage = prop_oneof![
        1 => Just(Damage::Truncate),
        2 => (1..6usize).prop_map(Damage::Remove),
        2 => any::<u8>().prop_map(Damage::Overwrite),
        4 => select(&PIECES[..]).prop_map(Damage::Insert),
        1 => (4..20usize).prop_map(Damage::Repeat),
    ];
    let file = (select(files), vec((any::<Index>(), damage), 1..3))
        .prop_map(|(file, list)| damaged(file, &list));
    let config = Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let (refused, solved) = (Cell::new(0), Cell::new(0));
    let result = TestRunner::new(config).run(&(file, select(commands)), |(file, command)| {
        let (folder, line) = (
            Folder::new().with("in", file),
            format!("{command} in --max-iterations 50"),
        );
        let run = folder.run(&format!("{line} --json"));
        if run.status == Some(2) {
            run.refused(&[]);
            refused.set(refused.get() + 1);
            return Ok(());
        }
        solved.set(solved.get() + 1);
        prop_assert!(
            matches!(run.status, Some(0 | 1)) && run.stderr.is_empty(),
            "{run:?}"
        );
        prop_assert_eq!(&run.report()["converged"], run.status == Some(0));
        prop_assert!(
            !run.report()["point"].to_string().contains("null"),
            "{run:?}"
        );
        // The cost of huge data may overflow. JSON has `null` for that and for NaN; the summary
        // tells them apart.
        if run.stdout.contains("null") {
            let summary = folder.run(&line).stderr;
            prop_assert!(
                !summary.contains("NaN") && !summary.contains("null"),
                "{summary}"
            );
        }
        Ok(())
    });
    result.unwrap();
    // A reader that refused every file would pass all of the above.
    assert!(
        refused.get() > 0 && solved.get() > 0,
        "{refused:?} {solved:?}"
    );
}

const ALL: &[&str] = &[
    "mean",
    "jointdiag --columns 1",
    "jointdiag --columns 2 --oblique",
    "subspace --count 1",
    "maxcut",
];

#[test]
fn damaged_tables_give_an_error_or_an_honest_report() {
    let tables = [
        PAIR,
        "4 1 0\n1 3 1\n0 1 2\n",
        "\"\";\"a\";\"b\"\r\n\"1\";2,5;1\r\n\"2\";1;2,5\r\n",
        "3,(1+2j)\n1-2j,4\n",
    ];
    let mut files: Vec<Vec<u8>> = tables.map(Vec::from).into();
    files.push(
        "\u{feff}2\t1\n1\t2\n"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
    );
    check(files, ALL);
}

#[test]
fn damaged_npy_files_give_an_error_or_an_honest_report() {
    let data = doubles(&[4.0, 1.0, 0.0, 1.0, 3.0, 1.0, 0.0, 1.0, 2.0]);
    let files = vec![
        npy(1, "<f8", false, "(3, 3)", &data),
        npy(2, "<f8", true, "(3, 3, 4)", &data.repeat(4)),
        npy(
            3,
            "<c16",
            false,
            "(1, 2, 2)",
            &doubles(&[3.0, 0.0, 1.0, 2.0, 1.0, -2.0, 4.0, 0.0]),
        ),
    ];
    check(files, ALL);
}

#[test]
fn damaged_matrix_market_files_give_an_error_or_an_honest_report() {
    let files = [
        "coordinate real symmetric\n3 3 5\n1 1 4.25\n2 1 1.25\n2 2 4.25\n3 2 -2.25\n3 3 4.25\n",
        "coordinate pattern general\n% a comment\n3 3 2\n2 1\n1 2\n",
        "array complex hermitian\n2 2\n6.5 0\n3.5 -4.5\n6.5 0\n",
    ];
    check(
        files
            .map(|file| format!("%%MatrixMarket matrix {file}").into())
            .into(),
        ALL,
    );
}

#[test]
fn damaged_edge_lists_give_an_error_or_an_honest_report() {
    check(
        vec!["5 4\n1 2 1\n2 3 -1\n3 3 2\n4 1 0.5\n".into()],
        &["maxcut", "subspace --count 2 --smallest"],
    );
}

#[test]
fn no_truncation_of_an_npy_file_is_read() {
    let file = npy(1, "<f8", false, "(2, 1, 1)", &doubles(&[2.0, 8.0]));
    for length in 0..file.len() {
        Folder::new()
            .with("in.npy", &file[..length])
            .run("mean in.npy")
            .refused(&["in.npy: "]);
    }
}
