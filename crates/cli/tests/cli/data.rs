//! Real data that may not be copied into the project, from the folder that `TANGENTIA_DATA` names.

use std::io::Write;

use serde_json::Value;
use tangentia_linalg::Matrix;

use crate::support::{Folder, number, point, whitened_log};

/// The bytes of a file of the data folder.
fn data_file(name: &str) -> Option<Vec<u8>> {
    let Some(folder) = std::env::var_os("TANGENTIA_DATA") else {
        // Unlike `eprintln!`, this is not captured by the test harness.
        let _ = writeln!(
            std::io::stderr(),
            "skipped: TANGENTIA_DATA is not set, so there is no {name}"
        );
        return None;
    };
    Some(std::fs::read(std::path::Path::new(&folder).join(name)).unwrap())
}

fn report(name: &str, command: &str) -> Option<Value> {
    Some(
        Folder::new()
            .with("in", data_file(name)?)
            .run(&format!("{command} in --json"))
            .converged()
            .report(),
    )
}

#[test]
fn the_mean_of_the_eeg_covariances_is_within_1e_9_of_the_reference() {
    let Some(report) = report("data/eeg-covariances.npy", "mean") else {
        return;
    };
    let file = data_file("reference/eeg-mean.npy").unwrap();
    let entries: Vec<f64> = npyz::NpyFile::new(&file[..]).unwrap().into_vec().unwrap();
    let distance = whitened_log(
        &point(&report),
        &Matrix::from_fn(32, 32, |i, j| entries[32 * i + j]),
    )
    .norm();
    println!("distance {distance:e}");
    assert!(distance <= 1e-9, "{distance}");
}

#[test]
fn eight_columns_of_the_eeg_covariances_converge_within_the_default_limits() {
    let Some(report) = report("data/eeg-covariances.npy", "jointdiag --columns 8") else {
        return;
    };
    let found = point(&report);
    assert!((&(found.transpose() * &found) - &Matrix::identity(8, 8)).norm() < 1e-13);
}

/// Borchers (1999), SDPLIB.
#[test]
fn the_relaxations_of_sdplib_have_their_published_optima() {
    for (graph, optimum) in [
        ("mcp100", 226.1574),
        ("mcp250-1", 317.2643),
        ("maxG11", 629.1648),
    ] {
        let Some(report) = report(&format!("data/{graph}.mtx"), "maxcut") else {
            return;
        };
        let [cut, relaxation, bound] =
            ["cut", "relaxation", "upper_bound"].map(|field| number(&report, field));
        println!("{graph}: cut {cut}, relaxation {relaxation}, bound {bound}");
        // The published figures are rounded to four decimals.
        assert!(
            (relaxation - optimum).abs() <= 1e-4,
            "{graph}: {relaxation}"
        );
        assert!(
            (optimum - 5e-5..=optimum * (1.0 + 1e-4)).contains(&bound),
            "{graph}: {bound}"
        );
        assert!(
            cut <= relaxation && relaxation <= bound && report["certified"] == true,
            "{graph}"
        );
    }
}
