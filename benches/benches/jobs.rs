//! The time of the two main jobs: `cargo bench -p tangentia-benches --bench jobs`.

use criterion::{Criterion, criterion_group, criterion_main};
use tangentia::prelude::*;
use tangentia::problems::{Options, joint_diagonalize_with};

fn means(criterion: &mut Criterion) {
    let mut source = Seeded::new(0);
    for (count, n) in [(100, 10), (119, 32), (10, 100)] {
        let covariance = |_| {
            let samples = gaussian_matrix::<f64>(2 * n, n, &mut source);
            samples.adjoint() * &samples
        };
        let matrices: Vec<_> = (0..count).map(covariance).collect();
        criterion.bench_function(&format!("mean/{count}x{n}"), |bencher| {
            bencher.iter(|| {
                let mean = karcher_mean(&matrices).expect("the matrices are positive definite");
                assert!(mean.report.is_converged());
            })
        });
    }
}

/// The instances of Huang, Absil and Gallivan (2016), section 5.2.
fn joint_diagonalizations(criterion: &mut Criterion) {
    let mut source = Seeded::new(0);
    for count in [128, 512] {
        let symmetric = |_| {
            let r = gaussian_matrix::<f64>(12, 12, &mut source);
            &r + r.transpose()
        };
        let matrices: Vec<_> = (0..count).map(symmetric).collect();
        criterion.bench_function(&format!("jointdiag/{count}"), |bencher| {
            bencher.iter(|| {
                let found = joint_diagonalize_with(&matrices, 8, Options::new().tolerance(1e-6));
                assert!(
                    found
                        .expect("the matrices are symmetric")
                        .report
                        .is_converged()
                );
            })
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = means, joint_diagonalizations
}
criterion_main!(benches);
