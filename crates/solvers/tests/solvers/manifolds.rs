//! Every solver finds a known minimum on every manifold.

use std::f64::consts::PI;

use tangentia_geometry::*;
use tangentia_linalg::{Complex, Matrix, Real, Scalar};
use tangentia_solvers::{ConjugateGradient, MemorylessBroyden, Solution, SteepestDescent};

use crate::costs::{brockett, ladder, likelihood, quadratic, unitary};
use crate::support::{ALL, Capable, Cost, Failures, M, solve, tolerance};

/// Whether a run has converged to a member whose cost is `minimum` to rounding.
fn is_right<G: EuclideanGradient>(
    geometry: &G,
    cost: Cost<'_, G>,
    solution: &Solution<G::Point>,
    minimum: f64,
) -> bool {
    let rounding = 64.0 * G::Real::EPSILON.to_f64();
    let value = cost(&solution.point, &mut geometry.zero_gradient()).to_f64();
    solution.is_converged()
        && geometry.defect(&solution.point).unwrap().to_f64() <= rounding
        && value == solution.cost
        && (value - minimum).abs() <= rounding * minimum.abs()
}

fn all_find<G: Capable + Random>(geometry: G, cost: Cost<'_, G>, minimum: f64) {
    let (mut failures, mut source) = (Failures::default(), Seeded::new(5));
    let default = G::Real::EPSILON.to_f64().sqrt();
    for relative in [default, 0.0] {
        let start = geometry.random_point(&mut source);
        for method in ALL {
            let solution = method.solve(&geometry, cost, &start, tolerance(relative));
            let holds = is_right(&geometry, cost, &solution, minimum);
            failures.check(holds, (method, relative, minimum), &solution);
        }
    }
}

fn euclidean<T: Scalar>() {
    let minimum = -(1.0 + 1.0 / 2.0 + 1.0 / 4.0 + 1.0 / 16.0) / 2.0;
    let a = Matrix::from_diagonal(&[1.0, 2.0, 4.0, 16.0].map(T::from_f64));
    all_find(Euclidean::<T>::new(4, 1).unwrap(), &quadratic(a), minimum);
}

fn sphere<T: Scalar>() {
    all_find(Sphere::<T>::new(8).unwrap(), &brockett(ladder(8), 0.0), 0.5);
}

/// Each column is the least eigenvector.
fn oblique<T: Scalar>() {
    all_find(
        Oblique::<T>::new(5, 3).unwrap(),
        &brockett(ladder(5), 1.0),
        3.0,
    );
}

/// The heaviest column is the least eigenvector: (3·1 + 2·2 + 1·3)/2.
fn stiefel<T: Scalar>() {
    all_find(
        Stiefel::<T>::new(6, 3).unwrap(),
        &brockett(ladder(6), 1.0),
        5.0,
    );
}

fn grassmann<T: Scalar>() {
    all_find(
        Grassmann::<T>::new(6, 3).unwrap(),
        &brockett(ladder(6), 0.0),
        3.0,
    );
}

/// The relaxation of the maximum cut of a pentagon: neighbours are 4π/5 apart on a circle.
fn elliptope<T: Scalar>() {
    let edge = |i: usize, j: usize| T::from_f64(f64::from(matches!(i.abs_diff(j), 1 | 4)));
    let cost = brockett(Matrix::from_fn(5, 5, edge), 0.0);
    let geometry = Elliptope::<T>::new(5, 2 / T::COMPONENTS).unwrap();
    all_find(geometry, &cost, 5.0 * (0.8 * PI).cos());
}

fn rotations<T: Real>() {
    all_find(
        Rotations::<T>::new(4).unwrap(),
        &brockett(ladder(4), 1.0),
        10.0,
    );
}

#[test]
fn unitary_group() {
    all_find(
        Unitary::<Complex<f64>>::new(3).unwrap(),
        &brockett(ladder(3), 1.0),
        5.0,
    );
}

/// n + ln det A.
fn positive_definite<T: Scalar>() {
    let geometry = PositiveDefinite::<T>::new(4).unwrap();
    all_find(geometry, &likelihood(ladder(4)), 4.0 + 24_f64.ln());
}

fn log_euclidean<T: Scalar>() {
    let geometry = LogEuclidean::<T>::new(4).unwrap();
    all_find(geometry, &likelihood(ladder(4)), 4.0 + 24_f64.ln());
}

/// −⟨x, a⟩ in Minkowski's metric is at least √−⟨a, a⟩.
fn hyperbolic<T: Real>() {
    let a = Matrix::from_column_major(4, 1, [5.0, 1.0, -2.0, 2.0].map(T::from_f64).to_vec());
    let cost = |x: &Matrix<T>, gradient: &mut Matrix<T>| {
        gradient.copy_from(&a);
        a.dot(x)
    };
    all_find(Hyperbolic::<T>::new(3).unwrap(), &cost, 4.0);
}

/// Eckart and Young: the nearest matrix of rank 2 leaves the two least singular values.
fn fixed_rank<T: Scalar>() {
    let a = &unitary::<T>(6, 2).block(0, 0, 6, 4).to_matrix() * &ladder::<T>(4);
    let cost = |x: &LowRank<T>, gradient: &mut FixedRankGradient<T>| {
        let residual = gradient.dense_mut();
        *residual = &x.to_matrix() - &a;
        residual.dot(&*residual) * T::Real::from_f64(0.5)
    };
    all_find(FixedRank::<T>::new(6, 4, 2).unwrap(), &cost, 2.5);
}

macro_rules! for_scalars {
    ($($manifold:ident: $($name:ident $scalar:ty),+;)*) => {$(
        mod $manifold {
            $(#[test]
            fn $name() {
                super::$manifold::<$scalar>();
            })+
        }
    )*};
}

type C32 = Complex<f32>;
type C64 = Complex<f64>;

for_scalars! {
    euclidean: double f64, single f32, complex super::C64;
    sphere: double f64, single f32, complex super::C64;
    oblique: double f64, single f32, complex super::C32;
    stiefel: double f64, single f32, complex super::C64;
    grassmann: double f64, single f32, complex super::C32;
    elliptope: double f64, single f32, complex super::C64;
    rotations: double f64, single f32;
    positive_definite: double f64, single f32, complex super::C64;
    log_euclidean: double f64, single f32, complex super::C64;
    hyperbolic: double f64, single f32;
    fixed_rank: double f64, single f32, complex super::C64;
}

#[test]
fn a_product_of_rotations_and_a_linear_space() {
    let turns = Power::new(Rotations::<f64>::new(3).unwrap(), 2).unwrap();
    let (turn, shift) = (
        brockett(ladder(3), 1.0),
        quadratic(Matrix::from_diagonal(&[1.0, 4.0])),
    );
    let cost = |x: &(Vec<M>, M), gradient: &mut (Vec<M>, M)| {
        let turns: f64 =
            x.0.iter()
                .zip(&mut gradient.0)
                .map(|(x, g)| turn(x, g))
                .sum();
        turns + shift(&x.1, &mut gradient.1)
    };
    all_find((turns, Euclidean::new(2, 1).unwrap()), &cost, 10.0 - 0.625);
}

#[test]
fn intrinsic_coordinates_with_and_without_locking() {
    let geometry = Intrinsic::new(Stiefel::<f64>::new(6, 3).unwrap());
    all_find(geometry, &brockett(ladder(6), 1.0), 5.0);
    all_find(Locked::new(geometry), &brockett(ladder(6), 1.0), 5.0);
}

#[test]
fn maps_that_are_not_linear_serve_the_solvers_that_keep_one_step() {
    fn check<G: Transport + EuclideanGradient + Random>(geometry: G, cost: Cost<'_, G>) {
        let (mut failures, start) = (
            Failures::default(),
            geometry.random_point(&mut Seeded::new(3)),
        );
        let solutions = [
            solve(&SteepestDescent::new(), &geometry, cost, &start),
            solve(&ConjugateGradient::new(), &geometry, cost, &start),
            solve(&MemorylessBroyden::new(), &geometry, cost, &start),
        ];
        for (i, solution) in solutions.iter().enumerate() {
            failures.check(is_right(&geometry, cost, solution, 5.0), i, solution);
        }
    }
    let (stiefel, cost) = (Stiefel::<f64>::new(6, 3).unwrap(), brockett(ladder(6), 1.0));
    check(
        Scaled::new(stiefel.with_transport(transport::Differentiated)),
        &cost,
    );
    check(ByInverseRetraction::new(stiefel), &cost);
}
