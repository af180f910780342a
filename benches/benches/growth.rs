//! How the time of each linear algebra routine grows up to n = 1000:
//! `cargo bench -p tangentia-benches --bench growth [names]`.
//!
//! The last column is the exponent p for which time grows as nᵖ from the first size to the last.

use std::time::{Duration, Instant};

use tangentia_benches::linalg::JOBS;
use tangentia_linalg::Real;

const SIZES: [usize; 3] = [100, 300, 1000];

/// The shortest of at least two runs that fill a fifth of a second, in milliseconds.
fn shortest(mut run: impl FnMut()) -> f64 {
    let (start, mut times) = (Instant::now(), vec![]);
    while times.len() < 2 || start.elapsed() < Duration::from_millis(200) {
        let start = Instant::now();
        run();
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.into_iter().fold(f64::INFINITY, f64::min)
}

fn main() {
    let (flags, names): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|a| a.starts_with('-'));
    // `cargo test --benches` runs this program too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return;
    }
    let [first, second, last] = SIZES;
    println!("| Routine | n = {first}, ms | n = {second}, ms | n = {last}, ms | Exponent |");
    println!("|---|---|---|---|---|");
    for &(name, job) in JOBS {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            let [a, b, c] = SIZES.map(|n| shortest(job(n)));
            let exponent = Real::ln(c / a) / Real::ln(last as f64 / first as f64);
            println!("| {name} | {a:.3} | {b:.2} | {c:.1} | {exponent:.2} |");
        }
    }
}
