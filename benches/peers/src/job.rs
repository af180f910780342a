//! The jobs, and what makes an answer right.

use crate::dense::Dense;

/// Each says what it computes, and which matrices make its answer.
#[derive(Clone, Copy, PartialEq)]
pub enum Routine {
    /// AB, for a square B.
    Product,
    /// AᵀB, for a B of the shape of A.
    AdjointProduct,
    /// Householder vectors and R, without forming Q. The answer is the square R.
    Qr,
    /// L.
    Cholesky,
    /// U and Λ, of a symmetric matrix.
    Eigen,
    /// U, Σ and V.
    Svd,
}

impl Routine {
    pub fn name(self) -> &'static str {
        match self {
            Self::Product => "product",
            Self::AdjointProduct => "adjoint-product",
            Self::Qr => "qr",
            Self::Cholesky => "cholesky",
            Self::Eigen => "eigen",
            Self::Svd => "svd",
        }
    }
}

pub struct Job {
    pub routine: Routine,
    pub a: Dense,
    /// The second factor of a product.
    pub b: Dense,
}

impl Job {
    pub fn all() -> Vec<Self> {
        use Routine::*;
        let square = [3, 10, 32, 100, 300].map(|n| (n, n));
        let thin = [(1000, 5), (10_000, 20)];
        let mut jobs = Vec::new();
        for routine in [Product, AdjointProduct, Qr, Cholesky, Eigen, Svd] {
            if routine != AdjointProduct {
                jobs.extend(square.map(|shape| Self::new(routine, shape)));
            }
            if matches!(routine, Product | AdjointProduct | Qr) {
                jobs.extend(thin.map(|shape| Self::new(routine, shape)));
            }
        }
        jobs
    }

    fn new(routine: Routine, (m, n): (usize, usize)) -> Self {
        let random = Dense::random(m, n, 1);
        let a = match routine {
            Routine::Eigen => Dense::from_fn(n, n, |i, j| random.get(i, j) + random.get(j, i)),
            Routine::Cholesky => {
                let gram = random.transpose().times(&random);
                Dense::from_fn(n, n, |i, j| gram.get(i, j) + f64::from(i == j))
            }
            _ => random,
        };
        let b = Dense::random(
            if routine == Routine::AdjointProduct {
                m
            } else {
                n
            },
            n,
            2,
        );
        Self { routine, a, b }
    }

    pub fn shape(&self) -> String {
        format!("{}x{}", self.a.rows, self.a.columns)
    }

    pub fn check(&self, answer: &[Dense]) -> Result<(), String> {
        let Self { a, b, .. } = self;
        let gram = |x: &Dense| x.transpose().times(x);
        let orthogonal =
            |q: &Dense| gram(q).agrees_with(&Dense::diagonal(q.columns, |_| 1.0), "QᵀQ");
        match (self.routine, answer) {
            (Routine::Product, [c]) => c.agrees_with(&a.times(b), "AB"),
            (Routine::AdjointProduct, [c]) => c.agrees_with(&a.transpose().times(b), "AᵀB"),
            (Routine::Qr, [r]) => gram(&r.upper_triangle()).agrees_with(&gram(a), "RᵀR"),
            (Routine::Cholesky, [l]) => gram(&l.transpose().upper_triangle()).agrees_with(a, "LLᵀ"),
            (Routine::Eigen, [u, values]) => {
                orthogonal(u)?;
                u.times(values).times(&u.transpose()).agrees_with(a, "UΛUᵀ")
            }
            (Routine::Svd, [u, values, v]) => {
                orthogonal(u).and(orthogonal(v))?;
                u.times(values).times(&v.transpose()).agrees_with(a, "UΣVᵀ")
            }
            _ => Err("the answer has the wrong number of matrices".into()),
        }
    }
}

/// One side's way to do one job.
pub trait Contender {
    /// The part that is timed.
    fn run(&mut self);
    /// The result of the last run.
    fn answer(&self) -> Vec<Dense>;
}

/// A contender from its storage and two functions of it.
pub fn contend<S: 'static>(
    state: S,
    run: impl Fn(&mut S) + 'static,
    answer: impl Fn(&S) -> Vec<Dense> + 'static,
) -> Box<dyn Contender> {
    struct Parts<S, R, A>(S, R, A);
    impl<S, R: Fn(&mut S), A: Fn(&S) -> Vec<Dense>> Contender for Parts<S, R, A> {
        fn run(&mut self) {
            self.1(&mut self.0);
        }
        fn answer(&self) -> Vec<Dense> {
            self.2(&self.0)
        }
    }
    Box::new(Parts(state, run, answer))
}
