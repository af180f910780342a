//! The laws of the exponential map, the logarithm and the distance.

use super::retraction::{agrees_with_new_site, has_no_acceleration, starts_along};
use super::subject::Place;
use super::trial::{Curve, Limit, Trial, measure};
use super::{Case, Measurement, Subject};
use crate::Error;

/// The end of a random step, located anew so that it knows nothing of that step.
fn elsewhere(s: &Subject, t: &Trial<'_>) -> Result<Place, Error> {
    s.locate(s.point(&t.step()?.to))
}

/// [`Exp`](crate::Exp): exp(tv) leaves x along v without acceleration, as in `first_order` and
/// `second_order`, and ends at a sound site of a member.
///
/// Steps: any. Tolerance: second difference at the start, and rounding at the end.
pub(super) fn exp_geodesic(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    let start = measure(subject, case, Limit::SecondDifference, |s, t| {
        starts_along(s, t, Curve::Exponential)?;
        has_no_acceleration(s, t, Curve::Exponential)
    })?;
    let end = measure(subject, case, Limit::Rounding, |s, t| {
        let y = t.arrive(Curve::Exponential, &t.step_vector())?;
        t.is_member(&y)?;
        agrees_with_new_site(s, t, &y)
    })?;
    Ok(if end.ratio() > start.ratio() {
        end
    } else {
        start
    })
}

/// [`Log`](crate::Log): log(exp η) = η.
///
/// Steps: short, for the law holds only inside the injectivity radius. Tolerance: rounding.
pub(super) fn log_of_exp(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let eta = t.short_vector();
        let y = t.arrive(Curve::Exponential, &eta)?;
        t.equal(&s.toward(s.claims.log, &t.x, &y)?, &eta);
        Ok(())
    })
}

/// [`Log`](crate::Log): log y is tangent and exp(log y) = y, however far away y is. Its length is
/// the distance, if the geometry has one.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn exp_of_log(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let y = elsewhere(s, t)?;
        let log = s.toward(s.claims.log, &t.x, &y)?;
        t.is_tangent(&t.x, &log);
        if s.claims.exp.is_some() {
            t.same_point(&t.follow(Curve::Exponential, &log)?, &y);
        }
        if s.claims.distance.is_some() {
            t.zero(s.norm(&t.x, &log) - s.distance(&t.x, &y)?);
        }
        Ok(())
    })
}

/// [`Distance`](crate::Distance): d(x, y) = d(y, x), and d(x, x) = 0.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn distance_symmetric(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let y = elsewhere(s, t)?;
        t.zero(s.distance(&t.x, &y)? - s.distance(&y, &t.x)?);
        t.zero(s.distance(&t.x, &t.x)?);
        Ok(())
    })
}

/// [`Distance`](crate::Distance): d(x, exp η) = ‖η‖, for close points too. Without an exponential
/// map, d(x, R(η)) is within 8‖η‖² / radius of ‖η‖.
///
/// Steps: short. Tolerance: rounding.
pub(super) fn distance_length(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let eta = t.short_vector();
        let (curve, slack) = match s.claims.exp {
            Some(_) => (Curve::Exponential, 0.0),
            None => (Curve::Retraction, 8.0 * t.length * t.length / s.radius),
        };
        let distance = s.distance(&t.x, &t.arrive(curve, &eta)?)?;
        t.at_most((distance - s.norm(&t.x, &eta)).abs(), slack);
        Ok(())
    })
}
