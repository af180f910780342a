//! Checks of an objective's derivatives against differences of its cost.

mod finding;

pub use finding::Check;

use alloc::vec::Vec;

use tangentia_geometry::{Random, RandomSource, SecondOrder, Transport, Vector};
use tangentia_linalg::{Real, vector};

use crate::driver::{Context, Halt, begin};
use crate::space::{Combine, epsilon, root_epsilon};
use crate::{Error, Objective};

/// How many random directions a check follows.
const DIRECTIONS: usize = 6;

/// Differences count as right to this many times their estimated error.
const MARGIN: f64 = 8.0;

/// A check whose differences are less sure than this fraction of their size gives no pass.
const RESOLUTION: f64 = 0.05;

/// Compares the gradient at `point` with central differences of the cost along random directions.
///
/// Check at a random point: at a minimiser a wrong factor does not show.
///
/// # Errors
///
/// The point is not on the manifold, or the objective fails or has no finite value there.
pub fn check_gradient<G: Transport + Random, O: Objective<G>>(
    geometry: &G,
    objective: O,
    point: G::Point,
    source: &mut dyn RandomSource,
) -> Result<Check, Error<O::Error>> {
    inspect(geometry, objective, point, &mut |context| {
        gradient(context, source)
    })
}

/// Compares the Hessian at `point` with second differences of the cost along random directions, and
/// checks that it is self-adjoint. Check the gradient first, since a converted Hessian contains it.
///
/// Only along a retraction of second order do those differences give the Riemannian Hessian.
///
/// # Errors
///
/// As for [`check_gradient`].
pub fn check_hessian<G: Transport + SecondOrder + Random, O: Objective<G>>(
    geometry: &G,
    objective: O,
    point: G::Point,
    source: &mut dyn RandomSource,
) -> Result<Check, Error<O::Error>> {
    inspect(geometry, objective, point, &mut |context| {
        hessian(context, source)
    })
}

type Inspection<'a, G> = dyn FnMut(&mut Context<'_, G>) -> Result<Check, Halt> + 'a;

fn inspect<G: Transport, O: Objective<G>>(
    geometry: &G,
    objective: O,
    point: G::Point,
    inspection: &mut Inspection<'_, G>,
) -> Result<Check, Error<O::Error>> {
    let site = geometry.locate(point).map_err(Error::InvalidStart)?;
    let (mut objective, mut work) = begin(geometry, objective, &site, true, usize::MAX)?;
    let check = inspection(&mut Context {
        geometry,
        objective: &mut objective,
        work: &mut work,
    });
    match objective.error {
        Some(error) => Err(Error::Objective(error)),
        None => Ok(check.unwrap_or(Check::Inconclusive)),
    }
}

fn gradient<G: Transport + Random>(
    context: &mut Context<'_, G>,
    source: &mut dyn RandomSource,
) -> Result<Check, Halt> {
    if let Some(defect) = normal_part(context, context.gradient(), context.work.current.scale) {
        return Ok(Check::NotTangent { defect });
    }
    let mut samples = Samples::default();
    for _ in 0..DIRECTIONS {
        let v = context
            .geometry
            .random_tangent(&context.work.current.site, source);
        let claimed = context.space().inner(context.gradient(), &v);
        samples.push(claimed, difference(context, &v, 1)?);
    }
    Ok(samples.judge())
}

fn hessian<G: Transport + Random>(
    context: &mut Context<'_, G>,
    source: &mut dyn RandomSource,
) -> Result<Check, Halt> {
    let mut samples = Samples::default();
    let mut last: Option<(G::Tangent, G::Tangent)> = None;
    let scale = context.work.current.scale;
    for _ in 0..DIRECTIONS {
        let v = context
            .geometry
            .random_tangent(&context.work.current.site, source);
        let mut hv = context.geometry.zero_tangent();
        if !context.hessian(&v, &mut hv)? {
            return Ok(Check::Absent);
        }
        if let Some(defect) = normal_part(context, &hv, scale) {
            return Ok(Check::NotTangent { defect });
        }
        let space = context.space();
        if let Some((u, hu)) = &last {
            let gap = (space.inner(u, &hv) - space.inner(hu, &v)).abs();
            if let Some(defect) = beyond_rounding::<G>(gap, space.norm(hu) + space.norm(&hv), scale)
            {
                return Ok(Check::NotSymmetric { defect });
            }
        }
        samples.push(space.inner(&v, &hv), difference(context, &v, 2)?);
        last = Some((v, hv));
    }
    Ok(samples.judge())
}

/// The relative size of the part of `vector` that is not tangent, if rounding does not explain it.
fn normal_part<G: Transport>(
    context: &Context<'_, G>,
    vector: &G::Tangent,
    scale: f64,
) -> Option<f64> {
    let mut part = vector.clone();
    context.space().project(&mut part);
    part.plus(-1.0, vector);
    beyond_rounding::<G>(part.norm().to_f64(), vector.norm().to_f64(), scale)
}

/// `gap`/`size`, if the gap reaches half the digits of that size and is above the noise of `scale`.
fn beyond_rounding<G: Transport>(gap: f64, size: f64, scale: f64) -> Option<f64> {
    (gap > root_epsilon::<G>() * size + 100.0 * epsilon::<G>() * scale).then_some(gap / size)
}

/// The first or second derivative of t ↦ f(R(tv)) at 0, and a bound on its error.
///
/// Central differences are taken over halving steps, and extrapolated to fourth order. The one that
/// counts is the one nearest to its two predecessors, after an allowance for the noise of the costs;
/// the claim has no say in that.
fn difference<G: Transport>(
    context: &mut Context<'_, G>,
    v: &G::Tangent,
    order: u8,
) -> Result<(f64, f64), Halt> {
    let center = context.work.current.cost;
    let rounding = &context.work.rounding;
    let mut h = rounding.opening_length().max(rounding.magnitude());
    let mut coarser = f64::NAN;
    let (mut best, mut earlier) = ((f64::NAN, f64::INFINITY), [f64::NAN; 2]);
    for _ in 0..64 {
        let mut costs = [f64::NAN; 2];
        for (cost, t) in costs.iter_mut().zip([h, -h]) {
            if context.try_step(t, v, t.signum())? {
                *cost = context.trial_cost()?;
            }
        }
        let (plain, divisor) = match order {
            1 => ((costs[0] - costs[1]) / (2.0 * h), h),
            _ => (((costs[0] - center) + (costs[1] - center)) / h / h, h * h),
        };
        let estimate = plain + (plain - coarser) / 3.0;
        coarser = plain;
        // The solvers' noise is a generous bound; a typical rounding error is far below it.
        let rounding = context.noise() / 24.0 / divisor;
        if rounding > best.1 {
            break;
        }
        let error =
            (estimate - earlier[0]).abs() + (earlier[0] - earlier[1]).abs() / 16.0 + rounding;
        if error < best.1 {
            best = (estimate, error);
        }
        earlier = [estimate, earlier[0]];
        h /= 2.0;
    }
    Ok(best)
}

/// Claimed derivatives along some directions, beside the measured ones and their errors.
#[derive(Default)]
struct Samples {
    claimed: Vec<f64>,
    measured: Vec<f64>,
    errors: Vec<f64>,
}

impl Samples {
    fn push(&mut self, claimed: f64, (measured, error): (f64, f64)) {
        self.claimed.push(claimed);
        self.measured.push(measured);
        self.errors.push(error);
    }

    /// The distance of the claims from `factor` times the measurements.
    fn misfit(&self, factor: f64) -> f64 {
        let mut gaps = self.claimed.clone();
        vector::add_scaled(&mut gaps, -factor, &self.measured);
        vector::norm(&gaps)
    }

    fn judge(&self) -> Check {
        let size = vector::norm(&self.measured);
        let doubt = MARGIN * vector::norm(&self.errors);
        let is_resolved = doubt < RESOLUTION * size;
        let misfit = self.misfit(1.0);
        if !doubt.is_finite() || (misfit <= doubt && !is_resolved) {
            return Check::Inconclusive;
        }
        let error = misfit / size.max(vector::norm(&self.claimed));
        if misfit <= doubt {
            return Check::Correct { error };
        }
        let pairs = self.claimed.iter().zip(&self.measured);
        let factor: f64 = pairs
            .map(|(claimed, measured)| (claimed / size) * (measured / size))
            .sum();
        if is_resolved && factor != 0.0 && self.misfit(factor) <= factor.abs() * doubt {
            Check::Multiple { factor }
        } else {
            Check::Wrong { error }
        }
    }
}
