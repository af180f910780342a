//! Manifolds of unit vectors: one, one to a column, or one to a row.

mod elliptope;
mod formulas;
mod iteration;
mod oblique;
mod quotient;
mod short;
mod site;
mod sphere;
mod turn;

pub use elliptope::Elliptope;
pub use oblique::Oblique;
pub use sphere::Sphere;
