//! The least eigenvalue of a matrix, as the minimum of xᵀAx on the unit sphere.

use tangentia::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let a = Matrix::from_rows(&[[2.0, 1.0, 0.0], [1.0, 3.0, 1.0], [0.0, 1.0, 4.0]]);
    let sphere = Sphere::new(3)?;
    let start = sphere.random_point(&mut Seeded::new(7));

    // Writes the Euclidean gradient and returns the cost.
    let rayleigh = from_fn(|x: &Matrix<f64>, gradient: &mut Matrix<f64>| {
        *gradient = 2.0 * (&a * x);
        x.dot(gradient) / 2.0
    });

    let solution = Lbfgs::new().minimize(&sphere, rayleigh, start)?;
    println!("{solution}");
    Ok(())
}
