//! The seven solvers as values, and costs behind one type, so that each geometry is compiled once.

use std::convert::Infallible;
use std::ops::ControlFlow;

use tangentia_geometry::{
    Euclidean, EuclideanGradient, Frames, LinearTransport, Manifold, Transport, TransportBetween,
};
use tangentia_linalg::Matrix;
use tangentia_linesearch::{Accepted, Failure, InvalidOption, LineFunction, LineSearch, Origin};
use tangentia_solvers::{Error, Objective, Record, Solution, Solver, Stopping, from_fn};

pub type M = Matrix<f64>;

type Outcome<P, E> = Result<Solution<P, E>, Error<E>>;

/// Writes the Euclidean gradient and returns the cost.
pub type Cost<'a, G> = &'a dyn Fn(
    &<G as Manifold>::Point,
    &mut <G as EuclideanGradient>::Gradient,
) -> <G as Manifold>::Real;

/// A geometry on which every solver runs.
pub trait Capable: LinearTransport + Frames + TransportBetween + EuclideanGradient {}

impl<G: LinearTransport + Frames + TransportBetween + EuclideanGradient> Capable for G {}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    SteepestDescent,
    ConjugateGradient,
    Bfgs,
    Lbfgs,
    MemorylessBroyden,
    BarzilaiBorwein,
    TrustRegion,
}

/// Evaluates `$body` with `$solver` bound to the default solver that `$method` names.
macro_rules! with_solver {
    ($method:expr, |$solver:ident| $body:expr) => {
        with_solver!(@each $method, $solver, $body, SteepestDescent ConjugateGradient Bfgs Lbfgs
            MemorylessBroyden BarzilaiBorwein TrustRegion)
    };
    (@each $method:expr, $solver:ident, $body:expr, $($name:ident)*) => {
        match $method {
            $($crate::support::Method::$name => {
                let $solver = tangentia_solvers::$name::new();
                $body
            })*
        }
    };
}
pub(crate) use with_solver;

pub const ALL: [Method; 7] = [
    Method::SteepestDescent,
    Method::ConjugateGradient,
    Method::Bfgs,
    Method::Lbfgs,
    Method::MemorylessBroyden,
    Method::BarzilaiBorwein,
    Method::TrustRegion,
];

/// All but steepest descent.
pub const FAST: &[Method] = ALL.split_at(1).1;

impl Method {
    pub fn minimize<G: Capable, O: Objective<G>>(
        self,
        geometry: &G,
        objective: O,
        start: &G::Point,
        stopping: Stopping,
    ) -> Outcome<G::Point, O::Error> {
        with_solver!(self, |solver| solver.stopping(stopping).minimize(
            geometry,
            objective,
            start.clone()
        ))
    }

    pub fn try_solve<G: Capable>(
        self,
        geometry: &G,
        cost: Cost<'_, G>,
        start: &G::Point,
        stopping: Stopping,
    ) -> Result<Solution<G::Point>, Error> {
        self.minimize(geometry, from_fn(cost), start, stopping)
    }

    pub fn solve<G: Capable>(
        self,
        geometry: &G,
        cost: Cost<'_, G>,
        start: &G::Point,
        stopping: Stopping,
    ) -> Solution<G::Point> {
        self.try_solve(geometry, cost, start, stopping).unwrap()
    }

    /// Minimises over the real vectors of the length of `start`.
    pub fn solve_flat(
        self,
        cost: Cost<'_, Euclidean<f64>>,
        start: &[f64],
        stopping: Stopping,
    ) -> Solution<M> {
        self.solve(&flat(start.len()), cost, &column(start), stopping)
    }
}

/// Runs a solver that is not one of the defaults.
pub fn solve<G: Transport + EuclideanGradient>(
    solver: &impl Solver<G>,
    geometry: &G,
    cost: Cost<'_, G>,
    start: &G::Point,
) -> Solution<G::Point> {
    solver
        .minimize(geometry, from_fn(cost), start.clone())
        .unwrap()
}

/// Every iterate of a run, the start included.
pub fn path<G: Transport + EuclideanGradient>(
    solver: &impl Solver<G>,
    geometry: &G,
    cost: Cost<'_, G>,
    start: &G::Point,
) -> Vec<(G::Point, Record)> {
    let mut path = Vec::new();
    let observer = |point: &G::Point, record: &Record| {
        path.push((point.clone(), *record));
        ControlFlow::Continue(())
    };
    solver
        .minimize_observed(geometry, from_fn(cost), start.clone(), observer)
        .unwrap();
    path
}

pub fn tolerance(relative: f64) -> Stopping {
    Stopping::new()
        .relative_tolerance(relative)
        .record_history()
}

pub fn flat(n: usize) -> Euclidean<f64> {
    Euclidean::new(n, 1).unwrap()
}

pub fn column(entries: &[f64]) -> M {
    Matrix::from_column_major(entries.len(), 1, entries.to_vec())
}

/// The cost of a function that returns its value and its derivative.
pub fn scalar(f: impl Fn(f64) -> (f64, f64)) -> impl Fn(&M, &mut M) -> f64 {
    move |x, gradient| {
        let (value, slope) = f(x[(0, 0)]);
        gradient[(0, 0)] = slope;
        value
    }
}

/// The cost of a function of two variables that returns its value and its gradient.
pub fn planar(f: impl Fn(f64, f64) -> (f64, [f64; 2])) -> impl Fn(&M, &mut M) -> f64 {
    move |x, gradient| {
        let (value, slopes) = f(x[(0, 0)], x[(1, 0)]);
        gradient.as_mut_slice().copy_from_slice(&slopes);
        value
    }
}

/// Collects the cases that fail, so that one run of a test shows them all.
#[derive(Default)]
pub struct Failures(Vec<String>);

impl Failures {
    pub fn check<P, E>(
        &mut self,
        holds: bool,
        case: impl std::fmt::Debug,
        solution: &Solution<P, E>,
    ) {
        if !holds {
            self.0
                .push(format!("{case:?}: {solution}").replace('\n', "; "));
        }
    }
}

impl Drop for Failures {
    fn drop(&mut self) {
        assert!(
            self.0.is_empty() || std::thread::panicking(),
            "\n{}",
            self.0.join("\n")
        );
    }
}

/// The function that a line search sees, where its evaluation does not fail.
pub type Line<'a> = dyn LineFunction<Error = Infallible> + 'a;

/// A line search written as a function, which gives `None` where it finds no step.
#[derive(Clone)]
pub struct Custom(pub fn(&mut Line<'_>, &Origin) -> Option<Accepted>);

struct Unfailing<'a, F: ?Sized>(&'a mut F);

impl<F: LineFunction + ?Sized> LineFunction for Unfailing<'_, F> {
    type Error = Infallible;

    fn value(&mut self, step: f64) -> Result<f64, Infallible> {
        Ok(self.0.value(step).ok().unwrap())
    }

    fn slope(&mut self, step: f64) -> Result<f64, Infallible> {
        Ok(self.0.slope(step).ok().unwrap())
    }
}

impl LineSearch for Custom {
    fn validate(&self) -> Result<(), InvalidOption> {
        Ok(())
    }

    fn search<F: LineFunction + ?Sized>(
        &mut self,
        function: &mut F,
        origin: &Origin,
    ) -> Result<Accepted, Failure<F::Error>> {
        self.0(&mut Unfailing(function), origin).ok_or(Failure::NoStep)
    }
}
