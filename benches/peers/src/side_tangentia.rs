//! Our side, through the reusable forms.

use tangentia_linalg::{Cholesky, HermitianEigen, Matrix, MatrixRef, Qr, Svd};

use crate::dense::Dense;
use crate::job::{Contender, Job, Routine, contend};

fn export<'a>(a: impl Into<MatrixRef<'a, f64>>) -> Dense {
    let a = a.into();
    Dense::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)])
}

pub fn contender(job: &Job) -> Box<dyn Contender> {
    let [a, b] = [&job.a, &job.b].map(|x| Matrix::from_fn(x.rows, x.columns, |i, j| x.get(i, j)));
    let (m, n) = a.shape();
    match job.routine {
        Routine::Product => contend(
            Matrix::zeros(m, n),
            move |c| c.set_product(&a, &b),
            |c| vec![export(c)],
        ),
        Routine::AdjointProduct => contend(
            Matrix::zeros(n, n),
            move |c| c.set_product(a.adjoint(), &b),
            |c| vec![export(c)],
        ),
        Routine::Qr => contend(
            Qr::with_shape(m, n),
            move |qr| qr.compute(&a).unwrap(),
            |qr| vec![export(qr.r())],
        ),
        Routine::Cholesky => contend(
            Cholesky::with_size(n),
            move |cholesky| cholesky.compute(&a).unwrap(),
            |cholesky| vec![export(cholesky.factor())],
        ),
        Routine::Eigen => contend(
            HermitianEigen::with_size(n),
            move |eigen| eigen.compute(&a).unwrap(),
            move |eigen| {
                vec![
                    export(eigen.vectors()),
                    Dense::diagonal(n, |i| eigen.values()[i]),
                ]
            },
        ),
        Routine::Svd => contend(
            Svd::with_shape(m, n),
            move |svd| svd.compute(&a).unwrap(),
            move |svd| {
                vec![
                    export(svd.u()),
                    Dense::diagonal(n, |i| svd.values()[i]),
                    export(svd.v()),
                ]
            },
        ),
    }
}
