//! Small costs whose minima are known by construction.

use tangentia_geometry::{Seeded, gaussian_matrix};
use tangentia_linalg::{Cholesky, HermitianEigen, Matrix, Qr, Real, Scalar};

use crate::support::{M, planar};

/// The seed is inverted, so that a start drawn from the same number is not an eigenvector.
pub fn unitary<T: Scalar>(n: usize, seed: u64) -> Matrix<T> {
    Qr::new(&gaussian_matrix::<T>(n, n, &mut Seeded::new(!seed)))
        .unwrap()
        .q()
}

/// A Hermitian matrix with these eigenvalues. Its eigenvectors depend on the seed alone.
pub fn with_spectrum<T: Scalar>(values: impl IntoIterator<Item = f64>, seed: u64) -> Matrix<T> {
    let values: Vec<T> = values.into_iter().map(T::from_f64).collect();
    let q = unitary::<T>(values.len(), seed);
    let mut a = &(&q * &Matrix::from_diagonal(&values)) * q.adjoint();
    a.make_hermitian();
    a
}

/// A Hermitian matrix with the eigenvalues 1, 2, …, n.
pub fn ladder<T: Scalar>(n: usize) -> Matrix<T> {
    with_spectrum((1..=n).map(|i| i as f64), 1)
}

/// n numbers from 1 to `condition`, in geometric progression.
pub fn graded(n: usize, condition: f64) -> impl Iterator<Item = f64> {
    (0..n).map(move |i| condition.powf(i as f64 / (n - 1) as f64))
}

/// (B + Bᵀ)/2 for a standard normal B.
pub fn symmetric(n: usize, source: &mut Seeded) -> M {
    let mut a = gaussian_matrix(n, n, source);
    a.make_hermitian();
    a
}

/// ½ Σ (1 + j · `step`) xⱼᴴAxⱼ over the columns: a Rayleigh quotient, or Brockett's cost.
pub fn brockett<T: Scalar>(
    a: Matrix<T>,
    step: f64,
) -> impl Fn(&Matrix<T>, &mut Matrix<T>) -> T::Real {
    move |x, gradient| {
        gradient.set_product(&a, x);
        for j in 0..x.columns() {
            let weight = T::from_f64(1.0 + step * j as f64);
            gradient.column_mut(j).iter_mut().for_each(|g| *g *= weight);
        }
        x.dot(&*gradient) * T::Real::from_f64(0.5)
    }
}

/// ½ xᴴAx − Σ Re xᵢ, for a column x.
pub fn quadratic<T: Scalar>(a: Matrix<T>) -> impl Fn(&Matrix<T>, &mut Matrix<T>) -> T::Real {
    let form = brockett(a, 0.0);
    move |x, gradient| {
        let value = form(x, gradient);
        gradient
            .as_mut_slice()
            .iter_mut()
            .for_each(|g| *g -= T::ONE);
        value - x.as_slice().iter().map(|x| x.re()).sum()
    }
}

/// tr(AX) − ln det X, whose minimiser is A⁻¹.
pub fn likelihood<T: Scalar>(a: Matrix<T>) -> impl Fn(&Matrix<T>, &mut Matrix<T>) -> T::Real {
    move |x, gradient| {
        let Ok(factors) = Cholesky::new(x) else {
            return T::Real::NAN;
        };
        let Ok(inverse) = factors.inverse() else {
            return T::Real::NAN;
        };
        *gradient = &a - &inverse;
        a.dot(x) - factors.log_determinant()
    }
}

/// −Σ ‖diag(XᵀCX)‖² on the instances of Huang, Absil and Gallivan (2016), section 5.2.
pub fn joint_diagonalization(
    n: usize,
    count: usize,
    source: &mut Seeded,
) -> impl Fn(&M, &mut M) -> f64 + use<> {
    let matrices: Vec<M> = (0..count).map(|_| 2.0 * symmetric(n, source)).collect();
    let stack = Matrix::from_fn(n * count, n, |i, j| matrices[i / n][(i % n, j)]);
    move |x, gradient| {
        let (products, mut value) = (&stack * x, 0.0);
        gradient.fill(0.0);
        for j in 0..x.columns() {
            for cx in products.column(j).chunks(n) {
                let entry = tangentia_linalg::vector::dot(cx, x.column(j));
                tangentia_linalg::vector::add_scaled(gradient.column_mut(j), -4.0 * entry, cx);
                value -= entry * entry;
            }
        }
        value
    }
}

/// ½ Σ δ²(X, A), whose Euclidean gradient is Σ X^−½ log(X^½ A⁻¹ X^½) X^−½.
pub fn karcher(matrices: Vec<M>) -> impl Fn(&M, &mut M) -> f64 {
    move |x, gradient| {
        let root = HermitianEigen::new(x).unwrap().inverse_sqrt().unwrap();
        gradient.fill(0.0);
        let term = |a: &M| {
            let log = HermitianEigen::new(&(&(&root * a) * &root))
                .unwrap()
                .log()
                .unwrap();
            gradient.add_product(-1.0, &(&root * &log), &root);
            log.dot(&log) / 2.0
        };
        matrices.iter().map(term).sum()
    }
}

/// Rosenbrock's valley, whose minimiser is (1, 1).
pub fn rosenbrock() -> impl Fn(&M, &mut M) -> f64 {
    planar(|x, y| {
        let (a, b) = (1.0 - x, y - x * x);
        (a * a + 100.0 * b * b, [-2.0 * a - 400.0 * x * b, 200.0 * b])
    })
}

/// ½ xᵀAx + ¼ Σ xᵢ⁴ with A = [`ladder`]: strongly convex but not quadratic, and least at 0.
pub fn quartic(n: usize) -> impl Fn(&M, &mut M) -> f64 {
    let form = brockett(ladder(n), 0.0);
    move |x, gradient| {
        let mut value = form(x, gradient);
        for (g, x) in gradient.as_mut_slice().iter_mut().zip(x.as_slice()) {
            *g += x.powi(3);
            value += x.powi(4) / 4.0;
        }
        value
    }
}

/// `factor` times a cost.
pub fn scaled<T: Scalar>(
    cost: impl Fn(&Matrix<T>, &mut Matrix<T>) -> T::Real,
    factor: T::Real,
) -> impl Fn(&Matrix<T>, &mut Matrix<T>) -> T::Real {
    move |x, gradient| {
        let value = cost(x, gradient);
        gradient.scale(factor);
        factor * value
    }
}
