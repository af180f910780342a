//! From unit vectors to a cut.

use alloc::{vec, vec::Vec};

use tangentia_geometry::{RandomSource, Seeded, gaussian_matrix};
use tangentia_linalg::Matrix;

use super::graph::Graph;

/// So many hyperplanes, and the sweeps after each, cost about as much as a short solve.
const HYPERPLANES: usize = 64;

/// Moving single vertices ends within a few sweeps; this bounds it against ties in rounding.
const MOST_SWEEPS: usize = 32;

/// The best cut is swept this often with moves that gain nothing. Where weights are equal there are
/// many such moves, and they lead to others that do gain.
const LEVEL_SWEEPS: usize = 256;

/// The best cut from random hyperplanes through the columns of `y`, with its weight.
///
/// For weights that are not negative, one hyperplane is expected to cut 0.878 of the relaxation's
/// value. Goemans and Williamson (1995).
pub fn round(graph: &Graph, y: &Matrix<f64>, random: &mut Seeded) -> (Vec<i8>, f64) {
    // The empty cut is the best where no weight is positive.
    let mut best = (vec![1.0; graph.vertices()], 0.0);
    for _ in 0..HYPERPLANES {
        let heights = y.transpose() * gaussian_matrix::<f64>(y.rows(), 1, random);
        let sides = heights
            .as_slice()
            .iter()
            .map(|height| 1f64.copysign(*height));
        offer(graph, sides.collect(), &mut best);
    }
    let mut sides = best.0.clone();
    for _ in 0..LEVEL_SWEEPS {
        sweep(graph, &mut sides, || random.next_u64() & 1 == 0);
    }
    offer(graph, sides, &mut best);
    let (sides, weight) = best;
    (
        sides
            .iter()
            .map(|&side| if side == sides[0] { 1 } else { -1 })
            .collect(),
        weight,
    )
}

/// Improves `sides` until no single move gains, and keeps them if they then beat the `best`.
fn offer(graph: &Graph, mut sides: Vec<f64>, best: &mut (Vec<f64>, f64)) {
    for _ in 0..MOST_SWEEPS {
        if !sweep(graph, &mut sides, || false) {
            break;
        }
    }
    let crossing = graph
        .weights
        .entries()
        .filter(|&(i, j, _)| sides[i] > sides[j]);
    let weight: f64 = crossing.map(|(_, _, weight)| weight).sum();
    if weight > best.1 {
        *best = (sides, weight);
    }
}

/// Moves each vertex that has more weight toward its own side than toward the other, and each that
/// has as much if `on_tie` says so. Returns whether any moved.
fn sweep(graph: &Graph, sides: &mut [f64], mut on_tie: impl FnMut() -> bool) -> bool {
    let mut has_moved = false;
    for i in 0..sides.len() {
        let (neighbors, weights) = graph.weights.row(i);
        let pull: f64 = neighbors
            .iter()
            .zip(weights)
            .map(|(&j, weight)| weight * sides[j])
            .sum();
        if pull * sides[i] > 0.0 || (pull == 0.0 && on_tie()) {
            (sides[i], has_moved) = (-sides[i], true);
        }
    }
    has_moved
}
