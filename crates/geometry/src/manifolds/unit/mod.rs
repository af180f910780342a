//! Manifolds of unit vectors: one, one to a column, or one to a row.

mod formulas;
mod oblique;
mod site;
mod sphere;
mod turn;

pub use oblique::Oblique;
pub use site::UnitSite;
pub use sphere::Sphere;
