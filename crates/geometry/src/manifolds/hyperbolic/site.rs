//! A point of the hyperboloid in polar form, and the geodesics that leave it.
//!
//! With r the distance from the origin, x = (cosh r, d sinh r) for a unit vector d. Every formula
//! splits its vectors into a part along d and a part across it, so that terms of size eʳ cancel in
//! the algebra and not in the arithmetic.

use alloc::{vec, vec::Vec};
use core::cell::RefCell;

use tangentia_linalg::{Matrix, Real, vector};

use crate::{Error, Site};

/// A point of [`Hyperbolic`](crate::Hyperbolic) space, with its direction from the origin.
#[derive(Clone, Debug)]
pub struct HyperbolicSite<T> {
    pub(super) point: Matrix<T>,
    /// sinh r = ‖x̄‖.
    sinh: T,
    /// d, which is zero at the origin.
    outward: Vec<T>,
    /// The step that led here.
    pub(super) arrival: Heading<T>,
    pub(super) scratch: RefCell<Heading<T>>,
}

/// A tangent vector t (d cos φ + e sin φ), and the turn that parallel transport makes along it.
#[derive(Clone, Debug)]
pub(super) struct Heading<T> {
    /// e, a unit vector orthogonal to d, or zero if sin φ is.
    pub across: Vec<T>,
    pub length: T,
    cos: T,
    sin: T,
    /// The cosine and sine of the turn from d towards e.
    turn: (T, T),
}

/// x₀ = √(1 + ‖x̄‖²), if products of two such numbers are safe from overflow.
pub(super) fn height<T: Real>(sinh: T) -> Result<T, Error> {
    if sinh <= T::MAX.sqrt() / T::from_f64(4.0) {
        Ok(T::ONE.hypot(sinh))
    } else {
        Err(Error::Undefined {
            reason: "the point is so far from the origin that the square of its length overflows",
        })
    }
}

/// Scales `v` to length 1 and returns the length that it had. A vector so short that its direction
/// has lost digits to underflow counts as zero.
fn normalize<T: Real>(v: &mut [T]) -> T {
    let length = vector::norm(v);
    if length < T::MIN_POSITIVE {
        v.fill(T::ZERO);
        return T::ZERO;
    }
    v.iter_mut().for_each(|entry| *entry /= length);
    length
}

/// Takes the part along the unit vector `d` out of `v`, and returns its coefficient.
fn split<T: Real>(v: &mut [T], d: &[T]) -> T {
    let mut along = T::ZERO;
    // The second pass removes what rounding left of a vector that is nearly parallel to d.
    for _ in 0..2 {
        let part = vector::dot(d, v);
        vector::add_scaled(v, -part, d);
        along += part;
    }
    along
}

impl<T: Real> Heading<T> {
    /// Decomposes the tangent vector at `x` that `self.across` holds.
    pub fn resolve(&mut self, x: &HyperbolicSite<T>) {
        self.length = normalize(&mut self.across);
        self.cos = split(&mut self.across, &x.outward);
        self.sin = normalize(&mut self.across);
        // In the Poincaré disc of that plane, z ↦ (z + ρ)/(1 + ρz) takes the origin to x, with
        // ρ = tanh(r/2), and w = τe^{iφ} to the end of the step, with τ = tanh(t/2). Its derivative
        // there has the argument −2 arg(1 + ρw).
        let two = T::from_f64(2.0);
        let rho = x.sinh / (T::ONE + x.cosh());
        let tau = (self.length / two).tanh();
        let one_less_rho = (T::ONE + T::ONE / (x.cosh() + x.sinh)) / (T::ONE + x.cosh());
        let one_less_tau = two / (T::ONE + self.length.exp());
        let re = one_less_rho + rho * (one_less_tau + tau * self.one_plus_cos());
        let im = rho * tau * self.sin;
        let modulus = re.hypot(im);
        let (re, im) = (re / modulus, im / modulus);
        self.turn = (re * re - im * im, -two * re * im);
    }

    fn one_plus_cos(&self) -> T {
        if self.cos < T::ZERO {
            self.sin * self.sin / (T::ONE - self.cos)
        } else {
            T::ONE + self.cos
        }
    }

    /// Transports `u` along this heading from `x` if `sense` is 1, and back to `x` if it is −1.
    pub fn carry(&self, x: &HyperbolicSite<T>, sense: T, u: &mut [T]) {
        let (cos_less_one, sin) = (self.turn.0 - T::ONE, sense * self.turn.1);
        let (a, b) = (vector::dot(&x.outward, u), vector::dot(&self.across, u));
        vector::add_scaled(u, cos_less_one * a - sin * b, &x.outward);
        vector::add_scaled(u, cos_less_one * b + sin * a, &self.across);
    }

    /// Multiplies the part of `u` that is orthogonal to this heading by sinh t / t, as a Jacobi
    /// field grows.
    pub fn spread(&self, x: &HyperbolicSite<T>, u: &mut [T]) {
        if self.length > T::ZERO {
            let growth = self.length.sinh() / self.length;
            let along =
                self.cos * vector::dot(&x.outward, u) + self.sin * vector::dot(&self.across, u);
            let add_heading = |u: &mut [T], weight: T| {
                vector::add_scaled(u, weight * self.cos, &x.outward);
                vector::add_scaled(u, weight * self.sin, &self.across);
            };
            add_heading(u, -along);
            vector::scale(u, growth);
            add_heading(u, along);
        }
    }
}

impl<T: Real> HyperbolicSite<T> {
    pub(super) fn new(point: Matrix<T>) -> Result<Self, Error> {
        let zeros = vec![T::ZERO; point.rows() - 1];
        let heading = Heading {
            across: zeros.clone(),
            length: T::ZERO,
            cos: T::ZERO,
            sin: T::ZERO,
            turn: (T::ONE, T::ZERO),
        };
        let mut site = Self {
            point,
            sinh: T::ZERO,
            outward: zeros,
            arrival: heading.clone(),
            scratch: RefCell::new(heading),
        };
        site.settle()?;
        Ok(site)
    }

    /// x₀ = cosh r.
    pub(super) fn cosh(&self) -> T {
        self.point[(0, 0)]
    }

    /// x̄.
    pub(super) fn space(&self) -> &[T] {
        &self.point.as_slice()[1..]
    }

    /// Derives everything else from x̄.
    fn settle(&mut self) -> Result<(), Error> {
        self.outward.copy_from_slice(&self.point.as_slice()[1..]);
        self.sinh = normalize(&mut self.outward);
        self.point[(0, 0)] = height(self.sinh)?;
        Ok(())
    }

    /// Moves to the end of the geodesic from `x` with the coefficients `u`:
    /// ȳ = (sinh r cosh t + cosh r sinh t cos φ) d + (sinh t sin φ) e.
    pub(super) fn arrive(&mut self, x: &Self, u: &[T]) -> Result<(), Error> {
        let heading = &mut self.arrival;
        heading.across.copy_from_slice(u);
        heading.resolve(x);
        let t = heading.length;
        let sinh = t.sinh();
        let space = &mut self.point.as_mut_slice()[1..];
        let along = if t <= T::ONE {
            // As an increment, so that a short step is not rounded more than x̄ is.
            space.copy_from_slice(x.space());
            x.sinh * sinh * sinh / (T::ONE + t.cosh()) + x.cosh() * sinh * heading.cos
        } else {
            space.fill(T::ZERO);
            (x.sinh.asinh() - t).sinh() + x.cosh() * (sinh * heading.one_plus_cos())
        };
        vector::add_scaled(space, along, &x.outward);
        vector::add_scaled(space, sinh * heading.sin, &heading.across);
        self.settle()
    }

    /// Writes the logarithm of `y` at this point, and returns its length.
    ///
    /// The boost that takes this point to the origin takes ȳ = pd + q, with q orthogonal to d, to
    /// (p cosh r − y₀ sinh r) d + q, whose length is the sinh of the distance.
    pub(super) fn log(&self, y: &Self, u: &mut [T]) -> T {
        let s = self.sinh;
        // The difference of close points is exact, and has the same q.
        let close = vector::dot(self.space(), y.space()) > s * s / T::from_f64(2.0);
        u.copy_from_slice(y.space());
        if close {
            vector::add_scaled(u, -T::ONE, self.space());
        }
        let part = split(u, &self.outward);
        let (p, p_less_s) = if close {
            (part + s, part)
        } else {
            (part, part - s)
        };
        let along = if p > T::ZERO {
            let sum = p * self.cosh() + y.cosh() * s;
            let sq = s * vector::norm(u);
            p_less_s * ((p + s) / sum) - sq * (sq / sum)
        } else {
            p * self.cosh() - y.cosh() * s
        };
        vector::add_scaled(u, along, &self.outward);
        let distance = normalize(u).asinh();
        vector::scale(u, distance);
        distance
    }
}

impl<T: Real> Site for HyperbolicSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.point
    }
}
