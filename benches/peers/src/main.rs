//! Times `tangentia-linalg` against faer and nalgebra, in `f64` on one thread.
//!
//! Prints CSV rows `routine,shape,side,seconds`. Arguments, if any, select routines by name; without
//! them, our product is also timed in each scalar type, whose name stands for the routine. Every
//! answer is checked with plain loops, and a wrong one ends the run with exit status 1.
//!
//! All sides use matrices whose size is set at run time, start from an input that they may not
//! overwrite, and reuse their storage wherever their interface allows it.

mod dense;
mod job;
mod scalars;
#[cfg(feature = "kernel-peers")]
mod side_faer;
#[cfg(feature = "kernel-peers")]
mod side_nalgebra;
mod side_tangentia;

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use job::{Contender, Job};

/// The sides take turns this many times, and each keeps its best.
const ROUNDS: usize = 25;
/// The least duration of a turn, in seconds.
const TURN: f64 = 1e-3;

fn seconds_per_run(contender: &mut dyn Contender, runs: usize) -> f64 {
    let start = Instant::now();
    for _ in 0..runs {
        black_box(&mut *contender).run();
    }
    start.elapsed().as_secs_f64() / runs as f64
}

/// The least time of each side, when they take turns.
fn race<const N: usize>(mut sides: [&mut Box<dyn Contender>; N]) -> [f64; N] {
    let mut best = sides
        .each_mut()
        .map(|side| seconds_per_run(side.as_mut(), 1));
    for _ in 0..ROUNDS {
        for (side, best) in sides.iter_mut().zip(&mut best) {
            let runs = (TURN / best.max(1e-9)).ceil() as usize;
            *best = best.min(seconds_per_run(side.as_mut(), runs));
        }
    }
    best
}

fn compare_scalars() -> Result<(), String> {
    let mut sides = scalars::products();
    let best = race(sides.each_mut().map(|(_, (side, _))| side));
    for ((name, (side, expected)), seconds) in sides.iter().zip(best) {
        if side.answer() != expected {
            return Err(format!("the product in {name} is wrong"));
        }
        println!("{name},{0}x{0},tangentia,{seconds:.4e}", scalars::SIZE);
    }
    Ok(())
}

fn compare(job: &Job) -> Result<(), String> {
    let mut sides = [
        ("tangentia", side_tangentia::contender(job)),
        #[cfg(feature = "kernel-peers")]
        ("faer", side_faer::contender(job)),
        #[cfg(feature = "kernel-peers")]
        ("nalgebra", side_nalgebra::contender(job)),
    ];
    let best = race(sides.each_mut().map(|(_, side)| side));
    for ((name, side), seconds) in sides.iter().zip(best) {
        let label = format!("{},{},{name}", job.routine.name(), job.shape());
        job.check(&side.answer())
            .map_err(|fault| format!("{label}: {fault}"))?;
        println!("{label},{seconds:.4e}");
    }
    Ok(())
}

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let jobs = Job::all();
    let named = |job: &Job, name: &String| job.routine.name() == name;
    if let Some(name) = wanted
        .iter()
        .find(|name| !jobs.iter().any(|job| named(job, name)))
    {
        eprintln!(
            "no routine is called {name}: use product, adjoint-product, qr, cholesky, eigen or svd"
        );
        return ExitCode::from(2);
    }
    eprintln!(
        "tangentia-linalg runs its {} kernels",
        tangentia_linalg::instruction_set()
    );
    println!("routine,shape,side,seconds");
    let mut chosen = jobs
        .iter()
        .filter(|job| wanted.is_empty() || wanted.iter().any(|name| named(job, name)));
    let mut outcome = chosen.try_for_each(compare);
    if wanted.is_empty() {
        outcome = outcome.and_then(|()| compare_scalars());
    }
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(fault) => {
            eprintln!("{fault}");
            ExitCode::FAILURE
        }
    }
}
