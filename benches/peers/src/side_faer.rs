//! faer's side, through its low-level routines, with their working space allocated beforehand.

use faer::diag::Diag;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::qr::no_pivoting::factor::{
    qr_in_place, qr_in_place_scratch, recommended_block_size,
};
use faer::linalg::svd::{ComputeSvdVectors, svd, svd_scratch};
use faer::{Accum, Mat, Par};

use crate::dense::Dense;
use crate::job::{Contender, Job, Routine, contend};

fn export(a: &Mat<f64>) -> Dense {
    Dense::from_fn(a.nrows(), a.ncols(), |i, j| a[(i, j)])
}

fn tuned<P: Default>() -> P {
    P::default()
}

pub fn contender(job: &Job) -> Box<dyn Contender> {
    let [a, b] = [&job.a, &job.b].map(|x| Mat::from_fn(x.rows, x.columns, |i, j| x.get(i, j)));
    let (m, n) = (a.nrows(), a.ncols());
    let square = || Mat::<f64>::zeros(n, n);
    match job.routine {
        Routine::Product => contend(
            Mat::zeros(m, n),
            move |c| matmul(c, Accum::Replace, &a, &b, 1.0, Par::Seq),
            |c| vec![export(c)],
        ),
        Routine::AdjointProduct => contend(
            square(),
            move |c| matmul(c, Accum::Replace, a.transpose(), &b, 1.0, Par::Seq),
            |c| vec![export(c)],
        ),
        Routine::Qr => {
            let block = recommended_block_size::<f64>(m, n);
            let space = qr_in_place_scratch::<f64>(m, n, block, Par::Seq, tuned());
            contend(
                (
                    a.clone(),
                    Mat::<f64>::zeros(block, n),
                    MemBuffer::new(space),
                ),
                move |(qr, coefficients, space)| {
                    qr.copy_from(&a);
                    qr_in_place(
                        qr.as_mut(),
                        coefficients.as_mut(),
                        Par::Seq,
                        MemStack::new(space),
                        tuned(),
                    );
                },
                |(qr, ..)| vec![export(qr).upper_triangle()],
            )
        }
        Routine::Cholesky => {
            let space = cholesky_in_place_scratch::<f64>(n, Par::Seq, tuned());
            contend(
                (square(), MemBuffer::new(space)),
                move |(l, space)| {
                    l.copy_from_triangular_lower(&a);
                    cholesky_in_place(l.as_mut(), tuned(), Par::Seq, MemStack::new(space), tuned())
                        .unwrap();
                },
                |(l, _)| vec![export(l)],
            )
        }
        Routine::Eigen => {
            let space =
                self_adjoint_evd_scratch::<f64>(n, ComputeEigenvectors::Yes, Par::Seq, tuned());
            contend(
                (square(), Diag::<f64>::zeros(n), MemBuffer::new(space)),
                move |(u, values, space)| {
                    let (u, space) = (Some(u.as_mut()), MemStack::new(space));
                    self_adjoint_evd(a.as_ref(), values.as_mut(), u, Par::Seq, space, tuned())
                        .unwrap();
                },
                move |(u, values, _)| vec![export(u), Dense::diagonal(n, |i| values[i])],
            )
        }
        Routine::Svd => {
            let thin = ComputeSvdVectors::Thin;
            let space = svd_scratch::<f64>(n, n, thin, thin, Par::Seq, tuned());
            contend(
                (
                    square(),
                    Diag::<f64>::zeros(n),
                    square(),
                    MemBuffer::new(space),
                ),
                move |(u, values, v, space)| {
                    let (u, v, space) = (Some(u.as_mut()), Some(v.as_mut()), MemStack::new(space));
                    svd(a.as_ref(), values.as_mut(), u, v, Par::Seq, space, tuned()).unwrap();
                },
                move |(u, values, v, _)| {
                    vec![export(u), Dense::diagonal(n, |i| values[i]), export(v)]
                },
            )
        }
    }
}
