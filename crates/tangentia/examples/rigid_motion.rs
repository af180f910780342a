//! A product of manifolds: the rotation R and the shift t that carry one cloud of points to another.
//!
//! The cost on SO(3) × ℝ³ is ½‖RA + t1ᵀ − B‖². A tuple of geometries is their product, and its
//! points and gradients are tuples too.

use tangentia::prelude::*;

type Pose = (Matrix<f64>, Matrix<f64>);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut source = Seeded::new(1);
    let poses = (Rotations::new(3)?, Euclidean::new(3, 1)?);
    let truth = poses.random_point(&mut source);

    let cloud = gaussian_matrix(3, 30, &mut source);
    let ones = Matrix::from_fn(1, 30, |_, _| 1.0);
    let moved = |(rotation, shift): &Pose| rotation * &cloud + shift * &ones;
    let target = moved(&truth);

    let misfit = from_fn(|pose: &Pose, (by_rotation, by_shift): &mut Pose| {
        let residual = moved(pose) - &target;
        by_rotation.set_product(&residual, cloud.transpose());
        by_shift.set_product(&residual, ones.transpose());
        residual.dot(&residual) / 2.0
    });

    let start = (Matrix::identity(3, 3), Matrix::zeros(3, 1));
    let solution = Lbfgs::new().minimize(&poses, misfit, start)?;
    let (rotation, shift) = &solution.point;
    println!("{solution}\nrotation:\n{rotation:.4}\nshift:\n{shift:.4}");

    assert!(solution.is_converged());
    assert!((rotation - &truth.0).norm() < 1e-6 && (shift - &truth.1).norm() < 1e-6);
    Ok(())
}
