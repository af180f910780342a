//! One case of one law: its random draws, and the worst error that it has seen.

use core::cell::{Cell, RefCell};

use tangentia_linalg::Real;

use super::erased::Array;
use super::subject::{Place, Stride, need};
use super::{Case, Measurement, Subject};
use crate::{Error, RandomSource, Seeded, gaussian_matrix};

/// A larger tolerance would let a gross error pass.
const LARGEST_TOLERANCE: f64 = 1.0 / 32.0;

/// How many widths a difference quotient takes, each half of the one before.
const WIDTHS: usize = 12;

/// What limits the accuracy of a measurement.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    Rounding,
    FirstDifference,
    SecondDifference,
    Continuity,
}

/// A map from a tangent vector at the trial's point to a site.
#[derive(Clone, Copy)]
pub(super) enum Curve {
    Retraction,
    Exponential,
}

pub(super) struct Trial<'a> {
    subject: &'a Subject,
    /// The length of the step.
    pub(super) length: f64,
    /// Where the trial takes place. It was located or reached by a step, with equal chance.
    pub(super) x: Place,
    /// A site that has served another step. Every result overwrites a copy of it, as in a solver.
    used: Place,
    source: RefCell<Seeded>,
    condition: Cell<f64>,
    error: Cell<f64>,
}

/// Runs `law` on a case, and returns the worst error that it noted.
pub(super) fn measure(
    subject: &Subject,
    case: Case,
    limit: Limit,
    law: fn(&Subject, &Trial<'_>) -> Result<(), Error>,
) -> Result<Measurement, Error> {
    let trial = Trial::new(subject, case)?;
    law(subject, &trial)?;
    let (epsilon, kappa) = (subject.epsilon, trial.condition.get());
    let tolerance = match limit {
        Limit::Rounding => 128.0 * epsilon * kappa,
        Limit::FirstDifference => 16.0 * Real::powf(epsilon, 2.0 / 3.0) * kappa,
        Limit::SecondDifference => 16.0 * Real::sqrt(epsilon) * kappa,
        Limit::Continuity => 8.0 * Real::sqrt(case.step + epsilon),
    };
    Ok(Measurement {
        error: trial.error.get(),
        tolerance: tolerance.min(LARGEST_TOLERANCE),
    })
}

impl<'a> Trial<'a> {
    fn new(subject: &'a Subject, case: Case) -> Result<Self, Error> {
        let mut source = Seeded::new(case.seed);
        let x = subject.locate(&*subject.geometry.random_point(&mut source))?;
        let mut trial = Self {
            subject,
            length: case.step,
            used: Place(subject.geometry.clone_site(&*x.0)),
            x,
            source: RefCell::new(source),
            condition: Cell::new(1.0),
            error: Cell::new(0.0),
        };
        if trial.draw(|source| source.uniform()) < 0.5 {
            trial.x = trial.rehearse()?;
        }
        trial.used = trial.rehearse()?;
        trial.condition.set(1.0);
        trial.allow(subject.condition(&trial.x));
        Ok(trial)
    }

    /// The end of a short step, after a transport along it.
    fn rehearse(&self) -> Result<Place, Error> {
        let step = self.stride(0.25 * self.subject.radius * &self.tangent())?;
        if self.subject.claims.transport.is_some() {
            self.subject.transport_step(&step)?;
        }
        Ok(step.to)
    }

    pub(super) fn draw<R>(&self, draw: impl FnOnce(&mut Seeded) -> R) -> R {
        draw(&mut self.source.borrow_mut())
    }

    /// A random array of length 1, unless it is empty.
    pub(super) fn unit_array(&self, count: usize) -> Array {
        unit(&self.draw(|source| gaussian_matrix(count, 1, source)))
    }

    /// A random tangent vector of length 1 at the trial's point.
    pub(super) fn tangent(&self) -> Array {
        let Subject {
            geometry, tangents, ..
        } = self.subject;
        tangents.store(&*self.draw(|source| geometry.random_tangent(&*self.x.0, source)))
    }

    /// A random tangent vector of the case's length.
    pub(super) fn step_vector(&self) -> Array {
        self.allow(self.length);
        self.length * &self.tangent()
    }

    /// As [`step_vector`](Self::step_vector), but shorter near a singularity, so as to stay clear of it.
    pub(super) fn short_vector(&self) -> Array {
        let s = self.subject;
        (1.0 / s.view.condition(s.point(&self.x))) * &self.step_vector()
    }

    pub(super) fn follow(&self, curve: Curve, v: &Array) -> Result<Place, Error> {
        let s = self.subject;
        let (x, v) = (&*self.x.0, s.tangents.load(v));
        let mut y = s.geometry.clone_site(&*self.used.0);
        match curve {
            Curve::Retraction => s.geometry.retract(x, &*v, &mut *y)?,
            Curve::Exponential => need(s.claims.exp)?(s.this(), x, &*v, &mut *y)?,
        }
        Ok(Place(y))
    }

    /// As [`follow`](Self::follow), to a site whose condition bears on the tolerance.
    pub(super) fn arrive(&self, curve: Curve, v: &Array) -> Result<Place, Error> {
        let y = self.follow(curve, v)?;
        self.allow(self.subject.condition(&y));
        Ok(y)
    }

    pub(super) fn stride(&self, vector: Array) -> Result<Stride<'_>, Error> {
        let (from, to) = (&self.x, self.arrive(Curve::Retraction, &vector)?);
        Ok(Stride { from, vector, to })
    }

    /// A random step of the case's length.
    pub(super) fn step(&self) -> Result<Stride<'_>, Error> {
        self.stride(self.step_vector())
    }

    /// Raises κ to `condition`.
    pub(super) fn allow(&self, condition: f64) {
        self.condition.set(self.condition.get().max(condition));
    }

    /// Notes a number that should be zero.
    pub(super) fn zero(&self, error: f64) {
        let error = if error.is_nan() { f64::INFINITY } else { error };
        self.error.set(self.error.get().max(error.abs()));
    }

    /// Notes by how much `value` exceeds `bound`.
    pub(super) fn at_most(&self, value: f64, bound: f64) {
        self.zero(if value <= bound { 0.0 } else { value - bound });
    }

    /// Notes two arrays that should be equal: tangent vectors of length about 1, or images.
    pub(super) fn equal(&self, a: &Array, b: &Array) {
        self.zero((a - b).norm() / a.norm().max(b.norm()).max(1.0));
    }

    pub(super) fn same_point(&self, x: &Place, y: &Place) {
        self.equal(&self.subject.image(x), &self.subject.image(y));
    }

    pub(super) fn is_member(&self, y: &Place) -> Result<(), Error> {
        self.zero(self.subject.geometry.defect(self.subject.point(y))?);
        Ok(())
    }

    pub(super) fn is_tangent(&self, y: &Place, v: &Array) {
        self.equal(&self.subject.project(y, v), v);
    }

    /// Notes a function of the width h that should be c₂h² + c₄h⁴ + …, with no constant term.
    ///
    /// Richardson's (4q(h/2) − q(h))/3 removes c₂. Wide differences are spoilt by c₄ and narrow ones
    /// by rounding, so the least of them all is taken.
    pub(super) fn vanishes(&self, q: &dyn Fn(f64) -> Result<f64, Error>) -> Result<(), Error> {
        let mut width = 0.5 * self.subject.radius;
        let (mut wider, mut least) = (q(width)?, f64::INFINITY);
        for _ in 1..WIDTHS {
            width *= 0.5;
            let narrower = q(width)?;
            least = better(least, ((4.0 * narrower - wider) / 3.0).abs());
            wider = narrower;
        }
        self.zero(least);
        Ok(())
    }
}

/// The smaller of two errors, or NaN if either is.
pub(super) fn better(a: f64, b: f64) -> f64 {
    if a <= b || a.is_nan() { a } else { b }
}

/// `v` over its Euclidean norm, unless that is zero.
pub(super) fn unit(v: &Array) -> Array {
    (1.0 / v.norm().max(f64::MIN_POSITIVE)) * v
}

/// (g(h) − g(−h)) / 2h.
pub(super) fn first_difference(
    h: f64,
    g: impl Fn(f64) -> Result<f64, Error>,
) -> Result<f64, Error> {
    Ok((g(h)? - g(-h)?) / (2.0 * h))
}

/// (g(h) + g(−h)) / h², for a function with g(0) = 0.
pub(super) fn second_difference(
    h: f64,
    g: impl Fn(f64) -> Result<f64, Error>,
) -> Result<f64, Error> {
    Ok((g(h)? + g(-h)?) / (h * h))
}
