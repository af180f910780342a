//! Robust principal components: the plane that most samples lie in, whatever the others do.
//!
//! Ordinary PCA minimises the sum of the squared distances to a subspace, so outliers pull it
//! about. This minimises the sum of the distances, smoothed to √(d² + δ²), on the Grassmann manifold.

use tangentia::prelude::*;

const SMOOTHING: f64 = 1e-4;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut source = Seeded::new(1);
    let grassmann = Grassmann::new(10, 2)?;
    let truth = grassmann.random_point(&mut source);

    // Every fourth sample is an outlier.
    let samples: Vec<Matrix<f64>> = (0..200)
        .map(|i| match i % 4 {
            0 => gaussian_matrix(10, 1, &mut source),
            _ => &truth * gaussian_matrix(2, 1, &mut source),
        })
        .collect();

    let distances = from_fn(|basis: &Matrix<f64>, gradient: &mut Matrix<f64>| {
        gradient.fill(0.0);
        let mut cost = 0.0;
        for sample in &samples {
            let scores = basis.transpose() * sample;
            let residual = sample - basis * &scores;
            let distance = Real::hypot(residual.norm(), SMOOTHING);
            gradient.add_product(-1.0 / distance, &residual, scores.transpose());
            cost += distance;
        }
        cost
    });

    let start = grassmann.random_point(&mut source);
    let solution = Lbfgs::new().minimize(&grassmann, distances, start)?;
    println!("{solution}");

    let error = grassmann.point_distance(&solution.point, &truth)?;
    println!("{error:.1e} radians from the true plane");
    assert!(solution.is_converged() && error < SMOOTHING);
    Ok(())
}
