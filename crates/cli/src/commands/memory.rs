//! Whether a solve fits in memory.
//!
//! A few bytes of a sparse file can call for more than the machine has. The system would grant that
//! piece by piece, and then kill the process without a word.

use std::hint::black_box;

use sysinfo::System;
use tangentia_problems::Method;

/// The further iterates that the history of L-BFGS holds.
const HISTORY: f64 = 16.0;

/// A job below so many bytes is not worth a question to the system.
const SMALL: f64 = 1e8;

/// What a solve holds beside its input, when its iterate is n×p. The counts are peaks of resident
/// memory, rounded down so that no job is refused that would fit.
pub struct Footprint {
    /// p, unless a start has another.
    pub columns: usize,
    /// The n×p matrices, under a solver that keeps no history.
    pub iterates: u32,
    /// The p×p matrices.
    pub squares: u32,
    /// The n×n matrices, which are copies of dense input.
    pub copies: usize,
    /// How to ask for less.
    pub remedy: &'static str,
}

impl Footprint {
    /// Refuses a solve whose iterate has so many `rows`, of entries of type `T`, if it cannot fit.
    pub fn check<T>(&self, rows: usize, method: Option<Method>) -> Result<(), String> {
        let (n, p) = (rows as f64, self.columns as f64);
        let history = match method {
            None | Some(Method::Lbfgs) => HISTORY,
            Some(_) => 0.0,
        };
        let entries = (f64::from(self.iterates) + history) * n * p
            + f64::from(self.squares) * p * p
            + self.copies as f64 * n * n;
        let bytes = entries * size_of::<T>() as f64;
        if bytes < SMALL || (bytes <= installed() && can_reserve(bytes)) {
            return Ok(());
        }
        Err(format!(
            "the solve needs about {:.1} GB of memory, which is more than there is to be had; {}",
            bytes / 1e9,
            self.remedy
        ))
    }
}

/// The bytes of memory and swap that the machine or its container has; +∞ if that is not known.
fn installed() -> f64 {
    let mut system = System::new();
    system.refresh_memory();
    if system.total_memory() == 0 {
        return f64::INFINITY;
    }
    let limits = system.cgroup_limits();
    let memory = limits.map_or(system.total_memory(), |limits| limits.total_memory);
    memory as f64 + system.total_swap() as f64
}

/// Whether the address space, which `ulimit` may bound, has room. No page is touched.
fn can_reserve(bytes: f64) -> bool {
    let mut trial = Vec::<u8>::new();
    let outcome = trial.try_reserve_exact(bytes as usize);
    black_box(&trial);
    outcome.is_ok()
}
