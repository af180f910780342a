//! Random instances of nine problems.

use tangentia::geometry::{FixedRank, LowRank, Stiefel};
use tangentia::linalg::{Qr, Sparse, Svd};
use tangentia::prelude::*;
use tangentia::problems::{
    CompletionCost, CutCost, DiagonalCost, KarcherCost, OffDiagonalCost, PackingCost, TraceCost,
};
use tangentia::solvers::WithHessian;

use crate::Setting;

type M = Matrix<f64>;
type Count = (usize, bool);
type Instance = fn(&Setting, &mut Seeded) -> Count;

pub const ALL: [(&str, Instance); 9] = [
    ("Rayleigh", rayleigh),
    ("Diagonal", diagonal),
    ("Brockett", brockett),
    ("Oblique", off_diagonal),
    ("Mean", mean),
    ("Cut", cut),
    ("Packing", packing),
    ("Completion", completion),
    ("Rosenbrock", rosenbrock),
];

fn symmetric(n: usize, source: &mut Seeded) -> M {
    let mut a = gaussian_matrix(n, n, source);
    a.make_hermitian();
    a
}

fn on_oblique(
    setting: &Setting,
    (n, p): (usize, usize),
    cost: impl Objective<Oblique<f64>, Error: std::fmt::Debug>,
    source: &mut Seeded,
) -> Count {
    let oblique = Oblique::new(n, p).unwrap();
    setting.count(&oblique, cost, oblique.random_point(source))
}

fn on_stiefel(
    setting: &Setting,
    (n, p): (usize, usize),
    cost: impl Objective<Intrinsic<Stiefel<f64>>, Error: std::fmt::Debug>,
    source: &mut Seeded,
) -> Count {
    let stiefel = Intrinsic::new(Stiefel::new(n, p).unwrap());
    setting.count(&stiefel, cost, stiefel.random_point(source))
}

/// On the sphere in ℝ¹⁰⁰, which is the oblique manifold of one column.
fn rayleigh(setting: &Setting, source: &mut Seeded) -> Count {
    let cost = TraceCost::rayleigh(symmetric(100, source)).unwrap();
    on_oblique(setting, (100, 1), WithHessian(cost), source)
}

/// The instances of Huang, Absil and Gallivan (2016), but for a factor.
fn diagonal(setting: &Setting, source: &mut Seeded) -> Count {
    let matrices: Vec<M> = (0..128).map(|_| symmetric(12, source)).collect();
    let cost = DiagonalCost::new(&matrices, 8).unwrap();
    on_stiefel(setting, (12, 8), WithHessian(cost), source)
}

fn brockett(setting: &Setting, source: &mut Seeded) -> Count {
    let cost = TraceCost::brockett(symmetric(50, source), &[1.0, 2.0, 3.0, 4.0, 5.0]).unwrap();
    on_stiefel(setting, (50, 5), WithHessian(cost), source)
}

/// Problem 5.2 of Sakai and Iiduka (2023).
fn off_diagonal(setting: &Setting, source: &mut Seeded) -> Count {
    let matrices: Vec<M> = (0..5).map(|_| symmetric(10, source)).collect();
    let cost = OffDiagonalCost::new(&matrices, 5).unwrap();
    on_oblique(setting, (10, 5), WithHessian(cost), source)
}

/// Ten 10×10 matrices with conditions of up to 10⁵, from their arithmetic mean.
fn mean(setting: &Setting, source: &mut Seeded) -> Count {
    let member = |_| {
        let q = Qr::new(&gaussian_matrix::<f64>(10, 10, source))
            .unwrap()
            .q();
        let values = [(); 10].map(|()| 1e5_f64.powf(source.uniform()));
        &(&q * &M::from_diagonal(&values)) * q.transpose()
    };
    let cost = KarcherCost::new(&Vec::from_iter((0..10).map(member)), None).unwrap();
    let start = cost.arithmetic_mean();
    setting.count(&PositiveDefinite::<f64>::new(10).unwrap(), cost, start)
}

/// The relaxation at rank 6, on a graph of 40 vertices.
fn cut(setting: &Setting, source: &mut Seeded) -> Count {
    let pairs = (0..40).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges = pairs.filter(|_| source.uniform() < 0.15);
    let entries = edges.flat_map(|(i, j)| [(i, j, 1.0), (j, i, 1.0)]);
    let cost = CutCost::new(&Sparse::from_triplets(40, 40, entries).unwrap()).unwrap();
    on_oblique(setting, (6, 40), WithHessian(cost), source)
}

/// Twelve points on the sphere in ℝ³.
fn packing(setting: &Setting, source: &mut Seeded) -> Count {
    on_oblique(
        setting,
        (3, 12),
        WithHessian(PackingCost::new(0.015).unwrap()),
        source,
    )
}

/// A 20×25 matrix of rank 2 from half its entries, from the truncated SVD of those.
fn completion(setting: &Setting, source: &mut Seeded) -> Count {
    let a = &gaussian_matrix::<f64>(20, 2, source) * &gaussian_matrix::<f64>(2, 25, source);
    let entries = (0..500).map(|k| (k % 20, k / 20, a[(k % 20, k / 20)]));
    let seen = Sparse::from_triplets(20, 25, entries.filter(|_| source.uniform() < 0.5)).unwrap();
    let svd = Svd::new(&seen.to_matrix()).unwrap();
    let leading = |factor: &M| factor.block(0, 0, factor.rows(), 2).to_matrix();
    let start = LowRank::new(
        leading(svd.u()),
        svd.values()[..2].to_vec(),
        leading(svd.v()),
    );
    let cost = WithHessian(CompletionCost::new(seen, 2).unwrap());
    setting.count(
        &FixedRank::<f64>::new(20, 25, 2).unwrap(),
        cost,
        start.unwrap(),
    )
}

/// Σ (1 − xᵢ)² + 100 (xᵢ₊₁ − xᵢ²)² in ℝ¹⁰.
fn rosenbrock(setting: &Setting, source: &mut Seeded) -> Count {
    let cost = from_fn(|x: &M, gradient: &mut M| {
        let (x, g) = (x.as_slice(), gradient.as_mut_slice());
        g.fill(0.0);
        let term = |i: usize| {
            let (a, b) = (1.0 - x[i], x[i + 1] - x[i] * x[i]);
            g[i] -= 2.0 * a + 400.0 * x[i] * b;
            g[i + 1] += 200.0 * b;
            a * a + 100.0 * b * b
        };
        (0..9).map(term).sum::<f64>()
    })
    .with_hessian(|x, v, product| {
        let (x, v, p) = (x.as_slice(), v.as_slice(), product.as_mut_slice());
        p.fill(0.0);
        for i in 0..9 {
            let (b, db) = (x[i + 1] - x[i] * x[i], v[i + 1] - 2.0 * x[i] * v[i]);
            p[i] += 2.0 * v[i] - 400.0 * (v[i] * b + x[i] * db);
            p[i + 1] += 200.0 * db;
        }
    });
    let space = Euclidean::<f64>::new(10, 1).unwrap();
    setting.count(&space, cost, space.random_point(source))
}
