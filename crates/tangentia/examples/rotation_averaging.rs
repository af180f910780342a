//! Rotation averaging: N attitudes from noisy measurements of some of their differences.
//!
//! A measurement Mᵢⱼ is about RᵢᵀRⱼ, and the cost on SO(3)ᴺ is ½ Σ ‖RᵢMᵢⱼ − Rⱼ‖².

use tangentia::prelude::*;

const COUNT: usize = 20;
const NOISE: f64 = 0.01;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut source = Seeded::new(1);
    let rotations = Rotations::new(3)?;
    let attitudes = Power::new(rotations, COUNT)?;
    let truth = attitudes.random_point(&mut source);

    // Each attitude is compared with the next five, round a ring.
    let mut measurements = Vec::new();
    for i in 0..COUNT {
        for j in (i + 1..=i + 5).map(|j| j % COUNT) {
            let noise = NOISE * gaussian_matrix::<f64>(3, 3, &mut source);
            let measured = rotations.nearest(&(truth[i].transpose() * &truth[j] + noise))?;
            measurements.push((i, j, measured));
        }
    }

    let misfit = from_fn(|r: &Vec<Matrix<f64>>, gradient: &mut Vec<Matrix<f64>>| {
        gradient.iter_mut().for_each(|part| part.fill(0.0));
        let mut cost = 0.0;
        for (i, j, measured) in &measurements {
            let residual = &r[*i] * measured - &r[*j];
            gradient[*i] += &residual * measured.transpose();
            gradient[*j] -= &residual;
            cost += residual.dot(&residual) / 2.0;
        }
        cost
    });

    // The cost has local minima, so start by chaining the measurements between neighbours.
    let mut start = vec![Matrix::identity(3, 3)];
    for (i, _, measured) in measurements.iter().filter(|(i, j, _)| *j == i + 1) {
        start.push(&start[*i] * measured);
    }
    let solution = Lbfgs::new().minimize(&attitudes, misfit, start)?;
    println!("{solution}");

    // Turning every attitude alike changes no measurement, so compare each with the first.
    let relative = |r: &[Matrix<f64>], i: usize| r[0].transpose() * &r[i];
    let error = (0..COUNT)
        .map(|i| (relative(&solution.point, i) - relative(&truth, i)).norm())
        .fold(0.0, f64::max);
    println!("the worst attitude is off by {error:.1e}");
    assert!(solution.is_converged() && error < 2.0 * NOISE);
    Ok(())
}
