//! The cost along a search direction, h(t) = f(R(tη)), as a line search sees it.

use tangentia_geometry::Transport;
use tangentia_linesearch::{Accepted, Failure, LineFunction, LineSearch, Origin};

use super::search::EndSlope;
use crate::driver::{Context, Halt, Move};
use crate::{Status, Verdict};

/// How often a search is repeated below a step that it accepted but that has no finite gradient.
const RETREATS: usize = 64;

/// A line search whose type is not named, so that the loop is compiled once for a geometry.
pub trait AnySearch {
    fn needs_values(&self) -> bool;

    fn run(
        &mut self,
        curve: &mut dyn LineFunction<Error = Halt>,
        origin: &Origin,
    ) -> Result<Accepted, Failure<Halt>>;
}

impl<S: LineSearch> AnySearch for S {
    fn needs_values(&self) -> bool {
        self.uses_values()
    }

    fn run(
        &mut self,
        curve: &mut dyn LineFunction<Error = Halt>,
        origin: &Origin,
    ) -> Result<Accepted, Failure<Halt>> {
        self.search(curve, origin)
    }
}

pub struct Curve<'a, 'c, G: Transport> {
    context: &'a mut Context<'c, G>,
    direction: &'a G::Tangent,
    norm: f64,
    end_slope: EndSlope<G>,
    spare: &'a mut G::Tangent,
    /// The step at which the trial point stands; NaN if it stands nowhere.
    position: f64,
    /// Steps from this one on count as outside the domain.
    ceiling: f64,
}

impl<'a, 'c, G: Transport> Curve<'a, 'c, G> {
    pub fn new(
        context: &'a mut Context<'c, G>,
        (direction, norm): (&'a G::Tangent, f64),
        end_slope: EndSlope<G>,
        spare: &'a mut G::Tangent,
    ) -> Self {
        let (position, ceiling) = (f64::NAN, f64::INFINITY);
        Self {
            context,
            direction,
            norm,
            end_slope,
            spare,
            position,
            ceiling,
        }
    }

    /// Leaves the trial point, with a finite gradient, at a step that `search` accepts.
    pub fn descend(mut self, search: &mut dyn AnySearch, origin: Origin) -> Result<Move, Halt> {
        for _ in 0..RETREATS {
            let limit = self.ceiling / 2.0;
            let origin = origin.with_first_step(origin.first_trial().min(limit));
            let accepted = search
                .run(&mut self, &origin)
                .map_err(|failure| match failure {
                    Failure::Function(halt) => halt,
                    Failure::Unbounded => Halt::End(Status::Unbounded),
                    _ => Halt::Stall,
                })?;
            let mut size = accepted.step;
            let is_placed = if search.needs_values() {
                self.position == size || self.value(size)?.is_finite()
            } else {
                size = size.min(limit);
                self.place(size)?
            };
            if is_placed && self.context.trial_gradient()? {
                let verdict = Verdict::Search(accepted.test);
                return Ok(Move {
                    size,
                    slope: origin.slope(),
                    verdict,
                });
            }
            self.ceiling = size;
        }
        Err(Halt::Stall)
    }

    fn place(&mut self, step: f64) -> Result<bool, Halt> {
        let is_placed =
            step < self.ceiling && self.context.try_step(step, self.direction, self.norm)?;
        self.position = if is_placed { step } else { f64::NAN };
        Ok(is_placed)
    }
}

impl<G: Transport> LineFunction for Curve<'_, '_, G> {
    type Error = Halt;

    fn value(&mut self, step: f64) -> Result<f64, Halt> {
        let value = if self.place(step)? {
            self.context.trial_cost()?
        } else {
            f64::INFINITY
        };
        if !value.is_finite() {
            self.position = f64::NAN;
        }
        Ok(value)
    }

    fn slope(&mut self, step: f64) -> Result<f64, Halt> {
        let is_placed = self.position == step || self.value(step)?.is_finite();
        if !(is_placed && self.context.trial_gradient()?) {
            return Ok(f64::NAN);
        }
        Ok((self.end_slope)(self.context, self.spare) / step)
    }
}
