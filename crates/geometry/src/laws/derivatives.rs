//! The laws of converted gradients and Hessians.
//!
//! A Taylor remainder has the slope k + 1 on logarithmic axes just when its term in tᵏ is zero. These
//! laws measure that term, which is surer than fitting a line.

use super::test_cost::TestCost;
use super::trial::{Curve, Limit, first_difference, measure, second_difference};
use super::{Case, Measurement, Subject};
use crate::Error;

/// The converted gradient is tangent, is no longer than the size returned with it, and gives
/// f(R(tv)) − f(x) − t⟨grad f, v⟩ the slope 2.
///
/// Steps: none. Tolerance: first difference.
pub(super) fn gradient_slope(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::FirstDifference, |s, t| {
        let (f, v) = (TestCost::random(s, t, &t.x), t.tangent());
        let (gradient, size) = f.gradient_and_size(&t.x);
        t.is_tangent(&t.x, &gradient);
        t.at_most(s.norm(&t.x, &gradient), size);
        let slope = s.inner(&t.x, &gradient, &v);
        let remainder = |h: f64| Ok(f.value(&t.follow(Curve::Retraction, &(h * &v))?) - h * slope);
        t.vanishes(&|h| first_difference(h, remainder))
    })
}

/// [`EuclideanHessian`](crate::EuclideanHessian): the remainder
/// f(c(t)) − f(x) − t⟨grad f, v⟩ − ½t²⟨Hess f v, v⟩ has the slope 3, where c(t) is exp(tv), or else
/// R(tv) for a retraction of the second order.
///
/// Steps: none. Tolerance: second difference.
pub(super) fn hessian_slope(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::SecondDifference, |s, t| {
        let curve = match s.claims.exp {
            Some(_) => Curve::Exponential,
            None => Curve::Retraction,
        };
        let (f, v) = (TestCost::random(s, t, &t.x), t.tangent());
        let curvature = s.inner(&t.x, &f.hessian(&t.x, &v)?, &v);
        let along = |h: f64| Ok(f.value(&t.follow(curve, &(h * &v))?));
        t.vanishes(&|h| Ok(second_difference(h, along)? - curvature))
    })
}

/// [`EuclideanHessian`](crate::EuclideanHessian): the Hessian is that of the Levi-Civita connection.
/// Its values are tangent, it is symmetric, and the derivative of ⟨grad f, grad g⟩ along v is
/// ⟨Hess f v, grad g⟩ + ⟨grad f, Hess g v⟩. This holds with any retraction.
///
/// Steps: none. Tolerance: first difference.
pub(super) fn hessian_connection(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::FirstDifference, |s, t| {
        let [f, g] = [(); 2].map(|()| TestCost::random(s, t, &t.x));
        let (x, u, v) = (&t.x, t.tangent(), t.tangent());
        let (hu, hv) = (f.hessian(x, &u)?, f.hessian(x, &v)?);
        t.is_tangent(x, &hv);
        t.zero(s.inner(x, &hu, &v) - s.inner(x, &u, &hv));
        let rate = g.slope(x, &hv) + f.slope(x, &g.hessian(x, &v)?);
        let product = |h: f64| {
            let y = t.follow(Curve::Retraction, &(h * &v))?;
            Ok(f.slope(&y, &g.gradient(&y)))
        };
        t.vanishes(&|h| Ok(first_difference(h, product)? - rate))
    })
}
