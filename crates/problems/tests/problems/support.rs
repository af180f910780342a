//! Instances, data files and checks that the tests share.

use std::fmt::Debug;
use std::path::PathBuf;

use tangentia_geometry::{
    Distance, Manifold, PositiveDefinite, Random, RandomSource, SecondOrder, Seeded, Transport,
    gaussian_matrix,
};
use tangentia_linalg::{Complex, Matrix, Qr, Real, Scalar};
use tangentia_solvers::{Objective, check_gradient, check_hessian};

pub type C64 = Complex<f64>;

/// R + Rᴴ for a Gaussian R.
pub fn hermitian<T: Scalar>(n: usize, random: &mut Seeded) -> Matrix<T> {
    let r = gaussian_matrix::<T>(n, n, random);
    &r + r.adjoint()
}

pub fn unitary<T: Scalar>(n: usize, random: &mut Seeded) -> Matrix<T> {
    Qr::new(&gaussian_matrix::<T>(n, n, random)).unwrap().q()
}

/// Q diag(`values`) Qᴴ.
pub fn with_spectrum<T: Scalar>(q: &Matrix<T>, values: impl IntoIterator<Item = f64>) -> Matrix<T> {
    let values: Vec<_> = values.into_iter().map(T::from_f64).collect();
    q * Matrix::from_diagonal(&values) * q.adjoint()
}

/// Matrices with random eigenvectors, and eigenvalues log-uniform between 1/`condition` and 1.
pub fn covariances<T: Scalar>(count: usize, n: usize, condition: f64, seed: u64) -> Vec<Matrix<T>> {
    let mut random = Seeded::new(seed);
    let mut draw = || {
        let q = unitary(n, &mut random);
        with_spectrum(&q, (0..n).map(|_| condition.powf(-random.uniform())))
    };
    (0..count).map(|_| draw()).collect()
}

pub fn convert<S: Scalar, T: Scalar>(a: &Matrix<S>) -> Matrix<T> {
    let part = |x: S::Real| T::Real::from_f64(x.to_f64());
    Matrix::from_fn(a.rows(), a.columns(), |i, j| {
        T::from_parts(part(a[(i, j)].re()), part(a[(i, j)].im()))
    })
}

/// The affine-invariant distance.
pub fn distance<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>) -> f64 {
    let cone = PositiveDefinite::<T>::new(a.rows()).unwrap();
    let [a, b] = [a, b].map(|x| cone.locate(x.clone()).unwrap());
    cone.distance(&a, &b).unwrap().to_f64()
}

/// ‖XᴴX − I‖.
pub fn skewness<T: Scalar>(x: &Matrix<T>) -> f64 {
    (x.adjoint() * x - Matrix::identity(x.columns(), x.columns()))
        .norm()
        .to_f64()
}

/// Checks the gradient and the Hessian at a random point, and that no evaluation there allocates.
#[track_caller]
pub fn assert_derivatives<G, O>(geometry: &G, mut objective: O)
where
    G: Transport + SecondOrder + Random,
    O: Objective<G, Error: Debug>,
{
    let random = &mut Seeded::new(11);
    let point = geometry.random_point(random);
    let check = check_gradient(geometry, &mut objective, point.clone(), random).unwrap();
    assert!(check.is_correct(), "{check}");
    let check = check_hessian(geometry, &mut objective, point.clone(), random).unwrap();
    assert!(check.is_correct(), "{check}");
    assert_no_allocation(geometry, objective, point);
}

#[track_caller]
pub fn assert_no_allocation<G: Manifold, O: Objective<G, Error: Debug>>(
    geometry: &G,
    mut objective: O,
    point: G::Point,
) {
    let x = geometry.locate(point).unwrap();
    let mut state = objective.state(geometry, &x);
    let (mut gradient, mut product) = (geometry.zero_tangent(), geometry.zero_tangent());
    let mut evaluate = || {
        objective.prepare(geometry, &x, &mut state).unwrap();
        objective.cost(geometry, &x, &mut state).unwrap();
        objective
            .gradient(geometry, &x, &mut state, &mut gradient)
            .unwrap();
        objective
            .hessian(geometry, &x, &mut state, &gradient, &mut product)
            .unwrap();
        objective
            .precondition(geometry, &x, &mut state, &gradient, &mut product)
            .unwrap();
    };
    // A gradient in sparse form gets its storage at the first evaluation.
    if std::any::type_name::<G>().contains("FixedRank") {
        evaluate();
    }
    assert_eq!(allocation_counter::measure(evaluate).count_total, 0);
}

/// A file of the data that may not be distributed, from the folder that `TANGENTIA_DATA` names.
pub fn outside_file(name: &str) -> Option<Vec<u8>> {
    let Some(folder) = std::env::var_os("TANGENTIA_DATA") else {
        eprintln!("skipped: set TANGENTIA_DATA to a folder that holds {name}");
        return None;
    };
    Some(std::fs::read(PathBuf::from(folder).join(name)).unwrap())
}

/// The 32×32 matrices of a version 1 `.npy` file of little-endian `f64`.
pub fn eeg_file(name: &str) -> Option<Vec<Matrix<f64>>> {
    let bytes = outside_file(name)?;
    let header = 10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]]));
    let numbers: Vec<_> = bytes[header..]
        .as_chunks()
        .0
        .iter()
        .map(|b| f64::from_le_bytes(*b))
        .collect();
    Some(
        numbers
            .chunks(32 * 32)
            .map(|a| Matrix::from_column_major(32, 32, a.to_vec()))
            .collect(),
    )
}
