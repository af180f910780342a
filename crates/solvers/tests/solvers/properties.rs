//! No option, start or cost makes a run panic, hang, or call NaN converged.

use std::cell::{Cell, RefCell};

use tangentia_geometry::{
    Euclidean, PositiveDefinite, Random, RandomSource, Seeded, Sphere, Stiefel,
};
use tangentia_linalg::{Matrix, Real, Scalar};
use tangentia_linesearch::{Armijo, FirstStep, FixedStep, Nonmonotone, WeakConditions, Wolfe};
use tangentia_solvers::*;

use crate::costs::{brockett, ladder, likelihood, quartic};
use crate::directions::CONJUGACIES;
use crate::support::{ALL, Capable, Cost, M, column, flat};

const WILD: [f64; 14] = [
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    f64::MIN,
    1e150,
    1e30,
    1.0,
    0.0,
    -1.0,
    1e-30,
    1e-150,
    f64::MIN_POSITIVE,
    5e-324,
];

const ITERATIONS: usize = 40;

/// Seeded choices among ordinary and wild values.
struct Dice(RefCell<Seeded>);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(RefCell::new(Seeded::new(seed)))
    }

    fn below(&self, count: usize) -> usize {
        (self.0.borrow_mut().next_u64() % count as u64) as usize
    }

    fn pick<T: Copy>(&self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A wild value one time in four.
    fn or_wild(&self, usual: f64) -> f64 {
        if self.below(4) == 0 {
            self.pick(&WILD)
        } else {
            usual
        }
    }

    fn count(&self, usual: usize) -> usize {
        self.pick(&[0, 1, usize::MAX, usual, usual, usual, usual, usual])
    }

    fn stopping(&self) -> Stopping {
        Stopping::new()
            .relative_tolerance(self.or_wild(1e-9))
            .absolute_tolerance(self.or_wild(0.0))
            .max_evaluations(self.count(500))
            .max_iterations(self.count(ITERATIONS).min(ITERATIONS))
    }

    fn first_step(&self) -> FirstStep {
        let number = self.or_wild(1.0);
        let rules = [
            FirstStep::constant(number),
            FirstStep::previous(number),
            FirstStep::same_decrease(),
            FirstStep::interpolated(),
        ];
        self.pick(&rules).at_most(self.or_wild(f64::INFINITY))
    }

    fn safeguard(&self) -> Safeguard {
        self.pick(&[
            Safeguard::Cautious,
            Safeguard::LiFukushima,
            Safeguard::Powell,
        ])(self.or_wild(0.01))
    }

    fn member(&self) -> Broyden {
        self.pick(&[
            Broyden::Dfp,
            Broyden::Preconvex,
            Broyden::Constant(self.or_wild(0.5)),
        ])
    }

    fn scaling(&self) -> SpectralScaling {
        self.pick(&[
            SpectralScaling::Equalizing,
            SpectralScaling::Bounded,
            SpectralScaling::Constant(self.or_wild(1.0)),
        ])
    }

    /// A matrix that may have a wild entry, a wild size or the wrong shape.
    fn spoil<T: Scalar>(&self, mut matrix: Matrix<T>) -> Matrix<T> {
        let (entry, wild) = (self.below(matrix.as_slice().len()), self.pick(&WILD));
        match self.below(8) {
            0 => matrix.as_mut_slice()[entry] = T::from_f64(wild),
            1 | 2 => matrix.scale(Scalar::from_f64(wild)),
            3 => matrix = Matrix::identity(self.below(5), self.below(5)),
            _ => {}
        }
        matrix
    }
}

/// Returns whether the run began.
fn is_sane<T: Scalar>(outcome: Result<Solution<Matrix<T>>, Error>, seed: u64) -> bool {
    let Ok(solution) = outcome else { return false };
    let has_cost = solution.cost.is_finite() || solution.counts.cost_evaluations == 0;
    let is_finite = has_cost && solution.gradient_norm.is_finite() && solution.point.is_finite();
    assert!(
        is_finite && solution.counts.retractions < 4000 * ITERATIONS,
        "seed {seed}: {solution}"
    );
    true
}

#[test]
fn any_options_give_an_error_or_a_true_report() {
    let (space, cost, start) = (flat(3), quartic(3), column(&[1.0, -2.0, 0.5]));
    let cost: Cost<'_, Euclidean<f64>> = &cost;
    let mut begun = [0; 12];
    for seed in 0..12_000 {
        let d = Dice::new(seed);
        macro_rules! run {
            ($solver:expr) => {
                $solver
                    .stopping(d.stopping())
                    .minimize(&space, from_fn(cost), start.clone())
            };
        }
        macro_rules! descend {
            ($solver:expr) => {{
                let solver = $solver.first_step(d.first_step());
                run!(match d.below(3) {
                    0 => solver.initial_length(d.or_wild(1.0)),
                    1 => solver.initial_step(d.or_wild(1.0)),
                    _ => solver,
                })
            }};
        }
        let dense = || {
            Bfgs::new()
                .member(d.member())
                .spectral_scaling(d.scaling())
                .safeguard(d.safeguard())
        };
        let (small, large) = (d.or_wild(0.1), d.or_wild(0.5));
        let outcome = match seed % 12 {
            0 => descend!(
                SteepestDescent::new().line_search(
                    Armijo::new()
                        .sufficient_decrease(d.or_wild(0.1))
                        .interpolating(small, large)
                )
            ),
            1 => descend!(SteepestDescent::new().line_search(FixedStep::constant(small))),
            2 => descend!(
                ConjugateGradient::new()
                    .conjugacy(d.pick(&CONJUGACIES))
                    .restart_every(d.count(3))
                    .restart_on_overlap(small)
            ),
            3 => descend!(
                Lbfgs::new()
                    .memory(d.count(3))
                    .safeguard(d.safeguard())
                    .line_search(Wolfe::strong().constants(small, large))
            ),
            4 => descend!(Lbfgs::new().line_search(WeakConditions::new().constants(small, large))),
            5 => descend!(dense().max_bytes(d.count(1000))),
            6 => descend!(dense().direct().initial_hessian(d.spoil(ladder(3)))),
            7 => descend!(
                Bfgs::qi()
                    .initial_hessian(d.spoil(ladder(3)))
                    .at_anchor(d.spoil(start.clone()))
            ),
            8 => descend!(
                MemorylessBroyden::new()
                    .member(d.member())
                    .modification(large)
                    .sizing(Sizing::Constant(small))
                    .spectral_scaling(d.scaling())
                    .safeguard(d.safeguard())
            ),
            9 => descend!(
                BarzilaiBorwein::new()
                    .step_bounds(small, large)
                    .line_search(Nonmonotone::new().memory(d.count(5)))
            ),
            10 => descend!(
                BarzilaiBorwein::iannazzo_porcelli()
                    .step_bounds(small, large)
                    .without_line_search()
            ),
            _ => run!(
                TrustRegion::new()
                    .initial_radius(d.or_wild(1.0))
                    .max_radius(d.or_wild(9.0))
                    .forcing(small, large)
                    .max_inner_iterations(d.count(4))
            ),
        };
        if let Ok(solution) = &outcome {
            let mut gradient = start.clone();
            let value = cost(&solution.point, &mut gradient);
            let error = (gradient.norm() - solution.gradient_norm).abs();
            assert!(
                (solution.cost.is_nan() || value == solution.cost)
                    && error <= 1e-14 * gradient.norm(),
                "seed {seed}"
            );
            assert!(
                solution.status != Status::RoundingLevel || gradient.norm() < 1e-12,
                "seed {seed}: {solution}"
            );
            assert!(
                solution.status != Status::Unbounded || solution.cost.is_nan(),
                "seed {seed}: {solution}"
            );
        }
        begun[seed as usize % 12] += usize::from(is_sane(outcome, seed));
    }
    assert!(
        begun.iter().all(|&count| (50..950).contains(&count)),
        "{begun:?}"
    );
}

/// The start may be spoilt, and so may the cost, the gradient and the Hessian at any call.
fn survives<R: Real, G>(geometry: G, cost: Cost<'_, G>)
where
    G: Capable<Real = R, Point = Matrix<R>, Gradient = Matrix<R>> + Random,
{
    let mut begun = 0;
    for seed in 0..1400 {
        let (d, calls) = (Dice::new(seed), Cell::new(0));
        let (factor, rarity) = (R::from_f64(d.or_wild(1.0)), d.pick(&[2, 10, 1000]));
        let spoilt = |x: &Matrix<R>, gradient: &mut Matrix<R>| {
            assert!(x.is_finite(), "seed {seed}");
            let (value, wild) = (factor * cost(x, gradient), R::from_f64(d.pick(&WILD)));
            gradient.scale(factor);
            match (calls.replace(1), d.below(3 * rarity)) {
                (1, 0) => return wild,
                (1, 1) => gradient.scale(wild),
                (1, 2) => gradient.as_mut_slice()[0] = wild,
                _ => {}
            }
            value
        };
        let start = d.spoil(geometry.random_point(&mut Seeded::new(seed)));
        let stopping = Stopping::new().max_iterations(ITERATIONS);
        begun += usize::from(is_sane(
            ALL[seed as usize % 7].try_solve(&geometry, &spoilt, &start, stopping),
            seed,
        ));
    }
    assert!(begun > 500, "{begun}");
}

#[test]
fn any_start_and_any_cost_give_an_error_or_a_finite_report() {
    survives(flat(3), &quartic(3));
    survives(
        Euclidean::<f32>::new(3, 1).unwrap(),
        &brockett(ladder(3), 0.0),
    );
    survives(Sphere::<f32>::new(4).unwrap(), &brockett(ladder(4), 0.0));
    survives(
        Stiefel::<f64>::new(4, 2).unwrap(),
        &brockett(ladder(4), 1.0),
    );
    survives(
        PositiveDefinite::<f64>::new(2).unwrap(),
        &likelihood(ladder(2)),
    );
}

#[test]
fn any_hessian_and_any_preconditioner_give_a_finite_report_and_a_finding() {
    let cost = quartic(3);
    for seed in 0..700 {
        let d = Dice::new(seed);
        let wild = |_: &M, v: &M, out: &mut M| {
            *out = Matrix::from_fn(3, 1, |i, _| d.or_wild(1.0) * v[(i, 0)])
        };
        let mut objective = preconditioned(from_fn(&cost).with_hessian(wild), wild);
        let (start, stopping) = (
            column(&[1.0, -2.0, 0.5]),
            Stopping::new().max_iterations(ITERATIONS),
        );
        assert!(is_sane(
            ALL[seed as usize % 7].minimize(&flat(3), &mut objective, &start, stopping),
            seed
        ));
        let check = check_hessian(&flat(3), objective, start, &mut Seeded::new(seed));
        assert!(!check.unwrap().is_correct());
    }
}

#[test]
#[should_panic = "the gradient has the wrong shape"]
fn a_gradient_of_another_shape_is_a_slip_that_panics() {
    let cost = |_: &M, gradient: &mut M| {
        *gradient = column(&[1.0; 2]);
        1.0
    };
    let _ = ALL[0].try_solve(
        &Sphere::new(3).unwrap(),
        &cost,
        &column(&[1.0, 0.0, 0.0]),
        Stopping::new(),
    );
}
