//! A weighted graph, checked and scaled.

use alloc::vec::Vec;

use tangentia_linalg::{LinearOperator, Real, Sparse};

use crate::Error;
use crate::operator::refusal;
use crate::scaling::{exponent_of, times_power_of_two};
use crate::validate::{Precision, check_square, check_stored};

#[derive(Clone, Debug)]
pub struct Graph {
    /// The exactly symmetric weights W, without loops, divided by 2^`exponent`.
    pub weights: Sparse<f64>,
    pub exponent: i32,
}

impl Graph {
    pub fn new<R: Real>(weights: &Sparse<R>, precision: Precision) -> Result<Self, Error> {
        let n = weights.rows();
        check_square(None, weights.shape())?;
        if n == 0 {
            return Err(Error::Empty { what: "vertices" });
        }
        check_stored(weights)?;
        let edges = weights.entries().filter(|&(i, j, _)| i != j);
        let exponent = exponent_of(
            edges
                .clone()
                .fold(R::ZERO, |most, (_, _, w)| most.max(w.abs())),
        );
        let edges = edges.map(|(i, j, w)| (i, j, times_power_of_two(w.to_f64(), -exponent)));
        let mut weights = Sparse::from_triplets(n, n, edges)?;
        if weights.check_hermitian(0.0).is_err() {
            weights
                .check_hermitian(precision.asymmetry())
                .map_err(refusal)?;
            let halves = weights
                .entries()
                .flat_map(|(i, j, w)| [(i, j, w / 2.0), (j, i, w / 2.0)]);
            weights = Sparse::from_triplets(n, n, halves)?;
        }
        Ok(Self { weights, exponent })
    }

    pub fn vertices(&self) -> usize {
        self.weights.rows()
    }

    /// The sum of the weights at each vertex.
    pub fn degrees(&self) -> Vec<f64> {
        (0..self.vertices())
            .map(|i| self.weights.row(i).1.iter().sum())
            .collect()
    }

    /// `convert` applied to each entry of W + diag(`diagonal`).
    pub fn with_diagonal<R: Real>(
        &self,
        diagonal: &[f64],
        convert: impl Fn(f64) -> R,
    ) -> Result<Sparse<R>, Error> {
        let loops = diagonal.iter().enumerate().map(|(i, &value)| (i, i, value));
        let entries = self
            .weights
            .entries()
            .chain(loops)
            .map(|(i, j, w)| (i, j, convert(w)));
        Sparse::from_triplets(self.vertices(), self.vertices(), entries).map_err(refusal)
    }
}
