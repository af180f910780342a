//! The laws of transports.

use super::erased::Array;
use super::subject::{Place, Stride, need};
use super::test_cost::TestCost;
use super::trial::{Limit, Trial, better, measure};
use super::{Case, Measurement, Subject};
use crate::Error;

/// A map of tangent vectors along a step.
type Carry<'a> = &'a dyn Fn(&Stride<'_>, &Array) -> Result<Array, Error>;

/// `v` over the length of the step.
fn per_length(t: &Trial<'_>, v: &Array) -> Array {
    (1.0 / t.length.max(f64::MIN_POSITIVE)) * v
}

/// How much a cost's slope along `v` at the trial's point differs from that along `w` at `y`. Two
/// sites at one point may store the same vector differently, but a slope is the same at both.
fn change(f: &TestCost<'_>, t: &Trial<'_>, v: &Array, y: &Place, w: &Array) -> f64 {
    (f.slope(y, w) - f.slope(&t.x, v)).abs()
}

fn is_linear(t: &Trial<'_>, step: &Stride<'_>, carry: Carry<'_>) -> Result<(), Error> {
    let (u, v) = (t.tangent(), t.tangent());
    let mix = |u: &Array, v: &Array| &(0.75 * u) - &(1.25 * v);
    let images = mix(&carry(step, &u)?, &carry(step, &v)?);
    t.equal(&carry(step, &mix(&u, &v))?, &images);
    Ok(())
}

/// [`Transport`](crate::Transport): the images of a vector and of the step are tangent where the
/// step ends.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn transport_tangent(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let step = t.step()?;
        t.is_tangent(&step.to, &s.transport(&step, &t.tangent())?);
        let image = s.transport_step(&step)?;
        // A map that subtracts points, as an inverse retraction does, has an absolute error.
        let image = if s.claims.linear {
            per_length(t, &image)
        } else {
            image
        };
        t.is_tangent(&step.to, &image);
        Ok(())
    })
}

/// [`Transport`](crate::Transport): along a zero step it is the identity.
///
/// Steps: none. Tolerance: rounding.
pub(super) fn transport_at_zero(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let (step, v) = (t.stride(s.filled(0.0))?, t.tangent());
        let f = TestCost::random(s, t, &t.x);
        t.zero(change(&f, t, &v, &step.to, &s.transport(&step, &v)?));
        t.zero(s.transport_step(&step)?.norm());
        Ok(())
    })
}

/// [`Transport`](crate::Transport) and [`TransportBetween`](crate::TransportBetween): each tends to
/// the identity with the step, on any vector and on the step itself. A frame may jump at rare steps,
/// so the better of η and −η counts.
///
/// Steps: tiny. Tolerance: continuity.
pub(super) fn transport_continuous(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Continuity, |s, t| {
        let (f, eta, v) = (TestCost::random(s, t, &t.x), t.step_vector(), t.tangent());
        let jump = |sign: f64| -> Result<f64, Error> {
            let step = t.stride(sign * &eta)?;
            let (y, mut jump) = (&step.to, 0.0);
            if s.claims.transport_between.is_some() {
                let image = s.between(s.claims.transport_between, [&t.x, y], &v)?;
                jump += change(&f, t, &v, y, &image);
            }
            let own = per_length(t, &s.transport_step(&step)?);
            jump += change(&f, t, &per_length(t, &step.vector), y, &own);
            Ok(jump + change(&f, t, &v, y, &s.transport(&step, &v)?))
        };
        t.zero(better(jump(1.0)?, jump(-1.0)?));
        Ok(())
    })
}

/// [`LinearTransport`](crate::LinearTransport): T(au + bv) = aTu + bTv, and the step goes as any
/// other vector does.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn transport_linear(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let step = t.step()?;
        let images = [s.transport_step(&step)?, s.transport(&step, &step.vector)?];
        t.equal(&per_length(t, &images[0]), &per_length(t, &images[1]));
        is_linear(t, &step, &|step, v| s.transport(step, v))
    })
}

/// [`IS_IDENTITY`](crate::LinearTransport::IS_IDENTITY): the transport keeps a vector's stored
/// numbers, and its coordinates if there are frames.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn transport_is_identity(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let (step, v) = (t.step()?, t.tangent());
        t.equal(&s.transport(&step, &v)?, &v);
        if s.claims.coordinates.is_some() {
            t.equal(&s.coordinates(&step.to, &v)?, &s.coordinates(&t.x, &v)?);
        }
        Ok(())
    })
}

/// [`InverseTransport`](crate::InverseTransport): T⁻¹(Tv) = v.
///
/// Steps: any if the transport is isometric, and otherwise short. Tolerance: rounding.
pub(super) fn inverse_transport(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let (step, v) = (t.stride(t.short_vector())?, t.tangent());
        let image = s.transport(&step, &v)?;
        t.equal(&s.along(s.claims.inverse_transport, &step, &image)?, &v);
        Ok(())
    })
}

/// [`Isometric`](crate::Isometric): ⟨Tu, Tv⟩ = ⟨u, v⟩, and ‖Tu‖ = ‖u‖.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn isometry(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let (step, u, v) = (t.step()?, t.tangent(), t.tangent());
        let (tu, tv) = (s.transport(&step, &u)?, s.transport(&step, &v)?);
        t.zero(s.inner(&step.to, &tu, &tv) - s.inner(&t.x, &u, &v));
        t.zero(s.norm(&step.to, &tu) - s.norm(&t.x, &u));
        Ok(())
    })
}

/// [`Locking`](crate::Locking): Tη = β T_R η with β = ‖η‖ / ‖T_R η‖. Huang, Absil and Gallivan
/// (2016), equation (9).
///
/// If the geometry has no differentiated retraction, T_R η comes from differences of R.
///
/// Steps: any. Tolerance: rounding, or first difference where differences are used.
pub(super) fn locking(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    if subject.claims.differentiate.is_none() {
        return measure(subject, case, Limit::FirstDifference, locks_by_differences);
    }
    measure(subject, case, Limit::Rounding, |s, t| {
        let step = t.step()?;
        let direction = per_length(t, &step.vector);
        let derivative = s.along(s.claims.differentiate, &step, &direction)?;
        // Dividing the law by β keeps it well conditioned where T_R η is short.
        let shrinkage = s.norm(&step.to, &derivative);
        let image = s.transport(&step, &direction)?;
        t.equal(&(shrinkage * &image), &derivative);
        if s.claims.beta.is_some() && s.geometry.dimension() > 0 {
            t.zero((1.0 / beta(s, &step)? - shrinkage) / shrinkage.max(1.0));
        }
        Ok(())
    })
}

fn locks_by_differences(s: &Subject, t: &Trial<'_>) -> Result<(), Error> {
    let step = t.step()?;
    let direction = per_length(t, &step.vector);
    let derivative = (1.0 / beta(s, &step)?) * &s.transport(&step, &direction)?;
    super::retraction::is_derivative(s, t, &step, [&direction, &derivative])
}

fn beta(s: &Subject, step: &Stride<'_>) -> Result<f64, Error> {
    let vector = s.tangents.load(&step.vector);
    Ok(need(s.claims.beta)?(
        s.this(),
        [&*step.from.0, &*vector, &*step.to.0],
    ))
}

/// [`TransportBetween`](crate::TransportBetween): the map is linear and its images are tangent,
/// between sites that no step joins, and it is the identity between two sites at one point.
///
/// Steps: any. Tolerance: rounding.
pub(super) fn transport_between(subject: &Subject, case: Case) -> Result<Measurement, Error> {
    measure(subject, case, Limit::Rounding, |s, t| {
        let carry = |y: &Place, v: &Array| s.between(s.claims.transport_between, [&t.x, y], v);
        let (twin, v) = (s.locate(s.point(&t.x))?, t.tangent());
        let f = TestCost::random(s, t, &t.x);
        t.zero(change(&f, t, &v, &twin, &carry(&twin, &v)?));

        let mut step = t.step()?;
        step.to = s.locate(s.point(&step.to))?;
        t.is_tangent(&step.to, &carry(&step.to, &v)?);
        is_linear(t, &step, &|step, v| carry(&step.to, v))
    })
}
