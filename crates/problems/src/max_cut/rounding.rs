//! From unit vectors to a cut.

use alloc::vec::Vec;

use tangentia_geometry::{Seeded, gaussian_matrix};
use tangentia_linalg::Matrix;

use super::graph::Graph;

/// This many hyperplanes cost about as much as a few hundred iterations of the solve.
const HYPERPLANES: usize = 128;

/// Moving single vertices ends within a few sweeps; this bounds it against ties in rounding.
const MOST_SWEEPS: usize = 32;

/// The best cut from random hyperplanes through the columns of `y`, with its weight.
///
/// For weights that are not negative, one hyperplane is expected to cut 0.878 of the relaxation's
/// value. Goemans and Williamson (1995), Theorem 3.3.
pub fn round(graph: &Graph, y: &Matrix<f64>, random: &mut Seeded) -> (Vec<i8>, f64) {
    // The empty cut is the best where no weight is positive.
    let mut best = (alloc::vec![1.0; graph.vertices()], 0.0);
    for _ in 0..HYPERPLANES {
        let mut sides = (y.transpose() * gaussian_matrix::<f64>(y.rows(), 1, random)).into_vec();
        sides
            .iter_mut()
            .for_each(|side| *side = if *side < 0.0 { -1.0 } else { 1.0 });
        improve(graph, &mut sides);
        let crossing = graph
            .weights
            .entries()
            .filter(|&(i, j, _)| sides[i] > sides[j]);
        let weight: f64 = crossing.map(|(_, _, weight)| weight).sum();
        if weight > best.1 {
            best = (sides, weight);
        }
    }
    let (sides, weight) = best;
    (
        sides
            .iter()
            .map(|&side| if side == sides[0] { 1 } else { -1 })
            .collect(),
        weight,
    )
}

/// Moves each vertex that has more weight toward its own side than toward the other.
fn improve(graph: &Graph, sides: &mut [f64]) {
    for _ in 0..MOST_SWEEPS {
        let mut has_moved = false;
        for i in 0..sides.len() {
            let (neighbors, weights) = graph.weights.row(i);
            let pull: f64 = neighbors
                .iter()
                .zip(weights)
                .map(|(&j, weight)| weight * sides[j])
                .sum();
            if pull * sides[i] > 0.0 {
                (sides[i], has_moved) = (-sides[i], true);
            }
        }
        if !has_moved {
            break;
        }
    }
}
