//! How `benches/compare` hands a job to a Rust program, and takes the answer back.
//!
//! The arguments are `KIND SOLVER ROWS COLUMNS TOLERANCE FIRST THREADS FOLDER`: the shape is that of
//! the start, and FIRST is the gradient norm there. The folder holds `data` and `start`, and takes
//! `answer`, each as raw `f64` by columns. The program prints seconds, iterations and peak bytes.

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A solve is repeated for at least this long, and its least time counts. The Python sides agree.
const TURN: Duration = Duration::from_millis(30);

pub type Outcome<T> = Result<T, Box<dyn Error>>;

#[allow(dead_code, reason = "each program reads its own part")]
pub struct Request {
    pub kind: String,
    pub solver: String,
    pub rows: usize,
    pub columns: usize,
    pub tolerance: f64,
    pub first_gradient_norm: f64,
    pub threads: usize,
    pub data: Vec<f64>,
    pub start: Vec<f64>,
    folder: PathBuf,
}

impl Request {
    pub fn read() -> Outcome<Self> {
        let arguments: Vec<String> = std::env::args().skip(1).collect();
        let [
            kind,
            solver,
            rows,
            columns,
            tolerance,
            first,
            threads,
            folder,
        ] = arguments
            .try_into()
            .map_err(|_| "run this through `cargo xtask compare`")?;
        let folder = PathBuf::from(folder);
        Ok(Self {
            kind,
            solver,
            rows: rows.parse()?,
            columns: columns.parse()?,
            tolerance: tolerance.parse()?,
            first_gradient_norm: first.parse()?,
            threads: threads.parse()?,
            data: numbers(&folder.join("data"))?,
            start: numbers(&folder.join("start"))?,
            folder,
        })
    }

    /// Times `solve`, which gives the answer and the number of iterations, and reports.
    pub fn answer(&self, mut solve: impl FnMut() -> Outcome<(Vec<f64>, usize)>) -> Outcome<()> {
        let (mut least, end) = (Duration::MAX, Instant::now() + TURN);
        loop {
            let begin = Instant::now();
            let (answer, iterations) = black_box(&mut solve)()?;
            least = least.min(begin.elapsed());
            if Instant::now() >= end {
                println!(
                    "{:e} {iterations} {}",
                    least.as_secs_f64(),
                    peak_bytes().unwrap_or(0)
                );
                let bytes: Vec<u8> = answer.iter().flat_map(|x| x.to_ne_bytes()).collect();
                return Ok(fs::write(self.folder.join("answer"), bytes)?);
            }
        }
    }
}

/// Reads without a second copy, which would count toward the peak.
fn numbers(path: &Path) -> Outcome<Vec<f64>> {
    let file = fs::File::open(path)?;
    let mut numbers = vec![0.0; usize::try_from(file.metadata()?.len())? / 8];
    let (mut reader, mut bytes) = (BufReader::new(file), [0; 8]);
    for number in &mut numbers {
        reader.read_exact(&mut bytes)?;
        *number = f64::from_ne_bytes(bytes);
    }
    Ok(numbers)
}

/// The peak of the resident memory, on Linux.
fn peak_bytes() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(1024 * line.split_whitespace().next()?.parse::<usize>().ok()?)
}
