//! Every law, with the claim that brings it in and the steps for which it holds.

use core::ops::RangeInclusive;

use tangentia_linalg::Real;

use super::claims::Claims;
use super::derivatives::*;
use super::geodesics::*;
use super::manifold::*;
use super::retraction::*;
use super::transport::*;
use super::{Case, Measurement, Subject};
use crate::Error;

const SHORTEST_STEP: f64 = 1e-12;
const LONGEST_TINY_STEP: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
enum Steps {
    None,
    Tiny,
    Short,
    Any,
    /// Any for an isometric transport, and otherwise short.
    Invertible,
}

/// One of the [laws](super#the-laws).
#[derive(Clone, Copy, Debug)]
pub struct Law {
    name: &'static str,
    steps: Steps,
    claimed: fn(&Claims) -> bool,
    measure: fn(&Subject, Case) -> Result<Measurement, Error>,
}

impl Law {
    /// Every law.
    pub const ALL: &'static [Self] = TABLE;

    /// The law that has this name in a [`Report`](super::Report), if there is one.
    pub fn named(name: &str) -> Option<Self> {
        TABLE.iter().copied().find(|law| law.name == name)
    }

    /// The name, such as `isometry`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether the traits of the subject's geometry promise this law.
    pub fn is_claimed_by(&self, subject: &Subject) -> bool {
        (self.claimed)(&subject.claims)
    }

    /// The lengths of step for which the law holds, or `None` if it draws no step.
    fn steps(&self, subject: &Subject) -> Option<RangeInclusive<f64>> {
        let longest = match self.steps {
            Steps::None => return None,
            Steps::Tiny => LONGEST_TINY_STEP,
            Steps::Any => subject.longest_step,
            Steps::Invertible if subject.claims.isometric => subject.longest_step,
            Steps::Short | Steps::Invertible => subject.radius,
        };
        Some(SHORTEST_STEP..=longest)
    }

    /// The case whose step lies at `position`, from 0 to 1, in the law's range. The scale is
    /// logarithmic but stretched at the long end, where curvature shows: half of all positions fall
    /// in the last quarter of the decades.
    pub fn case(&self, subject: &Subject, seed: u64, position: f64) -> Case {
        let step = self.steps(subject).map_or(0.0, |steps| {
            let depth = (1.0 - position) * (1.0 - position);
            steps.end() * Real::powf(steps.start() / steps.end(), depth)
        });
        Case::new(seed, step)
    }

    /// Measures by how much the subject misses this law in one case.
    ///
    /// # Errors
    ///
    /// A map of the geometry failed, or the geometry lacks one that the law needs.
    pub fn measure(&self, subject: &Subject, case: Case) -> Result<Measurement, Error> {
        (self.measure)(subject, case)
    }
}

macro_rules! table {
    ($($law:ident, $steps:ident, $claimed:expr;)+) => {
        &[$(Law { name: stringify!($law), steps: Steps::$steps, claimed: $claimed, measure: $law }),+]
    };
}

const TABLE: &[Law] = table! {
    random_draws, None, |_| true;
    nearest_point, Tiny, |_| true;
    projection_idempotent, None, |_| true;
    projection_self_adjoint, None, |_| true;
    dimension, None, |_| true;
    metric, None, |_| true;
    dot_metric, None, |c| c.dot_metric;
    frames_orthonormal, Any, |c| c.coordinates.is_some();
    zero_step, None, |_| true;
    first_order, None, |_| true;
    membership, Any, |_| true;
    site_consistent, Any, |_| true;
    refuses_nan, None, |_| true;
    second_order, None, |c| c.second_order;
    differentiated_retraction, Any, |c| c.differentiate.is_some();
    inverse_retraction, Short, |c| c.inverse_retract.is_some();
    transport_tangent, Any, |c| c.transport.is_some();
    transport_at_zero, None, |c| c.transport.is_some();
    transport_continuous, Tiny, |c| c.transport.is_some();
    transport_linear, Any, |c| c.linear;
    transport_is_identity, Any, |c| c.identity;
    inverse_transport, Invertible, |c| c.inverse_transport.is_some();
    isometry, Any, |c| c.isometric;
    locking, Any, |c| c.beta.is_some();
    transport_between, Any, |c| c.transport_between.is_some();
    exp_geodesic, Any, |c| c.exp.is_some();
    log_of_exp, Short, |c| c.log.is_some() && c.exp.is_some();
    exp_of_log, Any, |c| c.log.is_some();
    distance_symmetric, Any, |c| c.distance.is_some();
    distance_length, Short, |c| c.distance.is_some();
    gradient_slope, None, |_| true;
    hessian_slope, None, |c| c.hessian.is_some() && (c.exp.is_some() || c.second_order);
    hessian_connection, None, |c| c.hessian.is_some();
};
