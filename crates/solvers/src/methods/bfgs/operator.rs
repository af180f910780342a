//! A linear map of a tangent space, kept as a dense matrix.

use tangentia_geometry::{LinearTransport, Manifold};
use tangentia_linalg::{Lu, Matrix, Real, Scalar};

use super::place::Back;
use super::storage::Columns;
use crate::driver::Taken;

pub struct Operator<G: Manifold> {
    pub matrix: Matrix<G::Real>,
    pub columns: Columns<G>,
    /// Whether the matrix stays symmetric, as it does unless it is carried by similarity.
    pub is_symmetric: bool,
    /// Two more matrices, each empty unless the method needs it.
    spare: [Matrix<G::Real>; 2],
    factors: Lu<G::Real>,
    vector: G::Tangent,
}

impl<G: LinearTransport> Operator<G> {
    /// The identity, with room for [`solve`](Self::solve) if `solves`, and for
    /// [`carry_by_similarity`](Self::carry_by_similarity) if `inverts`.
    pub fn new(geometry: &G, columns: Columns<G>, solves: bool, inverts: bool) -> Self {
        let order = |needed: bool| if needed { columns.order } else { 0 };
        let inverts = inverts && !G::IS_IDENTITY;
        Self {
            matrix: Matrix::identity(columns.order, columns.order),
            spare: [order(solves || inverts), order(inverts)].map(|n| Matrix::zeros(n, n)),
            factors: Lu::with_size(order(solves)),
            vector: geometry.zero_tangent(),
            columns,
            is_symmetric: !inverts,
        }
    }

    /// M ← T M Tᵀ.
    pub fn carry_by_congruence(&mut self, taken: &Taken<'_, G>) {
        for _ in 0..2 {
            self.transport_columns(taken);
            transpose(&mut self.matrix);
        }
    }

    /// M ← T M T⁻¹, where T⁻¹ is zero on the normal space. Qi, Gallivan and Absil (2010), equation
    /// (4) and section 4.1. Returns `false` if T is singular.
    pub fn carry_by_similarity(&mut self, taken: &Taken<'_, G>, back: Back<G>) -> bool {
        let (
            geometry,
            step,
            Columns {
                order, read, write, ..
            },
        ) = (taken.geometry, taken.step, &self.columns);
        let [inverse, product] = &mut self.spare;
        inverse.set_identity();
        for j in 0..*order {
            read(geometry, step.to, inverse.column(j), &mut self.vector);
            taken.work.count_transports(1);
            if back(geometry, step, &mut self.vector).is_err() {
                return false;
            }
            write(geometry, step.from, &self.vector, inverse.column_mut(j));
        }
        product.set_product(&self.matrix, &*inverse);
        core::mem::swap(&mut self.matrix, product);
        self.transport_columns(taken);
        true
    }

    fn transport_columns(&mut self, taken: &Taken<'_, G>) {
        let Columns {
            order, read, write, ..
        } = self.columns;
        for j in 0..order {
            read(
                taken.geometry,
                taken.step.from,
                self.matrix.column(j),
                &mut self.vector,
            );
            taken.transport(&mut self.vector);
            write(
                taken.geometry,
                taken.step.to,
                &self.vector,
                self.matrix.column_mut(j),
            );
        }
    }

    /// Replaces a tangent `column` at `x` by its preimage. Returns `false` if there is none.
    pub fn solve(&mut self, geometry: &G, x: &G::Site, column: &mut Matrix<G::Real>) -> bool {
        let completed = &mut self.spare[0];
        completed.copy_from(&self.matrix);
        complete(geometry, x, &self.columns, completed, &mut self.vector);
        let is_regular = self.factors.compute(&*completed).is_ok();
        if is_regular {
            self.factors.solve_in_place(column);
        }
        is_regular
    }
}

/// M ← P M P + c (I − P), where P projects onto the tangent space at `x` and c is the mean of M's
/// diagonal. The map of the tangent space stays the same, and the matrix becomes as regular as it.
pub fn complete<G: Manifold>(
    geometry: &G,
    x: &G::Site,
    columns: &Columns<G>,
    matrix: &mut Matrix<G::Real>,
    vector: &mut G::Tangent,
) {
    if !columns.is_redundant {
        return;
    }
    let shift =
        |matrix: &mut Matrix<G::Real>, c| (0..columns.order).for_each(|i| matrix[(i, i)] += c);
    let c = Scalar::abs(matrix.trace()) / G::Real::from_usize(columns.order);
    shift(matrix, -c);
    for _ in 0..2 {
        for j in 0..columns.order {
            (columns.read)(geometry, x, matrix.column(j), vector);
            (columns.write)(geometry, x, vector, matrix.column_mut(j));
        }
        transpose(matrix);
    }
    shift(matrix, c);
}

fn transpose<R: Real>(square: &mut Matrix<R>) {
    let order = square.rows();
    for j in 0..order {
        for i in 0..j {
            square.as_mut_slice().swap(i + j * order, j + i * order);
        }
    }
}
