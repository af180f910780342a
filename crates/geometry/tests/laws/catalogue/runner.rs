//! Drives a property with proptest: draws its cases, keeps the worst, and shrinks a failure.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::str::FromStr;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

/// The position of the longest step.
const LONGEST: i32 = 1000;

/// A control gets at least this many cases in which to be caught.
const CONTROL_CASES: u32 = 256;

/// One case of a property.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Input {
    /// Size indices, each from 0 (degenerate) to 7.
    pub sizes: [usize; 3],
    /// Where the step lies in the law's range, from 0 to [`LONGEST`].
    step: i32,
    /// The seed of everything else.
    pub seed: u64,
}

impl Input {
    /// Where the step lies in the law's range, from 0 to 1.
    pub fn position(&self) -> f64 {
        f64::from(self.step) / f64::from(LONGEST)
    }

    /// Shrinks towards small sizes and short steps. Each end of the range of steps is drawn in about
    /// one case in twelve.
    fn strategy() -> impl Strategy<Value = Self> {
        let steps = -LONGEST / 10..=LONGEST + LONGEST / 10;
        let parts = (
            0..8usize,
            0..8usize,
            0..8usize,
            steps,
            any::<u64>().no_shrink(),
        );
        parts.prop_map(|(a, b, c, step, seed)| Self {
            sizes: [a, b, c],
            step: step.clamp(0, LONGEST),
            seed,
        })
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c] = self.sizes;
        write!(f, "{a},{b},{c},{},{}", self.step, self.seed)
    }
}

impl FromStr for Input {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers: Result<Vec<u64>, _> = text.split(',').map(str::parse).collect();
        match numbers.as_deref() {
            Ok(&[a, b, c, step, seed]) if a.max(b).max(c) < 8 && step <= LONGEST as u64 => {
                Ok(Self {
                    sizes: [a as usize, b as usize, c as usize],
                    step: step as i32,
                    seed,
                })
            }
            _ => Err("a case is three sizes (0 to 7), a step (0 to 1000) and a seed, with commas"),
        }
    }
}

/// An error and its tolerance, or why there is none.
pub type Measured = Result<(f64, f64), String>;

/// A law of one geometry.
pub struct Row {
    pub geometry: String,
    pub law: &'static str,
    /// The law is false here, and must be seen to be.
    control: bool,
    property: Box<dyn Fn(Input) -> Measured + Send + Sync>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Pass,
    Fail,
    Caught,
    Missed,
}

impl Verdict {
    pub fn is_good(self) -> bool {
        matches!(self, Self::Pass | Self::Caught)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "FAIL",
            Self::Caught => "caught",
            Self::Missed => "MISSED",
        }
    }
}

/// What became of a row.
pub struct Outcome {
    /// How many cases were drawn, up to the first that broke the law.
    pub cases: u32,
    /// The case that broke the law, shrunk, or else the one that came nearest to its tolerance.
    pub input: Input,
    pub measured: Measured,
    pub verdict: Verdict,
}

fn holds(measured: &Measured) -> bool {
    matches!(measured, Ok((error, tolerance)) if error <= tolerance)
}

impl Row {
    pub fn new(
        geometry: &str,
        law: &'static str,
        property: impl Fn(Input) -> Measured + Send + Sync + 'static,
    ) -> Self {
        Self {
            geometry: geometry.to_owned(),
            law,
            control: false,
            property: Box::new(property),
        }
    }

    pub fn into_control(self) -> Self {
        Self {
            geometry: format!("control: {}", self.geometry),
            control: true,
            ..self
        }
    }

    fn measure(&self, input: Input) -> Measured {
        let property = std::panic::AssertUnwindSafe(|| (self.property)(input));
        std::panic::catch_unwind(property).unwrap_or_else(|_| Err("panicked".to_owned()))
    }

    /// Runs one case.
    pub fn replay(&self, input: Input) -> Outcome {
        let measured = self.measure(input);
        let verdict = match (self.control, holds(&measured)) {
            (false, true) => Verdict::Pass,
            (true, true) => Verdict::Missed,
            // A control must be caught by a measurement, and not by breaking down.
            (true, false) if measured.is_ok() => Verdict::Caught,
            (_, false) => Verdict::Fail,
        };
        Outcome {
            cases: 1,
            input,
            measured,
            verdict,
        }
    }

    /// Runs `cases` cases, which depend on the seed and on the row's names alone.
    pub fn run(&self, cases: u32, seed: u64) -> Outcome {
        let config = Config {
            cases: cases.max(if self.control { CONTROL_CASES } else { 1 }),
            max_shrink_iters: if self.control { 0 } else { 256 },
            failure_persistence: None,
            ..Config::default()
        };
        let (drawn, broken) = (Cell::new(0), Cell::new(false));
        let worst = RefCell::new(None::<(f64, Input)>);
        let mut runner = TestRunner::new_with_rng(config, self.generator(seed));
        let result = runner.run(&Input::strategy(), |input| {
            drawn.set(drawn.get() + u32::from(!broken.get()));
            let measured = self.measure(input);
            broken.set(broken.get() || !holds(&measured));
            prop_assert!(holds(&measured));
            let ratio = measured.map_or(0.0, |(error, tolerance)| error / tolerance);
            if worst
                .borrow()
                .is_none_or(|(most, _)| ratio > most || most.is_nan())
            {
                worst.replace(Some((ratio, input)));
            }
            Ok(())
        });
        let input = match result {
            Err(TestError::Fail(_, input)) => input,
            _ => worst.take().expect("at least one case was run").1,
        };
        Outcome {
            cases: drawn.get(),
            ..self.replay(input)
        }
    }

    fn generator(&self, seed: u64) -> TestRng {
        // FNV-1a, which unlike the standard hasher is the same in every release of Rust.
        let names = self.geometry.bytes().chain(self.law.bytes());
        let hash = names.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
        let key = [hash, seed, 0, 0].map(u64::to_le_bytes);
        TestRng::from_seed(RngAlgorithm::ChaCha, key.as_flattened())
    }

    /// What went wrong, and the command that repeats it.
    pub fn complaint(&self, outcome: &Outcome) -> String {
        let (geometry, law, verdict) = (&self.geometry, self.law, outcome.verdict.name());
        let found = match &outcome.measured {
            Ok((error, tolerance)) => format!("error {error:.1e}, tolerance {tolerance:.1e}"),
            Err(cause) => cause.clone(),
        };
        format!(
            "{verdict} {geometry}, {law}: {found}\n    {}",
            self.command(outcome)
        )
    }

    /// The command that repeats an outcome's case.
    pub fn command(&self, outcome: &Outcome) -> String {
        let (geometry, law, input) = (&self.geometry, self.law, outcome.input);
        format!("cargo xtask verify --exact '{geometry}' '{law}' --replay {input}")
    }
}
