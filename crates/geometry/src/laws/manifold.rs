//! The laws of points, tangent spaces and the metric.

use tangentia_linalg::Real;

use super::trial::{Limit, measure};
use super::{Case, Measurement, Subject};
use crate::Error;

/// How many times its defect, or its displacement, a point may be from its nearest member. The two
/// are measured in different norms.
const NEARNESS: f64 = 32.0;

/// A random point is a member, and a random tangent vector is tangent and has length 1.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn random_draws(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let point = t.draw(|source| s.geometry.random_point(source));
        t.zero(s.geometry.defect(&*point)?);
        let v = t.tangent();
        t.is_tangent(&t.x, &v);
        t.zero(s.norm(&t.x, &v) - s.geometry.dimension().min(1) as f64);
        Ok(())
    })
}

/// `nearest` keeps a member. For a member displaced by a fraction t of its size it gives a member,
/// no further from it than 32 times t, or than 32 times the defect.
///
/// Steps: tiny, as the fraction t. Tolerance: rounding.
pub(super) fn nearest_point(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let member = s.point(&t.x);
        let image = s.view.image(member);
        t.equal(&s.view.image(&*s.geometry.nearest(member)?), &image);

        let displaced = t.draw(|source| s.view.displace(member, t.length, source));
        let nearest = s.geometry.nearest(&*displaced)?;
        t.zero(s.geometry.defect(&*nearest)?);
        let moved = (&s.view.image(&*nearest) - &s.view.image(&*displaced)).norm();
        let moved = moved / image.norm().max(1.0);
        for bound in [t.length, s.geometry.defect(&*displaced)?] {
            t.at_most(moved, NEARNESS * bound);
        }
        Ok(())
    })
}

/// P(Pa) = Pa for the projection P and any array a.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn projection_idempotent(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        t.is_tangent(&t.x, &s.project(&t.x, &t.unit_array(s.tangents.count())));
        Ok(())
    })
}

/// ⟨Pa, b⟩ = ⟨a, Pb⟩ in the metric, for any arrays a and b.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn projection_self_adjoint(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let [a, b] = [(); 2].map(|()| t.unit_array(s.tangents.count()));
        let (pa, pb) = (s.project(&t.x, &a), s.project(&t.x, &b));
        let size = (s.norm(&t.x, &pa) * s.norm(&t.x, &pb)).max(1.0);
        t.zero((s.inner(&t.x, &pa, &b) - s.inner(&t.x, &a, &pb)) / size);
        Ok(())
    })
}

/// The dimension is the trace of the projection.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn dimension(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        // Taking each entry's share from it keeps the partial sums, and their rounding, small.
        let count = s.tangents.count();
        let share = s.geometry.dimension() as f64 / count as f64;
        let excesses = (0..count).map(|i| {
            let mut axis = s.filled(0.0);
            axis.as_mut_slice()[i] = 1.0;
            s.project(&t.x, &axis).dot(&axis) - share
        });
        t.zero(excesses.sum::<f64>() / Real::sqrt(count.max(1) as f64));
        Ok(())
    })
}

/// The metric is symmetric and bilinear, and ⟨v, v⟩ is the square of the norm.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn metric(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let [u, v, w] = [(); 3].map(|()| t.tangent());
        let inner = |a, b| s.inner(&t.x, a, b);
        let mix = &(0.75 * &u) - &(0.5 * &v);
        t.zero(inner(&u, &v) - inner(&v, &u));
        t.zero(inner(&mix, &w) - 0.75 * inner(&u, &w) + 0.5 * inner(&v, &w));
        t.zero(inner(&mix, &mix) - s.norm(&t.x, &mix) * s.norm(&t.x, &mix));
        Ok(())
    })
}

/// [`DotMetric`](crate::DotMetric): the metric is the dot product of the stored numbers.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn dot_metric(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let (u, v) = (t.tangent(), t.tangent());
        t.zero(s.inner(&t.x, &u, &v) - u.dot(&v));
        Ok(())
    })
}

/// [`Frames`](crate::Frames): at the end of a step, combinations are tangent and have the inner
/// products of their coefficients, and `coordinates` and `combine` invert each other.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn frames_orthonormal(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let v = t.tangent();
        t.equal(&s.combine(&t.x, &s.coordinates(&t.x, &v)?)?, &v);
        for y in [&t.x, &t.step()?.to] {
            let [c, d] = [(); 2].map(|()| t.unit_array(s.geometry.dimension()));
            let (u, v) = (s.combine(y, &c)?, s.combine(y, &d)?);
            t.is_tangent(y, &u);
            t.zero(s.inner(y, &u, &v) - c.dot(&d));
            t.equal(&s.coordinates(y, &u)?, &c);
        }
        Ok(())
    })
}
