//! Each routine of the linear algebra crate, as a call to be timed.

use std::hint::black_box;

use tangentia_linalg::{
    Cholesky, Error, Exponential, HermitianEigen, Hessenberg, LinearOperator, Logarithm, Lu,
    Lyapunov, Matrix, PolarDecomposition, Qr, Schur, Sparse, SquareRoot, Svd, Sylvester,
    Triangular,
};

/// Prepares the inputs and the working space for size n, and returns one run of a routine.
pub type Job = fn(n: usize) -> Box<dyn FnMut()>;

/// Every routine, in `f64` and in its reusable form.
pub const JOBS: &[(&str, Job)] = &[
    ("product", |n| {
        job(n, (), |(), x| {
            x.out.set_product(&x.general, &x.definite);
            Ok(())
        })
    }),
    ("triangular_solve", |n| {
        job(n, (), |(), x| {
            x.out.copy_from(&x.general);
            Triangular::lower(&x.definite).solve_left(&mut x.out);
            Ok(())
        })
    }),
    ("qr", |n| {
        job(n, Qr::with_shape(n, n), |qr, x| qr.compute(&x.general))
    }),
    ("least_squares", |n| {
        job(n, Qr::with_shape(n, n), |qr, x| {
            qr.compute(&x.general)?;
            qr.solve(&x.definite).map(|solution| x.out = solution)
        })
    }),
    ("lu", |n| {
        job(n, Lu::with_size(n), |lu, x| lu.compute(&x.general))
    }),
    ("inverse", |n| {
        job(n, Lu::with_size(n), |lu, x| {
            lu.compute(&x.general)
                .map(|()| lu.write_inverse(&mut x.out))
        })
    }),
    ("cholesky", |n| {
        job(n, Cholesky::with_size(n), |f, x| f.compute(&x.definite))
    }),
    ("hermitian_eigen", |n| {
        job(n, HermitianEigen::with_size(n), |f, x| {
            f.compute(&x.definite)
        })
    }),
    ("hermitian_eigenvalues", |n| {
        job(n, HermitianEigen::with_size(n), |f, x| {
            f.compute_values(&x.definite)
        })
    }),
    ("hermitian_log", |n| {
        job(n, HermitianEigen::with_size(n), |f, x| {
            f.compute(&x.definite)
                .map(|()| f.write_function(&mut x.out, tangentia_linalg::Real::ln))
        })
    }),
    ("svd", |n| {
        job(n, Svd::with_shape(n, n), |f, x| f.compute(&x.general))
    }),
    ("singular_values", |n| {
        job(n, Svd::with_shape(n, n), |f, x| {
            f.compute_values(&x.general)
        })
    }),
    ("polar", |n| {
        job(n, PolarDecomposition::with_shape(n, n), |f, x| {
            f.compute(&x.general)
        })
    }),
    ("hessenberg", |n| {
        job(n, Hessenberg::with_size(n), |f, x| f.compute(&x.general))
    }),
    ("schur", |n| {
        job(n, Schur::with_size(n), |f, x| f.compute(&x.general))
    }),
    ("eigenvalues", |n| {
        job(n, Schur::with_size(n), |f, x| f.compute_values(&x.general))
    }),
    ("sylvester", |n| {
        job(n, Sylvester::with_shape(n, n), |f, x| {
            f.compute(&x.shifted, x.shifted.transpose())?;
            f.solve_in_place(x.right_hand_side())
        })
    }),
    ("lyapunov", |n| {
        job(n, Lyapunov::with_size(n), |f, x| {
            f.compute(&x.shifted)?;
            f.solve_in_place(x.right_hand_side())
        })
    }),
    ("hermitian_lyapunov", |n| {
        job(n, Lyapunov::with_size(n), |f, x| {
            f.compute_hermitian(&x.definite)?;
            f.solve_in_place(x.right_hand_side())
        })
    }),
    ("exp", |n| {
        job(n, Exponential::with_size(n), |f, x| f.compute(&x.shifted))
    }),
    ("log", |n| {
        job(n, Logarithm::with_size(n), |f, x| f.compute(&x.shifted))
    }),
    ("sqrt", |n| {
        job(n, SquareRoot::with_size(n), |f, x| f.compute(&x.shifted))
    }),
    ("sparse_product", |n| {
        let ten_to_a_row = (0..10 * n).map(|k| (k / 10, k * 7919 % n, 1.0));
        let sparse = Sparse::from_triplets(n, n, ten_to_a_row).expect("the entries are in range");
        job(n, sparse, |a, x| {
            a.apply(x.general.view(), x.out.view_mut());
            Ok(())
        })
    }),
];

/// Matrices whose spectra do not change with n, so that neither does the number of iterations.
struct Inputs {
    /// Independent entries, with eigenvalues in about the unit disc.
    general: Matrix<f64>,
    /// `general` + 2I.
    shifted: Matrix<f64>,
    definite: Matrix<f64>,
    out: Matrix<f64>,
}

impl Inputs {
    fn new(n: usize) -> Self {
        let (mut state, width) = (0x2545_f491_4f6c_dd1d_u64, (3.0 / n as f64).sqrt());
        let general = Matrix::from_fn(n, n, |_, _| {
            // Marsaglia's xorshift.
            state ^= state << 13;
            state ^= state >> 7;
            state ^= state << 17;
            width * (state as i64 as f64) / i64::MAX as f64
        });
        let shifted = &general + 2.0 * Matrix::<f64>::identity(n, n);
        Self {
            definite: &shifted * shifted.transpose(),
            out: Matrix::zeros(n, n),
            general,
            shifted,
        }
    }

    fn right_hand_side(&mut self) -> &mut Matrix<f64> {
        self.out.copy_from(&self.general);
        &mut self.out
    }
}

fn job<W: 'static>(
    n: usize,
    mut room: W,
    run: fn(&mut W, &mut Inputs) -> Result<(), Error>,
) -> Box<dyn FnMut()> {
    let mut inputs = Inputs::new(n);
    Box::new(move || run(black_box(&mut room), black_box(&mut inputs)).expect("the input is valid"))
}
