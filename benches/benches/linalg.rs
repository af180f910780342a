//! The time of each linear algebra routine: `cargo bench -p tangentia-benches --bench linalg`.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use tangentia_benches::linalg::JOBS;

fn routines(criterion: &mut Criterion) {
    for &(name, job) in JOBS {
        let mut group = criterion.benchmark_group(name);
        for n in [3, 10, 32, 100, 300] {
            group.bench_function(BenchmarkId::from_parameter(n), |bencher| {
                bencher.iter(job(n))
            });
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = routines
}
criterion_main!(benches);
