//! Laws applied where they are false. Each row must be caught.

use tangentia_geometry::laws::{Law, Subject, subject};
use tangentia_geometry::*;
use tangentia_linalg::Matrix;

use super::geometries::sizes;
use super::orthant::Orthant;
use super::row;
use super::runner::Row;

type Build = fn((usize, usize, usize)) -> Result<Subject, Error>;

/// Sound geometries, each with a law that it rightly does not claim.
const UNCLAIMED: [(&str, &str, Build); 5] = [
    (
        "Sphere<f64, Normalization, Projection>",
        "isometry",
        |(n, ..)| Ok(subject!(Sphere::<f64>::new(n)?)),
    ),
    ("Stiefel<f32, Qf, Projection>", "isometry", |(n, p, _)| {
        Ok(subject!(Stiefel::<f32>::new(n, p)?))
    }),
    ("Intrinsic<Stiefel<f64, Qf>>", "locking", |(n, p, _)| {
        Ok(subject!(Intrinsic::new(Stiefel::<f64>::new(n, p)?)))
    }),
    (
        "Stiefel<f64, Qf, Projection>",
        "second_order",
        |(n, p, _)| Ok(subject!(Stiefel::<f64>::new(n, p)?)),
    ),
    (
        "ByInverseRetraction<Stiefel<f64, Qf, Projection>>",
        "transport_linear",
        |(n, p, _)| {
            Ok(subject!(ByInverseRetraction::new(Stiefel::<f64>::new(
                n, p
            )?)))
        },
    ),
];

pub fn rows() -> Vec<Row> {
    let unclaimed = UNCLAIMED.into_iter().map(|(name, law, build)| {
        let law = Law::named(law).expect("each control names a law");
        row(name, law, Box::new(move |indices| build(sizes(indices))))
    });
    let rows = unclaimed.chain(Law::ALL.iter().copied().map(broken));
    rows.map(Row::into_control).collect()
}

/// A geometry with the fault that `law` is there to find.
fn broken(law: Law) -> Row {
    let fault = law.name();
    if fault == "transport_tangent" {
        // Every vector is tangent to the orthant.
        let build = |indices| Ok(subject!(SlidingSphere(sizes(indices).0)));
        return row("broken Sphere", law, Box::new(build));
    }
    let build = move |indices| {
        let size = sizes(indices).0;
        Ok(subject!(Orthant { size, fault }).longest_step(5.0))
    };
    row("broken Orthant", law, Box::new(build))
}

/// The sphere, with a projection that leaves a little of the normal part.
struct SlidingSphere(usize);

impl Submanifold for SlidingSphere {
    type Scalar = f64;

    fn shape(&self) -> (usize, usize) {
        (self.0, 1)
    }

    fn degrees_of_freedom(&self) -> usize {
        self.0 - 1
    }

    fn normalize(&self, point: &mut Matrix<f64>) -> Result<(), Error> {
        point.scale(1.0 / point.norm());
        Ok(())
    }

    fn remove_normal(&self, point: &Matrix<f64>, vector: &mut Matrix<f64>) {
        vector.add_scaled(-0.99999 * point.dot(&*vector), point);
    }
}
