//! Two jobs in `f32` and in `f64`, which the board and the host both run.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::type_name;
use core::error::Error;
use core::fmt::Write;

use tangentia::prelude::*;
use tangentia::problems::KarcherCost;

type Outcome = Result<(), Box<dyn Error>>;

/// Runs the jobs and writes a line for each, with every bit of its answer.
///
/// `allocations` tells how many allocations the program has made.
pub fn run(out: &mut dyn Write, allocations: fn() -> usize) -> Outcome {
    mean::<f32>(out)?;
    mean::<f64>(out)?;
    subspace::<f32>(out, allocations)?;
    subspace::<f64>(out, allocations)
}

/// The Karcher mean of five 4×4 covariances.
fn mean<R: Real>(out: &mut dyn Write) -> Outcome {
    let mut source = Seeded::new(1);
    let covariances: Vec<Matrix<R>> = (0..5)
        .map(|_| {
            let samples = gaussian_matrix::<R>(8, 4, &mut source);
            samples.adjoint() * &samples
        })
        .collect();
    // `karcher_mean` would do this in one call, but can choose any solver, and so links them all.
    let cost = KarcherCost::new(&covariances, None)?;
    let start = cost.arithmetic_mean();
    let solution = TrustRegion::new().minimize(&PositiveDefinite::new(4)?, cost, start)?;
    describe(out, "Karcher mean", &solution)
}

/// The Brockett cost tr(XᵀAXD) on the 8×3 Stiefel manifold, one iteration to a turn of the loop.
fn subspace<R: Real>(out: &mut dyn Write, allocations: fn() -> usize) -> Outcome {
    let mut source = Seeded::new(2);
    let mut a = gaussian_matrix::<R>(8, 8, &mut source);
    a.make_hermitian();
    let weights = Matrix::from_diagonal(&[1, 2, 3].map(R::from_usize));
    let mut product = Matrix::zeros(8, 3);
    let brockett = from_fn(|x: &Matrix<R>, gradient: &mut Matrix<R>| {
        product.set_product(&a, x);
        gradient.set_product(&product, &weights);
        let cost = x.dot(&*gradient);
        gradient.scale(R::from_usize(2));
        cost
    });

    let stiefel = Stiefel::new(8, 3)?;
    let start = stiefel.random_point(&mut source);
    let mut run = Lbfgs::new().start(&stiefel, brockett, start)?;
    let before = allocations();
    while run.step().is_some() {
        // A control loop would do its other work here.
    }
    if allocations() != before {
        return Err("an iteration allocated".into());
    }
    describe(out, "L-BFGS on Stiefel", &run.finish())
}

fn describe<R: Real>(out: &mut dyn Write, job: &str, solution: &Solution<Matrix<R>>) -> Outcome {
    if !solution.is_converged() {
        return Err(solution.status.name().into());
    }
    write!(
        out,
        "{job}, {}: {} iterations; bits",
        type_name::<R>(),
        solution.iterations
    )?;
    let entries = solution.point.as_slice().iter().map(|entry| entry.to_f64());
    for number in entries.chain([solution.cost, solution.gradient_norm]) {
        write!(out, " {:016x}", number.to_bits())?;
    }
    Ok(writeln!(out)?)
}
