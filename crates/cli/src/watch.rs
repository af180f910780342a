//! What happens between iterations: the history, the progress line and Ctrl-C.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use tangentia_solvers::Record;

/// A run shorter than this shows no progress.
const QUIET: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

/// The status with which a shell reports death by SIGINT.
const KILLED: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// How a run went in time.
#[derive(Default)]
pub struct Timeline {
    /// For set-up and solve.
    pub seconds: f64,
    /// Each iterate with the seconds at which it was reached, if the history was asked for.
    pub history: Vec<(Record, f64)>,
}

/// Follows one run.
pub struct Watch {
    started: Instant,
    history: Option<Vec<(Record, f64)>>,
    /// Only on a terminal.
    progress: Option<ProgressBar>,
    next_draw: Duration,
}

impl Watch {
    /// Starts the clock. From here on the first Ctrl-C asks the run to stop, and a second ends the
    /// process.
    pub fn start(keep_history: bool) -> Self {
        // Should this fail, Ctrl-C keeps its usual effect, which is no reason to refuse the job.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(KILLED);
            }
        });
        let progress = io::stderr().is_terminal().then(|| {
            let style = ProgressStyle::with_template("{elapsed:>4} {wide_msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
            ProgressBar::new_spinner()
                .with_style(style)
                .with_finish(ProgressFinish::AndClear)
        });
        Self {
            started: Instant::now(),
            history: keep_history.then(Vec::new),
            progress,
            next_draw: QUIET,
        }
    }

    pub fn observe(&mut self, record: &Record) -> ControlFlow<()> {
        let elapsed = self.started.elapsed();
        if let Some(history) = &mut self.history {
            history.push((*record, elapsed.as_secs_f64()));
        }
        if let Some(progress) = self.progress.as_ref().filter(|_| elapsed >= self.next_draw) {
            let Record {
                iteration,
                gradient_norm,
                ..
            } = record;
            let hint = "Ctrl-C stops and keeps the best point";
            progress.set_message(format!(
                "iteration {iteration}, gradient norm {gradient_norm:.2e} ({hint})"
            ));
            self.next_draw = elapsed + REDRAW;
        }
        if INTERRUPTED.load(Ordering::Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// Clears the progress line and stops the clock.
    pub fn finish(self) -> Timeline {
        Timeline {
            seconds: self.started.elapsed().as_secs_f64(),
            history: self.history.unwrap_or_default(),
        }
    }
}
