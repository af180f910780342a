//! nalgebra's side. Its decompositions consume their input, and its SVD is spared the sorting.

use nalgebra::DMatrix;

use crate::dense::Dense;
use crate::job::{Contender, Job, Routine, contend};

fn export(a: &DMatrix<f64>) -> Dense {
    Dense::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)])
}

pub fn contender(job: &Job) -> Box<dyn Contender> {
    let [a, b] =
        [&job.a, &job.b].map(|x| DMatrix::from_column_slice(x.rows, x.columns, &x.entries));
    let (m, n) = a.shape();
    match job.routine {
        Routine::Product => contend(
            DMatrix::zeros(m, n),
            move |c| a.mul_to(&b, c),
            |c| vec![export(c)],
        ),
        Routine::AdjointProduct => contend(
            DMatrix::zeros(n, n),
            move |c| a.tr_mul_to(&b, c),
            |c| vec![export(c)],
        ),
        Routine::Qr => contend(
            a.clone().qr(),
            move |qr| *qr = a.clone().qr(),
            |qr| vec![export(&qr.r())],
        ),
        Routine::Cholesky => contend(
            a.clone().cholesky(),
            move |cholesky| {
                let mut storage = cholesky.take().unwrap().unpack_dirty();
                storage.copy_from(&a);
                *cholesky = storage.cholesky();
            },
            |cholesky| vec![export(cholesky.as_ref().unwrap().l_dirty())],
        ),
        Routine::Eigen => contend(
            a.clone().symmetric_eigen(),
            move |eigen| *eigen = a.clone().symmetric_eigen(),
            move |eigen| {
                vec![
                    export(&eigen.eigenvectors),
                    Dense::diagonal(n, |i| eigen.eigenvalues[i]),
                ]
            },
        ),
        Routine::Svd => contend(
            a.clone().svd_unordered(true, true),
            move |svd| *svd = a.clone().svd_unordered(true, true),
            move |svd| {
                let [u, v_transpose] = [&svd.u, &svd.v_t].map(|x| export(x.as_ref().unwrap()));
                vec![
                    u,
                    Dense::diagonal(n, |i| svd.singular_values[i]),
                    v_transpose.transpose(),
                ]
            },
        ),
    }
}
