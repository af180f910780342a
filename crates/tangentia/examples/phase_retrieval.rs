//! Phase retrieval: a complex unit vector z from the intensities b = |Az|² alone.
//!
//! The cost on the complex sphere is ¼ Σ (|yₖ|² − bₖ)², with y = Az. Its gradient, by the real and
//! imaginary parts of z, is Aᴴw with wₖ = (|yₖ|² − bₖ) yₖ.

use tangentia::prelude::*;

type C = Complex<f64>;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (length, count) = (16, 160);
    let mut source = Seeded::new(1);
    let sphere = Sphere::<C>::new(length)?;
    let truth = sphere.random_point(&mut source);
    let a = gaussian_matrix(count, length, &mut source);
    let intensities: Vec<f64> = (&a * &truth).as_slice().iter().map(C::norm_sqr).collect();

    let mut misfit = from_fn(|z: &Matrix<C>, gradient: &mut Matrix<C>| {
        let mut y = &a * z;
        let mut cost = 0.0;
        for (entry, intensity) in y.as_mut_slice().iter_mut().zip(&intensities) {
            let residual = entry.norm_sqr() - intensity;
            *entry *= residual;
            cost += residual * residual / 4.0;
        }
        gradient.set_product(a.adjoint(), &y);
        cost
    });

    // A missing conjugate or factor of two would show here.
    let start = sphere.random_point(&mut source);
    let check = check_gradient(&sphere, &mut misfit, start.clone(), &mut source)?;
    assert!(check.is_correct(), "{check}");

    let solution = TrustRegion::new().minimize(&sphere, misfit, start)?;
    println!("{solution}");

    // Intensities cannot tell z from a multiple of it by a phase.
    let overlap = (solution.point.adjoint() * &truth).norm();
    println!("overlap with the true signal: {overlap:.12}");
    assert!(solution.is_converged() && (1.0 - overlap).abs() < 1e-12);
    Ok(())
}
