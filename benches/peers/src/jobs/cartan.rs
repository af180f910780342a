//! cartan-optim's side of the jobs that it can express: the Rayleigh quotient and the means.

mod protocol;

use std::cell::RefCell;

use cartan_manifolds::{Spd, Sphere};
use cartan_optim::{FrechetConfig, RCGConfig, RTRConfig, frechet_mean, minimize_rcg, minimize_rtr};
use nalgebra::{DMatrixView, SMatrix, SVector};

use protocol::{Outcome, Request};

/// Its matrices live on the stack.
const STACK_BYTES: usize = 1 << 28;

fn main() -> Outcome<()> {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    let worker = thread.spawn(|| run().map_err(|error| error.to_string()))?;
    Ok(worker.join().map_err(|_| "cartan-optim panicked")??)
}

fn run() -> Outcome<()> {
    let request = Request::read()?;
    let solve = match (request.kind.as_str(), request.rows) {
        ("rayleigh", 100) => rayleigh::<100>,
        ("rayleigh", 1000) => rayleigh::<1000>,
        ("mean", 10) => mean::<10>,
        ("mean", 32) => mean::<32>,
        ("mean", 100) => mean::<100>,
        _ => return Err("this job or size is not compiled in".into()),
    };
    request.answer(|| Ok(solve(&request)))
}

fn rayleigh<const N: usize>(request: &Request) -> (Vec<f64>, usize) {
    type Vector<const N: usize> = SVector<f64, N>;
    let a = DMatrixView::from_slice(&request.data, N, N);
    let times = |x: &Vector<N>| {
        let mut product = Vector::<N>::zeros();
        product.gemv(1.0, &a, x, 0.0);
        product
    };
    // The latest point and its product, which the cost and the derivatives share.
    let kept = RefCell::new((Vector::<N>::zeros(), Vector::<N>::zeros()));
    let image = |x: &Vector<N>| {
        if kept.borrow().0 != *x {
            kept.replace((*x, times(x)));
        }
        kept.borrow().1
    };
    let cost = |x: &Vector<N>| x.dot(&image(x));
    let gradient = |x: &Vector<N>| 2.0 * (image(x) - cost(x) * x);
    // With the curvature term, which its conversion cannot get from a Riemannian gradient.
    let hessian = |x: &Vector<N>, v: &Vector<N>| 2.0 * (times(v) - cost(x) * v);

    let start = Vector::<N>::from_column_slice(&request.start);
    let (grad_tol, max_iters) = (request.tolerance, 5000);
    let result = if request.solver == "trust-region" {
        let config = RTRConfig {
            grad_tol,
            max_iters,
            max_cg_iters: N,
            ..Default::default()
        };
        minimize_rtr(&Sphere::<N>, cost, gradient, hessian, start, &config)
    } else {
        // Its search halves from a fixed step, so that should be near the inverse of the curvature.
        let init_step = 1.0 / (2.0 * N as f64).sqrt();
        let config = RCGConfig {
            grad_tol,
            max_iters,
            init_step,
            ..Default::default()
        };
        minimize_rcg(&Sphere::<N>, cost, gradient, start, &config)
    };
    (result.point.as_slice().to_vec(), result.iterations)
}

fn mean<const N: usize>(request: &Request) -> (Vec<f64>, usize) {
    let matrix = SMatrix::<f64, N, N>::from_column_slice;
    let matrices: Vec<_> = request.data.chunks_exact(N * N).map(matrix).collect();
    let config = FrechetConfig {
        tol: request.tolerance,
        ..Default::default()
    };
    let result = frechet_mean(&Spd::<N>, &matrices, Some(matrix(&request.start)), &config);
    (result.point.as_slice().to_vec(), result.iterations)
}
