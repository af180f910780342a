//! The laws of retractions.

use super::erased::Array;
use super::subject::{Place, Stride};
use super::test_cost::TestCost;
use super::trial::{Curve, Limit, Trial, first_difference, measure, second_difference};
use super::{Case, Measurement, Subject};
use crate::Error;

/// R(0) = x.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn zero_step(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        t.same_point(&t.stride(s.filled(0.0))?.to, &t.x);
        Ok(())
    })
}

/// DR(0) = id: the curve R(tv) leaves x with the velocity of v. A geometry that has no
/// [`velocity`](crate::EuclideanHessian::velocity) says what v means through its gradient instead.
///
/// Steps: none. Tolerance: first difference.
pub(super) fn first_order(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::FirstDifference, |s, t| {
        starts_along(s, t, Curve::Retraction)
    })
}

pub(super) fn starts_along(s: &Subject, t: &Trial<'_>, curve: Curve) -> Result<(), Error> {
    let (f, v) = (TestCost::random(s, t, &t.x), t.tangent());
    let slope = match s.claims.velocity {
        Some(_) => f.slope_by_velocity(&t.x, &v)?,
        None => f.slope(&t.x, &v),
    };
    let along = |h: f64| Ok(f.value(&t.follow(curve, &(h * &v))?));
    t.vanishes(&|h| Ok(first_difference(h, along)? - slope))
}

/// R(η) is a member.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn membership(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |_, t| {
        // However long the step, the defect may not grow with it.
        t.is_member(&t.arrive(Curve::Retraction, &(t.length * &t.tangent()))?)
    })
}

/// The site that a step leaves behind agrees with a new site at the same point: two gradients have
/// the same inner product at both. So no factor that the site keeps is stale.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn site_consistent(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        agrees_with_new_site(s, t, &t.step()?.to)
    })
}

pub(super) fn agrees_with_new_site(s: &Subject, t: &Trial<'_>, y: &Place) -> Result<(), Error> {
    let [f, g] = [(); 2].map(|()| TestCost::random(s, t, y));
    let product = |y: &Place| f.slope(y, &g.gradient(y));
    t.zero(product(y) - product(&s.locate(s.point(y))?));
    Ok(())
}

/// The retraction, and the exponential map if there is one, return an error for a vector of NaN
/// or of infinities. The error measured is 1 if they do not.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn refuses_nan(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        for number in [f64::NAN, f64::INFINITY] {
            let accepted = |curve| t.follow(curve, &s.filled(number)).is_ok();
            let slipped = accepted(Curve::Retraction) || accepted(Curve::Exponential);
            t.zero(f64::from(slipped && s.geometry.dimension() > 0));
        }
        Ok(())
    })
}

/// [`SecondOrder`](crate::SecondOrder): the curve R(tv) has no acceleration at t = 0.
///
/// Then (f ∘ R)″ = Hess f(v, v) for every cost f. For v = grad g, Koszul's formula gives the right
/// side from the metric alone: Hess f(v, v) = v·⟨grad f, v⟩ − ½ grad f·⟨v, v⟩, where a dot is a
/// directional derivative. So the law relies on no exponential map and no Hessian of the geometry.
///
/// Steps: none. Tolerance: second difference.
pub(super) fn second_order(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::SecondDifference, |s, t| {
        has_no_acceleration(s, t, Curve::Retraction)
    })
}

pub(super) fn has_no_acceleration(s: &Subject, t: &Trial<'_>, curve: Curve) -> Result<(), Error> {
    if s.geometry.dimension() == 0 {
        return Ok(());
    }
    let (f, g) = (TestCost::random(s, t, &t.x), TestCost::steep(s, t)?);
    let length = s.norm(&t.x, &g.gradient(&t.x));
    t.allow(1.0 / length);
    let (v, w) = ((1.0 / length) * &g.gradient(&t.x), f.gradient(&t.x));

    let value = |h: f64| Ok(f.value(&t.follow(curve, &(h * &v))?));
    let mixed = |h: f64| {
        let y = t.follow(curve, &(h * &v))?;
        Ok(f.slope(&y, &g.gradient(&y)) / length)
    };
    let square = |h: f64| {
        let y = t.follow(curve, &(h * &w))?;
        Ok(g.slope(&y, &g.gradient(&y)) / (length * length))
    };
    t.vanishes(&|h| {
        let hessian = first_difference(h, mixed)? - 0.5 * first_difference(h, square)?;
        Ok(second_difference(h, value)? - hessian)
    })
}

/// [`DifferentiatedRetraction`](crate::DifferentiatedRetraction): T_R ξ is tangent, and agrees with
/// differences of R(η + tξ).
///
/// Steps: any. Tolerance: first difference.
pub(super) fn differentiated_retraction(
    subject: &Subject,
    case: Case,
) -> Result<Measurement, Error> {
    measure(subject, case, Limit::FirstDifference, |s, t| {
        let (step, v) = (t.step()?, t.tangent());
        let image = s.along(s.claims.differentiate, &step, &v)?;
        t.is_tangent(&step.to, &image);
        is_derivative(s, t, &step, [&v, &image])
    })
}

/// Notes whether `image` is the derivative of R(η + tv) at t = 0.
pub(super) fn is_derivative(
    s: &Subject,
    t: &Trial<'_>,
    step: &Stride<'_>,
    [v, image]: [&Array; 2],
) -> Result<(), Error> {
    let f = TestCost::random(s, t, &step.to);
    let slope = f.slope(&step.to, image);
    let along = |h: f64| Ok(f.value(&t.follow(Curve::Retraction, &(&step.vector + &(h * v)))?));
    t.vanishes(&|h| Ok(first_difference(h, along)? - slope))
}

/// [`InverseRetraction`](crate::InverseRetraction): R⁻¹(R(η)) = η, also where the end of the step
/// has been located anew.
///
/// Steps: short. Tolerance: rounding.
pub(super) fn inverse_retraction(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let step = t.stride(t.short_vector())?;
        for y in [&step.to, &s.locate(s.point(&step.to))?] {
            t.equal(&s.toward(s.claims.inverse_retract, &t.x, y)?, &step.vector);
        }
        Ok(())
    })
}
