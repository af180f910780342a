//! How dense BFGS turns tangent vectors into columns of numbers.

use tangentia_geometry::{DotMetric, Frames, Manifold, Vector};

/// Coefficients in the geometry's orthonormal frames, so that the matrix has the manifold's
/// dimension. Approach 2 of Qi, Gallivan and Absil (2010), section 4.1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Basis;

/// The numbers that a tangent vector stores, which needs no frames. Their Approach 1.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ambient;

type Map<G, From, To> = fn(&G, &<G as Manifold>::Site, &From, &mut To);

/// The maps between tangent vectors and columns.
pub struct Columns<G: Manifold> {
    /// The length of a column.
    pub order: usize,
    /// Whether columns have room for vectors that are not tangent.
    pub is_redundant: bool,
    pub write: Map<G, G::Tangent, [G::Real]>,
    /// Reads the tangent part of a column.
    pub read: Map<G, [G::Real], G::Tangent>,
}

pub trait Storage<G: Manifold> {
    #[doc(hidden)]
    fn columns(geometry: &G) -> Columns<G>;
}

impl<G: Frames> Storage<G> for Basis {
    fn columns(geometry: &G) -> Columns<G> {
        let order = geometry.dimension();
        Columns {
            order,
            is_redundant: false,
            write: G::coordinates,
            read: G::combine,
        }
    }
}

impl<G: DotMetric> Storage<G> for Ambient {
    fn columns(geometry: &G) -> Columns<G> {
        Columns {
            order: geometry.zero_tangent().real_count(),
            is_redundant: true,
            write: |_, _, vector, column| vector.write_reals(column),
            read: |geometry, x, column, vector| {
                vector.read_reals(column);
                geometry.project(x, vector);
            },
        }
    }
}
