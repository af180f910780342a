//! Defines a manifold, checks it against the laws, and solves a problem on it.

use tangentia::geometry::{Error, Submanifold, laws};
use tangentia::prelude::*;

/// The surface Σ (xᵢ/aᵢ)² = 1, with the semi-axes aᵢ.
#[derive(Clone, Copy)]
struct Ellipsoid([f64; 3]);

impl Submanifold for Ellipsoid {
    type Scalar = f64;

    fn shape(&self) -> (usize, usize) {
        (3, 1)
    }

    fn degrees_of_freedom(&self) -> usize {
        2
    }

    fn normalize(&self, x: &mut Matrix<f64>) -> Result<(), Error> {
        let on_sphere = Matrix::from_fn(3, 1, |i, _| x[(i, 0)] / self.0[i]);
        x.scale(1.0 / on_sphere.norm());
        Ok(())
    }

    fn remove_normal(&self, x: &Matrix<f64>, vector: &mut Matrix<f64>) {
        let normal = Matrix::from_fn(3, 1, |i, _| x[(i, 0)] / (self.0[i] * self.0[i]));
        vector.add_scaled(-vector.dot(&normal) / normal.dot(&normal), &normal);
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ellipsoid = Ellipsoid([2.0, 3.0, 6.0]);
    let report = laws::check(&laws::subject!(ellipsoid), 100, 1);
    println!("{report}\n");
    assert!(report.passed());

    // The least of x₁ + x₂ + x₃ on the ellipsoid is −‖a‖ = −7.
    let sum = from_fn(|x: &Matrix<f64>, gradient: &mut Matrix<f64>| {
        gradient.fill(1.0);
        gradient.dot(x)
    });
    let start = ellipsoid.random_point(&mut Seeded::new(7));
    let solution = Lbfgs::new().minimize(&ellipsoid, sum, start)?;
    println!("{solution}");
    assert!(solution.is_converged() && (solution.cost + 7.0).abs() < 1e-12);
    Ok(())
}
