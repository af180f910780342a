//! The Stiefel manifold with the frames of a plain Householder QR.
//!
//! The library's frames keep the signs of their reflections along a path. Those of a plain QR jump
//! whenever a pivot crosses zero, and transport by parallelisation then spoils the BFGS matrix.

use std::f64::consts::FRAC_1_SQRT_2;

use tangentia_geometry::{Error, EuclideanGradient, Frames, Manifold, Retraction, Site, Stiefel};
use tangentia_linalg::{Matrix, MatrixMut, MatrixRef, Qr};

type Array = Matrix<f64>;

#[derive(Clone, Copy)]
pub struct PlainFrames(pub Stiefel<f64>);

#[derive(Clone)]
pub struct FramedSite {
    base: <Stiefel<f64> as Manifold>::Site,
    /// X⊥.
    complement: Array,
}

impl Site for FramedSite {
    type Point = Array;

    fn point(&self) -> &Array {
        self.base.point()
    }
}

fn complement(point: &Array) -> Result<Array, Error> {
    let (n, p) = point.shape();
    Ok(Qr::new(point)?.full_q().block(0, p, n, n - p).to_matrix())
}

/// The places below the diagonal of a p×p matrix.
fn below_diagonal(p: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..p).flat_map(move |j| (j + 1..p).map(move |i| (i, j)))
}

impl Manifold for PlainFrames {
    type Real = f64;
    type Point = Array;
    type Site = FramedSite;
    type Tangent = Array;

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn defect(&self, point: &Array) -> Result<f64, Error> {
        self.0.defect(point)
    }

    fn nearest(&self, point: &Array) -> Result<Array, Error> {
        self.0.nearest(point)
    }

    fn site(&self, point: Array) -> Result<FramedSite, Error> {
        Ok(FramedSite {
            complement: complement(&point)?,
            base: self.0.site(point)?,
        })
    }

    fn zero_tangent(&self) -> Array {
        self.0.zero_tangent()
    }

    fn project(&self, x: &FramedSite, vector: &mut Array) {
        self.0.project(&x.base, vector);
    }
}

/// The coordinates of XΩ + X⊥K are the entries of K, and √2 times those below the diagonal of Ω.
impl Frames for PlainFrames {
    fn coordinates(&self, x: &FramedSite, vector: &Array, coordinates: &mut [f64]) {
        let (n, p) = vector.shape();
        let (normal, skew) = coordinates.split_at_mut((n - p) * p);
        MatrixMut::from_column_major(n - p, p, normal)
            .set_product(x.complement.transpose(), vector);
        let omega = x.point().transpose() * vector;
        for (coordinate, (i, j)) in skew.iter_mut().zip(below_diagonal(p)) {
            *coordinate = FRAC_1_SQRT_2 * (omega[(i, j)] - omega[(j, i)]);
        }
    }

    fn combine(&self, x: &FramedSite, coordinates: &[f64], vector: &mut Array) {
        let (n, p) = vector.shape();
        let (normal, skew) = coordinates.split_at((n - p) * p);
        let mut omega = Matrix::zeros(p, p);
        for (&coordinate, (i, j)) in skew.iter().zip(below_diagonal(p)) {
            (omega[(i, j)], omega[(j, i)]) = (coordinate, -coordinate);
        }
        vector.set_product(
            &x.complement,
            MatrixRef::from_column_major(n - p, p, normal),
        );
        vector.add_product(FRAC_1_SQRT_2, x.point(), &omega);
    }
}

impl Retraction for PlainFrames {
    fn retract(&self, from: &FramedSite, vector: &Array, to: &mut FramedSite) -> Result<(), Error> {
        self.0.retract(&from.base, vector, &mut to.base)?;
        to.complement = complement(to.base.point())?;
        Ok(())
    }
}

impl EuclideanGradient for PlainFrames {
    type Gradient = Array;

    fn zero_gradient(&self) -> Array {
        self.0.zero_gradient()
    }

    fn riemannian_gradient(
        &self,
        x: &FramedSite,
        euclidean: &Array,
        riemannian: &mut Array,
    ) -> f64 {
        self.0.riemannian_gradient(&x.base, euclidean, riemannian)
    }
}

#[test]
fn coordinates_keep_the_length_of_a_tangent_vector_and_give_it_back() {
    use tangentia_geometry::{Random, Seeded};

    let (geometry, random) = (
        PlainFrames(Stiefel::new(5, 3).unwrap()),
        &mut Seeded::new(1),
    );
    let x = geometry.site(geometry.0.random_point(random)).unwrap();
    let unit = geometry.0.random_tangent(&x.base, random);
    let (mut coordinates, mut back) = (Matrix::zeros(9, 1), geometry.zero_tangent());
    geometry.coordinates(&x, &unit, coordinates.as_mut_slice());
    geometry.combine(&x, coordinates.as_slice(), &mut back);
    assert!((coordinates.norm() - 1.0).abs() < 1e-14);
    assert!((&back - &unit).norm() < 1e-14);
}
