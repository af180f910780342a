//! The dual bound on the relaxation, and the way out where it is not yet tight.
//!
//! With zᵢ = Σⱼ wᵢⱼ⟨yᵢ, yⱼ⟩, let S = W − diag z. Every feasible X has tr X = n, so its value is
//! ¼(Σ wᵢⱼ − Σ zᵢ − ⟨S, X⟩) ≤ ¼(Σ wᵢⱼ − Σ zᵢ) + nδ/4, for any δ that makes S + δI positive
//! semidefinite. The first term is the value at Y. Journée, Bach, Absil and Sepulchre (2010).

use alloc::vec::Vec;

use tangentia_geometry::{RandomSource, Seeded};
use tangentia_linalg::{Cholesky, Matrix, Real, Sparse, vector};

use super::graph::Graph;
use crate::validate::check_room;
use crate::{End, Error, Method, Options, extreme_eigenvectors_with};

/// Above this many vertices no dense factorisation is tried. Two matrices of this size take 400 MB.
const MOST_DENSE_VERTICES: usize = 5000;

/// The bound is tight when it exceeds the value by this fraction.
const GAP: f64 = 2.5e-7;

/// A shift that fails is multiplied by this.
const GROWTH: f64 = 4.0;

/// The search for the least eigenvalues of S ends at this tolerance, or after so many iterations.
const SEARCH: (f64, usize) = (1e-5, 300);

/// A step out of a saddle is halved at most this often.
const HALVINGS: usize = 30;

pub struct Bound {
    pub value: f64,
    pub is_certified: bool,
}

/// What an embedding says of the relaxation.
pub struct Dual<'a> {
    graph: &'a Graph,
    /// Y, with a column for each vertex.
    pub embedding: Matrix<f64>,
    /// The relaxation at Y.
    pub value: f64,
    s: Sparse<f64>,
    /// An estimate from above of the least eigenvalue of S, and vectors near its least eigenvectors.
    least: f64,
    directions: Matrix<f64>,
}

impl<'a> Dual<'a> {
    /// Forms S at `y`, and looks for so many of its least eigenvectors.
    pub fn new<R: Real>(
        graph: &'a Graph,
        y: &Matrix<R>,
        directions: usize,
        random: &mut Seeded,
    ) -> Result<Self, Error> {
        let embedding = unit_columns(Matrix::from_fn(y.rows(), y.columns(), |i, j| {
            y[(i, j)].to_f64()
        }));
        let (diagonal, value) = multipliers(graph, &embedding);
        let s = graph.with_diagonal(&diagonal, |entry| entry)?;
        let search = Options::new()
            .solver(Method::Lbfgs)
            .seed(random.next_u64())
            .tolerance(SEARCH.0)
            .max_iterations(SEARCH.1);
        let pairs = extreme_eigenvectors_with(&s, directions, End::Smallest, search)?;
        Ok(Self {
            graph,
            embedding,
            value,
            s,
            least: pairs.values[0],
            directions: pairs.vectors,
        })
    }

    /// The bound, unless S is so far from positive semidefinite that a higher rank would do better.
    ///
    /// A gradient norm of `inexactness` explains a negative eigenvalue of about that size.
    pub fn bound(&self, inexactness: f64) -> Option<Bound> {
        let n = self.graph.vertices() as f64;
        let total: f64 = self.s.values().iter().map(|entry| entry.abs()).sum();
        // A graph without positive weights has the value 0, so the gap has a floor.
        let tight = 4.0 * GAP * self.value.max(1e-3 * total) / n;
        let limit = GROWTH * tight.max(inexactness);
        // Sums of up to n terms, and then n of those, went into the value and into each disc.
        let rounding = 2.0 * n * f64::EPSILON * total;
        let bound = |shift: f64, is_certified| {
            (shift <= limit).then_some(Bound {
                value: self.value + n * shift / 4.0 + rounding,
                is_certified,
            })
        };

        let size = self.graph.vertices();
        let can_factor = size <= MOST_DENSE_VERTICES && check_room::<f64>(2 * size, size).is_ok();
        let (mut shift, sure) = (tight.max(-1.1 * self.least), self.gershgorin_shift());
        // The shift starts at 10⁻⁹/n of the sure one or more, so the turns are few.
        while shift < sure {
            if shift > limit || !can_factor {
                return bound(shift, false);
            }
            if let Some(error) = self.factorization_error(shift) {
                return bound(shift, true).map(|proven| Bound {
                    value: proven.value + n * error / 4.0,
                    ..proven
                });
            }
            shift *= GROWTH;
        }
        bound(sure, true)
    }

    /// The shift that puts every Gershgorin disc of S to the right of zero.
    fn gershgorin_shift(&self) -> f64 {
        let reach = |i| {
            self.graph
                .weights
                .row(i)
                .1
                .iter()
                .map(|w| w.abs())
                .sum::<f64>()
                - self.s.get(i, i)
        };
        (0..self.graph.vertices()).map(reach).fold(0.0, f64::max)
    }

    /// If Cholesky's method succeeds on S + `shift` I, how far below zero its least eigenvalue can
    /// still be: the backward error has a norm of at most (n + 1)ε times the trace. Rump (2006).
    fn factorization_error(&self, shift: f64) -> Option<f64> {
        let (mut dense, n) = (self.s.to_matrix(), self.graph.vertices());
        (0..n).for_each(|i| dense[(i, i)] += shift);
        Cholesky::new(&dense)
            .ok()
            .map(|_| (n + 2) as f64 * f64::EPSILON * dense.trace())
    }

    /// Y with the directions as further rows. Along an eigenvector of S with a negative eigenvalue,
    /// the value rises to second order; the step is halved until it does.
    pub fn escape<R: Real>(&self) -> Matrix<R> {
        let ((rank, n), more) = (self.embedding.shape(), self.directions.columns());
        let widened = |step: f64| {
            let entry = |i: usize, j| match i.checked_sub(rank) {
                Some(k) => step * self.directions[(j, k)],
                None => self.embedding[(i, j)],
            };
            unit_columns(Matrix::from_fn(rank + more, n, entry))
        };
        let longest = Real::sqrt(n as f64 / (rank + more) as f64);
        let steps = core::iter::successors(Some(longest), |step| Some(step / 2.0)).take(HALVINGS);
        let better = steps
            .map(widened)
            .find(|y| multipliers(self.graph, y).1 > self.value);
        // Directions that are too rough to show a rise still break the symmetry of the saddle.
        let y = better.unwrap_or_else(|| widened(longest / 16.0));
        Matrix::from_fn(rank + more, n, |i, j| R::from_f64(y[(i, j)]))
    }
}

/// The diagonal −z of S, and the value of the relaxation.
fn multipliers(graph: &Graph, y: &Matrix<f64>) -> (Vec<f64>, f64) {
    let mut diagonal = alloc::vec![0.0; graph.vertices()];
    for (i, j, weight) in graph.weights.entries() {
        diagonal[i] -= weight * vector::dot(y.column(i), y.column(j));
    }
    let value = graph
        .degrees()
        .iter()
        .zip(&diagonal)
        .map(|(degree, entry)| degree + entry)
        .sum::<f64>();
    (diagonal, value / 4.0)
}

fn unit_columns(mut y: Matrix<f64>) -> Matrix<f64> {
    for j in 0..y.columns() {
        let length = vector::norm(y.column(j));
        vector::scale(y.column_mut(j), 1.0 / length);
    }
    y
}
