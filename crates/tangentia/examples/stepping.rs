//! Two ways to follow a run: an observer, and a loop of your own.
//!
//! The cost is tr(XᵀAX) on Stiefel's manifold, whose minimum is the sum of A's least eigenvalues.

use tangentia::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let a = Matrix::from_diagonal(&[5.0, 1.0, 8.0, 2.0, 7.0, 4.0]);
    let mut trace = from_fn(|x: &Matrix<f64>, gradient: &mut Matrix<f64>| {
        *gradient = 2.0 * (&a * x);
        x.dot(gradient) / 2.0
    });
    let stiefel = Stiefel::new(6, 2)?;
    let start = stiefel.random_point(&mut Seeded::new(1));

    // The observer sees every iterate, and may end the run.
    let rough = Lbfgs::new().minimize_observed(&stiefel, &mut trace, start, |_point, record| {
        println!("observed {:2}: cost {:.6}", record.iteration, record.cost);
        if record.gradient_norm < 0.1 {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;
    assert_eq!(rough.status, Status::Stopped);

    // Go on from there, one iteration to a turn, as a control loop would.
    let mut run = Lbfgs::new().start(&stiefel, trace, rough.point)?;
    while let Some(record) = run.step() {
        println!("stepped  {:2}: cost {:.12}", record.iteration, record.cost);
    }
    let solution = run.finish();
    println!("{solution}");
    assert!(solution.is_converged() && (solution.cost - (1.0 + 2.0)).abs() < 1e-12);
    Ok(())
}
