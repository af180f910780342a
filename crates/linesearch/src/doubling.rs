//! The doubling and halving rule.

use crate::backtracking::Backtracking;
use crate::probe::{Probe, Trial};
use crate::{Accepted, Failure, InvalidOption, LineFunction, LineSearch, Origin};

/// Doubles t while 2t shows sufficient decrease with c = ½, then halves it until t does.
///
/// Qi, Gallivan and Absil (2010), Algorithm 1, step 4. Their inequalities are strict; here a tie
/// passes, as in every other search, so the exact minimiser of a quadratic is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct DoublingHalving;

impl DoublingHalving {
    /// The rule, which has no options.
    pub const fn new() -> Self {
        Self
    }
}

impl LineSearch for DoublingHalving {
    fn validate(&self) -> Result<(), InvalidOption> {
        Ok(())
    }

    fn is_scale_free(&self) -> bool {
        true
    }

    fn search<F: LineFunction + ?Sized>(
        &mut self,
        function: &mut F,
        origin: &Origin,
    ) -> Result<Accepted, Failure<F::Error>> {
        let mut probe = Probe::new(function, origin)?;
        let decrease = |trial: &Trial| trial.decrease(origin, 0.5);
        let mut step = origin.first_trial();
        let mut doubled = None;
        loop {
            let trial = probe.trial(2.0 * step)?;
            let Some(test) = decrease(&trial) else { break };
            if trial.step >= origin.longest_trial() {
                return probe.end_at_limit(trial);
            }
            step = trial.step;
            doubled = Some((trial, test));
        }
        let (trial, test) = match doubled {
            Some(found) => found,
            None => Backtracking::by(0.5).run(&mut probe, decrease)?,
        };
        probe.accept(trial, test)
    }
}
